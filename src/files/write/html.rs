//! The report: one page that needs no other file.
//!
//! Figures and prose are made here. The script reads the data that [`contents`] packs: it sorts the
//! table, clusters at the reader's thresholds, and shows the part of an alignment that is on the screen.

mod answer;
mod contents;
mod packing;
mod plots;
mod sections;

use serde_json::{Value, json};

use self::contents::Contents;
use self::packing::packed;
use super::collection::{Collection, Question, show_all};
use super::columns::Column;
use super::figure::HeatMap;
use super::markup::escaped;
use super::style::Style;
use crate::comparison::entry::Entry;
use crate::comparison::pairing::Pairing;
use crate::comparison::plan::Plan;
use crate::values::printable::printable;
use crate::values::sequence::LETTERS;
use crate::{Alphabet, Error, Run};

const PAGE: &str = include_str!("html/page.html");
const STYLE: &str = include_str!("html/page.css");

/// The script's modules, each after those that it imports.
const MODULES: [&str; 10] = [
    include_str!("html/dom.js"),
    include_str!("html/data.js"),
    include_str!("html/saving.js"),
    include_str!("html/alignment.js"),
    include_str!("html/viewer.js"),
    include_str!("html/strip.js"),
    include_str!("html/heat_map.js"),
    include_str!("html/thresholds.js"),
    include_str!("html/table.js"),
    include_str!("html/page.js"),
];

pub(crate) fn report(run: Run, style: &Style) -> Result<String, Error> {
    use Column::*;
    let mut columns = table_columns(&run.plan, Question::of(&run.plan, style));
    // The viewer needs these too.
    for column in [Identity, Length, Qstart, Qend, Tstart, Tend, Strand] {
        if !columns.contains(&column) {
            columns.push(column);
        }
    }
    show_all(run, style, columns, page)
}

fn table_columns(plan: &Plan, question: Question) -> Vec<Column> {
    use Column::*;
    let (options, result) = (&plan.options, Column::result(plan.aligner.measure()));
    let mut columns = match question {
        Question::Sites => vec![Distance, Tstart, Tend, Taln],
        Question::Search if options.max_evalue.is_some() => {
            vec![Description, Evalue, Bits, Identity, Qcov, Tstart, Tend]
        }
        Question::Search => vec![Description, result, Identity, Qcov, Tstart, Tend],
        _ if options.skip_unknown => vec![Identity, Coverage, Matches, Mismatches, Gaps, Unknown],
        _ => vec![
            Identity, Similarity, result, Length, Matches, Mismatches, Gaps, GapOpens, Qstart,
            Qend, Tstart, Tend,
        ],
    };
    columns.extend(options.both_strands.then_some(Strand));
    columns
}

/// What the script knows of the run: its type `Run`.
fn data(run: &Collection, heat_map: Option<&HeatMap>, contents: &Contents) -> Value {
    let alphabet = run.plan.alphabet.map_or("text", |alphabet| match alphabet {
        Alphabet::Dna => "dna",
        Alphabet::Protein => "protein",
    });
    json!({
        "alphabet": alphabet,
        "names": Vec::from_iter(run.sequences().map(|entry| printable(entry.record.name()))),
        "lengths": Vec::from_iter(run.sequences().map(Entry::len)),
        "question": format!("{:?}", run.question).to_lowercase(),
        "shownColumns": table_columns(run.plan, run.question).len(),
        "firstTarget": run.first_target(),
        "isMirrored": run.plan.pairing == Pairing::Triangle,
        "isOnePair": run.only_pair().is_some(),
        "isFiltered": run.plan.options.drops_pairs(),
        "isCut": contents.listed < run.pairs.len(),
        "order": heat_map.map(HeatMap::order),
        "marks": marks(run.plan),
        "columns": Vec::from_iter(run.columns.iter().map(|column| column.name())),
    })
}

/// The mark between each two different letters that are identical (U and T) or similar.
fn marks(plan: &Plan) -> serde_json::Map<String, Value> {
    let letters = LETTERS.iter().copied().map(char::from);
    let known = Vec::from_iter(letters.filter(|&letter| plan.code(letter).is_some()));
    let pairs = known
        .iter()
        .flat_map(|&a| known.iter().map(move |&b| (a, b)));
    let marked = pairs.filter(|(a, b)| a != b).filter_map(|(a, b)| {
        let mark = if plan.are_matched(a, b) {
            "|"
        } else {
            plan.are_similar(a, b).then_some(":")?
        };
        Some((format!("{a}{b}"), mark.into()))
    });
    marked.collect()
}

fn page(run: &Collection) -> String {
    let has_map = run.question == Question::Pairs && run.only_pair().is_none();
    let heat_map = has_map.then(|| HeatMap::of(run));
    let drawn = heat_map.as_ref().and_then(|map| map.as_ref().ok());
    let (figures, grid) = rayon::join(
        || plots::overview_figures(run, heat_map.as_ref()),
        || drawn.and_then(|map| contents::grid(run, map)),
    );
    let contents = Contents::of(run, figures.len() + grid.as_ref().map_or(0, String::len));
    let facts = data(run, drawn, &contents).to_string();
    // Users' text is all packed, so nothing in the data can end its element.
    let data = json!({
        "run": packed(facts),
        "grid": grid,
        "table": contents.table,
        "letters": contents.letters,
        "paths": contents.paths.blocks,
        "plots": contents.plots.blocks,
    });
    let slots = [
        ("title", escaped(&sections::title(run))),
        ("answer", escaped(&answer::of(run))),
        ("notes", sections::notes(run)),
        ("omissions", sections::omissions(run, &contents)),
        ("figures", figures),
        ("methods", sections::methods(run)),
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
