//! What hangs on a note: ties, slurs, tuplet brackets, decorations and syllables.

use super::part::Part;
use super::xml::Xml;
use crate::score::{Decoration, Event, Voice};
use std::collections::HashMap;

/// By measure and event, the type and number of each slur's end. A slur that lacks an end is left out.
pub struct Slurs(HashMap<(usize, usize), Vec<(&'static str, usize)>>);

impl Slurs {
    const MOST_AT_ONCE: usize = 16;

    pub fn of(voice: &Voice) -> Self {
        let mut ends: HashMap<_, Vec<_>> = HashMap::new();
        // Each with its layer, where it starts, and its number.
        let mut open: Vec<(u8, (usize, usize), usize)> = Vec::new();
        for (at, measure) in voice.measures.iter().enumerate() {
            for (index, event) in measure.events.iter().enumerate() {
                let (mut opened, mut ended) = (event.slurs_opened, Vec::new());
                for _ in 0..event.slurs_closed {
                    let Some(latest) = open.iter().rposition(|slur| slur.0 == event.layer) else {
                        opened = opened.saturating_sub(1);
                        continue;
                    };
                    let (_, start, number) = open.remove(latest);
                    ends.entry(start).or_default().push(("start", number));
                    ends.entry((at, index)).or_default().push(("stop", number));
                    ended.push(number);
                }
                for _ in 0..opened {
                    let is_free = |number: &usize| {
                        !ended.contains(number) && open.iter().all(|slur| slur.2 != *number)
                    };
                    let number = (1..=Self::MOST_AT_ONCE).find(is_free);
                    open.extend(number.map(|number| (event.layer, (at, index), number)));
                }
            }
        }
        Self(ends)
    }
}

enum Sign {
    /// An element inside another.
    In(&'static str, &'static str),
    Alone(&'static str),
    Words(&'static str),
}

fn sign(decoration: Decoration) -> Sign {
    let articulation = |name| Sign::In("articulations", name);
    let ornament = |name| Sign::In("ornaments", name);
    match decoration {
        Decoration::Staccato => articulation("staccato"),
        Decoration::Portato => articulation("detached-legato"),
        Decoration::Tenuto => articulation("tenuto"),
        Decoration::Accent => articulation("accent"),
        Decoration::Breath => articulation("breath-mark"),
        Decoration::Slide => articulation("scoop"),
        Decoration::Trill => ornament("trill-mark"),
        Decoration::Roll | Decoration::Turn => ornament("turn"),
        Decoration::InvertedTurn => ornament("inverted-turn"),
        Decoration::UpperMordent => ornament("inverted-mordent"),
        Decoration::LowerMordent => ornament("mordent"),
        Decoration::UpBow => Sign::In("technical", "up-bow"),
        Decoration::DownBow => Sign::In("technical", "down-bow"),
        Decoration::Sforzando => Sign::In("dynamics", "sfz"),
        Decoration::Fermata => Sign::Alone("fermata"),
        Decoration::Arpeggio => Sign::Alone("arpeggiate"),
        Decoration::Legato => Sign::Words("legato"),
        _ => Sign::Words("pizz."),
    }
}

impl Part<'_> {
    /// Words such as "pizz." stand where that way of playing starts.
    pub fn playing_words(&mut self, event: &Event) {
        let decorations = &event.marks().decorations;
        if event.layer > 0 || event.tones().is_empty() || self.is_tied_to(event) {
            return;
        }
        let manner = decorations
            .iter()
            .find_map(|&decoration| match sign(decoration) {
                Sign::Words(words) => Some(words),
                _ => None,
            });
        match (std::mem::replace(&mut self.manner, manner), manner) {
            (before, Some(words)) if before != manner => self.words(words, 0),
            (Some(_), None) => self.words("ord.", 0),
            _ => {}
        }
    }

    fn is_tied_to(&self, event: &Event) -> bool {
        event
            .tones()
            .iter()
            .all(|tone| self.ties.contains(&(event.layer, tone.pitch.midi())))
    }

    /// Of a chord's notes the first `leads`, and carries all but the ties and the arpeggio.
    pub fn notations(&mut self, index: usize, ties: &[&str], leads: bool) {
        let event = &self.measure().events[index];
        let slurs = self.slurs.0.remove(&(self.at, index)).unwrap_or_default();
        let tuplet = event.tuplet.filter(|_| leads);
        let brackets = tuplet
            .iter()
            .flat_map(|tuplet| [(tuplet.first, "start"), (tuplet.last, "stop")]);
        let brackets: Vec<_> = brackets
            .filter_map(|(is, kind)| is.then_some(kind))
            .collect();
        let decorations = event.marks().decorations.iter().copied();
        if decorations
            .clone()
            .any(|decoration| decoration == Decoration::Roll)
        {
            self.document.lose("Rolls are written as turns");
        }
        let signs = decorations
            .filter(|&decoration| leads || decoration == Decoration::Arpeggio)
            .map(sign);
        let signs: Vec<_> = signs
            .filter(|sign| !matches!(sign, Sign::Words(_)))
            .collect();
        if ties.is_empty() && slurs.is_empty() && brackets.is_empty() && signs.is_empty() {
            return;
        }
        self.document.xml.nest("notations", &[], |xml| {
            ties.iter()
                .for_each(|kind| xml.empty("tied", &[("type", kind)]));
            for (kind, number) in slurs {
                xml.empty("slur", &[("type", kind), ("number", &number.to_string())]);
            }
            brackets
                .iter()
                .for_each(|kind| xml.empty("tuplet", &[("type", kind)]));
            signs.iter().for_each(|sign| sign.write(xml));
        });
    }

    pub fn lyrics(&mut self, event: &Event) {
        for (verse, syllable) in event.marks().verses.iter().enumerate() {
            let Some(syllable) = syllable
                .as_ref()
                .filter(|syllable| !syllable.text.is_empty())
            else {
                continue;
            };
            let syllabic = match (self.hyphens.remove(&verse), syllable.hyphen) {
                (false, false) => "single",
                (false, true) => "begin",
                (true, true) => "middle",
                (true, false) => "end",
            };
            self.hyphens.extend(syllable.hyphen.then_some(verse));
            self.document
                .xml
                .nest("lyric", &[("number", &(verse + 1).to_string())], |xml| {
                    xml.text("syllabic", syllabic);
                    xml.text("text", &syllable.text);
                });
        }
    }
}

impl Sign {
    fn write(&self, xml: &mut Xml) {
        match self {
            Self::In(group, name) => xml.nest(group, &[], |xml| xml.empty(name, &[])),
            Self::Alone(name) => xml.empty(name, &[]),
            Self::Words(_) => {}
        }
    }
}
