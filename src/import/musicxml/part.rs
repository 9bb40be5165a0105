//! One part, taken down as it comes.

use std::collections::BTreeMap;

use super::header::{Listing, Player};
use super::xml::Element;
use crate::import::losses::Losses;
use crate::score::{
    BarLine, Clef, Direction, Drum, Event, Frac, Instrument, Interval, Key, Landmark, Meter,
    MeterSign, Signature, Stretch, Syllable, TempoMark, Tone,
};

/// No instrument has more.
pub const MOST_STAVES: usize = 8;
/// In quarter notes. No note or bar is longer.
const LONGEST: i64 = 4096;

/// A bar, and a time in it.
pub type Place = (usize, Frac);

/// What holds for all parts.
pub struct Common<'out> {
    pub losses: &'out mut Losses,
    /// One for each bar.
    pub signs: Vec<Signs>,
    /// Quarter notes a minute, and what is printed for that.
    pub tempos: BTreeMap<Place, (Frac, Option<TempoMark>)>,
    pub has_beams: bool,
    pub has_short_notes: bool,
    /// How many notes and rests have been read, and how many things in all.
    pub notes: usize,
    pub taken: usize,
}

impl<'out> Common<'out> {
    pub fn new(losses: &'out mut Losses) -> Self {
        Self {
            losses,
            signs: Vec::new(),
            tempos: BTreeMap::new(),
            has_beams: false,
            has_short_notes: false,
            notes: 0,
            taken: 0,
        }
    }
}

/// A note, chord or rest.
pub struct Note {
    pub bar: usize,
    pub staff: usize,
    pub voice: u16,
    pub event: Event,
    pub sung: Vec<Sung>,
}

/// Grace notes and their words, waiting for the next note of their voice.
#[derive(Default)]
pub struct Graces {
    pub tones: Vec<Tone>,
    pub slashed: bool,
    pub sung: Vec<Sung>,
}

#[derive(Default)]
pub struct Part {
    pub id: String,
    pub players: Vec<Player>,
    /// The one that plays the first note, and the one that played the last.
    pub instruments: Option<(Instrument, Instrument)>,
    pub drums: Vec<Drum>,
    pub staves: usize,
    /// How far each bar is filled.
    pub lengths: Vec<Frac>,
    pub notes: Vec<Note>,
    /// From one of the notes to another, and whether dotted.
    pub slurs: Vec<(usize, usize, bool)>,
    /// Each with its staff.
    pub directions: Vec<(Place, usize, Direction)>,
    /// Each for one staff, or for all.
    pub changes: Vec<(Place, Option<usize>, Change)>,

    pub divisions: Frac,
    /// How long the meter makes a bar.
    pub full_bar: Option<Frac>,
    pub transpositions: [Interval; MOST_STAVES],
    pub graces: BTreeMap<u16, Graces>,
    /// By their numbers: the note that each starts on, and whether it is dotted.
    pub open_slurs: BTreeMap<u8, (usize, bool)>,
    /// An open "8va" that is only words and dashes, and so moves no note.
    pub octave_line: Option<Stretch>,
    /// Where in the bar the next note starts.
    pub now: Frac,
    /// The same by the file's own count, which rounds the lengths in tuplets.
    counted: Frac,
    /// Where in this bar the two have differed.
    corrections: BTreeMap<Frac, Frac>,
}

impl Part {
    pub fn new(listing: &Listing) -> Self {
        Self {
            id: listing.id.clone(),
            players: listing.players.clone(),
            staves: 1,
            divisions: Frac::ONE,
            ..Self::default()
        }
    }

    pub fn open_measure(&mut self, common: &mut Common) {
        self.lengths.push(Frac::ZERO);
        (self.now, self.counted) = Default::default();
        self.corrections.clear();
        common.taken += 1;
        if common.signs.len() < self.lengths.len() {
            common.signs.push(Signs::default());
        }
    }

    pub fn bar(&self) -> usize {
        self.lengths.len() - 1
    }

    pub fn take(&mut self, element: &Element, common: &mut Common) {
        let held = |part: &Self| part.directions.len() + part.changes.len() + part.slurs.len();
        let before = held(self);
        let is_break = || element.is("new-system", "yes") || element.is("new-page", "yes");
        match element.name() {
            "note" => self.note(element, common),
            "backup" => self.skip(Frac::ZERO - self.duration(element, "duration")),
            "forward" => self.skip(self.duration(element, "duration")),
            "attributes" => self.attributes(element, common.losses),
            "direction" => self.direction(element, common),
            "sound" => self.sound(element, common),
            "harmony" => self.harmony(element, common.losses),
            "barline" => self.bar_line(element, common),
            "figured-bass" => common.losses.left_out("Figures under the bass"),
            "print" if is_break() && self.bar() + 1 == common.signs.len() => {
                common.losses.left_out("Line and page breaks");
            }
            _ => {}
        }
        common.taken += 1 + (held(self) - before).saturating_sub(1);
    }

    /// In quarter notes; only an offset may be negative.
    pub fn duration(&self, element: &Element, name: &str) -> Frac {
        let count = element.value::<f64>(name).filter(|it| it.abs() < 1e12);
        let count = Frac::nearest(count.unwrap_or_default(), 1000);
        let least = if name == "offset" { -LONGEST } else { 0 };
        (count / self.divisions).clamp(least.into(), LONGEST.into())
    }

    fn skip(&mut self, by: Frac) {
        self.counted = (self.counted + by).max(Frac::ZERO);
        self.reach(*self.corrections.get(&self.counted).unwrap_or(&self.counted));
    }

    /// Moves on past a note whose true length may differ a little from its duration.
    pub fn pass(&mut self, duration: Frac, length: Frac) {
        self.counted += duration;
        self.reach(self.now + length);
        if self.now != self.counted {
            self.corrections.insert(self.counted, self.now);
        }
    }

    fn reach(&mut self, time: Frac) {
        self.now = time;
        let bar = self.bar();
        self.lengths[bar] = self.lengths[bar].max(time);
    }

    /// From 0.
    pub fn staff(&mut self, number: Option<usize>) -> usize {
        let number = number.unwrap_or(1).clamp(1, MOST_STAVES);
        self.staves = self.staves.max(number);
        number - 1
    }

    pub fn direct(&mut self, offset: Frac, staff: usize, what: Direction) {
        let place = (self.bar(), offset.max(Frac::ZERO));
        self.directions.push((place, staff, what));
    }
}

#[derive(Clone, Copy)]
pub enum Change {
    /// As on paper.
    Key(Key, Signature),
    Meter(Option<Meter>, MeterSign),
    Clef(Clef),
    Transposition(Interval),
    Lines(u8),
}

/// What any part says of one bar.
#[derive(Clone, Default)]
pub struct Signs {
    pub bar_line: BarLine,
    pub(super) opens: bool,
    /// How often the repeat that closes here is played.
    pub(super) closes: Option<u32>,
    /// The passes of the ending that starts here.
    pub(super) ending: Option<Vec<u32>>,
    pub(super) ends_ending: bool,
    /// Each with the file's words for it. A segno or coda stands before the bar, and the others after it.
    pub landmarks: Vec<(Landmark, String)>,
}

impl Signs {
    /// Whether the bar played after this one may be another than the next.
    pub fn may_leap(&self, next: Option<&Self>) -> bool {
        self.closes.is_some()
            || !self.landmarks.is_empty()
            || next.is_some_and(|it| it.ending.is_some())
    }

    pub(super) fn has(&self, landmark: Landmark) -> bool {
        self.landmarks.iter().any(|it| it.0 == landmark)
    }
}

pub struct Sung {
    /// The number in the file's name for the verse, and that name.
    pub(super) verse: (u32, String),
    pub(super) syllable: Syllable,
    /// A hyphen or a line carries it on under the notes that follow.
    pub(super) is_held: bool,
}
