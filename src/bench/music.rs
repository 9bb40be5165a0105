//! Made-up music to measure with.

use std::fmt::Write;

/// Eight eighth notes to the bar, with chord symbols over the first voice.
pub fn tune(seed: u64, bars: usize, voices: usize) -> String {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut text = format!(
        "X:{}\nT:Reel number {seed}\nR:reel\nM:4/4\nL:1/8\nQ:1/4=180\nK:G\n",
        seed + 1
    );
    for voice in 0..voices {
        if voices > 1 {
            writeln!(text, "V:{}", voice + 1).ok();
        }
        for bar in 1..=bars {
            if voice == 0 {
                text += ["\"G\"", "\"C\"", "\"D7\"", "\"Em\""][random.usize(..4)];
            }
            let mut group = || -> String {
                (0..4)
                    .map(|_| char::from(b"DEFGABcdefg"[random.usize(..11)]))
                    .collect()
            };
            write!(
                text,
                "{} {}|{}",
                group(),
                group(),
                if bar % 4 == 0 { "\n" } else { "" }
            )
            .ok();
        }
    }
    text + "\n"
}

/// Cut before a tune near its middle.
pub fn halves(book: &str) -> (&str, &str) {
    let half = &book[..book.floor_char_boundary(book.len() / 2)];
    book.split_at(half.rfind("\nX:").map_or(0, |at| at + 1))
}

pub fn middle_bar_line(tune: &str) -> usize {
    let middle = tune.len() / 2;
    middle + tune[middle..].find('|').unwrap_or(0)
}

/// Three voices of quarter notes, drawn from `pitches` semitones.
pub fn chromatic_tune(bars: usize, pitches: usize) -> String {
    const NAMES: [&str; 12] = [
        "=C", "^C", "=D", "^D", "=E", "=F", "^F", "=G", "^G", "=A", "^A", "=B",
    ];
    let mut random = fastrand::Rng::with_seed(0);
    let mut text = String::from("X:1\nT:Chimes\nM:4/4\nL:1/4\nK:C\n");
    for voice in 1..=3 {
        writeln!(text, "V:{voice}").ok();
        for _ in 0..bars {
            for pitch in std::iter::repeat_with(|| random.usize(..pitches)).take(4) {
                write!(text, "{},{}", NAMES[pitch % 12], "'".repeat(pitch / 12)).ok();
            }
            text += "|\n";
        }
    }
    text
}
