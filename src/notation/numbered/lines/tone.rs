//! A digit with its signs, to a pitch and back.

use super::habits::Habits;
use crate::score::{Dialect, Interval, Key, NoteName, Pitch};

pub const DOTS: [char; 3] = ['.', '·', '•'];
pub const COMBINING_DOTS: [char; 4] = ['\u{307}', '\u{308}', '\u{323}', '\u{324}'];

pub fn is_digit(c: char) -> bool {
    c.is_ascii_digit() || c == 'i'
}

pub fn underlines(text: &str) -> u32 {
    let lines = text.chars().map(|c| match c {
        '_' | '\u{332}' => 1,
        '\u{333}' => 2,
        _ => 0,
    });
    lines.sum()
}

fn alter_of(sign: char) -> i32 {
    match sign {
        '/' | '#' | '♯' => 1,
        '\\' | 'b' | '♭' => -1,
        _ => 0,
    }
}

fn octaves_of(mark: char, dot_is_low: bool) -> i32 {
    match mark {
        '\u{308}' => 2,
        '\'' | '’' | '‘' | '′' | '\u{307}' | 'i' => 1,
        ',' | '\u{323}' => -1,
        '\u{324}' => -2,
        _ => -i32::from(dot_is_low && DOTS.contains(&mark)),
    }
}

pub fn is_high(text: &str) -> bool {
    const MARKS: usize = 8;
    text.chars()
        .take(MARKS)
        .any(|mark| octaves_of(mark, false) > 0)
}

/// `None` for 8 and 9.
pub fn pitch(text: &str, tonic: NoteName, habits: &Habits) -> Option<Pitch> {
    let degree = match text.chars().find(|&c| is_digit(c))? {
        'i' => 1,
        digit => digit.to_digit(8).filter(|&degree| degree > 0)?,
    };
    let alter = text.chars().map(alter_of).sum::<i32>().clamp(-2, 2);
    let octaves: i32 = text
        .chars()
        .map(|mark| octaves_of(mark, habits.dot_is_low()))
        .sum();
    let pitch = tonic
        .plain_do()
        .transposed(Interval::major_degree(degree as u8).altered(alter));
    Some(pitch.name.in_octave(i32::from(pitch.octave) + octaves))
}

/// The tone `old` at another pitch. It keeps its length, and is written in the song's own way.
pub fn respelled(old: &str, pitch: Pitch, key: Key, habits: &Habits) -> String {
    let above = Interval::between(key.tonic.plain_do(), pitch);
    let (degree, mut octaves) = (
        above.steps.rem_euclid(7) as u8 + 1,
        above.steps.div_euclid(7),
    );
    let alter = above.semitones - 12 * octaves - Interval::major_degree(degree).semitones;
    if alter.abs() > 1 && key.spell(pitch.midi()) != pitch {
        return respelled(old, key.spell(pitch.midi()), key, habits);
    }
    let own_sign = old
        .chars()
        .find(|&sign| alter != 0 && alter_of(sign) == alter);
    let sign = own_sign.or(match (alter, habits.dialect) {
        (1, Dialect::Jianpu) => Some('#'),
        (-1, Dialect::Jianpu) => Some('b'),
        (1, Dialect::NotAngka) => Some('/'),
        (-1, Dialect::NotAngka) => Some('\\'),
        // A double sign arises only in keys that have them; reading the result back refuses it.
        _ => None,
    });
    let sign_follows = own_sign.is_some_and(|sign| !old.starts_with(sign));
    let mut text = String::from_iter(sign.filter(|_| !sign_follows));
    if degree == 1 && octaves > 0 && habits.has_letter_i {
        text.push('i');
        octaves -= 1;
    } else {
        text.push(char::from(b'0' + degree));
    }
    let mark = match (octaves > 0, habits.has_combining_dots) {
        (true, true) => '\u{307}',
        (false, true) => '\u{323}',
        (true, false) => '\'',
        // One comma would turn the song's other dots into slips.
        (false, false) if habits.dot_is_low() && habits.has_dotted_tones => '.',
        (false, false) => ',',
    };
    text.extend(std::iter::repeat_n(mark, octaves.unsigned_abs() as usize));
    text.extend(sign.filter(|_| sign_follows));
    let is_length = |&c: &char| {
        matches!(c, '_' | '\u{332}' | '\u{333}')
            || (DOTS.contains(&c) && habits.dialect == Dialect::Jianpu)
    };
    text.extend(old.chars().filter(is_length));
    text
}
