//! Spaces that put bar lines under one another.

use std::collections::{BTreeMap, HashMap};

use unicode_width::UnicodeWidthStr;

use super::tune::{Line, Tune, closing_bars};
use crate::notation::rewrite::{Replacement, apply};
use crate::source::Span;

/// Lines go together if they start at the same bar of different voices. With one voice, all do.
pub fn bars(tune: &Tune) -> String {
    let (mut voice, mut bars_so_far) = ("", HashMap::<&str, usize>::new());
    let mut systems: BTreeMap<usize, Vec<Line>> = BTreeMap::new();
    for &line in tune.body {
        voice = line.voice().unwrap_or(voice);
        if line.is_music() {
            let bars = bars_so_far.entry(voice).or_default();
            systems.entry(*bars).or_default().push(line);
            *bars += closing_bars(line).count();
        }
    }
    let mut systems: Vec<_> = systems.into_values().collect();
    if bars_so_far.len() == 1 {
        systems = vec![systems.concat()];
    }
    let mut gaps: Vec<_> = systems
        .iter()
        .flat_map(|lines| gaps(tune.text, lines))
        .collect();
    gaps.sort_by_key(|(span, _)| *span);
    apply(tune.text, &gaps)
}

/// The spaces before each bar line, as they are to be.
fn gaps(text: &str, lines: &[Line]) -> Vec<Replacement> {
    let cells = |line: &Line| {
        let mut from = text[..line.span().start()]
            .trim_end_matches([' ', '\t'])
            .len();
        let cell = |bar: &super::Token| {
            // In `:|` it is the stroke that lines up.
            let stroke = bar.span.start() + bar.text.find('|').unwrap_or(0);
            let music = text[from..bar.span.start()].trim_end();
            let gap = Span::new(from + music.len(), bar.span.start());
            from = stroke;
            (music.width() + stroke - gap.end(), gap)
        };
        closing_bars(*line).map(cell).collect::<Vec<_>>()
    };
    let rows: Vec<_> = lines.iter().map(cells).collect();
    let mut widths: Vec<usize> = Vec::new();
    for row in &rows {
        widths.resize(widths.len().max(row.len()), 0);
        (widths.iter_mut().zip(row)).for_each(|(widest, (width, _))| *widest = *width.max(widest));
    }
    let cells = rows.iter().flat_map(|row| row.iter().zip(&widths));
    cells
        .map(|(&(width, gap), widest)| (gap, " ".repeat(1 + widest - width)))
        .collect()
}
