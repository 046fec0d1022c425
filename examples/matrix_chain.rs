//! The method behind alignment, a table and a traceback, on another classic: the order in which to
//! multiply a chain of matrices with the fewest scalar multiplications.
//!
//! `cargo run --example matrix_chain`

/// Matrix `i` has `DIMENSIONS[i]` rows and `DIMENSIONS[i + 1]` columns.
const DIMENSIONS: [u64; 7] = [30, 35, 15, 5, 10, 20, 25];

/// For the matrices `first..=last`: the least cost, and the last matrix of the left factor.
type Table = Vec<Vec<(u64, usize)>>;

/// The least cost of a chain of one matrix or more, and its brackets.
fn order(dimensions: &[u64]) -> (u64, String) {
    let count = dimensions.len() - 1;
    let mut table: Table = vec![vec![(0, 0); count]; count];
    for first in (0..count).rev() {
        for last in first + 1..count {
            let cost = |split: usize| {
                let product = dimensions[first] * dimensions[split + 1] * dimensions[last + 1];
                (
                    table[first][split].0 + table[split + 1][last].0 + product,
                    split,
                )
            };
            table[first][last] = (first..last).map(cost).min().unwrap_or_default();
        }
    }
    (table[0][count - 1].0, brackets(&table, 0, count - 1))
}

fn brackets(table: &Table, first: usize, last: usize) -> String {
    if first == last {
        return format!("A{}", first + 1);
    }
    let split = table[first][last].1;
    format!(
        "({}{})",
        brackets(table, first, split),
        brackets(table, split + 1, last)
    )
}

fn main() {
    let (cost, brackets) = order(&DIMENSIONS);
    println!("{brackets} takes {cost} multiplications");
}

#[test]
fn the_classic_chain_has_the_classic_order() {
    assert_eq!(order(&DIMENSIONS), (15125, "((A1(A2A3))((A4A5)A6))".into()));
    assert_eq!(order(&[4, 7]), (0, "A1".into()));
}
