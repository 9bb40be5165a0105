use super::bar_finder::BarFinder;
use crate::score::Frac;
use crate::timeline::heard::{Bar, Lyric, Note};

/// Makes even pairs long and short, two to one. Beats that are divided in any other way stay as written.
pub fn apply(notes: &mut [Note], lyrics: &mut [Lyric], bars: &[Bar]) {
    let mut bars = BarFinder::new(bars);
    let mut uneven = |time| {
        Some(pair_at(time, &mut bars)?)
            .filter(|&(start, length)| time != start && time != start + length / 2)
    };
    let mut straight: Vec<_> = notes
        .iter()
        .filter_map(|note| Some(uneven(note.start)?.0))
        .collect();
    straight.sort_unstable();
    let mut swung = |time: Frac| match pair_at(time, &mut bars) {
        Some((start, length))
            if time == start + length / 2 && straight.binary_search(&start).is_err() =>
        {
            start + length * 2 / 3
        }
        _ => time,
    };
    let times = notes
        .iter_mut()
        .map(|note| (&mut note.start, &mut note.length));
    for (start, length) in times.chain(
        lyrics
            .iter_mut()
            .map(|lyric| (&mut lyric.start, &mut lyric.length)),
    ) {
        let (from, to) = (swung(*start), swung(*start + *length));
        if from < to {
            (*start, *length) = (from, to - from);
        }
    }
}

/// The start and length of the pair of notes that `time` would fall in.
fn pair_at(time: Frac, bars: &mut BarFinder) -> Option<(Frac, Frac)> {
    let bar = bars.at(time)?;
    let meter = bar.meter.filter(|meter| meter.unit <= 4)?;
    let is_short = 2 * meter.count <= meter.unit;
    let length = if is_short { Frac::new(1, 2) } else { Frac::ONE };
    let downbeat = bar.start - bar.lead;
    Some((downbeat + (time - downbeat).floor_to(length), length))
}
