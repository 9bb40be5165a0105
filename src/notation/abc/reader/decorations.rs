//! Decorations, their one-letter shorthands, and text in quotes.

use smallvec::{SmallVec, smallvec};

use super::Reader;
use crate::notation::abc::tokens::Token;
use crate::notation::abc::values::symbols::{self, Meaning};
use crate::notation::abc::values::text;
use crate::notation::landmarks;
use crate::score::{ChordSymbol, Direction, Placed, Print, Side};
use crate::source::{Severity, Span, quoted};

type Meanings = SmallVec<[Meaning; 2]>;

impl Reader<'_> {
    pub fn decoration(&mut self, name: &str, span: Span) {
        self.signs += 1;
        self.wait_for_note(symbols::of_name(name), span);
    }

    pub fn shorthand(&mut self, letter: &str, span: Span) {
        match self.shorthands.meaning(letter).map(str::to_owned) {
            Some(symbol) => {
                let meanings = self.meanings_of(&symbol, span);
                self.wait_for_note(meanings, span);
            }
            None => {
                let message = format!(
                    "{} is not a note, and no U: line makes it a decoration, so it is skipped",
                    quoted(letter)
                );
                self.diagnostics.hint("unknown-decoration", span, message);
            }
        }
    }

    pub fn quoted_text(&mut self, token: &Token) {
        let mut chars = token.text.chars();
        chars.next();
        chars.next_back();
        let meanings = self.meanings_of_words(chars.as_str(), token.span);
        self.wait_for_note(meanings, token.span);
    }

    /// For a symbol that is given after its note has been read.
    pub fn symbol_at(&mut self, (index, event): (usize, usize), symbol: &str, span: Span) {
        let symbol = self.shorthands.meaning(symbol).unwrap_or(symbol).to_owned();
        for meaning in self.meanings_of(&symbol, span) {
            let voice = self.voice();
            let measure = &mut voice.measures[index];
            let event = &mut measure.events[event];
            let what = match meaning {
                Meaning::Courtesy => continue,
                Meaning::Decoration(decoration) => {
                    event.marks_mut().decorations.push(decoration);
                    continue;
                }
                Meaning::Direction(what) => what,
                Meaning::Landmark(landmark, words) => {
                    voice
                        .signs
                        .landmarks
                        .push((landmark, index..index + 1, span));
                    Direction::Print(Print::Landmark(landmark, words))
                }
            };
            let offset = event.offset;
            let place = measure
                .directions
                .partition_point(|placed| placed.offset <= offset);
            measure
                .directions
                .insert(place, Placed { offset, what, span });
        }
    }

    /// Of a decoration or quoted text, still in its delimiters.
    fn meanings_of(&mut self, symbol: &str, span: Span) -> Meanings {
        match symbol.strip_prefix('"') {
            Some(words) => self.meanings_of_words(words.trim_end_matches('"'), span),
            None => symbols::of_name(symbol.trim_matches(['!', '+'])).collect(),
        }
    }

    fn meanings_of_words(&mut self, quoted: &str, span: Span) -> Meanings {
        // With nothing after it to place, such a sign is an accent.
        if matches!(quoted, ">" | "^") {
            return smallvec![Meaning::Direction(Direction::Words(quoted.into()))];
        }
        let side = match quoted.as_bytes() {
            [b'^' | b'\\', ..] => Some(Side::Above),
            [b'_', ..] => Some(Side::Below),
            [b'<', ..] => Some(Side::Left),
            [b'>', ..] => Some(Side::Right),
            [b'@', ..] => Some(Side::Free),
            _ => None,
        };
        let mut words = quoted
            .strip_prefix(['^', '_', '<', '>', '@'])
            .unwrap_or(quoted)
            .trim();
        let after_place =
            words.trim_start_matches(|c: char| c.is_ascii_digit() || "-.,".contains(c));
        if side == Some(Side::Free) && words[..words.len() - after_place.len()].contains(',') {
            words = after_place.trim();
        }
        if side.is_none()
            && let Some((chord, rest)) = self.chord_symbol(words, span)
        {
            let other =
                (!rest.is_empty()).then(|| Direction::Print(Print::OtherChord(rest.into())));
            return [chord]
                .into_iter()
                .chain(other)
                .map(Meaning::Direction)
                .collect();
        }
        if let Some(landmark) = landmarks::named(words) {
            return smallvec![Meaning::Landmark(landmark, text::decode(words))];
        }
        let line = |line: &str| match side {
            None | Some(Side::Above) => Direction::Words(text::decode(line)),
            Some(side) => Direction::Print(Print::Annotation(side, text::decode(line))),
        };
        let lines = words
            .split("\\n")
            .map(str::trim)
            .filter(|line| !line.is_empty());
        lines.map(line).map(Meaning::Direction).collect()
    }

    /// With what follows the chord that is played.
    fn chord_symbol<'w>(&mut self, words: &'w str, span: Span) -> Option<(Direction, &'w str)> {
        if matches!(words, "N.C." | "NC" | "N.C") {
            return Some((Direction::Chord(None), ""));
        }
        // Of alternatives, as in G(Em) or G;Em, the first is played.
        let is_alternative = |at: &usize| {
            words[at + 1..]
                .trim_start()
                .starts_with(|c| matches!(c, 'A'..='H'))
        };
        let first = words
            .match_indices(['(', ';', ' '])
            .map(|(at, _)| at)
            .filter(|&at| at > 0)
            .find(is_alternative)
            .map_or(words, |at| words[..at].trim_end());
        let (symbol, remark) = if self.naming.is_german {
            self.naming.read(first)?
        } else {
            ChordSymbol::read(first)?
        };
        if let Some((Severity::Error, message)) = remark {
            // Any words may stand in quotes, so only what could be a mistyped chord is remarked on.
            if words.contains(|c: char| c.is_ascii_digit()) && !words.contains(' ') {
                self.diagnostics.hint(
                    "chord-symbol",
                    span,
                    format!("{message}, so this is not played"),
                );
            }
            return None;
        }
        let key = self.voice().settings.key;
        if let Some(trace) = &mut self.trace {
            trace.chords.push((span, key));
        }
        let sounding = match self.voice().settings.interval() {
            Some(interval) => symbol.transposed(interval),
            None => symbol,
        };
        Some((Direction::Chord(Some(sounding)), &words[first.len()..]))
    }

    fn wait_for_note(&mut self, meanings: impl IntoIterator<Item = Meaning>, span: Span) {
        for meaning in meanings {
            let voice = self.voice();
            match meaning {
                Meaning::Courtesy => voice.courtesy = true,
                Meaning::Decoration(decoration) => voice.decorate(decoration),
                Meaning::Direction(direction) => voice.direct(direction, span),
                Meaning::Landmark(landmark, words) => {
                    voice.landmarks.push((landmark, span));
                    voice.direct(Direction::Print(Print::Landmark(landmark, words)), span);
                }
            }
        }
    }
}
