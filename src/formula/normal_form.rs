//! Disjunctive and conjunctive normal forms, while they stay small.

use super::{Formula, Graph, Node};
use crate::budget;

/// The most literals that a normal form may have.
const SIZE_LIMIT: usize = 4000;

impl Graph {
    /// A disjunction of conjunctions of atoms and quantifiers, or the formula itself if that is too large.
    pub fn disjunctive_form(&self, formula: Formula) -> Formula {
        let mut visits_left = SIZE_LIMIT;
        match self.cubes(formula, &mut visits_left) {
            Some(cubes) => self.or(cubes.into_iter().map(|cube| self.and(cube))),
            None => formula,
        }
    }

    /// The dual of [`Graph::disjunctive_form`].
    pub fn conjunctive_form(&self, formula: Formula) -> Formula {
        !self.disjunctive_form(!formula)
    }

    fn cubes(&self, formula: Formula, visits_left: &mut usize) -> Option<Vec<Vec<Formula>>> {
        *visits_left = visits_left.checked_sub(1)?;
        let Node::And(parts) = self.node(formula) else { return Some(vec![vec![formula]]) };
        let size = |cubes: &[Vec<Formula>]| cubes.iter().map(Vec::len).sum::<usize>();
        let mut cubes = if formula.is_negated() { Vec::new() } else { vec![Vec::new()] };
        for part in parts {
            let more = budget::deep(|| self.cubes(part.negated_if(formula.is_negated()), visits_left))?;
            if formula.is_negated() {
                cubes.extend(more);
            } else if size(&cubes) * more.len() + size(&more) * cubes.len() <= SIZE_LIMIT {
                cubes = cubes.iter().flat_map(|cube| more.iter().map(move |rest| [&cube[..], rest].concat())).collect();
            } else {
                return None;
            }
        }
        if size(&cubes) <= SIZE_LIMIT { Some(cubes) } else { None }
    }
}
