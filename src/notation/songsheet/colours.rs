//! The colours that depend on what kind of line a token is in.

use super::content::{Content, Habits};
use super::tokens::tokens;
use super::{layout, signs};
use crate::notation::chords::line::{self, Kind, Token};
use crate::notation::syntax::Highlight;
use crate::source::{Diagnostics, Span};

pub fn colours(text: &str) -> Vec<(Span, Highlight)> {
    let tokens = tokens(text, &mut Diagnostics::default());
    let mut colours = Vec::new();
    for line in layout::read(line::lines(text, &tokens), Habits::of(&tokens)) {
        for directive in line.directives.iter().filter(|it| !it.value.is_empty()) {
            let (whole, value) = (
                line.whole.span_of(directive.text),
                line.whole.span_of(directive.value),
            );
            let (opening, closing) = (
                Span::new(whole.start(), value.start()),
                Span::new(value.end(), whole.end()),
            );
            colours.extend([
                (opening, Highlight::Field),
                (value, Highlight::Value),
                (closing, Highlight::Field),
            ]);
        }
        colours.extend(line.heading.iter().flat_map(|it| it.colours(&line.whole)));
        let body = line.body.span_of(line.body.text());
        let texts = |signs: &[Token]| -> Vec<_> {
            let texts = signs
                .iter()
                .filter(|it| matches!(it.kind, Kind::Stray | Kind::Bracket));
            texts.map(|it| (it.span, Highlight::Comment)).collect()
        };
        match &line.content {
            Content::Blank | Content::Nothing => {}
            Content::Fixed | Content::Text => colours.push((body, Highlight::Comment)),
            Content::Words => colours.push((body, Highlight::Lyric)),
            Content::Inline(signs) => {
                let mut from = body.start();
                for (place, sign) in signs {
                    let colour = if signs::is_chord(sign) {
                        Highlight::Chord
                    } else {
                        Highlight::Decoration
                    };
                    colours.push((Span::new(from, place.start()), Highlight::Lyric));
                    colours.push((Span::new(from.max(place.start()), place.end()), colour));
                    from = place.end();
                }
                colours.push((Span::new(from, body.end()), Highlight::Lyric));
            }
            Content::Chords(signs) => colours.extend(texts(signs)),
            Content::Bars(bars) => {
                colours.extend(
                    bars.margins
                        .iter()
                        .flatten()
                        .map(|span| (*span, Highlight::Comment)),
                );
                colours.extend(texts(&bars.signs));
            }
        }
    }
    colours
}
