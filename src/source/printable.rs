//! Users' text, made safe to show in a message.

/// The text with control characters made visible, so that a terminal shows it and obeys none of it.
pub fn printable(text: &str) -> String {
    let reorders = |c| matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    let visible = |c: char| match c {
        '\t' => ' ',
        _ if c.is_control() || reorders(c) => char::REPLACEMENT_CHARACTER,
        _ => c,
    };
    text.chars().map(visible).collect()
}

/// The marks that chats and web pages leave in a text to steer its direction or its breaks.
pub(super) fn is_invisible(c: char) -> bool {
    matches!(c, '\u{ad}' | '\u{61c}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}' | '\u{feff}')
}

/// A piece of the user's text, short enough to stand in a message. What cannot be seen is named instead.
pub fn quoted(text: &str) -> String {
    const LONGEST: usize = 30;
    let is_unseen = |c: char| is_invisible(c) || c.is_control();
    if let Some(first) = text.chars().next().filter(|_| text.chars().all(is_unseen)) {
        return format!("“U+{:04X}”, an invisible character,", u32::from(first));
    }
    match text.char_indices().nth(LONGEST) {
        Some((cut, _)) => format!("“{}…”", printable(&text[..cut])),
        None => format!("“{}”", printable(text)),
    }
}

/// Words that cannot break out of their line.
pub fn one_line(words: &str) -> String {
    words.replace(
        |c: char| c.is_control() || "\u{2028}\u{2029}".contains(c),
        " ",
    )
}
