//! The filter that runs pieces of the patterns along the text, each in a lane.

use std::ops::Range;

use super::patterns::{Patterns, Piece, matches};
use super::verify::Verifier;
use crate::engine::kernel::Level;
use crate::engine::kernel::bitwise::Word;
use crate::engine::kernel::probes::{BLOCK, Probe, Probes};

pub(super) struct Scan {
    narrow: Vec<Packet<u16>>,
    middle: Vec<Packet<u32>>,
    wide: Vec<Packet<u64>>,
    /// Patterns for which no pieces pay, so that every end is a candidate.
    unfiltered: Vec<u32>,
}

/// The pieces of one vector.
struct Packet<W> {
    probes: Probes<W>,
    /// The pattern of each, and how many of its letters follow.
    owners: Vec<(u32, usize)>,
}

impl Scan {
    pub(super) fn new(
        patterns: &Patterns,
        level: Level,
        mut pieces: Vec<Piece>,
        unfiltered: Vec<u32>,
    ) -> Self {
        // Shorter pieces fill the last vector of a wider kind.
        pieces.sort_by_key(|piece| std::cmp::Reverse(piece.rows.len()));
        let mut rest = &pieces[..];
        Self {
            wide: Packet::take(patterns, level, &mut rest, 32),
            middle: Packet::take(patterns, level, &mut rest, 16),
            narrow: Packet::take(patterns, level, &mut rest, 0),
            unfiltered,
        }
    }

    /// Names candidates for all sites that lie within `region` of the verifier's text.
    pub(super) fn run(&self, region: Range<usize>, verifier: &mut Verifier) {
        let blocks = region.start / BLOCK..region.end.div_ceil(BLOCK);
        Packet::run(&self.narrow, &blocks, verifier);
        Packet::run(&self.middle, &blocks, verifier);
        Packet::run(&self.wide, &blocks, verifier);
        for &pattern in &self.unfiltered {
            verifier.add(pattern, region.clone());
        }
    }
}

impl<W: Word> Packet<W> {
    /// Packs pieces from the front, until the next has no more rows than `narrower`.
    fn take(
        patterns: &Patterns,
        level: Level,
        pieces: &mut &[Piece],
        narrower: usize,
    ) -> Vec<Self> {
        let probe = |piece: &Piece| Probe {
            matches: matches(
                &patterns.letters,
                &patterns.codes(piece.pattern)[piece.rows.clone()],
            ),
            rows: piece.rows.len(),
            budget: piece.budget,
        };
        let owner = |piece: &Piece| {
            (
                piece.pattern,
                patterns.codes(piece.pattern).len() - piece.rows.end,
            )
        };
        let mut packets = Vec::new();
        while pieces
            .first()
            .is_some_and(|piece| piece.rows.len() > narrower)
        {
            let (own, rest) = pieces.split_at(level.lanes::<W>().min(pieces.len()));
            packets.push(Self {
                probes: Probes::new(level, &Vec::from_iter(own.iter().map(probe))),
                owners: own.iter().map(owner).collect(),
            });
            *pieces = rest;
        }
        packets
    }

    fn run(packets: &[Self], blocks: &Range<usize>, verifier: &mut Verifier) {
        let (text, monitor) = (
            &verifier.text.as_chunks().0[blocks.clone()],
            verifier.monitor,
        );
        for packet in packets.iter().take_while(|_| !monitor.is_cancelled()) {
            packet.probes.scan(text, &mut |probe, ends| {
                let (pattern, following) = packet.owners[probe];
                let shift = blocks.start * BLOCK + following;
                verifier.add(pattern, ends.start + shift..ends.end + shift);
            });
        }
    }
}
