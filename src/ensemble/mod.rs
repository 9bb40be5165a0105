//! Instrument assignment: who holds which angklung or handbell.
//!
//! A timeline becomes a [`Piece`], [`solve`] shares it out as a [`Plan`], and a [`Handout`] words it.

mod beats;
mod handout;
mod piece;
mod plan;
mod set;
mod setup;
mod solver;
#[cfg(test)]
mod tests;

pub use beats::Beats;
pub use handout::{Handout, Names, player_name};
pub use piece::{Interval, Piece};
pub use plan::{Obstacle, Part, Pin, Plan, Rules};
pub use set::{Set, signed};
pub use setup::Setup;
pub use solver::{Stop, TIME_LIMIT, solve};

/// "1 player", "2 players".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
