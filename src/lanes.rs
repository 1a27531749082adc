//! One number for each of several slices, with arithmetic that the compiler turns into vector code.
//!
//! No operation is fused or reordered, so every processor gives the same bits. Code on lanes is
//! `#[inline(always)]`, which puts it into the function that `widest!` compiles for each processor.

use std::ops::{
    Add, AddAssign, BitAnd, BitOr, Div, Index, IndexMut, Mul, Neg, Not, Sub, SubAssign,
};

/// The slices that are worked on together. So many numbers fill a cache line.
pub const LANES: usize = 8;

/// Works out an expression with the widest vectors that the processor has.
macro_rules! widest {
    ($work:expr) => {
        $crate::lanes::dispatch(
            #[inline(always)]
            || $work,
        )
    };
}

pub(crate) use widest;

/// Its bound makes the closure one that is called once. Any other is called through a function
/// that is not inlined, and so gets no wide vectors.
#[inline(always)]
pub fn dispatch<T>(work: impl FnOnce() -> T) -> T {
    pulp::Arch::new().dispatch(work)
}

/// For the body of a plain loop over values in lanes. Without it the compiler takes eight turns of
/// the loop at once, and gathers each lane from eight places, which is several times slower.
#[inline(always)]
pub fn one_turn_at_a_time() {
    std::hint::black_box(());
}

/// Gives all lanes of each target the value that goes with it.
#[inline(always)]
pub fn spread(values: &[f64], targets: &mut [Lanes]) {
    for (target, value) in targets.iter_mut().zip(values) {
        one_turn_at_a_time();
        *target = Lanes::splat(*value);
    }
}

/// A number in each lane.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
pub struct Lanes {
    values: [f64; LANES],
}

impl Lanes {
    pub const ZERO: Self = Self::splat(0.0);

    /// The same value in every lane.
    #[inline(always)]
    pub const fn splat(value: f64) -> Self {
        Self { values: [value; LANES] }
    }

    #[inline(always)]
    pub fn from_fn(value_in: impl Fn(usize) -> f64) -> Self {
        let mut values = [0.0; LANES];
        for (lane, value) in values.iter_mut().enumerate() {
            *value = value_in(lane);
        }
        Self { values }
    }

    /// Where either is NaN, the first stays.
    #[inline(always)]
    pub fn min(self, other: impl Into<Self>) -> Self {
        let other = other.into();
        other.lt(self).pick(other, self)
    }

    /// Where either is NaN, the first stays.
    #[inline(always)]
    pub fn max(self, other: impl Into<Self>) -> Self {
        let other = other.into();
        other.gt(self).pick(other, self)
    }

    #[inline(always)]
    pub fn abs(self) -> Self {
        Self::from_fn(|lane| self[lane].abs())
    }

    #[inline(always)]
    pub fn sqrt(self) -> Self {
        Self::from_fn(|lane| self[lane].sqrt())
    }

    #[inline(always)]
    pub fn squared(self) -> Self {
        self * self
    }

    #[inline(always)]
    pub fn lt(self, other: impl Into<Self>) -> Mask {
        let other = other.into();
        Mask::from_fn(|lane| self[lane] < other[lane])
    }

    #[inline(always)]
    pub fn le(self, other: impl Into<Self>) -> Mask {
        let other = other.into();
        Mask::from_fn(|lane| self[lane] <= other[lane])
    }

    #[inline(always)]
    pub fn gt(self, other: impl Into<Self>) -> Mask {
        other.into().lt(self)
    }

    #[inline(always)]
    pub fn ge(self, other: impl Into<Self>) -> Mask {
        other.into().le(self)
    }

    #[inline(always)]
    pub fn ne(self, other: impl Into<Self>) -> Mask {
        let other = other.into();
        Mask::from_fn(|lane| self[lane] != other[lane])
    }

    /// Over all lanes.
    #[inline(always)]
    pub fn sum(self) -> f64 {
        self.reduced(|a, b| a + b)
    }

    /// Over all lanes.
    #[inline(always)]
    pub fn lowest(self) -> f64 {
        self.reduced(|a, b| if b < a { b } else { a })
    }

    /// Over all lanes.
    #[inline(always)]
    pub fn highest(self) -> f64 {
        self.reduced(|a, b| if b > a { b } else { a })
    }

    /// Half against half, as vector registers do it.
    #[inline(always)]
    fn reduced(self, join: impl Fn(f64, f64) -> f64) -> f64 {
        let [a, b, c, d, e, f, g, h] = self.values;
        join(join(join(a, e), join(c, g)), join(join(b, f), join(d, h)))
    }
}

impl From<f64> for Lanes {
    #[inline(always)]
    fn from(value: f64) -> Self {
        Self::splat(value)
    }
}

impl Index<usize> for Lanes {
    type Output = f64;

    #[inline(always)]
    fn index(&self, lane: usize) -> &f64 {
        &self.values[lane]
    }
}

impl IndexMut<usize> for Lanes {
    #[inline(always)]
    fn index_mut(&mut self, lane: usize) -> &mut f64 {
        &mut self.values[lane]
    }
}

/// An operator lane by lane, with a plain number allowed on either side.
macro_rules! arithmetic {
    ($operator:ident, $method:ident) => {
        impl<T: Into<Lanes>> $operator<T> for Lanes {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: T) -> Self {
                let other = other.into();
                Self::from_fn(|lane| self[lane].$method(other[lane]))
            }
        }

        impl $operator<Lanes> for f64 {
            type Output = Lanes;

            #[inline(always)]
            fn $method(self, other: Lanes) -> Lanes {
                Lanes::splat(self).$method(other)
            }
        }
    };
}

arithmetic!(Add, add);
arithmetic!(Sub, sub);
arithmetic!(Mul, mul);
arithmetic!(Div, div);

impl Neg for Lanes {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self::from_fn(|lane| -self[lane])
    }
}

impl AddAssign for Lanes {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl SubAssign for Lanes {
    #[inline(always)]
    fn sub_assign(&mut self, other: Self) {
        *self = *self - other;
    }
}

/// A yes or a no in each lane.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Mask {
    flags: [bool; LANES],
}

impl Mask {
    pub const NONE: Self = Self { flags: [false; LANES] };
    pub const ALL: Self = Self { flags: [true; LANES] };

    #[inline(always)]
    pub fn from_fn(flag_in: impl Fn(usize) -> bool) -> Self {
        let mut flags = [false; LANES];
        for (lane, flag) in flags.iter_mut().enumerate() {
            *flag = flag_in(lane);
        }
        Self { flags }
    }

    #[inline(always)]
    pub fn pick(self, if_yes: impl Into<Lanes>, if_no: impl Into<Lanes>) -> Lanes {
        let if_yes = if_yes.into();
        let if_no = if_no.into();
        let mut picked = if_no;
        for lane in 0..LANES {
            picked[lane] = std::hint::select_unpredictable(self[lane], if_yes[lane], if_no[lane]);
        }
        picked
    }

    #[inline(always)]
    pub fn any(self) -> bool {
        self.flags.into_iter().fold(false, BitOr::bitor)
    }

    #[inline(always)]
    pub fn all(self) -> bool {
        !(!self).any()
    }
}

impl Index<usize> for Mask {
    type Output = bool;

    #[inline(always)]
    fn index(&self, lane: usize) -> &bool {
        &self.flags[lane]
    }
}

impl BitAnd for Mask {
    type Output = Self;

    #[inline(always)]
    fn bitand(self, other: Self) -> Self {
        Self::from_fn(|lane| self[lane] & other[lane])
    }
}

impl BitOr for Mask {
    type Output = Self;

    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        Self::from_fn(|lane| self[lane] | other[lane])
    }
}

impl Not for Mask {
    type Output = Self;

    #[inline(always)]
    fn not(self) -> Self {
        Self::from_fn(|lane| !self[lane])
    }
}

/// The values of one lane.
pub fn in_lane(values: &[Lanes], lane: usize) -> Vec<f64> {
    values.iter().map(|values| values[lane]).collect()
}
