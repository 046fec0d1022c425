//! The command's own reading of its flags, which makes each of them a keyword.
//!
//! These are the command's source files. One has a stand-in: [`messages`] keeps the notes in place
//! of printing them.

#![allow(
    dead_code,
    reason = "files, terminals and exit status are the command's"
)]

#[path = "../../src/cli/advice.rs"]
mod advice;
#[path = "../../src/cli/align.rs"]
mod align;
#[path = "../../src/cli/edit.rs"]
mod edit;
#[path = "../../src/cli/failure.rs"]
mod failure;
#[path = "../../src/cli/help.rs"]
mod help;
#[path = "../../src/cli/input.rs"]
mod input;
#[path = "../../src/cli/job.rs"]
mod job;
#[path = "../../src/cli/lcs.rs"]
mod lcs;
#[path = "../../src/cli/memory.rs"]
mod memory;
#[path = "../../src/cli/mode.rs"]
mod mode;
#[path = "../../src/cli/options.rs"]
mod options;
#[path = "../../src/cli/questions.rs"]
mod questions;
#[path = "../../src/cli/refusals.rs"]
mod refusals;
#[path = "../../src/cli/threads.rs"]
mod threads;
#[path = "../../src/cli/warnings.rs"]
mod warnings;
#[path = "../../src/cli/weighted.rs"]
mod weighted;

mod kept;
mod messages;
mod parsed;

pub(crate) use advice::explained;
pub(crate) use memory::fewer_threads;
pub(crate) use messages::take_notes;
pub(crate) use parsed::{Parsed, Set, definition};
