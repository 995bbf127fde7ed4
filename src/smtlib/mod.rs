//! SMT-LIB text in and out.

mod backend;
mod builtins;
mod command;
mod encoding;
mod fault;
mod lexer;
mod queries;
mod reader;
mod session;
mod settings;
mod symbols;
mod terms;
mod values;

pub use session::Session;
pub use settings::Setting;
