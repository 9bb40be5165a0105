//! One voice, measure by measure.

use super::direction::Cue;
use super::marks::Joins;
use super::part::Part;
use super::{form, instruments};
use crate::score::{Break, Frac};
use crate::written::NoteId;

impl Part<'_> {
    pub fn write(mut self) {
        let mut cues = self.cues().into_iter().peekable();
        let joins: Vec<_> = self.staves.iter().map(Joins::of).collect();
        let ending_ends = form::ending_ends(&self.written.bars);
        self.xml
            .open("part", &[("id", &instruments::part_id(self.index))]);
        for (at, bar) in self.written.bars.iter().enumerate() {
            self.at = at;
            let is_pickup = !bar.lead.is_zero();
            let number = if is_pickup && at > 0 {
                format!("X{at}")
            } else {
                bar.number.to_string()
            };
            let attributes = [("number", &number[..]), ("implicit", "yes")];
            self.xml
                .open("measure", &attributes[..=usize::from(is_pickup)]);
            match self.written.bars[..at]
                .last()
                .and_then(|before| before.break_after)
            {
                Some(Break::Line) => self.xml.empty("print", &[("new-system", "yes")]),
                Some(Break::Page) => self.xml.empty("print", &[("new-page", "yes")]),
                None => {}
            }
            form::left_bar_line(self.xml, bar, at);
            if at == 0 {
                self.opening_attributes();
            }
            let due = std::iter::from_fn(|| cues.next_if(|(moment, _)| moment.bar == at));
            self.notes(
                due.map(|(moment, cue)| (moment.offset, cue)).collect(),
                &joins,
            );
            form::right_bar_line(self.xml, self.written, &self.staves[0], at, ending_ends[at]);
            self.xml.close("measure");
        }
        self.xml.close("part");
    }

    /// The cues go among the notes of the first melody.
    fn notes(&mut self, cues: Vec<(Frac, Cue)>, joins: &[Joins]) {
        let (bar, mut cues) = (self.bar(), cues.into_iter().peekable());
        let (mut now, mut reached) = (Frac::ZERO, Frac::ZERO);
        for (staff, joins) in joins.iter().enumerate() {
            let mut first = 0;
            for strand in self.staves[staff].measures[self.at].strands() {
                for (index, note) in strand.iter().enumerate() {
                    self.go(now, note.offset);
                    now = note.offset + note.length;
                    while let Some((offset, cue)) = cues.next_if(|(offset, _)| *offset < now) {
                        let offset = self.duration(note.offset, offset);
                        self.cue(cue, offset);
                    }
                    self.note(
                        staff,
                        NoteId {
                            bar: self.at,
                            note: first + index,
                        },
                        joins,
                    );
                }
                for (offset, cue) in cues.by_ref() {
                    self.go(now, offset.min(bar.length));
                    now = offset.min(bar.length);
                    self.cue(cue, 0);
                }
                (first, reached) = (first + strand.len(), reached.max(now));
            }
        }
        for (offset, cue) in cues {
            let offset = self.duration(Frac::ZERO, offset);
            self.cue(cue, offset);
        }
        if reached < bar.length {
            self.go(now, reached);
            self.silence(reached, bar.length);
        }
    }

    fn go(&mut self, from: Frac, to: Frac) {
        let duration = self.duration(from, to);
        if duration != 0 {
            let way = if duration < 0 { "backup" } else { "forward" };
            self.xml
                .nest(way, &[], |xml| xml.text("duration", duration.abs()));
        }
    }
}
