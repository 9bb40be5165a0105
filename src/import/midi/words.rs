//! Titles, names and lyrics, also as karaoke files have them.

use std::collections::BTreeMap;

use encoding_rs::{Encoding, SHIFT_JIS, UTF_8, WINDOWS_1252};

use super::file::{File, Text, TextKind};
use crate::import::losses::Losses;
use crate::score::{Field, Score, Syllable};
use crate::source::Span;

pub struct Words<'a> {
    file: &'a File<'a>,
    charset: &'static Encoding,
    /// The kind of event that is sung.
    sung: TextKind,
}

impl<'a> Words<'a> {
    pub fn of(file: &'a File<'a>) -> Self {
        let texts = || file.texts.iter().map(|(_, text)| text);
        let opens = |text: &Text, sign: &str| text.bytes.starts_with(sign.as_bytes());
        let is_utf8 = |text: &Text| match str::from_utf8(text.bytes) {
            Ok(_) => true,
            Err(error) => error.error_len().is_none() && text.bytes.len() > 100,
        };
        let charset = if texts().any(|text| opens(text, "{@JP}")) {
            SHIFT_JIS
        } else if texts().all(is_utf8) {
            UTF_8
        } else {
            WINDOWS_1252
        };
        let is_karaoke = texts().any(|text| opens(text, "@KMIDI") || opens(text, "@T"));
        let has_lyrics = texts().filter(|text| text.kind == TextKind::Lyric).count() > 1;
        let sung = if is_karaoke && !has_lyrics {
            TextKind::Remark
        } else {
            TextKind::Lyric
        };
        Self {
            file,
            charset,
            sung,
        }
    }

    /// Each with its time and track.
    pub fn all(&self, kind: TextKind) -> impl Iterator<Item = (f64, usize, String)> {
        let texts = self.file.texts.iter().filter(move |it| it.1.kind == kind);
        texts.map(|(time, text)| {
            let (words, _) = self.charset.decode_without_bom_handling(text.bytes);
            let declared = words.strip_prefix("{@").and_then(|it| it.split_once('}'));
            let words = declared.map_or(&*words, |(_, rest)| rest);
            (*time, text.track, words.replace(['\0', '\u{feff}'], ""))
        })
    }

    pub fn track_names(&self) -> BTreeMap<usize, String> {
        let mut names = BTreeMap::new();
        for (_, track, name) in self.all(TextKind::Name) {
            names.entry(track).or_insert_with(|| name.trim().into());
        }
        names
    }

    pub fn head(&self, score: &mut Score, losses: &mut Losses) {
        let remarks: Vec<_> = self.all(TextKind::Remark).collect();
        let mut titles = remarks.iter().filter_map(|it| it.2.strip_prefix("@T"));
        // The first track names the piece, unless it is one of several that play.
        let first_plays = self.file.parts.keys().any(|&(track, _)| track == 0);
        let name =
            (self.track_names().remove(&0)).filter(|_| self.file.track_count == 1 || !first_plays);
        score.title = (titles.next().map(|it| it.trim().into()).or(name)).unwrap_or_default();
        score.composer = titles.next().unwrap_or_default().trim().into();
        for (_, _, notice) in self.all(TextKind::Copyright).take(4) {
            let notice = crate::score::Text::new(notice.trim(), Span::default());
            score.paper.fields.push((Field::Copyright, notice));
        }
        if self.sung != TextKind::Remark {
            let told = remarks
                .iter()
                .filter(|it| !it.2.trim().is_empty() && !it.2.starts_with('@'));
            told.for_each(|_| losses.left_out("Remarks"));
        }
    }

    /// By track, the syllables with their times.
    pub fn lyrics(&self) -> BTreeMap<usize, Vec<(f64, Syllable)>> {
        let mut tracks: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for (time, track, text) in self.all(self.sung) {
            let is_field = matches!(text.as_bytes(), [b'A'..=b'Z', b':', ..]) && time == 0.0;
            if !text.starts_with(['@', '%']) && !is_field {
                tracks.entry(track).or_default().push((time, text));
            }
        }
        (tracks
            .into_iter()
            .map(|(track, texts)| (track, syllables(&texts))))
        .collect()
    }
}

/// Files part their words with a space before or after, or else join their syllables with hyphens.
fn syllables(texts: &[(f64, String)]) -> Vec<(f64, Syllable)> {
    let is_line_end = |c| matches!(c, '\r' | '\n' | '/' | '\\');
    let is_gap = |c: char| c.is_whitespace() || is_line_end(c);
    let spaced = (texts.iter()).filter(|it| it.1.starts_with(' ') || it.1.ends_with(' '));
    let has_spaces = spaced.count() * 8 >= texts.len();
    let mut syllables: Vec<(f64, Syllable)> = Vec::new();
    let (mut starts_line, mut is_hyphenated) = (true, false);
    for (time, text) in texts {
        let bare = text.trim_matches(is_gap);
        let (before, after) = text.split_once(bare).unwrap_or_default();
        starts_line |= before.contains(is_line_end);
        if let Some((_, last)) = syllables.last_mut() {
            last.hyphen &= is_hyphenated || !text.starts_with(is_gap);
            last.hyphen |= bare.starts_with('-') && bare.len() > 1;
        }
        let sung = bare.trim_matches(['-', '_', ' ']);
        if !sung.is_empty() {
            is_hyphenated = bare.ends_with('-');
            let syllable = Syllable {
                text: sung.into(),
                hyphen: is_hyphenated || (has_spaces && after.is_empty()),
                starts_line: std::mem::take(&mut starts_line),
                span: Span::default(),
            };
            syllables.push((*time, syllable));
        }
        starts_line |= after.contains(is_line_end);
    }
    if let Some((_, last)) = syllables.last_mut() {
        last.hyphen = false;
    }
    syllables
}
