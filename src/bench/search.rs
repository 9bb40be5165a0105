//! Finding tunes in a big library.

use fastrand::Rng;

use super::inputs::Bench;
use super::measure::{Outcome, milliseconds, percentile, report};
use crate::library::{Catalog, Hit, Query};
use crate::notation::Notation;
use crate::song::Book;
use crate::timeline::Performance;

const TUNES: usize = 30_000;
const PHRASES: usize = 300;
const NOTES: usize = 12;

pub fn words_and_melodies(bench: &Bench) -> Outcome {
    let (book, mut dice) = (Book::new(Notation::Abc, &bench.book), Rng::with_seed(0));
    if bench.book.trim().is_empty() {
        return Err("the book has no tunes".into());
    }
    // It is read last, so that it wins no tie by coming first.
    let own = bench.file("search/z/book.abc", &bench.book)?;
    bench.file(
        "search/spliced.abc",
        &spliced(
            &bench.book,
            TUNES.saturating_sub(book.tunes.len()),
            &mut dice,
        ),
    )?;
    let mut catalog = Catalog::default();
    let time = milliseconds(|| catalog = Catalog::of(&bench.path("search")));
    report(
        "reading a library of 30,000 tunes",
        format_args!("{time:.0} ms"),
    );
    let find = |query: Query| {
        let mut hits = Vec::new();
        (
            milliseconds(|| hits = query.find(&catalog).unwrap_or_default()),
            hits,
        )
    };

    let typed = ["the silver spear", "jig g major", "rakes of malow", "1814"];
    let keystrokes = typed
        .iter()
        .flat_map(|text| (1..=text.len()).map(|end| &text[..end]));
    let times: Vec<_> = keystrokes
        .map(|text| find(Query::Words(text.into())).0)
        .collect();
    let (median, worst) = (percentile(times.clone(), 50), percentile(times, 100));
    report(
        "a search by words, at each key",
        format_args!("{median:.1} ms; at worst {worst:.1} ms"),
    );

    for (what, has_slip) in [
        ("twelve notes", false),
        ("twelve notes, one of them wrong", true),
    ] {
        let (mut times, mut found) = (Vec::new(), 0);
        while times.len() < PHRASES {
            let tune = dice.usize(..book.tunes.len());
            let Some(phrase) = phrase(&book, tune, has_slip, &mut dice) else {
                continue;
            };
            let (time, hits) = find(Query::Melody(phrase));
            let is_right = |hit: &Hit| hit.song.path == own && hit.tune == tune;
            found += usize::from(hits.iter().take(3).any(is_right));
            times.push(time);
        }
        let (share, time) = (100.0 * found as f64 / PHRASES as f64, percentile(times, 99));
        report(
            &format!("a search by {what}"),
            format_args!("among the first three: {share:.1}%; 99th percentile {time:.1} ms"),
        );
    }
    Ok(())
}

/// From anywhere in the first voice, in a random key and without its rhythm.
fn phrase(book: &Book, tune: usize, has_slip: bool, dice: &mut Rng) -> Option<String> {
    const NAMES: [&str; 12] = [
        "=C", "^C", "=D", "^D", "=E", "=F", "^F", "=G", "^G", "=A", "^A", "=B",
    ];
    let timeline = book.compile(tune, &Performance::AS_WRITTEN).timeline;
    let notes: Vec<_> = timeline
        .notes
        .iter()
        .filter(|note| note.voice == 0)
        .collect();
    let tops = notes
        .chunk_by(|a, b| a.start == b.start)
        .filter_map(|chord| chord.iter().map(|it| it.pitch).max());
    let (pitches, shift): (Vec<_>, _) = (tops.map(i32::from).collect(), dice.i32(-5..=6));
    let mut pitches = dice.choice(pitches.windows(NOTES))?.to_vec();
    if has_slip {
        pitches[dice.usize(..NOTES)] += dice.choice([-2, -1, 1, 2])?;
    }
    let note = |pitch: &i32| {
        let (name, octaves) = (
            NAMES[(pitch + shift).rem_euclid(12) as usize],
            (pitch + shift) / 12 - 5,
        );
        name.to_owned()
            + &if octaves < 0 { "," } else { "'" }.repeat(octaves.unsigned_abs() as usize)
    };
    Some(pitches.iter().map(note).collect())
}

/// Tunes put together from the book's own bars and title words, so that they are hard to tell from it.
fn spliced(book: &str, tunes: usize, dice: &mut Rng) -> String {
    let field = |name| book.lines().filter_map(move |line| line.strip_prefix(name));
    let words: Vec<_> = field("T:").flat_map(str::split_whitespace).collect();
    let is_plain =
        |bar: &&str| bar.len() > 5 && bar.chars().all(|c| "ABCDEFGabcdefg234 ".contains(c));
    let bars: Vec<_> = book.split(['|', '"']).filter(is_plain).collect();
    let tune = |number| {
        let mut some = |of: &[&str], count| {
            Vec::from_iter((0..count).filter_map(|_| dice.choice(of).map(|it| it.to_string())))
        };
        let (title, music) = (some(&words, 3).join(" "), some(&bars, 16).join("|"));
        let (rhythm, key) = (["jig", "reel"][number % 2], ["G", "D", "A"][number % 3]);
        format!("X:{number}\nT:{title}\nR:{rhythm}\nL:1/8\nK:{key}\n|:{music}:|\n\n")
    };
    (0..tunes).map(tune).collect()
}
