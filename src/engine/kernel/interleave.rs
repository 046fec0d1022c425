//! Lays sequences side by side, so that one load gives a letter of each.
//!
//! Letters move eight at a time, as words. Each square of eight lanes by eight letters is then
//! transposed where it lies, and neighbouring squares make a vector.

/// Eight letters.
pub(crate) type Word = [u8; 8];

/// Puts the letters of one of `lanes` in their squares. The last word is filled up with zeros.
#[inline(always)]
pub(crate) fn deal(codes: &[u8], lane: usize, lanes: usize, words: &mut [Word]) {
    let (whole, rest) = codes.as_chunks::<8>();
    deal_words(whole, lane, lanes, words);
    if !rest.is_empty() {
        let last = match codes.last_chunk() {
            Some(last) => u64::from_le_bytes(*last) >> (64 - 8 * rest.len()),
            None => (rest.iter().rev()).fold(0, |word, &code| word << 8 | u64::from(code)),
        };
        deal_words(
            &[last.to_le_bytes()],
            lane,
            lanes,
            &mut words[whole.len() * lanes..],
        );
    }
}

#[inline(always)]
pub(crate) fn deal_words(own: &[Word], lane: usize, lanes: usize, words: &mut [Word]) {
    let place = (lane % 8 * (lanes / 8) + lane / 8) % lanes;
    for (squares, word) in words.chunks_exact_mut(lanes).zip(own) {
        squares[place] = *word;
    }
}

/// Turns what was [dealt](deal) to a multiple of eight lanes into the first letter of each lane, then
/// the second, and so on.
#[inline(always)]
pub(crate) fn interleave(words: &mut [Word], lanes: usize) {
    let groups = lanes / 8;
    for squares in words.chunks_exact_mut(lanes) {
        // Exchanges the quarters beside the diagonal, at each of three sizes.
        exchange::<4>(squares, groups, 0x0000_0000_ffff_ffff);
        exchange::<2>(squares, groups, 0x0000_ffff_0000_ffff);
        exchange::<1>(squares, groups, 0x00ff_00ff_00ff_00ff);
    }
}

#[inline(always)]
fn exchange<const SIZE: usize>(squares: &mut [Word], groups: usize, low: u64) {
    for rows in squares.chunks_exact_mut(2 * SIZE * groups) {
        let (upper, lower) = rows.split_at_mut(SIZE * groups);
        for (upper, lower) in upper.iter_mut().zip(lower) {
            let (a, b) = (u64::from_le_bytes(*upper), u64::from_le_bytes(*lower));
            let different = (a >> (8 * SIZE) ^ b) & low;
            *upper = (a ^ different << (8 * SIZE)).to_le_bytes();
            *lower = (b ^ different).to_le_bytes();
        }
    }
}
