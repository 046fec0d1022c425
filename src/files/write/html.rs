//! The report: one page that needs no other file.
//!
//! Figures and prose are made here. The script only reads the data that [`contents`] packs: it
//! sorts the table, and shows the part of an alignment that is on the screen.

mod contents;
mod sections;

use serde_json::{Value, json};

use self::contents::{Contents, packed};
use super::collection::{Collection, Collector};
use super::figure::HeatMap;
use super::markup::escaped;
use super::row::Row;
use super::{Column, Entry, Setup};
use crate::Alphabet;
use crate::comparison::Pairing;
use crate::values::printable::printable;
use crate::values::sequence::LETTERS;

const PAGE: &str = include_str!("html/page.html");
const STYLE: &str = include_str!("html/page.css");

/// The script's modules, each after those that it imports.
const MODULES: [&str; 8] = [
    include_str!("html/dom.js"),
    include_str!("html/data.js"),
    include_str!("html/saving.js"),
    include_str!("html/alignment.js"),
    include_str!("html/viewer.js"),
    include_str!("html/heat_map.js"),
    include_str!("html/table.js"),
    include_str!("html/page.js"),
];

pub(super) fn report(setup: &Setup) -> Collector<'_> {
    use Column::*;
    let mut columns = vec![Identity, Similarity, setup.task.result(), Length, Matches];
    columns.extend([Mismatches, Gaps, GapOpens, Qstart, Qend, Tstart, Tend]);
    columns.extend(setup.selection.both_strands.then_some(Strand));
    Collector::new(setup, columns, page)
}

/// What the script knows of the run: its type `Run`.
fn data(run: &Collection, heat_map: Option<&HeatMap>, contents: &Contents) -> Value {
    let alphabet = run
        .setup
        .alphabet
        .map_or("text", |alphabet| match alphabet {
            Alphabet::Dna => "dna",
            Alphabet::Protein => "protein",
        });
    let marks = (run.pairs.first()).map(|kept| run.with_row(kept, marks));
    json!({
        "alphabet": alphabet,
        "names": Vec::from_iter(run.sequences().map(|entry| printable(&entry.name))),
        "lengths": Vec::from_iter(run.sequences().map(Entry::len)),
        "firstTarget": run.first_target(),
        "isMirrored": run.setup.pairing == Pairing::Triangle,
        "isOnePair": run.only_pair().is_some(),
        "isFiltered": run.setup.selection.drops_pairs(),
        "isCut": contents.listed < run.pairs.len(),
        "order": heat_map.map(HeatMap::order),
        "marks": marks.unwrap_or_default(),
        "columns": Vec::from_iter(run.columns.iter().map(|column| column.name())),
    })
}

/// The mark between each two different letters that are identical (U and T) or similar.
fn marks(row: &Row) -> serde_json::Map<String, Value> {
    let letters = LETTERS.iter().copied().map(char::from);
    let known = Vec::from_iter(letters.filter(|&letter| row.setup.code(letter).is_some()));
    let pairs = known
        .iter()
        .flat_map(|&a| known.iter().map(move |&b| (a, b)));
    let marked = pairs.filter(|(a, b)| a != b).filter_map(|(a, b)| {
        let mark = if row.are_identical(a, b) {
            "|"
        } else {
            row.are_similar(a, b).then_some(":")?
        };
        Some((format!("{a}{b}"), mark.into()))
    });
    marked.collect()
}

fn page(run: &Collection) -> String {
    let heat_map = HeatMap::of(run);
    let figures = sections::overview_figures(run, &heat_map);
    let contents = Contents::of(run, figures.len());
    let facts = data(run, heat_map.as_ref().ok(), &contents).to_string();
    // Users' text is all packed, so nothing in the data can end its element.
    let data = json!({
        "run": packed(&facts),
        "table": contents.table,
        "letters": contents.letters,
        "paths": contents.paths.blocks,
        "plots": contents.plots.blocks,
    });
    let slots = [
        ("title", escaped(&sections::title(run))),
        ("summary", sections::summary(run)),
        ("omissions", sections::omissions(run, &contents)),
        ("figures", figures),
        ("methods", sections::methods(run.setup)),
        ("style", STYLE.into()),
        ("data", data.to_string()),
        ("script", script()),
    ];
    filled(PAGE, &slots)
}

/// The modules as one. An import must stand on a single line.
fn script() -> String {
    let lines = MODULES
        .iter()
        .flat_map(|module| module.split_inclusive('\n'));
    lines.filter(|line| !line.starts_with("import ")).collect()
}

/// The template with each `{{name}}` replaced. What is put in is not searched again.
fn filled(template: &str, slots: &[(&str, String)]) -> String {
    let pieces = template.split("{{").flat_map(|piece| {
        let (name, rest) = piece.split_once("}}").unwrap_or(("", piece));
        let slot = slots.iter().find(|slot| slot.0 == name);
        [slot.map_or("", |slot| &slot.1), rest]
    });
    pieces.collect()
}
