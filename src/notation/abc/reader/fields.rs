//! What each field does, in the header, in the body or inline.

use super::Reader;
use crate::notation::abc::tokens::Token;
use crate::notation::abc::values::key::KeyValue;
use crate::notation::abc::values::tempo::TempoValue;
use crate::notation::abc::values::{self, meter, text};
use crate::notation::abc::voice::VoiceReader;
use crate::notation::abc::voice::settings::Settings;
use crate::notation::typography;
use crate::score::{Direction, Frac, Print, TempoMark, Text};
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
            'T' => self.title(value, span, continues),
            'W' => self.verse_line(value, span, continues),
            'C' => {
                if score.composer.is_empty() {
                    score.paper.composer_span = span;
                }
                append(
                    &mut score.composer,
                    if continues { " " } else { "; " },
                    value,
                )
            }
            'A' | 'B' | 'D' | 'F' | 'G' | 'H' | 'N' | 'O' | 'S' | 'Z' => {
                self.information(&name.to_string(), value, span, continues)
            }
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
            'P' if self.in_body => self.part_label(value, span),
            'P' => {
                let order = score.paper.part_order.get_or_insert_default();
                *order = Text::new(
                    if continues {
                        order.text.clone()
                    } else {
                        String::new()
                    } + &text::decode(value),
                    span,
                );
                self.parts.set_order(value, span, continues);
            }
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
        if let Some((value, span)) = self.header_tempo.take() {
            let (qpm, mark) = self.resolve_tempo(&value, span);
            self.open_with_tempo(qpm, mark);
        }
    }

    /// The voice that music goes to.
    pub fn voice(&mut self) -> &mut VoiceReader {
        let index = self.voice_index();
        &mut self.voices[index]
    }

    #[inline]
    pub fn voice_index(&mut self) -> usize {
        if self.voices.is_empty() {
            self.start_first_voice();
        }
        *self.current.get_or_insert(0)
    }

    #[cold]
    fn start_first_voice(&mut self) {
        self.voices
            .push(VoiceReader::new("1", self.defaults.clone()));
    }

    /// Changes the current voice, or all of them before one is picked.
    pub fn change(&mut self, everywhere: bool, change: impl Fn(&mut Settings)) {
        let chosen = self.current.filter(|_| !everywhere);
        let range = chosen.map_or(0..self.voices.len(), |index| index..index + 1);
        for voice in &mut self.voices[range] {
            change(&mut voice.settings);
            voice.has_new_settings = true;
        }
        if chosen.is_none() {
            change(&mut self.defaults);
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
        match meter::read(value) {
            Some(read) => self.change(!self.in_body, |settings| {
                (settings.meter, settings.meter_sign) = read
            }),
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
        let value = TempoValue::read(value);
        if !self.in_body {
            self.header_tempo = Some((value, span));
            return;
        }
        let (qpm, mark) = self.resolve_tempo(&value, span);
        if self.signs == 0 {
            return self.open_with_tempo(qpm, mark);
        }
        let printed = mark.map(|mark| Direction::Print(Print::Tempo(mark)));
        for direction in printed.into_iter().chain(qpm.map(Direction::Tempo)) {
            self.voice().direct(direction, span);
        }
    }

    fn open_with_tempo(&mut self, qpm: Option<Frac>, mark: Option<TempoMark>) {
        let score = &mut self.reading.score;
        score.tempo = qpm.unwrap_or(score.tempo);
        // Words that name no tempo must not hide the number that is played.
        let earlier = score.paper.tempo.take();
        score.paper.tempo = match (earlier, mark) {
            (Some(earlier), Some(mark)) if qpm.is_none() => Some(TempoMark {
                words: mark.words,
                ..earlier
            }),
            (earlier, mark) => mark.or(earlier),
        };
    }

    fn resolve_tempo(
        &mut self,
        value: &TempoValue,
        span: Span,
    ) -> (Option<Frac>, Option<TempoMark>) {
        let settings = self
            .current
            .map_or(&self.defaults, |index| &self.voices[index].settings);
        let counts_meter = self.is_for_game && value.bare_number().is_some();
        let unit = if counts_meter {
            Frac::new(4, settings.meter.unwrap_or_default().unit.into())
        } else {
            settings.unit()
        };
        let (qpm, mark) = value.resolve(unit, span);
        match (&value.left_over, value.bare_number()) {
            _ if span.is_empty() || !value.has_number() => {}
            _ if qpm.is_none() => {
                let message = "This is not a tempo that can be played; write it like 1/4=120";
                self.diagnostics.error("unknown-tempo", span, message);
            }
            (Some(rest), _) => {
                let message = format!(
                    "{} is left over after this tempo's number, and is ignored",
                    quoted(rest)
                );
                self.diagnostics.warning("tempo-text", span, message);
            }
            (_, Some(number)) if unit != Frac::ONE && !counts_meter => {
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
        (qpm, mark)
    }

    /// A new one if there is none yet.
    pub fn voice_named(&mut self, id: &str, span: Span) -> Option<usize> {
        let known = self.voices.iter().position(|voice| voice.id == id);
        if known.is_none() && self.voices.len() >= limits::VOICES {
            self.diagnostics.too_many_voices(span);
            return None;
        }
        known.or_else(|| {
            self.voices
                .push(VoiceReader::new(id, self.defaults.clone()));
            Some(self.voices.len() - 1)
        })
    }

    fn voice_field(&mut self, value: &str, span: Span, continues: bool) {
        let mut words = values::words(value).into_iter();
        if !continues {
            let id = words.next().unwrap_or_default();
            let Some(index) = self.voice_named(&id, span) else {
                return;
            };
            self.current = Some(index);
        }
        let voice = self.voice();
        let mut unknown = None;
        for word in words {
            let name = |name: &str| text::decode(&name.replace("\\n", " "));
            match word.split_once('=').unwrap_or((&word, "")) {
                ("name" | "nm", words) => voice.name = name(words),
                ("subname" | "sname" | "snm", words) => voice.short_name = name(words),
                ("merge", _) => voice.merges = true,
                _ if voice.settings.staff.read(&word) => voice.has_new_settings = true,
                _ => unknown = unknown.or(Some(word)),
            }
        }
        if let Some(word) = unknown {
            let message = format!(
                "{} is not a clef or a setting of a voice, and is ignored",
                quoted(&word)
            );
            self.diagnostics.hint("voice-word", span, message);
        }
    }

    fn part_label(&mut self, value: &str, span: Span) {
        if !value.is_empty() {
            self.waiting.push((Print::Label(text::decode(value)), span));
        }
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
