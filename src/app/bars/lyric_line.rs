//! The line being sung, with its current syllable marked.

use std::borrow::Cow;
use std::cmp::Ordering;

use egui::text::{LayoutJob, TextFormat};
use egui::{Align, Color32, Role, Sense, Ui, WidgetInfo, pos2, vec2};

use crate::app::kit::bidi;
use crate::app::kit::theme::{Palette, size, strong_font};
use crate::timeline::{Lyric, Timeline};

/// Words written without line breaks are broken after about this many syllables.
const LONGEST_LINE: usize = 24;

/// The words of one voice, in lines.
#[derive(Default)]
pub struct LyricLines {
    lines: Vec<Vec<Lyric>>,
}

impl LyricLines {
    /// Those of the first voice that has any, and if possible of one that is not `muted`.
    pub fn new(timeline: &Timeline, muted: &[bool]) -> Self {
        let voices = timeline.lyrics.iter().map(|lyric| lyric.voice);
        let voice =
            voices.min_by_key(|&voice| (muted.get(usize::from(voice)) == Some(&true), voice));
        let mut lines: Vec<Vec<Lyric>> = Vec::new();
        for lyric in timeline
            .lyrics
            .iter()
            .filter(|lyric| Some(lyric.voice) == voice)
        {
            let is_full = |line: &[Lyric]| {
                line.len() >= LONGEST_LINE && !line[line.len() - 1].syllable.hyphen
            };
            match lines.last_mut() {
                Some(line) if !lyric.syllable.starts_line && !is_full(line) => {
                    line.push(lyric.clone())
                }
                _ => lines.push(vec![lyric.clone()]),
            }
        }
        Self { lines }
    }

    pub fn is_empty(&self) -> bool {
        self.lines.is_empty()
    }

    /// The number of the line being sung at `quarters`, or in a pause of the one to come.
    fn line_at(&self, quarters: f64) -> usize {
        let over = |line: &Vec<Lyric>| line.last().is_some_and(|last| end_of(last) <= quarters);
        self.lines
            .partition_point(over)
            .min(self.lines.len().saturating_sub(1))
    }

    /// Fills `ui` but for a `margin` at each side. A line too long for it slides to keep the current syllable in view.
    pub fn show(&self, ui: &mut Ui, margin: f32, quarters: f64, playing: bool) {
        let Some(line) = self.lines.get(self.line_at(quarters)) else {
            return;
        };
        let begun = syllables_begun(line, quarters, playing);
        let palette = Palette::of(ui);
        let job = typeset(
            line,
            begun,
            size::HEADING,
            [palette.text, palette.accent, palette.text_weak],
        );
        let galley = ui.painter().layout_job(job);
        let rect = ui.available_rect_before_wrap().shrink2(vec2(margin, 0.0));
        let response = ui.allocate_rect(rect, Sense::hover());
        response.widget_info(|| WidgetInfo::labeled(Role::Label, true, galley.text()));
        let mut at = rect.center() - galley.size() / 2.0;
        let overflow = (galley.size().x - rect.width()).max(0.0);
        let way = if starts_at_right(line) { -1.0 } else { 1.0 };
        at.x += way * overflow * (0.5 - begun as f32 / line.len() as f32);
        ui.painter_at(rect).galley(at, galley, Color32::PLACEHOLDER);
    }

    /// Fills `ui` with the line being sung and, as far as they fit, the lines around it.
    pub fn show_large(&self, ui: &mut Ui, quarters: f64, playing: bool) {
        if self.is_empty() {
            ui.centered_and_justified(|ui| ui.weak("This tune has no words to sing."));
            return;
        }
        let (rect, palette) = (ui.available_rect_before_wrap(), Palette::of(ui));
        let large = (rect.width() / 18.0)
            .min(rect.height() / 5.0)
            .clamp(20.0, 96.0)
            .round();
        let lay_out = |line: &[Lyric], begun, text_size: f32, colors| {
            let mut job = typeset(line, begun, text_size, colors);
            let mut room = rect.width() - large;
            if starts_at_right(line) {
                // Wrapping would put the line's end on top, so it is set smaller instead.
                let share = room / ui.painter().layout_job(job).size().x;
                job = typeset(
                    line,
                    begun,
                    (text_size * share.min(1.0)).floor().max(1.0),
                    colors,
                );
                room = f32::INFINITY;
            }
            (job.wrap.max_width, job.halign) = (room, Align::Center);
            ui.painter().layout_job(job)
        };
        let (before, rest) = self.lines.split_at(self.line_at(quarters));
        let begun = syllables_begun(&rest[0], quarters, playing);
        let current = lay_out(
            &rest[0],
            begun,
            large,
            [palette.accent, palette.accent, palette.text],
        );
        let label = ui.interact(rect, ui.scope_id().with("sung line"), Sense::hover());
        label.widget_info(|| WidgetInfo::labeled(Role::Label, true, current.text()));

        let (painter, gap) = (ui.painter_at(rect), large / 3.0);
        let paint =
            |top, galley| painter.galley(pos2(rect.center().x, top), galley, Color32::PLACEHOLDER);
        let small = |line: &Vec<Lyric>, color| lay_out(line, 0, (large * 0.62).round(), [color; 3]);
        let top = rect.top() + ((rect.height() - current.size().y) * 0.36).max(0.0);
        let mut below = top + current.size().y + gap;
        paint(top, current);
        if let Some(previous) = before.last().map(|line| small(line, palette.gutter))
            && top - gap - previous.size().y >= rect.top()
        {
            paint(top - gap - previous.size().y, previous);
        }
        for next in rest[1..].iter().map(|line| small(line, palette.text_weak)) {
            let height = next.size().y;
            if below + height > rect.bottom() {
                break;
            }
            paint(below, next);
            below += height + gap;
        }
    }
}

fn syllables_begun(line: &[Lyric], quarters: f64, playing: bool) -> usize {
    line.partition_point(|lyric| playing && lyric.start.to_f64() <= quarters)
}

fn starts_at_right(line: &[Lyric]) -> bool {
    bidi::starts_at_right(&String::from_iter(
        line.iter().map(|lyric| &*lyric.syllable.text),
    ))
}

fn typeset(
    line: &[Lyric],
    begun: usize,
    text_size: f32,
    [sung, current, to_come]: [Color32; 3],
) -> LayoutJob {
    let mut job = LayoutJob::default();
    let mut syllables: Vec<_> = (1..).zip(line).collect();
    let is_reversed = starts_at_right(line);
    if is_reversed {
        syllables.reverse();
    }
    // Without any gap egui joins syllables of one colour, and turns them round again.
    let gap = if is_reversed { f32::EPSILON } else { 0.0 };
    for (number, lyric) in syllables {
        let color = match usize::cmp(&number, &begun) {
            Ordering::Less => sung,
            Ordering::Equal => current,
            Ordering::Greater => to_come,
        };
        let plain = TextFormat::simple(strong_font(text_size), color);
        let mut format = plain.clone();
        if number == begun {
            format.underline = ((text_size / 14.0).max(2.0), color).into();
        }
        let ends_word = !lyric.syllable.hyphen && number < line.len();
        let space = (Cow::from(if ends_word { " " } else { "" }), plain);
        let mut parts = [(bidi::visual(&lyric.syllable.text), format), space];
        if is_reversed {
            parts.reverse();
        }
        for (text, format) in parts {
            job.append(&text, gap, format);
        }
    }
    job
}

fn end_of(lyric: &Lyric) -> f64 {
    (lyric.start + lyric.length).to_f64()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::notation::Notation;
    use crate::song::Book;

    #[test]
    fn hebrew_syllables_are_shaped_one_by_one_from_the_last() {
        let book = Book::new(Notation::Abc, "X:1\nK:C\nCDE\nw:ש-לום לך\n");
        let line = &book.compile(0, &Default::default()).timeline.lyrics;
        let job = typeset(line, 0, 14.0, [Color32::WHITE; 3]);
        let ranges = job.sections.iter().map(|it| it.byte_range.clone());
        let pieces = ranges.map(|it| job.text[it.start.0..it.end.0].trim());
        assert!(pieces.filter(|it| !it.is_empty()).eq(["לך", "לום", "ש"]));
    }
}
