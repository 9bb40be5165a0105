//! What an importer could not carry over: said once for each kind, with a count.

use std::collections::BTreeMap;

use super::limits::{MOST_BARS, MOST_NOTES};

#[derive(Default)]
pub struct Losses {
    /// Why some of the music is missing.
    gaps: Vec<String>,
    /// By what became of the things, then by their name in the plural.
    counts: BTreeMap<(&'static str, &'static str), usize>,
}

impl Losses {
    pub fn left_out(&mut self, things: &'static str) {
        self.changed(things, "are left out");
    }

    pub fn changed(&mut self, things: &'static str, fate: &'static str) {
        *self.counts.entry((fate, things)).or_default() += 1;
    }

    /// Only the first cause is told, as the later ones follow from it.
    pub fn damaged(&mut self, cause: &str) {
        if self.gaps.is_empty() {
            self.gap(format!("The file is {cause}. What could be read is kept."));
        }
    }

    pub fn too_long(&mut self) {
        self.past_limit(&format!("{MOST_NOTES} notes or {MOST_BARS} bars"));
    }

    pub fn past_limit(&mut self, limit: &str) {
        self.gap(format!(
            "The music passes the limit of {limit}, so the rest is left out."
        ));
    }

    fn gap(&mut self, sentence: String) {
        if !self.gaps.contains(&sentence) {
            self.gaps.push(sentence);
        }
    }

    pub fn is_partial(&self) -> bool {
        !self.gaps.is_empty()
    }

    pub fn sentences(&self) -> impl Iterator<Item = String> {
        let counted = (self.counts.iter())
            .map(|((fate, things), count)| format!("{things} {fate} ({count})."));
        self.gaps.iter().cloned().chain(counted)
    }
}
