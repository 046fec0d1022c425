//! The values of a heat map, and the order of its rows and columns.

use crate::Alphabet;
use crate::comparison::entry::Entry;
use crate::comparison::pairing::Pairing;
use crate::files::write::collection::Collection;
use crate::files::write::figure::tree::Tree;
use crate::files::write::markup::grouped;

/// The most rows, and the most columns.
const LONGEST_SIDE: usize = 3200;

/// The rows or the columns, in the order of their tree.
pub(super) struct Heading<'a> {
    pub(super) tree: Tree,
    /// Indices of the run's queries or targets.
    indices: Vec<usize>,
    pub(super) entries: Vec<&'a Entry>,
}

pub(in crate::files::write) struct HeatMap<'a> {
    pub(super) rows: Heading<'a>,
    pub(super) columns: Heading<'a>,
    pub(super) is_square: bool,
    /// The alphabet, if each row shows its length and its missing data.
    pub(super) track: Option<Alphabet>,
    /// What the legend calls a cell without a value.
    pub(super) blank: &'static str,
    /// Row by row, as drawn. `None` is a pair that a filter dropped, or that has no identity.
    pub(super) cells: Vec<Option<f32>>,
}

impl<'a> HeatMap<'a> {
    /// The heat map, or why there is none.
    pub(in crate::files::write) fn of(run: &'a Collection) -> Result<Self, String> {
        if run.plan.pairing == Pairing::Zip {
            return Err("each query was compared with its own target only".into());
        }
        if run.pairs.is_empty() {
            return Err("no pair passed the filters".into());
        }
        let is_square = run.plan.pairing.is_one_set();
        let [rows, columns] = shown_sequences(run);
        let (height, width) = (rows.len(), columns.len());
        if height.max(width) > LONGEST_SIDE {
            return Err(format!(
                "it would have over {} rows or columns",
                grouped(LONGEST_SIDE)
            ));
        }
        let mut cells = vec![None; height * width];
        for kept in &run.pairs {
            let row = rows.partition_point(|&index| index < kept.pair.query as usize);
            let column = columns.partition_point(|&index| index < kept.pair.target as usize);
            cells[row * width + column] = kept.percent().map(|identity| identity as f32);
            if run.plan.pairing == Pairing::Triangle {
                cells[column * width + row] = cells[row * width + column];
            }
        }
        if is_square {
            for (row, entry) in run.queries.iter().enumerate() {
                cells[row * width + row] = run.has_own_identity(entry).then_some(100.0);
            }
        }
        let cell = |row: usize, column: usize| cells[row * width + column];
        let [row_tree, column_tree] = if is_square {
            let tree = Tree::new(height, |a, b| pair_distance(cell(a, b), cell(b, a)));
            [tree.clone(), tree]
        } else {
            [
                Tree::new(height, |a, b| {
                    profile_distance(width, |at| [cell(a, at), cell(b, at)])
                }),
                Tree::new(width, |a, b| {
                    profile_distance(height, |at| [cell(at, a), cell(at, b)])
                }),
            ]
        };
        let drawn_row = |&row: &usize| (column_tree.order.iter()).map(move |&at| cell(row, at));
        Ok(Self {
            cells: row_tree.order.iter().flat_map(drawn_row).collect(),
            rows: Heading::new(row_tree, &rows, run.queries),
            columns: Heading::new(column_tree, &columns, run.targets),
            is_square,
            track: run.plan.alphabet.filter(|_| run.plan.options.skip_unknown),
            blank: if run.plan.options.drops_pairs() {
                "Filtered out"
            } else {
                "No overlap"
            },
        })
    }

    /// The indices of the queries from top to bottom, and of the targets from left to right.
    pub(in crate::files::write) fn order(&self) -> [&[usize]; 2] {
        [&self.rows.indices, &self.columns.indices]
    }
}

impl<'a> Heading<'a> {
    fn new(tree: Tree, shown: &[usize], entries: &'a [Entry]) -> Self {
        let indices = Vec::from_iter(tree.order.iter().map(|&leaf| shown[leaf]));
        Self {
            entries: indices.iter().map(|&index| &entries[index]).collect(),
            indices,
            tree,
        }
    }
}

/// All sequences of one set. Of two sets, those with a pair: a search leaves few of its targets.
fn shown_sequences(run: &Collection) -> [Vec<usize>; 2] {
    if run.plan.pairing.is_one_set() {
        return [(); 2].map(|()| Vec::from_iter(0..run.queries.len()));
    }
    let mut shown = [run.queries_with_hits(), run.targets_with_hits()];
    shown.iter_mut().for_each(|indices| indices.sort_unstable());
    shown
}

/// 100 less the mean identity of a pair's two orders, of which either may be missing.
fn pair_distance(one: Option<f32>, other: Option<f32>) -> f64 {
    let [one, other] = [one.or(other), other.or(one)].map(|cell| cell.unwrap_or(0.0));
    100.0 - f64::from(one.midpoint(other))
}

/// The root mean square difference between two rows or two columns.
fn profile_distance(length: usize, cells: impl Fn(usize) -> [Option<f32>; 2]) -> f64 {
    let squares = (0..length)
        .map(cells)
        .map(|[one, other]| f64::from(one.unwrap_or(0.0) - other.unwrap_or(0.0)).powi(2));
    (squares.sum::<f64>() / length as f64).sqrt()
}
