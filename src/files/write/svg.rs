//! The main figure of the report, as a file of its own.

use super::collection::{Collection, Collector};
use super::figure::{self, HeatMap};
use super::regions::{Profile, Regions};
use super::{Setup, methods};

pub(super) fn report(setup: &Setup) -> Collector<'_> {
    Collector::new(setup, Vec::new(), main_figure)
}

fn main_figure(run: &Collection) -> String {
    let figure = match run.only_pair() {
        Some(kept) => run.with_row(kept, |row| {
            let profile = Profile::of(row);
            let regions = Regions::of(row, &profile);
            figure::dot_plot(row, &profile).beside(&figure::identity_plot(row, &profile, &regions))
        }),
        None => HeatMap::of(run).map_or_else(|_| figure::histogram(run), |map| map.draw()),
    };
    let facts = methods::facts(run.setup).map(|(name, fact)| format!("{name}: {fact}"));
    figure.described(&facts.join("; ")).markup() + "\n"
}
