//! Several timelines as one.

use super::heard::{Bar, Chord, Lyric, Note, Timeline, Track};
use super::tempo::TempoMap;
use crate::score::Frac;

impl Timeline {
    /// Each begins as the one before ends, at its own tempo. Its spans still point into its own text.
    pub fn joined(title: &str, parts: &[&Self]) -> Self {
        let mut whole = Self {
            title: title.to_owned(),
            ..Self::default()
        };
        for part in parts {
            seat(&part.tracks, &mut whole.tracks);
        }
        whole.tracks.sort_by_key(|track| track.added);
        let mut tempos = Vec::new();
        for part in parts {
            let changes = part.tempos.changes().iter();
            tempos.extend(changes.map(|it| (whole.end + it.start, it.qpm)));
            whole.append(part);
        }
        if let Some(&(_, first)) = tempos.first() {
            whole.tempos = TempoMap::new(first, tempos);
        }
        whole.notes.sort_by_key(|note| note.start);
        whole
    }

    fn append(&mut self, part: &Self) {
        let voices = seat(&part.tracks, &mut self.tracks);
        let (offset, lyrics): (Frac, _) = (self.end, self.lyrics.len() as u32);
        self.notes.extend(part.notes.iter().map(|note| Note {
            start: offset + note.start,
            voice: voices[usize::from(note.voice)],
            lyric: note.lyric.map(|index| lyrics + index),
            ..*note
        }));
        self.bars.extend(part.bars.iter().map(|bar| Bar {
            start: offset + bar.start,
            ..*bar
        }));
        self.lyrics.extend(part.lyrics.iter().map(|lyric| Lyric {
            start: offset + lyric.start,
            voice: voices[usize::from(lyric.voice)],
            ..lyric.clone()
        }));
        self.chords.extend(part.chords.iter().map(|chord| Chord {
            start: offset + chord.start,
            ..chord.clone()
        }));
        self.end = offset + part.end;
    }
}

/// Gives each of `own` an equal track among `all`, which is added if need be.
fn seat(own: &[Track], all: &mut Vec<Track>) -> Vec<u16> {
    let mut seats = Vec::with_capacity(own.len());
    for track in own {
        let mut places = (0..=u16::MAX).zip(all.iter());
        let free = places.find(|(place, it)| *it == track && !seats.contains(place));
        let place = free.map(|(place, _)| place).unwrap_or_else(|| {
            all.push(track.clone());
            (all.len() - 1) as u16
        });
        seats.push(place);
    }
    seats
}
