//! Where a voice's measures and lines begin and end.

use super::VoiceReader;
use crate::score::{
    BarLine, Break, Clef, Direction, Frac, Instrument, Landmark, Measure, MeterSign, Placed, Print,
    Stretch,
};
use crate::source::Span;

impl VoiceReader {
    /// Gives a new measure its key, clef and meter, or notes their change inside one.
    #[inline]
    pub(super) fn settle(&mut self, span: Span) {
        let here = self.here();
        let (measure, settings) = (&mut self.measures[here], &self.settings);
        if measure.events.is_empty() {
            let is_drums = settings.staff.clef == Some(Clef::Neutral);
            self.first_instrument.get_or_insert(if is_drums {
                Instrument::Drums
            } else {
                settings.instrument
            });
            let setting = settings.setting();
            (measure.key, measure.meter, measure.clef, measure.look) =
                (setting.key, setting.meter, setting.clef, setting.look);
            measure.span = span;
            measure.events = Vec::with_capacity(8);
        } else if self.has_new_settings && self.layer == 0 {
            let what = Direction::Print(Print::Change(settings.setting()));
            measure.directions.push(Placed {
                offset: self.position,
                what,
                span,
            });
        }
        self.has_new_settings = false;
    }

    /// Closes the open measure if there is anything in it, and returns the bar line's index.
    pub fn break_measure(&mut self) -> usize {
        if !self.open().events.is_empty() {
            // What stands before a bar line is meant for the next note, unless it ends something.
            let carried: Vec<_> = self
                .directions
                .extract_if(.., |(what, _)| !stays_before_bar_line(what))
                .collect();
            self.place_waiting(self.here() + 1..self.here() + 1);
            self.directions.extend(carried);
            self.overlay();
            self.layer = 0;
            let measure = self.open();
            measure.bar_line = BarLine::Invisible;
            if let MeterSign::Either(_, other) = measure.look.meter_sign
                && other.bar_length() == measure.length
            {
                measure.meter = Some(other);
            }
            self.measures.push(Measure::default());
        }
        self.here()
    }

    pub fn bar_line(&mut self, style: BarLine, span: Span) -> usize {
        if !self.open().events.is_empty() {
            self.open().span = self.open().span.to(Span::at(span.start()));
        }
        let at = self.break_measure();
        self.keep_at_bar_line(false);
        if let Some(before) = self.measures[..at].last_mut() {
            let is_stronger = style.ends_section()
                && !(style == BarLine::Opening && before.bar_line.ends_section());
            if before.bar_line == BarLine::Invisible || is_stronger {
                before.bar_line = style;
            }
        }
        at
    }

    /// With the open measure empty: the marks that belong to the bar line before it stop waiting for a note.
    pub(super) fn keep_at_bar_line(&mut self, is_last: bool) {
        if self.landmarks.is_empty()
            && self.marks.decorations.is_empty()
            && self.directions.is_empty()
        {
            return;
        }
        let at = self.here();
        let waiting = self
            .landmarks
            .drain(..)
            .map(|(landmark, span)| (landmark, at..at, span));
        self.signs.landmarks.extend(waiting);
        let decorations = std::mem::take(&mut self.marks.decorations);
        let Some(before) = self.measures[..at].last_mut() else {
            return;
        };
        let stays = |(what, _): &mut (Direction, Span)| match what {
            _ if is_last => stays_before_bar_line(what),
            Direction::Print(Print::Landmark(landmark, _)) => *landmark != Landmark::Segno,
            _ => false,
        };
        let span = Span::at(before.span.end());
        let signs = decorations
            .into_iter()
            .map(|sign| (Direction::Print(Print::OnBarLine(sign)), span));
        let kept = self.directions.extract_if(.., stays).chain(signs);
        before.directions.extend(kept.map(|(what, span)| Placed {
            offset: before.length,
            what,
            span,
        }));
    }

    /// Ends the printed line or page after what has been read.
    pub fn break_line(&mut self, kind: Break, span: Span) {
        let Some(index) = self
            .measures
            .iter()
            .rposition(|measure| !measure.events.is_empty())
        else {
            return;
        };
        let position = if index == self.here() {
            self.position
        } else {
            Frac::ZERO
        };
        let measure = &mut self.measures[index];
        let what = Direction::Print(Print::Break(kind));
        measure.directions.push(Placed {
            offset: measure.length.max(position),
            what,
            span,
        });
        self.has_new_notes = false;
    }
}

fn stays_before_bar_line(direction: &Direction) -> bool {
    match direction {
        Direction::HairpinEnd | Direction::Words(_) => true,
        Direction::Print(Print::Stop(stretch)) => *stretch != Stretch::Glissando,
        Direction::Print(print) => matches!(
            print,
            Print::Annotation(..) | Print::Landmark(..) | Print::Gap
        ),
        _ => false,
    }
}
