//! Ctrl-C, which must leave no temporary file.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use helicity_commands::Session;
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{flag, low_level};

/// Runs `work`. A signal ends the process at once, or as soon as `session` has removed its
/// temporary file. Either way the process dies of it, so that a shell's loop stops too.
pub fn guarded<T>(session: &Session, work: impl FnOnce() -> T) -> T {
    let received = Arc::new(AtomicUsize::new(0));
    for signal in [SIGINT, SIGTERM] {
        // Where a handler cannot be set, the signal keeps its usual effect.
        let _ = flag::register(signal, session.cancelled())
            .and_then(|_| flag::register_usize(signal, received.clone(), signal as usize))
            .and_then(|_| flag::register_conditional_default(signal, session.tidy()));
    }
    let result = work();
    if let signal @ 1.. = received.load(Ordering::SeqCst) {
        let _ = low_level::emulate_default_handler(signal as i32);
    }
    result
}
