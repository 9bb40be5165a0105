//! A whole tune as one row of columns, and that row cut into justified lines.

use std::cmp::Reverse;
use std::ops::Range;

use super::breaks::{Break, Piece, break_lines};
use super::springs::{self, Spring, TIGHTEST};

/// A last line that is less full than this is not justified.
const FULL_ENOUGH: f32 = 2.0 / 3.0;
/// Such a line is stretched like the one before, within these limits.
const RAGGED_STRETCH: (f32, f32) = (1.2, 2.0);

pub struct Spacing {
    /// From each column to the next.
    springs: Vec<Spring>,
    /// The same with all rods, for measuring. A line takes only the rods that lie within it.
    braced: Vec<Spring>,
    rods: Vec<(Range<usize>, f32)>,
    /// How far each column's words reach to its left and right. They may pass other columns, but not a margin.
    overhangs: Vec<(f32, f32)>,
    /// What names and brackets take of the first line, and of the others. Words keep out of it.
    pub indents: [f32; 2],
}

/// A place where one line may end and the next begin.
#[derive(Clone, Copy, Debug)]
pub struct Stop {
    /// The line ends at this column, and `closing` beyond it.
    pub column: usize,
    pub closing: f32,
    /// The next starts with this column, `opening` from the left margin.
    pub resume: usize,
    pub opening: f32,
    pub kind: Break,
}

/// The columns of one line, at their places.
#[derive(Clone, Debug)]
pub struct Line {
    /// The column at the end of the range closes the line, and has a place too.
    pub columns: Range<usize>,
    places: Vec<f32>,
    pub right: f32,
}

impl Line {
    /// `places` has an x for each column, and for the closing one.
    pub fn new(columns: Range<usize>, places: Vec<f32>, right: f32) -> Self {
        Self {
            columns,
            places,
            right,
        }
    }

    /// A column of another line counts as at the nearer end of this one.
    pub fn x(&self, column: usize) -> f32 {
        self.places[column.clamp(self.columns.start, self.columns.end) - self.columns.start]
    }

    pub fn has(&self, column: usize) -> bool {
        self.columns.contains(&column)
    }

    /// Those of `sorted` whose columns are in this line.
    pub fn among<'a, T>(&self, sorted: &'a [T], column: impl Fn(&T) -> usize) -> &'a [T] {
        let before = |limit| sorted.partition_point(|it| column(it) < limit);
        &sorted[before(self.columns.start)..before(self.columns.end)]
    }
}

impl Spacing {
    pub fn new(springs: Vec<Spring>) -> Self {
        Self {
            braced: springs.clone(),
            overhangs: vec![(0.0, 0.0); springs.len() + 1],
            springs,
            rods: Vec::new(),
            indents: [0.0; 2],
        }
    }

    /// Keeps two columns at least `distance` apart. Short rods are best added first.
    pub fn rod(&mut self, from: usize, to: usize, distance: f32) {
        if to <= from {
            return;
        }
        if to == from + 1 {
            self.springs[from].least = self.springs[from].least.max(distance);
        } else if springs::length(&self.springs[from..to], 0.0) < distance {
            self.rods.push((from..to, distance));
        }
        springs::add_rod(&mut self.braced[from..to], distance);
    }

    /// Adds to the room that a column would like after it.
    pub fn widen(&mut self, column: usize, by: f32) {
        self.springs[column].ideal += by;
        self.braced[column].ideal += by;
    }

    pub fn overhang(&mut self, column: usize, left: f32, right: f32) {
        let known = &mut self.overhangs[column];
        *known = (known.0.max(left), known.1.max(right));
    }

    /// How narrow these columns can be set.
    pub fn least(&self, columns: Range<usize>) -> f32 {
        springs::length(&self.braced[columns], TIGHTEST)
    }

    /// The first stop opens the tune and the last closes it. `as_written` says that the author chose the lines.
    pub fn lines(mut self, stops: &[Stop], width: f32, as_written: bool) -> Vec<Line> {
        self.rods
            .sort_by_key(|(rod, _)| (rod.end, Reverse(rod.start)));
        let pieces: Vec<_> = stops
            .windows(2)
            .map(|pair| self.piece(pair[0], pair[1]))
            .collect();
        let mut stretch = 0.0;
        let lines = break_lines(&pieces, width, as_written)
            .into_iter()
            .map(|range| {
                let (from, to) = (stops[range.start], stops[range.end]);
                let (start, springs) = self.between(from, to);
                let ends = start + to.closing;
                let ragged = f32::clamp(stretch, RAGGED_STRETCH.0, RAGGED_STRETCH.1);
                let is_short = ends + springs::length(&springs, ragged) < width * FULL_ENOUGH;
                stretch = if range.end == pieces.len() && is_short {
                    ragged
                } else {
                    springs::stretch_to(&springs, width - ends)
                };
                let places: Vec<_> = springs::positions(&springs, start, stretch).collect();
                Line {
                    columns: from.resume..to.column,
                    right: places[springs.len()] + to.closing,
                    places,
                }
            });
        lines.collect()
    }

    fn piece(&self, from: Stop, to: Stop) -> Piece {
        let springs = &self.braced[from.column..to.column];
        let joint = springs::length(&self.braced[from.column..from.resume], TIGHTEST);
        let mut room = 0.0;
        let mut beyond = 0.0f32;
        for column in (from.resume..to.column).rev() {
            room += self.braced[column].at(TIGHTEST);
            beyond = beyond.max(self.overhangs[column].1 - room);
        }
        Piece {
            natural: springs::length(springs, 1.0),
            least: springs::length(springs, TIGHTEST),
            opening: self.start(from) - joint,
            closing: to.closing.max(beyond),
            after: to.kind,
        }
    }

    fn start(&self, from: Stop) -> f32 {
        from.opening
            .max(self.indent(from) + self.overhangs[from.resume].0)
    }

    fn indent(&self, from: Stop) -> f32 {
        self.indents[usize::from(from.column > 0)]
    }

    /// Where a line's first column stands, and its springs.
    fn between(&self, from: Stop, to: Stop) -> (f32, Vec<Spring>) {
        let (first, start) = (from.resume, self.start(from));
        let mut springs = self.springs[first..to.column].to_vec();
        let ending_by = |column| self.rods.partition_point(|(rod, _)| rod.end <= column);
        for (rod, distance) in &self.rods[ending_by(first)..ending_by(to.column)] {
            if rod.start >= first {
                springs::add_rod(&mut springs[rod.start - first..rod.end - first], *distance);
            }
        }
        for (index, &(left, right)) in self.overhangs[first..to.column].iter().enumerate() {
            let missing = self.indent(from) + left - start;
            if missing > 0.0 {
                springs::add_rod(&mut springs[..index], missing);
            }
            if right > springs[index].least {
                springs::add_rod(&mut springs[index..], right - to.closing);
            }
        }
        (start, springs)
    }
}

/// Things that reach from one column to another, such as slurs, to be found by line.
pub struct Reaches<T> {
    /// By their first columns. The third number is the furthest column that any so far has reached.
    sorted: Vec<(usize, usize, usize, T)>,
}

impl<T> FromIterator<(usize, usize, T)> for Reaches<T> {
    fn from_iter<I: IntoIterator<Item = (usize, usize, T)>>(things: I) -> Self {
        let mut sorted: Vec<_> = things
            .into_iter()
            .map(|(from, to, thing)| (from, to, 0, thing))
            .collect();
        sorted.sort_by_key(|entry| entry.0);
        let mut furthest = 0;
        for entry in &mut sorted {
            furthest = furthest.max(entry.1);
            entry.2 = furthest;
        }
        Self { sorted }
    }
}

impl<T> Reaches<T> {
    /// Each with its first and last column.
    pub fn in_line(&self, line: &Line) -> impl Iterator<Item = (usize, usize, &T)> {
        let Range { start, end } = line.columns;
        let later = &self.sorted[self.sorted.partition_point(|entry| entry.2 < start)..];
        let begun = later.iter().take_while(move |entry| entry.0 < end);
        begun
            .filter(move |entry| entry.1 >= start)
            .map(|(from, to, _, thing)| (*from, *to, thing))
    }
}
