//! The bar lines of a voice, with their repeat signs and endings.

use crate::score::{BarLine, RepeatKind, Voice};
use crate::written::signs::repeat_signs;

/// What stands between two measures.
#[derive(Clone, Default)]
pub struct Edge {
    pub line: BarLine,
    /// Each as its number of colons.
    pub closes: usize,
    pub opens: usize,
    /// The passes of the ending that starts here.
    pub ending: Option<String>,
}

/// One more than there are measures.
pub fn of(voice: &Voice) -> Vec<Edge> {
    let lines = voice.measures.iter().map(|measure| measure.bar_line);
    let mut edges: Vec<_> = [BarLine::Single]
        .into_iter()
        .chain(lines)
        .map(|line| Edge {
            line,
            ..Edge::default()
        })
        .collect();
    for sign in repeat_signs(voice).iter() {
        let Some(edge) = edges.get_mut(sign.at) else {
            continue;
        };
        match &sign.kind {
            RepeatKind::Open(passes) => edge.opens = passes.saturating_sub(1) as usize,
            RepeatKind::Close(passes) => edge.closes = passes.saturating_sub(1) as usize,
            RepeatKind::Ending(passes) => {
                edge.ending = Some(
                    passes
                        .iter()
                        .map(u32::to_string)
                        .collect::<Vec<_>>()
                        .join(","),
                )
            }
        }
    }
    if voice.repeat_signs.is_empty() {
        mark_ends_of_endings(voice, &mut edges);
    }
    edges
}

/// Programs take a double bar for the end of the last ending.
fn mark_ends_of_endings(voice: &Voice, edges: &mut [Edge]) {
    for repeat in &voice.form.repeats {
        let among = repeat
            .endings
            .first()
            .and_then(|first| edges.get_mut(first.measures.start..=repeat.measures.end));
        if let Some([inner @ .., last]) = among {
            inner
                .iter_mut()
                .filter(|edge| edge.line.ends_section())
                .for_each(|edge| edge.line = BarLine::Single);
            if last.line == BarLine::Single {
                last.line = BarLine::Double;
            }
        }
    }
}

impl Edge {
    pub fn is_plain(&self) -> bool {
        self.line == BarLine::Single && self.closes + self.opens == 0 && self.ending.is_none()
    }

    /// What opens a line of text that starts here.
    pub fn opening(&self) -> String {
        if self.opens > 0 {
            format!("|{} ", ":".repeat(self.opens))
        } else {
            String::new()
        }
    }

    /// Without the opening repeat sign if the line of text ends here.
    pub fn sign(&self, ends_line: bool, ends_voice: bool) -> String {
        let opens = if ends_line && !ends_voice {
            0
        } else {
            self.opens
        };
        let plain = match self.line {
            BarLine::Single => "|",
            BarLine::Double => "||",
            BarLine::Final => "|]",
            BarLine::Opening => "[|",
            BarLine::Dotted => ".|",
            BarLine::Invisible if ends_voice || self.ending.is_some() => "",
            BarLine::Invisible => "[|]",
        };
        match (self.closes, opens) {
            (0, 0) => plain.into(),
            (1, 1) => "::".into(),
            (0, opens) if self.line.ends_section() => format!("{plain} |{}", ":".repeat(opens)),
            (closes, opens) => format!("{}|{}", ":".repeat(closes), ":".repeat(opens)),
        }
    }
}
