//! The values of the `K:`, `M:`, `L:`, `Q:` and `V:` fields.

use super::note::{self, Written};
use crate::notation::tempo;
use crate::score::{Clef, Frac, Key, Meter, Mode, NoteName};

/// Splits at spaces, but not inside quotes (which are dropped) or around the `=` of a setting.
pub fn words(value: &str) -> Vec<String> {
    let (mut words, mut quoted) = (vec![String::new()], false);
    for c in value.chars() {
        let last = words.len() - 1;
        match c {
            '"' => quoted = !quoted,
            _ if quoted || !c.is_whitespace() => words[last].push(c),
            _ if words[last].is_empty() || words[last].ends_with('=') => {}
            _ => words.push(String::new()),
        }
    }
    words.retain(|word| !word.is_empty());
    words.dedup_by(|word, before| {
        let joins = word.starts_with('=')
            && matches!(
                before.as_str(),
                "clef" | "octave" | "transpose" | "name" | "middle"
            );
        if joins {
            before.push_str(word);
        }
        joins
    });
    words
}

/// The inner `None` is free meter.
pub fn meter(value: &str) -> Option<Option<Meter>> {
    let value = value.to_lowercase().replace([' ', '\t', '(', ')'], "");
    match value.as_str() {
        "" | "none" | "free" => return Some(None),
        "c" => return Some(Meter::new(4, 4)),
        "c|" | "¢" => return Some(Meter::new(2, 2)),
        _ => {}
    }
    let (counts, unit) = value.split_once('/')?;
    let count = counts
        .split('+')
        .map(|count| count.parse::<u16>().ok().map(i64::from))
        .sum::<Option<i64>>()?;
    Meter::new(
        count,
        unit.trim_end_matches(|c: char| !c.is_ascii_digit())
            .parse()
            .ok()?,
    )
    .map(Some)
}

/// A fraction of a whole note, in quarter notes.
pub fn note_value(value: &str) -> Option<Frac> {
    let (num, den) = value.split_once('/').unwrap_or((value, "1"));
    let number = |text: &str| {
        text.trim()
            .parse::<u16>()
            .ok()
            .filter(|&number| number > 0)
            .map(i64::from)
    };
    Some(Frac::new(4 * number(num)?, number(den)?))
}

pub enum TempoMark {
    /// A number of unit lengths a minute.
    Bare(String),
    /// What is counted, and how many a minute.
    Counted(String, String),
    Words(String),
}

impl TempoMark {
    pub fn read(value: &str) -> Self {
        let outside: String = value.split('"').step_by(2).collect();
        // Of a range such as 100-110, the first.
        let number = |text: &str| {
            text.trim()
                .split(|c: char| !c.is_ascii_digit() && c != '.')
                .next()
                .unwrap_or_default()
                .to_owned()
        };
        match outside.split_once('=') {
            Some((beat, count)) => Self::Counted(beat.trim().into(), number(count)),
            None if outside.contains(|c: char| c.is_ascii_digit()) => Self::Bare(number(&outside)),
            None => Self::Words(value.replace('"', "")),
        }
    }

    pub fn qpm(&self, unit: Frac) -> Option<Frac> {
        let beat = |word: &str| match word.strip_prefix(['C', 'L']) {
            Some(times) => note::length(times).map(|times| unit * times),
            None => note_value(word),
        };
        match self {
            Self::Bare(count) => tempo::of_number(count, unit),
            Self::Counted(beats, count) => {
                tempo::of_number(count, beats.split_whitespace().filter_map(beat).sum())
            }
            Self::Words(words) => tempo::of_word(words),
        }
    }
}

/// How a voice is printed and how far from that it sounds. `None` is "not said".
#[derive(Clone, Copy, Debug, Default)]
pub struct Staff {
    pub clef: Option<Clef>,
    clef_octaves: Option<i32>,
    octaves: Option<i32>,
    semitones: Option<i32>,
}

impl Staff {
    /// Takes in one word of a `K:` or `V:` field, and says whether it was about the staff.
    pub fn read(&mut self, word: &str) -> bool {
        let word = word.to_lowercase();
        let number = |text: &str| text.parse::<i8>().ok().map(i32::from);
        match word.split_once('=') {
            Some(("clef" | "cl", clef)) => drop(self.read_clef(clef)),
            Some(("octave", octaves)) => self.octaves = number(octaves),
            Some(("transpose" | "t", semitones)) => self.semitones = number(semitones),
            Some((name, _)) => return !name.is_empty(),
            None => return word.len() > 2 && self.read_clef(&word),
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
            ("bass" | "bass4" | "f" | "f4", _) => Clef::Bass,
            ("bass3" | "baritone" | "f3", _) => Clef::Baritone,
            ("bass5" | "f5", _) => Clef::SubBass,
            ("alto1" | "soprano" | "c1", _) => Clef::Soprano,
            ("alto2" | "mezzosoprano" | "c2", _) => Clef::MezzoSoprano,
            ("alto" | "alto3" | "c" | "c3", _) => Clef::Alto,
            ("tenor" | "alto4" | "c4", _) => Clef::Tenor,
            ("perc" | "none", _) => Clef::Neutral,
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
        }
    }

    pub fn shift(self) -> i32 {
        12 * (self.clef_octaves.unwrap_or(0) + self.octaves.unwrap_or(0))
            + self.semitones.unwrap_or(0)
    }
}

#[derive(Default)]
pub struct KeyValue {
    pub key: Option<Key>,
    /// Only `accidentals` make the signature.
    pub is_explicit: bool,
    pub accidentals: Vec<NoteName>,
    pub staff: Staff,
    pub is_unreadable: bool,
    pub unknown_word: Option<String>,
}

impl KeyValue {
    pub fn read(value: &str) -> Self {
        let mut read = Self::default();
        let spaced = value
            .replace('^', " ^")
            .replace("^ ^", "^^")
            .replace('_', " _")
            .replace("_ _", "__");
        for (index, word) in words(&spaced).iter().enumerate() {
            let known =
                (index == 0 && read.tonic(word)) || read.modifier(word) || read.staff.read(word);
            if !known && read.key.is_none() && index == 0 {
                read.is_unreadable = true;
            } else if !known {
                read.unknown_word.get_or_insert_with(|| word.clone());
            }
        }
        read
    }

    fn tonic(&mut self, word: &str) -> bool {
        if word.eq_ignore_ascii_case("none") {
            self.key = Some(Key::default());
        } else if matches!(word, "HP" | "Hp") {
            // The pipes' scale, whether or not its two sharps are printed.
            self.key = NoteName::of_letter('A').map(|tonic| Key {
                tonic,
                mode: Mode::Mixolydian,
            });
        } else if let Some((tonic, rest)) = NoteName::read(word).filter(|_| {
            !Staff::default().read(word) || word.find('=') < Some(4) && word.contains('=')
        }) {
            let (mode, accidentals) = rest.split_at(rest.find('=').unwrap_or(rest.len()));
            self.key = Some(Key::major(tonic));
            if !(mode.is_empty() || self.modifier(mode)) {
                self.key = self.key.filter(|_| word.starts_with(char::is_uppercase));
                self.unknown_word = Some(mode.into());
            }
            self.modifier(accidentals);
        }
        self.key.is_some()
    }

    fn modifier(&mut self, word: &str) -> bool {
        if word.starts_with(['^', '_', '=']) {
            let written = note::run(word).filter_map(
                |Written {
                     name, accidental, ..
                 }| Some(name.altered(accidental?)),
            );
            self.accidentals.extend(written);
            return true;
        }
        let word = word.to_lowercase();
        let mode = match word.get(..3).unwrap_or(&word) {
            "exp" => {
                self.is_explicit = true;
                return true;
            }
            "m" | "mi" | "aeo" => Some(Mode::Minor),
            "ion" => Some(Mode::Major),
            start => Mode::ALL
                .into_iter()
                .find(|mode| mode.name()[..3] == *start),
        };
        self.key
            .as_mut()
            .zip(mode)
            .map(|(key, mode)| key.mode = mode)
            .is_some()
    }
}
