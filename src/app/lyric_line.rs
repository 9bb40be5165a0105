//! The line being sung, with its current syllable marked.

use egui::text::{LayoutJob, TextFormat};
use egui::{Role, Sense, Ui, WidgetInfo};

use super::theme::{Palette, strong_font};
use crate::timeline::{Lyric, Timeline};

/// Words written without line breaks are broken after about this many syllables.
const LONGEST_LINE: usize = 24;

/// The words of the first voice that has any, in lines.
#[derive(Default)]
pub struct LyricLines {
    lines: Vec<Vec<Lyric>>,
}

impl LyricLines {
    pub fn new(timeline: &Timeline) -> Self {
        let voice = timeline.lyrics.iter().map(|lyric| lyric.voice).min();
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

    /// The line being sung at `quarters`, or in a pause the one to come.
    fn line_at(&self, quarters: f64) -> Option<&[Lyric]> {
        let over = |line: &Vec<Lyric>| line.last().is_some_and(|last| end_of(last) <= quarters);
        let line = self
            .lines
            .get(self.lines.partition_point(over))
            .or(self.lines.last());
        line.map(Vec::as_slice)
    }

    /// Fills `ui`. A line too long for it slides to keep the current syllable in view.
    pub fn show(&self, ui: &mut Ui, quarters: f64, playing: bool, text_size: f32) {
        let Some(line) = self.line_at(quarters) else {
            return;
        };
        let palette = Palette::of(ui);
        let begun = line.partition_point(|lyric| playing && lyric.start.to_f64() <= quarters);
        let mut job = LayoutJob::default();
        for (index, lyric) in line.iter().enumerate() {
            let color = match (index + 1).cmp(&begun) {
                std::cmp::Ordering::Less => palette.text,
                std::cmp::Ordering::Equal => palette.accent,
                std::cmp::Ordering::Greater => palette.text_weak,
            };
            let mut format = TextFormat::simple(strong_font(text_size), color);
            let gap = (!lyric.syllable.hyphen).then(|| format.clone());
            if index + 1 == begun {
                format.underline = (2.0, color).into();
            }
            job.append(&lyric.syllable.text, 0.0, format);
            if let Some(format) = gap {
                job.append(" ", 0.0, format);
            }
        }
        let galley = ui.painter().layout_job(job);
        let (rect, response) = ui.allocate_exact_size(ui.available_size(), Sense::hover());
        response.widget_info(|| WidgetInfo::labeled(Role::Label, true, galley.text().trim_end()));
        let mut at = rect.center() - galley.size() / 2.0;
        let overflow = (galley.size().x - rect.width()).max(0.0);
        at.x += overflow * (0.5 - begun as f32 / line.len() as f32);
        ui.painter_at(rect).galley(at, galley, palette.text);
    }
}

fn end_of(lyric: &Lyric) -> f64 {
    (lyric.start + lyric.length).to_f64()
}
