//! The list of parts, and what plays each.

use super::xml::Xml;
use crate::score::{Direction, Instrument, Pitch, Score, Voice};
use crate::timeline::{Channels, Track};

/// In MusicXML each drum, by its MIDI note, is an instrument of its own.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Player {
    instrument: Instrument,
    drum: Option<i32>,
}

impl Player {
    pub fn of(instrument: Instrument, pitch: Pitch) -> Self {
        let drum = (instrument == Instrument::Drums).then(|| pitch.midi());
        Self { instrument, drum }
    }

    pub fn id(self, part: usize) -> String {
        let name = match (self.drum, self.instrument) {
            (Some(drum), _) => format!("D{drum}"),
            (None, Instrument::Gm(program)) => format!("I{}", u16::from(program) + 1),
            (None, other) => other.name().into(),
        };
        format!("{}-{name}", part_id(part))
    }
}

pub fn part_id(part: usize) -> String {
    format!("P{}", part + 1)
}

/// What plays each event of each measure.
pub fn by_event(voice: &Voice) -> Vec<Vec<Instrument>> {
    let mut current = voice.instrument;
    let measures = voice.measures.iter().map(|measure| {
        let changes = measure
            .directions
            .iter()
            .filter_map(|placed| match placed.what {
                Direction::Instrument(instrument) => Some((placed.offset, instrument)),
                _ => None,
            });
        let changes: Vec<_> = changes.collect();
        let at = |offset| {
            let made = changes.partition_point(|&(time, _)| time <= offset);
            changes[..made].last().map_or(current, |change| change.1)
        };
        let instruments = measure
            .events
            .iter()
            .map(|event| at(event.offset))
            .collect();
        current = at(measure.length);
        instruments
    });
    measures.collect()
}

/// In the order that they first play.
pub fn players(voice: &Voice) -> Vec<Player> {
    let events = voice.measures.iter().flat_map(|measure| &measure.events);
    let mut players = Vec::new();
    for (event, instrument) in events.zip(by_event(voice).into_iter().flatten()) {
        for tone in event.tones().iter().chain(&event.marks().graces) {
            let player = Player::of(instrument, tone.pitch);
            if !players.contains(&player) {
                players.push(player);
            }
        }
    }
    players
}

pub fn part_list(xml: &mut Xml, score: &Score) {
    let track = |voice: &Voice| Track {
        name: String::new(),
        instrument: voice.instrument,
        channel: voice.channel,
        added: false,
    };
    let channels = Channels::new(&score.voices.iter().map(track).collect::<Vec<_>>());
    let is_ensemble = score.voices.len() > 1;
    xml.open("part-list", &[]);
    if is_ensemble {
        xml.nest("part-group", &[("type", "start")], |xml| {
            xml.text("group-symbol", "bracket")
        });
    }
    for (index, voice) in score.voices.iter().enumerate() {
        xml.open("score-part", &[("id", &part_id(index))]);
        if voice.name.is_empty() || !is_ensemble {
            let name = Some(&voice.name[..]).filter(|name| !name.is_empty());
            xml.text_with(
                "part-name",
                &[("print-object", "no")],
                name.unwrap_or_default(),
            );
        } else {
            xml.text("part-name", &voice.name);
        }
        sounds(xml, index, &players(voice), &channels);
        xml.close("score-part");
    }
    if is_ensemble {
        xml.empty("part-group", &[("type", "stop")]);
    }
    xml.close("part-list");
}

fn sounds(xml: &mut Xml, part: usize, players: &[Player], channels: &Channels) {
    for player in players {
        xml.nest("score-instrument", &[("id", &player.id(part))], |xml| {
            xml.text("instrument-name", player.instrument.name());
        });
    }
    for player in players {
        xml.nest("midi-instrument", &[("id", &player.id(part))], |xml| {
            xml.text(
                "midi-channel",
                channels.of(part as u16, player.instrument) + 1,
            );
            xml.text("midi-program", player.instrument.program() + 1);
            if let Some(drum) = player.drum {
                xml.text("midi-unpitched", drum + 1);
            }
        });
    }
}

/// A General MIDI drum's usual line or space, as in the treble clef, and whether its head is a cross.
pub fn drum_place(midi: i32) -> (char, u8, bool) {
    match midi {
        35 | 36 => ('F', 4, false),
        37 | 39 => ('C', 5, true),
        38 | 40 => ('C', 5, false),
        41 | 43 => ('A', 4, false),
        45 | 47 => ('D', 5, false),
        48 | 50 => ('E', 5, false),
        42 | 46 => ('G', 5, true),
        44 => ('D', 4, true),
        49 | 52 | 55 | 57 => ('A', 5, true),
        51 | 53 | 59 => ('F', 5, true),
        _ => ('B', 4, false),
    }
}
