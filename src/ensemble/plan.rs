//! The question put to the solver, and its answers.

use std::collections::{BTreeMap, BTreeSet};

use super::beats::Beats;
use super::piece::Interval;
use super::set::Set;
use super::wording::{Names, counted, player_name};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rules {
    /// The most instruments that one player has; at least 1.
    pub hold: usize,
    /// The free beats that a player needs to change instruments.
    pub gap: u32,
    /// The most players who hold the same instrument; at least 1.
    pub copies: usize,
    /// Exactly so many, instead of the fewest.
    pub players: Option<usize>,
    /// Those of instruments that the song does not use are ignored.
    pub pins: BTreeSet<Pin>,
}

impl Default for Rules {
    fn default() -> Self {
        Self {
            hold: 3,
            gap: 1,
            copies: 1,
            players: None,
            pins: BTreeSet::new(),
        }
    }
}

/// The player in `seat` holds this instrument, and plays it at least once.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Pin {
    pub seat: usize,
    pub pitch: u8,
}

/// What one player does.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Part {
    /// From 0. Pinned players keep theirs, so some seats may stay empty.
    pub seat: usize,
    pub pitches: BTreeSet<u8>,
    /// In the order of time.
    pub intervals: Vec<Interval>,
}

impl Part {
    pub fn busy_beats(&self) -> u64 {
        self.intervals.iter().map(Interval::beats).sum()
    }

    pub fn playing_at(&self, beat: u64) -> Option<&Interval> {
        let next = self.intervals.partition_point(|it| it.last < beat);
        self.intervals.get(next).filter(|it| it.first <= beat)
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Plan {
    /// By seat.
    pub parts: Vec<Part>,
    /// Fewer players are proven not to be enough.
    pub lower_bound: usize,
    /// The clock or the user ended the search, so another run may differ.
    pub cut_short: bool,
}

impl Plan {
    /// Whether the number of players is proven to be the smallest.
    pub fn is_optimal(&self) -> bool {
        self.parts.len() == self.lower_bound
    }

    /// How many of each instrument to bring.
    pub fn inventory(&self) -> BTreeMap<u8, usize> {
        let mut inventory = BTreeMap::new();
        for &pitch in self.parts.iter().flat_map(|part| &part.pitches) {
            *inventory.entry(pitch).or_default() += 1;
        }
        inventory
    }

    pub fn summary(&self) -> String {
        let players = counted(self.parts.len(), "player");
        match self.lower_bound {
            0 => "The song has no notes to share out".into(),
            _ if self.is_optimal() => format!("{players}, proven to be the fewest"),
            bound => format!("{players}; no fewer than {bound} can play it"),
        }
    }
}

/// Why there is no plan.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Obstacle {
    /// These instruments sound at `beat`, or too shortly before it to change.
    Crowded {
        beat: u64,
        pitches: Vec<u8>,
    },
    TooManyInstruments {
        instruments: usize,
        needed: usize,
    },
    /// The song needs at least so many players, and from `first` to `last` alone more than were given.
    Passage {
        first: u64,
        last: u64,
        needed: usize,
    },
    /// The search ended with neither a plan nor a proof that there is none.
    NotFound {
        best: usize,
    },
    TooManyPlayers {
        most: usize,
    },
    PinsOverHold {
        seat: usize,
    },
    PinsOverCopies {
        pitch: u8,
    },
    PinsClash,
}

impl Obstacle {
    /// Where in the song it lies.
    pub fn beat(&self) -> Option<u64> {
        match *self {
            Self::Crowded { beat, .. } | Self::Passage { first: beat, .. } => Some(beat),
            _ => None,
        }
    }

    pub fn explain(&self, beats: &Beats, set: Set, names: &Names) -> String {
        match *self {
            Self::Crowded { beat, ref pitches } => format!(
                "At {}, {} players are needed: {} sound together, or too close to change between.",
                beats.name(beat),
                pitches.len(),
                set.names(pitches.iter().copied())
            ),
            Self::TooManyInstruments {
                instruments,
                needed,
            } => format!(
                "It takes {needed} players just to hold the song's {instruments} instruments."
            ),
            Self::Passage {
                first,
                last,
                needed,
            } => format!(
                "The song needs at least {needed} players. The passage from {} to {} is already too much for this many.",
                beats.name(first),
                beats.name(last)
            ),
            Self::NotFound { best } => format!(
                "No way was found for so few players, though there may be one. {best} players can play it."
            ),
            Self::TooManyPlayers { most } => format!(
                "There is only work for {} with this many copies of each instrument.",
                counted(most, "player")
            ),
            Self::PinsOverHold { seat } => format!(
                "More instruments are pinned to {} than one player may hold.",
                player_name(names, seat)
            ),
            Self::PinsOverCopies { pitch } => format!(
                "Instrument {} is pinned to more players than it has copies.",
                set.name(pitch)
            ),
            Self::PinsClash => {
                "Instruments pinned to one player sound together, or too close to change between."
                    .into()
            }
        }
    }
}
