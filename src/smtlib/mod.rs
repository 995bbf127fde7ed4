//! SMT-LIB text in and out.

mod backend;
mod builtins;
mod cardinality;
mod command;
mod declarations;
mod encoding;
mod fault;
mod ignored;
mod labels;
mod lexer;
mod models;
mod numbers;
mod objectives;
mod options;
mod parts;
mod proofs;
mod queries;
mod reader;
mod scopes;
mod session;
mod settings;
mod sorts;
mod symbols;
mod table;
mod termination;
mod terms;
mod values;

pub use parts::{PartError, SplitQuery};
pub use session::Session;
pub use settings::Setting;
