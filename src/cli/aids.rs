//! The options for chord sheets, and for what stands under the staff.

use crate::fingering::{Fretted, Tab};
use crate::layout::{Aids, View};
use crate::written::ChordOptions;
use clap::builder::{PossibleValuesParser, TypedValueParser};

#[derive(clap::Args, Default, PartialEq)]
pub struct AidArguments {
    /// Fingerings, tablature or note names under the staff
    #[arg(long, ignore_case = true, value_parser = one_of(&Tab::ALL, Tab::name))]
    #[arg(conflicts_with_all = ["columns", "diagrams", "nashville"])]
    tab: Option<Tab>,

    /// Set a chord sheet in 1 or 2 columns
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..=2))]
    columns: Option<u8>,

    /// Head a chord sheet with a diagram of each chord
    #[arg(long, value_name = "INSTRUMENT", ignore_case = true)]
    #[arg(value_parser = one_of(&Fretted::STRUMMED, Fretted::name))]
    diagrams: Option<Fretted>,

    /// Give a chord sheet's chords as Nashville numbers
    #[arg(long)]
    nashville: bool,
}

impl AidArguments {
    pub fn aids(&self) -> Aids {
        Aids {
            tab: self.tab,
            chords: ChordOptions {
                two_columns: self.columns == Some(2),
                diagrams: self.diagrams,
                nashville: self.nashville,
            },
        }
    }

    /// Each option brings its view with it, unless another was `asked` for.
    pub fn view(&self, asked: View) -> Result<View, String> {
        let (own, rule) = match self.tab {
            Some(_) => (View::Staff, "--tab is for --view staff"),
            None if *self == Self::default() => return Ok(asked),
            None => (
                View::Chords,
                "--columns, --diagrams and --nashville are for --view chords",
            ),
        };
        let agrees = asked == View::Natural || asked == own;
        agrees.then_some(own).ok_or_else(|| rule.into())
    }
}

fn one_of<T: Copy + Send + Sync>(
    all: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(all.iter().map(|&it| name(it))).try_map(move |given| {
        let named = all
            .iter()
            .find(|&&it| name(it).eq_ignore_ascii_case(&given));
        named.copied().ok_or("no such choice")
    })
}
