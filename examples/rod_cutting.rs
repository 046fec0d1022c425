//! The method behind alignment, a table and a traceback, on another classic: how to cut a rod into
//! pieces that sell for the most.
//!
//! `cargo run --example rod_cutting`

/// What a piece of length 1, 2, 3 ... sells for.
const PRICES: [u32; 10] = [1, 5, 8, 9, 10, 17, 17, 20, 24, 30];

/// The best revenue from a rod, and the lengths of the pieces that earn it.
fn cut(prices: &[u32], length: usize) -> (u32, Vec<usize>) {
    // For each length: the best revenue, and the first piece of the cutting that earns it.
    let mut table = vec![(0, 0); length + 1];
    for rod in 1..=length {
        for (piece, price) in (1..=rod).zip(prices) {
            let revenue = price + table[rod - piece].0;
            if revenue > table[rod].0 {
                table[rod] = (revenue, piece);
            }
        }
    }
    let (mut pieces, mut rest) = (Vec::new(), length);
    while table[rest].1 > 0 {
        pieces.push(table[rest].1);
        rest -= table[rest].1;
    }
    (table[length].0, pieces)
}

fn main() {
    for length in 1..=PRICES.len() {
        let (revenue, pieces) = cut(&PRICES, length);
        println!("a rod of {length} earns {revenue}, cut as {pieces:?}");
    }
}

#[test]
fn the_classic_prices_give_the_classic_revenues_and_cuts() {
    let (revenues, cuts): (Vec<_>, Vec<_>) = (1..=10).map(|length| cut(&PRICES, length)).unzip();
    assert_eq!(revenues, [1, 5, 8, 10, 13, 17, 18, 22, 25, 30]);
    let expected: [&[usize]; 10] = [
        &[1],
        &[2],
        &[3],
        &[2, 2],
        &[2, 3],
        &[6],
        &[1, 6],
        &[2, 6],
        &[3, 6],
        &[10],
    ];
    assert_eq!(cuts, expected);
}
