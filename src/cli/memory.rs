//! Work under a limit on memory, such as a cluster sets with `ulimit -v`.

/// The address space that a thread may take: glibc reserves 128 MB to find it a heap, and it has its tables.
const BYTES_A_THREAD: u64 = 200 << 20;

/// The most threads that the limit has room for, if those are fewer than `wanted`. 0 is all cores.
pub(crate) fn fewer_threads(wanted: usize) -> Option<usize> {
    let most = (limit()? / BYTES_A_THREAD).max(1) as usize;
    let cores = || std::thread::available_parallelism().map_or(1, usize::from);
    (most < if wanted == 0 { cores() } else { wanted }).then_some(most)
}

/// Rust tells of an allocation that fails, and aborts. Under a limit that is no bug, but a failure like any other.
pub(super) fn fail_plainly() {
    #[cfg(target_os = "linux")]
    if limit().is_some() {
        let always = std::sync::Arc::new(true.into());
        signal_hook::flag::register_conditional_shutdown(signal_hook::consts::SIGABRT, 1, always)
            .ok();
    }
}

#[cfg(target_os = "linux")]
fn limit() -> Option<u64> {
    use rustix::process::{Resource, getrlimit};
    [Resource::As, Resource::Data]
        .into_iter()
        .filter_map(|resource| getrlimit(resource).current)
        .min()
}

#[cfg(not(target_os = "linux"))]
fn limit() -> Option<u64> {
    None
}
