//! What directives and header lines say about the song.

use super::directive::{Directive, Environment};
use crate::notation::chords::arrangement::{Arrangement, LATEST_CHORUS};
use crate::notation::chords::heading;
use crate::notation::chords::line::{Kind, Line};
use crate::notation::tempo;
use crate::score::{Direction, Field, Frac, Instrument, Meter, Score, SheetLine, Style, TempoMark};
use crate::source::{Diagnostics, Span, quoted};

#[derive(Default)]
pub struct Settings {
    pub score: Score,
    pub instrument: Instrument,
    /// What was in force before each `{transpose}`.
    shifts: Vec<i32>,
    /// The start of tablature or the like, while it has no end.
    pub silent_since: Option<Span>,
    /// For each environment that is open, whether it is a section.
    environments: Vec<bool>,
}

impl Settings {
    pub fn directive(
        &mut self,
        directive: &Directive,
        line: &Line,
        song: &mut Arrangement,
        diagnostics: &mut Diagnostics,
    ) {
        let (value, span) = (directive.value, line.span_of(directive.text));
        if let Some(environment) = directive.environment() {
            let is_silent = matches!(
                environment,
                Environment::Tab | Environment::Foreign | Environment::Text
            );
            self.silent_since = is_silent.then_some(span);
        }
        let mut name = line.phrase(directive.label());
        if name.text.is_empty() {
            name.span = span;
        }
        match directive.name.as_str() {
            _ if directive.starts().is_some() => {
                let is_plain = directive.environment() == Some(Environment::Song);
                let is_section =
                    is_plain || !(name.text.is_empty() || self.environments.contains(&true));
                self.environments.truncate(usize::from(!is_plain));
                self.environments.push(is_section);
                if is_section {
                    song.open_fenced(name, directive.starts() == Some("chorus"), diagnostics);
                }
            }
            _ if directive.is_end() => {
                let is_section = self.environments.pop().unwrap_or(true);
                if is_section {
                    song.close_section(diagnostics);
                }
            }
            "chorus" => {
                if name.text.is_empty() {
                    name.text = "Chorus".into();
                }
                self.environments.clear();
                song.open_fenced(name, true, diagnostics);
                if !song.close_as(Some(LATEST_CHORUS), diagnostics) {
                    diagnostics.hint(
                        "no-chorus",
                        span,
                        "There is no chorus with chords before this to play again",
                    );
                }
            }
            "comment" => {
                let brackets = value
                    .split_inclusive(']')
                    .filter_map(|it| it.rsplit_once('[')?.1.strip_suffix(']'));
                for chord in brackets.filter(|it| it.starts_with(char::is_uppercase)) {
                    song.bars.measures.mention(&line.token(Kind::Chord, chord));
                }
                song.add(SheetLine::Comment(line.phrase(value)));
            }
            "transpose" => self.transpose(value, song),
            name if !value.is_empty() && !self.set(name, value, line, song) => {
                let message = format!("{} is not understood here, and is ignored", quoted(value));
                diagnostics.hint("unknown-value", line.span_of(value), message);
            }
            _ => {}
        }
    }

    /// Each adds to those before it, and one with no number takes the last back.
    fn transpose(&mut self, value: &str, song: &mut Arrangement) {
        let now = song.bars.measures.shift;
        let shift = match value.trim_end_matches(['s', 'f', 'k']).parse::<i8>() {
            Ok(semitones) => {
                self.shifts.push(now);
                (now + i32::from(semitones)) % 12
            }
            Err(_) => self.shifts.pop().unwrap_or(0),
        };
        song.shift(shift);
    }

    /// `value` is a part of `line`. Returns false if it does not suit the name.
    pub fn set(&mut self, name: &str, value: &str, line: &Line, song: &mut Arrangement) -> bool {
        let (score, text) = (&mut self.score, line.phrase(value));
        match name {
            "title" if score.title.is_empty() => {
                (score.title, score.paper.title_span) = (text.text, text.span)
            }
            "title" | "subtitle" => score.paper.subtitles.push(text),
            "artist" | "composer" if score.composer.is_empty() => {
                (score.composer, score.paper.composer_span) = (text.text, text.span)
            }
            "artist" | "composer" if score.composer != value => {
                score.composer += &format!(", {value}")
            }
            "arr" | "arranger" => score.arranger = text.text,
            "lyricist" => score.paper.fields.push((Field::Lyricist, text)),
            "copyright" => score.paper.fields.push((Field::Copyright, text)),
            "key" => return song.key(line, value),
            "capo" => return heading::fret(value).map(|fret| song.capo(fret)).is_some(),
            "style" => score.style = Style::named(value),
            "instrument" => self.instrument = Instrument::named(value).unwrap_or(self.instrument),
            "time" => {
                return meter(value)
                    .map(|meter| song.bars.measures.meter = meter)
                    .is_some();
            }
            "tempo" => {
                let Some(qpm) = beats_a_minute(value) else {
                    return false;
                };
                if song.bars.measures.count() == 0 {
                    score.tempo = qpm;
                    score.paper.tempo = Some(TempoMark {
                        span: text.span,
                        ..TempoMark::plain(qpm, None)
                    });
                } else {
                    song.bars
                        .measures
                        .waiting
                        .push((Direction::Tempo(qpm), text.span));
                }
            }
            _ => {}
        }
        true
    }
}

/// Not `3:45`, which is how long a recording lasts.
fn meter(value: &str) -> Option<Meter> {
    let is_usual = |meter: &Meter| meter.count <= 32 && matches!(meter.unit, 1 | 2 | 4 | 8 | 16);
    let word = value.split_whitespace().next()?;
    let colon = word
        .split_once(':')
        .filter(|(_, unit)| unit.len() == 1)
        .map(|_| word.replace(':', "/"));
    Meter::read(value)
        .or_else(|| Meter::read(colon.as_deref().unwrap_or(word)))
        .filter(is_usual)
}

fn beats_a_minute(value: &str) -> Option<Frac> {
    let mut numbers = value.split(|c: char| !c.is_ascii_digit() && c != '.');
    let number = numbers
        .find_map(|it| tempo::of_number(it, Frac::ONE).filter(|qpm| *qpm >= Frac::whole(20)));
    number.or_else(|| tempo::of_word(value))
}
