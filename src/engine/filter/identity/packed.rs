//! Sequences end to end in one buffer, so that a filter borrows nothing and misses the cache less.

pub(super) struct Packed {
    codes: Vec<u8>,
    starts: Vec<usize>,
}

impl Packed {
    pub(super) fn new(sequences: &[&[u8]]) -> Self {
        let mut starts = vec![0];
        starts.extend(sequences.iter().scan(0, |end, codes| {
            *end += codes.len();
            Some(*end)
        }));
        Self {
            codes: sequences.concat(),
            starts,
        }
    }

    #[inline]
    pub(super) fn get(&self, index: usize) -> &[u8] {
        &self.codes[self.starts[index]..self.starts[index + 1]]
    }
}
