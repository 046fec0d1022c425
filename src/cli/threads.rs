//! The option that sets the number of threads.

use clap::Args;
use clap::builder::RangedU64ValueParser;
use rayon::{ThreadPool, ThreadPoolBuilder};

use super::failure::Failure;
use super::memory;
use super::messages::Notes;

const MOST_THREADS: u64 = 4096;

#[derive(Debug, Args)]
pub(super) struct Threads {
    /// Threads to use [default: all cores]
    #[arg(short = 'j', long, value_name = "N", help_heading = "Running")]
    #[arg(value_parser = RangedU64ValueParser::<usize>::new().range(0..=MOST_THREADS))]
    threads: Option<usize>,
}

impl Threads {
    pub(super) fn pool(&self, notes: &Notes) -> Result<ThreadPool, Failure> {
        let mut count = self.threads.unwrap_or(0);
        if let Some(most) = memory::fewer_threads(count) {
            notes.add(&format!(
                "the limit on memory has room for --threads {most}, and no more are used"
            ));
            count = most;
        }
        let builder = ThreadPoolBuilder::new().num_threads(count);
        // What one thread has read is then still in its cache.
        let pool = match count {
            1 => builder.use_current_thread().build(),
            _ => builder.build(),
        };
        pool.map_err(|cause| Failure::Data(format!("cannot start threads: {cause}")))
    }
}
