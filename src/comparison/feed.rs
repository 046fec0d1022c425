//! Makes the chunks of an input ready, one after the other.

use std::sync::Arc;

use super::consumer::Consumer;
use super::controls::{Controls, Warning};
use super::entry::Entry;
use super::held::Held;
use super::input::{Chunk, Input};
use super::pairing::Pairing;
use super::plan::Plan;
use super::search::database::{Database, Scan};
use super::set::Set;
use super::share::Stretch;
use super::survey::{Listing, Share};
use super::window::Window;
use crate::{Error, Role};

pub(super) struct Feed {
    input: Input,
    pub(super) share: Option<Share>,
    /// Targets that are not held. Windows have their lengths alone.
    pub(super) streamed: Option<Arc<Database>>,
}

impl Feed {
    /// With the first chunk, as one window.
    pub(super) fn open(
        plan: Arc<Plan>,
        mut input: Input,
        consumer: &impl Consumer,
        controls: &Controls,
    ) -> Result<(Self, Window), Error> {
        let needs = consumer.needs();
        if needs.all_records || (needs.all_targets && plan.pairing == Pairing::Zip) {
            input.read_all()?;
        }
        let (mut plan, mut listing) = (Arc::unwrap_or_clone(plan), Listing::default());
        let may_stream = input.is_database() && !needs.all_records && !needs.all_targets;
        let (mut streamed, mut catalogue) = (None, Set::default());
        let needs_whole_queries = plan.options.top.is_some() || plan.options.expects_hits;
        if may_stream && plan.options.sites && !needs_whole_queries {
            plan.is_transposed = true;
            input.transpose()?;
        } else if may_stream && plan.options.searches() {
            let listing = needs.shard.map(|_| &mut listing);
            if let Some(scanned) = scan(&plan, &mut input, listing, consumer, controls)? {
                (streamed, catalogue) = (Some(Arc::new(scanned.0)), scanned.1);
            }
        } else {
            input.read_targets(usize::MAX)?;
        }
        pass_on_warnings(&input, controls);
        let inspect = |input: &Input| pass_on_warnings(input, controls);
        let survey = |shard| {
            Share::new(
                shard,
                plan.pairing,
                needs.diagonal,
                (&mut input, listing),
                inspect,
            )
        };
        let mut share = needs.shard.map(survey).transpose()?;
        let first = match &mut share {
            Some(share) => share
                .read(&mut input)
                .map(|(chunk, stretch)| (chunk, Some(stretch)))?,
            None => (input.first_chunk(), None),
        };
        plan.database_size = match &first.0.targets {
            _ if streamed.is_some() => catalogue.codes.count(),
            targets => targets.as_ref().unwrap_or(&first.0.queries).entries.len(),
        };
        let mut window = Window::of_all(Arc::new(plan), [Arc::default(), Arc::new(catalogue)]);
        window.diagonal = needs.diagonal;
        let feed = Self {
            input,
            share,
            streamed,
        };
        Ok((feed, prepare(first, &window, consumer, controls)?))
    }

    /// The chunk after `last`, as one window.
    pub(super) fn next(
        &mut self,
        last: &Window,
        consumer: &impl Consumer,
        controls: &Controls,
    ) -> Result<Option<Window>, Error> {
        let next = match &mut self.share {
            Some(share) => {
                (share.next(&mut self.input)?).map(|(chunk, stretch)| (chunk, Some(stretch)))
            }
            None => self.input.next_chunk()?.map(|chunk| (chunk, None)),
        };
        pass_on_warnings(&self.input, controls);
        next.map(|next| prepare(next, last, consumer, controls))
            .transpose()
    }

    /// The part of the queries that has been read, if that can be known.
    pub(super) fn fraction_read(&self) -> Option<f64> {
        self.input.fraction_read().filter(|&read| read > 0.0)
    }
}

/// Goes once through targets that are too many to hold, and gives them as a database, with their
/// lengths. `None` if they are held after all.
fn scan(
    plan: &Plan,
    input: &mut Input,
    mut listing: Option<&mut Listing>,
    consumer: &impl Consumer,
    controls: &Controls,
) -> Result<Option<(Database, Set)>, Error> {
    let mut scan = Scan::default();
    let source = input.scan_targets(|part, input| {
        if let Some(listing) = &mut listing {
            listing.add(&part);
        }
        pass_on_warnings(input, controls);
        let set = admitted(plan, part, (0, Role::Target), consumer, controls)?;
        scan.add(plan, &set);
        controls.check()
    })?;
    Ok(source.map(|source| scan.finish(source, input.limits[0])))
}

fn pass_on_warnings(input: &Input, controls: &Controls) {
    (input.warnings()).for_each(|oddity| controls.warn(oddity));
}

/// Records as a set, with their offset and role, as the consumer has labelled them.
fn admitted(
    plan: &Plan,
    held: Held,
    (offset, role): (usize, Role),
    consumer: &impl Consumer,
    controls: &Controls,
) -> Result<Set, Error> {
    let (mut set, are_targets) = (
        Set::new(plan, held.entries, offset, role)?,
        role == Role::Target,
    );
    let overlooked =
        |entry: &&Entry| are_targets && entry.record.is_circular() && !entry.is_circle();
    let circular = (set.entries.iter().find(overlooked))
        .map(|entry| Warning::Circular(entry.record.name().into()));
    let renamed = consumer.admit(&mut set.entries, are_targets)?;
    (renamed.into_iter().chain(circular)).for_each(|warning| controls.warn(warning));
    Ok(set)
}

fn prepare(
    (chunk, stretch): (Chunk, Option<Stretch>),
    last: &Window,
    consumer: &impl Consumer,
    controls: &Controls,
) -> Result<Window, Error> {
    let (is_one_set, offset) = (
        last.plan.pairing.is_one_set(),
        last.queries.offset + last.queries.codes.count(),
    );
    let (plan, [of_queries, of_targets]) = (&last.plan, last.plan.roles());
    let prepare = |held, place| admitted(plan, held, place, consumer, controls).map(Arc::new);
    let queries = prepare(
        chunk.queries,
        (offset, if is_one_set { of_targets } else { of_queries }),
    )?;
    let targets = match chunk.targets {
        Some(targets) => prepare(targets, (offset, of_targets))?,
        None => Arc::clone(if is_one_set { &queries } else { &last.targets }),
    };
    Ok(Window {
        range: stretch
            .as_ref()
            .map_or(0..queries.codes.count(), Stretch::queries),
        queries,
        targets,
        stretch,
        ..last.clone()
    })
}
