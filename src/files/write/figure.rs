//! The figures, as SVG that needs no style sheet. The page and the SVG format show the same ones.

mod axis;
mod canvas;
mod dot_plot;
mod heat_map;
mod histogram;
mod hit_maps;
mod identity_plot;
mod mutation_map;
mod overview;
mod rows;
mod tree;
mod words;

pub(super) use canvas::Figure;
pub(super) use dot_plot::dot_plot;
pub(super) use heat_map::HeatMap;
pub(super) use histogram::histogram;
pub(super) use identity_plot::identity_plot;
pub(super) use overview::map;
