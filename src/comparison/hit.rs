//! Results that own what they need.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;
use std::vec;

use super::consumer::{Consumer, Needs};
use super::stream::SyncStream;
use super::view::{Found, HitView};
use super::window::Window;
use crate::{Alignment, Counts, Error, Record, Role, Score, Strand};

/// A result that passed the filters, with its two records. A pair has one, unless the run asks for
/// [every site](crate::Comparison::every_site) or [further hits](crate::Comparison::hits_per_target).
///
/// What needs the alignment is `None` in a run [without alignments](crate::Comparison::alignments).
#[derive(Clone)]
pub struct Hit {
    window: Arc<Window>,
    found: Found,
}

impl Hit {
    /// The record of the query.
    pub fn query(&self) -> &Record {
        &self.view().query.record
    }

    /// The record of the target.
    pub fn target(&self) -> &Record {
        &self.view().target.record
    }

    /// The places of the query and of the target among their records, from 0.
    pub fn indices(&self) -> (usize, usize) {
        let [query, target] = self.found.pair.numbers();
        let Window {
            plan,
            queries,
            targets,
            ..
        } = &*self.window;
        plan.by_role([queries.number(query), targets.number(target)])
            .into()
    }

    /// The score; or the cost, the edit distance or the length of the common subsequence.
    pub fn score(&self) -> Score {
        self.found.score
    }

    /// How many hits this good the query would have by chance, in a run with
    /// [E-values](crate::Comparison::max_evalue).
    pub fn evalue(&self) -> Option<f64> {
        (self.window.plan.options.max_evalue).map(|_| self.view().evalue())
    }

    /// The score in bits, in such a run.
    pub fn bits(&self) -> Option<f64> {
        (self.window.plan.options.max_evalue).map(|_| self.view().bits())
    }

    /// The strand of the query that is aligned.
    pub fn strand(&self) -> Strand {
        self.found.strand
    }

    /// The alignment of that strand with the target.
    pub fn alignment(&self) -> Option<&Alignment> {
        self.found.alignment.as_deref()
    }

    /// The aligned part of a record as it was given, as indices from 0. On a circle it may run on
    /// past the end, as the ranges of the alignment do: index `length + i` is letter `i` again.
    pub fn span(&self, role: Role) -> Option<Range<usize>> {
        Some(self.aligned()?.span(role))
    }

    /// The identical columns, in percent of the [denominator](crate::Comparison::identity); `None`
    /// also if the two [overlap](crate::Comparison::min_overlap) too little.
    pub fn identity(&self) -> Option<f64> {
        Some(self.aligned()?.identity()?.percent())
    }

    /// The same, with the pairs of letters that score above zero or cost nothing.
    pub fn similarity(&self) -> Option<f64> {
        Some(self.aligned()?.similarity()?.percent())
    }

    /// The columns of each kind. Those [skipped as unknown](crate::Comparison::skip_unknown) are in
    /// the length alone.
    pub fn counts(&self) -> Option<Counts> {
        Some(*self.aligned()?.counts())
    }

    /// Matches and mismatches, in percent of the counted letters of the sequence that has fewer.
    pub fn coverage(&self) -> Option<f64> {
        Some(self.aligned()?.overlap().percent())
    }

    fn view(&self) -> HitView<'_> {
        self.window.view(&self.found)
    }

    /// The view, if there is an alignment to look at.
    pub(crate) fn aligned(&self) -> Option<HitView<'_>> {
        self.alignment().map(|_| self.view())
    }
}

impl fmt::Debug for Hit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (f.debug_struct("Hit"))
            .field("query", &self.query().name())
            .field("target", &self.target().name())
            .field("score", &self.score())
            .field("strand", &self.strand())
            .field("alignment", &self.alignment())
            .finish()
    }
}

/// Takes the hits as they are.
pub(super) struct Keep {
    pub(super) paths: bool,
}

impl Consumer for Keep {
    type Piece = (Arc<Window>, vec::IntoIter<Found>);

    fn needs(&self) -> Needs {
        Needs {
            paths: self.paths,
            ..Needs::default()
        }
    }

    fn digest(&self, window: &Window, found: Vec<Found>) -> Result<Self::Piece, Error> {
        Ok((Arc::new(window.clone()), found.into_iter()))
    }
}

/// The hits of a [`Run`](crate::Run): by query and then by target, or each query's best first.
///
/// They are computed a little ahead of the caller, so memory follows the input and not the number
/// of pairs. Nothing follows an error. Dropping the iterator stops the work.
#[must_use]
pub struct Hits {
    /// Or the error that came before the first window, until it has been handed on.
    pub(super) stream: Result<SyncStream<Keep>, Option<Error>>,
    pub(super) current: Option<<Keep as Consumer>::Piece>,
}

impl Iterator for Hits {
    type Item = Result<Hit, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            if let Some((window, found)) = &mut self.current
                && let Some(found) = found.next()
            {
                let window = Arc::clone(window);
                return Some(Ok(Hit { window, found }));
            }
            let piece = match &mut self.stream {
                Ok(stream) => stream.next()?,
                Err(error) => Err(error.take()?),
            };
            match piece {
                Ok(piece) => self.current = Some(piece),
                Err(error) => return Some(Err(error)),
            }
        }
    }
}

impl fmt::Debug for Hits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Hits").finish_non_exhaustive()
    }
}
