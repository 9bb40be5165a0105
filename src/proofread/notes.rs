//! Holds the notes that were read against those of the score.

use std::collections::BTreeMap;

use super::fault::{Fault, Kind};
use super::pitch::{self, ReadPitch};
use super::value;
use crate::page::{Page, Role};
use crate::score::{
    Decoration, Event, Form, Frac, Instrument, Look, Measure, Print, Score, Signature, Sound, Tone,
    Voice,
};
use crate::source::Span;

/// A head on the page.
struct Seen {
    pitch: Option<ReadPitch>,
    values: Vec<Frac>,
    /// Its system, and how far along.
    place: (usize, f32),
}

/// A tone of the score.
struct Meant {
    /// `None` for a drum, whose line is a matter of taste.
    pitch: Option<ReadPitch>,
    look: Look,
    /// As printed. `None` where the page is not expected to show it.
    value: Option<Frac>,
    /// Its bar, and when in it.
    time: (usize, Frac),
    is_grace: bool,
    span: Span,
}

/// The span of a head serves only to say which note it claims to be.
pub fn check(score: &Score, pages: &[Page]) -> Vec<Fault> {
    let mut seen = read(pages);
    let meant = tones_of(score);
    let mut by_span: BTreeMap<Span, Vec<&Meant>> = BTreeMap::new();
    meant
        .iter()
        .for_each(|tone| by_span.entry(tone.span).or_default().push(tone));

    // Repeats that signs cannot say are written out, unless the song wrote the signs itself.
    let may_repeat = !score.verbatim
        && score
            .voices
            .iter()
            .any(|voice| voice.form != Form::default());
    let mut faults = if may_repeat {
        Vec::new()
    } else {
        order(&meant, &seen)
    };
    let shares_a_head = |tone: &Meant| {
        let mut unisons = meant
            .iter()
            .filter(|other| other.time == tone.time && other.pitch == tone.pitch);
        unisons.any(|other| {
            seen.get(&other.span).is_some_and(|heads| {
                heads.iter().any(|head| {
                    head.values.len() > 1
                        || tone.value == other.value && tone.value >= Some(Frac::whole(4))
                })
            })
        })
    };
    for (span, tones) in &by_span {
        let found = match seen.get(span) {
            Some(heads) => compare(tones, heads, may_repeat),
            None if tones.iter().all(|tone| shares_a_head(tone)) => None,
            None => Some((Kind::Missing, "has no head".into())),
        };
        faults.extend(found.map(|(kind, what)| Fault {
            kind,
            span: *span,
            what,
        }));
    }
    seen.retain(|span, _| !by_span.contains_key(span));
    faults.extend(seen.into_keys().map(|span| Fault {
        kind: Kind::Extra,
        span,
        what: "is no note of the score".into(),
    }));
    faults
}

fn read(pages: &[Page]) -> BTreeMap<Span, Vec<Seen>> {
    let mut seen: BTreeMap<Span, Vec<Seen>> = BTreeMap::new();
    let mut reader = pitch::Reader::default();
    for (system, placed) in pages.iter().flat_map(|page| &page.blocks).enumerate() {
        let items = placed
            .block
            .items()
            .iter()
            .filter(|item| matches!(item.role, Role::NoteHead | Role::GraceHead));
        let (heads, spans): (Vec<_>, Vec<_>) = items
            .filter_map(|item| Some((item.symbol()?, item.span)))
            .unzip();
        let readings = reader
            .read(&placed.block, &heads)
            .into_iter()
            .zip(value::read(&placed.block, &heads));
        for ((head, span), (pitch, values)) in heads.iter().zip(spans).zip(readings) {
            seen.entry(span).or_default().push(Seen {
                pitch,
                values,
                place: (system, head.at.x),
            });
        }
    }
    seen
}

fn tones_of(score: &Score) -> Vec<Meant> {
    let staves = &score.paper.staves;
    let is_printed =
        |index| staves.is_empty() || staves.iter().flatten().any(|&voice| voice == index);
    let mut meant: Vec<Meant> = Vec::new();
    for (_, voice) in score
        .voices
        .iter()
        .enumerate()
        .filter(|&(index, _)| is_printed(index))
    {
        let mut sounding = 0..0;
        for (bar, measure) in voice.measures.iter().enumerate() {
            for event in &measure.events {
                if event.sound == Sound::Hold {
                    meant[sounding.clone()]
                        .iter_mut()
                        .for_each(|tone| tone.hold(event.length));
                    continue;
                }
                let first = meant.len() + event.marks().graces.len();
                sounding = first..first + event.tones().len();
                let graces = event.marks().graces.iter().map(|grace| Meant {
                    value: None,
                    is_grace: true,
                    ..Meant::of(grace, event, bar, voice)
                });
                meant.extend(
                    graces.chain(
                        event
                            .tones()
                            .iter()
                            .map(|tone| Meant::of(tone, event, bar, voice)),
                    ),
                );
            }
        }
    }
    meant
}

impl Meant {
    fn of(tone: &Tone, event: &Event, bar: usize, voice: &Voice) -> Self {
        let look = look_at(&voice.measures[bar], event.offset);
        let on_paper = tone.pitch.transposed(-look.transposition);
        let pitch = ReadPitch {
            steps: on_paper.steps(),
            quarter_tones: 2 * on_paper.name.alter + tone.cents.signum(),
        };
        let hides_value =
            |mark: &Decoration| matches!(mark, Decoration::Stemless | Decoration::TremoloPair(_));
        let value = event.as_printed(tone.length);
        // One stem has one number of flags, so it cannot show a chord of long and short notes.
        let is_unequal = event
            .tones()
            .iter()
            .any(|other| other.length != tone.length);
        let is_short = |other: &Tone| event.as_printed(other.length) < Frac::ONE;
        let shares_flags = is_unequal && event.tones().iter().any(is_short);
        let has_value = !shares_flags
            && is_sum_of_halvings(value)
            && !event.marks().decorations.iter().any(hides_value);
        Self {
            pitch: (voice.instrument != Instrument::Drums).then_some(pitch),
            look,
            value: has_value.then_some(value),
            time: (bar, event.offset),
            is_grace: false,
            span: tone.span,
        }
    }

    fn hold(&mut self, length: Frac) {
        self.value = self
            .value
            .map(|value| value + length)
            .filter(|_| is_sum_of_halvings(length));
    }

    fn is_at(&self, read: ReadPitch) -> bool {
        self.pitch.is_none_or(|pitch| {
            // A song that names its middle line may put any octave there, and a piper knows the key unseen.
            let octaves = if self.look.middle.is_some() {
                7
            } else {
                i32::MAX
            };
            let is_implied =
                self.look.signature == Signature::Pipes { shown: false } && read.quarter_tones == 0;
            (pitch.steps - read.steps) % octaves == 0
                && (pitch.quarter_tones == read.quarter_tones || is_implied)
        })
    }
}

fn is_sum_of_halvings(value: Frac) -> bool {
    (value * Frac::whole(64)).is_whole()
}

fn look_at(measure: &Measure, offset: Frac) -> Look {
    let changes = measure.prints().filter_map(|(placed, print)| match print {
        Print::Change(setting) if placed.offset <= offset => Some(setting.look),
        _ => None,
    });
    changes.last().unwrap_or(measure.look)
}

/// One piece of text may make several tones, and a tone may be printed as several tied notes.
fn compare(tones: &[&Meant], heads: &[Seen], may_repeat: bool) -> Option<(Kind, String)> {
    let mut pitches = Vec::new();
    for head in heads {
        let Some(pitch) = head.pitch else {
            return Some((
                Kind::Pitch,
                "is off the lines and spaces, or lacks a ledger line".into(),
            ));
        };
        if !tones.iter().any(|tone| tone.is_at(pitch)) {
            return Some((
                Kind::Pitch,
                format!("reads as {pitch}, not {}", tones[0].pitch?),
            ));
        }
        pitches.push(pitch);
    }
    if let Some(lost) = tones
        .iter()
        .find(|tone| !pitches.iter().any(|&pitch| tone.is_at(pitch)))
    {
        return Some((Kind::Missing, format!("has no head for {}", lost.pitch?)));
    }
    if !may_repeat && tones[0].is_grace && heads.len() > tones.len() {
        return Some((Kind::Extra, "is printed twice".into()));
    }

    let meant = tones
        .iter()
        .try_fold(Frac::ZERO, |sum, tone| Some(sum + tone.value?))?;
    let mut sums = vec![Frac::ZERO];
    for head in heads {
        sums = sums
            .iter()
            .flat_map(|&sum| head.values.iter().map(move |&value| sum + value))
            .collect();
        sums.sort();
        sums.dedup();
    }
    let most_times = if may_repeat {
        heads.len() / tones.len()
    } else {
        1
    };
    let mut times = (1..=most_times.max(1)).filter(|&times| heads.len().is_multiple_of(times));
    let is_right = times.any(|times| sums.contains(&(meant * Frac::whole(times as i64))));
    let what = match sums.first() {
        _ if is_right => return None,
        Some(read) => format!(
            "reads as {read} quarter notes in {} heads, not {meant}",
            heads.len()
        ),
        None => "has no stem".into(),
    };
    Some((Kind::Value, what))
}

/// Within each voice, what is played later stands further on.
fn order(meant: &[Meant], seen: &BTreeMap<Span, Vec<Seen>>) -> Vec<Fault> {
    let place = |tone: &Meant| match seen.get(&tone.span)?.as_slice() {
        [head] => Some(head.place),
        _ => None,
    };
    let is_misplaced = |pair: &&[Meant]| {
        pair[0].time < pair[1].time
            && place(&pair[0])
                .zip(place(&pair[1]))
                .is_some_and(|(first, second)| first >= second)
    };
    let fault = |pair: &[Meant]| Fault {
        kind: Kind::Order,
        span: pair[1].span,
        what: "stands before the note that it follows".into(),
    };
    meant.windows(2).filter(is_misplaced).map(fault).collect()
}
