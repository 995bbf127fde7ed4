//! What signals mean to a series of runs.

use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGTERM};
use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

/// The signals that have come.
#[derive(Default)]
pub struct Signals {
    is_stopped: Arc<AtomicBool>,
    is_resumed: Arc<AtomicBool>,
    resumptions: AtomicU64,
}

impl Signals {
    /// Starts to listen.
    pub fn listen() -> io::Result<Signals> {
        let signals = Signals::default();
        for signal in [SIGINT, SIGTERM, SIGHUP] {
            if !is_ignored(signal) {
                signal_hook::flag::register(signal, signals.is_stopped.clone())?;
            }
        }
        signal_hook::flag::register(SIGCONT, signals.is_resumed.clone())?;
        Ok(signals)
    }

    /// Whether the user wants all runs to end.
    pub fn is_stopped(&self) -> bool {
        self.is_stopped.load(Ordering::Relaxed)
    }

    /// A count that grows whenever this program goes on after it was suspended.
    pub fn resumptions(&self) -> u64 {
        if self.is_resumed.load(Ordering::SeqCst) {
            // Counted before the flag is cleared, so that no thread sees neither.
            self.resumptions.fetch_add(1, Ordering::SeqCst);
            self.is_resumed.store(false, Ordering::SeqCst);
        }
        self.resumptions.load(Ordering::SeqCst)
    }
}

/// Whether whoever started this program has it ignore a signal, as `nohup` does.
fn is_ignored(signal: i32) -> bool {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| u64::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
    mask.is_some_and(|mask| mask & (1 << (signal - 1)) != 0)
}
