//! The notes of one bar.

use super::marks::{self, Directions};
use super::spelling::{self, Accidentals};
use crate::score::{
    Break, Decoration, Direction, Event, Frac, Measure, Placed, Print, Setting, Sound, Stretch,
    Tone,
};

/// A bar, or the part of it on one side of a line break.
#[derive(Default)]
pub struct Piece<'a> {
    pub text: String,
    /// Those of the melody.
    pub events: &'a [Event],
    /// The labels and paragraphs that stand before it.
    pub above: Vec<&'a Print>,
    pub break_after: Option<Break>,
}

/// Writes a voice bar by bar.
pub struct BarWriter<'a> {
    unit: Frac,
    setting: Setting,
    accidentals: Accidentals,
    directions: Directions,
    previous: Option<&'a Measure>,
    /// The bar's directions that are not yet written, the last first.
    waiting: Vec<&'a Placed<Direction>>,
    piece: Piece<'a>,
    /// The next note's trill sign has been written with the start of its line.
    trill_is_written: bool,
}

/// The events that are not in an overlay.
fn melody(measure: &Measure) -> &[Event] {
    &measure.events[..measure.events.partition_point(|event| event.layer == 0)]
}

impl<'a> BarWriter<'a> {
    pub fn new(unit: Frac, setting: Setting) -> Self {
        Self {
            unit,
            setting,
            accidentals: Accidentals::new(setting),
            directions: Directions::default(),
            previous: None,
            waiting: Vec::new(),
            piece: Piece::default(),
            trill_is_written: false,
        }
    }

    /// `added` are further directions for it. `bars` is how many bars of rest it stands for, if more than one.
    pub fn write(
        &mut self,
        measure: &'a Measure,
        added: &'a [Placed<Direction>],
        bars: usize,
    ) -> Vec<Piece<'a>> {
        self.begin(measure, added);
        let mut pieces = Vec::new();
        let layers = measure.events.last().map_or(0, |event| event.layer);
        if bars > 1 {
            self.directions_until(Frac::ZERO);
            self.piece.text += &format!("Z{bars}");
        } else if layers == 0 {
            let mut rest = &measure.events[..];
            let breaks = measure.prints().filter(|(placed, print)| {
                matches!(print, Print::Break(_)) && placed.offset < measure.length
            });
            for (placed, _) in breaks {
                let count = rest.partition_point(|event| event.offset < placed.offset);
                if count > 0 && count < rest.len() {
                    (self.piece.events, rest) = rest.split_at(count);
                    self.layer(self.piece.events, |_| true);
                    pieces.push(Piece {
                        break_after: Some(Break::Line),
                        ..std::mem::take(&mut self.piece)
                    });
                }
            }
            self.piece.events = rest;
            self.layer(rest, |_| true);
        } else {
            self.piece.events = melody(measure);
            self.overlays(measure, layers);
        }
        self.directions_until(
            measure
                .length
                .max(self.waiting.first().map_or(Frac::ZERO, |last| last.offset)),
        );
        let breaks = measure.prints().filter_map(|(placed, print)| match print {
            Print::Break(kind) if placed.offset >= measure.length || layers > 0 => Some(*kind),
            _ => None,
        });
        pieces.push(Piece {
            break_after: breaks.max(),
            ..std::mem::take(&mut self.piece)
        });
        pieces
    }

    fn begin(&mut self, measure: &'a Measure, added: &'a [Placed<Direction>]) {
        self.piece.text = spelling::changes(measure.setting(), self.setting);
        self.setting = measure.setting();
        self.accidentals = Accidentals::new(self.setting);
        let previous = self.previous.replace(measure);
        let last = previous.and_then(|it| melody(it).last());
        for tone in last.iter().flat_map(|event| event.tones()) {
            // Programs differ on how far a tie carries its accidental into the next bar.
            if tone.tied && !self.accidentals.is_in_key(tone) {
                self.accidentals.doubt(tone);
            }
        }
        // The wishes that open a voice have lines of their own.
        let opens = |placed: &&Placed<Direction>| {
            previous.is_none()
                && placed.offset.is_zero()
                && matches!(placed.what, Direction::Backing(_))
        };
        self.waiting = added
            .iter()
            .chain(&measure.directions)
            .filter(|placed| !opens(placed))
            .collect();
        self.waiting.sort_by_key(|placed| placed.offset);
        self.waiting.reverse();
    }

    fn overlays(&mut self, measure: &Measure, last: u8) {
        let mut rest = &measure.events[..];
        for layer in 0..=last {
            let events;
            (events, rest) = rest.split_at(rest.partition_point(|event| event.layer == layer));
            if layer > 0 {
                self.piece.text += " & ";
                self.accidentals.doubt_signs();
            }
            // An empty one keeps the later overlays in their places, where their ties lead.
            let silence = events.first().map_or(measure.length, |first| first.offset);
            if silence > Frac::ZERO {
                self.piece.text += &format!("x{}", spelling::length(silence / self.unit));
            }
            let starts_in = |layer: &[Event], offset| {
                layer.binary_search_by_key(&offset, |it| it.offset).is_ok()
            };
            let is_due = |offset| {
                let mut later = rest.chunk_by(|a, b| a.layer == b.layer);
                starts_in(events, offset) || !later.any(|layer| starts_in(layer, offset))
            };
            self.layer(events, is_due);
        }
    }

    /// `is_due` says which directions belong to this layer.
    fn layer(&mut self, events: &[Event], is_due: impl Fn(Frac) -> bool) {
        let later: Vec<_> = self
            .waiting
            .extract_if(.., |placed| !is_due(placed.offset))
            .collect();
        let mut at = 0;
        while let Some(event) = events.get(at) {
            if at > 0 && !event.beamed {
                self.piece.text.push(' ');
            }
            self.directions_until(event.offset);
            self.open_slurs(event);
            self.piece.text += &tuplet_sign(events, at);
            let pair = events
                .get(at + 1)
                .and_then(|next| Some((self.broken_sign(event, next)?, next)));
            if let Some((sign, next)) = pair {
                let even = (event.length + next.length) / 2;
                self.event(event, even);
                self.piece.text.push(sign);
                self.open_slurs(next);
                self.event(next, even);
            } else {
                self.event(event, event.as_printed(event.length));
            }
            at += 1 + usize::from(pair.is_some());
        }
        if !later.is_empty() {
            self.waiting.extend(later);
            self.waiting
                .sort_by_key(|placed| std::cmp::Reverse(placed.offset));
        }
    }

    fn directions_until(&mut self, offset: Frac) {
        let (mut before, start) = (
            None,
            self.piece
                .events
                .first()
                .map_or(Frac::ZERO, |first| first.offset),
        );
        while let Some(placed) = self.waiting.pop_if(|placed| placed.offset <= offset) {
            match &placed.what {
                Direction::Print(label @ Print::Label(_)) if offset == start => {
                    self.piece.above.push(label)
                }
                Direction::Print(paragraph @ Print::Paragraph(_)) => {
                    self.piece.above.push(paragraph)
                }
                Direction::Print(Print::Change(setting)) => {
                    self.piece.text += &spelling::changes(*setting, self.setting);
                    self.setting = *setting;
                    self.accidentals.change(*setting);
                }
                what => {
                    self.trill_is_written |=
                        *what == Direction::Print(Print::Start(Stretch::Trill));
                    let after = self.waiting.last().map(|next| &next.what);
                    self.piece.text += &self.directions.write(what, [before, after], self.setting);
                }
            }
            before = Some(&placed.what);
        }
    }

    /// For a dotted pair of short notes with nothing between them.
    fn broken_sign(&self, first: &Event, second: &Event) -> Option<char> {
        let is_plain = |event: &Event| {
            matches!(event.tones(), [tone] if tone.length == event.length) && event.tuplet.is_none()
        };
        let is_pair = is_plain(first)
            && is_plain(second)
            && !first.tones()[0].tied
            && second.marks().graces.is_empty()
            && self
                .waiting
                .last()
                .is_none_or(|it| it.offset > second.offset)
            && first.length + second.length <= self.unit * 2
            && (second.beamed || first.length > Frac::ONE);
        let signs = [
            ('>', first.length / second.length),
            ('<', second.length / first.length),
        ];
        let dotted = signs
            .into_iter()
            .find(|(_, ratio)| *ratio == Frac::whole(3));
        dotted.filter(|_| is_pair).map(|(sign, _)| sign)
    }

    fn open_slurs(&mut self, event: &Event) {
        let slurs = (0..event.slurs_opened).map(|slur| {
            if slur < event.marks().dotted_slurs {
                ".("
            } else {
                "("
            }
        });
        self.piece.text.extend(slurs);
    }

    fn event(&mut self, event: &Event, length: Frac) {
        self.graces(&event.marks().graces, event.marks().grace_slash);
        let tones = event.tones();
        let is_even = tones.iter().all(|tone| tone.length == event.length);
        let is_zero = is_even
            && length == Frac::ONE
            && !tones.is_empty()
            && event.marks().decorations.contains(&Decoration::Stemless);
        let has_trill = std::mem::take(&mut self.trill_is_written);
        let is_said = |sign: &&Decoration| {
            (has_trill && **sign == Decoration::Trill)
                || (is_zero && **sign == Decoration::Stemless)
        };
        let decorations = event
            .marks()
            .decorations
            .iter()
            .filter(|sign| !is_said(sign));
        let mut text: String = decorations.map(|&sign| marks::decoration(sign)).collect();
        let all_tied = tones.iter().all(|tone| tone.tied);
        let tie = |tone: &Tone| if tone.dotted_tie { ".-" } else { "-" };
        match tones {
            [] if event.sound == Sound::Space => text.push('x'),
            [] => text.push('z'),
            [tone] if is_even => text += &self.accidentals.spell(tone),
            _ => {
                // Time moves on by the first member.
                let mut tones: Vec<_> = tones.iter().collect();
                tones.sort_by_key(|tone| tone.length != event.length);
                let own = |length| {
                    if is_even {
                        String::new()
                    } else {
                        spelling::length(event.as_printed(length) / self.unit)
                    }
                };
                text.push('[');
                text.extend(
                    (tones[0].length != event.length).then(|| format!("z{}", own(event.length))),
                );
                for tone in tones {
                    text += &(self.accidentals.spell(tone) + &own(tone.length));
                    text.extend((tone.tied && !all_tied).then(|| tie(tone)));
                }
                text.push(']');
            }
        }
        if is_zero {
            text.push('0');
        } else if is_even {
            text += &spelling::length(length / self.unit);
        }
        text.extend(tones.first().filter(|_| all_tied).map(tie));
        self.piece.text += &(text + &")".repeat(event.slurs_closed.into()));
    }

    fn graces(&mut self, graces: &[Tone], slash: bool) {
        if graces.is_empty() {
            return;
        }
        self.piece.text += if slash { "{/" } else { "{" };
        for grace in graces {
            self.piece.text += &(self.accidentals.spell(grace) + &spelling::length(grace.length));
        }
        self.piece.text.push('}');
        graces
            .iter()
            .for_each(|grace| self.accidentals.doubt_if_signed(grace));
    }
}

/// Of the tuplet that opens here, if one does. One that runs over a bar line opens again after it.
fn tuplet_sign(events: &[Event], at: usize) -> String {
    let goes_on = |at: usize| {
        let [before, own] =
            [events[..at].last(), events.get(at)].map(|event| event.and_then(|event| event.tuplet));
        before
            .zip(own)
            .is_some_and(|(before, own)| !before.last && !own.first)
    };
    let Some(tuplet) = events[at].tuplet.filter(|_| !goes_on(at)) else {
        return String::new();
    };
    match (
        tuplet.notes,
        tuplet.time,
        1 + (at + 1..).take_while(|&at| goes_on(at)).count(),
    ) {
        (2, 3, 2) | (3, 2, 3) | (4, 3, 4) | (6, 2, 6) => format!("({}", tuplet.notes),
        (notes, time, count) => format!("({notes}:{time}:{count}"),
    }
}
