//! What solving an equation for a variable would cost, judged before anything is multiplied out.
//!
//! Let the solution be `above / below`, and `top` the variable's highest exponent. With denominators
//! cleared, a term with the `k`-th power is multiplied by `above^k * below^(top - k)`, and every other
//! term of its polynomial by `below^top`. The estimate counts those terms as if none cancelled. It
//! only chooses among substitutions, each of which is exact.

use crate::algebra::{PolyId, Store, Var};
use crate::budget;
use crate::formula::{Atom, Formula, Graph};
use rustc_hash::{FxHashMap, FxHashSet};

/// The most terms of a solution that counts as short, such as `y + 1`.
const SHORT_SOLUTION: f64 = 2.0;
/// A short solution may add this many terms for each term of the polynomials that it goes into.
const SHORT_GROWTH_RATE: f64 = 2.0;
/// The terms that a careful substitution of a longer solution may add, so that linear problems stay sparse.
const CAREFUL_GROWTH: f64 = 8.0;
/// The terms that a bold substitution may add. Longer polynomials are hardly ever projected in time.
const BOLD_GROWTH: f64 = 300.0;
/// The degree that a bold substitution may reach, for the same reason.
const BOLD_DEGREE: u32 = 12;
/// The cost of raising a degree. It exceeds [`BOLD_GROWTH`], so that all other substitutions go first.
const RISE_COST: f64 = 1000.0;
/// The further cost of each degree that is reached, so that the smallest rise goes first.
const DEGREE_COST: f64 = 10.0;

/// How much a substitution may cost.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Boldness {
    /// No degree rises, and the formula hardly grows.
    Careful,
    /// Degrees may rise and polynomials grow somewhat, since a variable costs cells far more.
    Bold,
}

/// How a variable is used in the whole formula.
#[derive(Default)]
pub struct Usage {
    /// How many terms have it, by exponent from 1.
    terms: Vec<usize>,
    /// The greatest total degree of those terms.
    degree: u32,
    /// How many polynomials have it.
    polys: usize,
    /// The terms of those polynomials.
    bulk: usize,
    is_in_root: bool,
}

/// How each of the candidates is used.
pub fn usages(graph: &Graph, formula: Formula, candidates: &FxHashSet<Var>) -> FxHashMap<Var, Usage> {
    let mut usages: FxHashMap<Var, Usage> = FxHashMap::default();
    let mut seen = FxHashSet::default();
    for atom in graph.atoms(formula) {
        let is_new = seen.insert(atom.poly());
        let terms = graph.store().poly(atom.poly()).terms();
        for var in graph.store().vars(atom.poly()).filter(|var| candidates.contains(var)) {
            let usage = usages.entry(var).or_default();
            usage.is_in_root |= matches!(atom, Atom::Root(_));
            if is_new {
                usage.polys += 1;
                usage.bulk += terms.len();
            }
        }
        if !is_new {
            continue;
        }
        for term in terms {
            budget::spend(20);
            for power in term.monomial.powers() {
                let Some(usage) = usages.get_mut(&power.var) else { continue };
                usage.terms.resize(usage.terms.len().max(power.exponent as usize), 0);
                usage.terms[power.exponent as usize - 1] += 1;
                usage.degree = usage.degree.max(term.monomial.total_degree());
            }
        }
    }
    usages
}

/// The terms of a power of a sum of `count` terms: the multisets of `exponent` of them.
fn terms_of_power(count: f64, exponent: u32) -> f64 {
    (1..=exponent).fold(1.0, |terms, k| terms * (count + f64::from(k) - 1.0) / f64::from(k))
}

impl Usage {
    /// The highest exponent of the variable.
    pub fn top(&self) -> u32 {
        self.terms.len() as u32
    }

    /// The cost of solving `equation` for this variable, in terms added; `None` if that is not allowed.
    pub fn cost(&self, store: &Store, equation: PolyId, var: Var, boldness: Boldness) -> Option<f64> {
        if self.is_in_root {
            return None;
        }
        let terms = store.poly(equation).terms();
        let with_var = || terms.iter().filter(|term| term.monomial.degree(var) > 0);
        let below = with_var().count() as f64;
        let above = terms.len() as f64 - below;
        let top = self.top();

        let mut in_own_terms = 0.0;
        for (k, &count) in (1..).zip(&self.terms) {
            in_own_terms += count as f64 * (terms_of_power(above, k) * terms_of_power(below, top - k) - 1.0);
        }
        let in_other_terms = (self.bulk - terms.len()) as f64 * (terms_of_power(below, top) - 1.0);
        // The equation itself goes, and so does what was just counted for its own terms.
        let growth = in_own_terms + in_other_terms - below * (above - 1.0) - terms.len() as f64;

        let has_constant_slope = with_var().all(|term| term.monomial.as_var().is_some());
        let keeps_degree =
            above == 0.0 || (has_constant_slope && (store.total_degree(equation) == 1 || self.degree == 1));
        let reached_degree = store.total_degree(equation) * top;
        let is_number = terms.len() <= 2 && store.degrees(equation).len() == 1;
        let is_allowed = match boldness {
            _ if self.polys == 1 || is_number => true,
            Boldness::Careful if above <= SHORT_SOLUTION => {
                keeps_degree && growth <= SHORT_GROWTH_RATE * self.bulk as f64
            }
            Boldness::Careful => keeps_degree && growth <= CAREFUL_GROWTH,
            Boldness::Bold => growth <= BOLD_GROWTH && (keeps_degree || reached_degree <= BOLD_DEGREE),
        };
        if !is_allowed {
            return None;
        }
        let rise = if keeps_degree { 0.0 } else { RISE_COST + DEGREE_COST * f64::from(reached_degree) };
        Some(growth + rise)
    }
}
