//! Finds the staves of a system, and what stands on each.

use crate::page::{Block, Glyph, Item, Point, Rect, Role, Symbol};

/// Two lengths that differ by less, in staff spaces, are the same to the eye.
pub const NEAR: f32 = 0.08;

#[derive(Clone, Copy, Debug)]
pub struct Staff {
    pub top: f32,
    pub bottom: f32,
}

impl Staff {
    /// From the top: each run of lines one space apart.
    pub fn all_in(block: &Block) -> Vec<Self> {
        let mut lines: Vec<f32> = boxes(block, Role::StaffLine)
            .map(|line| line.center().y)
            .collect();
        lines.sort_by(f32::total_cmp);
        let staves = lines.chunk_by(|upper, lower| lower - upper < 1.0 + NEAR);
        staves
            .map(|lines| Self {
                top: lines[0],
                bottom: lines[lines.len() - 1],
            })
            .collect()
    }

    pub fn distance(self, y: f32) -> f32 {
        (self.top - y).max(y - self.bottom).max(0.0)
    }

    /// Lines and spaces up from the middle.
    pub fn position(self, y: f32) -> i32 {
        (self.top + self.bottom - 2.0 * y).round() as i32
    }

    /// Whether a head is squarely on a line or in a space, with every ledger line that leads to it.
    pub fn holds(self, head: Symbol, ledger_lines: &[Rect]) -> bool {
        let (x, y) = (head.bounds().center().x, head.at.y);
        let (edge, outwards) = if y < self.top {
            (self.top, -1.0)
        } else {
            (self.bottom, 1.0)
        };
        let halves = 2.0 * (y - edge);
        let is_drawn = |count: i32| {
            let place = Point::new(x, edge + outwards * count as f32);
            ledger_lines.iter().any(|line| line.contains(place))
        };
        (halves - halves.round()).abs() < NEAR
            && (1..=(self.distance(y) + NEAR) as i32).all(is_drawn)
    }
}

pub fn having(block: &Block, role: Role) -> impl Iterator<Item = &Item> {
    block.items().iter().filter(move |item| item.role == role)
}

pub fn boxes(block: &Block, role: Role) -> impl Iterator<Item = Rect> {
    having(block, role).map(Item::bounds)
}

pub fn symbols(block: &Block, role: Role) -> impl Iterator<Item = Symbol> {
    having(block, role).filter_map(Item::symbol)
}

/// The note that a clef names, in letters above C0.
pub fn clef_note(glyph: Glyph) -> Option<i32> {
    const F3: i32 = 24;
    const C4: i32 = 28;
    const G4: i32 = 32;
    Some(match glyph {
        Glyph::GClef | Glyph::GClefChange => G4,
        Glyph::GClef8vb => G4 - 7,
        Glyph::GClef8va => G4 + 7,
        Glyph::CClef | Glyph::CClefChange => C4,
        Glyph::FClef | Glyph::FClefChange => F3,
        Glyph::FClef8vb => F3 - 7,
        Glyph::FClef8va => F3 + 7,
        _ => return None,
    })
}

pub fn quarter_tones(accidental: Glyph) -> Option<i8> {
    Some(match accidental {
        Glyph::AccidentalDoubleFlat => -4,
        Glyph::AccidentalThreeQuarterTonesFlatZimmermann => -3,
        Glyph::AccidentalFlat => -2,
        Glyph::AccidentalQuarterToneFlatStein => -1,
        Glyph::AccidentalNatural => 0,
        Glyph::AccidentalQuarterToneSharpStein => 1,
        Glyph::AccidentalSharp => 2,
        Glyph::AccidentalThreeQuarterTonesSharpStein => 3,
        Glyph::AccidentalDoubleSharp => 4,
        _ => return None,
    })
}
