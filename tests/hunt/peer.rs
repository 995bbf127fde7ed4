//! z3 as a judge, where it is installed.

use crate::judges::{Verdicts, verdicts};
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

pub struct Peer {
    process: Child,
    lines: Receiver<String>,
}

impl Peer {
    /// Starts the program that `HUNT_Z3` names. It is asked for by name because z3 has faults of its
    /// own, which differ between versions and must not fail the quick slice.
    pub fn find() -> Option<Peer> {
        let mut command = Command::new(std::env::var_os("HUNT_Z3")?);
        let mut process =
            command.arg("-in").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().expect("HUNT_Z3 names a program");
        let (output, (sender, lines)) = (BufReader::new(process.stdout.take().unwrap()), mpsc::channel());
        std::thread::spawn(move || output.lines().map_while(Result::ok).try_for_each(|line| sender.send(line)));
        Some(Peer { process, lines })
    }

    /// The verdicts that z3 reaches in time. If it hangs or crashes, it is started again.
    pub fn verdicts(&mut self, script: &str) -> Verdicts {
        let script = format!(
            "(reset)(set-option :timeout 100)(set-logic {}){script}(echo \"end\")\n",
            if script.contains(" Real)) ") || script.contains(" Bool)) ") { "NRA" } else { "QF_NRA" }
        );
        let _ = self.process.stdin.as_ref().unwrap().write_all(script.as_bytes());
        let mut replies = String::new();
        loop {
            match self.lines.recv_timeout(Duration::from_millis(400)) {
                Ok(line) if line == "end" => break,
                Ok(line) => replies += &(line + "\n"),
                Err(_) => {
                    *self = Peer::find().unwrap();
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
