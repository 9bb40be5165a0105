//! Systems to measures, with all voices kept in step.

use std::collections::BTreeMap;

use super::form::Signposts;
use super::lines::line::Role;
use super::lines::page::Page;
use super::lines::row::{Note, Row};
use super::lines::settings::Settings;
use super::lines::system::System;
use super::lines::tone;
use super::rhythm;
use super::tokens::Kind;
use crate::notation::{bar_length, sheet};
use crate::score::{
    Break, ChordSymbol, Direction, Frac, Key, Measure, Meter, NoteName, Placed, Print, Sound, Tone,
    Voice,
};
use crate::source::{Diagnostics, Span, limits};

pub struct Voices<'a, 'd> {
    page: &'a Page<'a>,
    meter: Meter,
    /// Every bar so far, empty but for what all voices share.
    bars: Vec<Measure>,
    voices: Vec<Vec<Measure>>,
    signposts: Signposts<'a>,
    /// The last line ended without a bar line.
    is_bar_open: bool,
    /// A tempo that waits for its bar.
    tempo: Option<Placed<Direction>>,
    diagnostics: &'d mut Diagnostics,
}

/// A row's share of one bar: each note's index in the row, and its length.
type Timed = Vec<(usize, Frac)>;

fn length_of(bar: &Timed) -> Frac {
    bar.iter().map(|(_, length)| *length).sum()
}

impl<'a, 'd> Voices<'a, 'd> {
    pub fn new(
        page: &'a Page,
        meter: Meter,
        tonic: NoteName,
        diagnostics: &'d mut Diagnostics,
    ) -> Self {
        Self {
            page,
            meter,
            bars: Vec::new(),
            voices: Vec::new(),
            signposts: Signposts::new(tonic),
            is_bar_open: false,
            tempo: None,
            diagnostics,
        }
    }

    pub fn add(&mut self, system: &'a System) {
        for line in system
            .marks
            .iter()
            .filter(|line| line.role == Role::Settings)
        {
            self.change(line.span());
        }
        let rows = &system.rows;
        let room = self.room_in_open_bar(system);
        let timed: Vec<_> = rows.iter().map(|row| self.timed(row, room)).collect();
        let first_length = timed.first().and_then(|bars| bars.first()).map(length_of);
        let goes_on = first_length.is_some_and(|length| length <= room);
        let first = self.bars.len() - usize::from(goes_on);
        self.signposts
            .add(system, first, self.page.text, self.diagnostics);
        let count = timed.iter().map(Vec::len).max().unwrap_or(0);
        if count == 0 || !self.make_room(rows, count) {
            return;
        }
        let mut lines_up = true;
        for (row, bars) in rows
            .iter()
            .zip(&timed)
            .filter(|(_, bars)| bars.len() != timed[0].len())
        {
            let message = format!(
                "The voices differ in their number of bars: {} in this one, {} in the first",
                bars.len(),
                timed[0].len()
            );
            self.diagnostics.error("voices-differ", row.span(), message);
            lines_up = false;
        }
        let offset = if goes_on {
            self.bars[first].length
        } else {
            Frac::ZERO
        };
        let mut chords: Vec<_> = rows.iter().map(|row| self.chords(row, system)).collect();
        for index in 0..count {
            self.open_bar(first + index);
            for ((row, bars), chords) in rows.iter().zip(&timed).zip(&mut chords) {
                for &(note, length) in bars.get(index).into_iter().flatten() {
                    self.append(row.voice, &row.notes[note], length, chords.remove(&note));
                }
            }
            self.close_bar(rows, lines_up);
        }
        let label = system.section.map(|(span, name)| Placed {
            offset,
            what: Direction::Print(Print::Label(name.into())),
            span,
        });
        self.voices[0][first]
            .directions
            .extend(label.into_iter().chain(self.tempo.take()));
        self.is_bar_open = rows.iter().all(Row::ends_in_a_bar);
        let last = &mut self.voices[0][first + count - 1];
        if !self.is_bar_open || last.shortfall() <= Frac::ZERO {
            let what = Direction::Print(Print::Break(Break::Line));
            last.directions.push(Placed {
                offset: last.length,
                what,
                span: Span::at(last.span.end()),
            });
        }
    }

    fn change(&mut self, line: Span) {
        let text = self.page.text;
        let settings = Settings::read(&text[line.range()], line.start());
        self.meter = settings.meter.unwrap_or(self.meter);
        if let Some(key) = settings.key {
            self.signposts.change_key(self.bars.len(), key.tonic());
        }
        self.tempo = settings.tempo.and_then(|span| {
            let qpm = sheet::tempo_of(
                &text[span.range()],
                span,
                self.meter.beat(),
                self.diagnostics,
            )?;
            Some(Placed {
                offset: Frac::ZERO,
                what: Direction::Tempo(qpm),
                span,
            })
        });
    }

    /// How much the system may add to the last bar, when no bar line stands between them.
    fn room_in_open_bar(&self, system: &System) -> Frac {
        let is_open = self.is_bar_open
            && system.marks.is_empty()
            && system
                .rows
                .iter()
                .all(|row| row.starts_in_a_bar() && row.endings.iter().all(|(at, _)| *at > 0));
        let last = self.bars.last().filter(|_| is_open);
        last.map_or(Frac::ZERO, Measure::shortfall)
    }

    /// A song without bar lines is cut wherever a bar is full, the first once it has filled `room`.
    fn timed(&self, row: &Row, room: Frac) -> Vec<Timed> {
        let habits = &self.page.habits;
        let bars = row.bars.iter().map(|bar| -> Timed {
            bar.clone()
                .zip(rhythm::lengths(&row.notes[bar.clone()], self.meter, habits))
                .collect()
        });
        if habits.has_bar_lines {
            return bars.collect();
        }
        let mut left = if room > Frac::ZERO {
            room
        } else {
            self.meter.bar_length()
        };
        let mut cut = vec![Timed::new()];
        for (note, length) in bars.flatten() {
            if left <= Frac::ZERO {
                left = self.meter.bar_length();
                cut.push(Timed::new());
            }
            left = left - length;
            cut.last_mut()
                .into_iter()
                .for_each(|bar| bar.push((note, length)));
        }
        cut.retain(|bar| !bar.is_empty());
        cut
    }

    /// By the index of their notes.
    fn chords(&self, row: &Row, system: &System) -> BTreeMap<usize, (Span, ChordSymbol)> {
        let text = self.page.text;
        let words: Vec<_> = row
            .chords
            .iter()
            .flat_map(|line| line.words(text))
            .collect();
        let columns = system
            .ruler
            .columns_of(text, words.iter().map(|(span, _)| *span));
        let chord = |(&(span, word), column)| {
            Some((
                row.note_under(column)?,
                (span, ChordSymbol::read_sound(word)?),
            ))
        };
        words.iter().zip(columns).filter_map(chord).collect()
    }

    /// Adds the voices that are new, unless that and `bars` more bars would pass a limit.
    fn make_room(&mut self, rows: &[Row], bars: usize) -> bool {
        if let Some(extra) = rows.iter().find(|row| row.voice >= limits::VOICES) {
            self.diagnostics.too_many_voices(extra.span());
            return false;
        }
        let count = rows
            .iter()
            .map(|row| row.voice + 1)
            .fold(self.voices.len(), usize::max);
        // A bar of rest in an absent voice takes as much memory as several notes.
        if 4 * (self.bars.len() + bars) * count > limits::WRITTEN_SIGNS {
            self.diagnostics.too_long(rows[0].span());
            return false;
        }
        let silent = |bar: &Measure| {
            let mut measure = Measure {
                meter: bar.meter.or(Some(self.meter)),
                key: bar.key,
                ..Measure::default()
            };
            measure.pad_to(bar.length);
            measure
        };
        while self.voices.len() < count {
            self.voices.push(self.bars.iter().map(silent).collect());
        }
        true
    }

    fn open_bar(&mut self, index: usize) {
        if index == self.bars.len() {
            let empty = Measure {
                meter: Some(self.meter),
                key: Key::major(self.signposts.tonic_at(index)),
                ..Measure::default()
            };
            self.voices
                .iter_mut()
                .for_each(|voice| voice.push(empty.clone()));
            self.bars.push(empty);
        }
    }

    fn append(
        &mut self,
        voice: usize,
        note: &Note,
        length: Frac,
        chord: Option<(Span, ChordSymbol)>,
    ) {
        let (token, measure) = (note.token, &mut self.voices[voice][self.bars.len() - 1]);
        let sound = match token.kind {
            Kind::Tone => match tone::pitch(token.text, measure.key.tonic, &self.page.habits) {
                Some(pitch) => Sound::Tones([Tone::new(pitch, length, token.span)].into()),
                None => {
                    let message =
                        "The notes are 1 to 7; the next one up is 1'. This is played as a rest";
                    self.diagnostics.error("degree", token.span, message);
                    Sound::Rest
                }
            },
            Kind::Hold => Sound::Hold,
            _ => Sound::Rest,
        };
        let offset = measure.length;
        measure
            .directions
            .extend(chord.map(|(span, symbol)| Placed {
                offset,
                what: Direction::Chord(Some(symbol)),
                span,
            }));
        let event = measure.append(length, sound, token.span);
        event.beamed = !note.starts_group;
        (event.slurs_opened, event.slurs_closed) = (note.slurs_opened, note.slurs_closed);
    }

    /// `lines_up` is false once the voices are known to differ, which needs no more messages.
    fn close_bar(&mut self, rows: &[Row], lines_up: bool) {
        let index = self.bars.len() - 1;
        let written = || rows.iter().map(|row| &self.voices[row.voice][index]);
        let right = written().find(|measure| measure.shortfall().is_zero());
        let right = right.unwrap_or(&self.voices[rows[0].voice][index]);
        let mut agree = lines_up;
        for wrong in written().filter(|measure| lines_up && measure.length != right.length) {
            let [has, needs] = [wrong, right].map(|measure| measure.length / self.meter.beat());
            let message = format!("This bar has {has} beats in this voice and {needs} in another");
            self.diagnostics.error("voices-differ", wrong.span, message);
            agree = false;
        }
        let bar = &mut self.bars[index];
        bar.length = written()
            .map(|measure| measure.length)
            .max()
            .unwrap_or_default();
        (bar.span, bar.meter) = (right.span, bar.meter.filter(|_| agree));
        self.voices
            .iter_mut()
            .for_each(|voice| voice[index].pad_to(bar.length));
    }

    pub fn finish(mut self) -> Vec<Voice> {
        for (index, bar) in self.bars.iter_mut().enumerate() {
            let is_split =
                self.signposts.parts_sections(index) || self.signposts.parts_sections(index + 1);
            if !self.page.habits.has_bar_lines || (is_split && bar.shortfall() > Frac::ZERO) {
                bar.meter = None;
            }
        }
        bar_length::check_each(&self.bars, self.diagnostics);
        let form = self.signposts.form(self.bars.len(), self.diagnostics);
        let voice = |mut measures: Vec<Measure>| {
            for (index, measure) in measures.iter_mut().enumerate() {
                measure.bar_line = self.signposts.bar_line(index + 1, self.bars.len());
            }
            Voice {
                measures,
                form: form.clone(),
                ..Voice::default()
            }
        };
        self.voices.into_iter().map(voice).collect()
    }
}
