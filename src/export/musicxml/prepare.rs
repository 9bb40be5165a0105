//! The score changed where MusicXML cannot say it as it stands.

use std::collections::BTreeSet;

use crate::score::{
    Direction, Event, Frac, GroupKind, Interval, Measure, Pitch, Print, Score, Sound, Voice,
};
use crate::written::{Choice, Rests, Written, has_common_form, is_overlong};

/// Each voice gets a staff of its own.
pub fn written(score: &Score, losses: &mut Losses) -> Written {
    let mut score = score.clone();
    // The format needs a part with a measure.
    if score.voices.is_empty() {
        score.voices.push(Voice::default());
    }
    let has_jumps = score
        .voices
        .iter()
        .any(|voice| !voice.form.jumps.is_empty());
    for voice in &mut score.voices {
        if voice.measures.is_empty() {
            voice
                .measures
                .push_mut(Measure::default())
                .pad_to(Frac::whole(4));
        }
        // Readers go back to other places than ours unless every repeat and jump is spelled out.
        voice.repeat_signs.clear();
        voice.drop_prints(|print| has_jumps && matches!(print, Print::Landmark(..)));
        tidy(voice, losses);
    }
    let mut measures = score.voices.iter().flat_map(|voice| &voice.measures);
    let is_uneven = |event: &Event| event.tones().iter().any(|tone| tone.length != event.length);
    score.verbatim &= !measures.any(|measure| {
        is_overlong(measure.length, measure.meter) || measure.events.iter().any(is_uneven)
    });
    score.verbatim &= has_common_bars(&score);
    let choice = Choice {
        voices: (0..score.voices.len()).collect(),
        rests: Rests::Apart,
        ..Choice::default()
    };
    let mut written = Written::chosen(&score, &choice);
    if overhangs(&written) {
        score.verbatim = false;
        written = Written::chosen(&score, &choice);
    }

    regroup(&mut written, &score, losses);
    written
}

fn tidy(voice: &mut Voice, losses: &mut Losses) {
    let first = voice.measures[0].look.transposition;
    let differs = |measure: &Measure| {
        let mut changes = measure.prints();
        measure.look.transposition != first
            || changes.any(
                |(_, print)| matches!(print, Print::Change(to) if to.look.transposition != first),
            )
    };
    let transposition = if voice.measures.iter().any(differs) {
        Interval::default()
    } else {
        first
    };
    for measure in &mut voice.measures {
        measure.look.transposition = transposition;
        measure.key = measure
            .setting()
            .key_on_paper()
            .simplified()
            .transposed(transposition);
        for placed in &mut measure.directions {
            match &mut placed.what {
                // A line can only end at a bar line.
                Direction::Print(Print::Break(_)) => placed.offset = measure.length,
                Direction::Print(Print::Change(setting)) => {
                    setting.look.transposition = transposition
                }
                Direction::Backing(_) => drop(losses.insert(NO_ACCOMPANIMENT)),
                _ => {}
            }
        }
        for event in &mut measure.events {
            if drop_unwritable_tones(event) {
                losses.insert("Notes below C0 or above G9 are left out");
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

/// Whether a note runs past a bar line that only another voice has.
fn overhangs(written: &Written) -> bool {
    let mut cells = written
        .staves
        .iter()
        .flat_map(|staff| staff.measures.iter().zip(&written.bars));
    cells.any(|(measure, bar)| {
        measure
            .notes
            .iter()
            .any(|note| note.offset + note.length > bar.length)
    })
}

/// MusicXML has one set of bar lines and repeat signs for all voices.
fn has_common_bars(score: &Score) -> bool {
    let agree = |pair: &[Voice]| {
        let mut bars = pair[0].measures.iter().zip(&pair[1].measures);
        bars.all(|(one, other)| one.length == other.length)
    };
    has_common_form(score) && score.voices.windows(2).all(agree)
}

/// The song's own braces and brackets, around the voices that were on their staves.
fn regroup(written: &mut Written, score: &Score, losses: &mut Losses) {
    let staves = &score.paper.staves;
    if staves.iter().any(|voices| voices.len() > 1) {
        losses.insert("Voices that share a staff get one each");
    }
    if staves.is_empty() || written.staves.len() != score.voices.len() {
        return;
    }
    written.groups.clear();
    for mut group in score.paper.groups.iter().cloned() {
        let voices = staves
            .get(group.staves.clone())
            .unwrap_or_default()
            .iter()
            .flatten();
        if let Some((&first, &last)) = voices.clone().min().zip(voices.max()) {
            group.staves = first..last + 1;
            written
                .groups
                .extend((first < last || group.kind != GroupKind::BarLines).then_some(group));
        }
    }
}

pub(super) const NO_ACCOMPANIMENT: &str =
    "The accompaniment's style and patterns are left out; chord symbols are kept";

pub(super) type Losses = BTreeSet<&'static str>;
