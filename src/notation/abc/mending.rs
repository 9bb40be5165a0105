//! Fixes for signs that cannot be read. None of them may leave words or a chord symbol to be played.

use std::ops::Range;

use crate::notation::typography::plain;
use crate::score::ChordSymbol;
use crate::source::{Fix, Span, quoted};

/// No fix is looked for further than this many bytes from either end of its line.
const LINE_REACH: usize = 1000;
const LONGEST_CHORD: usize = 16;

/// The fix for the sign at `span` of `text`, which is skipped.
pub fn stray(text: &str, span: Span) -> Option<Fix> {
    let line = Line::around(text, span)?;
    let (sign, before) = (&text[span.range()], &text[line.start..span.start()]);
    if sign.starts_with(is_quote) {
        return line.pair_quotes(before.len());
    }
    let word_start = before.trim_end_matches(|c| !ends_word(c)).len();
    let word = first_word(&line.text[word_start..]);
    let in_open_quote = line.text.matches(is_quote).count() % 2 == 1;
    let in_field = sign == ":" && before.ends_with(char::is_alphabetic);
    if in_open_quote || in_field || is_wordy(word) {
        return None;
    }
    if sign != "#" {
        return Some(line.replace(
            format!("Remove {}", quoted(sign)),
            before.len()..before.len() + sign.len(),
            "",
        ));
    }
    let at = before.trim_end_matches([',', '\'']).len().checked_sub(1)?;
    let (ahead, note) = before.split_at_checked(at)?;
    (note.starts_with(is_note) && !ahead.ends_with(['^', '_', '='])).then(|| {
        let sharp = format!("^{note}");
        line.replace(format!("Write {sharp}"), at..before.len() + 1, &sharp)
    })
}

/// The fix for the chord at `span`, which lacks its `]`. It may be a field, such as `[K:G`.
pub fn open_bracket(text: &str, span: Span) -> Option<Fix> {
    let line = Line::around(text, span)?;
    let start = span.start() - line.start;
    let rest = &line.text[start..];
    let end = match rest.as_bytes() {
        [b'[', name, b':', ..] if name.is_ascii_alphabetic() => start + 3 + words_end(&rest[3..]),
        _ => span.end() - line.start,
    };
    let closed = format!("{}]", &line.text[start..end]);
    Some(line.replace(format!("Write {closed}"), end..end, "]"))
}

struct Line<'a> {
    start: usize,
    text: &'a str,
}

impl<'a> Line<'a> {
    fn around(text: &'a str, span: Span) -> Option<Self> {
        let (before, after) = (text.get(..span.start())?, text.get(span.end()..)?);
        let reach = |bytes: &mut dyn Iterator<Item = u8>| {
            let mut bytes = bytes.chain([b'\n']).take(LINE_REACH);
            bytes.position(|byte| matches!(byte, b'\r' | b'\n'))
        };
        let start = span.start() - reach(&mut before.bytes().rev())?;
        let text = &text[start..span.end() + reach(&mut after.bytes())?];
        Some(Self { start, text })
    }

    fn replace(&self, label: String, range: Range<usize>, replacement: &str) -> Fix {
        Fix {
            label,
            span: Span::from(range).shifted(self.start),
            replacement: replacement.into(),
        }
    }

    /// `last` is the quote that was left over, but an earlier one may have taken its partner.
    fn pair_quotes(&self, last: usize) -> Option<Fix> {
        let marks = self.text.match_indices(is_quote);
        let marks: Vec<Range<usize>> = marks
            .take_while(|&(at, _)| at <= last)
            .map(|(at, mark)| at..at + mark.len())
            .collect();
        let between = |from: &Range<usize>, to: &Range<usize>| &self.text[from.end..to.start];
        let lone = marks.windows(3).step_by(2).find(|three| {
            let (inside, outside) = (between(&three[0], &three[1]), between(&three[1], &three[2]));
            let is_text = is_chord(outside) || is_wordy(outside);
            let ran_on = inside.ends_with(' ') || inside.contains('|') || !is_wordy(inside);
            is_text && (ran_on || is_chord(outside)) && !is_chord(inside)
        });
        self.pair(lone.map_or(marks.last()?, |three| &three[0]).clone())
    }

    fn pair(&self, mark: Range<usize>) -> Option<Fix> {
        let (before, after) = (&self.text[..mark.start], &self.text[mark.end..]);
        let previous = &before[before.trim_end_matches(|c| !ends_word(c)).len()..];
        let is_end = after.chars().next().is_none_or(ends_word);
        let (inside, at) = if is_wordy(previous) && (is_end || is_chord(previous))
            || is_end && is_chord(previous)
        {
            (previous, mark.start - previous.len())
        } else {
            let inside = &after[..quoted_end(after)];
            (inside, mark.end + inside.len())
        };
        Some(match inside.trim() {
            "" => self.replace("Remove the quote".into(), mark, ""),
            _ => self.replace(format!("Write \"{inside}\""), at..at, "\""),
        })
    }
}

/// Where the chord symbol or the words that `text` starts with end.
fn quoted_end(text: &str) -> usize {
    let word = first_word(text);
    let before_notes = |&end: &usize| {
        word.split_at_checked(end)
            .is_some_and(|(chord, notes)| is_chord(chord) && !is_wordy(notes))
    };
    let chord = (1..=word.len().min(LONGEST_CHORD)).rfind(before_notes);
    chord.unwrap_or_else(|| words_end(text))
}

/// The end of the first word, or of the last one in the bar that cannot be notes.
fn words_end(text: &str) -> usize {
    let bar = text.split(|c| is_quote(c) || c == '|' || c == '%').next();
    let (mut at, mut end) = (0, 0);
    for piece in bar.unwrap_or(text).split_inclusive(char::is_whitespace) {
        let word = piece.trim_end();
        if !word.is_empty() && (end == 0 || is_wordy(word)) {
            end = at + word.len();
        }
        at += piece.len();
    }
    end
}

fn first_word(text: &str) -> &str {
    text.split(ends_word).next().unwrap_or(text)
}

fn ends_word(c: char) -> bool {
    c.is_whitespace() || is_quote(c) || matches!(c, '|' | '%' | '!')
}

/// Whether it has a small letter that is neither a note, a rest nor a bowing.
pub fn is_wordy(word: &str) -> bool {
    let is_music = |c| is_note(c) || matches!(c, 'u' | 'v' | 'x' | 'y' | 'z');
    first_word(word)
        .chars()
        .any(|c| c.is_lowercase() && !is_music(c))
}

fn is_note(c: char) -> bool {
    matches!(c, 'A'..='G' | 'a'..='g')
}

fn is_quote(c: char) -> bool {
    plain(c) == '"'
}

fn is_chord(text: &str) -> bool {
    !text.contains(ends_word) && ChordSymbol::read_sound(text).is_some()
}
