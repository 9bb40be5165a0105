//! From a score whose bars are settled to [`Written`], pass by pass.

mod accidentals;
mod grid;
mod marks;
mod notes;
mod rests;
mod settings;
mod signposts;
mod stems;

use super::fair::Room;
use super::staff::{Measure, Part, Staff};
use super::tune::{Choice, Heading, Written};
use crate::score::{Field, Group, GroupKind, Score, Text, Voice};
use crate::source::Span;
use grid::Grid;

pub fn written(score: &Score, choice: &Choice) -> Written {
    let (plan, groups) = staff_plan(score, choice);
    let leader = plan.first().map_or(0, |voices| voices[0]);
    let keeps_breaks = choice.voices.is_empty() || plan.len() == score.voices.len();
    let mut grid = Grid::of(score, keeps_breaks.then_some(leader));
    signposts::place(score, &mut grid);
    let mut room = Room::default();
    let staves = plan
        .iter()
        .map(|voices| staff(score, voices, &grid, choice, &mut room));
    let mut staves: Vec<_> = staves.collect();
    for group in groups.iter().filter(|group| group.kind == GroupKind::Brace) {
        name_once(&mut staves[group.staves.clone()]);
    }
    let mut written = Written {
        heading: heading(score),
        staves,
        groups,
        has_line_breaks: grid.has_line_breaks,
        scale: score.paper.scale,
        bar_numbers: score.paper.bar_numbers,
        words: score.paper.words.clone(),
        closing: score.paper.after.clone(),
        chords: None,
        losses: grid.loss.into_iter().collect(),
        bars: grid.bars,
    };
    rests::gather(&mut written, choice.rests);
    written
}

fn staff_plan(score: &Score, choice: &Choice) -> (Vec<Vec<usize>>, Vec<Group>) {
    let count = score.voices.len();
    let stated = &score.paper.staves;
    let is_sound =
        |voices: &Vec<usize>| !voices.is_empty() && voices.iter().all(|&voice| voice < count);
    if choice.voices.is_empty() && !stated.is_empty() && stated.iter().all(is_sound) {
        let fits = |group: &&Group| !group.staves.is_empty() && group.staves.end <= stated.len();
        return (
            stated.clone(),
            score.paper.groups.iter().filter(fits).cloned().collect(),
        );
    }
    let is_chosen = |voice: &usize| choice.voices.is_empty() || choice.voices.contains(voice);
    let plan: Vec<_> = (0..count)
        .filter(is_chosen)
        .map(|voice| vec![voice])
        .collect();
    let bracket = (plan.len() > 1).then_some(Group {
        staves: 0..plan.len(),
        kind: GroupKind::Bracket,
    });
    (plan, bracket.into_iter().collect())
}

fn staff(score: &Score, voices: &[usize], grid: &Grid, choice: &Choice, room: &mut Room) -> Staff {
    let look = |voice: usize| {
        score.voices[voice]
            .measures
            .first()
            .map(|first| first.look)
            .unwrap_or_default()
    };
    let is_named = |voice: &Voice| !voice.hides_name && (score.verbatim || score.voices.len() > 1);
    let part = |&index: &usize| {
        let voice = &score.voices[index];
        Part {
            voice: index,
            name: if is_named(voice) {
                voice.name.clone()
            } else {
                String::new()
            },
            short_name: voice.short_name.clone(),
            instrument: voice.instrument,
            transposition: look(index).transposition - choice.transposition,
        }
    };
    let mut staff = Staff {
        parts: voices.iter().map(part).collect(),
        lines: look(voices[0]).lines.unwrap_or(5),
        measures: vec![Measure::default(); grid.bars.len()],
        ..Staff::default()
    };
    settings::place(&mut staff, score, grid, choice.transposition);
    let mut forced = Vec::new();
    for &index in voices {
        let seated = grid.seated(score, index);
        notes::place(&mut staff, &seated, choice.transposition, &mut forced, room);
        marks::place(&mut staff, &seated, choice.transposition);
    }
    staff.ties.sort_by_key(|tie| tie.from.or(tie.to));
    staff.slurs.sort_by_key(|slur| slur.from);
    staff.spanners.sort_by_key(|line| line.from);
    marks::tidy(&mut staff);
    notes::tie_into_endings(&mut staff, &grid.bars);
    accidentals::show(&mut staff, &grid.bars);
    stems::point(&mut staff, &forced);
    staff
}

/// One instrument on several staves has its name on the first.
fn name_once(staves: &mut [Staff]) {
    let mut parts = staves.iter_mut().flat_map(|staff| &mut staff.parts);
    if let Some(first) = parts.next() {
        parts
            .filter(|part| part.name == first.name)
            .for_each(|part| part.name.clear());
    }
}

fn heading(score: &Score) -> Heading {
    let paper = &score.paper;
    let joined = |field| {
        let texts: Vec<_> = paper.field(field).map(|text| text.text.as_str()).collect();
        let span = paper.field(field).next().map(|text| text.span);
        Text::new(texts.join("; "), span.unwrap_or_default())
    };
    Heading {
        title: Text::new(&score.title, paper.title_span),
        subtitles: paper.subtitles.clone(),
        composer: Text::new(&score.composer, paper.composer_span),
        arranger: Text::new(&score.arranger, Span::default()),
        lyricist: joined(Field::Lyricist),
        origin: joined(Field::Origin),
        rhythm: Text::new(&score.rhythm, Span::default()),
        part_order: paper.part_order.clone().unwrap_or_default(),
        copyright: joined(Field::Copyright),
    }
}
