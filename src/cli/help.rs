//! How each command's help differs from that of the options which it shares with the others.
//!
//! What is unlisted still parses, so that it can be refused with a reason.

use clap::Arg;
use seqcmp::{Column, Format, Preset, Value};

use super::mode;
use super::options::named;

/// Texts by the option's field.
type ByOption = &'static [(&'static str, &'static str)];

pub(super) struct Help {
    /// Where they are not those of `align`.
    defaults: &'static [ByOption],
    purposes: ByOption,
    unlisted_options: &'static str,
    unlisted_values: ByOption,
}

const OF_QUESTIONS: ByOption = &[
    ("strand", "both, for DNA and RNA"),
    ("circular", "declared"),
    ("format", "tsv"),
];

const OF_WHOLE_SEQUENCES: ByOption = &[
    ("mode", "overlap"),
    ("gap_open", "20 for DNA, 12 for protein"),
    ("gap_extend", "1"),
    ("unknown_score", "0"),
    ("min_overlap", "50"),
];

const NOT_IN_A_DATABASE: &str =
    "paired text any_order min_overlap value strict_names mode free_ends costs max_cost";

const MEASURE: Help = Help {
    defaults: &[],
    purposes: &[],
    unlisted_options: "",
    unlisted_values: &[],
};

pub(super) const ALIGN: Help = Help {
    unlisted_values: &[
        ("columns", "distance lcs_length lcs"),
        ("value", "lcs_length"),
    ],
    ..MEASURE
};

pub(super) const EDIT: Help = Help {
    unlisted_values: &[
        ("mode", "local"),
        ("format", "blast6"),
        ("columns", "score cost lcs_length lcs evalue bits"),
        ("value", "cost lcs_length"),
    ],
    ..MEASURE
};

pub(super) const LCS: Help = Help {
    unlisted_values: &[
        ("format", "blast6"),
        ("columns", "score cost distance evalue bits"),
        ("value", "cost"),
    ],
    ..MEASURE
};

pub(super) const IDENTITY: Help = Help {
    defaults: &[OF_QUESTIONS, OF_WHOLE_SEQUENCES, &[("rank_by", "identity")]],
    purposes: &[],
    unlisted_options: "skip_unknown drop_stop any_order max_evalue hits",
    unlisted_values: &[
        ("preset", "mutations find search"),
        ("format", "blast6"),
        ("columns", "distance lcs_length lcs evalue bits"),
        ("value", "lcs_length"),
    ],
};

pub(super) const MUTATIONS: Help = Help {
    defaults: &[
        OF_QUESTIONS,
        OF_WHOLE_SEQUENCES,
        &[("min_identity", "60 for DNA, 30 for protein"), ("top", "1")],
    ],
    purposes: &[
        ("min_identity", "Leave out samples of less identity"),
        ("top", "Keep the K best references of each sample"),
    ],
    unlisted_options: "skip_unknown drop_stop max_evalue hits value strict_names",
    unlisted_values: &[
        ("preset", "find search"),
        ("format", "matrix phylip clusters blast6"),
        ("columns", "distance lcs_length lcs evalue bits"),
    ],
};

pub(super) const FIND: Help = Help {
    defaults: &[OF_QUESTIONS],
    purposes: &[
        ("strand", "Whether the reverse complement is looked for too"),
        (
            "circular",
            "Take the targets as circles, so that a site may cross the origin",
        ),
        ("min_identity", "Keep sites with at least this identity"),
        (
            "top",
            "Keep the K closest sites of each pattern, closest first",
        ),
    ],
    unlisted_options: NOT_IN_A_DATABASE,
    unlisted_values: &[
        ("format", "matrix phylip table vcf clusters blast6"),
        ("columns", "score cost lcs_length lcs evalue bits"),
    ],
};

pub(super) const SEARCH: Help = Help {
    defaults: &[
        OF_QUESTIONS,
        &[
            ("matrix", "BLOSUM62; for DNA, match 2 and mismatch -3"),
            ("gap_open", "7 for DNA, 12 for protein"),
            ("gap_extend", "2 for DNA, 1 for protein"),
            ("max_evalue", "10"),
            ("hits", "1"),
        ],
    ],
    purposes: &[
        ("max_evalue", "Keep hits up to this E-value"),
        (
            "hits",
            "Up to N hits in one target, which share none of its residues",
        ),
        ("min_score", "Keep hits that score at least this"),
        ("min_identity", "Keep hits with at least this identity"),
        ("top", "Keep the K best hits of each query"),
    ],
    unlisted_options: NOT_IN_A_DATABASE,
    unlisted_values: &[
        (
            "preset",
            "identity mutations find needle stretcher sdt vsearch",
        ),
        ("format", "matrix phylip table vcf clusters"),
        ("columns", "cost distance lcs_length lcs"),
    ],
};

impl Help {
    pub(super) fn of(&self, mut arg: Arg) -> Arg {
        let id = arg.get_id().clone();
        let text = |texts: ByOption| {
            let entry = texts.iter().find(|(name, _)| id == *name);
            entry.map(|&(_, text)| text)
        };
        if self.unlisted_options.split(' ').any(|name| id == name) {
            return arg.hide(true);
        }
        if let Some(unlisted) = text(self.unlisted_values) {
            arg = match id.as_str() {
                "mode" => arg.value_parser(mode::parser(unlisted)),
                "preset" => arg.value_parser(named!(Preset, unlisted)),
                "format" => arg.value_parser(named!(Format, unlisted)),
                "columns" => arg.value_parser(named!(Column, unlisted)),
                "value" => arg.value_parser(named!(Value, unlisted)),
                _ => unreachable!("{id} has no parser here"),
            };
        }
        if let Some(purpose) = text(self.purposes) {
            arg = arg.help(purpose);
        }
        let Some(default) = self.defaults.iter().copied().find_map(text) else {
            return arg;
        };
        let help = arg.get_help().map(ToString::to_string).unwrap_or_default();
        let purpose = help.split(" [default").next().unwrap_or_default();
        arg.help(format!("{purpose} [default: {default}]"))
    }
}
