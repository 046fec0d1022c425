//! The text of a window, made no faster than it is written.
//!
//! Hits take little memory, but their text may take thousands of times as much. So a worker writes
//! only the first portion of it, and the others are made as the output takes them.

use std::collections::VecDeque;
use std::io;
use std::ops::Range;

use rayon::prelude::*;

use crate::comparison::view::{Found, Group, HitView};
use crate::comparison::window::Window;
use crate::comparison::workers::Pool;
use crate::{Error, Role};

/// A portion grows by batches of slices until it has this many bytes. A batch is thought to have as many.
const PORTION: usize = 8 << 20;

/// The likely size of a slice, which one worker writes: of several queries, and of part of one.
const SLICE: usize = 128 << 10;
const PART: usize = 512 << 10;

/// The likely size of a row without letters.
const ROW: usize = 48;

/// Writes some neighbouring queries of a window.
pub(crate) trait Render: Sync {
    fn render(&self, window: &Window, groups: &[Group], out: &mut Vec<u8>) -> Result<(), Error>;

    /// Whether a query's text can be made of parts, each for some of its hits.
    fn is_divisible(&self) -> bool;
}

struct Slice {
    queries: Range<usize>,
    /// All hits of those queries.
    found: Range<usize>,
    /// Those that are written, if not all.
    shown: Option<Range<usize>>,
    size: usize,
}

pub(crate) struct Portions {
    ready: Vec<Vec<u8>>,
    /// `None` once all is made.
    rest: Option<(Window, Vec<Found>, VecDeque<Slice>)>,
}

impl Portions {
    pub(crate) fn new(
        window: &Window,
        found: Vec<Found>,
        render: &impl Render,
    ) -> Result<Self, Error> {
        let slices = slices(window, &found, render.is_divisible());
        let mut portions = Self {
            ready: Vec::new(),
            rest: Some((window.clone(), found, slices)),
        };
        portions.make_next(render)?;
        Ok(portions)
    }

    pub(crate) fn write(
        mut self,
        render: &impl Render,
        pool: &Pool,
        mut put: impl FnMut(&[u8]) -> io::Result<()>,
    ) -> Result<(), Error> {
        loop {
            self.ready.drain(..).try_for_each(|bytes| put(&bytes))?;
            if self.rest.is_none() {
                return Ok(());
            }
            pool.install(|| self.make_next(render))?;
        }
    }

    fn make_next(&mut self, render: &impl Render) -> Result<(), Error> {
        while let Some((window, found, slices)) = &mut self.rest
            && self.ready.iter().map(Vec::len).sum::<usize>() < PORTION
        {
            let mut size = 0;
            let fitting = slices.iter().take_while(|slice| {
                size += slice.size;
                size - slice.size < PORTION
            });
            let count = fitting.count();
            let batch = Vec::from_iter(slices.drain(..count));
            let made: Vec<_> = batch
                .into_par_iter()
                .map(|slice| slice.text(window, found, render))
                .collect();
            // In order, so that the error is the first one whatever the threads do.
            made.into_iter()
                .try_for_each(|bytes| bytes.map(|bytes| self.ready.push(bytes)))?;
            if slices.is_empty() {
                self.rest = None;
            }
        }
        Ok(())
    }
}

impl Slice {
    fn text(
        self,
        window: &Window,
        found: &[Found],
        render: &impl Render,
    ) -> Result<Vec<u8>, Error> {
        let mut groups = Vec::from_iter(window.groups_of(self.queries, &found[self.found]));
        if let Some(shown) = self.shown {
            groups[0].shown = &found[shown];
        }
        let mut bytes =
            Vec::with_capacity(32 * groups.iter().map(|group| group.shown.len()).sum::<usize>());
        render.render(window, &groups, &mut bytes)?;
        Ok(bytes)
    }
}

fn slices(window: &Window, found: &[Found], is_divisible: bool) -> VecDeque<Slice> {
    let (mut slices, mut first) = (VecDeque::<Slice>::new(), 0);
    for group in window.groups(found) {
        let (queries, own) = (
            group.index..group.index + 1,
            first..first + group.found.len(),
        );
        let size_of = |found: &Found| {
            ROW + group.query.label_bytes().len()
                + found
                    .alignment
                    .as_ref()
                    .map_or(0, |_| 2 * letters_shown(&group.view(found)))
        };
        let size = ROW + group.found.iter().map(size_of).sum::<usize>();
        first = own.end;
        match slices.back_mut() {
            _ if size > PART && is_divisible => {
                let (mut start, mut size) = (own.start, 0);
                for (end, found) in (own.start + 1..).zip(group.found) {
                    size += size_of(found);
                    if size >= PART || end == own.end {
                        slices.push_back(Slice {
                            queries: queries.clone(),
                            found: own.clone(),
                            shown: Some(start..end),
                            size,
                        });
                        (start, size) = (end, 0);
                    }
                }
            }
            Some(last) if last.size < SLICE && last.shown.is_none() => {
                (last.queries.end, last.found.end, last.size) =
                    (queries.end, own.end, last.size + size);
            }
            _ => slices.push_back(Slice {
                queries,
                found: own,
                shown: None,
                size,
            }),
        }
    }
    slices
}

/// The most that any format shows.
fn letters_shown(hit: &HitView) -> usize {
    hit.query.len()
        + if hit.shows_overhangs() {
            hit.target.len()
        } else {
            hit.aligned(Role::Target).len()
        }
}
