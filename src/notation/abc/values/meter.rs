//! The value of an `M:` field.

use crate::score::{Meter, MeterSign};

/// The inner `None` is free meter.
pub fn read(value: &str) -> Option<(Option<Meter>, MeterSign)> {
    let value = value.to_lowercase();
    let tight = value.replace([' ', '\t', '(', ')'], "");
    let (meter, sign) = match tight.as_str() {
        "" | "none" | "free" => return Some((None, MeterSign::Numbers)),
        "c" => (Meter::new(4, 4)?, MeterSign::Common),
        "c|" | "¢" => (Meter::new(2, 2)?, MeterSign::Cut),
        _ if tight.matches('/').count() > 1 && !tight.contains('+') => either(&value)?,
        _ => sum(tight.trim_end_matches(|c: char| !c.is_ascii_digit()))?,
    };
    Some((Some(meter), sign))
}

/// `2/4 3/4`, or `6/8 (9/8)`.
fn either(value: &str) -> Option<(Meter, MeterSign)> {
    let words = value.split(|c: char| !c.is_ascii_digit() && c != '/');
    let meters: Vec<_> = words
        .filter(|word| !word.is_empty())
        .map(Meter::read)
        .collect::<Option<_>>()?;
    let [first, second, ..] = meters[..] else {
        return None;
    };
    Some((first, MeterSign::Either(first, second)))
}

/// `3/4`, `2+3/8` or `3/8+2/8`.
fn sum(value: &str) -> Option<(Meter, MeterSign)> {
    let number = |digits: &str| {
        digits
            .parse::<u16>()
            .ok()
            .filter(|&number| number > 0)
            .map(i64::from)
    };
    let (mut terms, mut unit) = (Vec::new(), None);
    for term in value.rsplit('+') {
        let (count, own) = term
            .split_once('/')
            .map_or((term, unit), |(count, own)| (count, number(own)));
        unit = own;
        terms.push((number(count)?, own?));
    }
    let unit = terms.iter().map(|&(_, unit)| unit).max()?;
    let count = |&(count, own): &(i64, i64)| (unit % own == 0).then_some(count * unit / own);
    let counts: Vec<_> = terms.iter().rev().map(count).collect::<Option<_>>()?;
    let mut shown = [0; 8];
    let fits = (2..=shown.len()).contains(&counts.len()) && counts.iter().all(|&count| count < 256);
    shown
        .iter_mut()
        .zip(&counts)
        .for_each(|(term, &count)| *term = count as u8);
    let sign = if fits {
        MeterSign::Sum(shown)
    } else {
        MeterSign::Numbers
    };
    Some((Meter::new(counts.iter().sum(), unit)?, sign))
}
