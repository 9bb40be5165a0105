//! The words, a line for each verse under the row that sings them.

use crate::score::{Frac, Score, Syllable};
use crate::source::one_line;
use crate::timeline::Timeline;
use std::collections::HashMap;

/// What a note has for each verse.
pub type Verses = Vec<Option<Syllable>>;

/// By voice and time. Music that is played once through keeps all its verses; written out, each pass has its own.
pub fn of(score: &Score, timeline: &Timeline) -> HashMap<(u16, Frac), Verses> {
    let mut found = HashMap::new();
    for (index, voice) in (0..)
        .zip(&score.voices)
        .filter(|(_, voice)| voice.form == Default::default())
    {
        let mut start = Frac::ZERO;
        for measure in &voice.measures {
            let sung = measure
                .events
                .iter()
                .filter(|event| event.marks().verses.iter().any(Option::is_some));
            found.extend(
                sung.map(|event| ((index, start + event.offset), event.marks().verses.clone())),
            );
            start += measure.length;
        }
    }
    for lyric in &timeline.lyrics {
        found
            .entry((lyric.voice, lyric.start))
            .or_insert_with(|| vec![Some(lyric.syllable.clone())]);
    }
    found
}

/// A note's share of a verse's line, with the space or hyphen after it.
pub fn syllable(verses: &Verses, verse: usize) -> String {
    let sung = verses
        .get(verse)
        .or(verses.first())
        .and_then(Option::as_ref);
    let Some(sung) = sung.filter(|it| it.text.contains(char::is_alphanumeric)) else {
        return "_ ".into();
    };
    let parts = |c: char| {
        c.is_whitespace()
            || matches!(
                c,
                '-' | '\u{2010}'..='\u{2015}' | '_' | '|' | '/' | '=' | '＝'
            )
    };
    let mut text = String::new();
    let mut before_is_wide = None;
    for c in one_line(&sung.text).chars() {
        // Each Chinese character would be a syllable by itself.
        let is_wide = c
            .is_alphanumeric()
            .then_some(c >= '\u{3400}' && !matches!(c, '\u{a000}'..='\u{f8ff}'));
        if is_wide
            .zip(before_is_wide)
            .is_some_and(|(this, before)| this || before)
        {
            text.push('~');
        }
        before_is_wide = is_wide.or(before_is_wide.filter(|_| !parts(c)));
        text.push(if parts(c) { '~' } else { c });
    }
    text + if sung.hyphen { "-" } else { " " }
}

/// What starts a verse's line. Words that could be taken for music, chords or a name are marked as words.
pub fn prefix(words: &str, verse: usize, verses: usize) -> String {
    let has_plain_word = words
        .split([' ', '-'])
        .any(|word| word.len() > 1 && !word.starts_with(char::is_uppercase));
    let is_odd =
        words.contains(|c: char| c.is_ascii_digit() || "%:：".contains(c)) || words.contains("key");
    match verses {
        _ if is_odd || !has_plain_word || words.split_whitespace().count() < 3 => "w:".into(),
        1 => String::new(),
        _ => format!("{}.", verse + 1),
    }
}
