//! What stands above and below the staff: tempo, dynamics, words and signs.

use super::header::one_line;
use super::note::{dotted, value_named};
use super::part::{Common, Part};
use super::xml::Element;
use crate::score::{
    Direction, Dynamic, Frac, Instrument, Landmark, Print, Side, Stretch, TempoMark,
};

const MOST_SIGNS: usize = 32;

impl Part {
    pub fn direction(&mut self, direction: &Element, common: &mut Common) {
        let staff = self.staff(direction.value("staff"));
        let offset = self.now + self.duration(direction, "offset");
        let signs = direction.all("direction-type").flat_map(|it| &it.children);
        let (mut words, mut mark, mut landmarks) = (Vec::new(), None, Vec::new());
        for sign in signs.take(MOST_SIGNS) {
            let kind = sign.attribute("type").unwrap_or_default();
            let print = match (sign.name(), &*kind) {
                ("words", _) => {
                    words.push(sign.text());
                    continue;
                }
                ("dynamics", _) => {
                    self.dynamics(sign, offset, staff);
                    continue;
                }
                ("wedge", "crescendo" | "diminuendo" | "stop") => {
                    self.direct(offset, staff, hairpin(&kind));
                    continue;
                }
                ("metronome", _) if metronome(sign).is_some() => {
                    mark = metronome(sign);
                    continue;
                }
                ("segno" | "coda", _) => {
                    let is_segno = sign.name() == "segno";
                    landmarks.push(if is_segno {
                        Landmark::Segno
                    } else {
                        Landmark::Coda
                    });
                    continue;
                }
                ("rehearsal", _) if !sign.text().is_empty() => Print::Label(one_line(sign.text())),
                ("pedal", "start" | "change" | "resume") => Print::Start(Stretch::Pedal),
                ("pedal", "stop" | "discontinue") => Print::Stop(Stretch::Pedal),
                ("octave-shift", "up" | "down") => {
                    common
                        .losses
                        .changed("Octave signs", "give way to notes written where they sound");
                    continue;
                }
                ("dashes", "start") if matches!(words[..], ["8va" | "8vb"]) => {
                    let is_up = words.pop() == Some("8va");
                    let line = if is_up {
                        Stretch::OctaveUp
                    } else {
                        Stretch::OctaveDown
                    };
                    Print::Start(*self.octave_line.insert(line))
                }
                ("dashes", "stop") => match self.octave_line.take() {
                    Some(line) => Print::Stop(line),
                    None => continue,
                },
                (_, "continue" | "stop") => continue,
                ("dashes" | "bracket", _) => {
                    common.losses.left_out("Lines that carry words on");
                    continue;
                }
                _ => {
                    common.losses.left_out("Directions that ABC lacks");
                    continue;
                }
            };
            self.direct(offset, staff, Direction::Print(print));
        }
        // Symbols from a music font would show as boxes.
        let is_private = |c| matches!(c, '\u{e000}'..='\u{f8ff}');
        let mut words = one_line(&words.join(" ").replace(is_private, ""));
        let sound = direction.child("sound");
        self.landmarks(&mut words, landmarks, sound, common);
        let sets_tempo = sound.is_some_and(|it| it.attribute("tempo").is_some());
        let is_opening = (self.bar(), offset) == (0, Frac::ZERO) && !words.is_empty();
        if mark.is_some() || (sets_tempo && is_opening) {
            mark.get_or_insert_default().words = std::mem::take(&mut words);
        }
        if direction.is("placement", "below") && !words.is_empty() {
            self.direct(
                offset,
                staff,
                Direction::Print(Print::Annotation(Side::Below, words)),
            );
        } else if !words.is_empty() {
            self.direct(offset, staff, Direction::Words(words));
        }
        self.tempo(sound, offset, mark, common);
        if let Some(sound) = sound {
            self.change_instrument(sound, staff);
        }
    }

    /// One that stands outside any direction.
    pub fn sound(&mut self, sound: &Element, common: &mut Common) {
        self.landmarks(&mut String::new(), Vec::new(), Some(sound), common);
        self.tempo(Some(sound), self.now, None, common);
        self.change_instrument(sound, 0);
    }

    fn tempo(
        &self,
        sound: Option<&Element>,
        offset: Frac,
        mark: Option<TempoMark>,
        common: &mut Common,
    ) {
        let stated = sound.and_then(|it| it.number::<f64>("tempo"));
        let printed = mark
            .as_ref()
            .map(|it| (it.beat.iter().copied().sum::<Frac>() * it.per_minute).to_f64());
        // A program's own figure is often the printed one with a rounding error.
        let printed = printed.filter(|printed| stated.is_none_or(|it| (it - printed).abs() < 0.1));
        let Some(tempo) = printed.or(stated).filter(|it| (1.0..=2000.0).contains(it)) else {
            return;
        };
        let tempo = Frac::nearest(tempo, if printed.is_some() { 1000 } else { 1 });
        let mark = mark.map(|mark| match printed {
            Some(_) => mark,
            None => TempoMark {
                words: mark.words,
                ..TempoMark::plain(tempo, None)
            },
        });
        let entry = common.tempos.entry((self.bar(), offset.max(Frac::ZERO)));
        let known = entry.or_insert((tempo, None));
        if known.1.is_none() {
            *known = (tempo, mark);
        }
    }

    fn change_instrument(&mut self, sound: &Element, staff: usize) {
        let program = sound
            .child("midi-instrument")
            .and_then(|it| it.value::<u8>("midi-program"));
        if let Some(program @ 1..=128) = program {
            self.play_on(Instrument::Gm(program - 1), staff);
        }
    }

    pub fn dynamics(&mut self, dynamics: &Element, offset: Frac, staff: usize) {
        for sign in dynamics.children.iter().take(4) {
            let name = match sign.name() {
                "other-dynamics" => sign.text(),
                name => name,
            };
            let extreme = ["pppp", "ffff"].into_iter().find(|it| name.starts_with(it));
            let what = match Dynamic::named(name).or(extreme.and_then(Dynamic::named)) {
                Some(level) => Direction::Dynamic(level),
                None if name.is_empty() => continue,
                None => Direction::Print(Print::Annotation(Side::Below, one_line(name))),
            };
            self.direct(offset, staff, what);
        }
    }
}

fn hairpin(kind: &str) -> Direction {
    match kind {
        "crescendo" => Direction::Crescendo,
        "diminuendo" => Direction::Diminuendo,
        _ => Direction::HairpinEnd,
    }
}

/// `None` for one that says no number, such as "eighth = eighth".
fn metronome(sign: &Element) -> Option<TempoMark> {
    let beat = value_named(sign.text_of("beat-unit"))?;
    let mut figures = sign
        .text_of("per-minute")
        .split(|c: char| !c.is_ascii_digit() && c != '.');
    let count =
        figures.find_map(|it| it.parse::<f64>().ok().filter(|it| (1.0..1e4).contains(it)))?;
    Some(TempoMark {
        beat: vec![dotted(beat, sign.all("beat-unit-dot").count())],
        per_minute: Frac::nearest(count, 1000),
        ..TempoMark::default()
    })
}
