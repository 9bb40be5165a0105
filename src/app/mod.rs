//! The window.

mod browser;
mod editor;
mod icons;
mod roll;
#[cfg(test)]
mod testing;
mod theme;
mod widgets;
