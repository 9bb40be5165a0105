//! Notes, rests and grace notes, with their values, accidentals and beams.

use super::instruments::{Player, drum_place};
use super::part::Part;
use super::staves;
use super::xml::Xml;
use crate::score::{Event, Instrument, Key, Measure, Pitch, Sound, Tone};
use crate::written::{NoteValue, is_bar_rest};
use std::collections::{HashMap, HashSet};

/// For each event, whether each of its grace notes and then its tones needs an accidental.
pub fn accidentals(measure: &Measure, key: Key, ties: &HashSet<(u8, i32)>) -> Vec<Vec<bool>> {
    let (events, signature) = (&measure.events, key.signature());
    let mut in_time: Vec<_> = (0..events.len()).collect();
    in_time.sort_by_key(|&index| events[index].offset);
    let (mut ties, mut altered) = (ties.clone(), HashMap::new());
    let mut needed = vec![Vec::new(); events.len()];
    for index in in_time {
        let event = &events[index];
        for tone in event.marks().graces.iter().chain(event.tones()) {
            let (pitch, tie) = (tone.pitch, (event.layer, tone.pitch.midi()));
            let is_new = !ties.remove(&tie) && {
                let before = altered.insert(pitch.steps(), pitch.name.alter);
                before.unwrap_or(signature[usize::from(pitch.name.step)]) != pitch.name.alter
            };
            needed[index].push(is_new);
            ties.extend(tone.tied.then_some(tie));
        }
    }
    needed
}

impl Part<'_> {
    pub fn event(&mut self, index: usize, accidentals: &[bool]) {
        let events = &self.measure().events;
        let event = &events[index];
        let (for_graces, for_tones) = accidentals.split_at(event.marks().graces.len());
        let duration = self
            .document
            .duration(event.offset, event.offset + event.length);
        if duration == 0 {
            return;
        }
        self.playing_words(event);
        self.graces(index, for_graces);
        if event.tones().is_empty() {
            self.rest(index, duration);
        }
        let stops: Vec<_> = (event.tones().iter())
            .map(|tone| self.ties.remove(&(event.layer, tone.pitch.midi())))
            .collect();
        for (place, tone) in event.tones().iter().enumerate() {
            let ties = [("stop", stops[place]), ("start", tone.tied)];
            let ties: Vec<_> = ties
                .into_iter()
                .filter_map(|(kind, is)| is.then_some(kind))
                .collect();
            self.ties
                .extend(tone.tied.then_some((event.layer, tone.pitch.midi())));
            self.document.xml.open("note", &[]);
            if place > 0 {
                self.document.xml.empty("chord", &[]);
            }
            self.pitch(index, tone.pitch);
            self.document.xml.text("duration", duration);
            ties.iter()
                .for_each(|kind| self.document.xml.empty("tie", &[("type", kind)]));
            self.head(index, tone, NoteValue::of_event(event), for_tones[place]);
            time_modification(&mut self.document.xml, event);
            self.drum_head(index, tone.pitch);
            staves::of_layer(&mut self.document.xml, self.voice, event.layer);
            if place == 0 {
                beams(&mut self.document.xml, events, index);
            }
            self.notations(index, &ties, place == 0);
            if place == 0 {
                self.lyrics(event);
            }
            self.document.xml.close("note");
        }
    }

    fn rest(&mut self, index: usize, duration: i64) {
        let event = &self.measure().events[index];
        let (fills_bar, is_hidden) = (
            is_bar_rest(event, self.measure()),
            event.sound == Sound::Space,
        );
        let xml = &mut self.document.xml;
        xml.open(
            "note",
            if is_hidden {
                &[("print-object", "no")]
            } else {
                &[]
            },
        );
        xml.empty(
            "rest",
            if fills_bar {
                &[("measure", "yes")]
            } else {
                &[]
            },
        );
        xml.text("duration", duration);
        xml.text("voice", u16::from(event.layer) + 1);
        if !fills_bar {
            self.value(NoteValue::of_event(event));
        }
        time_modification(&mut self.document.xml, event);
        staves::of_layer(&mut self.document.xml, self.voice, event.layer);
        self.notations(index, &[], true);
        self.lyrics(event);
        self.document.xml.close("note");
    }

    /// One is a slashed eighth; several are beamed sixteenths.
    fn graces(&mut self, index: usize, accidentals: &[bool]) {
        let graces = &self.measure().events[index].marks().graces;
        let is_single = graces.len() == 1;
        let value = NoteValue {
            halvings: if is_single { 1 } else { 2 },
            dots: 0,
        };
        for (place, tone) in graces.iter().enumerate() {
            self.document.xml.open("note", &[]);
            self.document
                .xml
                .empty("grace", if is_single { &[("slash", "yes")] } else { &[] });
            self.pitch(index, tone.pitch);
            self.head(index, tone, Some(value), accidentals[place]);
            if let Some(kind) = beam_kind(place > 0, place + 1 < graces.len()) {
                for level in ["1", "2"] {
                    self.document
                        .xml
                        .text_with("beam", &[("number", level)], kind);
                }
            }
            self.document.xml.close("note");
        }
    }

    fn is_drum(&self, index: usize) -> bool {
        self.instruments[self.at][index] == Instrument::Drums
    }

    fn pitch(&mut self, index: usize, pitch: Pitch) {
        if self.is_drum(index) {
            let (step, octave, _) = drum_place(pitch.midi());
            return self.document.xml.nest("unpitched", &[], |xml| {
                xml.text("display-step", step);
                xml.text("display-octave", octave);
            });
        }
        self.document.xml.nest("pitch", &[], |xml| {
            xml.text("step", pitch.name.letter());
            if pitch.name.alter != 0 {
                xml.text("alter", pitch.name.alter);
            }
            xml.text("octave", pitch.octave);
        });
    }

    fn head(&mut self, index: usize, tone: &Tone, value: Option<NoteValue>, has_accidental: bool) {
        const SIGNS: [&str; 5] = ["flat-flat", "flat", "natural", "sharp", "double-sharp"];
        if self.names_players {
            let player = Player::of(self.instruments[self.at][index], tone.pitch);
            self.document
                .xml
                .empty("instrument", &[("id", &player.id(self.index))]);
        }
        let layer = self.measure().events[index].layer;
        if layer > 3 {
            self.document.lose(
                "A staff has more than four melodies at once, which some programs cannot show",
            );
        }
        self.document.xml.text("voice", u16::from(layer) + 1);
        self.value(value);
        let sign = usize::try_from(i32::from(tone.pitch.name.alter) + 2)
            .ok()
            .and_then(|at| SIGNS.get(at));
        if let Some(sign) = sign.filter(|_| has_accidental && !self.is_drum(index)) {
            self.document.xml.text("accidental", sign);
        }
    }

    fn drum_head(&mut self, index: usize, pitch: Pitch) {
        if self.is_drum(index) && drum_place(pitch.midi()).2 {
            self.document.xml.text("notehead", "x");
        }
    }

    fn value(&mut self, value: Option<NoteValue>) {
        const NAMES: [&str; 10] = [
            "breve", "whole", "half", "quarter", "eighth", "16th", "32nd", "64th", "128th", "256th",
        ];
        let Some(value) = value else {
            return self
                .document
                .lose("Some lengths fit no note value, and may be printed wrongly");
        };
        self.document
            .xml
            .text("type", NAMES[(value.halvings + 3) as usize]);
        (0..value.dots).for_each(|_| self.document.xml.empty("dot", &[]));
    }
}

fn time_modification(xml: &mut Xml, event: &Event) {
    if let Some(tuplet) = event.tuplet {
        xml.nest("time-modification", &[], |xml| {
            xml.text("actual-notes", tuplet.notes);
            xml.text("normal-notes", tuplet.time);
        });
    }
}

fn beam_kind(from_before: bool, to_next: bool) -> Option<&'static str> {
    match (from_before, to_next) {
        (false, false) => None,
        (false, true) => Some("begin"),
        (true, true) => Some("continue"),
        (true, false) => Some("end"),
    }
}

fn beams(xml: &mut Xml, events: &[Event], index: usize) {
    let flags = |event: &Event| {
        NoteValue::of_event(event)
            .filter(|_| !event.tones().is_empty())
            .map_or(0, NoteValue::flags)
    };
    let before = events[..index]
        .last()
        .filter(|_| events[index].beamed)
        .map_or(0, flags);
    let after = events
        .get(index + 1)
        .filter(|next| next.beamed)
        .map_or(0, flags);
    if before + after == 0 {
        return;
    }
    let hook = if before > 0 {
        "backward hook"
    } else {
        "forward hook"
    };
    for level in 1..=flags(&events[index]) {
        let kind = beam_kind(before >= level, after >= level).unwrap_or(hook);
        xml.text_with("beam", &[("number", &level.to_string())], kind);
    }
}
