//! The list of parts, and what plays each.

use super::xml::Xml;
use crate::score::{Frac, Group, GroupKind, Instrument, NoteName, Score, Voice};
use crate::timeline::{Channels, Track};
use crate::written::{Head, Moment, Staff, Written};

/// In MusicXML each drum, by its MIDI note, is an instrument of its own.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Player {
    instrument: Instrument,
    drum: Option<i32>,
}

impl Player {
    pub fn is_drum(self) -> bool {
        self.drum.is_some()
    }

    pub fn id(self, part: usize) -> String {
        let name = match (self.drum, self.instrument) {
            (Some(drum), _) => format!("D{drum}"),
            (None, Instrument::Gm(program)) => format!("I{}", u16::from(program) + 1),
            (None, other) => other.name().into(),
        };
        format!("{}-{name}", part_id(part))
    }

    fn midi(self, xml: &mut Xml, part: usize, channels: &Channels) {
        xml.nest("midi-instrument", &[("id", &self.id(part))], |xml| {
            xml.text(
                "midi-channel",
                channels.of(part as u16, self.instrument) + 1,
            );
            xml.text("midi-program", self.instrument.program() + 1);
            self.drum
                .into_iter()
                .for_each(|drum| xml.text("midi-unpitched", drum + 1));
        });
    }
}

pub fn part_id(part: usize) -> String {
    format!("P{}", part + 1)
}

/// Who plays one part.
pub struct Players<'a> {
    voice: Option<&'a Voice>,
    /// The opening instrument first.
    changes: Vec<(Moment, Instrument)>,
    /// In the order that they first play.
    pub all: Vec<Player>,
}

impl<'a> Players<'a> {
    pub fn of(score: &'a Score, staves: &[Staff]) -> Self {
        let part = &staves[0].parts[0];
        let mut changes = vec![(
            Moment {
                bar: 0,
                offset: Frac::ZERO,
            },
            part.instrument,
        )];
        for (bar, measure) in staves[0].measures.iter().enumerate() {
            changes.extend(measure.instruments.iter().map(|placed| {
                (
                    Moment {
                        bar,
                        offset: placed.offset,
                    },
                    placed.what,
                )
            }));
        }
        changes.sort_by_key(|&(moment, _)| moment);
        let mut players = Self {
            voice: score.voices.get(part.voice),
            changes,
            all: Vec::new(),
        };
        for (bar, measure) in staves
            .iter()
            .flat_map(|staff| staff.measures.iter().enumerate())
        {
            for note in &measure.notes {
                for head in note.heads.iter().chain(&note.marks().graces) {
                    let player = players.at(bar, note.offset, head);
                    if !players.all.contains(&player) {
                        players.all.push(player);
                    }
                }
            }
        }
        players
    }

    pub fn at(&self, bar: usize, offset: Frac, head: &Head) -> Player {
        let made = self
            .changes
            .partition_point(|&(moment, _)| moment <= Moment { bar, offset });
        let instrument = self.changes[made.saturating_sub(1)].1;
        let drum = || {
            self.voice
                .and_then(|voice| voice.drum(head.pitch))
                .map_or(head.pitch.midi(), |drum| drum.sound.into())
        };
        Player {
            instrument,
            drum: (instrument == Instrument::Drums).then(drum),
        }
    }
}

/// The channel's program changes here, for readers that follow the channel and not the notes' instruments.
pub fn change(
    xml: &mut Xml,
    part: usize,
    players: &Players,
    instrument: Instrument,
    channels: &Channels,
) {
    let player = Player {
        instrument,
        drum: None,
    };
    if players.all.contains(&player) {
        xml.nest("sound", &[], |xml| player.midi(xml, part, channels));
    }
}

pub fn part_list(xml: &mut Xml, score: &Score, written: &Written, parts: &[&[Staff]]) -> Channels {
    let track = |staves: &&[Staff]| {
        let part = &staves[0].parts[0];
        let channel = score.voices.get(part.voice).and_then(|voice| voice.channel);
        Track {
            name: String::new(),
            instrument: part.instrument,
            channel,
            added: false,
        }
    };
    let channels = Channels::new(&parts.iter().map(track).collect::<Vec<_>>());
    let groups = if parts.len() > 1 {
        &written.groups[..]
    } else {
        &[]
    };
    let numbered = || {
        groups
            .iter()
            .zip(1..)
            .map(|(group, number): (_, u32)| (group, number.to_string()))
    };
    xml.open("part-list", &[]);
    for (index, staves) in parts.iter().enumerate() {
        for (group, number) in numbered().filter(|(group, _)| group.staves.start == index) {
            open_group(xml, group, &number);
        }
        let part = &staves[0].parts[0];
        let name = score.voices.get(part.voice).map_or("", |voice| &voice.name);
        xml.open("score-part", &[("id", &part_id(index))]);
        xml.text_with(
            "part-name",
            &[("print-object", "no")][..usize::from(part.name.is_empty())],
            name,
        );
        if !part.short_name.is_empty() {
            xml.text("part-abbreviation", &part.short_name);
        }
        let players = Players::of(score, staves).all;
        for player in &players {
            xml.nest("score-instrument", &[("id", &player.id(index))], |xml| {
                xml.text("instrument-name", player.instrument.name())
            });
        }
        // A channel starts with one program. The others are set where they take over.
        let first = players.iter().find(|player| !player.is_drum());
        for player in players
            .iter()
            .filter(|&player| player.is_drum() || Some(player) == first)
        {
            player.midi(xml, index, &channels);
        }
        xml.close("score-part");
        for (_, number) in numbered().filter(|(group, _)| group.staves.end == index + 1) {
            xml.empty("part-group", &[("type", "stop"), ("number", &number)]);
        }
    }
    xml.close("part-list");
    channels
}

fn open_group(xml: &mut Xml, group: &Group, number: &str) {
    xml.nest(
        "part-group",
        &[("type", "start"), ("number", number)],
        |xml| match group.kind {
            GroupKind::Brace => xml.text("group-symbol", "brace"),
            GroupKind::Bracket => xml.text("group-symbol", "bracket"),
            GroupKind::BarLines => xml.text("group-barline", "yes"),
        },
    );
}

/// The letter and octave that a drum's position has in the treble clef.
pub fn drum_place(position: i8) -> (char, i32) {
    let steps = (34 + i32::from(position)).clamp(0, 69);
    (
        NoteName {
            step: (steps % 7) as u8,
            alter: 0,
        }
        .letter(),
        steps / 7,
    )
}
