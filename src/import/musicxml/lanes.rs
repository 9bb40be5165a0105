//! Deals the notes of a part to lanes: melodies that each keep to one staff, and have one note or chord at a time.

use std::collections::{BTreeMap, HashMap};

use super::part::{MOST_STAVES, Note, Part};
use crate::import::losses::Losses;
use crate::score::{Event, Frac, Sound, Tone};

/// In one part.
const MOST_LANES: usize = 64;

pub struct Lane {
    pub staff: usize,
    /// The file's number for it, which further lanes share where its notes overlap.
    pub voice: u16,
    /// By their time from the start of the score.
    pub events: BTreeMap<Frac, Event>,
}

impl Lane {
    fn within(&self, start: Frac, end: Frac) -> impl Iterator<Item = (&Frac, &Event)> {
        let begun = self.events.range(..end).rev();
        begun.take_while(move |&(&time, event)| time + event.length > start)
    }

    /// Whether a tone fits into the chord that is there, or in place of rests.
    fn admits(&self, start: Frac, tone: &Tone) -> bool {
        self.within(start, start + tone.length)
            .all(|(&time, event)| {
                let is_same = time == start && event.length == tone.length;
                is_same || (event.tones().is_empty() && event.tuplet.is_none())
            })
    }

    /// `model` is the event that the tone comes from.
    fn add(&mut self, start: Frac, tone: Tone, mut model: Event) {
        if let Some(Sound::Tones(tones)) = self.events.get_mut(&start).map(|it| &mut it.sound) {
            match tones
                .iter_mut()
                .find(|it| it.pitch.midi() == tone.pitch.midi())
            {
                Some(unison) => unison.tied |= tone.tied,
                None => tones.push(tone),
            }
            return;
        }
        let rests: Vec<_> = self
            .within(start, start + tone.length)
            .map(|it| *it.0)
            .collect();
        rests.iter().for_each(|time| drop(self.events.remove(time)));
        (model.sound, model.beamed) = (Sound::Tones([tone].into()), false);
        self.events.insert(start, model);
    }

    /// Gives the event for the tone to be in elsewhere, which has the marks if nothing is left to keep them.
    fn remove(&mut self, start: Frac, tone: &Tone) -> Option<Event> {
        let event = self.events.get_mut(&start)?;
        let mut bare = Event::new(event.offset, event.length, Sound::Space, event.span);
        bare.tuplet = event.tuplet;
        if let Sound::Tones(tones) = &mut event.sound {
            tones.retain(|it| it.pitch.midi() != tone.pitch.midi());
        }
        if event.tones().is_empty() {
            (bare.slurs_opened, bare.slurs_closed) = (event.slurs_opened, event.slurs_closed);
            std::mem::swap(event, &mut bare);
            (bare.slurs_opened, bare.slurs_closed) = (0, 0);
        }
        Some(bare)
    }
}

/// `starts` has the time of each bar line, and `may_leap` says whether a time is one where a repeat or jump leaves.
pub fn deal(
    part: &mut Part,
    starts: &[Frac],
    may_leap: impl Fn(Frac) -> bool,
    losses: &mut Losses,
) -> Vec<Lane> {
    let mut notes = std::mem::take(&mut part.notes);
    settle_staves(&mut notes, losses);
    for &(from, to, is_dotted) in &part.slurs {
        match notes.get_disjoint_mut([from, to]) {
            Ok([from, to]) if (from.staff, from.voice) == (to.staff, to.voice) => {
                from.event.slurs_opened = from.event.slurs_opened.saturating_add(1);
                to.event.slurs_closed = to.event.slurs_closed.saturating_add(1);
                if is_dotted {
                    from.event.marks_mut().dotted_slurs = 1;
                }
            }
            _ => losses.left_out("Slurs from one voice to another"),
        }
    }
    let mut lanes: Vec<Lane> = Vec::new();
    for Note {
        bar,
        staff,
        voice,
        event,
        ..
    } in notes
    {
        let start = starts[bar] + event.offset;
        let is_free = |lane: &Lane| lane.within(start, start + event.length).next().is_none();
        match vacancy(&mut lanes, staff, voice, is_free) {
            Some(home) => drop(lanes[home].events.insert(start, event)),
            None => losses.past_limit(&format!("{MOST_LANES} voices in one part")),
        }
    }
    follow_ties(&mut lanes, may_leap, losses);
    lanes
}

fn vacancy(
    lanes: &mut Vec<Lane>,
    staff: usize,
    voice: u16,
    suits: impl Fn(&Lane) -> bool,
) -> Option<usize> {
    let known = lanes
        .iter()
        .position(|it| (it.staff, it.voice) == (staff, voice) && suits(it));
    if known.is_some() || lanes.len() == MOST_LANES {
        return known;
    }
    let events = BTreeMap::new();
    lanes.push(Lane {
        staff,
        voice,
        events,
    });
    Some(lanes.len() - 1)
}

/// A voice that crosses between staves inside a bar stays on the one where it mostly is.
fn settle_staves(notes: &mut [Note], losses: &mut Losses) {
    let mut counts: BTreeMap<u16, [usize; MOST_STAVES]> = BTreeMap::new();
    // By voice and bar: the staff if there is only one, how far the notes reach, and whether any overlap.
    let mut bars: HashMap<(u16, usize), (Option<usize>, Frac, bool)> = HashMap::new();
    for note in &*notes {
        counts.entry(note.voice).or_default()[note.staff] += 1;
        let first = (Some(note.staff), Frac::ZERO, false);
        let (staff, reach, overlaps) = bars.entry((note.voice, note.bar)).or_insert(first);
        *overlaps |= note.event.offset < *reach && *staff != Some(note.staff);
        staff.take_if(|staff| *staff != note.staff);
        *reach = note.event.offset + note.event.length;
    }
    for note in notes {
        if let (None, _, false) = bars[&(note.voice, note.bar)] {
            let staves = (0..MOST_STAVES).rev();
            let home = staves.max_by_key(|&staff| counts[&note.voice][staff]);
            if home != Some(note.staff) && !note.event.tones().is_empty() {
                losses.changed("Notes that cross to another staff", "stay with their voice");
            }
            note.staff = home.unwrap_or(note.staff);
        }
    }
}

/// A tone, with its lane and its start.
type Link = (usize, Frac, Tone);

/// ABC has no tie from one voice to another, so tones tied together are brought into one lane.
fn follow_ties(lanes: &mut Vec<Lane>, may_leap: impl Fn(Frac) -> bool, losses: &mut Losses) {
    let mut heads: Vec<Link> = Vec::new();
    for (index, lane) in lanes.iter().enumerate() {
        for (&start, event) in &lane.events {
            let tied = event.tones().iter().filter(|tone| tone.tied);
            heads.extend(tied.map(|&tone| (index, start, tone)));
        }
    }
    heads.sort_by_key(|&(_, start, _)| start);
    let mut followed = std::collections::HashSet::new();
    for head in heads {
        let name = |&(lane, start, tone): &Link| (lane, start, tone.pitch.midi());
        if followed.contains(&name(&head)) {
            continue;
        }
        let chain: Vec<_> = std::iter::successors(Some(head), |it| next_link(lanes, it)).collect();
        followed.extend(chain.iter().map(name));
        let (lane, start, last) = chain[chain.len() - 1];
        let is_loose = last.tied && !may_leap(start + last.length);
        if is_loose {
            losses.left_out("Ties that lead to no note");
            let tones = lanes[lane]
                .events
                .get_mut(&start)
                .into_iter()
                .flat_map(Event::tones_mut);
            tones
                .filter(|it| it.pitch == last.pitch)
                .for_each(|it| it.tied = false);
        }
        if chain.iter().any(|link| link.0 != head.0) {
            gather(lanes, &chain, last.tied && !is_loose);
        }
    }
}

fn next_link(lanes: &[Lane], &(own, start, tone): &Link) -> Option<Link> {
    let end = start + tone.length;
    let in_lane = |lane: usize| {
        let tones = lanes[lane].events.get(&end)?.tones();
        let next = tones
            .iter()
            .find(|it| it.pitch.midi() == tone.pitch.midi())?;
        Some((lane, end, *next))
    };
    ([own].into_iter().chain(0..lanes.len()).find_map(in_lane)).filter(|_| tone.tied)
}

fn gather(lanes: &mut Vec<Lane>, chain: &[Link], stays_tied: bool) {
    let admits = |lane: &Lane| {
        chain
            .iter()
            .all(|(_, start, tone)| lane.admits(*start, tone))
    };
    let used = chain
        .iter()
        .take(8)
        .map(|link| link.0)
        .find(|&lane| admits(&lanes[lane]));
    let staff = lanes[chain[0].0].staff;
    let Some(home) = used.or_else(|| vacancy(lanes, staff, u16::MAX, admits)) else {
        return;
    };
    for (index, &(lane, start, tone)) in chain.iter().enumerate() {
        let tied = stays_tied || index + 1 < chain.len();
        if lane != home
            && let Some(model) = lanes[lane].remove(start, &tone)
        {
            lanes[home].add(start, Tone { tied, ..tone }, model);
        }
    }
}
