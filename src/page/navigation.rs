//! The ways around a long document, for whoever reads it on a screen.

use super::geometry::Rect;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Navigation {
    pub bookmarks: Vec<Bookmark>,
    pub links: Vec<Link>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Destination {
    /// From 0.
    pub page: usize,
    /// Points from the top of that page.
    pub down: f32,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Bookmark {
    pub title: String,
    pub to: Destination,
    pub children: Vec<Bookmark>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Link {
    pub page: usize,
    /// In points.
    pub area: Rect,
    pub to: Destination,
}
