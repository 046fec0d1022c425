//! The command line: arguments, messages, progress and exit status.

mod advice;
mod align;
mod command;
mod edit;
mod failure;
mod help;
mod input;
mod job;
mod lcs;
mod manual;
mod matrices;
mod memory;
mod merge;
mod messages;
mod mode;
mod options;
mod progress;
mod questions;
mod refusals;
mod run;
mod threads;
mod tips;
mod warnings;
mod weighted;

pub(crate) use command::main;
