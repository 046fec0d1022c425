//! One pair across the lanes of a vector, a strip of rows at a time: the intra-sequence layout.
//!
//! Each lane holds a few neighbouring rows in registers and runs one column behind the lane that
//! holds the rows above, so the vector lies along an anti-diagonal. The last lane has the first rows:
//!
//! ```text
//!   lane 3   . . . . . # <- reads the row above the strip
//!   lane 2   . . . . #
//!   lane 1   . . . #
//!   lane 0   . . #       -> writes the row below it
//! ```
//!
//! In a *step*, each lane computes its rows in one column. Three lanes of four rows cross four
//! columns in six steps:
//!
//! ```text
//!   step                  0  1  2  3  4  5
//!   lane 2, rows 0..4     0  1  2  3  -  -     the column that the lane is in
//!   lane 1, rows 4..8     -  0  1  2  3  -
//!   lane 0, rows 8..12    -  -  0  1  2  3
//!                         ramp  steady ramp
//! ```
//!
//! In step 2, lane 1 needs row 3 of column 1, which lane 2 computed in step 1. So each step is:
//!
//! ```text
//! below = below moved down a lane; the last lane takes the top edge in column `step`
//! for each row of a lane:
//!     cell(score, left[row], below)       updates both; a lane outside the columns keeps its `left`
//! the bottom edge in column `step - (lanes - 1)` = lane 0 of below
//! ```

mod affine;
mod bitwise;
mod interface;
mod skew;

pub(crate) use affine::AffineStrips;
pub(crate) use bitwise::BitStrips;
pub(crate) use interface::{MOST_COLUMNS, Strips, Symbol};
