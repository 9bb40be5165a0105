//! Bar lines, repeat signs and endings.

use super::xml::Xml;
use crate::score::{BarLine, Decoration, Landmark};
use crate::written::{Bar, Ending, Mark, Signpost, Staff, Written};

/// For each bar, the ending that it is the last of.
pub fn ending_ends(bars: &[Bar]) -> Vec<Option<&Ending>> {
    let mut ends = vec![None; bars.len()];
    for (at, bar) in bars.iter().enumerate() {
        if let Some(ending) = &bar.ending {
            ends[at + ending.bars - 1] = Some(ending);
        }
    }
    ends
}

fn passes(ending: &Ending) -> String {
    ending
        .passes
        .iter()
        .map(u32::to_string)
        .collect::<Vec<_>>()
        .join(", ")
}

pub fn left_bar_line(xml: &mut Xml, bar: &Bar, at: usize) {
    let repeats = bar.repeat_start.is_some() && at > 0;
    if !repeats && bar.ending.is_none() {
        return;
    }
    xml.nest("barline", &[("location", "left")], |xml| {
        if repeats {
            xml.text("bar-style", "heavy-light");
        }
        if let Some(ending) = &bar.ending {
            xml.text_with(
                "ending",
                &[("number", &passes(ending)), ("type", "start")],
                ending.label(),
            );
        }
        if repeats {
            xml.empty("repeat", &[("direction", "forward")]);
        }
    });
}

pub fn right_bar_line(
    xml: &mut Xml,
    written: &Written,
    staff: &Staff,
    at: usize,
    ending: Option<&Ending>,
) {
    let bar = &written.bars[at];
    let times = bar
        .repeat_end
        .map(|passes| ending.map_or(passes, |ending| ending.passes.len() as u32 + 1));
    let is_left = |what: &Signpost| {
        matches!(
            what,
            Signpost::Landmark(Landmark::Fine | Landmark::DaCapo | Landmark::DalSegno, _)
        )
    };
    let is_fermata =
        |what: &Mark| matches!(what, Mark::OnBarLine(sign) if sign.played() == Decoration::Fermata);
    let pauses = staff.measures[at]
        .marks
        .iter()
        .any(|placed| is_fermata(&placed.what));
    let style = match bar.line {
        _ if times.is_some() => "light-heavy",
        BarLine::Final => "light-heavy",
        BarLine::Double => "light-light",
        BarLine::Opening => "heavy-light",
        BarLine::Dotted => "dotted",
        _ if bar.signposts.iter().any(|placed| is_left(&placed.what)) => "light-light",
        _ if at + 1 == written.bars.len() => "light-heavy",
        BarLine::Invisible => "none",
        BarLine::Single if ending.is_some() || pauses => "regular",
        BarLine::Single => return,
    };
    xml.nest("barline", &[("location", "right")], |xml| {
        xml.text("bar-style", style);
        if pauses {
            xml.empty("fermata", &[]);
        }
        if let Some(ending) = ending {
            let hook = if times.is_some() {
                "stop"
            } else {
                "discontinue"
            };
            xml.empty("ending", &[("number", &passes(ending)), ("type", hook)]);
        }
        if let Some(times) = times {
            let attributes = [("direction", "backward"), ("times", &times.to_string())];
            xml.empty("repeat", &attributes[..=usize::from(times > 2)]);
        }
    });
}
