//! One short pair, in Farrar's striped layout (2007).
//!
//! Each lane holds a stretch of `depth` neighbouring rows, and all lanes are in the same column. So a
//! score is one load from a profile, whatever the alphabet. The price is that a vertical gap from one
//! lane into the next is known only once the column is done. It is added as the next column reads it:
//!
//! ```text
//! for each column:
//!     for each of the `depth` vectors:
//!         left.score = max(left.score, late);  late -= extend       completes the column before
//!         cell(profile[letter][vector], left, above)
//!     late = the gaps that leave each lane, moved on through the lanes below
//! ```
//!
//! No horizontal gap opens from a late cell, but the same two gaps in the other order score as much.

mod global;
mod local;
mod tables;

pub(crate) use tables::Tables;
