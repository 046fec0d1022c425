//! The longest increasing subsequence, by patience sorting.

/// The indices of a longest strictly increasing subsequence of `values`, in O(n log n) time.
///
/// Of several that are equally long, this is the one whose last value is smallest, then the value
/// before it, and so on. Of equal values it takes the first that will do.
///
/// ```
/// let values = [5, 1, 9, 8, 8, 8, 4, 5, 6, 7];
/// let indices = seqcmp::longest_increasing_subsequence(&values);
/// let chosen: Vec<i32> = indices.iter().map(|&index| values[index]).collect();
/// assert_eq!(chosen, [1, 4, 5, 6, 7]);
/// ```
pub fn longest_increasing_subsequence<T: Ord>(values: &[T]) -> Vec<usize> {
    // `tails[k]` ends the subsequence of length k + 1 whose last value is smallest.
    let mut tails: Vec<usize> = Vec::new();
    let mut predecessors = Vec::with_capacity(values.len());
    for (index, value) in values.iter().enumerate() {
        let length = match tails.last() {
            Some(&last) if values[last] < *value => tails.len(),
            _ => tails.partition_point(|&tail| values[tail] < *value),
        };
        predecessors.push(length.checked_sub(1).map(|shorter| tails[shorter]));
        match tails.get_mut(length) {
            Some(tail) if *value < values[*tail] => *tail = index,
            Some(_) => {}
            None => tails.push(index),
        }
    }
    let mut indices: Vec<usize> =
        std::iter::successors(tails.last().copied(), |&index| predecessors[index]).collect();
    indices.reverse();
    indices
}

#[cfg(test)]
mod tests {
    use super::*;

    fn quadratic_length(values: &[u8]) -> usize {
        let mut ending_at = Vec::new();
        for (index, value) in values.iter().enumerate() {
            let before = (0..index)
                .filter(|&earlier| values[earlier] < *value)
                .map(|earlier| ending_at[earlier]);
            ending_at.push(1 + before.max().unwrap_or(0));
        }
        ending_at.into_iter().max().unwrap_or(0)
    }

    #[test]
    fn it_agrees_with_the_quadratic_method_and_with_lcs() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..500 {
            let highest = random.u8(..);
            let values: Vec<u8> = (0..random.usize(..80))
                .map(|_| random.u8(..=highest))
                .collect();
            let indices = longest_increasing_subsequence(&values);
            assert!(
                indices.is_sorted_by(|&a, &b| a < b && values[a] < values[b]),
                "{values:?}"
            );
            assert_eq!(indices.len(), quadratic_length(&values), "{values:?}");
            let mut distinct = values.clone();
            distinct.sort_unstable();
            distinct.dedup();
            assert_eq!(
                indices.len(),
                crate::lcs(&values, &distinct).len(),
                "{values:?}"
            );
        }
    }

    #[test]
    fn ties_go_to_the_smallest_values_and_their_first_places() {
        assert_eq!(longest_increasing_subsequence(&[3, 2, 2, 5, 4, 4]), [1, 4]);
    }
}
