//! Slurs, and the words that they share out among the notes.

use super::lines::line::{Line, is_chinese, is_label};
use super::lines::row::Row;
use crate::score::{Event, Sound, Syllable, Voice};
use crate::source::{Diagnostics, Span, limits};

/// Nobody sings more, and each costs memory on every note.
const MOST_VERSES: usize = 32;

/// A note that takes a syllable.
struct Slot<'v> {
    event: &'v mut Event,
    /// Those on which it is played, if it is in an ending.
    passes: &'v [u32],
}

/// `rows` are those that the voice was made of.
pub fn add(voice: &mut Voice, rows: &[&Row], text: &str, diagnostics: &mut Diagnostics) {
    let mut passes = vec![&[][..]; voice.measures.len()];
    for ending in voice.form.repeats.iter().flat_map(|repeat| &repeat.endings) {
        passes[ending.measures.clone()].fill(&ending.passes);
    }
    let measures = voice.measures.iter_mut().zip(passes);
    let events = measures.flat_map(|(measure, passes)| {
        measure
            .events
            .iter_mut()
            .map(move |event| Slot { event, passes })
    });
    let mut events: Vec<_> = events.collect();
    pair_slurs(&mut events, diagnostics);
    let mut slots = struck(events);
    for row in rows.iter().filter(|row| !row.verses.is_empty()) {
        let span = row.line.span();
        let first = slots.partition_point(|slot| slot.event.span.start() < span.start());
        let end = slots.partition_point(|slot| slot.event.span.start() < span.end());
        for (verse, line) in row.verses.iter().enumerate().take(MOST_VERSES) {
            sing(
                &mut slots[first..end],
                verse,
                row.verses.len(),
                syllables(line, text),
                diagnostics,
            );
        }
    }
}

/// Takes away the brackets that have no partner.
fn pair_slurs(events: &mut [Slot], diagnostics: &mut Diagnostics) {
    let mut open = Vec::new();
    for (index, Slot { event, .. }) in events.iter_mut().enumerate() {
        open.extend(std::iter::repeat_n(index, event.slurs_opened.into()));
        if usize::from(event.slurs_closed) > open.len() {
            diagnostics.warning(
                "slur",
                event.span,
                "The bracket after this note closes no slur",
            );
            event.slurs_closed = open.len() as u8;
        }
        open.truncate(open.len() - usize::from(event.slurs_closed));
    }
    for index in open {
        let event = &mut events[index].event;
        diagnostics.warning(
            "slur",
            event.span,
            "The slur that starts here is never closed",
        );
        event.slurs_opened -= 1;
    }
}

/// Ties equal tones under a slur, and keeps the notes that are not a slur's later ones.
fn struck(mut events: Vec<Slot>) -> Vec<Slot> {
    let (mut depth, mut keep) = (0_usize, Vec::with_capacity(events.len()));
    // The latest tone, if a slur has been over it ever since.
    let mut slurred: Option<usize> = None;
    let mut has_syllable = false;
    for index in 0..events.len() {
        let event = &events[index].event;
        let (pitch, is_hold) = (
            event.tones().first().map(|tone| tone.pitch),
            event.sound == Sound::Hold,
        );
        // A slur that starts on a hold starts on the note that is held.
        if depth == 0 {
            has_syllable = is_hold;
            slurred = slurred.filter(|_| is_hold && event.slurs_opened > 0);
        }
        depth = depth + usize::from(event.slurs_opened) - usize::from(event.slurs_closed);
        keep.push(pitch.is_some() && !std::mem::replace(&mut has_syllable, true));
        if !is_hold {
            let before = slurred.replace(index);
            for tone in before.map_or(&mut [][..], |before| events[before].event.tones_mut()) {
                tone.tied = Some(tone.pitch) == pitch;
            }
        }
    }
    let kept = events.into_iter().zip(keep);
    kept.filter_map(|(slot, keep)| keep.then_some(slot))
        .collect()
}

fn sing(
    slots: &mut [Slot],
    verse: usize,
    verses: usize,
    syllables: Vec<Syllable>,
    diagnostics: &mut Diagnostics,
) {
    let is_own = |slot: &Slot| slot.passes.is_empty() || slot.passes.contains(&(verse as u32 + 1));
    // A verse leaves out the endings of other passes, unless it has words for them too.
    let skips = verses > 1 && syllables.len() <= slots.iter().filter(|slot| is_own(slot)).count();
    let mut syllables = syllables.into_iter();
    for (slot, syllable) in slots
        .iter_mut()
        .filter(|slot| !skips || is_own(slot))
        .zip(&mut syllables)
    {
        let sung = &mut slot.event.marks_mut().verses;
        sung.resize(verse, None);
        sung.push(Some(syllable).filter(|syllable| !syllable.text.is_empty()));
    }
    if let Some(span) = syllables.map(|syllable| syllable.span).reduce(Span::to) {
        diagnostics.hint(
            "lyrics",
            span,
            "The line above has no notes left for these words",
        );
    }
}

/// One without text stands for `_`, which passes over a note.
fn syllables(line: &Line, text: &str) -> Vec<Syllable> {
    let mut found: Vec<Syllable> = Vec::new();
    for (index, (span, mut word)) in line.words(text).enumerate() {
        if index == 0 && line.label.is_none_or(|label| !is_label(label.text)) {
            word = without_verse_number(word);
        }
        let mut at = span.end() - word.len();
        for piece in pieces(word) {
            let span = Span::new(at, at + piece.len());
            at = span.end();
            let is_sung =
                piece == "_" || piece.contains(char::is_alphanumeric) || piece.starts_with('~');
            match found.last_mut() {
                _ if is_sung => {
                    let sung = piece[..piece.floor_char_boundary(limits::SYLLABLE_BYTES)]
                        .replace('~', " ");
                    let text = if piece == "_" {
                        String::new()
                    } else {
                        sung.trim().into()
                    };
                    found.push(Syllable {
                        text,
                        starts_line: found.is_empty(),
                        span,
                        ..Syllable::default()
                    });
                }
                Some(last) if piece.starts_with(is_hyphen) => last.hyphen = true,
                _ => {}
            }
        }
    }
    found
}

fn is_hyphen(c: char) -> bool {
    matches!(c, '-' | '\u{2010}'..='\u{2015}')
}

fn without_verse_number(word: &str) -> &str {
    let number = word.trim_start_matches(['(', '（']);
    let rest = number.trim_start_matches(|c: char| c.is_ascii_digit());
    match rest.strip_prefix(['.', ')', '）', '、', ':', '：', '．']) {
        _ if rest.len() == number.len() => word,
        Some(rest) => rest,
        None if rest.is_empty() => rest,
        None => word,
    }
}

/// Parts a word at hyphens, at each `_` and before each Chinese character. A `~` keeps two pieces together.
fn pieces(mut word: &str) -> impl Iterator<Item = &str> {
    let stands_alone = |c| is_hyphen(c) || c == '_';
    std::iter::from_fn(move || {
        let mut chars = word.char_indices();
        let (_, mut before) = chars.next()?;
        let mut has_letter = before.is_alphanumeric();
        let ends = chars.find(|&(_, c)| {
            let is_next = has_letter
                && c.is_alphanumeric()
                && before != '~'
                && (is_chinese(c) || is_chinese(before));
            has_letter |= c.is_alphanumeric();
            stands_alone(std::mem::replace(&mut before, c)) || stands_alone(c) || is_next
        });
        let piece;
        (piece, word) = word.split_at(ends.map_or(word.len(), |(at, _)| at));
        Some(piece)
    })
}
