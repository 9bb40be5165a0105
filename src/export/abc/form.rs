//! A form that ABC has signs for, with all else written out.

use crate::score::{BarLine, Ending, Form, Measure, Print, Repeat, Score, Voice};
use crate::source::Diagnostics;
use crate::timeline::{Budget, Visit, unroll};
use crate::written::Engraving;
use std::ops::Range;

/// A song with more bars or repeats than this is simply written out.
const MOST_BARS: usize = 2000;

pub fn engrave(score: &Score) -> Engraving {
    let has_repeats = |score: &Score| score.voices.iter().any(|it| !it.form.repeats.is_empty());
    let is_portable = |engraving: &Engraving| {
        let mut forms = engraving.score.voices.iter().map(|voice| &voice.form);
        forms.all(|form| form.repeats.iter().all(is_plain))
    };
    let engraving = Engraving::of(score);
    if is_portable(&engraving) && (has_repeats(&engraving.score) || !has_repeats(score)) {
        return engraving;
    }
    let voices: Option<_> = score.voices.iter().map(with_plain_repeats).collect();
    voices
        .map(|voices| {
            let mut played = Score {
                voices,
                ..score.clone()
            };
            played.paper.part_order = None;
            Engraving::of(&played)
        })
        .filter(is_portable)
        .unwrap_or_else(|| Engraving::written_out(score))
}

/// Without endings that count them, further passes take a colon each, and nobody counts more than three.
fn is_plain(repeat: &Repeat) -> bool {
    (2..=4).contains(&repeat.passes) || repeat.endings.iter().any(|it| it.passes == [repeat.passes])
}

/// The voice in the order played, but for the plain repeats that are played whole.
fn with_plain_repeats(voice: &Voice) -> Option<Voice> {
    let mut visits = unroll(voice, &mut Budget::default(), &mut Diagnostics::default());
    visits.retain(|visit| !visit.length.is_zero());
    let is_cut = |visit: &Visit| visit.length != voice.measures[visit.measure as usize].length;
    if visits.len().max(voice.form.repeats.len()) > MOST_BARS || visits.iter().any(is_cut) {
        return None;
    }
    let (mut measures, mut form) = (Vec::<Measure>::new(), Form::default());
    let (mut rest, mut next) = (&visits[..], 0);
    while let [visit, ..] = rest {
        let at = visit.measure as usize;
        let repeats = voice.form.repeats.iter();
        let mut here = repeats.filter(|it| it.measures.start == at && is_plain(it));
        let repeat = here.find_map(|it| Some((it, visits_in(it, rest)?)));
        let (stretch, played) =
            repeat.map_or((at..at + 1, 1), |(it, count)| (it.measures.clone(), count));
        if let Some(last) = measures.last_mut()
            && (at != next || last.bar_line == BarLine::Final)
        {
            last.bar_line = BarLine::Double;
        }
        form.repeats
            .extend(repeat.map(|(it, _)| moved(it, measures.len())));
        next = stretch.end;
        let sung = |measure| from_verse(measure, visit.verse as usize);
        measures.extend(voice.measures.get(stretch)?.iter().map(sung));
        rest = &rest[played..];
    }
    let mut played = Voice {
        name: voice.name.clone(),
        measures,
        form,
        short_name: voice.short_name.clone(),
        repeat_signs: Vec::new(),
        drums: voice.drums.clone(),
        ..*voice
    };
    played.drop_prints(|print| matches!(print, Print::Landmark(..)));
    Some(played)
}

/// How many of the visits the repeat takes, if they start with all its passes and nothing between.
fn visits_in(repeat: &Repeat, visits: &[Visit]) -> Option<usize> {
    let mut count = 0;
    for pass in 1..=repeat.passes {
        let skips = |it: &Ending, at| it.measures.contains(&at) && !it.passes.contains(&pass);
        let is_due = |&at: &usize| !repeat.endings.iter().any(|it| skips(it, at));
        for at in repeat.measures.clone().filter(is_due) {
            visits
                .get(count)
                .filter(|visit| visit.measure as usize == at)?;
            count += 1;
        }
    }
    Some(count).filter(|&count| count > 0)
}

fn moved(repeat: &Repeat, start: usize) -> Repeat {
    let shift = |range: &mut Range<usize>| {
        let [from, to] = [range.start, range.end].map(|at| at + start - repeat.measures.start);
        *range = from..to;
    };
    let mut moved = repeat.clone();
    shift(&mut moved.measures);
    moved
        .endings
        .iter_mut()
        .for_each(|it| shift(&mut it.measures));
    moved
}

/// Without the verses that have been sung by now. With none left, the first is sung again.
fn from_verse(measure: &Measure, verse: usize) -> Measure {
    let mut measure = measure.clone();
    for event in (measure.events.iter_mut()).filter(|it| !it.marks().verses.is_empty()) {
        let verses = &mut event.marks_mut().verses;
        if verse < verses.len() {
            verses.drain(..verse);
        } else {
            verses.truncate(1);
        }
    }
    measure
}
