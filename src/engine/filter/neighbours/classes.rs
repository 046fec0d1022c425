//! The classes of length that occur among the targets. A query probes only these.

use super::partition::Partition;

pub(super) struct Classes {
    /// In rising order.
    all: Vec<usize>,
    /// A bit for each one below 64.
    short: u64,
}

impl Classes {
    pub(super) fn new(partition: &Partition, targets: &[&[u8]]) -> Self {
        // A bit for each short class spares sorting a million of them.
        let (mut short, mut classes) = (0_u64, Vec::new());
        for codes in targets {
            match partition.class(codes.len()) {
                class @ ..64 => short |= 1 << class,
                class => classes.push(class),
            }
        }
        classes.extend((0..64).filter(|class| short >> class & 1 == 1));
        classes.sort_unstable();
        classes.dedup();
        Self {
            all: classes,
            short,
        }
    }

    /// Those that can hold a neighbour of a query of this length, each with the most bits in which
    /// its signature then differs.
    #[inline(always)]
    pub(super) fn near(
        &self,
        partition: &Partition,
        length: usize,
    ) -> impl Iterator<Item = (usize, u32)> {
        let edits = partition.edits();
        let (lowest, highest) = (
            partition.class(length.saturating_sub(edits)),
            partition.class(length + edits),
        );
        let lower = match lowest {
            ..64 => (self.short & ((1 << lowest) - 1)).count_ones() as usize,
            _ => self.all.partition_point(|&class| class < lowest),
        };
        (self.all[lower..].iter())
            .take_while(move |&&class| class <= highest)
            .map(move |&class| {
                let gaps = partition
                    .only_length(class)
                    .map_or(0, |other| other.abs_diff(length));
                (class, (2 * edits - gaps) as u32)
            })
    }
}
