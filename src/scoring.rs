//! Matrices, gap costs and modes, and their exact integer form.

mod builtin;
mod matrix;
mod matrix_text;
mod mode;
mod scheme;
mod score;

pub use matrix::Matrix;
pub use mode::{FreeEnds, Mode};
pub(crate) use scheme::{Scheme, gcd};
pub use score::Score;
