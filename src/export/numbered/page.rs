//! Bars set out in blocks, with every row's beats in the same columns.

use super::beat::Row;
use super::grid::{Bar, Grid};
use crate::export::one_line;
use crate::score::Frac;
use crate::timeline::Timeline;
use std::collections::HashMap;
use unicode_width::UnicodeWidthStr;

const WIDEST_BLOCK: usize = 96;
const BARS_IN_A_BLOCK: usize = 4;
/// A row has three lines, of beams, digits and lyrics. Over them all is one of chord symbols.
const ROW_LINES: usize = 3;

/// Returns whether every note kept its exact time.
pub fn write(text: &mut String, timeline: &Timeline, grid: &Grid, rows: &[Row]) -> bool {
    let mut setter = Setter::new(timeline, grid, rows);
    let mut bars = grid.bars.iter().map(|bar| setter.bar(bar)).peekable();
    let mut tonic = grid.first_do();
    while let Some(first) = bars.next() {
        let is_pickup = grid.meter.beat() * first.bar.beats.end < grid.meter.bar_length();
        let mut width = first.width();
        let mut block = vec![first];
        while block.len() < BARS_IN_A_BLOCK + usize::from(is_pickup)
            && let Some(next) = bars.next_if(|next| width + next.width() <= WIDEST_BLOCK)
        {
            width += next.width();
            block.push(next);
        }
        let mut keys = String::new();
        for set in &block {
            let changes = std::mem::replace(&mut tonic, set.bar.tonic) != tonic;
            let key = if changes {
                format!("key{tonic}")
            } else {
                String::new()
            };
            keys += &format!("{key:0$}", set.width());
        }
        text.push('\n');
        write_block(text, &keys, &block);
    }
    drop(bars);
    setter.is_exact
}

fn write_block(text: &mut String, keys: &str, block: &[SetBar]) {
    let mut put = |line: String| *text += &format!("{}\n", line.trim_end());
    let cells = |line: usize| block.iter().map(move |set| set.lines[line].as_str());
    let barred = |line| {
        cells(line)
            .map(|cell| format!("| {cell}"))
            .collect::<String>()
            + "|"
    };
    let comment = |line| {
        let words = cells(line).collect::<Vec<_>>().join("  ");
        (!words.trim().is_empty()).then(|| format!("//{words}"))
    };
    if !keys.trim().is_empty() {
        put(keys.into());
    }
    comment(0).into_iter().for_each(&mut put);
    let is_heard = |&beams: &usize| {
        cells(beams + 1).any(|cell| cell.contains(|c| c != '0' && c != ' '))
            || comment(beams + 2).is_some()
    };
    let rows = (1..block[0].lines.len()).step_by(ROW_LINES);
    // Rows that rest need writing only to keep the place of those below them.
    let last = rows.clone().rfind(is_heard).unwrap_or(1);
    for beams in rows.take_while(|&beams| beams <= last) {
        put(barred(beams));
        put(barred(beams + 1));
        comment(beams + 2).into_iter().for_each(&mut put);
    }
}

/// A bar's share of each line of a block, all of one width.
struct SetBar<'a> {
    bar: &'a Bar,
    lines: Vec<String>,
}

impl SetBar<'_> {
    fn width(&self) -> usize {
        "| ".len() + self.lines[1].len()
    }
}

struct Setter<'a> {
    rows: &'a [Row],
    /// What a beat weighs when a digit with no beam is one unit, or a quarter in 6/8.
    plain_weight: i64,
    /// Lyrics and chord symbols, by line and beat.
    comments: HashMap<(usize, i64), String>,
    is_exact: bool,
}

impl<'a> Setter<'a> {
    fn new(timeline: &Timeline, grid: &Grid, rows: &'a [Row]) -> Self {
        let mut comments: HashMap<_, String> = HashMap::new();
        let mut add = |line: usize, time: Frac, words: String| {
            *comments
                .entry((line, grid.beats_at(time).floor()))
                .or_default() += &words;
        };
        for chord in &timeline.chords {
            let name = chord
                .symbol
                .as_ref()
                .map_or("N.C.".into(), ToString::to_string);
            add(0, chord.start, one_line(&name) + " ");
        }
        for lyric in &timeline.lyrics {
            let row = rows
                .iter()
                .position(|row| row.voice == lyric.voice)
                .unwrap_or(0);
            let end = if lyric.syllable.hyphen { "-" } else { " " };
            add(
                (row + 1) * ROW_LINES,
                lyric.start,
                one_line(&lyric.syllable.text) + end,
            );
        }
        Self {
            rows,
            plain_weight: if grid.meter.beat() == Frac::new(3, 2) {
                12
            } else {
                8
            },
            comments,
            is_exact: true,
        }
    }

    fn bar<'b>(&mut self, bar: &'b Bar) -> SetBar<'b> {
        let mut lines = vec![String::new(); 1 + ROW_LINES * self.rows.len()];
        for beat in bar.beats.clone() {
            let mut comment = |line| self.comments.remove(&(line, beat)).unwrap_or_default();
            let mut cells = vec![comment(0)];
            for row in self.rows {
                let group = row.group(beat, bar.tonic, self.plain_weight);
                self.is_exact &= !group.is_rounded;
                let lyrics = comment(cells.len() + 2);
                cells.extend([group.beams + " ", group.digits + " ", lyrics]);
            }
            let width = cells.iter().map(|cell| cell.width()).max().unwrap_or(0);
            for (line, cell) in lines.iter_mut().zip(cells) {
                *line += &cell;
                *line += &" ".repeat(width - cell.width());
            }
        }
        // Room for a change of key over the bar.
        let missing = "keyF#".len().saturating_sub(lines[1].len() + 1);
        lines
            .iter_mut()
            .for_each(|line| *line += &" ".repeat(missing));
        SetBar { bar, lines }
    }
}
