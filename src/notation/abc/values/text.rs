//! Accents and other escapes in titles, lyrics and annotations.

use unicode_normalization::UnicodeNormalization;

pub fn decode(text: &str) -> String {
    if !text.contains(['\\', '&']) {
        return text.into();
    }
    let (mut decoded, mut rest) = (String::new(), text);
    while let Some((before, after)) = rest.split_once('\\') {
        decoded += &html_escape::decode_html_entities(before);
        let (letter, length) = escape(after).unwrap_or(("\\".into(), 0));
        decoded += &letter;
        rest = &after[length..];
    }
    decoded + &html_escape::decode_html_entities(rest)
}

/// What the text after a backslash stands for, and how many bytes of it that takes.
fn escape(text: &str) -> Option<(String, usize)> {
    const LETTERS: [(&str, char); 16] = [
        ("ss", 'ß'),
        ("AE", 'Æ'),
        ("ae", 'æ'),
        ("OE", 'Œ'),
        ("oe", 'œ'),
        ("AA", 'Å'),
        ("aa", 'å'),
        ("/O", 'Ø'),
        ("/o", 'ø'),
        ("DH", 'Ð'),
        ("dh", 'ð'),
        ("TH", 'Þ'),
        ("th", 'þ'),
        ("/L", 'Ł'),
        ("/l", 'ł'),
        ("'i", 'í'),
    ];
    let code = |prefix: &str, digits: usize, radix| {
        let number = text.strip_prefix(prefix)?.get(..digits)?;
        Some((
            char::from_u32(u32::from_str_radix(number, radix).ok()?)?.to_string(),
            prefix.len() + digits,
        ))
    };
    let named = || {
        LETTERS
            .iter()
            .find(|(name, _)| text.starts_with(name))
            .map(|(_, letter)| (letter.to_string(), 2))
    };
    if let Some(found) = code("u", 4, 16)
        .or_else(|| code("U", 8, 16))
        .or_else(|| code("", 3, 8))
        .or_else(named)
    {
        return Some(found);
    }
    let mut chars = text.chars();
    let sign = chars.next()?;
    let accent = match sign {
        '`' => '\u{300}',
        '\'' => '\u{301}',
        '^' => '\u{302}',
        '~' => '\u{303}',
        '=' => '\u{304}',
        'u' => '\u{306}',
        '.' => '\u{307}',
        '"' => '\u{308}',
        'o' => '\u{30a}',
        'H' => '\u{30b}',
        'v' => '\u{30c}',
        'c' | ',' => '\u{327}',
        ';' => '\u{328}',
        _ => '\0',
    };
    let composed: String = chars
        .next()
        .into_iter()
        .filter(char::is_ascii_alphabetic)
        .chain([accent])
        .nfc()
        .collect();
    if composed.chars().count() == 1 && !composed.contains(accent) {
        return Some((composed, 2));
    }
    sign.is_ascii_punctuation().then(|| (sign.to_string(), 1))
}
