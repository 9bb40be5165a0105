//! Timing, and reporting it.

use std::error::Error;
use std::time::Instant;

/// A part fails if a peer or a device that it needs is missing.
pub(super) type Outcome<T = ()> = Result<T, Box<dyn Error>>;

pub(super) fn report(what: &str, figures: std::fmt::Arguments) {
    println!("{what:<58}{figures}");
}

pub(super) fn milliseconds(work: impl FnOnce()) -> f64 {
    let start = Instant::now();
    work();
    start.elapsed().as_secs_f64() * 1000.0
}

pub(super) fn percentile(mut values: Vec<f64>, percent: usize) -> f64 {
    values.sort_by(f64::total_cmp);
    values
        .get(values.len() * percent / 100)
        .or(values.last())
        .copied()
        .unwrap_or(f64::NAN)
}

/// Takes turns among `count` measurements, so that a busy spell slows them alike, and gives the median of each.
pub(super) fn medians<const COUNT: usize>(
    mut measure: impl FnMut(usize) -> Outcome<f64>,
) -> Outcome<[f64; COUNT]> {
    const RUNS: usize = 5;
    let mut values = [const { Vec::new() }; COUNT];
    for _ in 0..RUNS {
        for (index, values) in values.iter_mut().enumerate() {
            values.push(measure(index)?);
        }
    }
    Ok(values.map(|values| percentile(values, 50)))
}
