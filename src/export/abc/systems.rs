//! Voices set under one another, line by line, with their bar lines in columns.

use unicode_width::UnicodeWidthStr;

use super::cell::Cell;
use super::{header, lines, staff};
use crate::score::Score;

/// Whether the voices have the same bars, and the song does not set out its lines or parts itself.
pub fn suit(score: &Score, voices: &[&[Cell]]) -> bool {
    let is_plain = |cell: &Cell| cell.piece.break_after.is_none() && !lines::has_paragraph(cell);
    let agrees = |cells: &&[Cell]| {
        let mut pairs = cells.iter().zip(voices[0]);
        cells.len() == voices[0].len()
            && pairs.all(|(own, first)| is_plain(own) && own.measure.length == first.measure.length)
    };
    let has_parts = score
        .voices
        .iter()
        .any(|voice| !voice.form.order.is_empty());
    voices.len() > 1 && !has_parts && voices.iter().all(agrees)
}

pub fn write(score: &Score, voices: &[&[Cell]]) -> String {
    let field = |index| format!("[V:{}]", header::voice_id(score, index));
    let fields: Vec<_> = (0..voices.len()).map(field).collect();
    let places = score.voices[0].places();
    let mut text = String::new();
    for line in lines::of(voices) {
        let mut rows = fields.clone();
        for at in line.clone() {
            let (ends_line, ends_voice) = (at + 1 == line.end, at + 1 == voices[0].len());
            add_column(
                &mut rows,
                voices
                    .iter()
                    .map(|cells| cells[at].text(at == line.start, false)),
            );
            add_column(
                &mut rows,
                voices
                    .iter()
                    .map(|cells| cells[at].bar_line(ends_line, ends_voice)),
            );
        }
        text += &match places
            .get(line.start)
            .filter(|_| places.len() == voices[0].len())
        {
            Some(place) if place.lead.is_zero() => format!("% bar {}\n", place.number),
            Some(place) => format!("% into bar {}\n", place.number + 1),
            None => "%\n".into(),
        };
        for (row, cells) in rows.iter().zip(voices) {
            text += row.trim_end();
            text.push('\n');
            text += &staff::words(score, &cells[line.clone()]);
        }
    }
    text
}

/// Each row's entry starts one space after the longest row.
fn add_column(rows: &mut [String], entries: impl Iterator<Item = String>) {
    let start = rows.iter().map(|row| row.width()).max().unwrap_or_default() + 1;
    for (row, entry) in rows.iter_mut().zip(entries) {
        *row += &" ".repeat(start - row.width());
        *row += entry.trim_end();
    }
}
