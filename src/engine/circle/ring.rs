//! A circular target, written twice so that each rotation is a slice.

use std::sync::OnceLock;

pub(super) struct Ring {
    doubled: Vec<u8>,
    /// Rotations from this one on repeat the earlier ones.
    pub(super) period: usize,
    mirrored: OnceLock<Box<Ring>>,
}

impl Ring {
    pub(super) fn new(target: &[u8]) -> Self {
        let length = target.len();
        let period = (1..=length.isqrt())
            .filter(|&divisor| length.is_multiple_of(divisor))
            .flat_map(|divisor| [divisor, length / divisor])
            .filter(|&shift| target[shift..] == target[..length - shift])
            .min();
        Self {
            doubled: target.repeat(2),
            period: period.unwrap_or(1),
            mirrored: OnceLock::new(),
        }
    }

    pub(super) fn len(&self) -> usize {
        self.doubled.len() / 2
    }

    /// The letters of all rotations from `first` to `last`. Rotation `len` is rotation 0 again.
    /// With the two swapped, the letters that those rotations share.
    pub(super) fn window(&self, first: usize, last: usize) -> &[u8] {
        &self.doubled[first..last + self.len()]
    }

    /// The same circle read backwards. Its rotation `r` is rotation `len - r` of this one.
    pub(super) fn mirrored(&self) -> &Self {
        self.mirrored
            .get_or_init(|| Box::new(Self::new(&backwards(self.window(0, 0)))))
    }
}

pub(super) fn backwards(codes: &[u8]) -> Vec<u8> {
    codes.iter().rev().copied().collect()
}
