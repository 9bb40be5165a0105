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
mod wording;

pub use beats::Beats;
pub use handout::Handout;
pub use piece::{Interval, Piece};
pub use plan::{Obstacle, Part, Pin, Plan, Rules};
pub use set::{Set, signed};
pub use setup::Setup;
pub use solver::{Stop, TIME_LIMIT, solve};
pub use wording::counted;
pub use wording::{Names, player_name};
