//! Writing every length times a factor.

use super::super::values::note;
use super::tune::{Line, Tune};
use super::{Kind, Token};
use crate::notation::rewrite::{Replacement, apply};
use crate::score::{Frac, Meter};
use crate::source::Span;

/// The same music, counted in another unit: a share of a whole note.
pub fn with_unit(tune: &Tune, header: &[Token], unit: Frac) -> String {
    let old = opening_unit(tune, header);
    let mut changes = lengths(tune, old / unit, None);
    for (value, span) in values(tune, 'L') {
        changes.extend(note::length(value).map(|it| (span, fraction(it * unit / old))));
    }
    // A bare tempo counts units.
    let bare = values(tune, 'Q').filter(|(value, _)| value.parse::<u32>().is_ok() && old != unit);
    changes.extend(bare.map(|(value, span)| (span, format!("{}={value}", fraction(old)))));
    finish(tune, changes, unit)
}

/// For a whole tune the meter follows, so that each bar stays full.
pub fn scaled(tune: &Tune, header: &[Token], factor: Frac, part: Option<Span>) -> String {
    let mut changes = lengths(tune, factor, part);
    if part.is_some() {
        return apply(tune.text, &changes);
    }
    for (value, span) in values(tune, 'M') {
        changes.extend(
            meter(value)
                .and_then(|it| scaled_meter(it, factor))
                .map(|it| (span, it.to_string())),
        );
    }
    let inherited =
        last_value(&lines(header), 'M').filter(|_| last_value(tune.head, 'M').is_none());
    let inherited = inherited.and_then(|value| scaled_meter(meter(value)?, factor));
    changes.extend(inherited.and_then(|meter| before_key(tune, format!("M:{meter}\n"))));
    finish(tune, changes, opening_unit(tune, header))
}

/// States the unit if the tune does not, since what it would be otherwise may have changed.
fn finish(tune: &Tune, mut changes: Vec<Replacement>, unit: Frac) -> String {
    if last_value(tune.head, 'L').is_none() {
        changes.extend(before_key(tune, format!("L:{}\n", fraction(unit))));
    }
    changes.sort_by_key(|(span, _)| *span);
    apply(tune.text, &changes)
}

fn before_key(tune: &Tune, line: String) -> Option<Replacement> {
    let start = tune.head.last()?.span().start();
    Some((Span::new(start, start), line))
}

fn lines<'a>(tokens: &'a [Token<'a>]) -> Vec<Line<'a>> {
    tokens
        .split_inclusive(|it| it.kind == Kind::Newline)
        .map(Line)
        .collect()
}

/// Without the spaces around them.
fn values<'a>(tune: &Tune<'a>, letter: char) -> impl Iterator<Item = (&'a str, Span)> {
    let all = tune
        .head
        .iter()
        .chain(tune.body)
        .flat_map(move |line| line.values(letter));
    all.map(|(value, span)| {
        let start = span.end() - value.trim_start().len();
        (value.trim(), Span::new(start, start + value.trim().len()))
    })
}

fn last_value<'a>(lines: &[Line<'a>], letter: char) -> Option<&'a str> {
    lines
        .iter()
        .rev()
        .find_map(|line| Some(line.field(letter)?.0.trim()))
}

fn opening_unit(tune: &Tune, header: &[Token]) -> Frac {
    let stated =
        |letter| last_value(tune.head, letter).or_else(|| last_value(&lines(header), letter));
    let is_short = stated('M')
        .and_then(meter)
        .is_some_and(|it| it.bar_length() < Frac::whole(3));
    stated('L')
        .and_then(note::length)
        .unwrap_or(Frac::new(1, if is_short { 16 } else { 8 }))
}

fn meter(value: &str) -> Option<Meter> {
    match value {
        "C" => Meter::new(4, 4),
        "C|" => Meter::new(2, 2),
        _ => Meter::read(value),
    }
}

fn scaled_meter(Meter { count, unit }: Meter, factor: Frac) -> Option<Meter> {
    let (count, unit, longer) = (i64::from(count), i64::from(unit), factor > Frac::ONE);
    match (count, unit) {
        (4, 4) if !longer => Meter::new(2, 4),
        (2, 4) | (_, 1) if longer => Meter::new(2 * count, unit),
        _ => Meter::new(count, if longer { unit / 2 } else { unit * 2 }),
    }
}

fn fraction(value: Frac) -> String {
    if value.is_whole() {
        format!("{value}/1")
    } else {
        value.to_string()
    }
}

/// Grace notes have a unit of their own, and stay as they are.
fn lengths(tune: &Tune, factor: Frac, part: Option<Span>) -> Vec<Replacement> {
    let tokens = tune
        .body
        .iter()
        .filter(|line| line.is_music())
        .flat_map(|line| line.tokens());
    let (mut found, mut in_grace, mut chord) = (Vec::new(), false, None);
    for token in tokens {
        let tail = || Span::new(token.span.start() + 1, token.span.end());
        let notes = |text| {
            note::run(text).map(|note| {
                let end = token.span_of(note.text).end();
                Span::new(end - note.length.len(), end)
            })
        };
        match token.kind {
            Kind::GraceOpen | Kind::GraceClose => in_grace = token.kind == Kind::GraceOpen,
            _ if in_grace => {}
            Kind::Notes | Kind::NoteAndBar => found.extend(notes(token.text)),
            Kind::PlusChord => found.extend(notes(&token.text[1..])),
            Kind::Rest if token.text.starts_with(['z', 'x']) => found.push(tail()),
            Kind::ChordOpen => chord = Some(found.len()),
            // A chord's length is written once, after it, unless its notes have their own.
            Kind::ChordClose
                if let Some(first) = chord.take()
                    && (!tail().is_empty() || found[first..].iter().all(|it| it.is_empty())) =>
            {
                found.truncate(first);
                found.push(tail());
            }
            _ => {}
        }
    }
    let is_meant = |span: &Span| {
        part.is_none_or(|part| part.start() < span.start() && span.start() <= part.end())
    };
    let change = |span: Span| {
        let length = (note::length(&tune.text[span.range()])? * factor).to_string();
        let length = length
            .strip_prefix('1')
            .filter(|it| it.is_empty() || it.starts_with('/'))
            .unwrap_or(&length);
        Some((span, if length == "/2" { "/" } else { length }.to_owned()))
    };
    found
        .into_iter()
        .filter(|span| factor != Frac::ONE && is_meant(span))
        .filter_map(change)
        .collect()
}
