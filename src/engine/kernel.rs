//! Recurrences over slices, generic over vector width. No I/O, no threads, no policy.
//!
//! The kernels know rows and columns, not queries and targets. Each recurrence stands once, in
//! [`affine`] or [`bitwise`], and runs in two layouts: [`strip`] spreads one pair over the lanes
//! of a vector, and [`lanes`] gives each lane a pair of its own. [`wavefront`] and [`band`] are
//! shortcuts for sequences that hardly differ; [`striped`] and [`words`] serve one short pair.
//! [`probes`] and [`windows`] look for short patterns in a text.
//!
//! Global scores are *folded*: cell `(i, j)` holds its score plus `(i + j) * extend`. Extending a
//! gap is then free, opening one costs `open - extend`, and a pair of letters gains `2 * extend`.
//! A *delta* is the folded score of a cell less that of its neighbour above or to the left.

pub(crate) mod affine;
pub(crate) mod band;
pub(crate) mod bitwise;
pub(super) mod interleave;
pub(crate) mod lanes;
pub(crate) mod letters;
pub(super) mod level;
pub(crate) mod matching;
pub(crate) mod penalties;
pub(crate) mod probes;
mod rules;
mod scratch;
pub(crate) mod strip;
pub(crate) mod striped;
pub(super) mod vector;
mod walk;
pub(crate) mod wavefront;
pub(crate) mod windows;
pub(crate) mod words;

pub(crate) use level::Level;
pub(crate) use rules::{Edge, End, Overhangs, Point, Rules};
pub(crate) use vector::{Element, bit_mask};
pub(crate) use walk::{Choice, Move, Path, Walker};
