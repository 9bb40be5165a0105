//! ChordPro's `{name: value}`.

use crate::notation::completion::Completions;

const SHORT_FORMS: [(&str, &str); 22] = [
    ("t", "title"),
    ("st", "subtitle"),
    ("c", "comment"),
    ("ci", "comment"),
    ("cb", "comment"),
    ("comment_italic", "comment"),
    ("comment_box", "comment"),
    ("highlight", "comment"),
    ("guitar_comment", "comment"),
    ("ns", "new_song"),
    ("soc", "start_of_chorus"),
    ("eoc", "end_of_chorus"),
    ("sov", "start_of_verse"),
    ("eov", "end_of_verse"),
    ("sob", "start_of_bridge"),
    ("eob", "end_of_bridge"),
    ("sot", "start_of_tab"),
    ("eot", "end_of_tab"),
    ("sog", "start_of_grid"),
    ("eog", "end_of_grid"),
    ("sop", "start_of_part"),
    ("eop", "end_of_part"),
];

const OFFERED: [(&str, &str); 22] = [
    ("title: ", "The song's name"),
    ("subtitle: ", "A line under the title"),
    ("artist: ", "Who sings it"),
    ("composer: ", "Who wrote it"),
    ("key: ", "Such as G or Em"),
    ("capo: ", "The fret"),
    ("tempo: ", "Beats a minute"),
    ("time: ", "Time signature, such as 3/4"),
    ("style: ", "Accompaniment"),
    ("instrument: ", "A General MIDI name or number"),
    ("comment: ", "A word to the players"),
    ("transpose: ", "Moves all that follows by semitones"),
    ("start_of_chorus}", "A chorus"),
    ("end_of_chorus}", ""),
    ("chorus}", "Plays the latest chorus again"),
    ("start_of_verse}", "A verse"),
    ("end_of_verse}", ""),
    ("start_of_grid}", "Chords between bar lines"),
    ("end_of_grid}", ""),
    ("start_of_tab}", "Tablature, which is not played"),
    ("end_of_tab}", ""),
    ("new_song}", "Starts another song"),
];

#[derive(Clone)]
pub struct Directive<'a> {
    /// Its long form, in small letters.
    pub name: String,
    pub value: &'a str,
    /// With its braces.
    pub text: &'a str,
}

/// How the lines between a start and an end are read.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Environment {
    #[default]
    Song,
    Grid,
    Tab,
    Text,
    /// Code for another program.
    Foreign,
}

impl<'a> Directive<'a> {
    /// `None` unless `text` is in braces.
    pub fn read(text: &'a str) -> Option<Self> {
        let split = |text: &'a str| {
            let (name, value) = text.split_at(text.find([':', ' ', '\t']).unwrap_or(text.len()));
            let value = value.trim_start();
            (
                name.to_lowercase(),
                value.strip_prefix(':').unwrap_or(value).trim(),
            )
        };
        let (name, value) = split(text.strip_prefix('{')?.strip_suffix('}')?.trim());
        let (name, value) = if name == "meta" {
            split(value)
        } else {
            (name, value)
        };
        let long = SHORT_FORMS.iter().find(|(short, _)| *short == name);
        Some(Self {
            name: long.map_or(name, |(_, long)| (*long).into()),
            value,
            text,
        })
    }

    /// What it starts, such as `chorus`.
    pub fn starts(&self) -> Option<&str> {
        self.name.strip_prefix("start_of_")
    }

    pub fn is_end(&self) -> bool {
        self.name.starts_with("end_of_")
    }

    /// The one that holds after it, if that changes.
    pub fn environment(&self) -> Option<Environment> {
        match self.starts() {
            Some("grid") => Some(Environment::Grid),
            Some("tab") => Some(Environment::Tab),
            Some("textblock") => Some(Environment::Text),
            Some("abc" | "ly" | "svg" | "musicxml" | "strum") => Some(Environment::Foreign),
            Some(_) => Some(Environment::Song),
            None => self.is_end().then_some(Environment::Song),
        }
    }

    /// The name that it gives a section.
    pub fn label(&self) -> &'a str {
        let quoted = self
            .value
            .split_once("label=")
            .map(|(_, it)| it.split(['"', '\'']).nth(1).unwrap_or(it));
        let is_shape =
            self.starts() == Some("grid") && self.value.starts_with(|c: char| c.is_ascii_digit());
        let plain = if is_shape {
            self.value.split_once(' ').map(|it| it.1.trim())
        } else {
            Some(self.value)
        };
        quoted
            .or(plain.filter(|it| !it.contains("=\"")))
            .unwrap_or(&self.value[..0])
    }
}

/// `typed` follows the opening brace.
pub fn completions(typed: &str) -> Completions {
    Completions::of(typed, OFFERED)
}
