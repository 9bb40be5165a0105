//! Pitchscript: pitches gather in a write head, and commands play it. Each line is a voice.

mod head;
mod rewrite;
#[cfg(test)]
mod tests;
mod tokens;
mod wrapping;

use tokens::{FIRST_OCTAVE, GRAMMAR, KINDS, Kind, Token};

use super::definition::Definition;
use super::reading::{Preamble, Reading};
use super::rewrite::Rules;
use super::sheet::{self, Sheet};
use super::syntax::span_of;
use crate::score::{Frac, Measure, Meter, Sound, Tone, Voice};
use crate::source::{Diagnostics, Span, limits, quoted};
use head::Head;

pub(super) static DEFINITION: Definition = Definition {
    name: "pitchscript",
    label: "Pitchscript",
    extensions: &["psc"],
    comment: "//",
    template: "Title: New song\nTempo: 120\n\n\"5 c.1 e.1 g.2 | a.1 f.1 g.2 | f.1 d.1 e.1 d.1 | c.4\n\"4 c'.4 | f'.2 c'.2 | d'm.2 g'7/f.2 | c'.4\n",
    grammar: &GRAMMAR,
    colours: None,
    evidence,
    book: None,
    read,
    completions: |before| sheet::completions(before).unwrap_or_default(),
    rewrite: Rules {
        respell: rewrite::respell,
        realign: None,
        some_note: "c.1 ",
    },
};

/// A line that starts like music and has a command with its number.
fn evidence(line: &str) -> usize {
    let music = sheet::music_of(line).trim_start_matches(['|', ' ']);
    let commands = music
        .as_bytes()
        .windows(2)
        .filter(|pair| b".,_/".contains(&pair[0]) && pair[1].is_ascii_digit());
    let is_prose = music
        .matches(|c| matches!(c, 'A'..='Z' | 'h' | 'o' | 't'))
        .count()
        > 2;
    if music.starts_with(|c| matches!(c, 'a'..='g' | '"' | '“' | '_')) && !is_prose {
        2 * commands.count().min(4)
    } else {
        0
    }
}

fn read(_: &Preamble, text: &str, diagnostics: &mut Diagnostics) -> Reading {
    let Sheet { header, lines } = Sheet::read(&GRAMMAR, text, &KINDS, Kind::Stray, diagnostics);
    let mut score = header.score(200, Frac::ONE, diagnostics);
    let mut reader = Reader {
        meter: header.meter.unwrap_or_default(),
        octave: FIRST_OCTAVE,
        signs: 0,
        stray_end: usize::MAX,
        measures: Vec::new(),
        diagnostics,
    };
    let mut spans = Vec::new();
    for line in &lines {
        let measures = reader.line(line);
        if measures.is_empty() {
            continue;
        } else if score.voices.len() == limits::VOICES {
            reader.diagnostics.too_many_voices(span_of(line));
            break;
        }
        spans.push(span_of(line));
        score.voices.push(Voice {
            instrument: header.instrument.unwrap_or_default(),
            measures,
            ..Voice::default()
        });
    }
    wrapping::hint(text, &spans, &score.voices, diagnostics);
    Reading {
        score,
        prose: Vec::new(),
    }
}

struct Reader<'a> {
    meter: Meter,
    octave: i32,
    signs: usize,
    stray_end: usize,
    measures: Vec<Measure>,
    diagnostics: &'a mut Diagnostics,
}

impl Reader<'_> {
    fn line<'t>(&mut self, mut tokens: &'t [Token<'t>]) -> Vec<Measure> {
        let mut head = Head::default();
        // How far past the present the longest tone rings.
        let mut ringing = Frac::ZERO;
        while let [token, rest @ ..] = tokens {
            tokens = rest;
            match token.kind {
                Kind::Pitch => tokens = head.write(token, rest, self.octave, self.diagnostics),
                Kind::Octave => {
                    self.octave = self
                        .number(token)
                        .map_or(self.octave, |octave| octave.min(99) as i32)
                }
                Kind::Play | Kind::Rest => {
                    let beats = self.beats(token);
                    let tones = head.tones(token, beats, self.diagnostics);
                    if token.text.starts_with(',') {
                        ringing = ringing.max(beats);
                        self.start(tones, token.span);
                    } else {
                        ringing = ringing - beats;
                        self.advance(tones, beats, token.span);
                    }
                }
                Kind::Bar => {}
                Kind::Shape | Kind::Pivot | Kind::Stray => {
                    head.excuse_emptiness();
                    self.stray(token, rest);
                }
            }
        }
        let end = self.measures.last().map(|last| Span::at(last.span.end()));
        self.advance(Vec::new(), ringing, end.unwrap_or_default());
        std::mem::take(&mut self.measures)
    }

    fn stray(&mut self, token: &Token, rest: &[Token]) {
        const LONGEST_WORD: usize = 32;
        // One message serves a whole run of them.
        if std::mem::replace(&mut self.stray_end, token.span.end()) == token.span.start() {
            return;
        }
        let warning = self.diagnostics.warning(
            "stray",
            token.span,
            format!("{} means nothing here, and is skipped", quoted(token.text)),
        );
        let (mut word, mut span) = (token.text.to_owned(), token.span);
        for next in rest.iter().take(LONGEST_WORD) {
            if next.span.start() != span.end()
                || !next
                    .text
                    .starts_with(|c: char| c.is_alphanumeric() || matches!(c, '#' | '&'))
            {
                break;
            }
            word.push_str(next.text);
            span = span.to(next.span);
        }
        // Anything else, such as Am, G7 or Coda, is a chord symbol or a word.
        let is_pitch = |c| matches!(c, 'A'..='G' | '#' | '&' | '1'..='5');
        if word.starts_with(char::is_alphabetic) && word.chars().all(is_pitch) {
            let small = word.to_lowercase();
            warning.fix(format!("Write {small}"), span, small);
        }
    }

    fn number(&mut self, token: &Token) -> Option<i64> {
        let digits = token.text.trim_start_matches(|c: char| !c.is_ascii_digit());
        if digits.is_empty() {
            self.diagnostics.error(
                "missing-number",
                token.span,
                format!("{} needs a number straight after it", quoted(token.text)),
            );
            return None;
        }
        Some(digits.parse().unwrap_or(i64::MAX))
    }

    fn beats(&mut self, token: &Token) -> Frac {
        match self.number(token) {
            Some(part @ (1 | 2 | 4 | 8 | 16)) if token.text.starts_with('/') => Frac::new(16, part),
            Some(_) if token.text.starts_with('/') => {
                self.diagnostics
                    .error("note-length", token.span, "After / comes 1, 2, 4, 8 or 16");
                Frac::ZERO
            }
            beats => beats.unwrap_or(0).into(),
        }
    }

    /// The measure that the present falls in.
    fn measure(&mut self) -> &mut Measure {
        if self
            .measures
            .last()
            .is_none_or(|last| last.shortfall().is_zero())
        {
            self.measures.push(Measure {
                meter: Some(self.meter),
                ..Measure::default()
            });
        }
        self.measures.last_mut().expect("there is one by now")
    }

    /// Starts tones while time stands still.
    fn start(&mut self, tones: Vec<Tone>, span: Span) {
        if !tones.is_empty() && self.has_room(tones.len(), span) {
            self.measure()
                .append(Frac::ZERO, Sound::Tones(tones.into()), span);
        }
    }

    /// Plays tones, or rests if there are none, across as many bar lines as it takes.
    fn advance(&mut self, mut tones: Vec<Tone>, beats: Frac, span: Span) {
        let continuation = if tones.is_empty() {
            Sound::Rest
        } else {
            Sound::Hold
        };
        let bars = (beats / self.meter.bar_length()).floor().max(0) as usize;
        let mut left = if self.has_room(tones.len().saturating_add(bars.saturating_mul(4)), span) {
            beats
        } else {
            Frac::ZERO
        };
        while left > Frac::ZERO {
            let length = left.min(self.measure().shortfall());
            tones.iter_mut().for_each(|tone| tone.length = length);
            let sound = if tones.is_empty() {
                continuation.clone()
            } else {
                Sound::Tones(tones.drain(..).collect())
            };
            self.measure().append(length, sound, span);
            left = left - length;
        }
    }

    fn has_room(&mut self, signs: usize, span: Span) -> bool {
        let has_room = signs < limits::WRITTEN_SIGNS - self.signs;
        if has_room {
            self.signs += signs;
        } else {
            self.diagnostics.too_long(span);
        }
        has_room
    }
}
