//! Clustering by average linkage (UPGMA), and its dendrogram.

use kodama::{Method, Step};
use rayon::prelude::*;

use super::canvas::{Point, line};

/// A tree over leaves `0..n`. Join `k` makes node `n + k`.
#[derive(Clone)]
pub(super) struct Tree {
    joins: Vec<Step<f64>>,
    /// The leaves, so that no branches cross. At a fork, the side with the earliest leaf leads.
    pub(super) order: Vec<usize>,
}

impl Tree {
    /// There must be a leaf.
    pub(super) fn new(leaves: usize, distance: impl Fn(usize, usize) -> f64 + Sync) -> Self {
        let distance = &distance;
        let mut distances: Vec<f64> = (0..leaves)
            .into_par_iter()
            .flat_map_iter(|a| (a + 1..leaves).map(move |b| distance(a, b)))
            .collect();
        let joins = kodama::linkage(&mut distances, leaves, Method::Average)
            .steps()
            .to_vec();
        let mut members = Vec::from_iter((0..leaves).map(|leaf| vec![leaf]));
        for join in &joins {
            let mut sides =
                [join.cluster1, join.cluster2].map(|node| std::mem::take(&mut members[node]));
            sides.sort_by_key(|side| side[0]);
            members.push(sides.concat());
        }
        let order = members.pop().unwrap_or_default();
        Self { joins, order }
    }

    /// The distance at the root.
    pub(super) fn height(&self) -> f64 {
        self.joins.last().map_or(0.0, |join| join.dissimilarity)
    }

    /// The branches. `place` takes a position among the leaves, each 1 wide, and a distance.
    pub(super) fn path(&self, place: impl Fn(f64, f64) -> Point) -> String {
        let mut nodes = vec![(0.0, 0.0); self.order.len()];
        for (position, &leaf) in self.order.iter().enumerate() {
            nodes[leaf].0 = position as f64 + 0.5;
        }
        let mut path = String::new();
        for join in &self.joins {
            let (a, b, height) = (
                nodes[join.cluster1],
                nodes[join.cluster2],
                join.dissimilarity,
            );
            path += &line([a, (a.0, height), (b.0, height), b].map(|(at, up)| place(at, up)));
            nodes.push((a.0.midpoint(b.0), height));
        }
        path
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn near_leaves_come_together_and_join_at_their_mean_distance() {
        let places: [f64; 5] = [0.0, 100.0, 2.0, 104.0, 10.0];
        let tree = Tree::new(5, |a, b| (places[a] - places[b]).abs());
        assert_eq!(tree.order, [0, 2, 4, 1, 3]);
        assert!((tree.height() - 98.0).abs() < 1e-9);
        assert_eq!(Tree::new(1, |_, _| 0.0).order, [0]);
    }
}
