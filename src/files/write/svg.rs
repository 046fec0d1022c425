//! The main figure of the report, as a file of its own.

use super::collection::{Collection, show_all};
use super::figure::{self, Figure, HeatMap};
use super::methods;
use super::style::Style;
use crate::analysis::regions::{Profile, Regions};
use crate::{Error, Run};

pub(crate) fn figure(run: Run, style: &Style) -> Result<String, Error> {
    show_all(run, style, Vec::new(), main_figure)
}

fn main_figure(run: &Collection) -> String {
    let figure = match run.only_pair() {
        Some(kept) => run.with_hit(kept, |hit| {
            let profile = Profile::with_missing(hit);
            let regions = Regions::of(hit, &profile, run.style.region_penalty);
            figure::dot_plot(hit, &profile).beside(&figure::identity_plot(hit, &profile, &regions))
        }),
        None => match figure::map(run) {
            Some(_) if run.pairs.is_empty() => Figure::saying("Nothing was found."),
            Some((map, ..)) => map,
            None => HeatMap::of(run).map_or_else(|_| figure::histogram(run), |map| map.draw()),
        },
    };
    let facts = methods::facts(run.plan, run.style).map(|(name, fact)| format!("{name}: {fact}"));
    figure.described(&Vec::from_iter(facts).join("; ")).markup() + "\n"
}
