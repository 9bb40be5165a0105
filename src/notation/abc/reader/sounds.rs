//! What takes time: notes, chords and rests.

use smallvec::SmallVec;

use super::{ChordLength, Line, OpenChord, Reader};
use crate::notation::abc::mending;
use crate::notation::abc::tokens::Token;
use crate::notation::abc::values::note::{self, Written};
use crate::score::{BarLine, Decoration, Direction, Frac, Print, Shown, Sound, Tone};
use crate::source::{Span, limits, quoted};

impl OpenChord {
    pub fn new(span: Span, beamed: bool) -> Self {
        Self {
            span,
            beamed,
            tones: SmallVec::new(),
            lengths: None,
        }
    }

    fn add(&mut self, length: Frac, span: Span) {
        self.span = self.span.to(span);
        self.lengths = Some(self.lengths.map_or((length, length), |(first, shortest)| {
            (first, shortest.min(length))
        }));
    }
}

impl Reader<'_> {
    pub(super) fn notes(&mut self, token: &Token, text: &str, line: &mut Line) {
        let (mut end, index) = (None, self.voice_index());
        for written in note::run(text) {
            if self.signs > limits::WRITTEN_SIGNS {
                break;
            }
            let span = token.span_of(written.text);
            let group = match &line.chord {
                _ if line.graces.is_some() => self.voice().marks.graces.len(),
                chord => chord.as_ref().map_or(0, |chord| chord.tones.len()),
            };
            if group >= limits::TONES {
                return self.diagnostics.limit(
                    span,
                    format!(
                        "A chord or a group of grace notes has a limit of {} notes",
                        limits::TONES
                    ),
                );
            }
            let tone = self.tone(index, &written, span, line.graces.is_some());
            if line.graces.is_some() {
                let voice = self.voice();
                voice.marks.graces.push(Tone {
                    pitch: voice.settings.sounding(tone.pitch),
                    length: tone.length / voice.settings.unit(),
                    ..tone
                });
            } else if let Some(chord) = &mut line.chord {
                chord.add(tone.length, span);
                chord.tones.push(tone);
            } else {
                let beamed = end.map_or(line.beam_end.is_some(), |end| end == span.start());
                self.add(
                    tone.length,
                    Sound::Tones(SmallVec::from_buf([tone])),
                    span,
                    beamed,
                );
                (end, line.beam_end) = (Some(span.end()), Some(span.end()));
            }
        }
        if self.signs > limits::WRITTEN_SIGNS {
            self.signs_of(&[*token], line);
        }
    }

    /// For the voice at `index`.
    fn tone(&mut self, index: usize, written: &Written, span: Span, is_grace: bool) -> Tone {
        self.signs += 1;
        let voice = &mut self.voices[index];
        let (pitch, is_ambiguous) = voice.pitch(written, self.reach);
        let (cents, unit) = (voice.cents(written, pitch), voice.settings.unit());
        let accidental = match written.accidental {
            _ if std::mem::take(&mut voice.courtesy) => Shown::InBrackets,
            Some(_) => Shown::Always,
            None => Shown::IfNeeded,
        };
        if let Some(trace) = &mut self.trace {
            let traced = voice.trace((pitch, cents), span, self.reach, index);
            trace.notes.push(traced);
        }
        if is_ambiguous && !self.reach_is_stated {
            let message = format!(
                "Played as {}. Programs differ on whether an accidental in another octave reaches this note",
                pitch.name
            );
            let sign = note::sign(pitch.name.alter, cents);
            self.diagnostics
                .hint("accidental-reach", span, message)
                .fix("Write its accidental", Span::at(span.start()), sign);
        }
        let length = match written.length {
            "" => unit,
            text if !note::is_stemless(text) => self.length(text, span) * unit,
            _ if is_grace => unit,
            _ => self.without_stem(),
        };
        Tone {
            accidental,
            cents,
            ..Tone::new(pitch, length, span)
        }
    }

    /// Takes the next note's stem, and returns its length: that of the quarter note it looks like.
    fn without_stem(&mut self) -> Frac {
        self.voice().decorate(Decoration::Stemless);
        Frac::ONE
    }

    fn length(&mut self, text: &str, span: Span) -> Frac {
        note::length(text).unwrap_or_else(|| {
            self.diagnostics.error(
                "note-length",
                span,
                format!(
                    "{} is not a length; this is played as if it had none",
                    quoted(text)
                ),
            );
            Frac::ONE
        })
    }

    fn add(&mut self, length: Frac, sound: Sound, span: Span, beamed: bool) {
        let index = self.voice_index();
        if !self.waiting.is_empty() {
            for (print, span) in self.waiting.drain(..) {
                self.voices[index].direct(Direction::Print(print), span);
            }
        }
        self.voices[index].add(length, sound, span, beamed, self.diagnostics);
    }

    pub(super) fn rest(&mut self, token: &Token, line: &mut Line) {
        let (letter, count) = token.text.split_at(1);
        let count = self.length(count, token.span);
        let sound = if matches!(letter, "z" | "Z") {
            Sound::Rest
        } else {
            Sound::Space
        };
        let settings = &self.voice().settings;
        let (unit, bar) = (
            settings.unit(),
            settings.meter.unwrap_or_default().bar_length(),
        );
        self.signs += 1;
        let beamed = line.beam_end.take().is_some();
        if let Some(chord) = &mut line.chord {
            chord.add(count * unit, token.span);
            self.chords.holds_rest = true;
        } else if matches!(letter, "Z" | "X") {
            let bars = count.ceil() as usize;
            self.signs = self
                .signs
                .saturating_add(bars.saturating_mul(4))
                .min(limits::WRITTEN_SIGNS + 1);
            if self.signs > limits::WRITTEN_SIGNS {
                return self.signs_of(&[*token], line);
            }
            if bars > 1 && sound == Sound::Rest {
                self.voice()
                    .direct(Direction::Print(Print::BarsOfRest(bars as u32)), token.span);
            }
            for index in 0..bars {
                if index > 0 {
                    self.voice().bar_line(BarLine::Single, token.span);
                }
                self.add(bar, sound.clone(), token.span, false);
            }
        } else if line.graces.is_none() {
            self.add(count * unit, sound, token.span, beamed);
            line.beam_end = Some(token.span.end());
        }
    }

    pub(super) fn close_chord(&mut self, length: &str, end: Span, line: &mut Line) {
        let Some(OpenChord {
            span,
            beamed,
            mut tones,
            lengths: Some((first, shortest)),
        }) = line.chord.take()
        else {
            return;
        };
        let factor = if note::is_stemless(length) {
            self.without_stem() / first
        } else {
            self.length(length, end)
        };
        let span = span.to(end);
        tones
            .iter_mut()
            .for_each(|tone| tone.length = tone.length * factor);
        if first != shortest && self.chord_length.is_none() {
            self.chords.first_unequal.get_or_insert(span);
        }
        let moves_on = if self.chord_length == Some(ChordLength::Shortest) {
            shortest
        } else {
            first
        };
        self.add(
            moves_on * factor,
            if tones.is_empty() {
                Sound::Rest
            } else {
                Sound::Tones(tones)
            },
            span,
            beamed,
        );
        line.beam_end = Some(span.end());
    }

    pub(super) fn close_unclosed_chord(&mut self, line: &mut Line) {
        if let Some(span) = line.chord.as_ref().map(|chord| chord.span) {
            let message = "This chord has no ] to close it";
            let fix = || mending::open_bracket(self.text, span);
            self.diagnostics
                .fixable_error("unclosed-chord", span, message, fix);
            self.close_chord("", span, line);
        }
    }
}
