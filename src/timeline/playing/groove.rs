//! Accompaniment patterns: what is struck when in a bar, whatever the chord.

use crate::score::{DrumStroke, Frac, Meter, Style};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hit {
    Bass,
    /// The bass plays this tone of the chord, counted from the root as 0.
    BassTone(usize),
    Chord,
    /// One tone of the voiced chord, from the lowest.
    Tone(usize),
    /// A General MIDI drum and its velocity.
    Drum(u8, u8),
}

#[derive(Clone, Copy, Debug)]
pub struct Stroke {
    pub start: Frac,
    pub length: Frac,
    pub hit: Hit,
}

/// Strokes that come round again after `period`.
#[derive(Clone, Debug, Default)]
pub struct Groove {
    pub period: Frac,
    pub strokes: Vec<Stroke>,
}

/// The letters of a pattern. `-` lengthens the stroke before it, and any other sign is a rest.
fn hits(letter: char) -> &'static [Hit] {
    match letter {
        'f' => &[Hit::Bass],
        'b' => &[Hit::Bass, Hit::Chord],
        'c' => &[Hit::Chord],
        '3' => &[Hit::BassTone(1)],
        '5' => &[Hit::BassTone(2)],
        'g' | 'G' => &[Hit::Tone(0)],
        'h' | 'H' => &[Hit::Tone(1)],
        'i' | 'I' => &[Hit::Tone(2)],
        'j' | 'J' => &[Hit::Tone(3)],
        'K' => &[Hit::Drum(36, 78)],
        'S' => &[Hit::Drum(38, 70)],
        'R' => &[Hit::Drum(37, 60)],
        'X' => &[Hit::Drum(42, 58)],
        'x' => &[Hit::Drum(42, 40)],
        'P' => &[Hit::Drum(44, 50)],
        'Y' => &[Hit::Drum(51, 60)],
        'y' => &[Hit::Drum(51, 44)],
        _ => &[],
    }
}

impl Groove {
    /// A bass and chords that suit the meter.
    pub fn plain(meter: Meter) -> Self {
        match (meter.count, meter.unit) {
            _ if meter.is_compound() => {
                Self::of_lines(Frac::new(24, meter.unit.into()), &["f-.5-.", "..c..c"])
            }
            (2 | 4, 2) => Self::of_lines(Frac::whole(4), &["f--.5--.", "..c...c."]),
            (2 | 4, _) => Self::of_lines(meter.bar_length(), &["f--.5--.", "..c...c."]),
            (3, _) => Self::of_lines(meter.bar_length(), &["f--...", "..c.c."]),
            (count, unit) => {
                // Twos, with a three at the end of an odd bar.
                let pairs = "f.c.".repeat(usize::from(count / 2).max(1))
                    + if count % 2 == 1 { "c." } else { "" };
                Self::of_lines(Frac::new(2 * pairs.len() as i64, unit.into()), &[&pairs])
            }
        }
    }

    pub fn of_style(style: Style, meter: Meter) -> Self {
        let (quarters, lines): (i64, &[&str]) = match style {
            _ if meter.is_compound() && meter.unit == 8 => {
                (3, &["f--5-f", "c--c--", "K..R..", "XxxXxx"])
            }
            Style::Ballad => (
                4,
                &[
                    "f----f5-", "c-------", "..hij-ih", "K....K..", "..R...R.", "xxxxxxxx",
                ],
            ),
            Style::Pop => (
                4,
                &["f--ff-5-", "c--c--c-", "K..KK...", "..S...S.", "XxXxXxXx"],
            ),
            Style::Swing => (4, &["f353", "c-...c--....", "Y..Y.yY..Y.y", ".P.P"]),
            Style::Bossa => (
                8,
                &[
                    "f--55--ff--55--f",
                    "c-.c-.c-..c-.c-.",
                    "K..KK..KK..KK..K",
                    "R..R..R...R..R..",
                    "XxXxXxXxXxXxXxXx",
                ],
            ),
            Style::Waltz if meter.count == 3 => {
                (6, &["f-.5-.", "..c.c...c.c.", "K..K..", ".PP.PP"])
            }
            Style::Waltz => (
                meter.count.into(),
                &[
                    &format!("f.{}", "c.".repeat(usize::from(meter.count) - 1)),
                    "K...",
                ],
            ),
        };
        Self::of_lines(quarters.into(), lines)
    }

    /// Each line shares the period equally among its letters.
    fn of_lines(period: Frac, lines: &[&str]) -> Self {
        let shares = |line: &str| {
            let mut shares: Vec<(char, u8)> = Vec::new();
            for letter in line.chars() {
                match shares.last_mut() {
                    Some((_, share)) if letter == '-' => *share += 1,
                    _ => shares.push((letter, 1)),
                }
            }
            Self::of_letters(period, &shares).strokes
        };
        Self {
            period,
            strokes: lines.iter().copied().flat_map(shares).collect(),
        }
    }

    pub fn of_letters(period: Frac, letters: &[(char, u8)]) -> Self {
        Self::of_shares(period, letters, |&letter| hits(letter).to_vec())
    }

    pub fn of_drums(period: Frac, drums: &[DrumStroke]) -> Self {
        Self::of_shares(period, drums, |drum| {
            drum.map(|(key, velocity)| Hit::Drum(key, velocity))
                .into_iter()
                .collect()
        })
    }

    fn of_shares<T>(period: Frac, shares: &[(T, u8)], hits: impl Fn(&T) -> Vec<Hit>) -> Self {
        let unit = period
            / shares
                .iter()
                .map(|(_, share)| i64::from(*share))
                .sum::<i64>();
        let (mut strokes, mut start) = (Vec::new(), Frac::ZERO);
        for (what, share) in shares {
            let length = unit * i64::from(*share);
            strokes.extend(
                hits(what)
                    .into_iter()
                    .map(|hit| Stroke { start, length, hit }),
            );
            start += length;
        }
        Self { period, strokes }
    }
}
