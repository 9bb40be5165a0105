//! The window.

mod icons;
mod theme;
mod widgets;
