//! A line's words, in pieces under their chords and as syllables to follow.

use super::columns;
use crate::notation::chords::line::Line;
use crate::score::{Event, Frac, Measure, Piece, Placed, SheetMark, Syllable, Text};
use crate::source::{Span, limits};
use std::collections::HashMap;

/// Without its tags.
pub fn shown(line: &Line) -> Text {
    Text::new(
        columns::visible(line).map(|(_, c)| c).collect::<String>(),
        line.span,
    )
}

/// Each mark comes with the place in `line` that its words start after.
pub fn pieces(line: &Line, marks: Vec<(Span, (SheetMark, Span))>) -> Vec<Piece> {
    let (mut pieces, mut above, mut from) = (Vec::new(), None, line.span.start());
    let end = (Span::at(line.span.end()), None);
    for (place, mark) in marks
        .into_iter()
        .map(|(place, mark)| (place, Some(mark)))
        .chain([end])
    {
        let words = shown(&line.part(Span::new(from, place.start())));
        let above = std::mem::replace(&mut above, mark);
        if above.is_some() || !words.text.trim().is_empty() {
            pieces.push(Piece { above, words });
        }
        from = from.max(place.end());
    }
    pieces
}

fn syllable(words: &Text, hyphen: bool, starts_line: bool) -> Syllable {
    let mut text = words.text.split_whitespace().collect::<Vec<_>>().join(" ");
    text.truncate(text.floor_char_boundary(limits::SYLLABLE_BYTES));
    Syllable {
        text,
        hyphen,
        starts_line,
        span: words.span,
    }
}

/// Gives each chord of `measures` the words from under it up to the next.
pub fn sing(pieces: &[Piece], measures: &mut [Measure]) {
    let mut events: Vec<&mut Event> = measures.iter_mut().flat_map(|it| &mut it.events).collect();
    let indices: HashMap<_, _> = events
        .iter()
        .enumerate()
        .map(|(index, it)| (it.span, index))
        .collect();
    let mut parts: Vec<(Option<usize>, Text)> = Vec::new();
    for Piece { above, words } in pieces {
        let is_struck = |(mark, _): &&(SheetMark, Span)| {
            matches!(mark, SheetMark::Chord(_) | SheetMark::NoChord)
        };
        let event = above
            .as_ref()
            .filter(is_struck)
            .and_then(|(_, span)| indices.get(span));
        match (event, parts.last_mut()) {
            (None, Some((_, last))) => {
                last.text += &words.text;
                last.span = last.span.to(words.span);
            }
            _ => parts.push((event.copied(), words.clone())),
        }
    }
    parts.retain(|(_, words)| !words.text.is_empty());
    let mut starts_line = true;
    for (index, (event, words)) in parts.iter().enumerate() {
        let is_joined = |(_, next): &(_, Text)| !next.text.starts_with(char::is_whitespace);
        let hyphen = !words.text.ends_with(char::is_whitespace)
            && parts.get(index + 1).is_some_and(is_joined);
        let syllable = syllable(words, hyphen, starts_line);
        let Some(own) = events
            .get_mut(event.unwrap_or(0))
            .filter(|_| !syllable.text.is_empty())
        else {
            continue;
        };
        starts_line = false;
        match event {
            Some(_) => own.marks_mut().verses = vec![Some(syllable)],
            None => pass(own, Frac::ZERO, syllable),
        }
    }
}

/// A line with no chord of its own is sung while the last one still sounds.
pub fn run_on(words: &Text, measures: &mut [Measure]) {
    const MOST: usize = 2;
    if let Some(event) = measures.last_mut().and_then(|it| it.events.last_mut()) {
        let earlier = event
            .marks()
            .passing_words
            .iter()
            .filter(|it| !it.offset.is_zero())
            .count();
        if earlier < MOST {
            pass(
                event,
                event.length - event.length / (2 << earlier),
                syllable(words, false, true),
            );
        }
    }
}

fn pass(event: &mut Event, offset: Frac, what: Syllable) {
    let span = what.span;
    event
        .marks_mut()
        .passing_words
        .push(Placed { offset, what, span });
}
