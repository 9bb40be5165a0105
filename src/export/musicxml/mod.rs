//! MusicXML 4, part by part.

mod direction;
mod form;
mod harmony;
mod instruments;
mod marks;
mod note;
mod part;
mod staves;
#[cfg(test)]
mod tests;
mod xml;

use crate::score::{Event, Frac, Measure, Pitch, Score, Sound, Voice, gcd};
use crate::written::Engraving;
use std::collections::{BTreeSet, HashSet};
use xml::Xml;

const DOCTYPE: &str = r#"score-partwise PUBLIC "-//Recordare//DTD MusicXML 4.0 Partwise//EN" "http://www.musicxml.org/dtds/partwise.dtd""#;

/// Readers keep durations in 32 bits.
const MOST_DIVISIONS: i64 = 1 << 17;

/// The document, and sentences that say what it could not hold.
pub fn write(score: &Score) -> (String, Vec<String>) {
    let Engraving { mut score, losses } = Engraving::of(score).in_note_values();
    let mut document = Document {
        xml: Xml::new(DOCTYPE),
        divisions: divisions(&score).unwrap_or(MOST_DIVISIONS),
        tempos_written: HashSet::new(),
        losses: BTreeSet::new(),
    };
    document.make_writable(&mut score);
    let charts = score
        .voices
        .iter_mut()
        .filter(|voice| staves::has_two(voice));
    charts.for_each(staves::split_off_bass);
    document.xml.open("score-partwise", &[("version", "4.0")]);
    credits(&mut document.xml, &score);
    instruments::part_list(&mut document.xml, &score);
    for index in 0..score.voices.len() {
        part::write(&mut document, &score, index);
    }
    document.xml.close("score-partwise");
    if document.xml.cleaned {
        document.lose("Control characters in the text are replaced with \u{fffd}");
    }
    let losses = losses
        .into_iter()
        .chain(document.losses.into_iter().map(String::from));
    (document.xml.finish(), losses.collect())
}

/// What the parts share.
struct Document {
    xml: Xml,
    /// Of a quarter note.
    divisions: i64,
    /// By measure and offset, since one mark serves all parts.
    tempos_written: HashSet<(usize, Frac)>,
    losses: BTreeSet<&'static str>,
}

impl Document {
    fn lose(&mut self, what: &'static str) {
        self.losses.insert(what);
    }

    /// Each time is rounded by itself, so that nothing drifts.
    fn duration(&mut self, from: Frac, to: Frac) -> i64 {
        let [from, to] = [from, to].map(|time| time * self.divisions);
        if !to.is_whole() {
            self.lose("Some lengths are too finely divided, and are rounded");
        }
        to.round() - from.round()
    }

    /// The format needs a part with a measure, and has no octaves but 0 to 9.
    fn make_writable(&mut self, score: &mut Score) {
        if score.style.is_some() {
            self.lose(direction::NO_ACCOMPANIMENT);
        }
        if score.voices.is_empty() {
            score.voices.push(Voice::default());
        }
        for voice in &mut score.voices {
            if voice.measures.is_empty() {
                voice
                    .measures
                    .push_mut(Measure::default())
                    .pad_to(Frac::whole(4));
            }
            for event in voice
                .measures
                .iter_mut()
                .flat_map(|measure| &mut measure.events)
            {
                if drop_unwritable_tones(event) {
                    self.lose("Notes below C0 or above G9 are left out");
                }
            }
        }
    }
}

fn drop_unwritable_tones(event: &mut Event) -> bool {
    let count = |event: &Event| event.tones().len() + event.marks().graces.len();
    let fits = |pitch: Pitch| pitch.octave >= 0 && pitch.midi() <= 127;
    let before = count(event);
    if !event.marks().graces.is_empty() {
        event.marks_mut().graces.retain(|tone| fits(tone.pitch));
    }
    if let Sound::Tones(tones) = &mut event.sound {
        tones.retain(|tone| fits(tone.pitch));
        if tones.is_empty() {
            event.sound = Sound::Rest;
        }
    }
    count(event) < before
}

/// The fewest that make every time a whole number.
fn divisions(score: &Score) -> Option<i64> {
    let measures = score.voices.iter().flat_map(|voice| &voice.measures);
    let mut times = measures.flat_map(|measure| {
        let lengths = measure.events.iter().map(|event| event.length);
        lengths.chain(measure.directions.iter().map(|placed| placed.offset))
    });
    times.try_fold(1i64, |divisions, time| {
        let common = gcd(divisions.unsigned_abs(), time.den().unsigned_abs()) as i64;
        divisions
            .checked_mul(time.den() / common)
            .filter(|&all| all <= MOST_DIVISIONS)
    })
}

fn credits(xml: &mut Xml, score: &Score) {
    if !score.title.is_empty() {
        xml.nest("work", &[], |xml| xml.text("work-title", &score.title));
    }
    xml.nest("identification", &[], |xml| {
        for (role, name) in [("composer", &score.composer), ("arranger", &score.arranger)] {
            if !name.is_empty() {
                xml.text_with("creator", &[("type", role)], name);
            }
        }
        xml.nest("encoding", &[], |xml| {
            xml.text("software", concat!("Plainsong ", env!("CARGO_PKG_VERSION")));
            for element in ["accidental", "beam"] {
                xml.empty("supports", &[("element", element), ("type", "yes")]);
            }
        });
    });
}
