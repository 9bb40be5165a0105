//! What hangs on a note: ties, slurs, tuplet brackets, decorations and syllables.

use super::part::Part;
use super::xml::Xml;
use crate::score::{Decoration, Stretch};
use crate::written::{LineKind, Note, NoteId, Staff, Tuplet};
use std::collections::HashMap;

/// The ends of the slurs and lines that join a staff's notes.
pub struct Joins(HashMap<NoteId, Vec<End>>);

#[derive(Clone, Copy)]
struct End {
    element: &'static str,
    starts: bool,
    /// Tells it from the others that are open.
    number: usize,
    dotted: bool,
}

impl Joins {
    pub fn of(staff: &Staff) -> Self {
        let mut joins = Self(HashMap::new());
        // For each number, the last bar and note that it is in use at.
        let mut busy: [Option<NoteId>; 16] = [None; 16];
        for slur in &staff.slurs {
            let Some(free) = busy.iter().position(|until| *until < Some(slur.from)) else {
                continue;
            };
            busy[free] = Some(slur.to);
            joins.add("slur", [slur.from, slur.to], free + 1, slur.dotted);
        }
        for line in &staff.spanners {
            let (element, reaches_end) = match line.kind {
                LineKind::Other(Stretch::Trill) => ("wavy-line", false),
                LineKind::Other(Stretch::Glissando) => ("glissando", true),
                _ => continue,
            };
            let melody = |bar: usize| staff.measures[bar].strands().next().unwrap_or_default();
            let first =
                melody(line.from.bar).partition_point(|note| note.offset < line.from.offset);
            let after = melody(line.to.bar).partition_point(|note| note.offset < line.to.offset);
            let last = match after {
                _ if !reaches_end => NoteId {
                    bar: line.to.bar,
                    note: after.saturating_sub(1),
                },
                _ if after < melody(line.to.bar).len() => NoteId {
                    bar: line.to.bar,
                    note: after,
                },
                _ => NoteId {
                    bar: line.to.bar + 1,
                    note: 0,
                },
            };
            if first < melody(line.from.bar).len() && last.bar < staff.measures.len() {
                joins.add(
                    element,
                    [
                        NoteId {
                            bar: line.from.bar,
                            note: first,
                        },
                        last,
                    ],
                    1,
                    false,
                );
            }
        }
        joins
    }

    fn add(&mut self, element: &'static str, notes: [NoteId; 2], number: usize, dotted: bool) {
        for (note, starts) in notes.into_iter().zip([true, false]) {
            self.0.entry(note).or_default().push(End {
                element,
                starts,
                number,
                dotted,
            });
        }
    }
}

enum Sign {
    /// An element inside another.
    In(&'static str, &'static str),
    Alone(&'static str),
    Words(&'static str),
    /// One with attributes or text of its own.
    Special,
    None,
}

fn sign(decoration: Decoration) -> Sign {
    let articulation = |name| Sign::In("articulations", name);
    let ornament = |name| Sign::In("ornaments", name);
    let technical = |name| Sign::In("technical", name);
    match decoration {
        Decoration::Staccato => articulation("staccato"),
        Decoration::Wedge => articulation("staccatissimo"),
        Decoration::Portato => articulation("detached-legato"),
        Decoration::Tenuto => articulation("tenuto"),
        Decoration::Accent => articulation("accent"),
        Decoration::Marcato => articulation("strong-accent"),
        Decoration::Breath => articulation("breath-mark"),
        Decoration::ShortPhrase | Decoration::MediumPhrase | Decoration::LongPhrase => {
            articulation("caesura")
        }
        Decoration::Slide => articulation("scoop"),
        Decoration::Trill => ornament("trill-mark"),
        Decoration::Roll | Decoration::Turn => ornament("turn"),
        Decoration::InvertedTurn => ornament("inverted-turn"),
        Decoration::UpperMordent => ornament("inverted-mordent"),
        Decoration::LowerMordent => ornament("mordent"),
        Decoration::UpBow => technical("up-bow"),
        Decoration::DownBow => technical("down-bow"),
        Decoration::Snap => technical("snap-pizzicato"),
        Decoration::Plus => technical("stopped"),
        Decoration::Open => technical("open-string"),
        Decoration::Thumb => technical("thumb-position"),
        Decoration::Sforzando => Sign::In("dynamics", "sfz"),
        Decoration::Fermata => Sign::Alone("fermata"),
        Decoration::Arpeggio => Sign::Alone("arpeggiate"),
        Decoration::Legato => Sign::Words("legato"),
        Decoration::Pizzicato => Sign::Words("pizz."),
        Decoration::InvertedFermata
        | Decoration::SlashedTurn
        | Decoration::SlashedInvertedTurn
        | Decoration::Finger(_)
        | Decoration::Tremolo(_) => Sign::Special,
        Decoration::TremoloPair(_) | Decoration::Stemless => Sign::None,
    }
}

fn write_sign(xml: &mut Xml, decoration: Decoration) {
    match (sign(decoration), decoration) {
        (Sign::In(group, name), _) => xml.nest(group, &[], |xml| xml.empty(name, &[])),
        (Sign::Alone(name), _) => xml.empty(name, &[]),
        (_, Decoration::InvertedFermata) => xml.empty("fermata", &[("type", "inverted")]),
        (_, Decoration::Finger(finger)) => {
            xml.nest("technical", &[], |xml| xml.text("fingering", finger))
        }
        (_, Decoration::Tremolo(strokes)) => {
            xml.nest("ornaments", &[], |xml| xml.text("tremolo", strokes))
        }
        (_, Decoration::SlashedTurn) => xml.nest("ornaments", &[], |xml| {
            xml.empty("turn", &[("slash", "yes")])
        }),
        (_, Decoration::SlashedInvertedTurn) => xml.nest("ornaments", &[], |xml| {
            xml.empty("inverted-turn", &[("slash", "yes")])
        }),
        _ => {}
    }
}

impl Part<'_> {
    /// Words such as "pizz." stand where that way of playing starts.
    pub fn playing_words(&mut self, note: &Note) {
        if note.layer > 0 || note.heads.iter().all(|head| head.tied_back) {
            return;
        }
        let manner =
            note.marks()
                .decorations
                .iter()
                .find_map(|&decoration| match sign(decoration) {
                    Sign::Words(words) => Some(words),
                    _ => None,
                });
        match (std::mem::replace(&mut self.manner, manner), manner) {
            (before, Some(words)) if before != manner => self.xml.words("above", words, 0),
            (Some(_), None) => self.xml.words("above", "ord.", 0),
            _ => {}
        }
    }

    /// Of a chord's notes the first leads, and carries all but the ties and the arpeggio.
    pub fn notations(
        &mut self,
        note: &Note,
        id: NoteId,
        ties: &[&str],
        leads: Option<(&Joins, Option<&Tuplet>)>,
    ) {
        let ends = leads
            .and_then(|(joins, _)| joins.0.get(&id))
            .map_or(&[][..], Vec::as_slice);
        let tuplet = leads.and_then(|(_, tuplet)| tuplet);
        let brackets = tuplet.iter().flat_map(|tuplet| {
            [
                (tuplet.notes.start, "start"),
                (tuplet.notes.end - 1, "stop"),
            ]
        });
        let brackets: Vec<_> = brackets
            .filter(|&(at, _)| at == id.note)
            .map(|(_, kind)| kind)
            .collect();
        let mut signs = note.marks().decorations.clone();
        for decoration in &signs {
            match decoration {
                Decoration::Roll => self.lose("Rolls are written as turns"),
                Decoration::TremoloPair(_) => self.lose("Tremolos between two notes are left out"),
                _ => {}
            }
        }
        signs.retain(|&it| {
            !matches!(sign(it), Sign::Words(_) | Sign::None)
                && (leads.is_some() || it == Decoration::Arpeggio)
        });
        if ties.is_empty() && ends.is_empty() && brackets.is_empty() && signs.is_empty() {
            return;
        }
        self.xml.nest("notations", &[], |xml| {
            ties.iter()
                .for_each(|kind| xml.empty("tied", &[("type", kind)]));
            brackets
                .iter()
                .for_each(|kind| xml.empty("tuplet", &[("type", kind)]));
            signs.iter().for_each(|&sign| write_sign(xml, sign));
            for end in ends {
                let attributes = [
                    ("type", if end.starts { "start" } else { "stop" }),
                    ("number", &end.number.to_string()),
                    ("line-type", "dotted"),
                ];
                let write = |xml: &mut Xml| {
                    xml.empty(end.element, &attributes[..2 + usize::from(end.dotted)])
                };
                if end.element != "wavy-line" {
                    write(xml);
                    continue;
                }
                xml.nest("ornaments", &[], |xml| {
                    if end.starts {
                        xml.empty("trill-mark", &[]);
                    }
                    write(xml);
                });
            }
        });
    }

    pub fn lyrics(&mut self, note: &Note) {
        for lyric in &note.marks().lyrics {
            let syllabic = match (lyric.inside_word, lyric.hyphen) {
                (false, false) => "single",
                (false, true) => "begin",
                (true, true) => "middle",
                (true, false) => "end",
            };
            self.xml.nest(
                "lyric",
                &[("number", &(lyric.verse + 1).to_string())],
                |xml| {
                    xml.text("syllabic", syllabic);
                    xml.text("text", &lyric.text);
                    if lyric.held_to.is_some() && !lyric.hyphen {
                        xml.empty("extend", &[]);
                    }
                },
            );
        }
    }
}
