//! The module `lpcad._native`: a session that takes SMT-LIB text. All else is written in Python.

mod worker;

use lpcad_smt::Error;
use pyo3::prelude::*;
use std::sync::mpsc::RecvTimeoutError;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;
use worker::{Stop, Worker};

pyo3::import_exception!(lpcad._errors, Z3Exception);
pyo3::import_exception!(lpcad._errors, NoAnswer);

/// The time between two looks for Ctrl-C.
const SIGNAL_INTERVAL: Duration = Duration::from_millis(20);

fn exception(error: Error) -> PyErr {
    match error {
        Error::Unknown(reason) => NoAnswer::new_err(reason.to_string()),
        error => Z3Exception::new_err(error.to_string()),
    }
}

/// An interpreter of SMT-LIB scripts.
#[pyclass(frozen, module = "lpcad._native")]
struct Session {
    worker: Worker,
    /// What ends the latest call.
    latest: Mutex<Arc<Stop>>,
}

impl Session {
    fn latest(&self) -> MutexGuard<'_, Arc<Stop>> {
        self.latest.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Runs a task without the interpreter's lock. If a signal's handler raises, the task is left to wind down alone.
    fn call<T: Send + 'static>(
        &self,
        py: Python<'_>,
        task: impl FnOnce(&mut lpcad_smt::Session) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<T> {
        let stop = Arc::new(Stop::default());
        *self.latest() = stop.clone();
        let mut result = self.worker.submit(stop.clone(), task);
        loop {
            let waiting = &mut result;
            match py.detach(move || waiting.recv_timeout(SIGNAL_INTERVAL)) {
                Ok(outcome) => return outcome.map_err(exception),
                Err(RecvTimeoutError::Timeout) => py.check_signals().inspect_err(|_| stop.request())?,
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(Z3Exception::new_err("the solver has failed; please report the input"));
                }
            }
        }
    }
}

#[pymethods]
impl Session {
    #[new]
    fn new() -> PyResult<Session> {
        Ok(Session { worker: Worker::start()?, latest: Mutex::default() })
    }

    /// Whether it can be used: that is, whether this process made it.
    fn is_here(&self) -> bool {
        self.worker.is_here()
    }

    /// Runs commands, and returns their replies.
    fn execute(&self, py: Python<'_>, script: String) -> PyResult<String> {
        self.call(py, move |session| Ok(session.execute(&script)))
    }

    /// Sets an option of ours or of z3, and tells whether it is supported.
    fn set_option(&self, py: Python<'_>, name: String, value: String) -> PyResult<bool> {
        self.call(py, move |session| session.set_foreign_option(&name, &value))
    }

    /// The solution set of the assertions as an indented tree.
    fn readable_caf(&self, py: Python<'_>) -> PyResult<String> {
        self.call(py, lpcad_smt::Session::readable_caf)
    }

    /// A picture of that set in SVG.
    fn plot(&self, py: Python<'_>) -> PyResult<String> {
        self.call(py, lpcad_smt::Session::plot)
    }

    /// Has the independent checker read a script and the answers to it. Returns its objection, if it has one.
    fn objection(&self, py: Python<'_>, script: String, answers: String) -> PyResult<Option<String>> {
        self.call(py, move |_| {
            Ok(lpcad_check::check(script.as_bytes(), answers.as_bytes()).err().map(|fault| fault.to_string()))
        })
    }

    /// Ends the call that another thread is in.
    fn interrupt(&self) {
        self.latest().request();
    }
}

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<Session>()
}
