//! Finding text.

use std::ops::Range;

use super::Document;

/// The part of a file that a search looks in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Scope {
    /// What [`Document::set_search_area`] was given.
    Selection,
    #[default]
    Tune,
    File,
}

impl Document {
    pub fn set_search_area(&mut self, area: Option<Range<usize>>) {
        self.search_area = area;
    }

    pub fn search_area(&self) -> Option<Range<usize>> {
        self.search_area.clone()
    }

    pub fn range_of(&self, scope: Scope) -> Range<usize> {
        match scope {
            Scope::Selection => self.search_area().unwrap_or_default(),
            Scope::Tune => self.tune_range(self.current_tune()),
            Scope::File => 0..self.text.len(),
        }
    }

    /// [`find_all`] in a range of the file.
    pub fn find_in(
        &self,
        range: Range<usize>,
        needle: &str,
        match_case: bool,
    ) -> Vec<Range<usize>> {
        let found = find_all(&self.text.slice(range.clone()), needle, match_case);
        let place = |found: Range<usize>| range.start + found.start..range.start + found.end;
        found.into_iter().map(place).collect()
    }
}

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
