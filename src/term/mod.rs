//! Terms as the user wrote them: building, printing and evaluating.

mod evaluate;
mod function;
mod infix;
mod measure;
mod model;
mod node;
mod operators;
mod print;
mod raise;
mod rewrite;
mod sort;
mod typed;
mod value;
mod view;

pub use evaluate::Evaluator;
pub use function::{Declaration, Function};
pub use infix::Infix;
pub use measure::Features;
pub use model::{Interpretation, Row, Table};
pub use node::{Op, Term};
pub use print::{Quoted, Smtlib};
pub use raise::{Names, Powers};
pub use sort::Sort;
pub use typed::{BoolTerm, RealTerm};
pub use value::{AlgebraicNumber, Value};
pub use view::{BoolView, RealView, Relation, Variable};
