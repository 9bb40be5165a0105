//! Measures of chord symbols. Their tones wait for [`crate::notation::chords::sounding`], which needs the whole song.

use std::ops::Range;

use super::lengths::{Contents, Division};
use crate::notation::chords::line::{Kind, Token};
use crate::notation::chords::naming::Naming;
use crate::notation::syntax::span_of;
use crate::score::{
    BarCell, BarLine, ChordSymbol, Direction, Frac, Key, Measure, Meter, Placed, SheetMark, Sound,
};
use crate::source::{Diagnostic, Diagnostics, Span, limits, quoted};

/// Against [`limits::WRITTEN_SIGNS`], what is not written out in full counts by its notes.
const NOTES_IN_CHORD: usize = 5;

/// Text that names notes, and so moves when the song is transposed.
#[derive(Clone, Copy)]
pub enum Named {
    Played(Span),
    /// A chord that is only mentioned.
    Silent(Span),
    /// The tonic's name, and its key.
    Key(Span, Key),
}

#[derive(Default)]
pub struct MeasureReader {
    pub naming: Naming,
    pub meter: Meter,
    pub key: Option<Key>,
    /// Semitones by which the song asks to be moved from here on.
    pub shift: i32,
    /// For the start of the next measure.
    pub waiting: Vec<(Direction, Span)>,
    pub measures: Vec<Measure>,
    pub named: Vec<Named>,
    /// The song has a habit that the strict rules do not know.
    pub is_everyday: bool,
    /// It bends one of those rules.
    pub is_loose: bool,
    /// The first of each.
    pub shared_bar_line: Option<Span>,
    pub shared_measure: Option<Span>,
    /// What `%` strikes again: once there has been anything, a chord or silence.
    previous: Option<Option<ChordSymbol>>,
    /// The key of the first chord.
    opening: Option<Key>,
    implied_notes: usize,
}

impl MeasureReader {
    pub fn count(&self) -> usize {
        self.measures.len()
    }

    pub fn shares_bars(&self) -> bool {
        self.is_everyday || self.shared_bar_line.is_some() || self.shared_measure.is_some()
    }

    pub fn is_strict(&self) -> bool {
        !(self.shares_bars() || self.is_loose)
    }

    pub fn close_with(&mut self, bar_line: BarLine) {
        self.measures
            .last_mut()
            .into_iter()
            .for_each(|last| last.bar_line = bar_line);
    }

    /// Adds a measure. Also returns the jumps in it with their offsets.
    pub fn read<'a>(
        &mut self,
        tokens: &[Token<'a>],
        diagnostics: &mut Diagnostics,
    ) -> (BarCell, Vec<(Frac, Token<'a>)>) {
        let span = span_of(tokens);
        let contents = Contents::read(tokens, diagnostics);
        let is_damaged = diagnostics.has_error_in(span);
        self.meter = contents.meter.unwrap_or(self.meter);
        self.is_everyday |= contents.is_everyday;
        let (lengths, division) = contents.lengths(self.meter);
        self.is_loose |= division != Division::AsWritten;
        if division == Division::Equal && !is_damaged {
            self.shared_measure.get_or_insert(span);
        } else if division == Division::WholeBeats
            && !is_damaged
            && !diagnostics.has("uneven-measure")
        {
            let message = "These chords do not divide the bar, so the earlier ones last longer; a . after a chord holds it";
            diagnostics.hint("uneven-measure", span, message);
        }
        let mut measure = self.empty(span);
        let slots: Vec<_> = (contents.strokes.iter().zip(lengths))
            .map(|(stroke, length)| self.strike(&stroke.token, length, &mut measure, diagnostics))
            .collect();
        if !measure.shortfall().is_zero() && !is_damaged {
            diagnostics.error("bar-length", span, self.meter.mismatch(measure.length));
        }
        let offset = |strokes: usize| {
            slots
                .get(strokes)
                .map_or(measure.length, |slot| slot.offset)
        };
        let jumps = contents
            .jumps
            .iter()
            .map(|&(strokes, token)| (offset(strokes), token))
            .collect();
        (
            BarCell {
                measure: self.push(measure),
                slots,
                span,
            },
            jumps,
        )
    }

    /// Adds a measure that one chord fills.
    pub fn whole_bar(&mut self, token: &Token, diagnostics: &mut Diagnostics) -> Option<SheetMark> {
        self.afford(1, token.span, diagnostics)?;
        let mut measure = self.empty(token.span);
        let slot = self.strike(token, self.meter.bar_length(), &mut measure, diagnostics);
        self.push(measure);
        Some(slot.what)
    }

    /// Adds the measure that stands `back` measures before, for a `%` at `span`.
    pub fn again(&mut self, back: usize, span: Span, diagnostics: &mut Diagnostics) -> BarCell {
        self.is_everyday = true;
        let mut measure = self.empty(span);
        let earlier = self.count() - back;
        if self
            .afford(self.measures[earlier].events.len(), span, diagnostics)
            .is_some()
        {
            let earlier = &self.measures[earlier];
            for event in &earlier.events {
                measure.append(event.length, event.sound.clone(), span);
            }
            measure.directions = chords(earlier)
                .map(|it| Placed { span, ..it.clone() })
                .collect();
        }
        let slots = vec![Placed {
            offset: Frac::ZERO,
            what: SheetMark::Again,
            span,
        }];
        BarCell {
            measure: self.push(measure),
            slots,
            span,
        }
    }

    /// Adds earlier measures once more, unless that would pass a limit.
    pub fn copy(
        &mut self,
        measures: Range<usize>,
        semitones: i32,
        span: Span,
        diagnostics: &mut Diagnostics,
    ) -> bool {
        for index in measures {
            if self
                .afford(self.measures[index].events.len(), span, diagnostics)
                .is_none()
            {
                return false;
            }
            let mut measure = self.measures[index].clone();
            measure.directions = chords(&measure).cloned().collect();
            let interval = self.home().interval(semitones);
            for placed in &mut measure.directions {
                if let Direction::Chord(Some(chord)) = &mut placed.what {
                    *chord = chord.plainly_transposed(interval);
                }
            }
            measure.key = measure.key.transposed(measure.key.interval(semitones));
            self.push(measure);
        }
        true
    }

    /// A chord that is shown, and not played.
    pub fn mention(&mut self, token: &Token) -> Option<SheetMark> {
        let chord = self.naming.chord(token.text)?;
        self.named.push(Named::Silent(token.span));
        Some(SheetMark::Chord(self.shifted(&chord)))
    }

    /// A chord that cannot be played, though its root can be moved.
    pub fn mention_unknown(&mut self, span: Span) {
        self.named.push(Named::Silent(span));
    }

    /// The stated key, moved as the song asks.
    pub fn shifted_key(&self) -> Option<Key> {
        self.key.map(|key| key.transposed(key.interval(self.shift)))
    }

    fn home(&self) -> Key {
        self.key.or(self.opening).unwrap_or_default()
    }

    fn shifted(&self, chord: &ChordSymbol) -> ChordSymbol {
        chord.plainly_transposed(self.home().interval(self.shift))
    }

    fn afford(&mut self, chords: usize, span: Span, diagnostics: &mut Diagnostics) -> Option<()> {
        self.implied_notes = self
            .implied_notes
            .saturating_add(chords.max(1) * NOTES_IN_CHORD);
        if self.implied_notes > limits::WRITTEN_SIGNS {
            diagnostics.too_long(span);
            return None;
        }
        Some(())
    }

    fn empty(&self, span: Span) -> Measure {
        let mut measure = Measure {
            meter: Some(self.meter),
            key: self.shifted_key().unwrap_or_default(),
            span,
            ..Measure::default()
        };
        // Most measures hold one chord, and a list would take room for four.
        measure.events.reserve_exact(1);
        measure.directions.reserve_exact(1);
        measure
    }

    fn push(&mut self, mut measure: Measure) -> usize {
        if let Some(Direction::Chord(chord)) = chords(&measure).last().map(|it| &it.what) {
            self.previous = Some(chord.clone());
        }
        let opening = self.waiting.drain(..).map(|(what, span)| Placed {
            offset: Frac::ZERO,
            what,
            span,
        });
        measure.directions.splice(..0, opening);
        self.measures.push(measure);
        self.count() - 1
    }

    fn strike(
        &mut self,
        token: &Token,
        length: Frac,
        measure: &mut Measure,
        diagnostics: &mut Diagnostics,
    ) -> Placed<SheetMark> {
        let (offset, span) = (measure.length, token.span);
        let slot = |what| Placed { offset, what, span };
        let chord = match (token.kind, measure.events.last_mut()) {
            (Kind::Slot, Some(held)) => {
                held.length += length;
                measure.length += length;
                return slot(SheetMark::Hold);
            }
            (Kind::Hold | Kind::Slot, _) => {
                measure.append(length, Sound::Hold, span);
                return slot(SheetMark::Hold);
            }
            (Kind::Chord, _) => self.symbol(token, diagnostics),
            (Kind::Again, _) => self.previous.clone().unwrap_or_else(|| {
                diagnostics.error(
                    "nothing-to-repeat",
                    span,
                    "There is no chord before this % to strike again",
                );
                None
            }),
            _ => None,
        };
        if token.kind != Kind::Again || chords(measure).next().is_none() {
            measure.directions.push(Placed {
                offset,
                what: Direction::Chord(chord.clone()),
                span,
            });
        }
        let sound = chord
            .as_ref()
            .map_or(Sound::Rest, |_| Sound::Tones(Default::default()));
        measure.append(length, sound, span);
        self.previous = Some(chord.clone());
        slot(match chord {
            _ if token.kind == Kind::Again => SheetMark::Again,
            Some(chord) => SheetMark::Chord(chord),
            None => SheetMark::NoChord,
        })
    }

    fn symbol(&mut self, token: &Token, diagnostics: &mut Diagnostics) -> Option<ChordSymbol> {
        let Some((symbol, remark)) = self.naming.read(token.text) else {
            no_chord(token, diagnostics);
            return None;
        };
        self.named.push(Named::Played(token.span));
        self.opening
            .get_or_insert_with(|| Key::of_chords([&symbol]));
        self.is_everyday |= !symbol.is_strict && remark.is_none();
        if let Some((severity, message)) = remark {
            self.is_loose = true;
            diagnostics.push(Diagnostic::new(
                severity,
                "chord-symbol",
                token.span,
                message,
            ));
        }
        Some(self.shifted(&symbol))
    }
}

fn chords(measure: &Measure) -> impl Iterator<Item = &Placed<Direction>> {
    measure
        .directions
        .iter()
        .filter(|it| matches!(it.what, Direction::Chord(_)))
}

fn no_chord(token: &Token, diagnostics: &mut Diagnostics) {
    let message = format!(
        "{} is not a chord; one starts with a capital from A to G",
        quoted(token.text)
    );
    let error = diagnostics.error("chord-symbol", token.span, message);
    if token.text.starts_with(|c| matches!(c, 'a'..='g')) {
        let capital = token.text[..1].to_uppercase() + &token.text[1..];
        if ChordSymbol::read_sound(&capital).is_some() {
            error.fix(format!("Write {capital}"), token.span, capital);
        }
    }
}
