//! Sheet music: a score laid out on paper, or as one picture, and painted into a file.

use std::ops::RangeInclusive;
use std::{env, io};

use super::format::Format;
use super::parts::Parts;
use crate::layout::{self, Aids, Flow, Sheet, Style, View};
use crate::page::paint::{pdf, png, svg};
use crate::page::{POINTS_PER_MM, Page, missing_characters};
use crate::score::Score;
use crate::written::{Choice, Written};

/// The countries whose printers hold letter paper.
const LETTER_COUNTRIES: [&str; 14] = [
    "BZ", "CA", "CL", "CO", "CR", "GT", "MX", "NI", "PA", "PH", "PR", "SV", "US", "VE",
];
const MOST_NAMED_CHARACTERS: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum PaperSize {
    A4,
    Letter,
    A5,
}

impl PaperSize {
    pub const ALL: [Self; 3] = [Self::A4, Self::Letter, Self::A5];

    pub fn name(self) -> &'static str {
        ["a4", "letter", "a5"][self as usize]
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL
            .into_iter()
            .find(|size| size.name().eq_ignore_ascii_case(name))
    }

    /// Its short and long sides.
    fn millimetres(self) -> [f32; 2] {
        [[210.0, 297.0], [215.9, 279.4], [148.0, 210.0]][self as usize]
    }

    /// For a locale such as `en_US.UTF-8` or `es-MX`.
    fn of_locale(locale: &str) -> Self {
        let mut parts = locale.split(['_', '-', '.', '@']);
        if parts.any(|part| LETTER_COUNTRIES.contains(&part)) {
            Self::Letter
        } else {
            Self::A4
        }
    }
}

impl Default for PaperSize {
    /// What is usual where the user lives.
    fn default() -> Self {
        let set = |name| env::var(name).ok().filter(|value| !value.is_empty());
        let locale = ["LC_ALL", "LC_PAPER", "LANG"].into_iter().find_map(set);
        Self::of_locale(&locale.or_else(sys_locale::get_locale).unwrap_or_default())
    }
}

/// How music is set on paper. A picture takes its width from the paper too.
#[derive(Clone, Debug, PartialEq)]
pub struct PageSetup {
    pub paper: PaperSize,
    pub landscape: bool,
    /// At 1 a staff is 7 mm high.
    pub scale: f32,
    pub parts: Parts,
    pub view: View,
    pub aids: Aids,
}

impl Default for PageSetup {
    fn default() -> Self {
        Self {
            paper: PaperSize::default(),
            landscape: false,
            scale: 1.0,
            parts: Parts::default(),
            view: View::Natural,
            aids: Aids::default(),
        }
    }
}

impl PageSetup {
    pub const SCALES: RangeInclusive<f32> = 0.25..=4.0;

    pub fn sheet(&self) -> Sheet {
        let [short, long] = self.paper.millimetres().map(|side| side * POINTS_PER_MM);
        let (width, height) = if self.landscape {
            (long, short)
        } else {
            (short, long)
        };
        Sheet::new(width, height, self.scale)
    }

    /// The chosen parts, in the chosen view.
    pub fn written(&self, score: &Score) -> io::Result<Written> {
        let write = |score: &Score, choice: &Choice| self.view.write(score, choice, self.aids);
        self.parts.written_by(score, self.parts.rests(), write)
    }

    pub fn pages(&self, score: &Score, written: &Written) -> Vec<Page> {
        let sheet = self.sheet();
        layout::paginate(&[self.view.lay_out(score, written, &sheet.style())], &sheet)
            .numbered(&sheet)
    }

    /// All the music in one piece, with no more paper than it needs.
    pub fn picture(&self, score: &Score, written: &Written) -> Page {
        let sheet = self.sheet();
        layout::strip(
            &self
                .view
                .lay_out(score, written, &Style::endless(sheet.style().width)),
            sheet.space,
        )
    }

    /// One tune before it is put on any page, and a sentence for each thing that it cannot show.
    pub fn engrave(&self, score: &Score, style: &Style) -> io::Result<(Flow, Vec<String>)> {
        let written = self.written(score)?;
        Ok((self.view.lay_out(score, &written, style), written.losses))
    }

    /// The pages of a PDF or else the one picture, and a sentence for each thing that they cannot show.
    pub fn lay_out(&self, score: &Score, format: Format) -> io::Result<(Vec<Page>, Vec<String>)> {
        let mut written = self.written(score)?;
        let pages = match format {
            Format::Pdf => self.pages(score, &written),
            _ => vec![self.picture(score, &written)],
        };
        let mut losses = std::mem::take(&mut written.losses);
        drop(written);
        losses.extend(missing_glyphs(&pages));
        Ok((pages, losses))
    }

    /// The file, and a sentence for each thing that it cannot show.
    pub fn print(&self, score: &Score, format: Format) -> io::Result<(Vec<u8>, Vec<String>)> {
        let (pages, losses) = self.lay_out(score, format)?;
        let bytes = match format {
            Format::Pdf => pdf::write(&pages, &score.title)?,
            Format::Svg => svg::write(&pages[0], &score.title).into_bytes(),
            Format::Png => png::write(&pages[0], &score.title)?,
            _ => return Err(io::ErrorKind::Unsupported.into()),
        };
        Ok((bytes, losses))
    }
}

pub(super) fn missing_glyphs(pages: &[Page]) -> Option<String> {
    let missing = missing_characters(pages);
    let named = missing.iter().take(MOST_NAMED_CHARACTERS);
    let mut names: Vec<_> = named
        .map(|&it| format!("{it} (U+{:04X})", u32::from(it)))
        .collect();
    if missing.len() > names.len() {
        names.push(format!("and {} more", missing.len() - names.len()));
    }
    let names = names.join(", ");
    (!missing.is_empty())
        .then(|| format!("No font on this computer has {names}; a box is printed instead."))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_paper_follows_the_country() {
        let letter = ["en_US.UTF-8", "fr-CA", "es_MX", "zh-Hans-US"];
        assert_eq!(letter.map(PaperSize::of_locale), [PaperSize::Letter; 4]);
        let a4 = ["en_GB.UTF-8", "ca_ES@euro", "C.UTF-8", ""];
        assert_eq!(a4.map(PaperSize::of_locale), [PaperSize::A4; 4]);
    }
}
