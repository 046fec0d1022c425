//! SnapGene maps: the DNA, and whether it is a circle.
//!
//! A file is a series of packets: a byte for the kind, a big-endian length of four, and the data.

use std::io::{self, Read};

use super::fault::Fault;
use super::foreign::SNAPGENE;
use super::parser::Parser;

/// The kind of the packet that has a byte of flags and then the bases.
const DNA: u8 = 0;

const CIRCULAR: u8 = 1;

/// No map has this many packets.
const MOST_PACKETS: usize = 1_000_000;

fn cut_short() -> Fault {
    Fault::new("the SnapGene file is cut short or damaged")
}

impl Parser {
    pub(super) fn read_snapgene(&mut self) -> Result<(), Fault> {
        if !self.lines.head().starts_with(SNAPGENE) {
            return Err(Fault::new("this is not a SnapGene file"));
        }
        let (mut has_dna, mut piece) = (false, Vec::new());
        for _ in 0..MOST_PACKETS {
            piece.clear();
            self.lines.bytes().take(5).read_to_end(&mut piece)?;
            let (kind, length) = match piece[..] {
                [] if has_dna => {
                    self.record.header = self.stem.as_str().into();
                    return Ok(());
                }
                [] => {
                    return Err(Fault::new(
                        "the SnapGene file holds no DNA; export it as FASTA",
                    ));
                }
                [kind, a, b, c, d] => (kind, u32::from_be_bytes([a, b, c, d])),
                _ => break,
            };
            let mut packet = self.lines.bytes().take(length.into());
            if kind != DNA {
                io::copy(&mut packet, &mut io::sink())?;
            } else if std::mem::replace(&mut has_dna, true) {
                break;
            } else {
                let mut flags = [0];
                packet.read_exact(&mut flags).map_err(|_| cut_short())?;
                self.record.is_circular = flags[0] & CIRCULAR != 0;
                piece.clear();
                while (&mut packet).take(1 << 16).read_to_end(&mut piece)? > 0 {
                    self.residues.add(&piece)?;
                    self.residues.check_length()?;
                    piece.clear();
                }
            }
            if packet.limit() > 0 {
                break;
            }
        }
        Err(cut_short())
    }
}
