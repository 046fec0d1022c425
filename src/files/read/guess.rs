//! Finds the syntax of a file: by its signature, or else from a sample of its first lines.

use super::aligned::{Dialect, is_clustal_title};
use super::fault::Fault;
use super::foreign;
use super::lines::Lines;
use super::look::{Kind, LONGEST_TITLE, Look, is_heading, is_row_number};
use super::oddities::Oddity;
use super::parser::Parser;
use super::phylip;
use super::settings::{InputFormat, ReaderBuilder};
use super::sheet::Sheet;
use super::syntax::Syntax;
use super::text::{decode, is_residue_or_gap, is_space, trim_start};
use super::widths::{are_even, blocks};
use crate::Error;

const SAMPLE_BYTES: usize = 1 << 20;

const SAMPLE_LINES: usize = 2000;

/// Lines of up to this many letters are a list, however even they are.
const WIDEST_LIST: usize = 40;

const DELIMITERS: [char; 3] = ['\t', ';', ','];

/// A line of the sample that is neither blank nor a comment.
struct Line {
    number: u64,
    text: String,
    starts_record: bool,
}

impl Parser {
    /// `None` leaves it to [`Parser::read_opening`]: a format with headers, a bare sequence, or none.
    pub(super) fn guess(&mut self, settings: &ReaderBuilder) -> Result<Option<Syntax>, Fault> {
        use InputFormat::*;
        let (head, wanted) = (self.lines.head(), settings.format);
        if wanted != Some(Fasta) && foreign::is_pir(head) {
            let cause = "this looks like a PIR file; convert it to FASTA";
            return Err(Fault::of(Error::UnknownFormat, cause));
        }
        let wants_sheet = matches!(wanted, Some(Csv | Tsv));
        if let Some(format) = foreign::announced(head) {
            return Ok(syntax_of(format));
        } else if !wants_sheet && matches!(trim_start(head), [b'>' | b'@', ..]) {
            return Ok(None);
        }
        let sample = self.lines.ahead(SAMPLE_BYTES)?;
        let lines = content(&sample)?;
        if has_header(&lines, wants_sheet) {
            return Ok(None);
        }
        let first = lines.first().map_or("", |line| &line.text);
        let delimiters: &[u8] = match wanted {
            Some(Csv) => b";,",
            Some(Tsv) => b"\t",
            Some(List) => return self.start_list(&lines, title_length(&lines)),
            Some(format) => return Ok(syntax_of(format)),
            None if phylip::dimensions(first).is_some() => {
                return Ok(Some(Syntax::aligned(Dialect::Phylip(None))));
            }
            None if is_clustal_title(first) => return Ok(syntax_of(Clustal)),
            None if settings.sequence_column.is_some() && are_two_columns(&lines) => b"\t;, ",
            None if is_bare(&lines) => return Ok(None),
            None => match list_after_title(&lines) {
                Some(list) if is_wrapped(list) => return Ok(None),
                Some(list) => {
                    let widths = || list.iter().map(|line| line.text.len());
                    if list.len() > 1 && (are_even(widths()) || widths().max() > Some(WIDEST_LIST))
                    {
                        self.oddities.add(Oddity::List, list[0].number, None);
                    }
                    return self.start_list(&lines, lines.len() - list.len());
                }
                // An empty first column makes every row look like a comment.
                None if lines.is_empty() && !has_row_numbers(&sample) => b";",
                None if lines.len() > 1 && lines.iter().all(has_two_words) => b"\t;, ",
                None => b"\t;,",
            },
        };
        let sheet = Sheet::survey(&sample, delimiters, settings, &mut self.oddities)?;
        Ok(sheet.map(|sheet| Syntax::Sheet(Box::new(sheet))))
    }

    /// Passes over the `title`, which is so many of the `lines`.
    fn start_list(&mut self, lines: &[Line], title: usize) -> Result<Option<Syntax>, Fault> {
        if let Some(last) = lines[..title].last() {
            if !is_heading(&last.text) {
                self.oddities.add(Oddity::Heading, last.number, None);
            }
            while self.lines.number() < last.number && self.lines.next_line()? {}
        }
        Ok(Some(Syntax::List))
    }
}

/// For the formats that need no sample and have no header line.
fn syntax_of(format: InputFormat) -> Option<Syntax> {
    use phylip::Order::*;
    Some(match format {
        InputFormat::Abi => Syntax::Abi,
        InputFormat::Snapgene => Syntax::Snapgene,
        InputFormat::Clustal => Syntax::aligned(Dialect::Clustal),
        InputFormat::Stockholm => Syntax::aligned(Dialect::Stockholm),
        InputFormat::Phylip => Syntax::aligned(Dialect::Phylip(Some(Interleaved))),
        InputFormat::PhylipSequential => Syntax::aligned(Dialect::Phylip(Some(Sequential))),
        _ => return None,
    })
}

fn content(sample: &[u8]) -> Result<Vec<Line>, Fault> {
    let (mut lines, mut content) = (Lines::of(sample), Vec::new());
    while content.len() < SAMPLE_LINES && lines.next_line()? {
        if !lines.is_blank() && !lines.is_comment() {
            content.push(Line {
                number: lines.number(),
                text: decode(lines.piece()).trim_matches(is_space).into(),
                starts_record: Syntax::starting(&lines).is_some(),
            });
        }
    }
    Ok(content)
}

/// Whether a record starts after no more than a title. A row of a sheet may start like one.
fn has_header(lines: &[Line], wants_sheet: bool) -> bool {
    let mut early = lines.iter().take(LONGEST_TITLE + 2);
    let Some(index) = early.position(|line| line.starts_record) else {
        return false;
    };
    let above = index.saturating_sub(1);
    let around = &lines[above..lines.len().min(index + 2)];
    let is_alone = around.iter().filter(|line| line.starts_record).count() == 1;
    let rows = if is_alone { around } else { &lines[above..] };
    // Headers in a row are those of empty records, unless a sheet is wanted and all lines fit one.
    let is_row = (index > 0 && is_alone || wants_sheet)
        && rows.len() > 1
        && !lines[index].text.starts_with("ID   ")
        && (DELIMITERS.iter()).any(|&mark| rows.iter().all(|line| line.text.contains(mark)));
    !is_row
}

fn has_two_words(line: &Line) -> bool {
    line.text.split_whitespace().count() == 2
}

/// Two blocks to a line, with no position numbers, may as well be two columns.
fn are_two_columns(lines: &[Line]) -> bool {
    let has_no_number = |line: &Line| !line.text.contains(|mark: char| mark.is_ascii_digit());
    lines.len() > 1 && (lines.iter()).all(|line| has_two_words(line) && has_no_number(line))
}

fn has_row_numbers(sample: &[u8]) -> bool {
    (sample.split(|byte| b"\r\n".contains(byte))).any(|line| is_row_number(trim_start(line)))
}

fn is_one_word(line: &Line) -> bool {
    !(line.text).contains(|mark| is_space(mark) || mark == '"' || DELIMITERS.contains(&mark))
}

fn width(line: &Line) -> usize {
    blocks(&line.text).map(str::len).sum()
}

/// Whether the lines are one sequence: wrapped, or in blocks, or with position numbers.
fn is_bare(lines: &[Line]) -> bool {
    let is_laid_out = |line: &Line| {
        blocks(&line.text).all(|block| block.bytes().all(is_residue_or_gap))
            && are_even(blocks(&line.text).map(str::len))
    };
    let widths = lines.iter().map(width).filter(|&width| width > 0);
    let Some(first) = lines.first().filter(|_| lines.iter().all(is_laid_out)) else {
        return false;
    };
    let has_numbers =
        (lines.iter()).any(|line| line.text.bytes().any(|byte| byte.is_ascii_digit()));
    let has_tabs = lines.iter().any(|line| line.text.contains('\t'));
    are_even(widths)
        && if has_numbers {
            !(has_tabs || lines.iter().all(has_two_words)) || numbers_are_positions(lines)
        } else if has_tabs {
            blocks(&first.text).count() > 2 && blocks(&first.text).next().map(str::len) == Some(10)
        } else {
            lines.len() == 1 || width(first) > WIDEST_LIST || !lines.iter().all(is_one_word)
        }
}

/// Whether the numbers advance with the residues, as the row numbers or counts of a table do not.
fn numbers_are_positions(lines: &[Line]) -> bool {
    let advance_with = |counts: fn(u8) -> bool| {
        let (mut residues, mut offset) = (0, None);
        let mut runs = lines.iter().flat_map(|line| {
            (line.text.as_bytes()).chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit())
        });
        runs.all(|run| match String::from_utf8_lossy(run).parse::<u32>() {
            Ok(number) => {
                let ahead = i64::from(number) - residues;
                // A number before a residue is one more than a number after the one before.
                ahead.abs_diff(*offset.get_or_insert(ahead)) <= 1
            }
            Err(_) => {
                residues += run.iter().filter(|&&byte| counts(byte)).count() as i64;
                true
            }
        })
    };
    advance_with(is_residue_or_gap) || advance_with(|byte| byte.is_ascii_alphabetic())
}

/// How many lines come before the first that is like the sequences of a list.
fn title_length(lines: &[Line]) -> usize {
    let kind = Kind::of(lines.iter().map(|line| &*line.text));
    let is_title = |line: &&Line| !kind.admits(&line.text);
    let length = lines.iter().take_while(is_title).count();
    if length < lines.len() { length } else { 0 }
}

/// The lines of a list, if that is what follows the title.
fn list_after_title(lines: &[Line]) -> Option<&[Line]> {
    let words = lines.iter().rev().take_while(|line| is_one_word(line));
    let prose = lines.len() - words.count();
    let (title, list) = lines.split_at(prose + title_length(&lines[prose..]));
    let kind = Kind::of(list.iter().map(|line| &*line.text));
    let mut title_words = title.iter().flat_map(|line| {
        (line.text).split(|mark| is_space(mark) || mark == '"' || DELIMITERS.contains(&mark))
    });
    let is_sound = |line: &&Line| Look::of(&line.text) >= Look::Letters;
    let is_list = 2 * list.iter().filter(is_sound).count() >= list.len().max(1)
        // A name between the sequences would pass for a peptide.
        && list.iter().filter(is_sound).all(|line| kind.admits(&line.text))
        && prose <= list.len()
        && title_words.all(|word| Look::of(word) < Look::Certain);
    is_list.then_some(list)
}

/// Whether the lines are wrapped sequences, under a title or with blank lines between them.
fn is_wrapped(list: &[Line]) -> bool {
    let paragraphs = || list.chunk_by(|line, next| next.number == line.number + 1);
    let first_width = width(&list[0]);
    first_width > WIDEST_LIST
        && paragraphs().all(|lines| are_even(lines.iter().map(width)))
        && paragraphs().any(|lines| lines.len() > 1 && width(&lines[0]) == first_width)
}
