//! The choices that a format leaves open.

use super::columns::Column;
use super::matrix::Value;
use crate::Warning;

#[derive(Debug, Clone, Default)]
pub(crate) struct Style {
    /// Empty for the defaults.
    pub(crate) columns: Vec<Column>,
    pub(crate) value: Option<Value>,
    /// Letters to a line; 0 for unwrapped.
    pub(crate) width: Option<usize>,
    /// The cost of a region; `None` to choose one for each alignment.
    pub(crate) region_penalty: Option<f64>,
    /// Whether PHYLIP cuts names to ten bytes.
    pub(crate) strict_names: bool,
    pub(crate) terminal: bool,
    pub(crate) colour: bool,
    /// The command that a report tells its reader of.
    pub(crate) command: Option<String>,
    pub(crate) spell: Option<fn(&str, &str) -> String>,
    /// What a report repeats before the run's own warnings, and how it words those.
    pub(crate) notes: Vec<String>,
    pub(crate) word: Option<fn(&Warning) -> String>,
}

impl Style {
    /// Letters to a line, given the format's default.
    pub(super) fn line_width(&self, default: usize) -> usize {
        match self.width.unwrap_or(default) {
            0 => usize::MAX,
            width => width,
        }
    }

    /// A setting with its value, as the reader of a report would give it.
    pub(super) fn setting(&self, name: &str, value: &str) -> String {
        (self.spell).map_or_else(|| format!("{name} {value}"), |spell| spell(name, value))
    }
}
