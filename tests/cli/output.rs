//! `-o` gives a whole file or leaves the earlier one, and a failed write is never passed over.

use std::fs;
use std::io::{self, Write};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::process::{Command, Stdio};

use flate2::read::GzDecoder;

use crate::support::{Run, SEQCMP, Scratch, random_dna};

const EDIT: &str = "edit in.fa --columns distance";
const RESULT: &str = "distance\n1\n";

/// Runs a Bash script in which `seqcmp` is the command under test.
pub fn shell(scratch: &Scratch, script: &str) -> Run {
    let script = format!("seqcmp() {{ \"$0\" \"$@\"; }}; {script}");
    Run::of(
        Command::new("bash")
            .args(["-c", &script, SEQCMP])
            .current_dir(scratch.path("")),
    )
}

fn scratch() -> Scratch {
    Scratch::with(&[("in.fa", ">a\nACGT\n>b\nACG\n"), ("out", "earlier")])
}

fn text(scratch: &Scratch, name: &str) -> String {
    fs::read_to_string(scratch.path(name)).unwrap()
}

#[track_caller]
fn assert_untouched(scratch: &Scratch) {
    assert_eq!(text(scratch, "out"), "earlier");
    assert_eq!(
        fs::read_dir(scratch.path("")).unwrap().count(),
        2,
        "a file was left behind"
    );
}

#[test]
fn a_replaced_file_keeps_its_permissions_and_a_new_one_follows_the_umask() {
    let scratch = scratch();
    shell(
        &scratch,
        &format!("umask 027; chmod 604 out; seqcmp {EDIT} -o out && seqcmp {EDIT} -o new"),
    )
    .says(0, &[]);
    for (name, mode) in [("out", 0o604), ("new", 0o640)] {
        assert_eq!(text(&scratch, name), RESULT);
        assert_eq!(
            fs::metadata(scratch.path(name))
                .unwrap()
                .permissions()
                .mode()
                & 0o777,
            mode
        );
    }
    assert_eq!(fs::read_dir(scratch.path("")).unwrap().count(), 3);
}

#[test]
fn a_symbolic_link_is_followed_and_a_hard_link_keeps_the_earlier_file() {
    let scratch = scratch();
    fs::create_dir(scratch.path("links")).unwrap();
    fs::hard_link(scratch.path("out"), scratch.path("backup")).unwrap();
    for name in ["out", "absent"] {
        let link = format!("links/{name}");
        symlink(format!("../{name}"), scratch.path(&link)).unwrap();
        scratch.output(&format!("{EDIT} -o {link}"));
        assert!(scratch.path(&link).is_symlink());
        assert_eq!(text(&scratch, name), RESULT);
    }
    assert_eq!(text(&scratch, "backup"), "earlier");
}

#[test]
fn bad_input_leaves_the_earlier_file() {
    let scratch = scratch();
    shell(
        &scratch,
        "printf '>a\\nAC\\n>b\\nA%%\\n' | seqcmp edit - in.fa -o out",
    )
    .says(1, &["'%'"]);
    assert_untouched(&scratch);
}

#[test]
fn a_write_that_fails_half_way_leaves_the_earlier_file() {
    let scratch = scratch();
    fs::write(scratch.path("in.fa"), random_dna(1, 100, 20)).unwrap();
    shell(
        &scratch,
        "trap '' XFSZ; ulimit -f 8; seqcmp edit in.fa -o out",
    )
    .says(1, &["cannot write out"]);
    assert_untouched(&scratch);
}

#[test]
fn a_signal_leaves_the_earlier_file_and_no_other() {
    // Long headers make it cheap to stream more than the command reads before it starts to write.
    let queries = format!(">q {}\nACGT\n", "x".repeat(10_000)).repeat(4000);
    for signal in ["TERM", "KILL"] {
        let scratch = scratch();
        let mut child = scratch
            .command("edit - in.fa -q -o out")
            .stdin(Stdio::piped())
            .spawn()
            .unwrap();
        let mut still_open = child.stdin.take().unwrap();
        still_open.write_all(queries.as_bytes()).unwrap();
        shell(&scratch, &format!("kill -{signal} {}", child.id())).says(0, &[]);
        assert_eq!(child.wait().unwrap().code(), None);
        assert_untouched(&scratch);
    }
}

#[test]
fn an_input_is_not_written_over_by_any_name() {
    let scratch = scratch();
    let (input, matrix) = (
        text(&scratch, "in.fa"),
        "A C G T\nA 1\nC 0 1\nG 0 0 1\nT 0 0 0 1\n",
    );
    fs::write(scratch.path("matrix"), matrix).unwrap();
    symlink("in.fa", scratch.path("soft")).unwrap();
    fs::hard_link(scratch.path("in.fa"), scratch.path("hard")).unwrap();
    for arguments in [
        "in.fa -o ./in.fa",
        "in.fa -o soft",
        "in.fa -o hard",
        "- -o in.fa < in.fa",
        "in.fa >> in.fa",
        "in.fa --matrix matrix -o matrix",
    ] {
        shell(&scratch, &format!("seqcmp align {arguments}")).says(1, &["also an input"]);
    }
    assert_eq!(
        [text(&scratch, "in.fa"), text(&scratch, "matrix")],
        [&input, matrix]
    );
}

#[test]
fn fifos_and_descriptors_are_written_directly() {
    let scratch = scratch();
    let script = format!(
        "mkfifo fifo; cat fifo & seqcmp {EDIT} -o fifo; wait; test -p fifo && seqcmp {EDIT} -o /dev/stdout >> out"
    );
    assert_eq!(shell(&scratch, &script).stdout, RESULT);
    assert_eq!(text(&scratch, "out"), format!("earlier{RESULT}"));
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_device_is_an_error() {
    shell(&scratch(), &format!("seqcmp {EDIT} > /dev/full"))
        .says(1, &["cannot write standard output"]);
}

#[test]
fn a_gz_name_is_compressed() {
    let scratch = scratch();
    scratch.output(&format!("{EDIT} -o out.tsv.gz"));
    let packed = fs::File::open(scratch.path("out.tsv.gz")).unwrap();
    assert_eq!(io::read_to_string(GzDecoder::new(packed)).unwrap(), RESULT);
}

#[test]
fn names_that_cannot_be_written_are_refused() {
    let scratch = scratch();
    for (name, cause) in [
        ("absent/out", "directory absent does not exist"),
        ("absent/", "not the name of a file"),
        (".", "directory"),
        ("out.xz", "only .gz"),
        ("out.bgz", "only .gz"),
    ] {
        scratch
            .run(&format!("{EDIT} -o {name}"))
            .says(1, &[&format!("cannot write {name}"), cause]);
    }
    assert_untouched(&scratch);
}

#[cfg(target_os = "linux")]
#[test]
fn a_limit_on_memory_lowers_the_threads_or_ends_the_run_plainly() {
    let scratch = Scratch::with(&[
        ("long", &format!(">a\n{}\n", "ACGT".repeat(10_000_000))),
        ("short", ">b\nA\n"),
        (
            "read",
            &format!("@a\n{0}\n+\n{0}\n", "A".repeat(40_000_000)),
        ),
    ]);
    let limited = |kilobytes: u32, arguments: &str| {
        let command = format!(
            "ulimit -v {kilobytes}; exec '{}' {arguments} >/dev/null",
            SEQCMP
        );
        Run::of(
            Command::new("sh")
                .args(["-c", &command])
                .current_dir(scratch.path("")),
        )
    };
    limited(1_000_000, "align short short -j 32").says(0, &["room for --threads 4"]);
    limited(250_000, "lcs long short -f pair --width 0").says(1, &["memory"]);
    // Whichever step it is that lacks the room, the message names the record.
    for kilobytes in [110_000, 130_000, 150_000] {
        limited(kilobytes, "edit short read -j 1 --max-distance 1")
            .says(1, &["read, line ", "memory"]);
    }
}

#[test]
fn a_query_with_more_text_than_a_portion_is_written_whole() {
    let query = crate::support::bases(1, 20_000);
    let scratch = Scratch::with(&[
        ("q", &format!(">q\n{query}\n")),
        ("t", &random_dna(2, 900, 12)),
    ]);
    let command = "align q t --mode local -f sam";
    let sam = scratch.output(command);
    let records = Vec::from_iter(
        sam.lines()
            .filter(|line| !line.starts_with('@'))
            .map(|line| Vec::from_iter(line.split('\t'))),
    );
    assert!(
        records
            .iter()
            .map(|record| record[2])
            .eq((0..900).map(|index| format!("s{index}")))
    );
    assert_eq!(records.iter().filter(|record| record[1] == "0").count(), 1);
    scratch.assert_shards_merge(command);
}
