//! What hangs on a note: slurs, tuplet brackets, articulations and ornaments.

use super::note::is_dotted;
use super::part::Part;
use super::xml::Element;
use crate::import::losses::Losses;
use crate::score::{Decoration, Direction, Print, Stretch};

/// On one note.
const MOST_SIGNS: usize = 32;

impl Part {
    /// For the note that was read last.
    pub fn notations(&mut self, note: &Element, losses: &mut Losses) {
        let Some(index) = self.notes.len().checked_sub(1) else {
            return;
        };
        let (offset, staff) = (self.notes[index].event.offset, self.notes[index].staff);
        self.slurs_at(index, note);
        for element in signs(note) {
            let (starts, stops) = (element.is("type", "start"), element.is("type", "stop"));
            match element.name() {
                "tied" | "slur" | "footnote" | "level" => {}
                "tuplet" => self.bracket(index, starts),
                "dynamics" => self.dynamics(element, offset, staff),
                "glissando" | "slide" => self.line(Stretch::Glissando, starts, stops, index),
                "articulations" | "ornaments" | "technical" => {
                    for sign in element.children.iter().take(MOST_SIGNS) {
                        self.sign(sign, index, losses);
                    }
                }
                _ => self.sign(element, index, losses),
            }
        }
    }

    fn sign(&mut self, sign: &Element, index: usize, losses: &mut Losses) {
        let (starts, stops) = (sign.is("type", "start"), sign.is("type", "stop"));
        let decorations = &self.notes[index].event.marks().decorations;
        match (sign.name(), decoration(sign)) {
            ("wavy-line", _) => self.line(Stretch::Trill, starts, stops, index),
            ("tremolo", _) if starts => {}
            (_, Some(known)) if decorations.contains(&known) || decorations.len() > MOST_SIGNS => {}
            (_, Some(new)) => self.notes[index].event.marks_mut().decorations.push(new),
            ("string" | "fret", _) => losses.left_out("Numbers of strings and frets"),
            ("accidental-mark", _) => losses.left_out("Accidentals on ornaments"),
            _ => losses.left_out("Signs on notes that ABC lacks"),
        }
    }

    fn line(&mut self, line: Stretch, starts: bool, stops: bool, index: usize) {
        let note = &self.notes[index];
        let print = match (starts, stops) {
            (true, _) => Print::Start(line),
            (_, true) => Print::Stop(line),
            _ => return,
        };
        self.direct(note.event.offset, note.staff, Direction::Print(print));
    }

    fn bracket(&mut self, index: usize, starts: bool) {
        if let Some(tuplet) = &mut self.notes[index].event.tuplet {
            tuplet.first |= starts;
            tuplet.last |= !starts;
        }
    }

    /// A slur from a grace note counts from the note that it leads to.
    pub fn grace_slurs(&mut self, grace: &Element) {
        self.slurs_at(self.notes.len(), grace);
    }

    fn slurs_at(&mut self, index: usize, note: &Element) {
        let slurs = || signs(note).filter(|it| it.name() == "slur");
        let number = |slur: &Element| slur.number("number").unwrap_or(1);
        // One slur may end where another of its number starts, in either order.
        for slur in slurs().filter(|it| it.is("type", "stop")) {
            if let Some((from, dotted)) = self.open_slurs.remove(&number(slur)) {
                self.slurs
                    .extend((from < index).then_some((from, index, dotted)));
            }
        }
        for slur in slurs().filter(|it| it.is("type", "start")) {
            self.open_slurs
                .insert(number(slur), (index, is_dotted(slur)));
        }
    }
}

fn signs<'a>(note: &'a Element) -> impl Iterator<Item = &'a Element<'a>> {
    let all = note.all("notations").flat_map(|it| &it.children);
    all.take(MOST_SIGNS)
}

pub fn decoration(sign: &Element) -> Option<Decoration> {
    let is_slashed = || sign.is("slash", "yes");
    Some(match sign.name() {
        "staccato" => Decoration::Staccato,
        "staccatissimo" | "spiccato" => Decoration::Wedge,
        "detached-legato" => Decoration::Portato,
        "tenuto" => Decoration::Tenuto,
        "accent" => Decoration::Accent,
        "strong-accent" => Decoration::Marcato,
        "breath-mark" | "caesura" => Decoration::Breath,
        "scoop" | "schleifer" => Decoration::Slide,
        "trill-mark" | "shake" => Decoration::Trill,
        "turn" | "delayed-turn" if is_slashed() => Decoration::SlashedTurn,
        "turn" | "delayed-turn" | "vertical-turn" => Decoration::Turn,
        "inverted-turn" if is_slashed() => Decoration::SlashedInvertedTurn,
        "inverted-turn" | "delayed-inverted-turn" => Decoration::InvertedTurn,
        "inverted-mordent" => Decoration::UpperMordent,
        "mordent" => Decoration::LowerMordent,
        "other-ornament" if sign.text() == "roll" => Decoration::Roll,
        "up-bow" => Decoration::UpBow,
        "down-bow" => Decoration::DownBow,
        "snap-pizzicato" => Decoration::Snap,
        "stopped" => Decoration::Plus,
        "open-string" | "open" | "harmonic" => Decoration::Open,
        "thumb-position" => Decoration::Thumb,
        "fingering" => Decoration::Finger(sign.text().parse().ok().filter(|&it| it <= 5)?),
        "fermata" if sign.is("type", "inverted") => Decoration::InvertedFermata,
        "fermata" => Decoration::Fermata,
        "arpeggiate" => Decoration::Arpeggio,
        "tremolo" => {
            let strokes = sign.text().parse::<u8>().unwrap_or(3).clamp(1, 4);
            if sign.is("type", "stop") {
                Decoration::TremoloPair(strokes)
            } else {
                Decoration::Tremolo(strokes.min(3))
            }
        }
        _ => return None,
    })
}
