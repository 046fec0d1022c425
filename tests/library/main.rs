//! Tests of the library, through its public API.

mod released;
mod runs;
mod settings;
mod several;
mod thresholds;
