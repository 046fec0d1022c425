//! Which filter and which pieces serve each pattern, by estimated cost.
//!
//! Any disjoint pieces whose budgets, each plus one, add up to more than the distance are correct.
//! Costs are nanoseconds for a letter of random text, and decide only the speed.

use std::ops::Range;

use foldhash::HashMap;

use super::index::Index;
use super::keys::Symbols;
use super::patterns::{Patterns, Piece, WORD};
use super::scan::Scan;
use super::screen::Screen;
use crate::Alphabet;
use crate::engine::kernel::Level;

/// A step of a vector of probes, and of one word alone.
const VECTOR_STEP: f64 = 4.0;
const WORD_STEP: f64 = 2.2;
/// Looking a q-gram up.
const LOOK_UP: f64 = 1.5;
/// Screening a vector of candidates, and fetching one.
const SCREEN: f64 = 110.0;
const FETCH: f64 = 10.0;
/// Making an entry of the index, spread over the letters of a bacterial genome.
const ENTRY: f64 = 50.0 / 5e6;
/// The index has about this many entries at most, and takes 8 bytes for each while it is built.
const MOST_KEYS: f64 = 5e7;
/// The length of keys is chosen on about this many patterns.
const SAMPLE: usize = 48;
/// A piece with an edit is as rare as an exact one that is this much shorter.
const LETTERS_PER_EDIT: usize = 3;

/// What the tests vary. No result depends on it.
#[derive(Debug, Clone, Copy)]
pub(super) struct Tuning {
    pub(super) level: Level,
    /// The letters of a chunk.
    pub(super) chunk: Option<usize>,
    /// For the scan: the most rows of a piece, and the most pieces. None is no filter.
    pub(super) lanes: Option<(usize, usize)>,
    /// For the index: the letters of a key, of which none is no index, and whether to allow edits.
    pub(super) keys: Option<(usize, bool)>,
}

impl Default for Tuning {
    fn default() -> Self {
        Self {
            level: Level::in_use(),
            chunk: None,
            lanes: None,
            keys: None,
        }
    }
}

/// A way to scan for a pattern.
#[derive(Clone, Copy)]
struct Lanes {
    cost: f64,
    rows: usize,
    pieces: usize,
}

/// A way to index a pattern.
struct Keys {
    cost: f64,
    count: f64,
    pieces: Vec<Piece>,
}

pub(super) struct Planner<'a> {
    patterns: &'a Patterns,
    tuning: Tuning,
    /// One in this many pairs of random letters match.
    variety: f64,
    /// By the length and the weight of a pattern.
    scans: HashMap<(usize, usize), Lanes>,
}

impl<'a> Planner<'a> {
    pub(super) fn new(patterns: &'a Patterns, tuning: Tuning) -> Self {
        let variety = match patterns.letters.alphabet {
            Alphabet::Dna => 4.0,
            Alphabet::Protein => 17.0,
        };
        Self {
            patterns,
            tuning,
            variety,
            scans: HashMap::default(),
        }
    }

    pub(super) fn scan(&mut self, members: &[u32]) -> Scan {
        let (mut pieces, mut unfiltered) = (Vec::new(), Vec::new());
        let shares = self.patterns.max_distance + 1;
        for &pattern in members {
            let Lanes {
                rows,
                pieces: count,
                ..
            } = self.lanes(pattern);
            let length = self.patterns.codes(pattern).len();
            pieces.extend((0..count).map(|part| {
                let cut = |total: usize| part * total / count..(part + 1) * total / count;
                self.piece(pattern, cut(length), rows, cut(shares).len() - 1)
            }));
            unfiltered.extend((count == 0).then_some(pattern));
        }
        Scan::new(self.patterns, self.tuning.level, pieces, unfiltered)
    }

    /// An index with its patterns, if one pays, and the other patterns.
    pub(super) fn index(&mut self, members: &[u32]) -> (Option<(Index, Vec<u32>)>, Vec<u32>) {
        let most_keys = MOST_KEYS / f64::from(self.patterns.count());
        let q = match self.tuning.keys {
            Some((q, _)) => q,
            None => self.key_length(members, most_keys),
        };
        let (mut pieces, mut count, mut indexed, mut others) =
            (Vec::new(), 0.0, Vec::new(), Vec::new());
        for &pattern in members {
            match self.keys(pattern, q, most_keys) {
                Some(keys) => {
                    pieces.extend(keys.pieces);
                    count += keys.count;
                    indexed.push(pattern);
                }
                None => others.push(pattern),
            }
        }
        let index = (!indexed.is_empty())
            .then(|| Index::new(self.patterns, self.tuning.level, pieces, q, count as usize));
        (index.map(|index| (index, indexed)), others)
    }

    /// The length of keys that saves most over scanning, or 0 if none saves anything.
    fn key_length(&mut self, members: &[u32], most_keys: f64) -> usize {
        // An odd step meets both strands.
        let sample = members.iter().step_by((members.len() / SAMPLE) | 1);
        let scale = members.len() as f64 / sample.len() as f64;
        let mut best = (LOOK_UP, 0);
        for q in 2..=Symbols::of(&self.patterns.letters).longest() {
            let saving = sample.clone().filter_map(|&pattern| {
                Some(self.lanes(pattern).cost - self.keys(pattern, q, most_keys)?.cost)
            });
            let saving = saving.sum::<f64>() * scale;
            best = if saving > best.0 { (saving, q) } else { best };
        }
        best.1
    }

    /// The cheapest way to index a pattern, if that is cheaper than a scan.
    fn keys(&mut self, pattern: u32, q: usize, most_keys: f64) -> Option<Keys> {
        let (limit, choices) = match self.tuning.keys {
            _ if q == 0 => return None,
            Some((_, has_edits)) => (f64::INFINITY, [has_edits; 2]),
            None => (self.lanes(pattern).cost, [false, true]),
        };
        let ways = choices.map(|has_edits| self.keys_with(pattern, q, has_edits));
        (ways.into_iter())
            .filter(|keys| keys.count <= most_keys && keys.cost < limit)
            .min_by(|a, b| a.cost.total_cmp(&b.cost))
    }

    fn keys_with(&self, pattern: u32, q: usize, has_edits: bool) -> Keys {
        let (letters, codes) = (&self.patterns.letters, self.patterns.codes(pattern));
        let shares = self.patterns.max_distance + 1;
        let edited = if has_edits { shares / 2 } else { 0 };
        let parts = shares - edited;
        let extra = LETTERS_PER_EDIT.min((codes.len() - parts) / edited.max(1));
        let border =
            |part: usize| part * (codes.len() - extra * edited) / parts + extra * part.min(edited);
        let pieces = Vec::from_iter((0..parts).map(|part| {
            let budget = usize::from(part < edited);
            self.piece(pattern, border(part)..border(part + 1), q + budget, budget)
        }));
        let symbols = f64::from(Symbols::of(letters).all.count_ones());
        let keys_of = |piece: &Piece| {
            let rows = codes[piece.rows.clone()].iter();
            let readings: f64 = rows
                .map(|&code| f64::from(letters.set(code).count_ones()))
                .product();
            let (length, free) = (piece.rows.len().min(q), q.saturating_sub(piece.rows.len()));
            let ways = if piece.rows.len() > q { 2.25 } else { 3.0 };
            let variants = 1.0 + (piece.budget * length) as f64 * ways * (symbols - 1.0);
            readings * variants * symbols.powi(free as i32)
        };
        let count: f64 = pieces.iter().map(keys_of).sum();
        let chance = self.variety.powi(-(q as i32));
        let candidate = match Screen::rows(self.patterns, codes.len()) {
            Some(rows) => {
                let unseen = rows.min(codes.len() - pieces[0].rows.len().min(q));
                let passing = self.chance(unseen as f64, shares - 1 - edited.min(1));
                FETCH
                    + SCREEN / self.tuning.level.lanes::<u32>() as f64
                    + passing * self.verification(codes.len())
            }
            None => FETCH + self.verification(codes.len()),
        };
        Keys {
            cost: count * (ENTRY + chance * candidate),
            count,
            pieces,
        }
    }

    /// The cheapest way to scan for a pattern.
    fn lanes(&mut self, pattern: u32) -> Lanes {
        let (codes, shares) = (self.patterns.codes(pattern), self.patterns.max_distance + 1);
        if let Some((rows, pieces)) = self.tuning.lanes {
            let (cost, pieces) = (f64::INFINITY, pieces.min(shares));
            return Lanes { cost, rows, pieces };
        }
        let (length, weight) = (
            codes.len(),
            codes.iter().map(|&code| self.weight(code)).sum(),
        );
        if let Some(&known) = self.scans.get(&(length, weight)) {
            return known;
        }
        let mut best = Lanes {
            cost: WORD_STEP * length.min(2 * shares).div_ceil(WORD) as f64,
            rows: 0,
            pieces: 0,
        };
        let level = self.tuning.level;
        for (rows, lanes) in [
            (16, level.lanes::<u16>()),
            (32, level.lanes::<u32>()),
            (64, level.lanes::<u64>()),
        ] {
            for pieces in shares.div_ceil(rows)..=shares {
                let steps = pieces as f64 * VECTOR_STEP / lanes as f64;
                if steps >= best.cost {
                    break;
                }
                let letters =
                    rows.min(length / pieces) as f64 * weight as f64 / (2 * length) as f64;
                let chance = self.chance(letters, shares.div_ceil(pieces) - 1);
                let cost = steps + pieces as f64 * chance * self.verification(length);
                if cost < best.cost {
                    best = Lanes { cost, rows, pieces };
                }
            }
        }
        self.scans.insert((length, weight), best);
        best
    }

    /// About how often so many called `letters` match random text within `budget`.
    fn chance(&self, letters: f64, budget: usize) -> f64 {
        if budget as f64 >= letters {
            return 1.0;
        }
        // An edit is another letter in one of about two ways.
        let ways = |edit: usize| {
            (letters - edit as f64).max(1.0) / (edit + 1) as f64 * 2.0 * (self.variety - 1.0)
        };
        ((0..budget).map(ways).product::<f64>() / self.variety.powf(letters)).min(1.0)
    }

    /// The nanoseconds that a false candidate takes.
    fn verification(&self, length: usize) -> f64 {
        let most = self.patterns.max_distance;
        let words = length.min(2 * most + 1).div_ceil(WORD);
        30.0 + WORD_STEP * (words * (length.min(WORD + 2 * most) + 3 * most)) as f64
    }

    /// How much a letter says, in halves of a called one.
    fn weight(&self, code: u8) -> usize {
        match self.patterns.letters.set(code).count_ones() {
            1 => 2,
            2 => 1,
            _ => 0,
        }
    }

    /// The weightiest `rows` within `part` of a pattern.
    fn piece(&self, pattern: u32, part: Range<usize>, rows: usize, budget: usize) -> Piece {
        let (codes, rows) = (self.patterns.codes(pattern), rows.min(part.len()));
        let (mut gain, mut best) = (0, (0, part.start));
        for start in part.start + 1..=part.end - rows {
            gain += self.weight(codes[start + rows - 1]) as isize
                - self.weight(codes[start - 1]) as isize;
            best = best.max((gain, start));
        }
        Piece {
            pattern,
            rows: best.1..best.1 + rows,
            budget,
        }
    }
}
