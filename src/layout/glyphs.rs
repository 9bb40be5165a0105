//! Which symbol of the music font shows what.

use crate::layout::skyline::Way;
use crate::page::{Glyph, Point, Symbol};
use crate::score::{Decoration, Dynamic, HeadShape, Stem};
use crate::written::{Accidental, Clef, ClefSign, Head, NoteValue};

/// A clef inside a line is smaller.
const CLEF_CHANGE_SCALE: f32 = 0.7;
/// For signs that the font draws larger than a crowded tune has room for.
const BULKY_SCALE: f32 = 0.85;

/// The y of a position on the staff.
pub fn y_of(position: i8) -> f32 {
    -f32::from(position) / 2.0
}

pub fn way_of(stem: Stem) -> Way {
    Way::up_if(stem == Stem::Up)
}

pub fn head(head: &Head) -> Glyph {
    use Glyph::*;
    let [whole, half, black] = match head.shape {
        HeadShape::Normal if head.value.halvings < -2 => return NoteheadDoubleWhole,
        HeadShape::Normal => [NoteheadWhole, NoteheadHalf, NoteheadBlack],
        HeadShape::Cross => [NoteheadXWhole, NoteheadXHalf, NoteheadXBlack],
        HeadShape::CircledCross => [NoteheadCircleX; 3],
        HeadShape::Diamond => [
            NoteheadDiamondWhole,
            NoteheadDiamondHalf,
            NoteheadDiamondBlack,
        ],
        HeadShape::Triangle => [
            NoteheadTriangleUpWhole,
            NoteheadTriangleUpHalf,
            NoteheadTriangleUpBlack,
        ],
        HeadShape::Slash => [
            NoteheadSlashWhiteWhole,
            NoteheadSlashWhiteHalf,
            NoteheadSlashHorizontalEnds,
        ],
    };
    match head.value.halvings {
        ..=-2 => whole,
        -1 => half,
        _ => black,
    }
}

/// Where a stem meets a head or a flag.
pub fn stem_anchor(glyph: Glyph, way: Way) -> Point {
    match way {
        Way::Up => glyph
            .stem_up()
            .unwrap_or(Point::new(glyph.bounds().right, 0.0)),
        Way::Down => glyph.stem_down().unwrap_or_default(),
    }
}

pub fn flag(flags: u8, way: Way) -> Option<Glyph> {
    use Glyph::*;
    let glyphs = match way {
        Way::Up => [
            Flag8thUp,
            Flag16thUp,
            Flag32ndUp,
            Flag64thUp,
            Flag128thUp,
            Flag256thUp,
        ],
        Way::Down => [
            Flag8thDown,
            Flag16thDown,
            Flag32ndDown,
            Flag64thDown,
            Flag128thDown,
            Flag256thDown,
        ],
    };
    Some(glyphs[usize::from(flags.checked_sub(1)?).min(glyphs.len() - 1)])
}

/// `outside` the staff, a whole or half rest brings its own line.
pub fn rest(value: NoteValue, outside: bool) -> Glyph {
    use Glyph::*;
    let glyphs = [
        RestDoubleWhole,
        RestWhole,
        RestHalf,
        RestQuarter,
        Rest8th,
        Rest16th,
        Rest32nd,
        Rest64th,
        Rest128th,
        Rest256th,
    ];
    match glyphs[(value.halvings.clamp(-3, 6) + 3) as usize] {
        RestWhole if outside => RestWholeLegerLine,
        RestHalf if outside => RestHalfLegerLine,
        glyph => glyph,
    }
}

pub fn accidental(accidental: Accidental) -> Glyph {
    match accidental {
        Accidental::DoubleFlat => Glyph::AccidentalDoubleFlat,
        Accidental::FlatAndAHalf => Glyph::AccidentalThreeQuarterTonesFlatZimmermann,
        Accidental::Flat => Glyph::AccidentalFlat,
        Accidental::HalfFlat => Glyph::AccidentalQuarterToneFlatStein,
        Accidental::Natural => Glyph::AccidentalNatural,
        Accidental::HalfSharp => Glyph::AccidentalQuarterToneSharpStein,
        Accidental::Sharp => Glyph::AccidentalSharp,
        Accidental::SharpAndAHalf => Glyph::AccidentalThreeQuarterTonesSharpStein,
        Accidental::DoubleSharp => Glyph::AccidentalDoubleSharp,
    }
}

/// At x = 0.
pub fn clef(clef: Clef, is_change: bool) -> Option<Symbol> {
    use Glyph::*;
    let glyph = match (clef.sign, clef.octave.signum()) {
        (ClefSign::None, _) => return None,
        (ClefSign::Percussion, _) => UnpitchedPercussionClef1,
        (ClefSign::G, -1) => GClef8vb,
        (ClefSign::G, 1) => GClef8va,
        (ClefSign::G, _) => GClef,
        (ClefSign::F, -1) => FClef8vb,
        (ClefSign::F, 1) => FClef8va,
        (ClefSign::F, _) => FClef,
        (ClefSign::C, -1) => CClef8vb,
        (ClefSign::C, _) => CClef,
    };
    let sized =
        |glyph, scale| Symbol::new(glyph, Point::new(0.0, y_of(clef.position))).scaled(scale);
    Some(match glyph {
        _ if !is_change => sized(glyph, 1.0),
        GClef => sized(GClefChange, 1.0),
        FClef => sized(FClefChange, 1.0),
        CClef => sized(CClefChange, 1.0),
        _ => sized(glyph, CLEF_CHANGE_SCALE),
    })
}

/// For those that are one symbol outside the staff.
pub fn decoration(decoration: Decoration, way: Way) -> Option<Symbol> {
    use Decoration::*;
    let either = |above, below| if way == Way::Up { above } else { below };
    let (glyph, scale) = match decoration {
        Accent => (
            either(Glyph::ArticAccentAbove, Glyph::ArticAccentBelow),
            1.0,
        ),
        Wedge => (
            either(
                Glyph::ArticStaccatissimoAbove,
                Glyph::ArticStaccatissimoBelow,
            ),
            1.0,
        ),
        Marcato => (
            either(Glyph::ArticMarcatoAbove, Glyph::ArticMarcatoBelow),
            1.0,
        ),
        Fermata | InvertedFermata => (either(Glyph::FermataAbove, Glyph::FermataBelow), 1.0),
        Snap => (
            either(
                Glyph::PluckedSnapPizzicatoAbove,
                Glyph::PluckedSnapPizzicatoBelow,
            ),
            1.0,
        ),
        Breath => (Glyph::BreathMarkComma, 1.0),
        Trill => (Glyph::OrnamentTrill, 1.0),
        Turn => (Glyph::OrnamentTurn, 1.0),
        InvertedTurn | SlashedInvertedTurn => (Glyph::OrnamentTurnInverted, 1.0),
        SlashedTurn => (Glyph::OrnamentTurnSlash, 1.0),
        UpperMordent => (Glyph::OrnamentShortTrill, BULKY_SCALE),
        LowerMordent => (Glyph::OrnamentMordent, BULKY_SCALE),
        UpBow => (Glyph::StringsUpBow, BULKY_SCALE),
        DownBow => (Glyph::StringsDownBow, BULKY_SCALE),
        Plus => (Glyph::PluckedLeftHandPizzicato, 1.0),
        Open => (Glyph::StringsHarmonic, 1.0),
        Thumb => (Glyph::StringsThumbPosition, 1.0),
        Finger(finger) => (Glyph::Fingering0.digit(finger.min(5).into()), 1.0),
        _ => return None,
    };
    Some(Symbol::new(glyph, Point::ZERO).scaled(scale))
}

pub fn dynamic(level: Dynamic) -> Glyph {
    match level {
        Dynamic::Pppp => Glyph::DynamicPPPP,
        Dynamic::Ppp => Glyph::DynamicPPP,
        Dynamic::Pp => Glyph::DynamicPP,
        Dynamic::P => Glyph::DynamicPiano,
        Dynamic::Mp => Glyph::DynamicMP,
        Dynamic::Mf => Glyph::DynamicMF,
        Dynamic::F => Glyph::DynamicForte,
        Dynamic::Ff => Glyph::DynamicFF,
        Dynamic::Fff => Glyph::DynamicFFF,
        Dynamic::Ffff => Glyph::DynamicFFFF,
    }
}

/// Figures and plus signs in the digits that begin with `zero`, centred on `at`.
pub fn number(figures: &str, zero: Glyph, at: Point) -> impl Iterator<Item = Symbol> {
    let mut x = at.x - number_width(figures, zero) / 2.0;
    digits(figures, zero).map(move |glyph| {
        x += glyph.advance();
        Symbol::new(glyph, Point::new(x - glyph.advance(), at.y))
    })
}

pub fn number_width(figures: &str, zero: Glyph) -> f32 {
    digits(figures, zero).map(Glyph::advance).sum()
}

fn digits(figures: &str, zero: Glyph) -> impl Iterator<Item = Glyph> {
    figures.chars().map(move |figure| {
        figure
            .to_digit(10)
            .map_or(Glyph::TimeSigPlusSmall, |digit| zero.digit(digit))
    })
}
