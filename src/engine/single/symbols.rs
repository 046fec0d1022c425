//! Numbers the symbols of two texts as they appear, so that they differ in as few bits as can be.

use foldhash::HashMap;

use crate::engine::kernel::strip::Symbol;

pub(super) enum Numbered {
    /// There are at most 256 different symbols.
    Bytes([Vec<u8>; 2]),
    Wide([Vec<u32>; 2]),
}

const UNSEEN: u32 = u32::MAX;

pub(super) fn number<T: Symbol>(texts: [&[T]; 2]) -> Numbered {
    let (mut low, mut high, mut count) = ([UNSEEN; 256], HashMap::default(), 0);
    let mut number_of = |&symbol: &T| {
        let symbol: u32 = symbol.into();
        let number = match low.get_mut(symbol as usize) {
            Some(number) => number,
            None => high.entry(symbol).or_insert(UNSEEN),
        };
        if *number == UNSEEN {
            *number = count;
            count += 1;
        }
        *number
    };
    if size_of::<T>() == 1 {
        return Numbered::Bytes(
            texts.map(|text| text.iter().map(|symbol| number_of(symbol) as u8).collect()),
        );
    }
    let wide = texts.map(|text| Vec::from_iter(text.iter().map(&mut number_of)));
    match count {
        ..=256 => {
            Numbered::Bytes(wide.map(|text| text.iter().map(|&number| number as u8).collect()))
        }
        _ => Numbered::Wide(wide),
    }
}
