//! The few vector operations that the kernels need, on `fearless_simd` or on single integers.
//!
//! Arithmetic wraps. Everything is `#[inline(always)]`, here and in the kernels, because only code
//! inlined into [`Backend::run`] is compiled for the backend's instruction set.

use std::fmt::Debug;
use std::ops::{Add, BitAnd, BitOr, BitXor, Not, Shl, Shr, Sub};

use fearless_simd::prelude::*;

use crate::values::sequence::CODES;

/// The most lanes in any vector.
pub(super) const MOST_LANES: usize = 64;

/// An integer that fills a lane.
pub(crate) trait Element: SimdIntElement + Send + Sync + 'static {
    const LOWEST: i64;
    const HIGHEST: i64;

    /// Keeps the low bits.
    fn narrow(value: i64) -> Self;
    fn widen(self) -> i64;
}

macro_rules! elements {
    ($($type:ty),*) => {$(
        impl Element for $type {
            const LOWEST: i64 = <$type>::MIN as i64;
            const HIGHEST: i64 = <$type>::MAX as i64;

            #[inline(always)]
            fn narrow(value: i64) -> Self {
                value as Self
            }

            #[inline(always)]
            fn widen(self) -> i64 {
                self as i64
            }
        }
    )*};
}
elements!(i8, i16, i32, i64, u8, u16, u32, u64);

/// Up to 64 flags as the bits of a word, the first lowest. Both loops compile to vector code.
#[inline(always)]
pub(crate) fn bit_mask(flags: impl Iterator<Item = bool>) -> u64 {
    let mut bytes = [0; 64];
    bytes
        .iter_mut()
        .zip(flags)
        .for_each(|(byte, flag)| *byte = flag.into());
    // The product gathers the low bits of eight bytes in its top byte.
    let gathered =
        |bytes: &[u8; 8]| u64::from_le_bytes(*bytes).wrapping_mul(0x0102_0408_1020_4080) >> 56;
    bytes
        .as_chunks()
        .0
        .iter()
        .rev()
        .fold(0, |word, bytes| word << 8 | gathered(bytes))
}

/// Zeros, and the place from which at least `length` of them start at a cache line. A load that
/// straddles two takes twice as long.
pub(super) fn aligned_zeros<E: Element>(length: usize) -> (Vec<E>, usize) {
    const CACHE_LINE: usize = 64;
    let zeros = vec![E::default(); length + CACHE_LINE];
    let start = zeros.as_ptr().addr().wrapping_neg() % CACHE_LINE / size_of::<E>();
    (zeros, start)
}

/// An instruction set.
pub(crate) trait Backend: Copy {
    type Of<E: Element>: Vector<Element = E, Backend = Self>;

    /// Calls `code`, compiled for this instruction set as a function of its own.
    ///
    /// A hot loop gets such a function and copies its state into local variables there: a struct
    /// that is indexed or borrowed elsewhere would stay in memory.
    fn run<T>(self, code: impl FnOnce() -> T) -> T;
}

/// Lanes of one [`Element`].
pub(crate) trait Vector:
    Copy
    + 'static
    + Add<Output = Self>
    + Sub<Output = Self>
    + BitAnd<Output = Self>
    + BitOr<Output = Self>
    + BitXor<Output = Self>
    + Not<Output = Self>
    + Shl<u32, Output = Self>
    + Shr<u32, Output = Self>
{
    type Element: Element;
    type Backend: Backend;
    type Mask: Copy;
    const LANES: usize;

    /// The low bits of `value` in every lane.
    fn splat(backend: Self::Backend, value: i64) -> Self;
    /// The first `LANES` of `values`.
    fn load(backend: Self::Backend, values: &[Self::Element]) -> Self;
    fn lanes(&self) -> &[Self::Element];
    fn max(self, other: Self) -> Self;
    fn equals(self, other: Self) -> Self::Mask;
    fn exceeds(self, other: Self) -> Self::Mask;
    fn select(mask: Self::Mask, chosen: Self, otherwise: Self) -> Self;
    /// One bit a lane.
    fn bits(mask: Self::Mask) -> u64;
    /// Moves every lane down by one; the last takes the first lane of `next`.
    fn slide(self, next: Self) -> Self;
    /// For each lane, the highest of `lowest` and the lanes above it. `lowest` is one value.
    fn highest_above(self, lowest: Self) -> Self;
    fn count_ones(self) -> Self;
    /// Shifts each lane left by its own amount.
    fn shift_left_by(self, amounts: Self) -> Self;
    /// For each lane, the lane of `self` that `indices` names, or 0 where that is -64 to 63 and no
    /// lane. For 8 and 16 bits.
    fn pick(self, indices: Self) -> Self;
    /// As [`Vector::pick`] but faster: for 8 bits only, and with anything where no lane is named.
    fn shuffle(self, indices: Self) -> Self;

    /// `table[lane]` for each lane. `table` is [`CODES`] values, then zeros.
    #[inline(always)]
    fn look_up(self, backend: Self::Backend, table: &[Self::Element; 2 * CODES]) -> Self {
        if Self::LANES == 1 {
            return Self::load(backend, &table[self.lanes()[0].widen() as usize..]);
        }
        let mut found = Self::splat(backend, 0);
        for first in (0..CODES).step_by(Self::LANES) {
            found = found
                | Self::load(backend, &table[first..])
                    .pick(self - Self::splat(backend, first as i64));
        }
        found
    }

    #[inline(always)]
    fn store(self, values: &mut [Self::Element]) {
        values[..Self::LANES].copy_from_slice(self.lanes());
    }
}

/// A native vector of the instruction set `S`.
#[derive(Clone, Copy)]
pub(crate) struct Wide<E: Element, S: Simd>(E::Native<S>);

impl<S: Simd> Backend for S {
    type Of<E: Element> = Wide<E, S>;

    #[inline(never)]
    fn run<T>(self, code: impl FnOnce() -> T) -> T {
        self.vectorize(code)
    }
}

impl<E: Element, S: Simd> Vector for Wide<E, S> {
    type Element = E;
    type Backend = S;
    type Mask = <E::Native<S> as SimdBase<S>>::Mask;
    const LANES: usize = E::Native::<S>::LEN;

    #[inline(always)]
    fn splat(simd: S, value: i64) -> Self {
        Self(SimdBase::splat(simd, E::narrow(value)))
    }

    #[inline(always)]
    fn load(simd: S, values: &[E]) -> Self {
        Self(SimdBase::from_slice(simd, &values[..Self::LANES]))
    }

    #[inline(always)]
    fn lanes(&self) -> &[E] {
        self.0.as_slice()
    }

    #[inline(always)]
    fn store(self, values: &mut [E]) {
        self.0.store_slice(&mut values[..Self::LANES]);
    }

    #[inline(always)]
    fn max(self, other: Self) -> Self {
        Self(self.0.max(other.0))
    }

    #[inline(always)]
    fn equals(self, other: Self) -> Self::Mask {
        self.0.simd_eq(other.0)
    }

    #[inline(always)]
    fn exceeds(self, other: Self) -> Self::Mask {
        self.0.simd_gt(other.0)
    }

    #[inline(always)]
    fn select(mask: Self::Mask, chosen: Self, otherwise: Self) -> Self {
        Self(mask.select(chosen.0, otherwise.0))
    }

    #[inline(always)]
    fn bits(mask: Self::Mask) -> u64 {
        mask.to_bitmask()
    }

    #[inline(always)]
    fn slide(self, next: Self) -> Self {
        Self(self.0.slide::<1>(next.0))
    }

    #[inline(always)]
    fn highest_above(self, Self(lowest): Self) -> Self {
        let mut highest = self.0.slide::<1>(lowest).max(self.0.slide::<2>(lowest));
        macro_rules! doubling {
            ($($lanes:literal),*) => {$(
                if $lanes < Self::LANES {
                    highest = highest.max(highest.slide::<$lanes>(lowest));
                }
            )*};
        }
        doubling!(2, 4, 8, 16, 32);
        Self(highest)
    }

    #[inline(always)]
    fn count_ones(self) -> Self {
        Self(self.0.count_ones())
    }

    #[inline(always)]
    fn shift_left_by(self, amounts: Self) -> Self {
        Self(self.0 << amounts.0)
    }

    #[inline(always)]
    fn pick(self, mut indices: Self) -> Self {
        let simd = self.0.token();
        if size_of::<E>() == 2 {
            let low = (indices + indices) & Self::splat(simd, 0xff);
            indices = low | low << 8 | Self::splat(simd, 0x100);
        }
        Self(self.0.swizzle_dyn_precise(indices.0.to_bytes()))
    }

    #[inline(always)]
    fn shuffle(self, indices: Self) -> Self {
        Self(self.0.swizzle_dyn(indices.0.to_bytes()))
    }
}

/// Plain integer instructions.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Scalar;

/// A vector of one lane.
#[derive(Clone, Copy)]
pub(crate) struct One<E>(E);

impl Backend for Scalar {
    type Of<E: Element> = One<E>;

    #[inline(never)]
    fn run<T>(self, code: impl FnOnce() -> T) -> T {
        code()
    }
}

impl<E: Element> Vector for One<E> {
    type Element = E;
    type Backend = Scalar;
    type Mask = bool;
    const LANES: usize = 1;

    #[inline(always)]
    fn splat(_: Scalar, value: i64) -> Self {
        Self(E::narrow(value))
    }

    #[inline(always)]
    fn load(_: Scalar, values: &[E]) -> Self {
        Self(values[0])
    }

    #[inline(always)]
    fn lanes(&self) -> &[E] {
        std::slice::from_ref(&self.0)
    }

    #[inline(always)]
    fn max(self, other: Self) -> Self {
        Self(self.0.max(other.0))
    }

    #[inline(always)]
    fn equals(self, other: Self) -> bool {
        self.0 == other.0
    }

    #[inline(always)]
    fn exceeds(self, other: Self) -> bool {
        self.0 > other.0
    }

    #[inline(always)]
    fn select(mask: bool, chosen: Self, otherwise: Self) -> Self {
        std::hint::select_unpredictable(mask, chosen, otherwise)
    }

    #[inline(always)]
    fn bits(mask: bool) -> u64 {
        mask.into()
    }

    #[inline(always)]
    fn slide(self, next: Self) -> Self {
        next
    }

    #[inline(always)]
    fn highest_above(self, lowest: Self) -> Self {
        lowest
    }

    #[inline(always)]
    fn count_ones(self) -> Self {
        Self(E::narrow(
            (self.0.widen() << (64 - E::BITS)).count_ones().into(),
        ))
    }

    #[inline(always)]
    fn shift_left_by(self, amounts: Self) -> Self {
        self << amounts.0.widen() as u32
    }

    #[inline(always)]
    fn shuffle(self, _: Self) -> Self {
        self
    }

    #[inline(always)]
    fn pick(self, indices: Self) -> Self {
        if indices.0 == E::default() {
            self
        } else {
            Self(E::default())
        }
    }
}

/// Implements an operator for both kinds of vector.
macro_rules! operator {
    ($trait:ident $(<$amount:ty>)?, $method:ident($a:ident $(, $b:ident: $type:ty)?), $wide:expr, $one:expr) => {
        impl<E: Element, S: Simd> $trait$(<$amount>)? for Wide<E, S> {
            type Output = Self;

            #[inline(always)]
            fn $method(self $(, $b: $type)?) -> Self {
                let $a = self.0;
                Self($wide)
            }
        }

        impl<E: Element> $trait$(<$amount>)? for One<E> {
            type Output = Self;

            #[inline(always)]
            fn $method(self $(, $b: $type)?) -> Self {
                let $a = self.0;
                Self($one)
            }
        }
    };
}
operator!(Add, add(a, b: Self), a + b.0, E::narrow(a.widen().wrapping_add(b.0.widen())));
operator!(Sub, sub(a, b: Self), a - b.0, E::narrow(a.widen().wrapping_sub(b.0.widen())));
operator!(BitAnd, bitand(a, b: Self), a & b.0, a & b.0);
operator!(BitOr, bitor(a, b: Self), a | b.0, a | b.0);
operator!(BitXor, bitxor(a, b: Self), a ^ b.0, a ^ b.0);
operator!(Not, not(a), !a, !a);
operator!(Shl<u32>, shl(a, b: u32), a << b, a << b as usize);
operator!(Shr<u32>, shr(a, b: u32), a >> b, a >> b as usize);
