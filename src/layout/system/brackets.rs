//! What stands before the staves: their names, braces and brackets.

use crate::layout::canvas::Ink;
use crate::layout::flow::StaffPlace;
use crate::layout::text::{self, VOICE_NAME};
use crate::page::metrics::{BRACKET_THICKNESS, STAFF_LINE_THICKNESS, THIN_BAR_LINE_THICKNESS};
use crate::page::{Glyph, Point, Role, Symbol, Text};
use crate::score::{Group, GroupKind};
use crate::source::Span;
use crate::written::Written;
use std::ops::Range;

const NAME_GAP: f32 = 1.0;
/// Names take no more than this share of a line.
const NAME_SHARE: f32 = 0.22;
/// The room for one brace or bracket, and the gap after it.
const BRACE_ROOM: f32 = 1.6;
const BRACKET_ROOM: f32 = 1.0;
const GAP: f32 = 0.35;
/// A bracket's line runs this far past its staves.
const BRACKET_OVERHANG: f32 = 0.3;
/// Groups that lie deeper in others are not drawn.
const DEEPEST: f32 = 5.0;

pub struct Margin {
    /// From the page's margin to the staves.
    pub width: f32,
    names_width: f32,
    /// The lines of each name, and the staves that it stands before.
    names: Vec<(Range<usize>, Vec<Text>)>,
    /// Each with the distance from its right edge to the staves.
    groups: Vec<(Group, f32)>,
}

impl Margin {
    pub fn of(written: &Written, first: bool, line_width: f32) -> Self {
        let mut groups: Vec<(Group, f32)> = Vec::new();
        let room = |group: &Group| {
            if group.kind == GroupKind::Brace {
                BRACE_ROOM
            } else {
                BRACKET_ROOM
            }
        };
        // Brackets lie next to the staves, and braces outside them.
        for kind in [GroupKind::Bracket, GroupKind::Brace] {
            for group in written.groups.iter().filter(|group| group.kind == kind) {
                let overlaps = |other: &Group| {
                    other.staves.start < group.staves.end && group.staves.start < other.staves.end
                };
                let inner = groups.iter().filter(|(other, _)| overlaps(other));
                let distance = inner
                    .map(|(other, distance)| distance + room(other))
                    .fold(0.0, f32::max);
                if distance < DEEPEST {
                    groups.push((group.clone(), distance));
                }
            }
        }
        let mut names = Vec::new();
        for (index, staff) in written.staves.iter().enumerate() {
            let mut parts: Vec<_> = staff
                .parts
                .iter()
                .map(|part| if first { &part.name } else { &part.short_name })
                .collect();
            parts.dedup();
            let lines = parts
                .iter()
                .flat_map(|name| name.lines())
                .filter(|line| !line.trim().is_empty());
            let lines = lines
                .take(3)
                .map(|line| text::fitted(line, VOICE_NAME, line_width * NAME_SHARE));
            names.push((index..index + 1, lines.collect::<Vec<_>>()));
        }
        // A tune for one player needs no name at every line.
        names.retain(|(_, lines)| !lines.is_empty() && (first || written.staves.len() > 1));
        // A keyboard's one name stands at the point of its brace.
        for (brace, _) in groups
            .iter()
            .filter(|(group, _)| group.kind == GroupKind::Brace)
        {
            let mut inside = names
                .iter_mut()
                .filter(|(staves, _)| brace.staves.contains(&staves.start));
            if let (Some(only), None) = (inside.next(), inside.next()) {
                only.0 = brace.staves.clone();
            }
        }
        let widths = names
            .iter()
            .flat_map(|(_, lines)| lines)
            .map(|line| line.width() + NAME_GAP + GAP);
        let names_width = widths.fold(0.0, f32::max);
        let groups_width = groups
            .iter()
            .map(|(group, distance)| distance + room(group))
            .fold(0.0, f32::max);
        Self {
            width: names_width + groups_width,
            names_width,
            names,
            groups,
        }
    }

    /// Before these staves, which may be only some of a system's.
    pub fn draw(&self, ink: &mut Ink, staves: &[StaffPlace], is_joined: bool) {
        let span = Span::default();
        let reach = |wanted: &Range<usize>| {
            let mut present = staves.iter().filter(|staff| wanted.contains(&staff.index));
            let first = present.next()?;
            Some((first.top, present.next_back().unwrap_or(first).bottom))
        };
        if let [first, .., last] = staves
            && is_joined
        {
            let (x, past) = (
                self.width + THIN_BAR_LINE_THICKNESS / 2.0,
                STAFF_LINE_THICKNESS / 2.0,
            );
            ink.upright(
                x,
                first.top - past,
                last.bottom + past,
                THIN_BAR_LINE_THICKNESS,
                Role::BarLine,
                span,
            );
        }
        for (staves, lines) in &self.names {
            let Some((top, bottom)) = reach(staves) else {
                continue;
            };
            let height = (lines.len() - 1) as f32 * VOICE_NAME.line_height();
            let mut baseline = top.midpoint(bottom) + (VOICE_NAME.cap_height() - height) / 2.0;
            for line in lines {
                let at = Point::new(self.names_width - NAME_GAP - line.width(), baseline);
                ink.text(line.clone(), at, Role::VoiceName, span);
                baseline += VOICE_NAME.line_height();
            }
        }
        for (group, distance) in &self.groups {
            let Some((top, bottom)) = reach(&group.staves) else {
                continue;
            };
            let right = self.width - distance - GAP;
            if group.kind == GroupKind::Brace {
                let own = Glyph::Brace.bounds();
                let tall = (bottom - top) / own.height();
                let scale = Point::new(tall.min((BRACE_ROOM - GAP) / own.width()), tall);
                let at = Point::new(right - own.right * scale.x, bottom - own.bottom * tall);
                ink.symbol(
                    Symbol {
                        scale,
                        ..Symbol::new(Glyph::Brace, at)
                    },
                    Role::Bracket,
                    span,
                );
            } else {
                let (left, top, bottom) = (
                    right - BRACKET_THICKNESS,
                    top - BRACKET_OVERHANG,
                    bottom + BRACKET_OVERHANG,
                );
                ink.upright(
                    left.midpoint(right),
                    top,
                    bottom,
                    BRACKET_THICKNESS,
                    Role::Bracket,
                    span,
                );
                ink.glyph(
                    Glyph::BracketTop,
                    Point::new(left, top),
                    Role::Bracket,
                    span,
                );
                ink.glyph(
                    Glyph::BracketBottom,
                    Point::new(left, bottom),
                    Role::Bracket,
                    span,
                );
            }
        }
    }
}
