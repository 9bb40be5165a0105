//! The parts as one score, with common bars.

use super::header::Header;
use super::lanes::{self, Lane};
use super::part::{Change, Common, Part, Signs};
use super::{form, lyrics};
use crate::import::limits::MOST_NOTES;
use crate::import::losses::Losses;
use crate::import::staves;
use crate::score::{
    Decoration, Direction, Event, Form, Frac, Group, Landmark, Measure, Placed, Print, Score,
    Setting, Side, Voice,
};
use crate::source::Span;

/// What all voices share.
struct Frame<'a> {
    signs: &'a [Signs],
    /// The time of each bar line, the last included.
    starts: Vec<Frac>,
    form: Form,
    /// How many more measures may be made.
    room: usize,
}

pub fn score(header: Header, mut parts: Vec<Part>, mut common: Common) -> Score {
    let listed = |part: &Part| header.listings.iter().position(|it| it.id == part.id);
    parts.sort_by_key(|part| listed(part).unwrap_or(usize::MAX));
    let count = parts.iter().map(|part| part.lengths.len()).max();
    common.signs.truncate(count.unwrap_or_default());
    let mut frame = Frame {
        starts: bar_starts(&mut parts, common.signs.len()),
        form: form::of(&common.signs, common.losses),
        signs: &common.signs,
        room: MOST_NOTES,
    };
    let mut score = Score {
        // A file that gives no beams leaves them to the writer.
        verbatim: common.has_beams || !common.has_short_notes,
        ..Score::default()
    };
    header.head(&mut score);
    let mut places = Vec::new();
    for part in parts {
        let listing = listed(&part);
        let mut staves = frame.staves(part, common.losses);
        if let Some((top, at)) = staves.iter_mut().flatten().next().zip(listing) {
            top.name = header.listings[at].name.clone();
            top.short_name = header.listings[at].short_name.clone();
        }
        places.extend(listing.zip(Some(staves::add(&mut score, staves, common.losses))));
    }
    for (listings, kind) in header.groups {
        let mut inside = places.iter().filter(|(at, _)| listings.contains(at));
        let (first, last) = (inside.next(), inside.next_back());
        let staves = first.map(|first| first.1.start..last.unwrap_or(first).1.end);
        let group = staves
            .filter(|it| it.len() > 1)
            .map(|staves| Group { staves, kind });
        (score.paper.groups).extend(group.filter(|it| !score.paper.groups.contains(it)));
    }
    mark_leader(&mut score, &mut common);
    staves::finish(&mut score, common.losses);
    score
}

/// A bar is as long as its fullest part, and an empty one as its meter.
fn bar_starts(parts: &mut [Part], count: usize) -> Vec<Frac> {
    (parts.iter_mut()).for_each(|part| part.changes.sort_by_key(|change| change.0));
    let mut changes = parts[0].changes.iter().peekable();
    let (mut starts, mut meter) = (vec![Frac::ZERO], None);
    for bar in 0..count {
        while let Some((_, _, change)) = changes.next_if(|it| it.0.0 <= bar) {
            if let Change::Meter(new, _) = change {
                meter = *new;
            }
        }
        let lengths = parts
            .iter()
            .filter_map(|part| part.lengths.get(bar).copied());
        let length = lengths.max().filter(|length| !length.is_zero());
        starts.push(starts[bar] + length.unwrap_or(meter.unwrap_or_default().bar_length()));
    }
    starts
}

/// The first voice carries what holds for all.
fn mark_leader(score: &mut Score, common: &mut Common) {
    let Some(leader) = score.voices.first_mut() else {
        return;
    };
    for ((bar, offset), (tempo, mark)) in std::mem::take(&mut common.tempos) {
        if (bar, offset) == (0, Frac::ZERO) {
            let beat = leader.measures[0].meter.map(|meter| meter.beat());
            let plain = || crate::score::TempoMark::plain(tempo, beat);
            (score.tempo, score.paper.tempo) = (tempo, Some(mark.unwrap_or_else(plain)));
        } else {
            let printed = mark.map(|mark| Direction::Print(Print::Tempo(mark)));
            (printed.into_iter()).for_each(|it| direct(&mut leader.measures[bar], offset, it));
            direct(&mut leader.measures[bar], offset, Direction::Tempo(tempo));
        }
    }
    for (measure, signs) in leader.measures.iter_mut().zip(common.signs.drain(..)) {
        for (landmark, words) in signs.landmarks {
            let is_landing = matches!(landmark, Landmark::Segno | Landmark::Coda);
            let offset = if is_landing {
                Frac::ZERO
            } else {
                measure.length
            };
            direct(
                measure,
                offset,
                Direction::Print(Print::Landmark(landmark, words)),
            );
        }
    }
}

fn direct(measure: &mut Measure, offset: Frac, what: Direction) {
    let (offset, span) = (offset.min(measure.length), Span::default());
    let place = measure.directions.partition_point(|it| it.offset <= offset);
    measure
        .directions
        .insert(place, Placed { offset, what, span });
}

impl Frame<'_> {
    fn staves(&mut self, mut part: Part, losses: &mut Losses) -> Vec<Vec<Voice>> {
        lyrics::give(&mut part.notes, losses);
        let graces = part.graces.values().flat_map(|graces| &graces.tones);
        graces.for_each(|_| losses.left_out("Grace notes that lead to no note"));
        let may_leap = |time| {
            let next = self.starts.binary_search(&time).ok().filter(|&it| it > 0);
            next.is_some_and(|next| self.signs[next - 1].may_leap(self.signs.get(next)))
        };
        let mut lanes = lanes::deal(&mut part, &self.starts, may_leap, losses);
        let sung = |lane: &Lane| {
            lane.events
                .values()
                .filter(|it| !it.tones().is_empty())
                .count()
        };
        let mut staves = Vec::new();
        for staff in 0..part.staves {
            let mut own: Vec<_> = lanes.extract_if(.., |lane| lane.staff == staff).collect();
            let most = own.iter().map(sung).max().unwrap_or_default();
            own.sort_by_cached_key(|lane| (sung(lane) * 4 < most, lane.voice));
            let mut melodies: Vec<_> = own.into_iter().map(|lane| lane.events).collect();
            melodies.resize_with(melodies.len().max(1), Default::default);
            let Some(room) = self.room.checked_sub(melodies.len() * self.signs.len()) else {
                losses.too_long();
                break;
            };
            self.room = room;
            let blank = self.blank_voice(&part, staff);
            let mut voices: Vec<_> = melodies
                .into_iter()
                .map(|it| self.filled(blank.clone(), it))
                .collect();
            place_directions(&part, staff, &mut voices);
            staves.push(voices);
        }
        staves
    }

    fn blank_voice(&self, part: &Part, staff: usize) -> Voice {
        let changes = part
            .changes
            .iter()
            .filter(|it| it.1.is_none_or(|own| own == staff));
        let mut changes = changes.peekable();
        let mut on_paper = Measure::default().setting();
        let mut setting_at = |place| {
            while let Some((_, _, change)) = changes.next_if(|it| it.0 <= place) {
                change.apply(&mut on_paper);
            }
            let key = on_paper.key.transposed(on_paper.look.transposition);
            (Setting { key, ..on_paper }, changes.peek().map(|it| it.0))
        };
        let measure = |(bar, signs): (usize, &Signs)| {
            let (mut setting, mut next) = setting_at((bar, Frac::ZERO));
            let mut measure = Measure {
                length: self.starts[bar + 1] - self.starts[bar],
                key: setting.key,
                clef: setting.clef,
                meter: setting.meter,
                look: setting.look,
                bar_line: signs.bar_line,
                ..Measure::default()
            };
            while let Some(place) = next.filter(|&it| it < (bar, measure.length)) {
                let before = setting;
                (setting, next) = setting_at(place);
                if setting != before {
                    direct(
                        &mut measure,
                        place.1,
                        Direction::Print(Print::Change(setting)),
                    );
                }
            }
            measure
        };
        let unplayed = part.players.first().map(|player| player.instrument);
        Voice {
            instrument: part
                .instruments
                .map(|it| it.0)
                .or(unplayed)
                .unwrap_or_default(),
            measures: self.signs.iter().enumerate().map(measure).collect(),
            form: self.form.clone(),
            drums: part.drums.clone(),
            ..Voice::default()
        }
    }

    fn filled(&self, mut voice: Voice, events: impl IntoIterator<Item = (Frac, Event)>) -> Voice {
        let mut bar = 0;
        for (time, event) in events {
            while bar + 1 < voice.measures.len() && self.starts[bar + 1] <= time {
                bar += 1;
            }
            voice.measures[bar].events.push(event);
        }
        for measure in &mut voice.measures {
            close_tuplets(&mut measure.events);
            lyrics::level(measure);
            for event in measure.events.iter_mut().filter(|it| it.tones().len() > 1) {
                event.tones_mut().sort_by_key(|tone| tone.pitch.midi());
            }
        }
        voice
    }
}

fn place_directions(part: &Part, staff: usize, voices: &mut [Voice]) {
    for &((bar, offset), own, ref what) in &part.directions {
        if let Direction::Instrument(_) = what {
            (voices.iter_mut()).for_each(|it| direct(&mut it.measures[bar], offset, what.clone()));
            continue;
        }
        if own != staff {
            continue;
        }
        let measure = &mut voices[0].measures[bar];
        let struck = measure.events.binary_search_by_key(&offset, |it| it.offset);
        match (what, struck) {
            (Direction::Print(Print::Annotation(Side::Below, sign)), Ok(at))
                if matches!(&**sign, "sf" | "sfz" | "fz") =>
            {
                measure.events[at]
                    .marks_mut()
                    .decorations
                    .push(Decoration::Sforzando);
            }
            _ => direct(measure, offset, what.clone()),
        }
    }
}

/// Each run of notes in one ratio becomes whole tuplets, ended by their brackets or else by making a plain length.
fn close_tuplets(events: &mut [Event]) {
    let ratio = |event: &Event| event.tuplet.map(|it| (it.notes, it.time));
    let goes_on = |a: &Event, b: &Event| ratio(a) == ratio(b) && a.offset + a.length == b.offset;
    for run in events.chunk_by_mut(goes_on) {
        let has_brackets = run.iter().any(|it| it.tuplet.is_some_and(|it| it.last));
        let (count, mut sum) = (run.len(), Frac::ZERO);
        for (index, event) in run.iter_mut().enumerate() {
            let Some(tuplet) = &mut event.tuplet else {
                break;
            };
            tuplet.first = sum.is_zero();
            sum += event.length;
            let is_whole = (sum / i64::from(tuplet.time)).den().count_ones() == 1
                && sum.den().count_ones() == 1;
            tuplet.last = index + 1 == count || if has_brackets { tuplet.last } else { is_whole };
            if tuplet.last {
                sum = Frac::ZERO;
            }
        }
    }
}
