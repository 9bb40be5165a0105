//! The value of a `K:` field.

use super::staff::Staff;
use super::{note, words};
use crate::score::{Key, Mode, NoteName, Signature};

#[derive(Default)]
pub struct KeyValue {
    pub key: Option<Key>,
    /// Only `accidentals` make the signature.
    pub is_explicit: bool,
    /// Each with its hundredths of a semitone.
    pub accidentals: Vec<(NoteName, i8)>,
    pub signature: Signature,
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
            (self.key, self.signature) = (Some(Key::default()), Signature::None);
        } else if matches!(word, "HP" | "Hp") {
            // The pipes' scale, whether or not its two sharps are printed.
            self.signature = Signature::Pipes {
                shown: word == "Hp",
            };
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
            if !(accidentals.is_empty() || self.modifier(accidentals)) {
                self.unknown_word = Some(format!("{mode}{accidentals}"));
            }
        }
        self.key.is_some()
    }

    fn modifier(&mut self, word: &str) -> bool {
        if word.starts_with(['^', '_', '=']) {
            let mut read = 0;
            for note in note::run(word) {
                let Some(alter) = note.accidental else { break };
                self.accidentals
                    .push((note.name.altered(alter), note.cents));
                read += note.text.len();
            }
            return read == word.len();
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
