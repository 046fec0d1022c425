//! Which instruction set the kernels run on.

use std::sync::LazyLock;

#[cfg(target_arch = "aarch64")]
use fearless_simd::aarch64::Neon;
#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
use fearless_simd::x86::{Avx2, Avx512, Sse4_2};

use super::vector::{Backend, Element, Vector};

/// An instruction set, with the proof that this CPU has it.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Level {
    Scalar,
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    Sse(Sse4_2),
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    Avx2(Avx2),
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    Avx512(Avx512),
    #[cfg(target_arch = "aarch64")]
    Neon(Neon),
}

/// Evaluates `$body` with `$backend` bound to the level's [`Backend`], compiled once for each.
macro_rules! dispatch {
    ($level:expr, $backend:ident => $body:expr) => {
        match $level {
            Level::Scalar => {
                let $backend = $crate::engine::kernel::vector::Scalar;
                $body
            }
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Level::Sse($backend) => $body,
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Level::Avx2($backend) => $body,
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Level::Avx512($backend) => $body,
            #[cfg(target_arch = "aarch64")]
            Level::Neon($backend) => $body,
        }
    };
}
pub(crate) use dispatch;

/// The names that `SEQCMP_SIMD` takes, each with the widest vector it allows, in bytes.
const CAPS: [(&str, usize); 5] = [
    ("scalar", 1),
    ("sse", 16),
    ("neon", 16),
    ("avx2", 32),
    ("avx512", 64),
];

impl Level {
    /// The levels of this CPU, from the narrowest to the widest.
    pub(crate) fn available() -> Vec<Self> {
        let _cpu = fearless_simd::Level::new();
        let levels = [
            Some(Self::Scalar),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            _cpu.as_sse4_2().map(Self::Sse),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            _cpu.as_avx2().map(Self::Avx2),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            _cpu.as_avx512().map(Self::Avx512),
            #[cfg(target_arch = "aarch64")]
            _cpu.as_neon().map(Self::Neon),
        ];
        levels.into_iter().flatten().collect()
    }

    /// The widest level that `SEQCMP_SIMD` allows, or what is wrong with its value.
    pub(crate) fn chosen() -> Result<Self, String> {
        static CHOSEN: LazyLock<Result<Level, String>> = LazyLock::new(|| {
            Level::capped(
                &std::env::var_os("SEQCMP_SIMD")
                    .unwrap_or_default()
                    .to_string_lossy(),
            )
        });
        CHOSEN.clone()
    }

    /// The [chosen](Self::chosen) one, or else the widest.
    #[inline]
    pub(crate) fn in_use() -> Self {
        static IN_USE: LazyLock<Level> =
            LazyLock::new(|| Level::chosen().unwrap_or_else(|_| Level::widest(usize::MAX)));
        *IN_USE
    }

    fn capped(cap: &str) -> Result<Self, String> {
        let bytes = match CAPS.iter().find(|(name, _)| name.eq_ignore_ascii_case(cap)) {
            Some(&(_, bytes)) => bytes,
            None if cap.is_empty() => usize::MAX,
            None => {
                return Err(format!(
                    "SEQCMP_SIMD is {cap:?}; it takes scalar, sse, neon, avx2 or avx512"
                ));
            }
        };
        Ok(Self::widest(bytes))
    }

    /// The widest level whose vectors have at most this many bytes.
    pub(crate) fn widest(bytes: usize) -> Self {
        let widest = Self::available()
            .into_iter()
            .rfind(|level| level.lanes::<i8>() <= bytes);
        widest.unwrap_or(Self::Scalar)
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Scalar => "scalar",
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Self::Sse(_) => "sse",
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Self::Avx2(_) => "avx2",
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Self::Avx512(_) => "avx512",
            #[cfg(target_arch = "aarch64")]
            Self::Neon(_) => "neon",
        }
    }

    /// How many elements of type `E` a vector holds.
    pub(crate) fn lanes<E: Element>(self) -> usize {
        fn lanes<E: Element, B: Backend>(_: B) -> usize {
            B::Of::<E>::LANES
        }
        dispatch!(self, backend => lanes::<E, _>(backend))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cap_selects_its_level_and_a_wrong_one_is_refused() {
        let levels = Level::available();
        for level in &levels {
            assert_eq!(Level::capped(level.name()).unwrap().name(), level.name());
        }
        assert_eq!(
            Level::capped("").unwrap().name(),
            levels[levels.len() - 1].name()
        );
        assert!(Level::capped("avx3").unwrap_err().contains("avx3"));
    }

    // Without it the kernel tests would pass on ARM with scalar code alone.
    #[cfg(target_arch = "aarch64")]
    #[test]
    fn arm_runs_on_neon() {
        assert_eq!(Level::capped("").unwrap().name(), "neon");
    }
}
