//! How long each chord of a measure lasts.

use crate::notation::chords::line::{Kind, Token, stray};
use crate::score::{Frac, Meter};
use crate::source::Diagnostics;

/// A chord, silence, hold or slot, with how many subdivisions it lasts.
pub struct Stroke<'a> {
    pub token: Token<'a>,
    stretch: Option<Frac>,
}

#[derive(Default)]
pub struct Contents<'a> {
    subdivision: Option<i64>,
    pub meter: Option<Meter>,
    pub strokes: Vec<Stroke<'a>>,
    /// Each with the number of strokes before it.
    pub jumps: Vec<(usize, Token<'a>)>,
    /// It has a slot or a footnote's star.
    pub is_everyday: bool,
}

/// How the lengths were found.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Division {
    AsWritten,
    Equal,
    WholeBeats,
}

impl<'a> Contents<'a> {
    pub fn read(tokens: &[Token<'a>], diagnostics: &mut Diagnostics) -> Self {
        let mut contents = Self::default();
        let holds = |pair: &[Token]| pair[0].kind == Kind::Dash && pair[1].kind == Kind::Dash;
        // In `G - D` the dash only parts the chords.
        let dashes_hold =
            tokens.windows(2).any(holds) || tokens.last().is_some_and(|it| it.kind == Kind::Dash);
        for &token in tokens {
            let Token { text, span, .. } = token;
            match (token.kind, contents.strokes.last_mut()) {
                (Kind::Dash, _) if !dashes_hold => contents.is_everyday = true,
                (Kind::Slot | Kind::Dash, _) => {
                    contents.is_everyday = true;
                    contents.strokes.push(Stroke {
                        token: Token {
                            kind: Kind::Slot,
                            ..token
                        },
                        stretch: None,
                    });
                }
                (Kind::Chord | Kind::NoChord | Kind::Hold | Kind::Again, _) => {
                    contents.strokes.push(Stroke {
                        token,
                        stretch: None,
                    })
                }
                (Kind::Jump, _) => contents.jumps.push((contents.strokes.len(), token)),
                (Kind::Number, None) if contents.subdivision.is_none() => {
                    let number = text.parse::<u16>().ok().filter(|&number| number > 0);
                    if !number.is_some_and(|number| number.is_power_of_two() && number <= 256) {
                        diagnostics.error(
                            "subdivision",
                            span,
                            "The subdivision is 1, 2, 4, 8 and so on, up to 256",
                        );
                    }
                    contents.subdivision = number.map(i64::from);
                }
                (Kind::Number, Some(last)) if last.token.kind == Kind::Again => {
                    diagnostics.error("repeat-in-measure", span, "Inside a measure, write % once for each strike; a count goes only after a measure");
                }
                (Kind::Time, None) => {
                    let meter = Meter::read(&text.trim_matches(['<', '>']).replace(':', "/"));
                    match meter.filter(|meter| meter.unit.is_power_of_two()) {
                        Some(meter) => contents.meter = Some(meter),
                        None => drop(diagnostics.error(
                            "unknown-meter",
                            span,
                            "A time signature is written like <3:4> or <6:8>",
                        )),
                    }
                }
                (Kind::Stretch, Some(_)) if text == "*" => contents.is_everyday = true,
                (Kind::Stretch, Some(last)) if last.stretch.is_none() => {
                    last.stretch = stretch(&text[1..]);
                    if last.stretch.is_none() {
                        diagnostics.error(
                            "note-length",
                            span,
                            "After * comes how many subdivisions the chord lasts, like *2 or *2/3",
                        );
                    }
                }
                _ => stray(&token, diagnostics),
            }
        }
        contents
    }

    /// One for each stroke.
    pub fn lengths(&self, meter: Meter) -> (Vec<Frac>, Division) {
        let (count, bar) = (self.strokes.len() as i64, meter.bar_length());
        let is_plain =
            self.subdivision.is_none() && self.strokes.iter().all(|it| it.stretch.is_none());
        if !is_plain || bar == count.into() || count == 0 {
            let unit = Frac::new(4, self.subdivision.unwrap_or(4));
            let length = |stroke: &Stroke| unit * stroke.stretch.unwrap_or(Frac::ONE);
            return (
                self.strokes.iter().map(length).collect(),
                Division::AsWritten,
            );
        }
        let beats = (bar / meter.beat()).floor();
        let has_slots = self.strokes.iter().any(|it| it.token.kind == Kind::Slot);
        if has_slots || i64::from(meter.count) % count == 0 || count > beats {
            return (vec![bar / count; self.strokes.len()], Division::Equal);
        }
        let length = |index| meter.beat() * (beats / count + i64::from(index < beats % count));
        ((0..count).map(length).collect(), Division::WholeBeats)
    }
}

fn stretch(text: &str) -> Option<Frac> {
    let (num, den) = text.split_once('/').unwrap_or((text, "1"));
    let number = |digits: &str| {
        digits
            .parse()
            .ok()
            .or((!digits.is_empty()).then_some(i64::MAX))
    };
    Some(Frac::new(number(num)?, number(den)?)).filter(|stretch| !stretch.is_zero())
}
