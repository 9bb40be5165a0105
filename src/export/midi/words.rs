//! Titles, names and lyrics as the bytes that other programs expect.

use crate::score::Frac;
use crate::source::one_line;
use crate::timeline::Timeline;
use encoding_rs::{UTF_8, WINDOWS_1252};
use std::collections::BTreeSet;

pub struct Words {
    /// The title, then each track's name.
    pub names: Vec<Vec<u8>>,
    /// Each with its voice and time. A carriage return by itself ends a line.
    pub lyrics: Vec<(u16, Frac, Vec<u8>)>,
}

impl Words {
    /// Readers take MIDI text for Latin-1, so only words that need more are in UTF-8.
    pub fn of(timeline: &Timeline, losses: &mut BTreeSet<&str>) -> Self {
        let names = [&timeline.title]
            .into_iter()
            .chain(timeline.tracks.iter().map(|it| &it.name));
        let sung = timeline.lyrics.iter().map(|lyric| &lyric.syllable.text);
        let charset = if names
            .clone()
            .chain(sung)
            .any(|text| WINDOWS_1252.encode(text).2)
        {
            losses.insert("MIDI has no agreed way to hold some of the letters. They are in UTF-8, which not all programs read.");
            UTF_8
        } else {
            WINDOWS_1252
        };
        let bytes = |text: &str| charset.encode(&one_line(text)).0.into_owned();
        let mut lyrics = Vec::new();
        // For each voice, when its last syllable ended, if that ended a word.
        let mut word_ends = vec![None; timeline.tracks.len()];
        for lyric in &timeline.lyrics {
            let (voice, syllable) = (lyric.voice, &lyric.syllable);
            let end = (!syllable.hyphen).then(|| lyric.start + lyric.length);
            if let Some(before) = std::mem::replace(&mut word_ends[usize::from(voice)], end)
                && syllable.starts_line
            {
                lyrics.push((voice, before.min(lyric.start), b"\r".into()));
            }
            let mut word = bytes(&syllable.text);
            word.extend(end.map(|_| b' '));
            lyrics.push((voice, lyric.start, word));
        }
        let last_ends = (0..).zip(word_ends);
        lyrics.extend(last_ends.filter_map(|(voice, end)| Some((voice, end?, b"\r".into()))));
        Self {
            names: names.map(|name| bytes(name)).collect(),
            lyrics,
        }
    }
}
