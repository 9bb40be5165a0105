//! The colours, icons and small parts that all panes are made of.

pub mod bidi;
pub mod code;
pub mod icons;
pub mod modal;
pub mod scrollbar;
pub mod theme;
pub mod widgets;
