//! Terms as the user wrote them: building, printing, evaluating, and lowering to formulas.

mod division;
mod evaluate;
mod infix;
mod lower;
mod node;
mod print;
mod raise;
mod scaled;
mod typed;
mod value;

pub use division::Division;
pub use evaluate::{Evaluator, Interpretation};
pub use infix::Infix;
pub use lower::Lowering;
pub use node::{Op, Sort, Term};
pub use print::{Quoted, Smtlib};
pub use raise::Names;
pub use typed::{BoolTerm, RealTerm};
pub use value::{AlgebraicNumber, Value};
