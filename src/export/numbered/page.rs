//! Bars set out in blocks, with every row's beats in the same columns.

use super::beat::{Group, Hand, Row};
use super::grid::{Bar, Grid};
use super::lyrics;
use crate::score::{Dialect, Frac};
use crate::source::one_line;
use crate::timeline::Timeline;
use std::collections::HashMap;
use std::ops::Range;
use unicode_width::UnicodeWidthStr;

const WIDEST_BLOCK: usize = 96;
const BARS_IN_A_BLOCK: usize = 4;

pub struct Page<'a> {
    grid: &'a Grid,
    rows: &'a [Row],
    /// One for each row, or none.
    names: &'a [String],
    hand: Hand,
    /// By beat.
    chords: HashMap<i64, String>,
    /// How many each row has.
    verses: Vec<usize>,
}

/// A bar's share of each line of a block, all of one width.
struct SetBar<'a> {
    bar: &'a Bar,
    width: usize,
    chords: String,
    /// For each row: its beams, its digits, and each of its verses.
    rows: Vec<Vec<String>>,
    is_exact: bool,
}

impl<'a> Page<'a> {
    pub fn new(
        timeline: &Timeline,
        grid: &'a Grid,
        rows: &'a [Row],
        names: &'a [String],
        dialect: Dialect,
    ) -> Self {
        let mut chords: HashMap<_, String> = HashMap::new();
        for chord in &timeline.chords {
            let name = chord
                .symbol
                .as_ref()
                .map_or("N.C.".into(), ToString::to_string);
            *chords
                .entry(grid.beats_at(chord.start).floor())
                .or_default() += &(one_line(&name) + " ");
        }
        let mut hand = Hand {
            dialect,
            beat: grid.meter.beat(),
            underlines: true,
        };
        // One underline anywhere makes a plain digit a quarter note, and without any it is a beat.
        let mut beats = grid.bars.iter().flat_map(|bar| bar.beats.clone());
        hand.underlines = dialect == Dialect::Jianpu
            && beats.any(|beat| {
                rows.iter()
                    .any(|row| row.group(beat, grid.first_do(), hand).digits.contains('_'))
            });
        let verses = rows
            .iter()
            .map(|row| row.words.values().map(Vec::len).max().unwrap_or(0));
        Self {
            grid,
            rows,
            names,
            hand,
            chords,
            verses: verses.collect(),
        }
    }

    /// Returns whether every note kept its exact time.
    pub fn write(&self, text: &mut String) -> bool {
        let grid = self.grid;
        let mut bars = grid.bars.iter().map(|bar| self.set(bar)).peekable();
        let (mut tonic, mut is_exact) = (grid.first_do(), true);
        while let Some(first) = bars.next() {
            let is_pickup = grid.meter.beat() * first.bar.beats.end < grid.meter.bar_length();
            let mut width = first.width;
            let mut block = vec![first];
            while block.len() < BARS_IN_A_BLOCK + usize::from(is_pickup)
                && let Some(next) =
                    bars.next_if(|next| width + next.width + 2 * (block.len() + 1) <= WIDEST_BLOCK)
            {
                width += next.width;
                block.push(next);
            }
            is_exact &= block.iter().all(|set| set.is_exact);
            let key = |set: &SetBar| {
                (std::mem::replace(&mut tonic, set.bar.tonic) != tonic)
                    .then(|| format!("key{tonic}"))
            };
            let keys: Vec<_> = block.iter().map(key).collect();
            text.push('\n');
            self.write_block(text, &keys, &block);
        }
        is_exact
    }

    fn write_block(&self, text: &mut String, keys: &[Option<String>], block: &[SetBar]) {
        let beats = block[0].bar.beats.start..block[block.len() - 1].bar.beats.end;
        let named = self.names.iter().map(|name| name.width() + ": ".len());
        let margin = named
            .max()
            .unwrap_or(usize::from(self.verses.iter().any(|&count| count > 1)));
        let bar_line = |(index, set): (usize, &SetBar)| {
            let signs = self.grid.signs_at(set.bar.beats.start);
            format!(
                "{}{} ",
                if index == 0 { "|" } else { signs.closing() },
                signs.opening()
            )
        };
        let bar_lines: Vec<_> = block.iter().enumerate().map(bar_line).collect();
        // `start` may reach into the first bar line's columns.
        let line = |start: &str,
                    bar_line: &dyn Fn(&str) -> String,
                    cell: &dyn Fn(&SetBar) -> String,
                    end: &str| {
            let mut line = start.to_owned();
            let mut column = margin;
            for (set, own) in block.iter().zip(&bar_lines) {
                pad(&mut line, column);
                line += &bar_line(own);
                pad(&mut line, column + own.len());
                line += &cell(set);
                column += own.len() + set.width;
            }
            pad(&mut line, column);
            format!("{}\n", (line + end).trim_end())
        };
        let nothing = &|_: &str| String::new();
        if keys.iter().any(Option::is_some) {
            let (mut marks, mut column) = (String::new(), margin);
            for ((set, own), key) in block.iter().zip(&bar_lines).zip(keys) {
                pad(&mut marks, column);
                marks += key.as_deref().unwrap_or_default();
                column += own.len() + set.width;
            }
            *text += &format!("{}\n", marks.trim_end());
        }
        if block.iter().any(|set| !set.chords.trim().is_empty()) {
            *text += &line("//", nothing, &|set| set.chords.clone(), "");
        }
        let joined = |row: usize, line: usize| {
            block
                .iter()
                .map(|set| set.rows[row][line].as_str())
                .collect::<String>()
        };
        // Rows that rest need writing only to keep the place of those below them.
        let is_rest =
            |group: &str| group.starts_with('0') && group.chars().all(|c| "0_.".contains(c));
        let last =
            (0..self.rows.len()).rfind(|&row| !joined(row, 1).split_whitespace().all(is_rest));
        for row in 0..=last.unwrap_or(0) {
            if !joined(row, 0).trim().is_empty() {
                *text += &line("", &|_| "|".into(), &|set| set.rows[row][0].clone(), "|");
            }
            let name = self
                .names
                .get(row)
                .map_or(String::new(), |name| format!("{name}:"));
            // A line with one dash and nothing else would be read as a beam.
            let hold = if joined(row, 1).trim() == "-" {
                "*"
            } else {
                "-"
            };
            let closing = self.grid.signs_at(beats.end).closing();
            *text += &line(
                &name,
                &|own| own.into(),
                &|set| set.rows[row][1].replace('-', hold),
                closing,
            );
            let verses = self
                .words(row, beats.clone())
                .map(Vec::len)
                .max()
                .unwrap_or(0);
            for verse in 0..verses {
                let start = lyrics::prefix(&joined(row, 2 + verse), verse, verses);
                let words = line(&start, nothing, &|set| set.rows[row][2 + verse].clone(), "");
                // Further verses keep their count, which tells the reader that they skip no ending.
                let spare: &[char] = if verses > 1 {
                    &['\n']
                } else {
                    &['\n', ' ', '_']
                };
                *text += &format!("{}\n", words.trim_end_matches(spare));
            }
        }
    }

    fn words(&self, row: usize, beats: Range<i64>) -> impl Iterator<Item = &lyrics::Verses> {
        let words = self.rows[row]
            .words
            .range(Frac::from(beats.start)..Frac::from(beats.end));
        words.map(|(_, verses)| verses)
    }

    fn set<'b>(&self, bar: &'b Bar) -> SetBar<'b> {
        let groups: Vec<_> = self.rows.iter().map(|row| self.groups(row, bar)).collect();
        let mut set = SetBar {
            bar,
            width: 0,
            chords: String::new(),
            rows: self
                .verses
                .iter()
                .map(|verses| vec![String::new(); 2 + verses])
                .collect(),
            is_exact: !groups.iter().flatten().any(|group| group.is_rounded),
        };
        for (index, beat) in bar.beats.clone().enumerate() {
            set.chords += self.chords.get(&beat).map_or("", String::as_str);
            for (row, lines) in set.rows.iter_mut().enumerate() {
                let Group { beams, digits, .. } = &groups[row][index];
                lines[0] += beams;
                lines[1] += &format!("{digits} ");
                for (verse, line) in lines[2..].iter_mut().enumerate() {
                    line.extend(
                        self.words(row, beat..beat + 1)
                            .map(|verses| lyrics::syllable(verses, verse)),
                    );
                }
            }
            let mut lines: Vec<_> = set
                .rows
                .iter_mut()
                .flatten()
                .chain([&mut set.chords])
                .collect();
            set.width = lines.iter().map(|line| line.width()).max().unwrap_or(0);
            lines.iter_mut().for_each(|line| pad(line, set.width));
        }
        // Room for a change of key over the bar.
        set.width = set.width.max("keyF#".len() - 1);
        set
    }

    fn groups(&self, row: &Row, bar: &Bar) -> Vec<Group> {
        let mut groups: Vec<Group> = Vec::new();
        for beat in bar.beats.clone() {
            let mut group = row.group(beat, bar.tonic, self.hand);
            if let Some(last) = groups.last_mut().filter(|_| self.hand.beat == Frac::ONE) {
                last.take_dot(&mut group);
            }
            groups.push(group);
        }
        groups
    }
}

fn pad(line: &mut String, width: usize) {
    *line += &" ".repeat(width.saturating_sub(line.width()));
}
