//! What `K:` and `V:` fields say about the staff.

use super::note;
use crate::score::{Clef, Stem};

/// How a voice is printed and how far from that it sounds. `None` is "not said".
#[derive(Clone, Copy, Debug, Default)]
pub struct Staff {
    pub clef: Option<Clef>,
    clef_octaves: Option<i32>,
    octaves: Option<i32>,
    semitones: Option<i32>,
    middle: Option<i32>,
    /// The inner `None` leaves it to the notes.
    pub stem: Option<Option<Stem>>,
    pub lines: Option<u8>,
}

impl Staff {
    /// Takes in one word of a `K:` or `V:` field, and says whether it was about the staff.
    pub fn read(&mut self, word: &str) -> bool {
        const PASSED_OVER: [&str; 18] = [
            "gstem",
            "gst",
            "dyn",
            "gchord",
            "lyrics",
            "scale",
            "staffscale",
            "cue",
            "space",
            "spc",
            "staves",
            "stv",
            "brace",
            "brc",
            "bracket",
            "brk",
            "program",
            "volume",
        ];
        let (name, value) = word.split_once('=').unwrap_or(("", word));
        let lower = value.to_lowercase();
        let number = value.parse::<i8>().ok().map(i32::from);
        match (name.to_lowercase().as_str(), lower.as_str()) {
            ("clef" | "cl", clef) => return self.read_clef(clef),
            ("octave", _) if number.is_some() => self.octaves = number,
            ("transpose" | "t", _) if number.is_some() => self.semitones = number,
            ("middle" | "m", _) => {
                self.middle = note::run(value)
                    .next()
                    .map(|note| note.name.in_octave(note.octave).steps());
                return self.middle.is_some();
            }
            ("stem" | "stems" | "", "up") => self.stem = Some(Some(Stem::Up)),
            ("stem" | "stems" | "", "down") => self.stem = Some(Some(Stem::Down)),
            ("stem" | "stems", "auto") => self.stem = Some(None),
            ("stafflines", lines) => {
                self.lines = Some(lines.parse().unwrap_or(lines.matches('|').count()).min(6) as u8)
            }
            ("", clef) => return clef.len() > 2 && self.read_clef(clef),
            (name, _) => return PASSED_OVER.contains(&name),
        }
        true
    }

    fn read_clef(&mut self, clef: &str) -> bool {
        let (name, octaves) = [("+8", 1), ("-8", -1), ("+15", 2), ("-15", -2)]
            .into_iter()
            .find_map(|(suffix, octaves)| Some((clef.strip_suffix(suffix)?, octaves)))
            .unwrap_or((clef, 0));
        self.clef = Some(match (name, octaves) {
            ("treble" | "treble2" | "g" | "g2", -1) => Clef::TrebleOctaveDown,
            ("treble" | "treble2" | "g" | "g2", 1) => Clef::TrebleOctaveUp,
            ("treble" | "treble2" | "g" | "g2", _) => Clef::Treble,
            ("treble1" | "g1", _) => Clef::FrenchViolin,
            ("bass" | "bass4" | "f" | "f4", -1) => Clef::BassOctaveDown,
            ("bass" | "bass4" | "f" | "f4", 1) => Clef::BassOctaveUp,
            ("bass" | "bass4" | "f" | "f4", _) => Clef::Bass,
            ("bass3" | "baritone" | "f3", _) => Clef::Baritone,
            ("bass5" | "f5", _) => Clef::SubBass,
            ("alto1" | "soprano" | "c1", _) => Clef::Soprano,
            ("alto2" | "mezzosoprano" | "c2", _) => Clef::MezzoSoprano,
            ("alto" | "alto3" | "c" | "c3", _) => Clef::Alto,
            ("tenor" | "alto4" | "c4", _) => Clef::Tenor,
            ("perc" | "percussion" | "drum" | "p", _) => Clef::Neutral,
            ("none", _) => Clef::Hidden,
            _ => return false,
        });
        self.clef_octaves = Some(octaves);
        true
    }

    /// This, with what it leaves unsaid taken from `other`.
    pub fn or(self, other: Self) -> Self {
        Self {
            clef: self.clef.or(other.clef),
            clef_octaves: self.clef_octaves.or(other.clef_octaves),
            octaves: self.octaves.or(other.octaves),
            semitones: self.semitones.or(other.semitones),
            middle: self.middle.or(other.middle),
            stem: self.stem.or(other.stem),
            lines: self.lines.or(other.lines),
        }
    }

    /// The part of the shift that is on paper too, in octaves.
    pub fn octaves_shown(self) -> i32 {
        // Old files type the bass two octaves up, and have it transposed back.
        let is_typed_high =
            self.clef == Some(Clef::Bass) && self.middle.is_none() && self.semitones == Some(-24);
        self.octaves.unwrap_or(0) + self.clef.map_or(0, Clef::octaves)
            - 2 * i32::from(is_typed_high)
    }

    pub fn middle(self) -> Option<i8> {
        let octaves = self.clef.map_or(0, Clef::octaves);
        self.middle
            .map(|steps| (steps + 7 * octaves).clamp(0, 70) as i8)
    }

    /// In semitones, from what is typed to what sounds.
    pub fn shift(self) -> i32 {
        12 * (self.clef_octaves.unwrap_or(0) + self.octaves.unwrap_or(0))
            + self.semitones.unwrap_or(0)
    }
}
