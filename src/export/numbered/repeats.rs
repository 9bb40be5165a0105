//! Repeat signs and endings, at the times of the music written once through.

use crate::score::{Form, Frac, Score, Voice};
use crate::written::Engraving;
use std::collections::BTreeMap;

/// What stands at a bar line.
#[derive(Clone, Default)]
pub struct Signs {
    pub closes: bool,
    pub opens: bool,
    /// The passes of the ending that starts here.
    pub ending: Vec<u32>,
}

/// The score once through and its signs by time, if repeat signs can say all of its form.
pub fn once_through(score: &Score) -> Option<(Score, BTreeMap<Frac, Signs>)> {
    let mut flat = Engraving::of(score).score;
    let first = flat
        .voices
        .first()
        .filter(|voice| voice.form.jumps.is_empty())?;
    let mut times = vec![Frac::ZERO];
    for measure in &first.measures {
        times.push(times[times.len() - 1] + measure.length);
    }
    let mut signs = BTreeMap::<Frac, Signs>::new();
    for repeat in &first.form.repeats {
        signs.entry(times[repeat.measures.start]).or_default().opens = true;
        if repeat.endings.is_empty() {
            signs.entry(times[repeat.measures.end]).or_default().closes = true;
        }
        for ending in &repeat.endings {
            (signs
                .entry(times[ending.measures.start])
                .or_default()
                .ending)
                .clone_from(&ending.passes);
            if ending.passes != [repeat.passes] {
                signs.entry(times[ending.measures.end]).or_default().closes = true;
            }
        }
    }
    for voice in &mut flat.voices {
        silence_other_verses(voice);
        voice.form = Form::default();
    }
    (!signs.is_empty()).then_some((flat, signs))
}

/// A verse with no word for a note borrows the first verse's, which is not to show in an ending that it skips.
fn silence_other_verses(voice: &mut Voice) {
    let events = voice.measures.iter().flat_map(|measure| &measure.events);
    let count = events
        .map(|event| event.marks().verses.len())
        .max()
        .unwrap_or(0);
    for ending in voice.form.repeats.iter().flat_map(|repeat| &repeat.endings) {
        let events = voice.measures[ending.measures.clone()]
            .iter_mut()
            .flat_map(|measure| &mut measure.events);
        for event in events.filter(|event| !event.marks().verses.is_empty()) {
            let verses = &mut event.marks_mut().verses;
            while verses.len() < count {
                let is_sung = ending.passes.contains(&(verses.len() as u32 + 1));
                verses.push(verses[0].clone().filter(|_| is_sung));
            }
        }
    }
}

impl Signs {
    /// `:|`, or a plain bar line.
    pub fn closing(&self) -> &'static str {
        if self.closes { ":|" } else { "|" }
    }

    /// What follows the bar line itself.
    pub fn opening(&self) -> String {
        let passes: Vec<_> = self.ending.iter().map(u32::to_string).collect();
        let bracket = if passes.is_empty() { "" } else { "[" };
        format!(
            "{}{bracket}{}",
            if self.opens { ":" } else { "" },
            passes.join(",")
        )
    }
}
