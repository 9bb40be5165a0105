//! Tests that read finished pages as a player would, from shapes and places alone, and hold them against the score.
//! They share no code with `written` and `layout`, so a mistake there is not repeated here.

mod aids;
mod fault;
mod ink;
mod notes;
mod pitch;
mod staff;
mod tests;
mod value;

use fault::Fault;

use crate::page::{Page, Rect};
use crate::score::Score;

/// `frame` is the part of a page inside its margins.
fn proofread(score: &Score, pages: &[Page], frame: Rect) -> Vec<Fault> {
    let mut faults = notes::check(score, pages);
    for page in pages {
        faults.extend(ink::outside(page, frame));
        faults.extend(ink::overprints(page));
    }
    faults
}
