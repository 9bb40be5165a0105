//! The colours of a song's text.

use egui::text::LayoutJob;
use egui::{Color32, FontId, TextFormat};

use super::theme::Palette;
use crate::notation::{Highlight, Notation};

/// A few lines, as the editor would show them.
pub fn coloured(palette: &Palette, notation: Option<Notation>, text: &str, size: f32) -> LayoutJob {
    let (mut job, mut done) = (LayoutJob::default(), 0);
    let mut append = |up_to: usize, color| {
        if let Some(part) = text.get(done..up_to) {
            let format = TextFormat::simple(FontId::monospace(size), color);
            job.append(part, 0.0, format);
            done = up_to;
        }
    };
    for (span, highlight) in notation.iter().flat_map(|it| it.highlight(text)) {
        append(span.start(), palette.text);
        append(span.end(), color_of(palette, highlight));
    }
    append(text.len(), palette.text);
    job
}

pub fn color_of(palette: &Palette, highlight: Highlight) -> Color32 {
    let syntax = &palette.syntax;
    match highlight {
        Highlight::Note => syntax.note,
        Highlight::Rest => syntax.rest,
        Highlight::Bar => syntax.bar,
        Highlight::Chord => syntax.chord,
        Highlight::Lyric => syntax.lyric,
        Highlight::Field => syntax.field,
        Highlight::Value => syntax.value,
        Highlight::Keyword => syntax.keyword,
        Highlight::Decoration => syntax.decoration,
        Highlight::Number => syntax.number,
        Highlight::Comment => syntax.comment,
    }
}
