//! Values for an axiom's variables at which its applications become ones that occur already.
//!
//! Any instance is true, so matching may be loose. It must only keep each variable to its sort.

use crate::budget::{self, Limited};
use crate::term::{Function, Op, Sort, Term};
use rustc_hash::{FxHashMap, FxHashSet};

/// The most instances of one axiom that are looked at in a round.
const CANDIDATE_LIMIT: usize = 1000;

/// A value for each bound variable that has got one.
pub type Values = Vec<Option<Term>>;

/// The applications without bound variables, by function.
pub struct Applications(FxHashMap<Function, Vec<Term>>);

impl Applications {
    /// The applications among these terms.
    pub fn among(ground: &[Term]) -> Applications {
        let mut by_function = FxHashMap::<Function, Vec<Term>>::default();
        for term in ground {
            if let Op::Apply(function) = term.op() {
                by_function.entry(function.clone()).or_default().push(term.clone());
            }
        }
        Applications(by_function)
    }

    /// Values for the variables of a quantifier.
    pub fn matches(&self, quantifier: &Term) -> Limited<Vec<Values>> {
        let symbols = quantifier.bound_symbols();
        let mut patterns = Term::parts([quantifier.body()], |_| true);
        patterns.retain(|part| matches!(part.op(), Op::Apply(_)));
        let mut found = Vec::new();
        let mut seen = FxHashSet::default();
        let mut pending = std::collections::VecDeque::from([vec![None; symbols.len()]]);
        // Each match gives more variables a value, until no pattern has one to give.
        while let Some(values) = pending.pop_front() {
            let mut is_extended = false;
            for pattern in patterns.iter().filter(|_| values.contains(&None)) {
                let Op::Apply(function) = pattern.op() else { continue };
                for ground in self.0.get(function).into_iter().flatten() {
                    budget::step(100)?;
                    let mut more = values.clone();
                    if bind_arguments(pattern, ground, symbols, &mut more) && more != values {
                        is_extended = true;
                        if seen.len() < CANDIDATE_LIMIT && seen.insert(more.clone()) {
                            pending.push_back(more);
                        }
                    }
                }
            }
            if !is_extended && values.iter().any(Option::is_some) {
                found.push(values);
            }
        }
        Ok(found)
    }
}

/// Whether a variable among the arguments of `parent` may get the term that another use of its operator has there.
pub fn may_take(parent: &Term, variable: &Term, value: &Term) -> bool {
    if variable.sort() != Sort::Foreign && value.sort() != Sort::Foreign {
        return value.sort().fits(variable.sort());
    }
    // Only a declaration vouches for the sort of a term of another theory.
    matches!(parent.op(), Op::Apply(Function::Declared(_)))
}

/// Binds the variables in the arguments of `pattern`; false if one has another value already.
fn bind_arguments(pattern: &Term, ground: &Term, symbols: &[Term], values: &mut Values) -> bool {
    pattern.args().iter().zip(ground.args()).all(|(own, other)| {
        let Some(place) = symbols.iter().position(|symbol| symbol == own) else {
            return budget::deep(|| bind_inside(own, other, symbols, values));
        };
        may_take(pattern, own, other) && values[place].get_or_insert_with(|| other.clone()) == other
    })
}

fn bind_inside(pattern: &Term, ground: &Term, symbols: &[Term], values: &mut Values) -> bool {
    let is_open = |part: &Term| symbols.contains(part) || matches!(part.op(), Op::Apply(_));
    let is_alike = pattern.op() == ground.op() && pattern.args().len() == ground.args().len() && !pattern.op().binds();
    if is_alike && pattern.args().iter().any(is_open) {
        return budget::step(50).is_ok() && bind_arguments(pattern, ground, symbols, values);
    }
    // `x + 1` becomes any term that 1 can be taken from.
    if let (Op::Add, [first, second]) = (pattern.op(), pattern.args()) {
        for (variable, offset) in [(first, second), (second, first)] {
            let Some(place) = symbols.iter().position(|symbol| symbol == variable) else { continue };
            if offset.as_number().is_some() && values[place].is_none() && ground.sort().is_numeric() {
                values[place] = Some(ground.minus(offset)).filter(|value| value.sort().fits(variable.sort()));
            }
        }
    }
    true
}
