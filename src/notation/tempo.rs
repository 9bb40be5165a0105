//! Tempos as numbers and as words.

use crate::score::Frac;

/// In quarter notes a minute.
pub const WORDS: [(&str, i64); 16] = [
    ("grave", 35),
    ("largo", 50),
    ("lento", 52),
    ("larghetto", 63),
    ("adagio", 71),
    ("andante", 92),
    ("andantino", 94),
    ("moderato", 114),
    ("allegretto", 116),
    ("allegro", 144),
    ("vivo", 172),
    ("vivace", 172),
    ("vivo vivace", 172),
    ("presto vivacissimo", 174),
    ("presto", 184),
    ("prestissimo", 208),
];

pub fn of_word(word: &str) -> Option<Frac> {
    let word = word.trim().replace(['-', '_'], " ");
    WORDS
        .iter()
        .find(|(known, _)| known.eq_ignore_ascii_case(&word))
        .map(|&(_, qpm)| qpm.into())
}

/// Quarter notes a minute for a number of `beat`s a minute, if it is a number and a tempo that can be played.
pub fn of_number(number: &str, beat: Frac) -> Option<Frac> {
    let qpm = Frac::nearest(number.trim().parse().ok()?, 1000) * beat;
    (Frac::ONE..=Frac::whole(10_000))
        .contains(&qpm)
        .then_some(qpm)
}
