//! The strips around the panes.

pub mod lyric_line;
pub mod notice;
pub mod status_bar;
pub mod tabs;
pub mod transport_bar;
