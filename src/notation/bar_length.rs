//! Warns of bars that do not fit their time signature.

use crate::score::{Frac, Measure};
use crate::source::Diagnostics;

/// `may_be_short` says which measures, such as a pickup, need not be full.
pub fn check(
    measures: &[Measure],
    may_be_short: impl Fn(usize) -> bool,
    diagnostics: &mut Diagnostics,
) {
    let is_wrong = |&(index, measure): &(usize, &Measure)| {
        let shortfall = measure.shortfall();
        shortfall < Frac::ZERO || (shortfall > Frac::ZERO && !may_be_short(index))
    };
    let wrong: Vec<_> = measures.iter().enumerate().filter(is_wrong).collect();
    // When most bars are wrong in the same way, the mistake is in the header.
    let usual = wrong
        .get(wrong.len() / 2)
        .map(|(_, measure)| measure.length);
    let alike = wrong
        .iter()
        .filter(|(_, measure)| Some(measure.length) == usual)
        .count();
    let header_is_wrong = alike >= 6 && alike * 2 > measures.len();
    let mut previous: Option<(usize, &Measure)> = None;
    for (index, measure) in wrong {
        let Some(meter) = measure.meter else { continue };
        if header_is_wrong {
            if Some(measure.length) == usual {
                let message = format!(
                    "{}. Most bars are like it: check the time signature and the note length",
                    meter.mismatch(measure.length)
                );
                diagnostics.warning("bar-length", measure.span, message);
                return;
            }
            continue;
        }
        // A bar line in the wrong place, or one too many, spoils two bars but is one mistake.
        let same_mistake = previous.take().is_some_and(|(before, other)| {
            before + 1 == index
                && [Frac::ZERO, meter.bar_length()]
                    .contains(&(other.shortfall() + measure.shortfall()))
        });
        if !same_mistake && !diagnostics.has_error_in(measure.span) {
            diagnostics.warning("bar-length", measure.span, meter.mismatch(measure.length));
            previous = Some((index, measure));
        }
    }
}

/// For notations that hold every bar to the meter, but for a short first or last one.
pub fn check_each(measures: &[Measure], diagnostics: &mut Diagnostics) {
    for (index, measure) in measures.iter().enumerate() {
        let may_be_short = index == 0 || index + 1 == measures.len();
        let fits =
            measure.shortfall().is_zero() || (may_be_short && measure.shortfall() > Frac::ZERO);
        if let Some(meter) = measure
            .meter
            .filter(|_| !fits && !diagnostics.has_error_in(measure.span))
        {
            diagnostics.warning("bar-length", measure.span, meter.mismatch(measure.length));
        }
    }
}
