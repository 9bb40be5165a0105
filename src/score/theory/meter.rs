use std::fmt;

use crate::score::frac::Frac;

/// A time signature.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Meter {
    pub count: u16,
    pub unit: u16,
}

impl Default for Meter {
    fn default() -> Self {
        Self { count: 4, unit: 4 }
    }
}

impl Meter {
    pub fn new(count: i64, unit: i64) -> Option<Self> {
        let sane = |number| (1..=1024).contains(&number).then_some(number as u16);
        Some(Self {
            count: sane(count)?,
            unit: sane(unit)?,
        })
    }

    /// For a bar of this length, counted in `unit` or else the largest shorter note value that fits.
    pub fn of_length(length: Frac, unit: u16) -> Option<Self> {
        let units = (0..=7).map(|halvings| 1i64 << halvings);
        let unit = (units.filter(|&it| it >= unit.min(128).into()))
            .find(|&it| (length * it / 4).is_whole())?;
        Self::new((length * unit / 4).floor(), unit)
    }

    /// Reads `3/4`.
    pub fn read(text: &str) -> Option<Self> {
        let (count, unit) = text.split_once('/')?;
        Self::new(count.trim().parse().ok()?, unit.trim().parse().ok()?)
    }

    pub fn bar_length(self) -> Frac {
        Frac::new(4 * i64::from(self.count), self.unit.into())
    }

    pub fn is_compound(self) -> bool {
        self.count > 3 && self.count.is_multiple_of(3)
    }

    /// A dotted quarter in 6/8, 9/8 and 12/8, otherwise one unit.
    pub fn beat(self) -> Frac {
        let dotted = self.unit == 8 && matches!(self.count, 6 | 9 | 12);
        Frac::new(if dotted { 12 } else { 4 }, self.unit.into())
    }

    /// "This bar has 7 eighth notes; 4/4 needs 8".
    pub fn mismatch(self, length: Frac) -> String {
        let whole = |unit: &i64| {
            (length * *unit / 4).is_whole() && (self.bar_length() * *unit / 4).is_whole()
        };
        let own = i64::from(self.unit);
        let unit = [1, 2, 4, 8]
            .map(|times| own * times)
            .into_iter()
            .find(whole)
            .unwrap_or(own);
        let (has, needs) = (length * unit / 4, self.bar_length() * unit / 4);
        let plural = if has == Frac::ONE { "" } else { "s" };
        let value = length_name(Frac::new(4, unit));
        format!(
            "This bar has {} {value}{plural}; {self} needs {needs}",
            mixed_number(has)
        )
    }
}

impl fmt::Display for Meter {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}/{}", self.count, self.unit)
    }
}

/// A length in words: "dotted quarter note", "triplet eighth note", "5 quarter notes".
pub fn length_name(length: Frac) -> String {
    const VALUES: [&str; 7] = [
        "whole",
        "half",
        "quarter",
        "eighth",
        "sixteenth",
        "thirty-second",
        "sixty-fourth",
    ];
    let kinds = [
        ("", 1, 1),
        ("dotted ", 3, 2),
        ("double-dotted ", 7, 4),
        ("triplet ", 2, 3),
    ];
    for (halvings, value) in VALUES.iter().enumerate() {
        for (kind, num, den) in kinds {
            if length == Frac::new(4 * num, den << halvings) {
                return format!("{kind}{value} note");
            }
        }
    }
    let unit = if length < Frac::ONE {
        "of a quarter note"
    } else {
        "quarter notes"
    };
    format!("{} {unit}", mixed_number(length))
}

fn mixed_number(value: Frac) -> String {
    match value.floor() {
        whole if whole == 0 || value.is_whole() => value.to_string(),
        whole => format!("{whole} and {}", value - whole.into()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wrong_bar_is_counted_in_the_largest_value_that_fits() {
        assert_eq!(
            Meter::default().mismatch(Frac::new(7, 2)),
            "This bar has 7 eighth notes; 4/4 needs 8"
        );
        assert_eq!(
            Meter::default().mismatch(Frac::new(10, 3)),
            "This bar has 3 and 1/3 quarter notes; 4/4 needs 4"
        );
    }
}
