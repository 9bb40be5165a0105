//! Tones that overlap go into layers, and each layer is cut at the bar lines.

use std::collections::HashMap;

use super::grid::Grid;
use super::line::{Item, Line, Piece};
use super::rhythm::part_of;
use super::room::Room;
use crate::score::{Event, Frac, Measure, Placed, Sound, Tone};

/// A staff has room for no more; further tones join chords, with ties.
const READABLE_LAYERS: usize = 4;

#[derive(Default)]
struct Layer {
    pieces: Vec<Piece>,
    /// In the order of time: the events whose marks and rests are written here.
    events: Vec<Event>,
    free_from: Frac,
    /// When each MIDI pitch stops.
    sounding: HashMap<i32, Frac>,
}

/// Puts the line into the grid's empty measures. False if there was no room for all of it.
pub fn fill(measures: &mut [Measure], grid: &Grid, mut line: Line, mut room: Room) -> bool {
    line.directions.sort_by_key(|(placed, _)| placed.offset);
    for (placed, closes) in std::mem::take(&mut line.directions) {
        let time = placed.offset;
        let before = grid
            .bars
            .partition_point(|bar| bar.end < time || (bar.end == time && !closes));
        if let Some(bar) = grid.bars.get(before) {
            let offset = time - bar.start;
            measures[before]
                .directions
                .push(Placed { offset, ..placed });
        }
    }
    let layers = deal(line).into_iter().zip(0..=u8::MAX);
    let cut = layers.filter(|(layer, number)| !layer.write(*number, measures, grid, &mut room));
    let whole = cut.count() == 0;
    for measure in measures
        .iter_mut()
        .filter(|measure| measure.events.is_empty())
    {
        measure.events.push(Event::new(
            Frac::ZERO,
            measure.length,
            Sound::Rest,
            measure.span,
        ));
    }
    whole
}

fn deal(mut line: Line) -> Vec<Layer> {
    line.items
        .sort_by_key(|item| (item.event.offset, item.event.length.is_zero()));
    let mut layers = vec![Layer::default()];
    let mut homes = vec![None; line.pieces.len()];
    let ends = tied_ends(&line.pieces);
    for Item { event, pieces } in line.items {
        let own = usize::from(event.layer);
        layers.resize_with(layers.len().max(own + 1), Layer::default);
        let mut pieces: Vec<_> = pieces.collect();
        pieces.sort_by_key(|&index| {
            let Piece { tone, follows, .. } = line.pieces[index];
            (follows.is_none(), tone.length != event.length, tone.length)
        });
        // The length and layer of the chord being built.
        let mut chord = None;
        let mut marked = None;
        for index in pieces {
            let piece = line.pieces[index];
            let length = piece.tone.length;
            if length <= Frac::ZERO {
                continue;
            }
            let joined = chord.filter(|&(same, home): &(Frac, usize)| {
                same == length && layers[home].admits(&piece)
            });
            let home = (piece.follows.and_then(|before| homes[before]))
                .or(joined.map(|(_, home)| home))
                .unwrap_or_else(|| {
                    vacancy(
                        &mut layers,
                        own + usize::from(length > event.length),
                        &piece,
                    )
                });
            layers[home].add(piece, ends[index]);
            (homes[index], chord) = (Some(home), Some((length, home)));
            marked.get_or_insert(home);
        }
        if let Some(home) = marked {
            layers[home].events.push(event);
        } else if event.length > Frac::ZERO && layers[own].free_from <= event.offset {
            layers[own].events.push(event);
        }
    }
    layers
}

/// For each piece, when the last that it is tied to ends. A tie cannot change layers, so its own is taken till then.
fn tied_ends(pieces: &[Piece]) -> Vec<Frac> {
    let mut ends: Vec<_> = pieces.iter().map(Piece::end).collect();
    for (index, piece) in pieces.iter().enumerate().rev() {
        if let Some(before) = piece.follows {
            ends[before] = ends[index];
        }
    }
    ends
}

/// The first layer from `first` on that is silent, or failing that, one where the pitch is.
fn vacancy(layers: &mut Vec<Layer>, first: usize, piece: &Piece) -> usize {
    let last = usize::from(u8::MAX);
    let first = first.min(last);
    let suits = |index: usize, test: &dyn Fn(&Layer) -> bool| layers.get(index).is_none_or(test);
    let home = (first..READABLE_LAYERS.max(first + 1))
        .find(|&index| suits(index, &|layer| layer.free_from <= piece.start))
        .or_else(|| (first..last).find(|&index| suits(index, &|layer| layer.admits(piece))))
        .unwrap_or(last);
    layers.resize_with(layers.len().max(home + 1), Layer::default);
    home
}

impl Layer {
    fn admits(&self, piece: &Piece) -> bool {
        let stop = self.sounding.get(&piece.tone.pitch.midi());
        stop.is_none_or(|&stop| stop <= piece.start)
    }

    fn add(&mut self, piece: Piece, tied_end: Frac) {
        self.free_from = self.free_from.max(tied_end);
        let stop = self.sounding.entry(piece.tone.pitch.midi()).or_default();
        *stop = tied_end.max(*stop);
        self.pieces.push(piece);
    }

    /// Every moment at which something starts or stops.
    fn edges(&self) -> Vec<Frac> {
        let pieces = self
            .pieces
            .iter()
            .flat_map(|piece| [piece.start, piece.end()]);
        let mut edges: Vec<_> = pieces
            .chain(self.events.iter().map(|event| event.offset))
            .collect();
        edges.sort_unstable();
        edges.dedup();
        edges
    }

    fn write(&self, number: u8, measures: &mut [Measure], grid: &Grid, room: &mut Room) -> bool {
        let edges = self.edges();
        let mut waiting = self.pieces.iter().peekable();
        let mut sounding: Vec<&Piece> = Vec::new();
        for (bar, measure) in grid.bars.iter().zip(measures) {
            let is_silent =
                sounding.is_empty() && waiting.peek().is_none_or(|next| next.start >= bar.end);
            if number > 0 && is_silent {
                continue;
            }
            let mut start = bar.start;
            while start < bar.end {
                let next = edges.get(edges.partition_point(|&edge| edge <= start));
                let mut end = next.map_or(bar.end, |&edge| edge.min(bar.end));
                sounding.extend(std::iter::from_fn(|| {
                    waiting.next_if(|piece| piece.start <= start)
                }));
                let fits = room.take(sounding.len().max(1));
                if !fits {
                    // Rests close the measure, so that it still adds up.
                    (end, sounding) = (bar.end, Vec::new());
                }
                let mut event = self.slice(start, end, &sounding, number);
                (event.offset, event.layer) = (start - bar.start, number);
                measure.events.push(event);
                if !fits {
                    return false;
                }
                sounding.retain(|piece| piece.end() > end);
                start = end;
            }
        }
        true
    }

    fn slice(&self, start: Frac, end: Frac, sounding: &[&Piece], number: u8) -> Event {
        let length = end - start;
        let begun = &self.events[..self.events.partition_point(|event| event.offset <= start)];
        let stop = |event: &Event| event.offset + event.length;
        let mut event = match begun
            .last()
            .filter(|event| event.offset == start || stop(event) > start)
        {
            Some(source) => {
                let closes = stop(source) <= end || sounding.iter().all(|piece| piece.end() <= end);
                part_of(source, length, source.offset == start, closes)
            }
            None => {
                let silence = if number == 0 {
                    Sound::Rest
                } else {
                    Sound::Space
                };
                Event::new(start, length, silence, Default::default())
            }
        };
        if !sounding.is_empty() {
            let tone = |piece: &&Piece| Tone {
                length,
                tied: piece.tone.tied || piece.end() > end,
                ..piece.tone
            };
            event.sound = Sound::Tones(sounding.iter().map(tone).collect());
        }
        event
    }
}
