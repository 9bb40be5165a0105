//! A piece's blocks to voices: each staff is one, and the lists of a bar are its layers.

use super::attribute::{Attributes, Loudness};
use super::list::{Item, List};
use super::outline::Block;
use super::pitch::{self, Spelling};
use crate::notation::bar_length;
use crate::score::{
    Decoration, Direction, Dynamic, Event, Frac, Group, GroupKind, Instrument, Measure, Paper,
    Placed, Repeat, Score, Sound, Syllable, Tone, Voice,
};
use crate::source::{Diagnostics, Span, limits};

const DEFAULT_TEMPO: Frac = Frac::whole(120);

/// A voice with how long it plays.
type Part = (Voice, Frac);

pub fn score(text: &str, piece: &Block, diagnostics: &mut Diagnostics) -> Score {
    let staves = || piece.children.iter().flat_map(|group| &group.children);
    let items = staves()
        .flat_map(|staff| &staff.children)
        .flat_map(|bar| &bar.lists)
        .flat_map(|list| &list.items);
    let spelling = pitch::spelling(
        &items.filter_map(|item| item.name).collect::<Vec<_>>(),
        diagnostics,
    );
    if let Some(extra) = staves().nth(limits::VOICES) {
        diagnostics.too_many_voices(extra.span);
    }
    let tempo = piece.attributes.tempo.unwrap_or(DEFAULT_TEMPO);
    let (mut parts, mut paper) = (Vec::new(), Paper::default());
    for group in &piece.children {
        let first = parts.len();
        for staff in group.children.iter().take(limits::VOICES - first) {
            let inherited = staff.attributes.or(group.attributes).or(piece.attributes);
            let sounding = Attributes {
                tempo: Some(tempo),
                instrument: inherited.instrument,
                ..Attributes::default()
            };
            parts.push(
                StaffReader {
                    text,
                    spelling,
                    inherited,
                    held: Attributes::default(),
                    sounding,
                    diagnostics,
                }
                .read(staff),
            );
        }
        repeat_together(&mut parts[first..], group);
        group_staves(&parts[first..], &mut paper);
    }
    repeat_together(&mut parts, piece);
    let words = |span: Option<Span>| span.map(|span| words(text, span)).unwrap_or_default();
    let voices = parts
        .into_iter()
        .map(|(voice, _)| voice)
        .filter(|voice| !voice.measures.is_empty())
        .collect();
    Score {
        title: words(piece.attributes.title),
        composer: words(piece.attributes.author),
        tempo,
        voices,
        paper,
        ..Score::default()
    }
}

/// Two staves of one keyboard or harp get a brace, and any other group a bracket.
fn group_staves(parts: &[Part], paper: &mut Paper) {
    let voices: Vec<_> = parts
        .iter()
        .map(|(voice, _)| voice)
        .filter(|voice| !voice.measures.is_empty())
        .collect();
    let staves = paper.staves.len()..paper.staves.len() + voices.len();
    paper.staves.extend(staves.clone().map(|voice| vec![voice]));
    let has_two_hands = |instrument| matches!(instrument, Instrument::Gm(0..=8 | 16..=21 | 46));
    let kind = match voices[..] {
        [] | [_] => return,
        [right, left] if right.instrument == left.instrument && has_two_hands(right.instrument) => {
            GroupKind::Brace
        }
        _ => GroupKind::Bracket,
    };
    paper
        .groups
        .extend([kind, GroupKind::BarLines].map(|kind| Group {
            staves: staves.clone(),
            kind,
        }));
}

fn words(text: &str, span: Span) -> String {
    text[span.range()].replace("\\\"", "\"")
}

/// All start again when the longest has ended.
fn repeat_together(parts: &mut [Part], block: &Block) {
    const MOST_BARS_OF_REST: usize = 256;
    let Some(passes) = block.repeat.filter(|&passes| passes > 1) else {
        return;
    };
    let longest = parts
        .iter()
        .map(|(_, length)| *length)
        .max()
        .unwrap_or_default();
    for (voice, length) in parts {
        for bars in 1.. {
            let Some(last) = voice.measures.last().filter(|_| *length < longest) else {
                break;
            };
            let mut rest = Measure {
                meter: last.meter,
                key: last.key,
                clef: last.clef,
                span: block.span,
                ..Measure::default()
            };
            let bar = if bars < MOST_BARS_OF_REST {
                last.meter.unwrap_or_default().bar_length()
            } else {
                longest
            };
            rest.pad_to(bar.min(longest - *length));
            *length = if bars < MOST_BARS_OF_REST {
                *length + rest.length
            } else {
                longest
            };
            voice.measures.push(rest);
        }
        voice
            .form
            .repeats
            .push(repeat(0..voice.measures.len(), passes, block));
        *length = longest * i64::from(passes);
    }
}

fn repeat(measures: std::ops::Range<usize>, passes: u32, block: &Block) -> Repeat {
    Repeat {
        measures,
        passes,
        endings: Vec::new(),
        signed: false,
        span: block.span,
    }
}

struct StaffReader<'a> {
    text: &'a str,
    spelling: Spelling,
    inherited: Attributes,
    /// What sounds have changed, which holds until the next change.
    held: Attributes,
    /// The tempo, loudness and instrument that directions have set so far.
    sounding: Attributes,
    diagnostics: &'a mut Diagnostics,
}

impl StaffReader<'_> {
    fn read(mut self, staff: &Block) -> Part {
        let mut voice = Voice {
            instrument: self.inherited.instrument.unwrap_or_default(),
            ..Voice::default()
        };
        voice.name = self
            .inherited
            .instrument
            .map_or("", |instrument| instrument.name())
            .into();
        let mut length = Frac::ZERO;
        for bar in staff
            .children
            .iter()
            .filter(|bar| bar.lists.iter().any(|list| !list.items.is_empty()))
        {
            let (index, passes) = (voice.measures.len(), bar.repeat.unwrap_or(1));
            length += voice.measures.push_mut(self.bar(bar)).length * i64::from(passes);
            voice
                .form
                .repeats
                .extend((passes > 1).then(|| repeat(index..index + 1, passes, bar)));
        }
        bar_length::check_each(&voice.measures, self.diagnostics);
        let mut part = [(voice, length)];
        repeat_together(&mut part, staff);
        let [part] = part;
        part
    }

    fn bar(&mut self, bar: &Block) -> Measure {
        let attributes = bar.attributes.or(self.held).or(self.inherited);
        let first = bar.lists[0]
            .items
            .first()
            .map_or(attributes, |item| item.attributes.or(attributes));
        let (key, clef) = (
            first.key.unwrap_or_default(),
            first.clef.unwrap_or_default(),
        );
        let span = bar
            .lists
            .iter()
            .map(|list| list.span)
            .reduce(Span::to)
            .unwrap_or(bar.span);
        let mut measure = Measure {
            meter: attributes.meter,
            key,
            clef,
            span,
            ..Measure::default()
        };
        self.settle(attributes, &mut measure);

        let lengths: Vec<_> = (0..=u8::MAX)
            .zip(&bar.lists)
            .map(|(layer, list)| self.list(list, layer, attributes, &mut measure))
            .collect();
        if let Some(extra) = bar.lists.get(lengths.len()) {
            self.diagnostics.too_many_voices(extra.span);
        }
        let full = attributes
            .meter
            .map(|meter| meter.bar_length())
            .filter(|full| lengths.contains(full))
            .unwrap_or(lengths[0]);
        for (list, length) in bar
            .lists
            .iter()
            .zip(&lengths)
            .filter(|&(_, &length)| length != full)
        {
            if !self.diagnostics.has_error_in(list.span) {
                let message = format!(
                    "The lists of a bar sound together, but this one lasts {} and another {}",
                    *length / 4,
                    full / 4
                );
                self.diagnostics.error("voices-differ", list.span, message);
            }
        }
        measure.length = lengths.into_iter().max().unwrap_or_default();
        measure.directions.sort_by_key(|placed| placed.offset);
        measure
    }

    /// Directs whatever differs from what is sounding as a bar starts.
    fn settle(&mut self, wanted: Attributes, measure: &mut Measure) {
        let level = |loudness: Option<Loudness>| {
            loudness.filter(|&loudness| loudness != Loudness::Sforzando)
        };
        let changes = Attributes {
            tempo: Some(wanted.tempo.unwrap_or(DEFAULT_TEMPO))
                .filter(|&tempo| Some(tempo) != self.sounding.tempo),
            instrument: Some(wanted.instrument.unwrap_or_default())
                .filter(|_| wanted.instrument != self.sounding.instrument),
            loudness: match (level(wanted.loudness), self.sounding.loudness) {
                (None, Some(Loudness::Level(level))) if level != Dynamic::default() => {
                    Some(Loudness::Level(Dynamic::default()))
                }
                (wanted, sounding) => wanted.filter(|_| wanted != sounding),
            },
            ..Attributes::default()
        };
        self.direct(changes, Frac::ZERO, measure.span, measure);
        self.sounding.instrument = wanted.instrument;
    }

    fn direct(&mut self, changes: Attributes, offset: Frac, span: Span, measure: &mut Measure) {
        let loudness = changes
            .loudness
            .filter(|&loudness| loudness != Loudness::Sforzando);
        let description = changes
            .description
            .map(|span| Direction::Words(words(self.text, span)));
        let directions = [
            changes.tempo.map(Direction::Tempo),
            loudness.and_then(Loudness::direction),
            changes.instrument.map(Direction::Instrument),
            description,
        ];
        measure
            .directions
            .extend(
                directions
                    .into_iter()
                    .flatten()
                    .map(|what| Placed { offset, what, span }),
            );
        self.sounding = Attributes {
            loudness,
            ..changes
        }
        .or(self.sounding);
    }

    /// Adds a list's events, and returns its length.
    fn list(&mut self, list: &List, layer: u8, bar: Attributes, measure: &mut Measure) -> Frac {
        let mut offset = Frac::ZERO;
        for item in &list.items {
            let Attributes {
                tempo,
                key,
                clef,
                loudness,
                ..
            } = item.attributes;
            let loudness = loudness.filter(|&loudness| loudness != Loudness::Sforzando);
            // A hairpin given to several sounds in a row is one hairpin.
            let is_news =
                matches!(loudness, Some(Loudness::Level(_))) || loudness != self.sounding.loudness;
            self.direct(
                Attributes {
                    loudness: loudness.filter(|_| is_news),
                    ..item.attributes
                },
                offset,
                item.span,
                measure,
            );
            self.held = Attributes {
                tempo,
                key,
                clef,
                loudness,
                ..Attributes::default()
            }
            .or(self.held);
            let event = measure
                .events
                .push_mut(self.event(item, item.attributes.or(bar), offset));
            event.layer = layer;
            offset += event.length;
        }
        offset
    }

    fn event(&self, item: &Item, attributes: Attributes, offset: Frac) -> Event {
        let length = attributes.length.unwrap_or(Frac::ONE);
        let Some(name) = item.name else {
            return Event::new(offset, length, Sound::Rest, item.span);
        };
        let tone = Tone::new(name.pitch(self.spelling), length, name.span);
        let mut event = Event::new(offset, length, Sound::Tones([tone].into()), item.span);
        let sforzando =
            (attributes.loudness == Some(Loudness::Sforzando)).then_some(Decoration::Sforzando);
        for decoration in attributes.articulation.into_iter().chain(sforzando) {
            event.marks_mut().decorations.push(decoration);
        }
        if let Some(span) = attributes.lyrics.filter(|span| !span.is_empty()) {
            let text = words(
                self.text,
                Span::new(
                    span.start(),
                    self.text
                        .floor_char_boundary(span.end().min(span.start() + limits::SYLLABLE_BYTES)),
                ),
            );
            let syllable = Syllable {
                hyphen: text.ends_with('-'),
                text: text.trim_end_matches('-').into(),
                starts_line: false,
                span,
            };
            event.marks_mut().verses.push(Some(syllable));
        }
        event
    }
}
