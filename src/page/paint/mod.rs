//! Pages as pixels and as files. A painter decides nothing about the music: it shows what the page holds.

pub mod pdf;
mod pixels;
pub mod png;
pub mod svg;
#[cfg(test)]
mod tests;

pub use pixels::{Canvas, Pixels};
