//! Where a player's fingers go: on a fretboard, for tunes and for chords, and on a whistle. Pitches are MIDI notes.

mod shapes;
mod tablature;
#[cfg(test)]
mod tests;
mod usual;
pub mod whistle;

use smallvec::SmallVec;

/// For each string of a tuning its fret: 0 if it is open, and `None` if it is not played.
pub type Frets = SmallVec<[Option<u8>; 6]>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Fretted {
    Mandolin,
    Guitar,
    Ukulele,
}

impl Fretted {
    /// Those that chord diagrams are drawn for.
    pub const STRUMMED: [Self; 2] = [Self::Guitar, Self::Ukulele];

    pub fn name(self) -> &'static str {
        ["mandolin", "guitar", "ukulele"][self as usize]
    }

    /// The open strings, from the one nearest the player's chin. The ukulele has its high G.
    pub fn tuning(self) -> &'static [i32] {
        match self {
            Self::Mandolin => &[55, 62, 69, 76],
            Self::Guitar => &[40, 45, 50, 55, 59, 64],
            Self::Ukulele => &[67, 60, 64, 69],
        }
    }

    fn last_fret(self) -> u8 {
        [20, 19, 15][self as usize]
    }

    /// How many frets past the first finger the others lie without a stretch.
    fn reach(self) -> u8 {
        [6, 3, 4][self as usize]
    }

    /// What the strings that are played sound.
    fn pitches(self, frets: &[Option<u8>]) -> impl Iterator<Item = i32> + Clone {
        let strings = self.tuning().iter().zip(frets);
        strings.filter_map(|(open, fret)| Some(open + i32::from((*fret)?)))
    }
}

/// What can stand under a staff.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Tab {
    Whistle,
    Frets(Fretted),
    Names,
}

impl Tab {
    pub const ALL: [Self; 5] = [
        Self::Whistle,
        Self::Frets(Fretted::Mandolin),
        Self::Frets(Fretted::Guitar),
        Self::Frets(Fretted::Ukulele),
        Self::Names,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Whistle => "whistle",
            Self::Frets(instrument) => instrument.name(),
            Self::Names => "names",
        }
    }
}

/// The lowest and highest fret that a finger is on.
pub fn stopped(frets: &[Option<u8>]) -> Option<(u8, u8)> {
    let stopped = frets.iter().flatten().copied().filter(|&fret| fret > 0);
    stopped.clone().min().zip(stopped.max())
}

/// The fret that the first finger lies across, and the first string that it covers, where the fingers are too few
/// to stop a string each.
pub fn barre(frets: &[Option<u8>]) -> Option<(u8, usize)> {
    let (low, _) = stopped(frets)?;
    let first = frets.iter().position(|&fret| fret == Some(low))?;
    let under = &frets[first..];
    let count = frets.iter().filter(|&&fret| fret > Some(0)).count();
    let is_needed = count > 4 || count == 4 && under.len() > 2;
    let can_lie = under.iter().all(|&fret| fret >= Some(low));
    (is_needed && can_lie && under[1..].contains(&Some(low))).then_some((low, first))
}

fn fingers(frets: &[Option<u8>]) -> usize {
    let above = |low| frets.iter().filter(|&&fret| fret > Some(low)).count();
    barre(frets).map_or(above(0), |(low, _)| 1 + above(low))
}
