//! `%%` lines and `I:` fields. Those that are not known pass in silence.

use super::{ChordLength, Reader};
use crate::notation::abc::tokens::Token;
use crate::notation::abc::values::drums;
use crate::notation::abc::voice::pitch::Reach;
use crate::score::{Backing, Direction, Instrument};
use crate::source::Span;

const MOST_DRUMS: usize = 128;
const LONGEST_PATTERN: usize = 128;

impl Reader<'_> {
    pub fn directive(&mut self, token: &Token, line: &str) {
        let comment = line
            .match_indices('%')
            .find(|&(at, _)| !line[..at].ends_with('\\'));
        let line = line[..comment.map_or(line.len(), |(at, _)| at)].trim();
        let words: Vec<_> = line
            .split([' ', '\t', '=', '\u{a0}'])
            .filter(|word| !word.is_empty())
            .collect();
        let span = token.span_of(line);
        let understood = match words[..] {
            ["MIDI", command, ref values @ ..] => self.midi(command, values, span),
            ["propagate-accidentals", reach] => self.set_reach(reach),
            ["chord-length", rule @ ("first" | "shortest")] => {
                self.chord_length = Some(if rule == "first" {
                    ChordLength::First
                } else {
                    ChordLength::Shortest
                });
                Some(())
            }
            ["chord-length" | "propagate-accidentals", ..] => None,
            ["percmap", ref values @ ..] => self.map_drum(values, true),
            _ => {
                let (name, value) = line
                    .split_once(char::is_whitespace)
                    .unwrap_or((line, &line[line.len()..]));
                self.page_directive(name, value.trim(), span);
                Some(())
            }
        };
        if understood.is_none() {
            self.diagnostics.hint(
                "directive",
                span,
                "The values of this directive are not understood, so it is ignored",
            );
        }
    }

    fn set_reach(&mut self, reach: &str) -> Option<()> {
        self.reach = match reach {
            "not" => Reach::Note,
            "octave" => Reach::Octave,
            "pitch" => Reach::AllOctaves,
            _ => return None,
        };
        self.reach_is_stated = true;
        Some(())
    }

    fn midi(&mut self, command: &str, values: &[&str], span: Span) -> Option<()> {
        let number = |index: usize| {
            values
                .get(index)?
                .parse::<u8>()
                .ok()
                .filter(|&number| number < 128)
        };
        let channel = || {
            number(0)
                .filter(|channel| (1..=16).contains(channel))
                .map(|channel| channel - 1)
        };
        let backing = match command {
            "program" if values.len() > 1 => {
                return self.channel_program(channel()?, number(1)?, span);
            }
            "program" => {
                return self.set_instrument(self.current, Instrument::Gm(number(0)?), span);
            }
            "voice" => return self.voice_instrument(values, span),
            "drummap" => return self.map_drum(values, false),
            "channel" => {
                let channel = channel()?;
                self.change(false, |settings| settings.channel = Some(channel));
                return if channel == 9 {
                    self.set_instrument(self.current, Instrument::Drums, span)
                } else {
                    Some(())
                };
            }
            "transpose" | "rtranspose" => {
                let (semitones, kept) = (
                    i32::from(values.first()?.parse::<i8>().ok()?),
                    i32::from(command == "rtranspose"),
                );
                self.change(false, |settings| {
                    settings.midi_transpose =
                        (kept * settings.midi_transpose + semitones).clamp(-128, 128)
                });
                return Some(());
            }
            "gchordon" | "gchordoff" => Backing::Chords(command == "gchordon"),
            "drumon" | "drumoff" => Backing::Drums(command == "drumon"),
            "chordprog" => Backing::ChordInstrument(Instrument::Gm(number(0)?)),
            "bassprog" => Backing::BassInstrument(Instrument::Gm(number(0)?)),
            "gchord" => Backing::ChordPattern(shares(&values.concat())?),
            "drum" => {
                let strokes = shares(values.first()?)?;
                let count = strokes.iter().filter(|(letter, _)| *letter == 'd').count();
                let mut drums = (1..).map(|index| {
                    Some((number(index)?, number(index + count).unwrap_or(80).max(1)))
                });
                let stroke = |(letter, share)| {
                    Some((
                        if letter == 'd' {
                            Some(drums.next()??)
                        } else {
                            None
                        },
                        share,
                    ))
                };
                Backing::DrumPattern(strokes.into_iter().map(stroke).collect::<Option<_>>()?)
            }
            _ => return Some(()),
        };
        match self.current {
            Some(index) => self.voices[index].direct(Direction::Backing(backing), span),
            None => self.opening_wishes.push(backing),
        }
        Some(())
    }

    fn map_drum(&mut self, values: &[&str], everywhere: bool) -> Option<()> {
        let drum = drums::read(values)?;
        self.change(everywhere, |settings| {
            settings
                .drums
                .retain(|earlier| earlier.written != drum.written);
            settings.drums.truncate(MOST_DRUMS - 1);
            settings.drums.push(drum);
        });
        Some(())
    }

    /// `[ID] instrument=41`, counted from 1.
    fn voice_instrument(&mut self, values: &[&str], span: Span) -> Option<()> {
        let Some(at) = values.iter().position(|&word| word == "instrument") else {
            return Some(());
        };
        let number = values
            .get(at + 1)?
            .parse::<u8>()
            .ok()
            .filter(|number| (1..=128).contains(number))?;
        let voice = match values[0] {
            "instrument" | "bank" | "mute" => self.current,
            id => Some(self.voice_named(id, span)?),
        };
        self.set_instrument(voice, Instrument::Gm(number - 1), span)
    }

    /// Voices that ask for no channel take them in order.
    fn channel_program(&mut self, channel: u8, program: u8, span: Span) -> Option<()> {
        let by_wish = self
            .voices
            .iter()
            .position(|voice| voice.settings.channel == Some(channel));
        let by_order = Some(usize::from(channel)).filter(|&index| index < self.voices.len());
        self.set_instrument(
            by_wish.or(by_order).or(self.current),
            Instrument::Gm(program),
            span,
        )
    }

    fn set_instrument(
        &mut self,
        voice: Option<usize>,
        instrument: Instrument,
        span: Span,
    ) -> Option<()> {
        let Some(voice) = voice.map(|index| &mut self.voices[index]) else {
            self.change(true, |settings| settings.instrument = instrument);
            return Some(());
        };
        if voice.settings.channel == Some(9) && instrument != Instrument::Drums {
            return Some(());
        }
        voice.settings.instrument = instrument;
        if voice.has_started() {
            voice.direct(Direction::Instrument(instrument), span);
        }
        Some(())
    }
}

/// Letters, each with the number after it or else 1.
fn shares(pattern: &str) -> Option<Vec<(char, u8)>> {
    let letters = pattern.match_indices(|c: char| c.is_ascii_alphabetic());
    let share = |(at, letter): (usize, &str)| {
        let digits: String = pattern[at + 1..]
            .chars()
            .take_while(char::is_ascii_digit)
            .collect();
        Some((
            letter.chars().next()?,
            if digits.is_empty() {
                1
            } else {
                digits.parse().ok().filter(|&share| share > 0)?
            },
        ))
    };
    letters
        .map(share)
        .collect::<Option<Vec<_>>>()
        .filter(|shares| (1..=LONGEST_PATTERN).contains(&shares.len()))
}
