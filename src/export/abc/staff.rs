//! One voice: its bars between their bar lines, broken into lines.

use super::bar::BarWriter;
use super::marks::{self, Directions};
use super::{lyrics, spelling};
use crate::score::{BarLine, Clef, Direction, Frac, Instrument, Key, Measure, Meter, Voice};
use std::ops::Range;

const WIDEST_LINE: usize = 100;

/// What holds until a field changes it.
#[derive(Clone, Copy, Default)]
pub struct Setting {
    pub key: Key,
    pub clef: Clef,
    pub meter: Option<Meter>,
}

impl Setting {
    pub fn of(measure: &Measure) -> Self {
        Self {
            key: spelling::usable(measure.key),
            clef: measure.clef,
            meter: measure.meter,
        }
    }

    pub fn key_field(self, before: Self) -> String {
        let key = spelling::key(self.key);
        match [before.clef, self.clef].map(|clef| spelling::clef(clef).0) {
            ["treble", "treble"] => key,
            [_, clef] => format!("{key} clef={clef}"),
        }
    }

    fn changes(self, before: Self) -> String {
        let mut fields = String::new();
        if (self.key, self.clef) != (before.key, before.clef) {
            fields += &format!("[K:{}] ", self.key_field(before));
        }
        if self.meter != before.meter {
            fields += &format!("[M:{}] ", spelling::meter(self.meter));
        }
        fields
    }
}

/// The repeat signs at one bar line.
#[derive(Clone, Default)]
struct Edge {
    closes: bool,
    opens: bool,
    ends_repeat: bool,
    /// The passes of the ending that starts here.
    ending: Option<String>,
}

pub fn write(voice: &Voice, unit: Frac, opening: Setting) -> String {
    let mut text = instrument(voice);
    if voice.measures.is_empty() {
        return text;
    }
    let (bars, edges) = (bars(voice, unit, opening), edges(voice));
    for line in sections(voice, &edges)
        .into_iter()
        .flat_map(|section| lines(section, voice, &bars))
    {
        if edges[line.start].opens {
            text += "|: ";
        }
        for at in line.clone() {
            text.extend(edges[at].ending.iter().map(|passes| format!("[{passes} ")));
            let ends_line = at + 1 == line.end;
            let sign = bar_line(voice, at, &edges[at + 1], ends_line);
            text += &format!("{} {sign}{}", bars[at], if ends_line { '\n' } else { ' ' });
        }
        text += &lyrics::lines(&voice.measures[line]);
    }
    text
}

fn instrument(voice: &Voice) -> String {
    let mut wishes = Vec::new();
    match (voice.instrument, voice.channel) {
        (Instrument::Drums, _) => wishes.push("channel 10".into()),
        (_, Some(channel)) => wishes.push(format!("channel {}", channel + 1)),
        _ => {}
    }
    if voice.instrument.program() != 0 {
        wishes.push(format!("program {}", voice.instrument.program()));
    }
    if voice.spells_chords {
        wishes.push("gchordoff".into());
    }
    for placed in voice.measures.iter().take(1).flat_map(|it| &it.directions) {
        if let (Direction::Backing(wish), Frac::ZERO) = (&placed.what, placed.offset) {
            wishes.push(marks::backing(wish));
        }
    }
    wishes
        .iter()
        .map(|wish| format!("%%MIDI {wish}\n"))
        .collect()
}

fn bars(voice: &Voice, unit: Frac, mut setting: Setting) -> Vec<String> {
    let mut directions = Directions::default();
    let mut previous = None;
    let bar = |measure| {
        let before = std::mem::replace(&mut setting, Setting::of(measure));
        let writer = BarWriter::new(measure, previous.replace(measure), unit, &mut directions);
        setting.changes(before) + &writer.write()
    };
    voice.measures.iter().map(bar).collect()
}

/// One more than there are measures.
fn edges(voice: &Voice) -> Vec<Edge> {
    let mut edges = vec![Edge::default(); voice.measures.len() + 1];
    for repeat in &voice.form.repeats {
        edges[repeat.measures.start].opens = true;
        edges[repeat.measures.end].ends_repeat = true;
        edges[repeat.measures.end].closes = true;
        for ending in &repeat.endings {
            let passes: Vec<_> = ending.passes.iter().map(u32::to_string).collect();
            edges[ending.measures.start].ending = Some(passes.join(","));
            edges[ending.measures.end].closes = ending.passes != [repeat.passes];
        }
    }
    edges
}

fn bar_line(voice: &Voice, measure: usize, edge: &Edge, ends_line: bool) -> &'static str {
    let opens = edge.opens && !ends_line;
    match voice.measures[measure].bar_line {
        _ if edge.closes && opens => "::",
        _ if edge.closes => ":|",
        _ if opens => "|:",
        _ if measure + 1 == voice.measures.len() => "|]",
        // Other programs would take it for the end of the ending that it is in.
        _ if is_among_endings(voice, measure + 1) => "|",
        BarLine::Final => "|]",
        BarLine::Single if !edge.ends_repeat => "|",
        _ => "||",
    }
}

fn is_among_endings(voice: &Voice, edge: usize) -> bool {
    let repeats = &voice.form.repeats;
    let begun = &repeats[..repeats.partition_point(|it| it.measures.start < edge)];
    let endings = begun
        .last()
        .and_then(|it| Some(it.endings.first()?.measures.start..it.measures.end));
    endings.is_some_and(|endings| endings.contains(&edge))
}

/// Stretches that each start a new line: strains, and verses apart from their refrain.
fn sections(voice: &Voice, edges: &[Edge]) -> Vec<Range<usize>> {
    let starts_section = |at: usize| {
        let [before, after] = [at - 1, at].map(|at| &voice.measures[at]);
        let verses = [before, after].map(lyrics::verse_count);
        edges[at].opens
            || edges[at].ends_repeat
            || (before.bar_line != BarLine::Single && edges[at].ending.is_none())
            || (verses[0] != verses[1] && !verses.contains(&0))
    };
    let (mut sections, mut start, count) = (Vec::new(), 0, voice.measures.len());
    for end in 1..=count {
        // A pickup stays with what it leads to.
        if end == count || (end - start > 1 && starts_section(end)) {
            sections.push(start..end);
            start = end;
        }
    }
    sections
}

/// Four bars to a line if they fit, beside a pickup or a lone last bar.
fn lines(section: Range<usize>, voice: &Voice, bars: &[String]) -> Vec<Range<usize>> {
    let has_pickup = voice.measures[section.start].shortfall() > Frac::ZERO;
    let first = section.start + usize::from(has_pickup);
    let width = |line: &[String]| {
        line.iter()
            .map(|bar| bar.len() + " | ".len())
            .sum::<usize>()
    };
    let fits = |&count: &usize| {
        bars[first..section.end]
            .chunks(count)
            .all(|it| width(it) <= WIDEST_LINE)
    };
    let count = [4, 2].into_iter().find(fits).unwrap_or(1);
    let leaves_enough =
        |&at: &usize| at + 1 < section.end || width(&bars[at - count..=at]) > WIDEST_LINE;
    let breaks = (first + count..section.end)
        .step_by(count)
        .filter(leaves_enough);
    let starts = [section.start].into_iter().chain(breaks.clone());
    (starts
        .zip(breaks.chain([section.end]))
        .map(|(start, end)| start..end))
    .collect()
}
