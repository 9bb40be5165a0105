//! What stands before a note: decorations, chord symbols, and changes of tempo or instrument.

use super::spelling;
use crate::notation::abc::{DECORATIONS, STRETCHES};
use crate::score::{
    Backing, Decoration, Direction, DrumStroke, Landmark, Print, Setting, Side, Stretch,
};

/// Empty for those that ABC has no sign for.
pub fn decoration(decoration: Decoration) -> String {
    let short = match decoration {
        Decoration::Staccato => ".",
        Decoration::Portato => "!tenuto!.",
        Decoration::Pizzicato => "!plus!",
        Decoration::Fermata => "H",
        Decoration::Trill => "T",
        Decoration::Roll => "~",
        Decoration::UpBow => "u",
        Decoration::DownBow => "v",
        _ => {
            let known = DECORATIONS.iter().find(|(_, known)| *known == decoration);
            return known.map_or(String::new(), |(name, _)| format!("!{name}!"));
        }
    };
    short.into()
}

/// Empty for what is not written among the notes.
fn print(print: &Print) -> String {
    let names = |wanted: &Stretch| {
        STRETCHES
            .iter()
            .find(|(.., known)| known == wanted)
            .unwrap_or(&STRETCHES[0])
    };
    match print {
        Print::Annotation(side, words) => {
            let place = match side {
                Side::Above => "^",
                Side::Below => "_",
                Side::Left => "<",
                Side::Right => ">",
                Side::Free => "@",
            };
            spelling::quoted(place, words)
        }
        Print::Label(name) => format!("[P:{}]", spelling::escaped(name, "]|")),
        Print::Landmark(landmark, words) => self::landmark(*landmark, words),
        // A dot there would make the bar line a dotted one.
        Print::OnBarLine(Decoration::Staccato) => "!staccato!".into(),
        Print::OnBarLine(sign) => decoration(*sign),
        Print::Tempo(mark) => format!("[Q:{}]", spelling::tempo(mark)),
        Print::Start(stretch) => format!("!{}!", names(stretch).0),
        Print::Stop(stretch) => format!("!{}!", names(stretch).1),
        Print::Gap => "y".into(),
        Print::OtherChord(_)
        | Print::Change(_)
        | Print::BarsOfRest(_)
        | Print::Break(_)
        | Print::Paragraph(_) => String::new(),
    }
}

fn landmark(landmark: Landmark, words: &str) -> String {
    let is_sign = matches!(landmark, Landmark::Segno | Landmark::Coda);
    match words {
        "D.C. al Fine" | "D.C. al Coda" | "D.S. al Fine" | "D.S. al Coda" => format!(
            "!{}!",
            words
                .replace(" al ", "al")
                .replace("Fine", "fine")
                .replace("Coda", "coda")
        ),
        _ if words.is_empty() || (words == landmark.words() && !is_sign) => {
            format!(
                "!{}!",
                ["segno", "coda", "dacoda", "fine", "D.C.", "D.S."][landmark as usize]
            )
        }
        _ => spelling::quoted("^", words),
    }
}

/// Remembers the open hairpin, whose end is written with its own sign.
#[derive(Default)]
pub struct Directions {
    hairpin: Option<char>,
}

impl Directions {
    /// With the directions just before and after it at the same moment.
    pub fn write(
        &mut self,
        direction: &Direction,
        [before, after]: [Option<&Direction>; 2],
        setting: Setting,
    ) -> String {
        let other_chord = match after {
            Some(Direction::Print(Print::OtherChord(text))) => text,
            _ => "",
        };
        match direction {
            Direction::Tempo(qpm) if matches!(before, Some(Direction::Print(Print::Tempo(mark))) if mark.qpm() == *qpm) => {
                String::new()
            }
            Direction::Tempo(qpm) => {
                format!(
                    "[Q:{}]",
                    spelling::tempo(&spelling::counted(*qpm, setting.meter))
                )
            }
            Direction::Dynamic(level) => format!("{}!{}!", self.turn(None), level.name()),
            Direction::Crescendo => self.turn(Some('<')),
            Direction::Diminuendo => self.turn(Some('>')),
            Direction::HairpinEnd => self.turn(None),
            Direction::Instrument(it) => format!("[I:MIDI=program {}]", it.program()),
            Direction::Chord(Some(symbol)) => {
                let as_read = match setting.look.transposition {
                    interval if interval.semitones % 12 == 0 => symbol.to_string(),
                    interval => symbol.transposed(-interval).to_string(),
                };
                spelling::quoted("", &(as_read + other_chord))
            }
            Direction::Chord(None) => "\"N.C.\"".into(),
            Direction::Backing(wish) => format!("[I:MIDI={}]", backing(wish)),
            Direction::Words(words) => spelling::quoted("^", words),
            Direction::Print(what) => print(what),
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
