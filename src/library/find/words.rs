//! Matching typed words against a tune's title, number, composer, lyrics, rhythm, key and meter.

use memchr::memmem::Finder;

use super::folded::Folded;
use crate::score::{Field, Key, Meter, Mode, NoteName, Score};

const MOST_LYRIC_BYTES: usize = 16 << 10;
/// Shorter words are too easily turned into others.
const FEWEST_LETTERS_TO_FORGIVE: usize = 4;

/// What a tune can be found by.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Traits {
    pub number: Option<u32>,
    pub key: Option<Key>,
    pub meter: Option<Meter>,
    titles: Folded,
    /// Its rhythm, its makers and where it is from.
    facts: Folded,
    lyrics: Folded,
}

impl Traits {
    pub fn of(score: &Score, title: &str, number: Option<u32>) -> Self {
        let (paper, first) = (
            &score.paper,
            score.voices.iter().find_map(|it| it.measures.first()),
        );
        let subtitles = paper.subtitles.iter().map(|it| &*it.text);
        let fields = [Field::Lyricist, Field::Origin]
            .into_iter()
            .flat_map(|it| paper.field(it));
        let facts = [&score.rhythm, &score.composer, &score.arranger].into_iter();
        Self {
            number,
            key: score.key(),
            meter: first.and_then(|measure| measure.meter),
            titles: Folded::of_all([title].into_iter().chain(subtitles)),
            facts: Folded::of_all(facts.chain(fields.map(|it| &it.text)).map(String::as_str)),
            lyrics: Folded::of(&lyrics(score)),
        }
    }
}

/// Every verse, with its syllables joined into words.
fn lyrics(score: &Score) -> String {
    let mut text = String::new();
    for voice in &score.voices {
        let mut verses: Vec<String> = Vec::new();
        for event in voice.measures.iter().flat_map(|measure| &measure.events) {
            let sung = &event.marks().verses;
            verses.resize_with(verses.len().max(sung.len()), String::new);
            for (verse, syllable) in verses.iter_mut().zip(sung) {
                verse.extend(
                    syllable
                        .iter()
                        .flat_map(|it| [&*it.text, if it.hyphen { "" } else { " " }]),
                );
            }
        }
        text.extend(verses.iter().flat_map(|verse| [verse, " "]));
    }
    text.extend(score.paper.words.iter().flat_map(|line| [&line.text, " "]));
    text.truncate(text.floor_char_boundary(MOST_LYRIC_BYTES));
    text
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Strictness {
    Exact,
    OneSlip,
}

/// What was typed. A tune must match every term.
pub struct Words {
    terms: Vec<Term>,
    whole: Finder<'static>,
}

struct Term {
    letters: Vec<char>,
    at_word_start: Finder<'static>,
    /// `None` for a term so short that it is inside most words.
    anywhere: Option<Finder<'static>>,
    /// Less the middle letter, so that one slip leaves either of them whole.
    halves: Option<[Finder<'static>; 2]>,
    number: Option<u32>,
    meter: Option<Meter>,
    key: Option<(NoteName, Option<Mode>)>,
}

/// Where a term was found, from the best place to the worst.
#[derive(Clone, Copy)]
enum Cost {
    Exact = 0,
    Title = 1,
    Facts = 2,
    InsideTitle = 4,
    FileName = 5,
    Lyrics = 6,
    Slip = 100,
}

impl Words {
    /// `None` if there are none.
    pub fn new(text: &str) -> Option<Self> {
        let folded = Folded::of(text);
        let words: Vec<_> = folded.words().collect();
        let (mut terms, mut rest) = (Vec::new(), &words[..]);
        while !rest.is_empty() {
            if rest[0] == "in" && read_key(&rest[1..]).is_some() {
                rest = &rest[1..];
            }
            let (key, length) =
                read_key(rest).map_or((None, 1), |(key, length)| (Some(key), length));
            terms.push(Term::new(&rest[..length].join(" "), key));
            rest = &rest[length..];
        }
        let whole = finder(folded.as_str());
        (!terms.is_empty()).then_some(Self { terms, whole })
    }

    /// The lower, the better.
    pub fn rank(
        &self,
        tune: &Traits,
        file_name: &Folded,
        strictness: Strictness,
    ) -> Option<impl Ord + use<>> {
        let cost = |term: &Term| {
            let slip = || {
                (strictness == Strictness::OneSlip && term.is_nearly_in(tune)).then_some(Cost::Slip)
            };
            term.cost(tune, file_name)
                .or_else(slip)
                .map(|cost| cost as u32)
        };
        let cost: u32 = self.terms.iter().map(cost).sum::<Option<_>>()?;
        let in_one_piece = tune.titles.holds(&self.whole);
        // Of the titles that hold the words as typed, the shortest is nearest to them.
        Some((
            cost,
            if in_one_piece {
                tune.titles.as_str().len()
            } else {
                usize::MAX
            },
        ))
    }
}

impl Term {
    fn new(text: &str, key: Option<(NoteName, Option<Mode>)>) -> Self {
        let letters: Vec<_> = text.chars().collect();
        let is_word = key.is_none() && !text.contains(|c: char| c.is_ascii_digit());
        let (part, middle) = (
            |it: &[char]| finder(&String::from_iter(it)),
            letters.len() / 2,
        );
        Self {
            at_word_start: finder(&format!(" {text}")),
            anywhere: (is_word && text.len() >= 3).then(|| finder(text)),
            halves: (is_word && letters.len() >= FEWEST_LETTERS_TO_FORGIVE)
                .then(|| [part(&letters[..middle]), part(&letters[middle + 1..])]),
            number: text.parse().ok(),
            meter: Meter::read(text),
            key,
            letters,
        }
    }

    fn cost(&self, tune: &Traits, file_name: &Folded) -> Option<Cost> {
        let in_key = |((tonic, mode), key): ((_, Option<Mode>), Key)| {
            key.tonic == tonic && mode.is_none_or(|mode| mode == key.mode)
        };
        let starts = |text: &Folded| text.holds(&self.at_word_start);
        let inside = |text: &Folded| self.anywhere.as_ref().is_some_and(|it| text.holds(it));
        // Chinese and Japanese are written without spaces.
        let is_sung =
            || starts(&tune.lyrics) || (!self.letters[0].is_ascii() && inside(&tune.lyrics));
        if self.key.zip(tune.key).is_some_and(in_key)
            || (self.number.is_some() && self.number == tune.number)
            || (self.meter.is_some() && self.meter == tune.meter)
        {
            Some(Cost::Exact)
        } else if starts(&tune.titles) {
            Some(Cost::Title)
        } else if starts(&tune.facts) {
            Some(Cost::Facts)
        } else if inside(&tune.titles) {
            Some(Cost::InsideTitle)
        } else if starts(file_name) {
            Some(Cost::FileName)
        } else {
            is_sung().then_some(Cost::Lyrics)
        }
    }

    fn is_nearly_in(&self, tune: &Traits) -> bool {
        let could_be_in =
            |text: &&Folded| self.halves.iter().flatten().any(|half| text.holds(half));
        let texts = [&tune.titles, &tune.facts, &tune.lyrics].into_iter();
        (texts.filter(could_be_in).flat_map(Folded::words))
            .any(|word| one_slip_apart(&self.letters, word))
    }
}

fn finder(text: &str) -> Finder<'static> {
    Finder::new(text).into_owned()
}

/// One letter is wrong, missing or too many, or two have changed places.
fn one_slip_apart(typed: &[char], word: &str) -> bool {
    let same = typed
        .iter()
        .zip(word.chars())
        .take_while(|(a, b)| *a == b)
        .count();
    let (typed, rest) = (&typed[same..], word.chars().skip(same));
    let agree_after = |(ours, theirs): (usize, usize)| {
        typed
            .iter()
            .skip(ours)
            .copied()
            .eq(rest.clone().skip(theirs))
    };
    let swapped = typed.iter().take(2).rev().copied().eq(rest.clone().take(2));
    [(1, 1), (0, 1), (1, 0)].into_iter().any(agree_after) || (swapped && agree_after((2, 2)))
}

/// Reads `g`, `gm`, `f# minor`, `b flat major` or `ador`, and says how many words it took.
fn read_key(words: &[&str]) -> Option<((NoteName, Option<Mode>), usize)> {
    let (letter, rest) = words.first()?.split_at_checked(1)?;
    let mut tonic = NoteName {
        step: "cdefgab".find(letter)? as u8,
        alter: 0,
    };
    let signed = |sign, alter| Some((alter, rest.strip_prefix(sign)?));
    let (alter, rest) = signed('#', 1).or(signed('b', -1)).unwrap_or((0, rest));
    tonic.alter = alter;
    if !rest.is_empty() {
        let mode = if rest == "m" {
            Mode::Minor
        } else {
            read_mode(rest)?
        };
        return Some(((tonic, Some(mode)), 1));
    }
    let mut length = 1;
    if let Some(&sign @ ("sharp" | "flat")) = words.get(1) {
        (tonic.alter, length) = (if sign == "sharp" { 1 } else { -1 }, 2);
    }
    let mode = words.get(length).and_then(|word| read_mode(word));
    Some(((tonic, mode), length + usize::from(mode.is_some())))
}

fn read_mode(word: &str) -> Option<Mode> {
    let mut modes = Mode::ALL.into_iter();
    modes.find(|mode| word.len() >= 3 && mode.name().starts_with(word))
}
