//! Notes, rests and grace notes, with their values, accidentals and beams.

use super::instruments::drum_place;
use super::marks::Joins;
use super::part::Part;
use super::xml::Xml;
use crate::score::{Frac, HeadShape, Stem};
use crate::written::{Head, Measure, Note, NoteId, NoteKind, NoteValue, Tuplet};

pub fn value_name(value: NoteValue) -> &'static str {
    const NAMES: [&str; 10] = [
        "breve", "whole", "half", "quarter", "eighth", "16th", "32nd", "64th", "128th", "256th",
    ];
    NAMES[(value.halvings + 3) as usize]
}

impl Part<'_> {
    pub fn note(&mut self, staff: usize, id: NoteId, joins: &Joins) {
        let measure = &self.staves[staff].measures[id.bar];
        let note = &measure.notes[id.note];
        let duration = self.duration(note.offset, note.offset + note.length);
        if duration == 0 {
            return;
        }
        let tuplets = &measure.tuplets[measure
            .tuplets
            .partition_point(|tuplet| tuplet.notes.end <= id.note)..];
        let tuplet = tuplets
            .first()
            .filter(|tuplet| tuplet.notes.contains(&id.note));
        let ratio = tuplet.map_or(Frac::ONE, |tuplet| {
            Frac::new(tuplet.time.into(), tuplet.number.into())
        });
        if note.kind != NoteKind::BarRest && note.value.length() * ratio != note.length {
            self.lose("Some lengths fit no note value, and may be printed wrongly");
        }
        if note.layer > 3 {
            self.lose(
                "A staff has more than four melodies at once, which some programs cannot show",
            );
        }
        let voice = 4 * staff + usize::from(note.layer) + 1;
        self.playing_words(note);
        self.graces(note, id, voice);
        let rest = note.heads.is_empty().then_some(None);
        for (place, head) in note.heads.iter().map(Some).chain(rest).enumerate() {
            self.xml.open(
                "note",
                &[("print-object", "no")][..usize::from(note.kind == NoteKind::Space)],
            );
            if place > 0 {
                self.xml.empty("chord", &[]);
            }
            match head {
                Some(head) => self.pitch(note, id, head),
                None => self.xml.empty(
                    "rest",
                    &[("measure", "yes")][..usize::from(note.kind == NoteKind::BarRest)],
                ),
            }
            self.xml.text("duration", duration);
            let ties = head
                .into_iter()
                .flat_map(|head| [(head.tied_back, "stop"), (head.tied, "start")]);
            let ties: Vec<_> = ties.filter_map(|(is, kind)| is.then_some(kind)).collect();
            ties.iter()
                .for_each(|kind| self.xml.empty("tie", &[("type", kind)]));
            self.look(note, id, head, voice);
            tuplet
                .into_iter()
                .for_each(|tuplet| time_modification(self.xml, measure, tuplet, note.value));
            stem_and_shape(self.xml, note, head);
            if self.staves.len() > 1 {
                self.xml.text("staff", staff + 1);
            }
            if place == 0 {
                beams(self.xml, measure, id.note);
            }
            self.notations(note, id, &ties, (place == 0).then_some((joins, tuplet)));
            if place == 0 {
                self.lyrics(note);
            }
            self.xml.close("note");
        }
    }

    /// Fills out a bar in which the other voices go on.
    pub fn silence(&mut self, from: Frac, to: Frac) {
        let duration = self.duration(from, to);
        if duration > 0 {
            self.xml.nest("note", &[("print-object", "no")], |xml| {
                xml.empty("rest", &[]);
                xml.text("duration", duration);
                xml.text("voice", 1);
            });
        }
    }

    fn graces(&mut self, note: &Note, id: NoteId, voice: usize) {
        let graces = &note.marks().graces;
        for (place, head) in graces.iter().enumerate() {
            self.xml.open("note", &[]);
            self.xml.empty(
                "grace",
                &[("slash", "yes")][..usize::from(note.marks().grace_slash)],
            );
            self.pitch(note, id, head);
            self.look(note, id, Some(head), voice);
            let flags = |head: Option<&Head>| head.map_or(0, |head| head.value.flags());
            beam_levels(
                self.xml,
                flags(graces[..place].last()),
                head.value.flags(),
                flags(graces.get(place + 1)),
            );
            self.xml.close("note");
        }
    }

    fn pitch(&mut self, note: &Note, id: NoteId, head: &Head) {
        if self.players.at(id.bar, note.offset, head).is_drum() {
            let (step, octave) = drum_place(head.position);
            return self.xml.nest("unpitched", &[], |xml| {
                xml.text("display-step", step);
                xml.text("display-octave", octave);
            });
        }
        self.xml.nest("pitch", &[], |xml| {
            xml.text("step", head.pitch.name.letter());
            let cents = 100 * i32::from(head.pitch.name.alter) + i32::from(head.cents);
            if cents != 0 {
                xml.text("alter", f64::from(cents) / 100.0);
            }
            xml.text("octave", head.pitch.octave.clamp(0, 9));
        });
    }

    fn look(&mut self, note: &Note, id: NoteId, head: Option<&Head>, voice: usize) {
        const SIGNS: [&str; 9] = [
            "flat-flat",
            "three-quarters-flat",
            "flat",
            "quarter-flat",
            "natural",
            "quarter-sharp",
            "sharp",
            "three-quarters-sharp",
            "double-sharp",
        ];
        let player = head.map(|head| self.players.at(id.bar, note.offset, head));
        if let Some(player) = player.filter(|player| player.is_drum() || self.players.all.len() > 1)
        {
            self.xml
                .empty("instrument", &[("id", &player.id(self.index))]);
        }
        self.xml.text("voice", voice);
        if head.is_some() || note.kind != NoteKind::BarRest {
            let value = head.map_or(note.value, |head| head.value);
            self.xml.text("type", value_name(value));
            (0..value.dots).for_each(|_| self.xml.empty("dot", &[]));
        }
        if let Some(&Head {
            accidental: Some(sign),
            bracketed,
            ..
        }) = head
        {
            self.xml.text_with(
                "accidental",
                &[("parentheses", "yes")][..usize::from(bracketed)],
                SIGNS[sign as usize],
            );
        }
    }
}

fn stem_and_shape(xml: &mut Xml, note: &Note, head: Option<&Head>) {
    let Some(head) = head else { return };
    match note.stem {
        _ if !note.value.has_stem() => {}
        _ if !note.has_stem() => xml.text("stem", "none"),
        Stem::Up => xml.text("stem", "up"),
        Stem::Down => xml.text("stem", "down"),
    }
    if head.shape != HeadShape::Normal {
        xml.text(
            "notehead",
            ["normal", "x", "circle-x", "diamond", "triangle", "slash"][head.shape as usize],
        );
    }
}

fn time_modification(xml: &mut Xml, measure: &Measure, tuplet: &Tuplet, own: NoteValue) {
    let length: Frac = measure.notes[tuplet.notes.clone()]
        .iter()
        .take(256)
        .map(|note| note.length)
        .sum();
    xml.nest("time-modification", &[], |xml| {
        xml.text("actual-notes", tuplet.number);
        xml.text("normal-notes", tuplet.time);
        if let Some(unit) =
            NoteValue::of(length / i64::from(tuplet.time)).filter(|&unit| unit != own)
        {
            xml.text("normal-type", value_name(unit));
            (0..unit.dots).for_each(|_| xml.empty("normal-dot", &[]));
        }
    });
}

fn beams(xml: &mut Xml, measure: &Measure, index: usize) {
    let later = &measure.beams[measure.beams.partition_point(|beam| beam.end <= index)..];
    let Some(beam) = later
        .first()
        .filter(|beam| beam.contains(&index) && measure.notes[index].has_stem())
    else {
        return;
    };
    let flags = |note: &Note| note.has_stem().then(|| note.value.flags());
    let before = measure.notes[beam.start..index]
        .iter()
        .rev()
        .find_map(flags);
    let after = measure.notes[index + 1..beam.end].iter().find_map(flags);
    beam_levels(
        xml,
        before.unwrap_or(0),
        measure.notes[index].value.flags(),
        after.unwrap_or(0),
    );
}

/// From the flags of a note and of its neighbours under the beam.
fn beam_levels(xml: &mut Xml, before: u8, own: u8, after: u8) {
    for level in (1..=own).filter(|_| before + after > 0) {
        let kind = match (before >= level, after >= level) {
            (false, true) => "begin",
            (true, true) => "continue",
            (true, false) => "end",
            (false, false) if before > 0 => "backward hook",
            (false, false) => "forward hook",
        };
        xml.text_with("beam", &[("number", &level.to_string())], kind);
    }
}
