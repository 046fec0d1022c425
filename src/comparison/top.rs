//! The best few of many.

use std::cmp::Reverse;

/// Keeps the `top` items of highest merit. Of equals, it keeps the earlier.
#[derive(Clone)]
pub(crate) struct Top<T> {
    top: usize,
    items: Vec<(i64, T)>,
    /// Once there are enough, an item must beat this.
    worst: Option<i64>,
}

impl<T> Top<T> {
    pub(crate) fn new(top: usize) -> Self {
        Self {
            top,
            items: Vec::new(),
            worst: None,
        }
    }

    #[inline]
    pub(crate) fn offer(&mut self, merit: i64, item: T) {
        if self.worst.is_none_or(|worst| merit > worst) {
            self.items.push((merit, item));
            if self.items.len() / 2 >= self.top {
                self.cut();
                self.worst = self.items.last().map(|&(merit, _)| merit);
            }
        }
    }

    fn cut(&mut self) {
        self.items.sort_by_key(|&(merit, _)| Reverse(merit));
        self.items.truncate(self.top);
    }

    /// Hands the items over with their merits, best first, and starts afresh.
    pub(crate) fn take(&mut self) -> Vec<(i64, T)> {
        self.cut();
        self.worst = None;
        std::mem::take(&mut self.items)
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_top_is_that_of_a_stable_sort() {
        let mut random = fastrand::Rng::with_seed(1);
        for count in [0, 1, 2, 7, 40, usize::MAX] {
            let mut top = super::Top::new(count);
            for length in [0, 1, 60, 200] {
                let mut items = Vec::from_iter((0..length).map(|index| (random.i64(-9..9), index)));
                items
                    .iter()
                    .for_each(|&(merit, index)| top.offer(merit, index));
                items.sort_by_key(|item| -item.0);
                items.truncate(count);
                assert_eq!(top.take(), items, "top {count}");
            }
        }
    }
}
