//! The groups of records that hits join: connected components, or single linkage.

/// Takes hits one by one, in memory that follows the records.
///
/// ```
/// let mut clusters = seqcmp::Clusters::new(4);
/// clusters.join(3, 0);
/// assert_eq!(clusters.numbers(), [0, 1, 2, 0]);
/// ```
#[derive(Debug, Clone)]
pub struct Clusters {
    /// For each record, itself or an earlier record of its cluster.
    parents: Vec<usize>,
}

impl Clusters {
    /// Each of so many records is a cluster of its own.
    pub fn new(records: usize) -> Self {
        Self {
            parents: Vec::from_iter(0..records),
        }
    }

    /// Puts two records into one cluster, by their [indices](crate::Hit::indices).
    ///
    /// # Panics
    ///
    /// If there is no such record.
    pub fn join(&mut self, one: usize, other: usize) {
        let (one, other) = (self.first_of(one), self.first_of(other));
        self.parents[one.max(other)] = one.min(other);
    }

    fn first_of(&mut self, mut record: usize) -> usize {
        while self.parents[record] != record {
            // Halving the way keeps later ones short.
            self.parents[record] = self.parents[self.parents[record]];
            record = self.parents[record];
        }
        record
    }

    /// For each record, its cluster. Those are numbered from 0, in the order of their first records.
    pub fn numbers(&self) -> Vec<usize> {
        let (mut numbers, mut unused) = (Vec::with_capacity(self.parents.len()), 0..);
        for &parent in &self.parents {
            numbers.extend(numbers.get(parent).copied().or_else(|| unused.next()));
        }
        numbers
    }
}
