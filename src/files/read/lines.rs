//! Lines that end in LF, CRLF or CR. A line longer than the buffer comes in pieces.

use std::io::{self, ErrorKind, Read};
use std::ops::Range;

use super::fault::Fault;
use super::source::{Source, peek};
use super::text::trim_start;

pub(super) const BUFFER_SIZE: usize = 64 << 10;

/// The most bytes in a line that is needed whole.
pub(super) const LONGEST_HEADER: usize = 10_000_000;

/// The most bytes in a row without a residue. A small archive can hold gigabytes of blank lines.
pub(super) const LONGEST_VOID: u64 = 50_000_000;

/// How far past a fault an archive is tested for damage.
const DAMAGE_SEARCH: u64 = 16 << 20;

pub(super) struct Lines {
    source: Source,
    buffer: Box<[u8]>,
    /// The part of the buffer that is not yet cut into pieces.
    unread: Range<usize>,
    piece: Range<usize>,
    /// The current line goes on after `piece`.
    continues: bool,
    after_cr: bool,
    held: bool,
    exhausted: bool,
    failed: bool,
    number: u64,
    bytes_read: u64,
    /// What `bytes_read` was at the latest residue.
    progress: u64,
    /// How many bytes have been looked at ahead.
    sampled: u64,
    joined: Vec<u8>,
}

impl Lines {
    pub(super) fn new(source: Source, buffer_size: usize) -> Self {
        Self {
            source,
            buffer: vec![0; buffer_size].into(),
            unread: 0..0,
            piece: 0..0,
            continues: false,
            after_cr: false,
            held: false,
            exhausted: false,
            failed: false,
            number: 0,
            bytes_read: 0,
            progress: 0,
            sampled: 0,
            joined: Vec::new(),
        }
    }

    /// The lines of a sample, each in one piece.
    pub(super) fn of(sample: &[u8]) -> Self {
        Self::new(Source::plain(sample), sample.len() + 1)
    }

    /// The first few hundred bytes.
    pub(super) fn head(&self) -> &[u8] {
        &self.source.head
    }

    /// The bytes of a binary format, for which no line is read.
    pub(super) fn bytes(&mut self) -> &mut dyn Read {
        &mut self.source.text
    }

    /// The whole lines among the first `size` bytes, or else those bytes. They stay unread.
    pub(super) fn ahead(&mut self, size: usize) -> Result<Vec<u8>, Fault> {
        let mut sample = peek(&mut self.source.text, size).inspect_err(|_| self.failed = true)?;
        self.sampled = sample.len() as u64;
        if sample.len() == size {
            sample.truncate(memchr::memrchr2(b'\n', b'\r', &sample).unwrap_or(size));
        }
        Ok(sample)
    }

    /// Starts the count towards [`LONGEST_VOID`] anew.
    #[inline]
    pub(super) fn note_progress(&mut self) {
        self.progress = self.bytes_read;
    }

    /// Moves to the first piece of the next line, if there is one.
    #[inline]
    pub(super) fn next_line(&mut self) -> Result<bool, Fault> {
        if std::mem::take(&mut self.held) {
            return Ok(true);
        }
        while self.next_piece()? {}
        self.number += 1;
        if !self.cut_piece()? {
            self.number -= 1;
            return Ok(false);
        }
        // Each of several joined files may bring a byte-order mark.
        while self.piece().starts_with("\u{feff}".as_bytes()) {
            self.piece.start += '\u{feff}'.len_utf8();
        }
        Ok(true)
    }

    /// Moves to the next piece of the current line, if there is one.
    #[inline]
    pub(super) fn next_piece(&mut self) -> Result<bool, Fault> {
        Ok(self.continues && self.cut_piece()?)
    }

    /// What the buffer holds from the start of the next line.
    #[inline]
    pub(super) fn buffered(&self) -> &[u8] {
        match self.held || self.continues || self.after_cr {
            true => &[],
            false => &self.buffer[self.unread.clone()],
        }
    }

    /// Passes over some whole lines of [`Lines::buffered`].
    #[inline]
    pub(super) fn skip(&mut self, lines: u64, bytes: usize) {
        self.unread.start += bytes;
        self.number += lines;
    }

    /// Makes [`Lines::next_line`] stay on the current line once.
    pub(super) fn hold(&mut self) {
        self.held = true;
    }

    /// Takes the first byte off the current line.
    pub(super) fn drop_first(&mut self) {
        self.piece.start += 1;
    }

    #[inline]
    pub(super) fn piece(&self) -> &[u8] {
        &self.buffer[self.piece.clone()]
    }

    pub(super) fn continues(&self) -> bool {
        self.continues
    }

    /// Whether the source has given an error.
    pub(super) fn has_failed(&self) -> bool {
        self.failed
    }

    /// The first byte of the line that is not white space.
    #[inline]
    pub(super) fn mark(&self) -> Option<u8> {
        match self.piece() {
            [first, ..] if first.is_ascii_graphic() => Some(*first),
            piece => trim_start(piece).first().copied(),
        }
    }

    pub(super) fn is_blank(&self) -> bool {
        !self.continues && self.mark().is_none()
    }

    #[inline]
    pub(super) fn is_comment(&self) -> bool {
        matches!(self.mark(), Some(b';' | b'#' | b'!'))
    }

    /// The current piece with the rest of its line, which is a header.
    #[inline]
    pub(super) fn whole(&mut self) -> Result<&[u8], Fault> {
        self.join("header")
    }

    /// The same for any other line.
    pub(super) fn whole_line(&mut self) -> Result<&[u8], Fault> {
        self.join("line")
    }

    #[inline]
    fn join(&mut self, what: &str) -> Result<&[u8], Fault> {
        if !self.continues {
            return Ok(self.piece());
        }
        self.joined.clear();
        loop {
            self.joined
                .extend_from_slice(&self.buffer[self.piece.clone()]);
            check_length(self.joined.len(), what)?;
            if !self.next_piece()? {
                return Ok(&self.joined);
            }
        }
    }

    /// The number of the current line, counted from 1.
    pub(super) fn number(&self) -> u64 {
        self.number
    }

    pub(super) fn fraction_read(&self) -> Option<f64> {
        let taken = self.bytes_read.max(self.sampled);
        let waiting = self.unread.len() as u64 + taken - self.bytes_read;
        let waiting = waiting as f64 / taken.max(1) as f64;
        Some(self.source.fraction_taken()? * (1.0 - waiting))
    }

    /// A damaged archive may yield nonsense before its checksum fails. The damage is then the
    /// cause to report, not the nonsense.
    pub(super) fn damage_ahead(&mut self) -> Option<String> {
        if !self.source.is_compressed || self.exhausted || self.failed {
            return None;
        }
        let mut ahead = (&mut self.source.text).take(DAMAGE_SEARCH);
        Some(io::copy(&mut ahead, &mut io::sink()).err()?.to_string())
    }

    #[inline]
    fn cut_piece(&mut self) -> io::Result<bool> {
        let mut searched = 0;
        loop {
            if self.after_cr && !self.unread.is_empty() {
                self.after_cr = false;
                self.unread.start += usize::from(self.buffer[self.unread.start] == b'\n');
            }
            let unread = &self.buffer[self.unread.clone()];
            if let Some(offset) = memchr::memchr2(b'\n', b'\r', &unread[searched..]) {
                self.after_cr = unread[searched + offset] == b'\r';
                self.take(searched + offset, false);
                self.unread.start += 1;
                return Ok(true);
            }
            searched = unread.len();
            if self.exhausted {
                self.take(searched, false);
                return Ok(searched > 0);
            }
            if searched == self.buffer.len() {
                self.take(safe_cut(unread), true);
                return Ok(true);
            }
            self.refill()?;
        }
    }

    fn take(&mut self, length: usize, continues: bool) {
        self.piece = self.unread.start..self.unread.start + length;
        self.unread.start += length;
        self.continues = continues;
    }

    #[cold]
    fn refill(&mut self) -> io::Result<()> {
        if self.bytes_read - self.progress > LONGEST_VOID {
            self.failed = true;
            return Err(io::Error::other(format!(
                "there is no sequence in {LONGEST_VOID} bytes, the limit for blank lines and comments in a row"
            )));
        }
        if self.unread.start > 0 {
            self.buffer.copy_within(self.unread.clone(), 0);
            self.unread = 0..self.unread.len();
        }
        match self.source.text.read(&mut self.buffer[self.unread.end..]) {
            Ok(count) => {
                self.exhausted = count == 0;
                self.unread.end += count;
                self.bytes_read += count as u64;
            }
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            Err(error) => {
                self.failed = true;
                return Err(error);
            }
        }
        Ok(())
    }
}

pub(super) fn check_length(length: usize, what: &str) -> Result<(), Fault> {
    if length > LONGEST_HEADER {
        return Err(Fault::new(format!(
            "the {what} is longer than the limit of {LONGEST_HEADER} bytes"
        )));
    }
    Ok(())
}

/// Where to cut a full buffer so that a character stays whole, and a number stays with the
/// character before it.
fn safe_cut(bytes: &[u8]) -> usize {
    let starts_character = |byte: u8| byte & 0xc0 != 0x80;
    (bytes.len() / 2..bytes.len())
        .rfind(|&index| starts_character(bytes[index]) && !bytes[index].is_ascii_digit())
        .unwrap_or(bytes.len())
}
