//! What stands before a note: decorations, chord symbols, and changes of tempo or instrument.

use super::spelling;
use crate::score::{Backing, Decoration, Direction, DrumStroke, Meter};

/// `None` for those that ABC has no sign for.
pub fn decoration(decoration: Decoration) -> Option<&'static str> {
    Some(match decoration {
        Decoration::Staccato => ".",
        Decoration::Portato => "!tenuto!.",
        Decoration::Tenuto => "!tenuto!",
        Decoration::Legato => return None,
        Decoration::Pizzicato => "!plus!",
        Decoration::Accent => "!accent!",
        Decoration::Sforzando => "!sfz!",
        Decoration::Breath => "!breath!",
        Decoration::Fermata => "H",
        Decoration::Trill => "T",
        Decoration::Roll => "~",
        Decoration::Turn => "!turn!",
        Decoration::InvertedTurn => "!invertedturn!",
        Decoration::UpperMordent => "!uppermordent!",
        Decoration::LowerMordent => "!lowermordent!",
        Decoration::Slide => "!slide!",
        Decoration::Arpeggio => "!arpeggio!",
        Decoration::UpBow => "u",
        Decoration::DownBow => "v",
        _ => return None,
    })
}

/// Remembers the open hairpin, whose end is written with its own sign.
#[derive(Default)]
pub struct Directions {
    hairpin: Option<char>,
}

impl Directions {
    pub fn write(&mut self, direction: &Direction, meter: Option<Meter>) -> String {
        match direction {
            Direction::Tempo(qpm) => format!("[Q:{}]", spelling::tempo(*qpm, meter)),
            Direction::Dynamic(level) => format!("{}!{}!", self.turn(None), level.name()),
            Direction::Crescendo => self.turn(Some('<')),
            Direction::Diminuendo => self.turn(Some('>')),
            Direction::HairpinEnd => self.turn(None),
            Direction::Instrument(it) => format!("[I:MIDI=program {}]", it.program()),
            Direction::Chord(Some(symbol)) => spelling::quoted("", &symbol.to_string()),
            Direction::Chord(None) => "\"N.C.\"".into(),
            Direction::Backing(wish) => format!("[I:MIDI={}]", backing(wish)),
            Direction::Words(words) => spelling::quoted("^", words),
            Direction::Print(_) => String::new(),
        }
    }

    fn turn(&mut self, hairpin: Option<char>) -> String {
        let closing = std::mem::replace(&mut self.hairpin, hairpin).map(|it| format!("!{it})!"));
        closing
            .into_iter()
            .chain(hairpin.map(|it| format!("!{it}(!")))
            .collect()
    }
}

/// What follows `%%MIDI`.
pub fn backing(wish: &Backing) -> String {
    let switch = |on: &bool| if *on { "on" } else { "off" };
    match wish {
        Backing::Chords(on) => format!("gchord{}", switch(on)),
        Backing::Drums(on) => format!("drum{}", switch(on)),
        Backing::ChordInstrument(it) => format!("chordprog {}", it.program()),
        Backing::BassInstrument(it) => format!("bassprog {}", it.program()),
        Backing::ChordPattern(strokes) => format!("gchord {}", shares(strokes.iter().copied())),
        Backing::DrumPattern(strokes) => drum_pattern(strokes),
    }
}

fn drum_pattern(strokes: &[DrumStroke]) -> String {
    let letters =
        (strokes.iter()).map(|(hit, share)| (if hit.is_some() { 'd' } else { 'z' }, *share));
    let hits = || strokes.iter().filter_map(|(hit, _)| *hit);
    let numbers = hits()
        .map(|(drum, _)| drum)
        .chain(hits().map(|(_, velocity)| velocity));
    numbers.fold(format!("drum {}", shares(letters)), |text, it| {
        format!("{text} {it}")
    })
}

fn shares(strokes: impl Iterator<Item = (char, u8)>) -> String {
    let stroke = |(letter, share)| format!("{letter}{}", spelling::length(i64::from(share).into()));
    strokes.map(stroke).collect()
}
