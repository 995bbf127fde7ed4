//! z3 and cvc5 as judges, where they are installed.

use crate::judges::{Verdicts, verdicts};
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

/// A solver that can judge.
#[derive(Clone, Copy, Debug)]
pub enum Kind {
    Z3,
    Cvc5,
}

pub struct Peer {
    pub kind: Kind,
    process: Child,
    lines: Receiver<String>,
}

impl Peer {
    /// Starts the program that `HUNT_Z3` or `HUNT_CVC5` names. It is asked for by name because these have
    /// faults of their own, which differ between versions and must not fail the quick slice.
    pub fn find(kind: Kind) -> Option<Peer> {
        let (variable, arguments) = match kind {
            Kind::Z3 => ("HUNT_Z3", ["-in", "-t:100"]),
            Kind::Cvc5 => ("HUNT_CVC5", ["--incremental", "--tlimit-per=100"]),
        };
        let mut command = Command::new(std::env::var_os(variable)?);
        command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        let mut process = command.spawn().expect("the variable names a program");
        let output = BufReader::new(process.stdout.take().unwrap());
        let (sender, lines) = mpsc::channel();
        std::thread::spawn(move || output.lines().map_while(Result::ok).try_for_each(|line| sender.send(line)));
        Some(Peer { kind, process, lines })
    }

    /// The verdicts that it reaches in time. If it hangs or crashes, it is started again.
    pub fn verdicts(&mut self, logic: &str, script: &str) -> Verdicts {
        let script = format!("(reset)(set-logic {logic}){script}(echo \"end\")\n");
        let _ = self.process.stdin.as_ref().unwrap().write_all(script.as_bytes());
        let mut replies = String::new();
        loop {
            match self.lines.recv_timeout(Duration::from_millis(400)) {
                Ok(line) if line.trim_matches('"') == "end" => break,
                Ok(line) => replies += &(line + "\n"),
                Err(_) => {
                    *self = Peer::find(self.kind).unwrap();
                    break;
                }
            }
        }
        // After an error, z3 answers for the assertions that it did accept.
        verdicts(replies.split("(error").next().unwrap())
    }
}

impl Drop for Peer {
    fn drop(&mut self) {
        let _ = self.process.kill().and_then(|()| self.process.wait());
    }
}
