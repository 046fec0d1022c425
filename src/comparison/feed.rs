//! Makes the chunks of an input ready, one after the other.

use std::sync::Arc;

use super::consumer::Consumer;
use super::controls::{Controls, Warning};
use super::entry::Entry;
use super::input::{Chunk, Held, Input};
use super::pairing::Pairing;
use super::plan::Plan;
use super::set::Set;
use super::share::Stretch;
use super::survey::Share;
use super::window::Window;
use crate::Error;

pub(super) struct Feed {
    input: Input,
    pub(super) share: Option<Share>,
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
        pass_on_warnings(&input, controls);
        let mut window = Window::of_all(plan, Default::default());
        window.diagonal = needs.diagonal;
        let survey = |shard| {
            Share::new(
                shard,
                window.plan.pairing,
                needs.diagonal,
                &mut input,
                |input| pass_on_warnings(input, controls),
            )
        };
        let mut share = needs.shard.map(survey).transpose()?;
        let first = match &mut share {
            Some(share) => share
                .read(&mut input)
                .map(|(chunk, stretch)| (chunk, Some(stretch)))?,
            None => (input.first_chunk(), None),
        };
        Ok((
            Self { input, share },
            prepare(first, &window, consumer, controls)?,
        ))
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

fn pass_on_warnings(input: &Input, controls: &Controls) {
    (input.warnings()).for_each(|oddity| controls.warn(oddity));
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
    let prepare = |held: Held, are_targets| {
        let mut set = Set::new(&last.plan, held.entries, offset, are_targets)?;
        let overlooked =
            |entry: &&Entry| are_targets && entry.record.is_circular() && !entry.is_circle;
        let circular = (set.entries.iter().find(overlooked))
            .map(|entry| Warning::Circular(entry.record.name().into()));
        let warnings = consumer
            .admit(&mut set.entries, are_targets)?
            .into_iter()
            .chain(circular);
        warnings.for_each(|warning| controls.warn(warning));
        Ok::<_, Error>(Arc::new(set))
    };
    let queries = prepare(chunk.queries, is_one_set)?;
    let targets = match chunk.targets {
        Some(targets) => prepare(targets, true)?,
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
