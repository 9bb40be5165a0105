//! What stands above and below the staff: tempo, dynamics, hairpins and words.

use super::note::value_name;
use super::part::Part;
use super::{harmony, instruments};
use crate::score::{Decoration, Frac, Instrument, Landmark, Side, Stretch, TempoMark};
use crate::written::{Change, LineKind, Mark, Moment, NoteValue, Signpost};

/// Something that stands between two notes.
pub enum Cue<'a> {
    Change(&'a Change),
    Stop(LineKind),
    Words(&'a str),
    /// The opening tempo, if nothing is printed for it.
    Pace(Frac),
    Signpost(&'a Signpost),
    Instrument(Instrument),
    Mark(&'a Mark),
    Start(LineKind),
}

impl<'a> Part<'a> {
    /// In the order of time. The first part has those that all share.
    pub fn cues(&self) -> Vec<(Moment, Cue<'a>)> {
        let (staff, written) = (&self.staves[0], self.written);
        let mut cues: Vec<_> = staff
            .spanners
            .iter()
            .map(|line| (line.to, Cue::Stop(line.kind)))
            .collect();
        for (index, (measure, bar)) in staff.measures.iter().zip(&written.bars).enumerate() {
            let mut add = |offset, cue| cues.push((Moment { bar: index, offset }, cue));
            measure
                .changes
                .iter()
                .for_each(|change| add(change.offset, Cue::Change(change)));
            if self.index == 0 && index == 0 {
                let sets_tempo = |what: &Signpost| matches!(what, Signpost::Tempo(mark) if !mark.qpm().is_zero());
                if !bar
                    .signposts
                    .iter()
                    .any(|placed| placed.offset.is_zero() && sets_tempo(&placed.what))
                {
                    add(Frac::ZERO, Cue::Pace(self.score.tempo));
                }
                let opening = [&written.heading.rhythm, &written.heading.part_order].into_iter();
                opening
                    .filter(|it| !it.text.is_empty())
                    .for_each(|it| add(Frac::ZERO, Cue::Words(&it.text)));
            }
            if self.index == 0 {
                let paragraphs = bar.paragraphs.iter().filter(|it| !it.text.is_empty());
                paragraphs.for_each(|it| add(Frac::ZERO, Cue::Words(&it.text)));
                bar.signposts
                    .iter()
                    .for_each(|placed| add(placed.offset, Cue::Signpost(&placed.what)));
            }
            measure
                .instruments
                .iter()
                .for_each(|placed| add(placed.offset, Cue::Instrument(placed.what)));
            measure
                .marks
                .iter()
                .for_each(|placed| add(placed.offset, Cue::Mark(&placed.what)));
        }
        cues.extend(
            staff
                .spanners
                .iter()
                .map(|line| (line.from, Cue::Start(line.kind))),
        );
        cues.sort_by_key(|(moment, _)| *moment);
        cues
    }

    /// `offset` is in divisions from the note that comes next.
    pub fn cue(&mut self, cue: Cue, offset: i64) {
        match cue {
            Cue::Change(change) => self.change(change),
            Cue::Start(kind) => self.line(kind, true, offset),
            Cue::Stop(kind) => self.line(kind, false, offset),
            Cue::Words(words) => self.xml.words("above", words, offset),
            Cue::Pace(qpm) => self.xml.empty("sound", &[("tempo", &decimal(qpm))]),
            Cue::Signpost(Signpost::Label(name)) => {
                self.xml
                    .direction("above", offset, &[], |xml| xml.text("rehearsal", name))
            }
            Cue::Signpost(Signpost::Tempo(mark)) => self.tempo(mark, offset),
            Cue::Signpost(Signpost::Landmark(landmark, words)) => {
                self.landmark(*landmark, words, offset)
            }
            Cue::Instrument(instrument) => instruments::change(
                self.xml,
                self.index,
                &self.players,
                instrument,
                self.channels,
            ),
            Cue::Mark(mark) => self.mark(mark, offset),
        }
    }

    /// Below the staff, unless words are sung there.
    fn side_of_dynamics(&self) -> &'static str {
        if self.staves[0].verses > 0 {
            "above"
        } else {
            "below"
        }
    }

    fn mark(&mut self, mark: &Mark, offset: i64) {
        match mark {
            Mark::Chord(symbol, other) => {
                harmony::write(self.xml, symbol.as_ref(), offset);
                if !other.is_empty() {
                    self.xml.words("above", other, offset);
                }
            }
            Mark::Dynamic(level) => {
                let side = self.side_of_dynamics();
                self.xml.direction(side, offset, &[], |xml| {
                    xml.nest("dynamics", &[], |xml| xml.empty(level.name(), &[]))
                });
            }
            Mark::Words(side, words) => self.xml.words(
                if *side == Side::Below {
                    "below"
                } else {
                    "above"
                },
                words,
                offset,
            ),
            Mark::OnBarLine(sign) if sign.played() != Decoration::Fermata => {
                self.lose("Marks over a bar line are left out, apart from fermatas");
            }
            Mark::OnBarLine(_) | Mark::Gap => {}
        }
    }

    fn line(&mut self, kind: LineKind, starts: bool, offset: i64) {
        let (element, start, side) = match kind {
            LineKind::Crescendo => ("wedge", "crescendo", self.side_of_dynamics()),
            LineKind::Diminuendo => ("wedge", "diminuendo", self.side_of_dynamics()),
            LineKind::Other(Stretch::Pedal) => ("pedal", "start", "below"),
            // An octave shift would move the notes on the page, or else change what is played.
            LineKind::Other(Stretch::OctaveUp) => ("dashes", "start", "above"),
            LineKind::Other(Stretch::OctaveDown) => ("dashes", "start", "below"),
            LineKind::Other(Stretch::Trill | Stretch::Glissando) => return,
        };
        if starts && element == "dashes" {
            self.xml
                .words(side, if side == "above" { "8va" } else { "8vb" }, offset);
        }
        self.xml.direction(side, offset, &[], |xml| {
            xml.empty(element, &[("type", if starts { start } else { "stop" })])
        });
    }

    fn tempo(&mut self, mark: &TempoMark, offset: i64) {
        let qpm = decimal(mark.qpm());
        let sound = &[("tempo", &qpm[..])][..usize::from(!mark.qpm().is_zero())];
        if !mark.words.is_empty() {
            let sound = if mark.beat.is_empty() { sound } else { &[] };
            self.xml
                .direction("above", offset, sound, |xml| xml.text("words", &mark.words));
        }
        if !mark.beat.is_empty() {
            let beat =
                NoteValue::of(mark.beat.iter().copied().sum()).unwrap_or(NoteValue::plain(0));
            self.xml.direction("above", offset, sound, |xml| {
                xml.nest("metronome", &[], |xml| {
                    xml.text("beat-unit", value_name(beat));
                    (0..beat.dots).for_each(|_| xml.empty("beat-unit-dot", &[]));
                    xml.text("per-minute", decimal(mark.qpm() / beat.length()));
                });
            });
        }
    }

    /// One with nowhere to go is only printed.
    fn landmark(&mut self, landmark: Landmark, words: &str, offset: i64) {
        let sound = [match landmark {
            Landmark::Segno => ("segno", "segno"),
            Landmark::Coda => ("coda", "coda"),
            Landmark::ToCoda => ("tocoda", "coda"),
            Landmark::Fine => ("fine", "yes"),
            Landmark::DaCapo => ("dacapo", "yes"),
            Landmark::DalSegno => ("dalsegno", "segno"),
        }];
        let jumps = self
            .score
            .voices
            .iter()
            .any(|voice| !voice.form.jumps.is_empty());
        self.xml.direction(
            "above",
            offset,
            &sound[..usize::from(jumps)],
            |xml| match words {
                "" => xml.empty(sound[0].0, &[]),
                _ => xml.text_with("words", &[("justify", "right")], words),
            },
        );
    }
}

fn decimal(number: Frac) -> String {
    ((number.to_f64() * 1000.0).round() / 1000.0).to_string()
}
