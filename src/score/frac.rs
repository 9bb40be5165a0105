use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, AddAssign, Div, Mul, Sub};

/// Parts of a quarter note, fine enough for the halves, triplets, fives and sevens of nearly all music.
const TICKS: i64 = ODD_TICKS << 8;
const ODD_TICKS: i64 = 9 * 5 * 7;

/// An exact fraction. Times and lengths are fractions of a quarter note.
///
/// A value that is a whole number of ticks is always kept as such, so that sums and comparisons are those of integers.
/// Any other is kept in lowest terms. Either way, equal values have equal fields.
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

    #[inline]
    pub const fn whole(num: i64) -> Self {
        match num.checked_mul(TICKS) {
            Some(ticks) => Self::in_ticks(ticks),
            None => Self { num, den: 1 },
        }
    }

    #[inline]
    pub fn new(num: i64, den: i64) -> Self {
        Self::whole(num) / den
    }

    #[inline]
    const fn in_ticks(num: i64) -> Self {
        Self { num, den: TICKS }
    }

    #[inline]
    fn ticks(self) -> Option<i64> {
        (self.den == TICKS).then_some(self.num)
    }

    /// The result of `quick` on the ticks of both values, or else of `exact` on their terms.
    #[inline]
    fn combined(
        self,
        other: Self,
        quick: impl Fn(i64, i64) -> Option<i64>,
        exact: impl Fn(Self, Self) -> (i128, i128),
    ) -> Self {
        match self
            .ticks()
            .zip(other.ticks())
            .and_then(|(a, b)| quick(a, b))
        {
            Some(ticks) => Self::in_ticks(ticks),
            None => seldom(self, other, |a, b| {
                let (num, den) = exact(a, b);
                Self::of(num, den)
            }),
        }
    }

    /// The nearest multiple of `1 / den`.
    pub fn nearest(value: f64, den: i64) -> Self {
        Self::new((value * den as f64).round() as i64, den)
    }

    /// The slow way to any result.
    #[cold]
    fn of(num: i128, den: i128) -> Self {
        let (num, den) = match (i64::try_from(num), i64::try_from(den)) {
            (Ok(num), Ok(den @ 1..)) if num > i64::MIN => (num, den),
            _ => narrowed(num, den),
        };
        let (num, den) = lowest_terms(num, den);
        let ticks = exact_quotient(TICKS, den).and_then(|each| num.checked_mul(each));
        ticks.map_or(Self { num, den }, Self::in_ticks)
    }

    #[inline]
    fn terms(self) -> (i64, i64) {
        match self.ticks() {
            None => (self.num, self.den),
            // Most music divides in halves only.
            Some(ticks) if ticks % ODD_TICKS == 0 => {
                let halvings = (ticks | TICKS).trailing_zeros();
                (
                    (ticks / ODD_TICKS) >> halvings,
                    (TICKS / ODD_TICKS) >> halvings,
                )
            }
            Some(ticks) => lowest_terms(ticks, TICKS),
        }
    }

    /// In lowest terms.
    pub fn num(self) -> i64 {
        self.terms().0
    }

    /// In lowest terms.
    pub fn den(self) -> i64 {
        self.terms().1
    }

    #[inline]
    pub fn is_zero(self) -> bool {
        self.num == 0
    }

    #[inline]
    pub fn is_whole(self) -> bool {
        self.ticks().map_or(self.den == 1, |it| it % TICKS == 0)
    }

    /// Whether the denominator is above `parts`.
    #[inline]
    pub fn is_finer_than(self, parts: i64) -> bool {
        self.den > parts && self.den() > parts
    }

    /// How many times `unit` goes into this, if it does so exactly. Quicker than dividing.
    #[inline]
    pub fn whole_times(self, unit: Self) -> Option<i64> {
        if self.den == unit.den {
            return exact_quotient(self.num, unit.num);
        }
        seldom(self, unit, |it, unit| {
            let times = it / unit;
            (times.is_whole() && !unit.is_zero()).then(|| times.floor())
        })
    }

    /// How many of `parts` to the whole this is, if a whole number. Quicker than multiplying.
    #[inline]
    pub fn in_parts(self, parts: i64) -> Option<i64> {
        match self.ticks().and_then(|ticks| ticks.checked_mul(parts)) {
            Some(product) => exact_quotient(product, TICKS),
            None => seldom(self, parts, |it, parts| (it * parts).whole_times(Self::ONE)),
        }
    }

    /// The greatest multiple of `unit`, which is above zero, that is no more than this.
    #[inline]
    pub fn floor_to(self, unit: Self) -> Self {
        self.combined(
            unit,
            |ticks, unit| ticks.checked_sub(ticks.checked_rem_euclid(unit)?),
            |it, unit| (product(unit.num, (it / unit).floor()), unit.den.into()),
        )
    }

    /// The whole number below, and what is left over, in parts of the `den` field.
    #[inline]
    fn split(self) -> (i64, i64) {
        match self.ticks() {
            // Dividing by a constant is the quicker.
            Some(ticks) => (ticks.div_euclid(TICKS), ticks.rem_euclid(TICKS)),
            None => (self.num.div_euclid(self.den), self.num.rem_euclid(self.den)),
        }
    }

    #[inline]
    pub fn floor(self) -> i64 {
        self.split().0
    }

    pub fn ceil(self) -> i64 {
        self.floor() + i64::from(!self.is_whole())
    }

    /// To the nearest whole number; a half goes to the even one.
    #[inline]
    pub fn round(self) -> i64 {
        let (floor, rest) = self.split();
        floor + i64::from(rest > self.den - rest || (rest == self.den - rest && floor % 2 != 0))
    }

    #[inline]
    pub fn to_f64(self) -> f64 {
        self.num as f64 / self.den as f64
    }
}

/// Keeps the work that few songs need out of the loops that all of them run.
#[cold]
#[inline(never)]
fn seldom<B, T>(a: Frac, b: B, work: impl FnOnce(Frac, B) -> T) -> T {
    work(a, b)
}

#[inline]
fn exact_quotient(num: i64, den: i64) -> Option<i64> {
    (num.checked_rem(den)? == 0).then(|| num / den)
}

fn lowest_terms(num: i64, den: i64) -> (i64, i64) {
    let common = gcd(num.unsigned_abs(), den as u64) as i64;
    (num / common, den / common)
}

/// The nearest terms that fit, with the denominator above zero.
#[cold]
fn narrowed(num: i128, den: i128) -> (i64, i64) {
    if den == 0 {
        return (0, 1);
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
    (num.clamp(-largest, largest) as i64, den as i64)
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
        self.combined(other, i64::checked_add, |a, b| {
            let num = product(a.num, b.den) + product(b.num, a.den);
            (num, product(a.den, b.den))
        })
    }
}

impl AddAssign for Frac {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Sub for Frac {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        self.combined(other, i64::checked_sub, |a, b| {
            let num = product(a.num, b.den) - product(b.num, a.den);
            (num, product(a.den, b.den))
        })
    }
}

impl Mul for Frac {
    type Output = Self;
    #[inline]
    fn mul(self, other: Self) -> Self {
        self.combined(
            other,
            |a, b| exact_quotient(a.checked_mul(b)?, TICKS),
            |a, b| (product(a.num, b.num), product(a.den, b.den)),
        )
    }
}

impl Mul<i64> for Frac {
    type Output = Self;
    #[inline]
    fn mul(self, times: i64) -> Self {
        match self.ticks().and_then(|ticks| ticks.checked_mul(times)) {
            Some(ticks) => Self::in_ticks(ticks),
            None => Self::of(product(self.num, times), self.den.into()),
        }
    }
}

impl Div for Frac {
    type Output = Self;
    #[inline]
    fn div(self, other: Self) -> Self {
        self.combined(
            other,
            |a, b| exact_quotient(a.checked_mul(TICKS)?, b),
            |a, b| (product(a.num, b.den), product(a.den, b.num)),
        )
    }
}

impl Div<i64> for Frac {
    type Output = Self;
    #[inline]
    fn div(self, parts: i64) -> Self {
        match self.ticks().and_then(|ticks| exact_quotient(ticks, parts)) {
            Some(ticks) => Self::in_ticks(ticks),
            None => Self::of(self.num.into(), product(self.den, parts)),
        }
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
        if self.den == other.den {
            return self.num.cmp(&other.num);
        }
        std::hint::cold_path();
        product(self.num, other.den).cmp(&product(other.num, self.den))
    }
}

impl PartialOrd for Frac {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Frac {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.terms() {
            (num, 1) => write!(f, "{num}"),
            (num, den) => write!(f, "{num}/{den}"),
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
    fn ticks_and_plain_fractions_give_the_same_results() {
        let dens = [1, 2, 3, 8, 11, 35, 256, 512, 27, TICKS];
        let nums = [-7, 0, 1, 6, 11, 1 << 20, 1 << 47];
        let all = || dens.iter().flat_map(|&den| nums.map(|num| (num, den)));
        for ((a, b), (c, d)) in all().flat_map(|x| all().map(move |y| (x, y))) {
            let (x, y) = (Frac::new(a, b), Frac::new(c, d));
            assert_eq!((x.num(), x.den()), lowest_terms(a, b));
            let (ad, cb, bd) = (product(a, d), product(c, b), product(b, d));
            assert_eq!(x + y, Frac::of(ad + cb, bd));
            assert_eq!(x - y, Frac::of(ad - cb, bd));
            assert_eq!(x * y, Frac::of(product(a, c), bd));
            assert_eq!(x / y, Frac::of(ad, cb));
            assert_eq!((x * c, x / c), (x * Frac::whole(c), x / Frac::whole(c)));
            assert_eq!((x.cmp(&y), x == y), (ad.cmp(&cb), ad == cb));
            if c > 0 && a.abs() <= 1 << 20 {
                assert_eq!(x.floor_to(y), y * ad.div_euclid(cb) as i64);
                let parts = (product(a, d) % i128::from(b) == 0).then(|| a * d / b);
                assert_eq!(x.in_parts(d), parts);
            }
            assert_eq!((x.floor(), x.is_whole()), (a.div_euclid(b), a % b == 0));
        }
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
