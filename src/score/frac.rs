use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, AddAssign, Div, Mul, Sub};

/// An exact fraction in lowest terms. Times and lengths are fractions of a quarter note.
///
/// No operation panics, whatever a song asks for: a result that does not fit becomes the nearest that does, which
/// is far past the limits that the unroller reports, and dividing by zero gives zero.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Frac {
    num: i64,
    den: i64,
}

impl Frac {
    pub const ZERO: Self = Self::whole(0);
    pub const ONE: Self = Self::whole(1);

    pub const fn whole(num: i64) -> Self {
        Self { num, den: 1 }
    }

    #[inline]
    pub fn new(num: i64, den: i64) -> Self {
        // Nearly all music divides in halves.
        if den > 0 && den & (den - 1) == 0 {
            let shift = (num | den).trailing_zeros();
            return Self {
                num: num >> shift,
                den: den >> shift,
            };
        }
        Self::reduced(num, den)
    }

    #[inline(never)]
    fn reduced(num: i64, den: i64) -> Self {
        if den <= 0 {
            return Self::wide(num.into(), den.into());
        }
        let common = gcd(num.unsigned_abs(), den as u64) as i64;
        Self {
            num: num / common,
            den: den / common,
        }
    }

    /// The nearest multiple of `1 / den`.
    pub fn nearest(value: f64, den: i64) -> Self {
        Self::new((value * den as f64).round() as i64, den)
    }

    #[cold]
    fn wide(num: i128, den: i128) -> Self {
        if den == 0 {
            return Self::ZERO;
        }
        let (mut a, mut b) = (num.abs(), den.abs());
        while b != 0 {
            (a, b) = (b, a % b);
        }
        let (mut num, mut den) = (num * den.signum() / a, den.abs() / a);
        let largest = i128::from(i64::MAX);
        while den > largest || (num.abs() > largest && den > 1) {
            (num, den) = (num / 2, den / 2);
        }
        Self::new(num.clamp(-largest, largest) as i64, den as i64)
    }

    #[inline]
    fn of(num: i128, den: i128) -> Self {
        match (i64::try_from(num), i64::try_from(den)) {
            (Ok(num), Ok(den)) if num > i64::MIN => Self::new(num, den),
            _ => Self::wide(num, den),
        }
    }

    pub fn num(self) -> i64 {
        self.num
    }

    pub fn den(self) -> i64 {
        self.den
    }

    pub fn is_zero(self) -> bool {
        self.num == 0
    }

    pub fn is_whole(self) -> bool {
        self.den == 1
    }

    /// How many times `unit` goes into this, if it does so exactly. Quicker than dividing.
    #[inline]
    pub fn whole_times(self, unit: Self) -> Option<i64> {
        let (num, den) = (
            self.num.checked_mul(unit.den)?,
            self.den.checked_mul(unit.num)?,
        );
        (num.checked_rem(den)? == 0).then(|| num / den)
    }

    pub fn floor(self) -> i64 {
        self.num.div_euclid(self.den)
    }

    pub fn ceil(self) -> i64 {
        self.floor() + i64::from(!self.is_whole())
    }

    /// To the nearest whole number; a half goes to the even one.
    pub fn round(self) -> i64 {
        let (floor, rest) = (self.floor(), self.num.rem_euclid(self.den));
        floor + i64::from(rest > self.den - rest || (rest == self.den - rest && floor % 2 != 0))
    }

    pub fn to_f64(self) -> f64 {
        self.num as f64 / self.den as f64
    }
}

pub fn gcd(mut a: u64, mut b: u64) -> u64 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}

fn product(a: i64, b: i64) -> i128 {
    i128::from(a) * i128::from(b)
}

impl Default for Frac {
    fn default() -> Self {
        Self::ZERO
    }
}

impl From<i64> for Frac {
    fn from(num: i64) -> Self {
        Self::whole(num)
    }
}

impl Add for Frac {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        Self::of(
            product(self.num, other.den) + product(other.num, self.den),
            product(self.den, other.den),
        )
    }
}

impl AddAssign for Frac {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Sub for Frac {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        Self::of(
            product(self.num, other.den) - product(other.num, self.den),
            product(self.den, other.den),
        )
    }
}

impl<T: Into<Frac>> Mul<T> for Frac {
    type Output = Self;
    #[inline]
    fn mul(self, other: T) -> Self {
        let other = other.into();
        Self::of(product(self.num, other.num), product(self.den, other.den))
    }
}

impl<T: Into<Frac>> Div<T> for Frac {
    type Output = Self;
    fn div(self, other: T) -> Self {
        let other = other.into();
        Self::of(product(self.num, other.den), product(self.den, other.num))
    }
}

impl std::iter::Sum for Frac {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, Add::add)
    }
}

impl Ord for Frac {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        product(self.num, other.den).cmp(&product(other.num, self.den))
    }
}

impl PartialOrd for Frac {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Frac {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if self.is_whole() {
            write!(f, "{}", self.num)
        } else {
            write!(f, "{}/{}", self.num, self.den)
        }
    }
}

impl fmt::Debug for Frac {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn arithmetic_is_exact_and_in_lowest_terms() {
        assert_eq!((Frac::new(1, 3) + Frac::new(1, 6)).to_string(), "1/2");
        assert_eq!((Frac::new(3, 4) / Frac::new(-3, 8)).to_string(), "-2");
        let times = [9, 8].map(|num| Frac::new(num, 2).whole_times(Frac::new(3, 2)));
        assert_eq!(times, [Some(3), None]);
        assert_eq!(Frac::new(0, 8), Frac::ZERO);
        assert_eq!([5, 7, -5].map(|num| Frac::new(num, 2).round()), [2, 4, -2]);
    }

    #[test]
    fn overflow_gives_the_nearest_value() {
        let huge = Frac::whole(i64::MAX);
        assert_eq!(huge * huge + huge, huge);
        let sum: Frac = (1..200).map(|n| Frac::new(1, n)).sum();
        assert!((sum.to_f64() - 5.873).abs() < 0.001);
        assert_eq!(Frac::ONE / 0, Frac::ZERO);
    }
}
