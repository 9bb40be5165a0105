//! Chord symbols, dynamics, words, hairpins and other lines.

use super::grid::Seated;
use super::notes::Looks;
use crate::score::{self, Decoration, Direction, Frac, Interval, Placed, Print, Side, Stretch};
use crate::source::Span;
use crate::written::staff::{Line, LineKind, Mark, Moment, Staff};

pub fn place(staff: &mut Staff, seated: &Seated, transposition: Interval) {
    let mut open = Open::default();
    for (measure, seat) in seated
        .measures()
        .filter(|(measure, _)| !measure.directions.is_empty())
    {
        let looks = Looks::of(measure);
        for Placed { offset, what, span } in &measure.directions {
            let at = seated.grid.locate(seat, *offset);
            open.follow(
                what,
                seated.grid.locate(seat, reach(what, *offset, measure)),
                *span,
                seated,
            );
            let marks = &mut staff.measures[at.bar].marks;
            let mark = match what {
                Direction::Chord(symbol) => {
                    let to_paper = transposition - looks.at(*offset).transposition;
                    let symbol = symbol.as_ref().map(|symbol| {
                        if to_paper == Interval::default() {
                            symbol.clone()
                        } else {
                            symbol.transposed(to_paper)
                        }
                    });
                    Mark::Chord(symbol, String::new())
                }
                Direction::Print(Print::OtherChord(text)) => {
                    if let Some(Placed {
                        what: Mark::Chord(_, after),
                        ..
                    }) = marks.last_mut()
                    {
                        *after = score::transposed_names(text, transposition);
                    }
                    continue;
                }
                &Direction::Instrument(what) => {
                    staff.measures[at.bar].instruments.push(Placed {
                        offset: at.offset,
                        what,
                        span: *span,
                    });
                    continue;
                }
                Direction::Dynamic(level) => Mark::Dynamic(*level),
                Direction::Words(words) => Mark::Words(Side::Above, words.clone()),
                Direction::Print(Print::Annotation(side, words)) => {
                    Mark::Words(*side, words.clone())
                }
                Direction::Print(Print::OnBarLine(decoration)) => Mark::OnBarLine(*decoration),
                Direction::Print(Print::Gap) => Mark::Gap,
                _ => continue,
            };
            marks.push(Placed {
                offset: at.offset,
                what: mark,
                span: *span,
            });
        }
    }
    staff.spanners.extend(open.lines);
}

/// The sign that stops a trill or an octave line stands on the last note that it covers.
fn reach(direction: &Direction, offset: Frac, measure: &score::Measure) -> Frac {
    let covers = matches!(
        direction,
        Direction::Print(Print::Stop(
            Stretch::Trill | Stretch::OctaveUp | Stretch::OctaveDown
        ))
    );
    if !covers {
        return offset;
    }
    let next = measure
        .events
        .partition_point(|event| event.layer == 0 && event.offset <= offset);
    measure
        .events
        .get(next)
        .filter(|next| next.layer == 0)
        .map_or(measure.length, |next| next.offset)
}

/// Sorts each measure's marks, and drops those that a second voice repeats.
pub fn tidy(staff: &mut Staff) {
    for measure in &mut staff.measures {
        measure.marks.sort_by_key(|placed| placed.offset);
        measure
            .marks
            .dedup_by(|a, b| a.offset == b.offset && a.what == b.what);
    }
    for line in staff
        .spanners
        .iter()
        .filter(|line| line.kind == LineKind::Other(Stretch::Trill))
    {
        // The line has the sign.
        let notes = &mut staff.measures[line.from.bar].notes;
        let trilled = notes
            .iter_mut()
            .filter(|note| note.offset == line.from.offset)
            .flat_map(|note| &mut note.marks);
        trilled.for_each(|marks| marks.decorations.retain(|&sign| sign != Decoration::Trill));
    }
    staff
        .spanners
        .dedup_by_key(|line| (line.kind, line.from, line.to));
}

#[derive(Default)]
struct Open {
    /// One that is never stopped ends with its bar.
    lines: Vec<Line>,
    running: Vec<usize>,
}

impl Open {
    fn follow(&mut self, direction: &Direction, at: Moment, span: Span, seated: &Seated) {
        let (stretch, starts) = match direction {
            Direction::Crescendo => (None, Some(LineKind::Crescendo)),
            Direction::Diminuendo => (None, Some(LineKind::Diminuendo)),
            Direction::HairpinEnd | Direction::Dynamic(_) => (None, None),
            Direction::Print(Print::Start(stretch)) => {
                (Some(*stretch), Some(LineKind::Other(*stretch)))
            }
            Direction::Print(Print::Stop(stretch)) => (Some(*stretch), None),
            _ => return,
        };
        let bar_end = |bar: usize| Moment {
            bar,
            offset: seated.grid.bars[bar].length,
        };
        self.running.retain(|&index| {
            let line = &mut self.lines[index];
            let own = match line.kind {
                LineKind::Other(stretch) => Some(stretch),
                _ => None,
            };
            let stops = own == stretch && (line.from < at || starts.is_some());
            if stops && line.from < at {
                line.to = if at.offset.is_zero() {
                    bar_end(at.bar - 1)
                } else {
                    at
                };
            }
            !stops
        });
        if let Some(kind) = starts {
            self.running.push(self.lines.len());
            self.lines.push(Line {
                kind,
                from: at,
                to: bar_end(at.bar),
                span,
            });
        }
    }
}
