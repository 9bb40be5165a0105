//! What any voice says to all: repeats, endings, landmarks, labels and tempos.

use super::grid::Grid;
use crate::score::{
    Direction, Frac, Landmark, Measure, Meter, Placed, Print, RepeatKind, Score, TempoMark, Voice,
};
use crate::source::Span;
use crate::written::bar::{Bar, Ending, Signpost};
use crate::written::signs;

/// In one bar; more could not be read.
const MOST_SIGNPOSTS: usize = 32;

pub fn place(score: &Score, grid: &mut Grid) {
    let Some(first) = grid.bars.first_mut() else {
        return;
    };
    first.paragraphs.clone_from(&score.paper.before);
    if let Some(mark) = opening_tempo(score) {
        post(first, Frac::ZERO, mark.span, Signpost::Tempo(mark));
    }
    for (index, voice) in score.voices.iter().enumerate() {
        place_repeats(voice, index, grid);
        place_prints(voice, index, grid);
    }
    if !score.verbatim {
        // A repeat from the very start needs no sign.
        grid.bars[0].repeat_start = None;
    }
    measure_endings(&mut grid.bars);
    for bar in &mut grid.bars {
        bar.signposts.sort_by_key(|placed| placed.offset);
    }
}

fn opening_tempo(score: &Score) -> Option<TempoMark> {
    let meter = score.voices.first()?.measures.first()?.meter;
    let is_stated = score.tempo != Score::default().tempo;
    let plain = || is_stated.then(|| TempoMark::plain(score.tempo, meter.map(Meter::beat)));
    score.paper.tempo.clone().or_else(plain)
}

fn place_repeats(voice: &Voice, index: usize, grid: &mut Grid) {
    for sign in signs::repeat_signs(voice).iter() {
        let seats = grid.seats(index);
        let before = sign
            .at
            .checked_sub(1)
            .and_then(|at| seats.get(at))
            .map(|seat| seat.end - 1);
        match (
            &sign.kind,
            before,
            seats.get(sign.at).map(|seat| seat.start),
        ) {
            (RepeatKind::Close(passes), Some(bar), _) => {
                grid.bars[bar].repeat_end = grid.bars[bar].repeat_end.max(Some(*passes));
            }
            (RepeatKind::Open(passes), _, Some(bar)) => {
                grid.bars[bar].repeat_start = grid.bars[bar].repeat_start.max(Some(*passes));
            }
            (RepeatKind::Ending(passes), _, Some(bar)) => {
                let ending = || Ending {
                    passes: passes.clone(),
                    bars: 1,
                    closed: false,
                    span: sign.span,
                };
                grid.bars[bar].ending.get_or_insert_with(ending);
            }
            _ => {}
        }
    }
}

fn place_prints(voice: &Voice, index: usize, grid: &mut Grid) {
    for (number, measure) in voice
        .measures
        .iter()
        .enumerate()
        .take(grid.seats(index).len())
    {
        let seat = grid.seats(index)[number].clone();
        for placed in &measure.directions {
            let at = grid.locate(&seat, placed.offset);
            let bar = &mut grid.bars[at.bar];
            match &placed.what {
                Direction::Print(Print::BarsOfRest(count)) => bar.bars_of_rest = Some(*count),
                Direction::Print(Print::Paragraph(text)) => bar.paragraphs.push(text.clone()),
                _ if bar.signposts.len() >= MOST_SIGNPOSTS => {}
                _ => {
                    if let Some(what) = signpost(placed, measure) {
                        post(bar, at.offset, placed.span, what);
                    }
                }
            }
        }
    }
    for (
        measure,
        Placed {
            offset,
            what: (landmark, words),
            span,
        },
    ) in signs::missing_landmarks(voice)
    {
        if let Some(at) = grid
            .seats(index)
            .get(measure)
            .map(|seat| grid.locate(seat, offset))
        {
            post(
                &mut grid.bars[at.bar],
                at.offset,
                span,
                Signpost::Landmark(landmark, words.into()),
            );
        }
    }
}

fn signpost(placed: &Placed<Direction>, measure: &Measure) -> Option<Signpost> {
    Some(match &placed.what {
        Direction::Print(Print::Label(name)) => Signpost::Label(name.clone()),
        Direction::Print(Print::Tempo(mark)) => Signpost::Tempo(mark.clone()),
        Direction::Tempo(qpm) => {
            Signpost::Tempo(TempoMark::plain(*qpm, measure.meter.map(Meter::beat)))
        }
        Direction::Print(Print::Landmark(landmark, words)) => {
            let needs_words =
                words.is_empty() && !matches!(landmark, Landmark::Segno | Landmark::Coda);
            Signpost::Landmark(
                *landmark,
                if needs_words {
                    landmark.words().into()
                } else {
                    words.clone()
                },
            )
        }
        _ => return None,
    })
}

/// Of several voices that say the same, or of two tempos at one moment, the first is printed.
fn post(bar: &mut Bar, offset: Frac, span: Span, what: Signpost) {
    let offset = offset.min(bar.length);
    let repeats = |earlier: &Placed<Signpost>| match (&earlier.what, &what) {
        (Signpost::Tempo(_), Signpost::Tempo(_)) => earlier.offset == offset,
        (Signpost::Landmark(one, _), Signpost::Landmark(other, _)) if one == other => {
            earlier.offset == offset || *one != Landmark::Coda
        }
        (one, other) => one == other && earlier.offset == offset,
    };
    if !bar.signposts.iter().any(repeats) {
        bar.signposts.push(Placed { offset, what, span });
    }
}

/// A bracket runs to its repeat sign. The last has none, and is no longer than the one before it.
fn measure_endings(bars: &mut [Bar]) {
    let mut longest = 2;
    for start in 0..bars.len() {
        if bars[start].ending.is_none() {
            continue;
        }
        let opens = |bar: &Bar| bar.ending.is_some() || bar.repeat_start.is_some();
        let closes = |bar: &Bar| bar.repeat_end.is_some() || bar.line.ends_section();
        let ends = |&at: &usize| closes(&bars[at]) || bars.get(at + 1).is_none_or(opens);
        let last = (start..bars.len()).find(ends).unwrap_or(start);
        let follows = start > 0 && bars[start - 1].repeat_end.is_some();
        let leads_on = bars.get(last + 1).is_some_and(|next| next.ending.is_some());
        let mut count = last + 1 - start;
        let mut closed = closes(&bars[last]);
        if !leads_on && count > longest + 1 && (follows || bars[last].repeat_end.is_none()) {
            (count, closed) = (longest, false);
        }
        longest = count;
        if let Some(ending) = &mut bars[start].ending {
            (ending.bars, ending.closed) = (count, closed);
        }
    }
}
