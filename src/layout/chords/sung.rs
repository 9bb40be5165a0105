//! A line of words with each chord over its syllable. Where the chords need more room, the words give way.

use unicode_bidi::{Direction, get_base_direction};

use super::setter::Setter;
use super::{INDENT, LINE_GAP, body_of};
use crate::layout::canvas::Ink;
use crate::layout::flow::{BarPlace, System};
use crate::layout::text::wrapped;
use crate::page::{Face, Point, Role, Shape, Text, TextStyle};
use crate::score::{Frac, Piece};
use crate::source::Span;

const CHORD: TextStyle = TextStyle::new(Face::Bold, 2.5);
/// Between two chords over words, and on their own.
const CHORD_GAP: (f32, f32) = (1.0, 2.4);
/// From the baseline of the words to that of the chords, at least.
const CHORD_RISE: f32 = 2.85;
const CLEARANCE: f32 = 0.15;
/// Syllables that are pulled further apart than this get a hyphen.
const HYPHEN_ROOM: f32 = 0.8;
const HYPHEN: (f32, f32) = (0.6, 0.13);

/// A word, or as much of one as lies in a piece, with the space after it.
struct Bit {
    piece: usize,
    above: Option<(Text, Role, Span)>,
    words: String,
    width: f32,
    /// Its word began in an earlier bit.
    goes_on: bool,
}

impl Setter<'_> {
    pub(super) fn sung(&mut self, pieces: &[Piece]) {
        let bits = self.bits(pieces);
        let all: String = pieces.iter().map(|it| it.words.text.as_str()).collect();
        let gap = if all.trim().is_empty() {
            CHORD_GAP.1
        } else {
            CHORD_GAP.0
        };
        let is_mirrored = get_base_direction(all.as_str()) == Direction::Rtl;
        let (mut rest, mut indent) = (&bits[..], 0.0);
        while !rest.is_empty() {
            let places = fit(rest, indent, self.room(), gap);
            let (line, later) = rest.split_at(places.len());
            self.sung_line(pieces, line, &places, is_mirrored);
            (rest, indent) = (later, INDENT);
        }
    }

    fn bits(&self, pieces: &[Piece]) -> Vec<Bit> {
        let (mut bits, mut is_in_word) = (Vec::new(), false);
        let room = self.room() - INDENT;
        for (index, piece) in pieces.iter().enumerate() {
            let mut above = piece.above.as_ref().map(|(mark, span)| {
                let (name, role) = self.mark(mark, CHORD);
                let factor = (room / name.width()).min(1.0);
                (name.scaled(factor), role, *span)
            });
            let mut words = Vec::new();
            for word in piece.words.text.split_inclusive(char::is_whitespace) {
                match &wrapped(word, self.words, room)[..] {
                    [_] => words.push(word.to_owned()),
                    parts => words.extend(parts.iter().map(|it| it.as_str().to_owned())),
                }
            }
            words.resize(words.len().max(1), String::new());
            for words in words {
                let goes_on = is_in_word && !words.starts_with(char::is_whitespace);
                if let Some(last) = words.chars().next_back() {
                    is_in_word = !last.is_whitespace();
                }
                bits.push(Bit {
                    piece: index,
                    above: above.take(),
                    width: Text::new(&words, self.words).width(),
                    words,
                    goes_on,
                });
            }
        }
        bits
    }

    fn sung_line(&mut self, pieces: &[Piece], bits: &[Bit], places: &[f32], is_mirrored: bool) {
        let (left, room) = (self.left, self.room());
        let at = |x: f32, width: f32| left + if is_mirrored { room - x - width } else { x };
        let (mut words, mut marks, mut system) =
            (Ink::default(), Ink::default(), System::default());
        let (mut start, mut end) = (0, None);
        for run in bits.chunk_by(|a, b| a.piece == b.piece) {
            let (x, span) = (places[start], pieces[run[0].piece].words.span);
            start += run.len();
            let mut reach = x;
            if let Some((name, role, span)) = run[0].above.clone() {
                reach += name.width();
                let place = Point::new(at(x, name.width()), 0.0);
                marks.text(name, place, role, span);
            }
            let whole: String = run.iter().map(|bit| bit.words.as_str()).collect();
            let blank = run.iter().take_while(|bit| bit.words.trim().is_empty());
            let from = x + blank.map(|bit| bit.width).sum::<f32>();
            let text = Text::new(whole.trim(), self.words);
            if !text.as_str().is_empty() {
                let width = text.width();
                let before = end
                    .replace(from + width)
                    .filter(|_| run[0].goes_on && whole.starts_with(char::is_alphanumeric));
                if let Some(before) = before.filter(|it| from - it > HYPHEN_ROOM) {
                    let left = at(f32::midpoint(before, from) - HYPHEN.0 / 2.0, HYPHEN.0);
                    let y = -self.words.x_height() / 2.0;
                    words.level(
                        left,
                        left + HYPHEN.0,
                        y,
                        HYPHEN.1,
                        Role::Lyric,
                        Span::default(),
                    );
                }
                words.text(text, Point::new(at(from, width), 0.0), Role::Lyric, span);
                reach = reach.max(from + width);
            }
            let spans = run[0].above.iter().map(|it| it.2).chain([span]);
            let mut bars = spans.filter_map(|span| Some((*self.chords.bars.get(&span)?, span)));
            let left = at(x, reach - x);
            extend(&mut system, bars.next(), left, left + reach - x);
        }
        let mut body = body_of(if words.0.is_empty() {
            CHORD
        } else {
            self.words
        });
        if !words.0.is_empty() && !marks.0.is_empty() {
            let need = marks.bounds_from(0).bottom + CLEARANCE - words.bounds_from(0).top;
            let rise = CHORD_RISE.max(need);
            marks.transform_from(0, 1.0, Point::new(0.0, -rise));
            body.0 = -rise - CHORD.ascent() - 2.0 * LINE_GAP;
        }
        marks.0.append(&mut words.0);
        if marks.0.iter().any(|it| matches!(it.shape, Shape::Text(..))) {
            self.push(marks, body).system = (!system.bars.is_empty()).then_some(system);
        }
    }
}

/// A piece starts a bar, or else lengthens the one before.
fn extend(system: &mut System, bar: Option<(usize, Span)>, left: f32, right: f32) {
    match (system.bars.last_mut(), bar) {
        (Some(last), bar) if bar.is_none_or(|(index, _)| index == last.index) => {
            (last.left, last.right) = (last.left.min(left), last.right.max(right));
        }
        (_, Some((index, span))) => {
            system.onsets.push((index, Frac::ZERO, left));
            system.bars.push(BarPlace {
                index,
                left,
                right,
                span,
            });
        }
        _ => {}
    }
}

/// Where the bits of one line start: at least one. It ends after a comma if one is near, and else after a word.
fn fit(bits: &[Bit], indent: f32, room: f32, gap: f32) -> Vec<f32> {
    let (mut places, mut words_end, mut chords_end) = (Vec::new(), indent, indent);
    for bit in bits {
        let name = bit.above.as_ref().map(|it| it.0.width());
        let x = name.map_or(words_end, |_| words_end.max(chords_end));
        if x + bit.width.max(name.unwrap_or(0.0)) > room && !places.is_empty() {
            let mut ends = (1..=places.len()).filter(|&it| !bits[it].goes_on);
            let is_good = |&end: &usize| {
                let ends_phrase = bits[end - 1]
                    .words
                    .trim_end()
                    .ends_with([',', ';', '.', '!', '?']);
                ends_phrase && places[end - 1] > room * 0.4 && !bits[end].words.trim().is_empty()
            };
            let has_words = |&end: &usize| !bits[end].words.trim().is_empty();
            let end = ends
                .clone()
                .rfind(is_good)
                .or(ends.clone().rfind(has_words));
            let end = end.or(ends.next_back()).unwrap_or(places.len());
            places.truncate(end);
            break;
        }
        places.push(x);
        words_end = x + bit.width;
        chords_end = name.map_or(chords_end, |width| x + width + gap);
    }
    places
}
