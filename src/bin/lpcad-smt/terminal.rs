//! What goes on around a query: Ctrl-C, a reader that has gone, and a line of progress.

use lpcad_smt::{Progress, Solver};
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use signal_hook::consts::SIGINT;
use signal_hook::flag;
use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

const CLEAR_LINE: &str = "\r\x1b[K";

/// Makes Ctrl-C end the running query, or the process if there is none.
pub fn attach(solver: &mut Solver, shows_progress: bool) {
    let is_idle = Arc::new(AtomicBool::new(true));
    // Without the handlers Ctrl-C ends the process, which is no reason to stop.
    let _ = flag::register_conditional_default(SIGINT, is_idle.clone())
        .and_then(|_| flag::register(SIGINT, solver.interrupt_flag()));
    let shows_progress = shows_progress && io::stderr().is_terminal();
    let has_line = AtomicBool::new(false);
    let bounds = Mutex::new(String::new());
    solver.observe(move |progress| match progress {
        Progress::Running(_) if output_is_closed() => std::process::exit(0),
        Progress::Running(time) if shows_progress && time.as_secs() > 0 => {
            has_line.store(true, Ordering::Relaxed);
            let bounds = bounds.lock().unwrap_or_else(PoisonError::into_inner);
            let _ =
                write!(io::stderr(), "{CLEAR_LINE}Working for {} s; {bounds}Ctrl-C ends this query", time.as_secs());
        }
        Progress::Running(_) => {}
        Progress::Narrowed(known) => {
            *bounds.lock().unwrap_or_else(PoisonError::into_inner) =
                format!("{:.6} <= optimum <= {:.6}; ", known.lower(), known.upper());
        }
        _ => {
            bounds.lock().unwrap_or_else(PoisonError::into_inner).clear();
            is_idle.store(progress == Progress::Finished, Ordering::Relaxed);
            if has_line.swap(false, Ordering::Relaxed) {
                let _ = write!(io::stderr(), "{CLEAR_LINE}");
            }
        }
    });
}

fn output_is_closed() -> bool {
    let output = io::stdout();
    let mut watched = [PollFd::new(&output, PollFlags::empty())];
    poll(&mut watched, Some(&Timespec::default())).is_ok()
        && watched[0].revents().intersects(PollFlags::ERR | PollFlags::HUP)
}
