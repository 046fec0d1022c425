//! A path in about a byte a run. A batch holds tens of thousands of paths at a time.

use std::fmt;

use smallvec::SmallVec;

use super::operation::{Operation, SYMBOLS};

/// Each run is its length above two bits for the operation. Where that does not fit a byte, the
/// length there is 0, and four more bytes hold it. The path of a read needs no allocation.
#[derive(Clone, Default, PartialEq, Eq)]
pub(crate) struct Runs(SmallVec<[u8; 24]>);

/// For each byte that is a whole run: its CIGAR text, padded, and the length of that.
static SPELLED: [[u8; 4]; 256] = {
    let mut table = [[0; 4]; 256];
    let mut run = 0;
    while run < table.len() {
        let (tens, ones, symbol) = (
            b'0' + (run / 40) as u8,
            b'0' + (run / 4 % 10) as u8,
            SYMBOLS[run % 4],
        );
        table[run] = if run < 40 {
            [ones, symbol, 0, 2]
        } else {
            [tens, ones, symbol, 3]
        };
        run += 1;
    }
    table
};

impl Runs {
    pub(crate) fn new() -> Self {
        Self::default()
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, operation: Operation, length: usize) {
        if (1..64).contains(&length) {
            self.0.push((length as u8) << 2 | operation as u8);
        } else {
            self.push_long(operation, length as u32);
        }
    }

    fn push_long(&mut self, operation: Operation, length: u32) {
        self.0.push(operation as u8);
        (length.to_le_bytes().into_iter()).for_each(|byte| self.0.push(byte));
    }

    /// Hands the runs over in a buffer that just fits, and keeps a modest one for the next path.
    pub(crate) fn take(&mut self) -> Self {
        let taken = Self(SmallVec::from_slice(&self.0));
        self.0.clear();
        if self.0.capacity() > 1 << 14 {
            self.0.shrink_to_fit();
        }
        taken
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (Operation, usize)> + Clone {
        let mut rest = &self.0[..];
        std::iter::from_fn(move || {
            let run = usize::from(*rest.split_off_first()?);
            Some((
                Operation::ALL[run % 4],
                if run < 4 {
                    long_length(&mut rest)
                } else {
                    run / 4
                },
            ))
        })
    }

    pub(super) fn write_cigar(&self, text: &mut Vec<u8>) {
        if self.0.is_empty() {
            text.push(b'*');
        }
        // Room for the worst, so that no run checks for it; one table entry serves one digit and
        // two, which a branch could not predict.
        let (mut rest, mut end) = (&self.0[..], text.len());
        text.resize(end + 3 * rest.len() + 1, 0);
        let room = &mut text[..];
        while let Some(&run) = rest.split_off_first() {
            let run = usize::from(run);
            if run >= 4 {
                room[end..][..4].copy_from_slice(&SPELLED[run]);
                end += usize::from(SPELLED[run][3]);
            } else {
                let length = long_length(&mut rest);
                let digits = length.checked_ilog10().unwrap_or(0) as usize + 1;
                (room[end..][..digits].iter_mut().rev()).fold(length, |left, digit| {
                    *digit = b'0' + (left % 10) as u8;
                    left / 10
                });
                room[end + digits] = SYMBOLS[run];
                end += digits + 1;
            }
        }
        text.truncate(end);
    }
}

fn long_length(rest: &mut &[u8]) -> usize {
    let (length, after) = rest.split_first_chunk().expect("a long run has its length");
    *rest = after;
    u32::from_le_bytes(*length) as usize
}

impl FromIterator<(Operation, usize)> for Runs {
    #[inline]
    fn from_iter<I: IntoIterator<Item = (Operation, usize)>>(runs: I) -> Self {
        let mut all = Self::new();
        runs.into_iter()
            .for_each(|(operation, length)| all.push(operation, length));
        all
    }
}

impl fmt::Debug for Runs {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.iter()
            .try_for_each(|(operation, length)| write!(f, "{length}{}", operation.symbol()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn runs_of_any_length_come_back_and_are_spelled() {
        let lengths = [1, 9, 10, 63, 64, 65, 255, 256, 1_000_000_000];
        let given = Vec::from_iter(Operation::ALL.into_iter().cycle().zip(lengths));
        let runs: Runs = given.iter().copied().collect();
        assert_eq!(Vec::from_iter(runs.iter()), given);
        let mut text = b"cg:".to_vec();
        runs.write_cigar(&mut text);
        assert_eq!(text, b"cg:1=9X10I63D64=65X255I256D1000000000=");
    }
}
