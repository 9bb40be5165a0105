//! The manual, and what Plainsong says about itself.

pub mod about;
mod markdown;
mod page;
pub(super) mod pages;
mod reader;

pub use reader::{Manual, Wish};
