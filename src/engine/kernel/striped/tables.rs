//! A scoring as the striped kernels read it.

use std::marker::PhantomData;

use crate::engine::kernel::affine::Recurrence;
use crate::engine::kernel::vector::{Element, MOST_LANES, Vector};
use crate::engine::scheme::Scheme;
use crate::values::sequence::{CODES, PADDING};

/// The pairs that `R` takes, in elements of type `E`: for each column letter, by row letter.
#[derive(Clone)]
pub(crate) struct Tables<E, R>(Box<[[E; 2 * CODES]; CODES]>, PhantomData<R>);

impl<E, R> std::fmt::Debug for Tables<E, R> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("Tables")
    }
}

impl<E: Element, R: Recurrence> Tables<E, R> {
    /// `None` unless `E`, which has 8 or 16 bits, fits the scheme.
    pub(crate) fn new(scheme: &Scheme) -> Option<Self> {
        let score = |row: usize, column: usize| match row {
            ..CODES => E::narrow(R::pair(scheme, scheme.pairs[row][column])),
            _ => E::default(),
        };
        let table = |column| std::array::from_fn(|row| score(row, column));
        R::fits::<E>(scheme).then(|| Self(Box::new(std::array::from_fn(table)), PhantomData))
    }

    /// Fills in the scores of each letter among the columns, in `depth` vectors each.
    #[inline(always)]
    pub(super) fn profile<V: Vector<Element = E>>(
        &self,
        backend: V::Backend,
        rows: &[u8],
        columns: &[u8],
        profile: &mut [V],
    ) {
        let depth = profile.len() / CODES;
        let present = columns
            .iter()
            .fold(0_u32, |bits, &code| bits | 1 << (usize::from(code) % CODES));
        for index in 0..depth {
            let mut letters = [E::narrow(PADDING.into()); MOST_LANES];
            for (letter, &code) in letters[..V::LANES]
                .iter_mut()
                .rev()
                .zip(rows[index..].iter().step_by(depth))
            {
                *letter = E::narrow(code.into());
            }
            let letters = V::load(backend, &letters);
            let mut rest = present;
            while rest != 0 {
                let code = rest.trailing_zeros() as usize;
                rest &= rest - 1;
                profile[code * depth + index] = letters.look_up(backend, &self.0[code]);
            }
        }
    }
}
