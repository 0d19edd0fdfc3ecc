//! Spreads a list over the cores, and hands the results on in its order.

use std::collections::BTreeMap;
use std::num::NonZero;
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;
use std::thread;

/// Enough for the cores to finish together when the items differ in cost.
const CHUNKS_PER_THREAD: usize = 32;
/// So that the first results of a long list are out at once, and few wait in memory.
const LARGEST_CHUNK: usize = 1024;

/// Does `work` on ranges that make up `0..len`. An error of `take` stops the rest.
pub fn in_order<T: Send, E>(
    len: usize,
    work: impl Fn(Range<usize>) -> T + Sync,
    mut take: impl FnMut(T) -> Result<(), E>,
) -> Result<(), E> {
    let cores = if len > 1 { thread::available_parallelism().map_or(1, NonZero::get) } else { 1 };
    let size = (len / (cores * CHUNKS_PER_THREAD)).clamp(1, LARGEST_CHUNK);
    let (chunks, claimed) = (len.div_ceil(size), AtomicUsize::new(0));
    let work_on_next = || {
        let chunk = claimed.fetch_add(1, Ordering::Relaxed);
        (chunk < chunks).then(|| (chunk, work(chunk * size..len.min((chunk + 1) * size))))
    };
    thread::scope(|scope| {
        let (sender, receiver) = mpsc::channel();
        for sender in std::iter::repeat_n(sender, cores.min(chunks).saturating_sub(1)) {
            let worker =
                move || std::iter::from_fn(work_on_next).try_for_each(|done| sender.send(done));
            // This thread works too, so the list gets done even if no other can be started.
            let _ = thread::Builder::new().spawn_scoped(scope, worker);
        }
        let mut done = BTreeMap::new();
        for chunk in 0..chunks {
            while !done.contains_key(&chunk) {
                let next =
                    receiver.try_recv().ok().or_else(work_on_next).or_else(|| receiver.recv().ok());
                // Only a thread that has panicked leaves a chunk undone, and the scope passes that on.
                let Some((number, result)) = next else { return Ok(()) };
                done.insert(number, result);
            }
            done.remove(&chunk).map_or(Ok(()), &mut take)?;
        }
        Ok(())
    })
}
