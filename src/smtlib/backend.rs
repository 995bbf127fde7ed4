//! A session as a backend of the `smtlib` crates, without a process in between.

use super::Session;
use smtlib_lowlevel::{Error, ast, backend};

impl backend::Backend for Session {
    fn exec(&mut self, command: ast::Command<'_>) -> Result<String, Error> {
        Ok(self.execute(&command.to_string()))
    }
}
