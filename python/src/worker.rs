//! A session on a thread of its own.
//!
//! A session must stay on the thread that made it, whereas Python hands objects from thread to thread. And the
//! caller stays free to watch for Ctrl-C, whatever the solver is doing.

use lpcad_smt::{Progress, Session};
use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, Sender};

/// The stack of a program's main thread on Linux, on which the solver is tested.
const STACK_BYTES: usize = 8 << 20;

/// A task, and the flag by which its caller ends it.
struct Job {
    task: Box<dyn FnOnce(&mut Session) + Send>,
    stop: Arc<Stop>,
}

/// A request to end a job. Unlike the solver's own flag, which each query clears, it lasts.
#[derive(Default)]
pub struct Stop {
    is_requested: AtomicBool,
    solver_flag: std::sync::OnceLock<Arc<AtomicBool>>,
}

impl Stop {
    /// Ends the job's running query, and all its later ones.
    pub fn request(&self) {
        self.is_requested.store(true, Ordering::SeqCst);
        self.pass_on();
    }

    fn pass_on(&self) {
        if self.is_requested.load(Ordering::SeqCst)
            && let Some(flag) = self.solver_flag.get()
        {
            flag.store(true, Ordering::SeqCst);
        }
    }
}

/// The way to a session's thread, which ends when this is dropped.
pub struct Worker {
    jobs: Option<Sender<Job>>,
    process: u32,
}

impl Worker {
    /// Starts the thread.
    pub fn start() -> io::Result<Worker> {
        let (jobs, queue) = mpsc::channel();
        std::thread::Builder::new().name("lpcad".into()).stack_size(STACK_BYTES).spawn(|| serve(queue))?;
        Ok(Worker { jobs: Some(jobs), process: std::process::id() })
    }

    /// Whether the thread is in this process. It does not live on in a forked child.
    pub fn is_here(&self) -> bool {
        self.process == std::process::id()
    }

    /// Has a task run. If the thread has gone, or the task panics, the channel closes without a result.
    pub fn submit<T: Send + 'static>(
        &self,
        stop: Arc<Stop>,
        task: impl FnOnce(&mut Session) -> T + Send + 'static,
    ) -> Receiver<T> {
        let (reply, result) = mpsc::channel();
        let task = Box::new(move |session: &mut Session| drop(reply.send(task(session))));
        if let Some(jobs) = &self.jobs
            && self.is_here()
        {
            let _ = jobs.send(Job { task, stop });
        }
        result
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        // After a fork, the channel may be locked by a thread that no longer exists.
        if !self.is_here() {
            std::mem::forget(self.jobs.take());
        }
    }
}

fn serve(queue: Receiver<Job>) {
    let mut session = Session::new();
    for Job { task, stop } in queue {
        stop.solver_flag.get_or_init(|| session.solver().interrupt_flag());
        session.solver().observe(move |_: Progress| stop.pass_on());
        task(&mut session);
    }
}
