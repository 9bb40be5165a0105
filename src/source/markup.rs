//! Knowing rich text and web pages.

/// What to tell the user, if the text is rich text or a web page.
pub(super) fn markup(text: &str) -> Option<&'static str> {
    let start = text.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
    if !start.starts_with(['{', '<']) {
        return None;
    }
    let start = start[..start.floor_char_boundary(1024)].to_ascii_lowercase();
    let tags = [
        "<!doctype html",
        "<html",
        "<head>",
        "<body",
        "<pre",
        "<div",
        "<p>",
        "<meta ",
        "<br",
    ];
    if start.starts_with("{\\rtf") {
        Some("This is rich text. Open it in the program that made it, and save it as plain text")
    } else if start.starts_with('<') && tags.iter().any(|tag| start.contains(tag)) {
        Some("This is a web page. Open it in a browser, and copy the song from there as plain text")
    } else {
        None
    }
}
