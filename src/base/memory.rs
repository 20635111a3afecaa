//! Taking large amounts of memory without aborting.
//!
//! A failed allocation ends a Rust process. So work whose size the input decides asks first, and reports a limit if the
//! system says no, as it does under `ulimit -d` or `ulimit -v`.

/// Amounts below this are taken without asking.
const TRIFLE: usize = 16 << 20;

/// What is left free after a large amount, for reporting results and for all that is taken without asking.
const MARGIN: usize = 160 << 20;

/// A vector doubles until it has this many items.
const DOUBLING_LIMIT: usize = 1 << 16;

/// Whether the system would give this many more bytes.
pub fn is_granted(bytes: usize) -> bool {
    bytes < TRIFLE || is_granted_on_top(bytes)
}

/// The same for an amount that adds to much that is taken already, so that even a small one could be too much.
pub fn is_granted_on_top(bytes: usize) -> bool {
    // The pages are never touched, so asking takes no real memory.
    let mut trial = Vec::<u8>::new();
    let granted = trial.try_reserve_exact(bytes.saturating_add(MARGIN)).is_ok();
    std::hint::black_box(&trial);
    granted
}

/// How many spare items a vector of some length is given when it grows.
///
/// Doubling a large one would ask for twice the memory limit. Growing it often is cheap, because the system's
/// allocator remaps a large block and does not copy it.
pub fn headroom(length: usize) -> usize {
    (length / 16).max(length.min(DOUBLING_LIMIT)).max(4)
}

/// Makes room in a vector for one more item, unless the system refuses.
#[inline]
pub fn has_room_for_one<T>(items: &mut Vec<T>) -> bool {
    items.len() < items.capacity() || items.try_reserve_exact(headroom(items.len())).is_ok()
}
