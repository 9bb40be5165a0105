//! Finding text.

use std::ops::Range;

/// Where `needle` stands in `haystack`: in order, never overlapping.
pub fn find_all(haystack: &str, needle: &str, match_case: bool) -> Vec<Range<usize>> {
    if needle.is_empty() {
        return Vec::new();
    }
    if !match_case {
        return find_all(&fold_case(haystack), &fold_case(needle), true);
    }
    let starts = memchr::memmem::find_iter(haystack.as_bytes(), needle);
    starts.map(|start| start..start + needle.len()).collect()
}

/// Lower case, but only where that keeps every character at its byte.
fn fold_case(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    let fold = |letter: char| {
        let lower = letter.to_lowercase().next();
        lower
            .filter(|lower| lower.len_utf8() == letter.len_utf8())
            .unwrap_or(letter)
    };
    text.chars().map(fold).collect()
}
