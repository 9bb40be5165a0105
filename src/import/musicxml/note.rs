//! Notes, chords, rests and grace notes.

use super::lyrics;
use super::part::{Common, Note, Part};
use super::xml::Element;
use crate::import::losses::Losses;
use crate::score::{
    Decoration, Direction, Drum, Event, Frac, HeadShape, Instrument, NoteName, Pitch, Shown, Sound,
    Tone, Tuplet, gcd,
};
use crate::source::{Span, limits};

/// The snare drum, for a part that does not say what it strikes.
const USUAL_DRUM: u8 = 38;

/// The length in quarter notes of a note value, by its name.
pub fn value_named(name: &str) -> Option<Frac> {
    const NAMES: [&str; 14] = [
        "maxima", "long", "breve", "whole", "half", "quarter", "eighth", "16th", "32nd", "64th",
        "128th", "256th", "512th", "1024th",
    ];
    let halvings = NAMES.iter().position(|&known| known == name)?;
    Some(Frac::new(32, 1 << halvings))
}

pub fn dotted(length: Frac, dots: usize) -> Frac {
    length * 2 - length / (1 << dots.min(4))
}

impl Part {
    pub fn note(&mut self, element: &Element, common: &mut Common) {
        common.notes += 1;
        let losses = &mut *common.losses;
        let staff = self.staff(element.value("staff"));
        let in_chord = element.child("chord").is_some();
        let latest = self.notes.last().filter(|it| it.bar == self.bar());
        let head = latest.filter(|it| in_chord && !it.event.tones().is_empty());
        let head = head.map(|it| (it.voice, it.event.offset, it.event.length));
        let voice = (head.map(|it| it.0).or(element.value("voice"))).unwrap_or(1);
        let tone = self.tone(element, staff, losses);
        if let Some(grace) = element.child("grace") {
            return self.grace(element, grace, tone, losses);
        }
        let (duration, tuplet) = (self.duration(element, "duration"), tuplet(element));
        let length = self.length(element, duration, tuplet);
        let offset = head.map_or(self.now, |it| it.1);
        // A note said to be in a chord that has no first note stands by itself.
        if head.is_none() && (!in_chord || tone.is_some()) {
            self.pass(if duration.is_zero() { length } else { duration }, length);
        }
        if length.is_zero() || (in_chord && tone.is_none()) {
            return;
        }
        let tone = tone.map(|tone| Tone { length, ..tone });
        let joins = head.is_some_and(|it| it.2 == length);
        match self.notes.last_mut().map(|it| &mut it.event.sound) {
            Some(Sound::Tones(tones)) if joins => {
                let is_new =
                    |new: &Tone| tones.iter().all(|it| it.pitch.midi() != new.pitch.midi());
                tones.extend(tone.filter(is_new).filter(|_| tones.len() < limits::TONES));
            }
            _ => {
                let sound = match tone {
                    Some(tone) => Sound::Tones([tone].into()),
                    None if element.is("print-object", "no") => Sound::Space,
                    None => Sound::Rest,
                };
                let mut event = Event::new(offset, length, sound, Span::default());
                event.tuplet = tuplet;
                let beam = element
                    .all("beam")
                    .find(|it| it.number("number").unwrap_or(1) == 1);
                event.beamed = beam.is_some_and(|it| matches!(it.text(), "continue" | "end"));
                common.has_beams |= event.beamed;
                common.has_short_notes |= tone.is_some() && length < Frac::ONE;
                self.start(event, staff, voice);
            }
        }
        if let Some(note) = self.notes.last_mut() {
            lyrics::read(element, &mut note.sung, losses);
            common.taken += note.sung.len() / 4;
            if element.text_of("stem") == "none" && !joins && tone.is_some() {
                note.event
                    .marks_mut()
                    .decorations
                    .push(Decoration::Stemless);
            }
        }
        self.notations(element, losses);
    }

    fn start(&mut self, mut event: Event, staff: usize, voice: u16) {
        let mut sung = Vec::new();
        if !event.tones().is_empty()
            && let Some(graces) = self.graces.remove(&voice)
        {
            let marks = event.marks_mut();
            (marks.graces, marks.grace_slash, sung) = (graces.tones, graces.slashed, graces.sung);
        }
        self.notes.push(Note {
            bar: self.bar(),
            staff,
            voice,
            event,
            sung,
        });
    }

    /// The duration, unless that is missing or only the printed length rounded.
    fn length(&self, element: &Element, duration: Frac, tuplet: Option<Tuplet>) -> Frac {
        let Some(value) = value_named(element.text_of("type")) else {
            return duration;
        };
        let scale = tuplet.map_or(Frac::ONE, |it| Frac::new(it.time.into(), it.notes.into()));
        let printed = dotted(value, element.all("dot").count()) * scale;
        let miss = ((printed - duration) * self.divisions).to_f64().abs();
        let is_inexact = !(printed * self.divisions).is_whole();
        let is_rounded =
            is_inexact && miss < 4.0 && miss < (printed * self.divisions).to_f64() / 8.0;
        if is_rounded || element.child("duration").is_none() {
            printed
        } else {
            duration
        }
    }

    fn grace(
        &mut self,
        element: &Element,
        grace: &Element,
        tone: Option<Tone>,
        losses: &mut Losses,
    ) {
        if element.child("chord").is_some() {
            return losses.left_out("Further notes in chords of grace notes");
        }
        let graces = self
            .graces
            .entry(element.value("voice").unwrap_or(1))
            .or_default();
        graces.slashed |= graces.tones.is_empty() && grace.is("slash", "yes");
        let tone = tone.map(|tone| Tone {
            tied: false,
            ..tone
        });
        (graces.tones).extend(tone.filter(|_| graces.tones.len() < limits::TONES));
        lyrics::read(element, &mut graces.sung, losses);
        self.grace_slurs(element);
    }

    /// `None` for what does not sound.
    fn tone(&mut self, element: &Element, staff: usize, losses: &mut Losses) -> Option<Tone> {
        let (pitched, unpitched) = (element.child("pitch"), element.child("unpitched"));
        pitched.or(unpitched)?;
        if element.child("cue").is_some() {
            losses.left_out("Cue notes");
            return None;
        }
        let id = element
            .child("instrument")
            .and_then(|it| it.attribute("id"));
        let named = id.and_then(|id| self.players.iter().find(|player| player.id == id));
        let (is_named, player) = (named.is_some(), named.or(self.players.first()));
        let (mut instrument, drum) =
            player.map_or_else(Default::default, |it| (it.instrument, it.drum));
        let (pitch, cents) = if let Some(pitched) = pitched {
            let alter = pitched
                .value::<f32>("alter")
                .unwrap_or_default()
                .clamp(-3.0, 3.0);
            let Some(natural) = natural(pitched, "step", "octave") else {
                losses.left_out("Notes whose pitch cannot be read");
                return None;
            };
            let name = natural.name.altered(alter as i8);
            let sounding = Pitch { name, ..natural }.transposed(self.transpositions[staff]);
            (sounding, (alter.fract() * 100.0) as i8)
        } else {
            instrument = Instrument::Drums;
            let shown = unpitched.and_then(|it| natural(it, "display-step", "display-octave"));
            (
                self.drum(shown, drum.unwrap_or(USUAL_DRUM), head_shape(element)),
                0,
            )
        };
        if !(0..128).contains(&pitch.midi()) {
            losses.left_out("Notes too high or low to be played");
            return None;
        }
        if pitched.is_some() && !matches!(element.text_of("notehead"), "" | "normal") {
            losses.changed("Note heads of special shapes", "become plain ones");
        }
        if is_named || self.instruments.is_none() {
            self.play_on(instrument, staff);
        }
        let marks = element.all("notations").flat_map(|it| it.all("tied"));
        let mut ties = marks.chain(element.all("tie"));
        let tie = ties.find(|it| it.is("type", "start") || it.is("type", "continue"));
        Some(Tone {
            cents,
            tied: tie.is_some(),
            dotted_tie: tie.is_some_and(is_dotted),
            accidental: shown(element),
            ..Tone::new(pitch, Frac::ONE, Span::default())
        })
    }

    pub fn play_on(&mut self, instrument: Instrument, staff: usize) {
        let (_, last) = self.instruments.get_or_insert((instrument, instrument));
        if std::mem::replace(last, instrument) != instrument {
            self.direct(self.now, staff, Direction::Instrument(instrument));
        }
    }

    /// Drums that share a line of the staff are told apart by an accidental.
    fn drum(&mut self, shown: Option<Pitch>, sound: u8, head: HeadShape) -> Pitch {
        let line = shown.unwrap_or(NoteName { step: 6, alter: 0 }.in_octave(4));
        let is_same = |drum: &&Drum| drum.sound == sound && drum.written.steps() == line.steps();
        if let Some(known) = self.drums.iter().find(is_same) {
            return known.written;
        }
        let spellings =
            [0, 1, -1, 2, -2].map(|alter| line.name.altered(alter).in_octave(line.octave.into()));
        let is_free = |pitch: &Pitch| {
            self.drums
                .iter()
                .all(|it| it.written.midi() != pitch.midi())
        };
        let Some(written) = spellings.into_iter().find(is_free) else {
            return line;
        };
        self.drums.push(Drum {
            written,
            sound,
            head,
        });
        written
    }
}

pub fn is_dotted(line: &Element) -> bool {
    matches!(
        line.attribute("line-type").as_deref(),
        Some("dotted" | "dashed")
    )
}

fn natural(element: &Element, step: &str, octave: &str) -> Option<Pitch> {
    let name = NoteName::of_letter(element.text_of(step).chars().next()?)?;
    Some(name.in_octave(element.value::<i32>(octave)?.clamp(-2, 12)))
}

fn shown(note: &Element) -> Shown {
    match note.child("accidental") {
        Some(sign) if sign.is("parentheses", "yes") || sign.is("bracket", "yes") => {
            Shown::InBrackets
        }
        Some(sign) if sign.is("cautionary", "yes") || sign.is("editorial", "yes") => Shown::Always,
        _ => Shown::IfNeeded,
    }
}

fn head_shape(note: &Element) -> HeadShape {
    match note.text_of("notehead") {
        "x" | "cross" => HeadShape::Cross,
        "circle-x" => HeadShape::CircledCross,
        "diamond" => HeadShape::Diamond,
        "triangle" | "inverted triangle" => HeadShape::Triangle,
        "slash" => HeadShape::Slash,
        _ => HeadShape::Normal,
    }
}

/// Tuplets inside one another count as one. Where each starts and ends is settled later.
fn tuplet(note: &Element) -> Option<Tuplet> {
    let ratio = note.child("time-modification")?;
    let [notes, time] = ["actual-notes", "normal-notes"].map(|it| ratio.value::<u64>(it));
    let (notes, time) = (notes.filter(|&it| it > 0)?, time.filter(|&it| it > 0)?);
    let common = if notes.max(time) > 32 {
        gcd(notes, time)
    } else {
        1
    };
    (notes != time).then_some(Tuplet {
        notes: (notes / common).try_into().ok()?,
        time: (time / common).try_into().ok()?,
        first: false,
        last: false,
    })
}
