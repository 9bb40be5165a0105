//! What each field does, in the header, in the body or inline.

use super::reader::Reader;
use super::settings::Settings;
use super::values::{self, KeyValue, TempoMark};
use super::voice::VoiceReader;
use super::{Token, text};
use crate::notation::typography;
use crate::score::{Direction, Frac};
use crate::source::{Span, limits, quoted};

impl Reader<'_> {
    /// `value` is a slice of the token's text.
    pub fn field(&mut self, name: char, token: &Token, value: &str) {
        let span = token.span_of(value);
        let continues = name == '+';
        let name = if continues {
            self.last_field.unwrap_or(name)
        } else {
            name
        };
        self.last_field = Some(name);
        let score = &mut self.reading.score;
        match name {
            'T' if !self.in_body && (continues || score.title.is_empty()) => {
                append(&mut score.title, " ", value)
            }
            'T' => self.last_field = None,
            'C' => append(
                &mut score.composer,
                if continues { " " } else { "; " },
                value,
            ),
            'R' if !self.in_body => score.rhythm = text::decode(value),
            'w' => self.lyrics(token, value, continues),
            's' => self.symbol_line(token, value),
            'I' => self.directive(token, value),
            _ if continues && !matches!(name, 'K' | 'V' | 'P') => {}
            'K' => self.key(&typography::plain_text(value), span),
            'M' => self.meter(&typography::plain_text(value), span),
            'L' => self.unit_length(&typography::plain_text(value), span),
            'Q' => self.tempo(&typography::plain_text(value), span),
            'V' => self.voice_field(&typography::plain_text(value), span, continues),
            'P' if self.in_body => self.part_label(value),
            'P' => self.parts.set_order(value, span, continues),
            'U' => self.shorthands.define(value, span, self.diagnostics),
            'm' => self.macros.define(value, span, self.diagnostics),
            _ => {}
        }
    }

    /// Settles what the header left open. Does nothing the second time.
    pub fn start_body(&mut self) {
        if std::mem::replace(&mut self.in_body, true) {
            return;
        }
        let short = self
            .defaults
            .meter
            .is_some_and(|meter| meter.bar_length() < Frac::whole(3));
        let unit = *self
            .defaults
            .unit
            .get_or_insert(Frac::new(1, if short { 4 } else { 2 }));
        self.voices
            .iter_mut()
            .for_each(|voice| voice.settings.unit = Some(unit));
        self.current = None;
        if let Some((mark, span)) = self.header_tempo.take()
            && let Some(qpm) = self.resolve_tempo(&mark, unit, span)
        {
            self.reading.score.tempo = qpm;
        }
    }

    /// The voice that music goes to.
    pub fn voice(&mut self) -> &mut VoiceReader {
        let index = self.voice_index();
        &mut self.voices[index]
    }

    pub fn voice_index(&mut self) -> usize {
        if self.voices.is_empty() {
            self.voices
                .push(VoiceReader::new("1", self.defaults.clone()));
        }
        *self.current.get_or_insert(0)
    }

    /// Changes the current voice, or all of them before one is picked.
    pub fn change(&mut self, everywhere: bool, change: impl Fn(&mut Settings)) {
        match self.current.filter(|_| !everywhere) {
            Some(index) => change(&mut self.voices[index].settings),
            None => self
                .voices
                .iter_mut()
                .map(|voice| &mut voice.settings)
                .chain([&mut self.defaults])
                .for_each(change),
        }
    }

    fn key(&mut self, value: &str, span: Span) {
        let key = KeyValue::read(value);
        if key.is_unreadable {
            let outcome = if self.in_body {
                "the key stays as it was"
            } else {
                "the tune plays in C"
            };
            let message = format!(
                "{} is not a key such as G, Em, Bb or Ddor; {outcome}",
                quoted(value)
            );
            self.diagnostics.error("unknown-key", span, message);
        } else if let Some(word) = &key.unknown_word {
            self.diagnostics.warning(
                "key-word",
                span,
                format!("{} is not a mode or a clef, and is ignored", quoted(word)),
            );
        }
        if let Some(trace) = &mut self.trace {
            trace.keys.extend(key.key.map(|key| (span, key)));
        }
        self.change(!self.in_body, |settings| settings.set_key(&key));
        self.start_body();
    }

    fn meter(&mut self, value: &str, span: Span) {
        match values::meter(value) {
            Some(meter) => self.change(!self.in_body, |settings| settings.meter = meter),
            None => {
                let message = format!(
                    "{} is not a time signature such as 4/4, 6/8 or C",
                    quoted(value)
                );
                self.diagnostics.error("unknown-meter", span, message);
            }
        }
    }

    fn unit_length(&mut self, value: &str, span: Span) {
        match values::note_value(value) {
            Some(unit) => self.change(!self.in_body, |settings| settings.unit = Some(unit)),
            None => {
                self.diagnostics.error(
                    "unknown-length",
                    span,
                    format!("{} is not a note length such as 1/8", quoted(value)),
                );
            }
        }
    }

    fn tempo(&mut self, value: &str, span: Span) {
        let mark = TempoMark::read(value);
        if !self.in_body {
            self.header_tempo = Some((mark, span));
            return;
        }
        let unit = self
            .current
            .map_or(&self.defaults, |index| &self.voices[index].settings)
            .unit();
        match self.resolve_tempo(&mark, unit, span) {
            Some(qpm) if self.signs == 0 => self.reading.score.tempo = qpm,
            Some(qpm) => self.voice().direct(Direction::Tempo(qpm), span),
            None => {}
        }
    }

    fn resolve_tempo(&mut self, mark: &TempoMark, unit: Frac, span: Span) -> Option<Frac> {
        let qpm = mark.qpm(unit);
        match mark {
            TempoMark::Words(_) => {}
            _ if span.is_empty() => {}
            _ if qpm.is_none() => {
                self.diagnostics.error(
                    "unknown-tempo",
                    span,
                    "This is not a tempo that can be played; write it like 1/4=120",
                );
            }
            TempoMark::Bare(number) if unit != Frac::ONE => {
                let stated = format!("{}={number}", unit / 4);
                let message =
                    format!("This is read as {stated}; other programs count quarter notes");
                self.diagnostics.hint("bare-tempo", span, message).fix(
                    format!("Write {stated}"),
                    span,
                    stated,
                );
            }
            _ => {}
        }
        qpm
    }

    fn voice_field(&mut self, value: &str, span: Span, continues: bool) {
        let mut words = values::words(value).into_iter();
        if !continues {
            let id = words.next().unwrap_or_default();
            let known = self.voices.iter().position(|voice| voice.id == id);
            if known.is_none() && self.voices.len() >= limits::VOICES {
                return self.diagnostics.too_many_voices(span);
            }
            self.current = known.or_else(|| {
                self.voices
                    .push(VoiceReader::new(&id, self.defaults.clone()));
                Some(self.voices.len() - 1)
            });
        }
        let voice = self.voice();
        for word in words {
            match word.split_once('=') {
                Some(("name" | "nm", name)) => voice.name = text::decode(&name.replace("\\n", " ")),
                _ => drop(voice.settings.staff.read(&word)),
            }
        }
    }

    fn part_label(&mut self, value: &str) {
        if self.parts.has_order() {
            let places: Vec<_> = self
                .voices
                .iter_mut()
                .map(VoiceReader::break_measure)
                .collect();
            self.parts.label(value, self.current, places);
        }
    }
}

fn append(to: &mut String, separator: &str, value: &str) {
    if !to.is_empty() && !value.is_empty() {
        to.push_str(separator);
    }
    to.push_str(&text::decode(value));
}
