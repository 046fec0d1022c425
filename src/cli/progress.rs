//! The progress bar, and the notice of a long job. Both count table cells.

use std::io::{self, IsTerminal};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use indicatif::{HumanDuration, ProgressBar, ProgressStyle};

use super::messages::Notes;

/// How often the bar moves. A run that is over sooner shows none.
const TICK: Duration = Duration::from_millis(200);

/// How long the pace is measured before a job's length is judged. Cells alone cannot tell it:
/// between similar sequences most are skipped.
const TRIAL: Duration = Duration::from_secs(2);

const HOUR: f64 = 3600.0;

#[derive(Default)]
pub(super) struct Progress {
    done: AtomicU64,
    /// 0 while it is not known.
    total: AtomicU64,
}

impl Progress {
    /// Reports from several threads may pass each other.
    pub(super) fn update(&self, progress: seqcmp::Progress) {
        self.done.fetch_max(progress.done, Relaxed);
        self.total.store(progress.total.unwrap_or(0), Relaxed);
    }

    /// Runs `work`, and meanwhile keeps the user informed.
    pub(super) fn during<T>(&self, notes: &Notes, work: impl FnOnce() -> T) -> T {
        if notes.quiet {
            return work();
        }
        thread::scope(|scope| {
            let (_running, finished) = mpsc::channel();
            // The work can do without a watcher that the system has no room for.
            (thread::Builder::new().spawn_scoped(scope, move || self.watch(notes, &finished))).ok();
            work()
        })
    }

    fn watch(&self, notes: &Notes, finished: &Receiver<()>) {
        let (mut first_sign, mut judged) = (None, false);
        while finished.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
            let (done, total) = (self.done.load(Relaxed), self.total.load(Relaxed));
            // What comes before the first cells, such as building an index, says nothing of the pace.
            first_sign = first_sign.or((done > 0).then(|| (Instant::now(), done)));
            let left = first_sign.and_then(|(since, before)| {
                time_left(since.elapsed(), done - before, total.saturating_sub(done))
            });
            if io::stderr().is_terminal() {
                show(
                    notes.bar.get_or_init(ProgressBar::no_length),
                    left,
                    done,
                    total,
                );
            }
            if let Some(left) = left.filter(|_| !judged) {
                judged = true;
                long_job_notice(left, total).inspect(|notice| notes.add(notice));
            }
        }
        if let Some(bar) = notes.bar.get() {
            bar.finish_and_clear();
        }
    }
}

fn show(bar: &ProgressBar, left: Option<Duration>, done: u64, total: u64) {
    let template = match total {
        0 => "{spinner} {human_pos} cells, {elapsed}",
        _ => "{wide_bar} {percent:>3}%, {elapsed}{msg}",
    };
    if let Ok(style) = ProgressStyle::with_template(template) {
        bar.set_style(style);
    }
    bar.update(|state| {
        state.set_len(total.max(done));
        state.set_pos(done);
    });
    let left = left.map(HumanDuration);
    bar.set_message(left.map_or_else(String::new, |left| format!(", about {left:#} left")));
}

/// At the mean pace so far, once that has been measured for long enough.
fn time_left(elapsed: Duration, done: u64, left: u64) -> Option<Duration> {
    let seconds = elapsed.as_secs_f64() * left as f64 / done as f64;
    Duration::try_from_secs_f64(seconds)
        .ok()
        .filter(|_| elapsed >= TRIAL)
}

fn long_job_notice(left: Duration, total: u64) -> Option<String> {
    let hours = left.as_secs_f64() / HOUR;
    let length = match hours {
        ..1.0 => return None,
        ..48.0 => format!("{hours:.1} hours"),
        _ => format!("{:.0} days", hours / 24.0),
    };
    Some(format!(
        "this is a long job: {:.1e} cells, which at the pace so far take about {length}",
        total as f64
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_time_left_is_told_only_after_the_trial() {
        assert_eq!(time_left(TICK, 1, 3000), None);
        assert_eq!(time_left(TRIAL, 0, 3000), None);
        assert_eq!(time_left(TRIAL, 1000, 2000), Some(2 * TRIAL));
    }

    #[test]
    fn only_a_job_of_an_hour_or_more_is_announced() {
        let notice = |total| long_job_notice(Duration::from_millis(total), total);
        assert_eq!(notice(0), None);
        assert_eq!(notice(3_500_000), None);
        assert!(notice(9_000_000).unwrap().ends_with("about 2.5 hours"));
        assert!(notice(864_000_000).unwrap().ends_with("about 10 days"));
    }
}
