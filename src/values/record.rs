//! A named sequence.

use std::fmt;
use std::sync::Arc;

use smallvec::SmallVec;

use crate::{Error, Sequence};

/// Enough for a barcode or a peptide with a short name.
const INLINE: usize = 32;

pub(crate) type Bytes = SmallVec<[u8; INLINE]>;

/// A sequence with its name, from a [`Reader`](crate::Reader) or from [`Record::new`].
// It takes 64 bytes and at most one allocation: with short sequences, a run's time follows its memory.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Record {
    /// The letters, their qualities if there are any, and the header: the name, then a space and
    /// the description if there is one.
    bytes: Bytes,
    header_length: u32,
    name_length: u32,
    has_quality: bool,
    is_circular: bool,
    /// The low bytes of [`Self::line`].
    line: [u8; 6],
    /// What messages call the record's file, if it has one.
    file: Option<Arc<String>>,
}

impl Record {
    /// The letters are put in upper case. They are checked when they are compared.
    ///
    /// # Panics
    ///
    /// If the name takes 4 GiB or more.
    pub fn new(name: impl Into<String>, sequence: impl Sequence) -> Self {
        let (name, letters) = (name.into(), sequence.letters().to_ascii_uppercase());
        Self::of_parts(letters.into(), None, &name, name.len())
    }

    /// There must be a quality for each letter.
    #[inline]
    pub(crate) fn of_parts(
        mut bytes: Bytes,
        quality: Option<&[u8]>,
        header: &str,
        name_length: usize,
    ) -> Self {
        bytes.reserve_exact(quality.map_or(0, <[u8]>::len) + header.len());
        if let Some(quality) = quality {
            assert_eq!(quality.len(), bytes.len());
            bytes.extend_from_slice(quality);
        }
        bytes.extend_from_slice(header.as_bytes());
        Self {
            bytes,
            header_length: u32::try_from(header.len()).expect("a header is under 4 GiB"),
            name_length: name_length as u32,
            has_quality: quality.is_some(),
            ..Self::default()
        }
    }

    /// The same without qualities, for a header that is known to be ASCII.
    #[inline]
    pub(crate) fn of_slices(letters: &[u8], header: &[u8], name_length: usize) -> Self {
        let (length, mut inline) = (letters.len() + header.len(), [0; INLINE]);
        let bytes = match inline.get_mut(..length) {
            Some(room) => {
                room[..letters.len()].copy_from_slice(letters);
                room[letters.len()..].copy_from_slice(header);
                Bytes::from_buf_and_len(inline, length)
            }
            None => Bytes::from_vec([letters, header].concat()),
        };
        Self {
            bytes,
            header_length: header.len() as u32,
            name_length: name_length as u32,
            ..Self::default()
        }
    }

    /// Says where the record was read.
    #[inline]
    pub(crate) fn placed(self, file: Option<Arc<String>>, line: u64) -> Self {
        let [line @ .., _, _] = line.to_le_bytes();
        Self { file, line, ..self }
    }

    /// Gives the record a description, in place of any that it had.
    ///
    /// # Panics
    ///
    /// If the name and the text take 4 GiB or more.
    #[must_use]
    pub fn described(mut self, text: impl Into<String>) -> Self {
        let header = match text.into().trim() {
            "" => self.name().into(),
            text => format!("{} {text}", self.name()),
        };
        self.bytes.truncate(self.header_start());
        let Self {
            bytes,
            header_length,
            ..
        } = Self::of_parts(self.bytes, None, &header, 0);
        Self {
            bytes,
            header_length,
            ..self
        }
    }

    /// Declares the record a circle, or not. Runs heed it with [`Circles::Declared`](crate::Circles::Declared).
    #[must_use]
    pub fn circular(self, is_circular: bool) -> Self {
        Self {
            is_circular,
            ..self
        }
    }

    /// Whether the record is declared a circle: by GenBank, EMBL or SnapGene, or by
    /// `topology=circular` or `circular=true` in its header.
    pub fn is_circular(&self) -> bool {
        self.is_circular
    }

    /// By [default](crate::Names), the first word of the header. It may hold any characters: see
    /// [`printable`](crate::printable).
    #[inline]
    pub fn name(&self) -> &str {
        str::from_utf8(self.name_bytes()).expect("a name is text")
    }

    #[inline]
    pub(crate) fn name_bytes(&self) -> &[u8] {
        &self.bytes[self.header_start()..][..self.name_length as usize]
    }

    #[inline]
    fn header_start(&self) -> usize {
        self.bytes.len() - self.header_length as usize
    }

    /// What the file says beside the name, such as the rest of a header. Empty if there is none.
    ///
    /// ```
    /// let record = seqcmp::Record::new("HBA", "MVLS").described("haemoglobin alpha");
    /// assert_eq!((record.name(), record.description()), ("HBA", "haemoglobin alpha"));
    /// ```
    pub fn description(&self) -> &str {
        let rest = self
            .bytes
            .get(self.header_start() + self.name_length as usize + 1..);
        str::from_utf8(rest.unwrap_or_default()).expect("a description is text")
    }

    /// The letters, in upper case and without gaps.
    #[inline]
    pub fn letters(&self) -> &[u8] {
        &self.bytes[..self.length()]
    }

    #[inline]
    fn length(&self) -> usize {
        self.header_start() >> u8::from(self.has_quality)
    }

    /// With their qualities, of which there may be none.
    pub(crate) fn letters_mut(&mut self) -> (&mut [u8], &[u8]) {
        let (length, end) = (self.length(), self.header_start());
        let (letters, quality) = self.bytes[..end].split_at_mut(length);
        (letters, quality)
    }

    /// There must be one.
    pub(crate) fn drop_last_letter(&mut self) {
        let length = self.length();
        if self.has_quality {
            self.bytes.remove(2 * length - 1);
        }
        self.bytes.remove(length - 1);
    }

    /// Of the header and the letters together.
    #[inline]
    pub(crate) fn size(&self) -> usize {
        self.header_length as usize + self.length()
    }

    /// The line of the header, counted from 1; 0 for none.
    pub(crate) fn line(&self) -> u64 {
        (self.line.iter().rev()).fold(0, |line, &byte| line << 8 | u64::from(byte))
    }

    /// One FASTQ character for each letter.
    pub fn quality(&self) -> Option<&[u8]> {
        (self.has_quality).then(|| &self.bytes[self.length()..self.header_start()])
    }

    /// What messages call the file that the record was read from.
    pub fn file(&self) -> Option<&str> {
        self.file.as_deref().map(String::as_str)
    }

    /// Places an error at this record.
    pub(crate) fn error(&self, cause: Error) -> Error {
        cause.at(
            self.file().unwrap_or(IN_MEMORY),
            self.line(),
            Some(self.name()),
        )
    }
}

/// What messages call records that come from no file.
pub(crate) const IN_MEMORY: &str = "the input";

impl Sequence for Record {
    fn letters(&self) -> &[u8] {
        self.letters()
    }
}

impl fmt::Debug for Record {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (f.debug_struct("Record"))
            .field("name", &self.name())
            .field("description", &self.description())
            .field("letters", &String::from_utf8_lossy(self.letters()))
            .field("quality", &self.quality().map(String::from_utf8_lossy))
            .field("is_circular", &self.is_circular)
            .field("file", &self.file())
            .field("line", &self.line())
            .finish()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_parts_stay_apart_when_one_changes() {
        for length in [1, 9, 40] {
            let (letters, quality) = (b"ACDE*".repeat(length), b"01234".repeat(length));
            let record = Record::of_parts(letters[..].into(), Some(&quality), "né old", 3);
            let mut record = record
                .placed(None, (1 << 40) + 7)
                .circular(true)
                .described(" new ");
            record.drop_last_letter();
            assert_eq!((record.name(), record.description()), ("né", "new"));
            assert_eq!(record.letters(), &letters[..5 * length - 1]);
            assert_eq!(record.quality(), Some(&quality[..5 * length - 1]));
            assert_eq!((record.line(), record.is_circular()), ((1 << 40) + 7, true));
            assert_eq!(record.described("").description(), "");
        }
    }
}
