//! The options for sheet music.

use super::aids::AidArguments;
use crate::export::{Format, PageSetup, PaperSize, Parts, Transposing};
use crate::layout::View;
use crate::score::Dialect;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

#[derive(clap::Args, Default, PartialEq)]
#[command(next_help_heading = "Options for PDF, SVG and PNG")]
pub struct Pages {
    /// How the song is shown [default: numbered for a song in numbers, chords for a chart or song sheet, else staff]
    #[arg(long, ignore_case = true, value_enum)]
    view: Option<ViewName>,

    #[command(flatten)]
    paper: Paper,

    /// Only this voice's part, from 1, with its multi-bar rests; may be given more than once
    #[arg(long = "voice", value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    voices: Vec<u16>,

    /// Written for an instrument in B flat, E flat or F
    #[arg(long = "for", value_name = "KEY", ignore_case = true, value_parser = instrument_parser())]
    instrument: Option<Transposing>,

    #[command(flatten)]
    aids: AidArguments,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum ViewName {
    Staff,
    Numbered,
    Chords,
}

#[derive(clap::Args, Default, PartialEq)]
pub struct Paper {
    /// The size of the paper, which also sets a picture's width [default: what is usual in your country]
    #[arg(long, ignore_case = true, value_parser = paper_parser())]
    paper: Option<PaperSize>,

    /// Turn the paper on its side
    #[arg(long)]
    landscape: bool,

    /// Make the music larger or smaller; at 1 a staff is 7 mm high
    #[arg(long, value_name = "F", value_parser = parse_scale)]
    scale: Option<f32>,
}

impl Pages {
    pub fn setup(&self, format: Format, dialect: Option<Dialect>) -> Result<PageSetup, String> {
        if *self != Self::default() && !format.is_sheet_music() {
            let name = format.label();
            return Err(format!(
                "--view, --paper and the other options for pages are for PDF, SVG and PNG, not for {name}"
            ));
        }
        let parts = Parts {
            voices: self.voices.iter().map(|&it| usize::from(it) - 1).collect(),
            instrument: self.instrument,
        };
        let view = match (self.view, dialect) {
            (None, None) => View::Natural,
            (Some(ViewName::Staff), None) => View::Staff,
            (Some(ViewName::Chords), None) => View::Chords,
            (Some(ViewName::Numbered) | None, _) => View::Numbered(dialect),
            (Some(_), Some(_)) => return Err("--dialect is for --view numbered".into()),
        };
        Ok(PageSetup {
            parts,
            view: self.aids.view(view)?,
            aids: self.aids.aids(),
            ..self.paper.setup()
        })
    }
}

impl Paper {
    pub fn setup(&self) -> PageSetup {
        PageSetup {
            paper: self.paper.unwrap_or_default(),
            landscape: self.landscape,
            scale: self.scale.unwrap_or(1.0),
            ..PageSetup::default()
        }
    }
}

pub fn dialect_parser() -> impl TypedValueParser<Value = Dialect> {
    let angka = PossibleValue::new("not-angka").aliases(["angka", "not angka"]);
    PossibleValuesParser::new([angka, "jianpu".into()])
        .map(|name| Dialect::named(&name).unwrap_or_default())
}

fn instrument_parser() -> impl TypedValueParser<Value = Transposing> {
    PossibleValuesParser::new(Transposing::ALL.map(Transposing::name))
        .try_map(|name| Transposing::named(&name).ok_or("no such instrument"))
}

fn paper_parser() -> impl TypedValueParser<Value = PaperSize> {
    PossibleValuesParser::new(PaperSize::ALL.map(PaperSize::name))
        .map(|name| PaperSize::named(&name).unwrap_or_default())
}

fn parse_scale(text: &str) -> Result<f32, String> {
    let scales = PageSetup::SCALES;
    let scale = text
        .replace(',', ".")
        .parse()
        .ok()
        .filter(|scale| scales.contains(scale));
    scale.ok_or_else(|| format!("give a number from {} to {}", scales.start(), scales.end()))
}
