//! The inside of a note: accidental, letter, octave marks and length.

use crate::score::{Frac, NoteName};

#[derive(Clone, Copy, Debug)]
pub struct Written<'a> {
    pub accidental: Option<i8>,
    /// Hundredths of a semitone beyond the accidental.
    pub cents: i8,
    /// The bare letter.
    pub name: NoteName,
    pub octave: i32,
    pub length: &'a str,
    pub text: &'a str,
}

/// The notes of a token that holds nothing else but spaces.
pub fn run(text: &str) -> impl Iterator<Item = Written<'_>> {
    let mut rest = text;
    std::iter::from_fn(
        #[inline(always)]
        move || {
            let start = rest.trim_ascii_start();
            let (accidental, cents, signs) = match start.as_bytes() {
                [b'^', b'^', ..] => (Some(2), 0, 2),
                [b'_', b'_', ..] => (Some(-2), 0, 2),
                [b'^', ..] => microtone(start).unwrap_or((Some(1), 0, 1)),
                [b'_', ..] => microtone(start).unwrap_or((Some(-1), 0, 1)),
                [b'=', ..] => (Some(0), 0, 1),
                _ => (None, 0, 0),
            };
            let letter = char::from(*start.as_bytes().get(signs)?);
            let name = NoteName::of_letter(letter)?;
            let (shift, after_marks) = octave_marks(&start[signs + 1..]);
            let octave = if letter.is_ascii_lowercase() { 5 } else { 4 } + shift;
            let length;
            (length, rest) = after_marks.split_at(
                after_marks
                    .bytes()
                    .take_while(|byte| matches!(byte, b'/'..=b'9'))
                    .count(),
            );
            Some(Written {
                accidental,
                cents,
                name,
                octave,
                length,
                text: &start[..start.len() - rest.len()],
            })
        },
    )
}

/// `^/` or `_3/2` at the start of `text`: its whole semitones, the hundredths beyond them, and its bytes.
fn microtone(text: &str) -> Option<(Option<i8>, i8, usize)> {
    let after = text.strip_prefix(['^', '_'])?;
    let fraction = &after[..after
        .bytes()
        .take_while(|byte| matches!(byte, b'/'..=b'9'))
        .count()];
    let part = Some(fraction)
        .filter(|it| !it.is_empty())
        .map(length)?
        .unwrap_or_default();
    let cents = (part * 100).round().min(250) * if text.starts_with('^') { 1 } else { -1 };
    Some((
        Some((cents / 100) as i8),
        (cents % 100) as i8,
        1 + fraction.len(),
    ))
}

/// A length of 0 asks for a head without a stem.
pub fn is_stemless(length: &str) -> bool {
    length == "0"
}

/// How many octaves up the marks at the start of `text` lead, and what follows them.
#[inline]
fn octave_marks(mut text: &str) -> (i32, &str) {
    let mut octaves = 0;
    while let Some(rest) = text.strip_prefix([',', '\'', '’', '‘']) {
        octaves += if text.starts_with(',') { -1 } else { 1 };
        text = rest;
    }
    (octaves, text)
}

/// `3/2`, `/`, `//` and the like, in unit lengths; `None` if it is zero or has no value.
#[inline]
pub fn length(text: &str) -> Option<Frac> {
    match text.as_bytes() {
        [] => Some(Frac::ONE),
        [digit @ b'1'..=b'9'] => Some(Frac::whole((digit - b'0').into())),
        [b'/'] | [b'/', b'2'] => Some(Frac::new(1, 2)),
        _ => any_length(text),
    }
}

fn any_length(text: &str) -> Option<Frac> {
    // Digits too many for a number make a length that the limits refuse, with a better message than ours.
    let number = |digits: &str| {
        digits.parse::<i64>().ok().or(digits
            .bytes()
            .all(|byte| byte.is_ascii_digit())
            .then_some(i64::MAX))
    };
    let (above, below) = text.split_at(text.find('/').unwrap_or(text.len()));
    let digits = below.trim_start_matches('/');
    let halvings = below.len() - digits.len() - usize::from(!digits.is_empty());
    let [above, below] = [above, digits].map(|digits| {
        if digits.is_empty() {
            Some(1)
        } else {
            number(digits)
        }
    });
    Some(Frac::new(above?, below?) / (1 << halvings.min(62))).filter(|length| !length.is_zero())
}

/// The letter and octave marks of the note this many steps above C0.
pub fn letter(steps: i32) -> String {
    let letter = NoteName {
        step: steps.rem_euclid(7) as u8,
        alter: 0,
    }
    .letter();
    match steps.div_euclid(7) {
        octave @ ..=4 => format!("{letter}{}", ",".repeat((4 - octave) as usize)),
        octave => format!(
            "{}{}",
            letter.to_ascii_lowercase(),
            "'".repeat((octave - 5) as usize)
        ),
    }
}

/// The accidental for so many semitones and hundredths of one.
pub fn sign(alter: i8, cents: i8) -> String {
    let all = 100 * i64::from(alter) + i64::from(cents);
    let arrow = if all > 0 { '^' } else { '_' };
    match all.abs() {
        _ if cents == 0 => ["__", "_", "=", "^", "^^"][(alter.clamp(-2, 2) + 2) as usize].into(),
        50 => format!("{arrow}/"),
        size => format!("{arrow}{}", Frac::new(size, 100)),
    }
}
