//! A line of music, sign by sign.

use super::form::Sign;
use super::note::{self, Written};
use super::reader::{ChordLength, Reader};
use super::{Kind, Token};
use crate::score::{BarLine, Frac, Sound, Tone};
use crate::source::{Span, limits, quoted};
use smallvec::{SmallVec, smallvec};

/// What is open in the line being read.
#[derive(Default)]
pub struct Line {
    chord: Option<OpenChord>,
    /// Where the grace notes began.
    graces: Option<Span>,
    /// Where the latest sign ends, if no space or bar has come since a note.
    beam_end: Option<usize>,
}

struct OpenChord {
    span: Span,
    beamed: bool,
    tones: SmallVec<[Tone; 1]>,
    /// Of its first and its shortest member, rests too.
    lengths: Option<(Frac, Frac)>,
}

impl Reader<'_> {
    pub fn music_line(&mut self, tokens: &[Token]) {
        let mut line = Line::default();
        self.voices
            .iter_mut()
            .for_each(|voice| voice.slots.begin_line());
        if self.macros.is_empty() {
            self.signs_of(tokens, &mut line);
        } else {
            self.expanded_line(tokens, &mut line);
        }
        self.close_unclosed(&mut line);
        let continues = tokens
            .iter()
            .rfind(|token| token.kind != Kind::Comment)
            .is_some_and(|token| token.text == "\\");
        self.voices
            .iter_mut()
            .for_each(|voice| voice.slots.end_line(continues));
    }

    pub fn signs_of(&mut self, tokens: &[Token], line: &mut Line) {
        for token in tokens {
            if self.signs > limits::WRITTEN_SIGNS {
                return self.diagnostics.too_long(Span::at(token.span.start()));
            }
            line.beam_end.take_if(|end| *end < token.span.start());
            self.sign(token, line);
            line.beam_end
                .iter_mut()
                .for_each(|end| *end = token.span.end());
        }
    }

    fn sign(&mut self, token: &Token, line: &mut Line) {
        let Token { text, span, .. } = *token;
        match token.kind {
            Kind::Notes => self.notes(token, text, line),
            Kind::NoteAndBar => {
                let (first, bar) = text.split_at(1);
                let kind = if first == "z" {
                    Kind::Rest
                } else {
                    Kind::Notes
                };
                self.sign(
                    &Token {
                        kind,
                        text: first,
                        span: token.span_of(first),
                    },
                    line,
                );
                self.bar(bar, token.span_of(bar), line);
            }
            Kind::Rest => self.rest(token, line),
            Kind::Bar => self.bar(text, span, line),
            Kind::Ending => {
                self.close_unclosed(line);
                self.ending(&text[1..], span);
            }
            Kind::ChordOpen => {
                self.close_unclosed_chord(line);
                line.chord = Some(OpenChord {
                    span,
                    beamed: line.beam_end.is_some(),
                    tones: SmallVec::new(),
                    lengths: None,
                });
            }
            Kind::ChordClose if line.chord.is_some() => self.close_chord(&text[1..], span, line),
            // What is left of a final bar line typed with a space in it.
            Kind::ChordClose
                if self
                    .voice()
                    .measures
                    .last()
                    .is_some_and(|open| open.events.is_empty()) =>
            {
                self.bar("|]", span, line)
            }
            Kind::PlusChord if matches!(text, "+ff+" | "+fff+" | "+ffff+") => {
                self.decoration(&text[1..text.len() - 1], span)
            }
            Kind::PlusChord => {
                self.sign(
                    &Token {
                        kind: Kind::ChordOpen,
                        ..*token
                    },
                    line,
                );
                self.notes(token, &text[1..text.len() - 1], line);
                self.close_chord("", span, line);
            }
            Kind::GraceOpen => line.graces = Some(span),
            Kind::GraceClose if line.graces.is_some() => line.graces = None,
            Kind::Tie | Kind::Broken | Kind::SlurOpen | Kind::SlurClose | Kind::Tuplet
                if line.graces.is_some() => {}
            Kind::Tie => self.tie(span, line),
            Kind::Broken => self.broken_rhythm(text, span),
            Kind::Tuplet => self.tuplet(&text[1..], span),
            Kind::SlurOpen => self.voice().slurs = self.voice().slurs.saturating_add(1),
            Kind::SlurClose => self
                .voice()
                .last_event()
                .into_iter()
                .for_each(|event| event.slurs_closed = event.slurs_closed.saturating_add(1)),
            Kind::Overlay => self.voice().overlay(),
            Kind::Decoration => self.decoration(&text[1..text.len() - 1], span),
            Kind::Shorthand => self.shorthand(text, span),
            Kind::ChordSymbol | Kind::Annotation => self.quoted_text(token),
            Kind::InlineField => {
                self.close_unclosed(line);
                self.field(
                    char::from(text.as_bytes()[1]),
                    token,
                    text[3..text.len() - 1].trim(),
                );
            }
            Kind::Layout if text != "#" => {}
            Kind::Comment => {}
            _ => self.stray(token),
        }
    }

    fn stray(&mut self, token: &Token) {
        let (code, message) = match (token.kind, token.text) {
            (Kind::OpenQuote, _) => ("unclosed-quote", "This quote is never closed".into()),
            (Kind::Length, text) => (
                "stray-length",
                format!("{} belongs straight after a note's letter", quoted(text)),
            ),
            (_, "^" | "_" | "=") => (
                "stray-accidental",
                "An accidental belongs straight before a note's letter".into(),
            ),
            (_, "#") => (
                "stray-sharp",
                "A sharp is written ^ and goes before its note".into(),
            ),
            (_, text @ ("]" | "}")) => ("stray", format!("This {text} closes nothing")),
            (_, text) => (
                "stray",
                format!("{} means nothing here, and is skipped", quoted(text)),
            ),
        };
        self.diagnostics
            .error(code, token.span, message)
            .fix("Remove it", token.span, "");
    }

    fn notes(&mut self, token: &Token, text: &str, line: &mut Line) {
        let mut end = None;
        for written in
            note::run(text).take(limits::WRITTEN_SIGNS + 1 - self.signs.min(limits::WRITTEN_SIGNS))
        {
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
            let tone = self.tone(&written, span);
            if line.graces.is_some() {
                let voice = self.voice();
                voice.marks.graces.push(Tone {
                    pitch: voice.settings.sounding(tone.pitch),
                    ..tone
                });
            } else if let Some(chord) = &mut line.chord {
                chord.add(tone.length, span);
                chord.tones.push(tone);
            } else {
                let beamed = end.map_or(line.beam_end.is_some(), |end| end == span.start());
                self.add(tone.length, Sound::Tones(smallvec![tone]), span, beamed);
                (end, line.beam_end) = (Some(span.end()), Some(span.end()));
            }
        }
        if self.signs > limits::WRITTEN_SIGNS {
            self.signs_of(&[*token], line);
        }
    }

    fn tone(&mut self, written: &Written, span: Span) -> Tone {
        self.signs += 1;
        let reach = self.reach;
        let (pitch, is_ambiguous) = self.voice().pitch(written, reach);
        let voice = self.voice_index();
        if let Some(trace) = &mut self.trace {
            trace
                .notes
                .push(self.voices[voice].trace(pitch, span, reach, voice));
        }
        if is_ambiguous && !self.reach_is_stated {
            let message = format!(
                "Played as {}. Programs differ on whether an accidental in another octave reaches this note",
                pitch.name
            );
            let sign = note::sign(pitch.name.alter);
            self.diagnostics
                .hint("accidental-reach", span, message)
                .fix("Write its accidental", Span::at(span.start()), sign);
        }
        Tone::new(
            pitch,
            self.length(written.length, span) * self.voice().settings.unit(),
            span,
        )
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
        self.voices[index].add(length, sound, span, beamed, self.diagnostics);
    }

    fn rest(&mut self, token: &Token, line: &mut Line) {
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
        line.beam_end = None;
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
            for index in 0..bars {
                if index > 0 {
                    self.voice().break_measure();
                }
                self.add(bar, sound.clone(), token.span, false);
            }
        } else if line.graces.is_none() {
            self.add(count * unit, sound, token.span, false);
        }
    }

    fn close_chord(&mut self, length: &str, end: Span, line: &mut Line) {
        let Some(OpenChord {
            span,
            beamed,
            mut tones,
            lengths: Some((first, shortest)),
        }) = line.chord.take()
        else {
            return;
        };
        let (span, factor) = (span.to(end), self.length(length, end));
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

    fn close_unclosed_chord(&mut self, line: &mut Line) {
        if let Some(span) = line.chord.as_ref().map(|chord| chord.span) {
            self.diagnostics
                .error("unclosed-chord", span, "This chord has no ] to close it")
                .fix("Close it", Span::at(span.end()), "]");
            self.close_chord("", span, line);
        }
    }

    fn close_unclosed(&mut self, line: &mut Line) {
        self.close_unclosed_chord(line);
        if let Some(span) = line.graces.take() {
            self.diagnostics.error(
                "unclosed-graces",
                span,
                "These grace notes have no } to close them",
            );
        }
    }

    fn tie(&mut self, span: Span, line: &mut Line) {
        let tones = match &mut line.chord {
            Some(chord) => chord.tones.last_mut().map(std::slice::from_mut),
            None => self.voice().last_event().map(|event| event.tones_mut()),
        };
        match tones {
            Some(tones @ [_, ..]) => tones.iter_mut().for_each(|tone| tone.tied = true),
            _ => drop(self.diagnostics.hint(
                "tie",
                span,
                "There is no note before this tie, so it does nothing",
            )),
        }
    }

    fn broken_rhythm(&mut self, text: &str, span: Span) {
        let short = Frac::new(1, 1 << text.len().min(4));
        let long = Frac::whole(2) - short;
        let (before, after) = if text.starts_with('>') {
            (long, short)
        } else {
            (short, long)
        };
        if !self.voice().break_rhythm(before, after) {
            self.diagnostics.warning(
                "broken-rhythm",
                span,
                format!("{} belongs between two notes of one bar", quoted(text)),
            );
        }
    }

    fn tuplet(&mut self, text: &str, span: Span) {
        let mut numbers = text.split(':').map(|number| {
            Some(number)
                .filter(|number| !number.is_empty())
                .map(|number| number.parse::<u8>().unwrap_or(0))
        });
        let notes = numbers.next().flatten().unwrap_or(0);
        let compound = self
            .voice()
            .settings
            .meter
            .is_some_and(|meter| meter.is_compound());
        let time = numbers.next().flatten().unwrap_or(match notes {
            2 | 4 | 8 => 3,
            3 | 6 => 2,
            _ => 2 + u8::from(compound),
        });
        let count = numbers.next().flatten().unwrap_or(notes);
        if notes == 0 || time == 0 || count == 0 || text == "1" {
            self.diagnostics.error(
                "tuplet",
                span,
                "A tuplet is written like (3, or (3:2:3 for three notes in the time of two",
            );
        } else {
            self.voice().start_tuplet(notes, time, count.into());
        }
    }

    fn bar(&mut self, text: &str, span: Span, line: &mut Line) {
        self.close_unclosed(line);
        line.beam_end = None;
        self.signs += 1;
        let (signs, ending) = text.split_at(
            text.find(|c: char| c.is_ascii_digit())
                .unwrap_or(text.len()),
        );
        let signs = signs.trim_start_matches('.');
        let lines = signs.trim_matches(':');
        let (closing, opening) = match signs.len() - signs.trim_start_matches(':').len() {
            colons if lines.is_empty() => (colons / 2, colons - colons / 2),
            colons => (colons, signs.len() - colons - lines.len()),
        };
        let style = match lines {
            "" | "|" | "[|]" | "[]" => BarLine::Single,
            _ if lines.ends_with(']') => BarLine::Final,
            _ => BarLine::Double,
        };
        let voice = self.voice();
        let at = voice.bar_line(
            if closing + opening == 0 {
                style
            } else {
                BarLine::Single
            },
            span,
        );
        voice.signs.has_bar_lines = true;
        let opening = opening.max(usize::from(lines.contains(':')));
        let signs = [
            (closing > 0).then_some(Sign::Close(closing as u32 + 1)),
            (style != BarLine::Single).then_some(Sign::Double),
            (opening > 0).then_some(Sign::Open(opening as u32 + 1)),
        ];
        signs
            .into_iter()
            .flatten()
            .for_each(|sign| voice.signs.push(at, sign, span));
        if !ending.is_empty() {
            self.ending(ending, span);
        }
    }

    fn ending(&mut self, list: &str, span: Span) {
        const LAST_PASS: u32 = 1000;
        let passes = |item: &str| {
            let (first, last) = item.split_once('-').unwrap_or((item, item));
            Some(first.parse().ok()?..=last.parse().ok()?).filter(|range| {
                *range.start() > 0 && !range.is_empty() && *range.end() <= LAST_PASS
            })
        };
        let Some(ranges) = list
            .split(',')
            .take(64)
            .map(passes)
            .collect::<Option<Vec<_>>>()
        else {
            self.diagnostics.error("ending", span, format!("An ending names passes from 1 to the limit of {LAST_PASS}, like [1, [1,3 or [1-3"));
            return;
        };
        let passes: Vec<_> = ranges.into_iter().flatten().collect();
        self.signs += passes.len();
        let voice = self.voice();
        let at = voice.break_measure();
        voice.signs.push(at, Sign::Ending(passes), span);
    }
}

impl OpenChord {
    fn add(&mut self, length: Frac, span: Span) {
        self.span = self.span.to(span);
        self.lengths = Some(self.lengths.map_or((length, length), |(first, shortest)| {
            (first, shortest.min(length))
        }));
    }
}
