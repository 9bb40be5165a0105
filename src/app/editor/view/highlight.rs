//! Colouring one line.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use egui::text::LayoutJob;
use egui::{FontId, Galley, TextFormat, Ui};

use crate::app::kit::bidi::{self, Piece};
use crate::app::kit::code::color_of;
use crate::app::kit::theme::Palette;
use crate::notation::{Highlight, Notation};
use crate::source::Span;

type Lines = HashMap<String, Vec<(Span, Highlight)>>;

/// Remembers the lines on screen, so that each is parsed once and not in every frame.
#[derive(Default)]
pub struct Highlighter {
    notation: Notation,
    this_frame: Lines,
    last_frame: Lines,
}

impl Highlighter {
    pub fn begin_frame(&mut self, notation: Notation) {
        self.last_frame = std::mem::take(&mut self.this_frame);
        if std::mem::replace(&mut self.notation, notation) != notation {
            self.last_frame.clear();
        }
    }

    /// Lays out `part` of a line. `prose` is free text, which by itself would be coloured as notes.
    pub fn lay_out(
        &mut self,
        ui: &Ui,
        line: &str,
        part: &Piece,
        prose: bool,
        font: &FontId,
    ) -> Arc<Galley> {
        let (palette, Range { start, end }) = (Palette::of(ui), part.range.clone());
        let (mut job, mut done) = (LayoutJob::default(), start);
        let mut append = |up_to: usize, color| {
            if let Some(text) = line.get(done..up_to.min(end)).filter(|it| !it.is_empty()) {
                let format = TextFormat::simple(font.clone(), color);
                job.append(bidi::mirrored(text, part.is_reversed), 0.0, format);
                done += text.len();
            }
        };
        for &(span, highlight) in if prose { &[] } else { self.highlights(line) } {
            append(span.start(), palette.text);
            append(span.end(), color_of(palette, highlight));
        }
        append(
            end,
            if prose {
                palette.text_weak
            } else {
                palette.text
            },
        );
        ui.painter().layout_job(job)
    }

    fn highlights(&mut self, line: &str) -> &[(Span, Highlight)] {
        let find = || {
            self.last_frame
                .remove(line)
                .unwrap_or_else(|| self.notation.highlight(line))
        };
        self.this_frame.entry(line.to_owned()).or_insert_with(find)
    }
}
