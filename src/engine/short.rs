//! Edit distance or LCS length of any query against many short targets, with no planning for a pair.
//!
//! Every target has a place in the *main* lanes, in order, so that results are written a vector at a
//! time. The few that are too long for those leave their place empty. They get wider lanes, or go
//! alone, and their results overwrite those of the empty places.

#[cfg(test)]
mod tests;

use std::ops::Range;

use super::kernel::bitwise::{Edit, Lcs, Word};
use super::kernel::lanes::Patterns;
use super::single::Method;
use crate::{Measure, Mode};

/// The bits of a lane.
const WIDTHS: [usize; 4] = [8, 16, 32, 64];

/// What it costs to put a result in its place, in bits of a lane.
const PLACING: usize = 16;

/// At most one target in this many may be too long for any lane.
const RARITY: usize = 16;

/// With fewer pairs, laying out the targets takes longer than comparing each pair alone.
const FEWEST_PAIRS: usize = 16;

/// Results of wider lanes wait for their places in a buffer of this many.
const BUFFER: usize = 512;

/// Some targets, and the means to compare a query with them.
trait Tier: Send + Sync {
    /// Fills `out` with the results for its targets from `first` on.
    fn results(&self, query: &[u8], first: usize, out: &mut [u32]);
}

struct InLanes<W>(Measure, Patterns<W>);

impl<W: Word> Tier for InLanes<W> {
    fn results(&self, query: &[u8], first: usize, out: &mut [u32]) {
        match self.0 {
            Measure::Lcs => self.1.results::<Lcs>(query, first, out),
            _ => self.1.results::<Edit>(query, first, out),
        }
    }
}

struct Alone(Method, Vec<Box<[u8]>>);

impl Tier for Alone {
    fn results(&self, query: &[u8], first: usize, out: &mut [u32]) {
        for (out, target) in out.iter_mut().zip(&self.1[first..]) {
            let result = self.0.score(query, target).to_i64();
            *out = result.expect("distances and lengths are whole") as u32;
        }
    }
}

/// The place in [`WIDTHS`] of the narrowest lane that holds a target; past the end if none does.
fn class(target: &[u8]) -> usize {
    WIDTHS.iter().filter(|&&width| width < target.len()).count()
}

fn tier<'a>(
    method: &Method,
    class: usize,
    targets: impl ExactSizeIterator<Item = &'a [u8]> + Clone,
) -> Box<dyn Tier> {
    let (measure, level) = (method.measure, method.tuning.level);
    match WIDTHS.get(class) {
        Some(8) => Box::new(InLanes::<u8>(measure, Patterns::new(level, targets))),
        Some(16) => Box::new(InLanes::<u16>(measure, Patterns::new(level, targets))),
        Some(32) => Box::new(InLanes::<u32>(measure, Patterns::new(level, targets))),
        Some(_) => Box::new(InLanes::<u64>(measure, Patterns::new(level, targets))),
        None => Box::new(Alone(method.clone(), targets.map(Box::from).collect())),
    }
}

/// Targets, laid out once for all queries.
pub(crate) struct ShortTargets {
    main: Box<dyn Tier>,
    /// The targets of each longer class, with their places among all.
    longer: Vec<(Box<dyn Tier>, Vec<u32>)>,
}

impl ShortTargets {
    /// `None` unless the method is bit-parallel and global, nearly all targets have at most 64
    /// letters, and there are enough pairs.
    pub(crate) fn new(method: &Method, targets: &[&[u8]], expected_queries: usize) -> Option<Self> {
        let pays = targets.len().saturating_mul(expected_queries) >= FEWEST_PAIRS;
        if !(pays && method.is_bit_parallel() && method.mode == Mode::Global) {
            return None;
        }
        let mut counts = [0; WIDTHS.len() + 1];
        targets.iter().for_each(|target| counts[class(target)] += 1);
        if counts[WIDTHS.len()] > targets.len() / RARITY {
            return None;
        }
        let cost = |&main: &usize| {
            let longer = WIDTHS.iter().zip(counts).skip(main + 1);
            let longer = longer.map(|(width, count)| count * (width + PLACING));
            targets.len() * WIDTHS[main] + longer.sum::<usize>()
        };
        let main = (0..WIDTHS.len()).min_by_key(cost)?;
        let fitting = targets
            .iter()
            .map(|&target| match target.len() <= WIDTHS[main] {
                true => target,
                false => &[],
            });
        let of_class = |own: usize| {
            let places =
                (0..targets.len() as u32).filter(|&place| class(targets[place as usize]) == own);
            let places = Vec::from_iter(places);
            let members = places.iter().map(|&place| targets[place as usize]);
            (tier(method, own, members), places)
        };
        let longer = (main + 1..counts.len()).filter(|&class| counts[class] > 0);
        Some(Self {
            main: tier(method, main, fitting),
            longer: longer.map(of_class).collect(),
        })
    }

    /// Replaces `out` by the distance or the LCS length against each of `targets`, in order.
    pub(crate) fn results(&self, query: &[u8], targets: Range<usize>, out: &mut Vec<u32>) {
        out.resize(targets.len(), 0);
        self.main.results(query, targets.start, out);
        for (tier, places) in &self.longer {
            let [mut first, end] = [targets.start, targets.end]
                .map(|limit| places.partition_point(|&place| (place as usize) < limit));
            let mut buffer = [0; BUFFER];
            while first < end {
                // Ending at a multiple of the buffer, no group of lanes is computed twice.
                let places = &places[first..end.min((first + 1).next_multiple_of(BUFFER))];
                tier.results(query, first, &mut buffer[..places.len()]);
                for (&place, &result) in places.iter().zip(&buffer) {
                    out[place as usize - targets.start] = result;
                }
                first += places.len();
            }
        }
    }
}
