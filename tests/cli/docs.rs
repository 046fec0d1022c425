//! Runs the `console` blocks of the README and the manual, and compares what they print and
//! whether they succeed.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::support::{ROOT, Run, SEQCMP, Scratch};

/// Each `$ command` of a page, with the lines below it.
fn examples(page: &str) -> Vec<(&str, String)> {
    let mut examples: Vec<(&str, String)> = Vec::new();
    for block in page.split("```console\n").skip(1) {
        for line in block.lines().take_while(|&line| line != "```") {
            match line.strip_prefix("$ ") {
                Some(command) => examples.push((command, String::new())),
                None => examples.last_mut().unwrap().1 += &format!("{line}\n"),
            }
        }
    }
    examples
}

/// Editors drop white space at the ends of lines, so it does not count.
fn trimmed(text: &str) -> String {
    Vec::from_iter(text.trim_end().lines().map(str::trim_end)).join("\n")
}

fn markdown_in(directory: &str) -> impl Iterator<Item = PathBuf> {
    let entries = fs::read_dir(Path::new(ROOT).join(directory)).unwrap();
    let paths = entries.map(|entry| entry.unwrap().path());
    paths.filter(|path| path.extension().is_some_and(|extension| extension == "md"))
}

#[test]
fn examples_print_what_the_pages_show() {
    let folder = Path::new(SEQCMP).parent().unwrap().display();
    let search_path = format!("{folder}:{}", std::env::var("PATH").unwrap());
    let (mut count, mut faults) = (0, String::new());
    for path in markdown_in("").chain(markdown_in("docs")) {
        let scratch = Scratch::new();
        std::os::unix::fs::symlink(Path::new(ROOT).join("data"), scratch.path("data")).unwrap();
        for (command, shown) in examples(&fs::read_to_string(&path).unwrap()) {
            let mut shell = Command::new("bash");
            shell.args(["-c", &format!("set -o pipefail; exec 2>&1; {command}")]);
            let run = Run::of(
                shell
                    .current_dir(scratch.path(""))
                    .env("PATH", &search_path),
            );
            let should_succeed = !shown.contains("seqcmp: error:");
            if trimmed(&run.stdout) != trimmed(&shown) || (run.status == Some(0)) != should_succeed
            {
                let Run { status, stdout, .. } = run;
                faults += &format!(
                    "\n{}:\n$ {command}\n{stdout}(status {status:?})",
                    path.display()
                );
            }
            count += 1;
        }
    }
    assert!(count > 0 && faults.is_empty(), "printed instead:{faults}");
}

#[test]
fn each_task_of_the_readme_runs_cleanly() {
    let readme = fs::read_to_string(Path::new(ROOT).join("README.md")).unwrap();
    let tasks =
        (readme.lines()).filter_map(|line| line.split_once("| `seqcmp ")?.1.strip_suffix("` |"));
    let outputs = Vec::from_iter(tasks.map(|task| Scratch::new().output(task)));
    assert!(outputs.len() >= 8 && outputs[0].starts_with("query\ttarget\tidentity"));
}
