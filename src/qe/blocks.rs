//! Shrinking quantifiers from the inside out: narrowing them, solving equations, and splitting into cases.

use super::cases::{Reach, simpler_cases};
use super::programme::{Programme, objective};
use super::shadow::shadow;
use crate::algebra::Var;
use crate::budget::{self, Limited};
use crate::formula::{Formula, Graph, Node};
use crate::simplify::{Boldness, Facts, Reduced, in_context, independent_parts};
use rustc_hash::FxHashMap;
use std::collections::hash_map::Entry;

/// Bound variables, ascending, and their body. The graph's quantifier is no substitute, since it
/// merges with one directly inside it.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Block {
    vars: Vec<Var>,
    body: Formula,
}

/// Finds an equivalent formula with fewer and narrower quantifiers. It remembers what it has done,
/// so a limit may stop it anywhere.
pub struct Reducer<'g> {
    graph: &'g Graph,
    reach: Reach,
    done: FxHashMap<Formula, Formula>,
    /// For each quantifier, its variables and its body once the inner existentials have joined it.
    opened: FxHashMap<Formula, Block>,
    /// For each block over a conjunction, its cases.
    splits: FxHashMap<Block, Option<Vec<Formula>>>,
    blocks: FxHashMap<Block, Formula>,
    /// For each block, its quadratic programme if it is one.
    programmes: FxHashMap<Block, Option<Programme<'g>>>,
    /// For each block, its body once it is simplified.
    bodies: FxHashMap<Block, Formula>,
}

impl<'g> Reducer<'g> {
    /// A reducer that has done nothing yet.
    pub fn new(graph: &'g Graph, reach: Reach) -> Reducer<'g> {
        Reducer {
            graph,
            reach,
            done: FxHashMap::default(),
            opened: FxHashMap::default(),
            splits: FxHashMap::default(),
            blocks: FxHashMap::default(),
            programmes: FxHashMap::default(),
            bodies: FxHashMap::default(),
        }
    }

    /// The equivalent formula.
    pub fn reduce(&mut self, formula: Formula) -> Limited<Formula> {
        let graph = self.graph;
        let simplified = |formula: Formula| in_context(&mut Facts::new(graph), formula);
        simplified(self.visit(simplified(formula)?)?)
    }

    fn visit(&mut self, formula: Formula) -> Limited<Formula> {
        budget::step(40)?;
        let graph = self.graph;
        let node = formula.positive();
        if let Some(known) = self.done.get(&node) {
            return Ok(known.negated_if(formula.is_negated()));
        }
        let result = budget::deep(|| match graph.node(node) {
            Node::Atom(_) => Ok(node),
            Node::And(parts) => Ok(graph.and(parts.iter().map(|&part| self.visit(part)).collect::<Limited<Vec<_>>>()?)),
            Node::Exists(vars, body) => {
                let opened = match self.opened.entry(node) {
                    Entry::Occupied(known) => known.get().clone(),
                    Entry::Vacant(place) => place.insert(joined(graph, vars, *body)?).clone(),
                };
                let body = self.visit(opened.body)?;
                self.block(&opened.vars, body)
            }
        })?;
        self.done.insert(node, result);
        Ok(result.negated_if(formula.is_negated()))
    }

    /// A formula for some values of the ascending `vars` satisfying `body`.
    fn block(&mut self, vars: &[Var], body: Formula) -> Limited<Formula> {
        let graph = self.graph;
        let whole = Block { vars: vars.to_vec(), body };
        if let Some(&known) = self.blocks.get(&whole) {
            return Ok(known);
        }
        let is_bound = |var: Var| vars.binary_search(&var).is_ok();
        let bound_in = |formula: Formula| {
            graph.free_vars(formula).iter().copied().filter(|&var| is_bound(var)).collect::<Vec<Var>>()
        };
        if let Some(programme) = self.programme(&whole)? {
            let result = programme.solve()?;
            self.blocks.insert(whole, result);
            return Ok(result);
        }
        let body = self.simplified(&whole)?;
        let mut results = Vec::new();
        let mut facts = Facts::new(graph);
        let (free, parts): (Vec<Formula>, Vec<Formula>) =
            independent_parts(graph, body, &is_bound).into_iter().partition(|&part| bound_in(part).is_empty());
        facts.assume_conjuncts(graph.and(free.iter().copied()));
        for part in parts {
            let narrowed = Block { vars: bound_in(part), body: part };
            let Some(cases) = self.cases(&narrowed)? else {
                results.push(graph.exists(&narrowed.vars, part));
                continue;
            };
            let mut alternatives = Vec::new();
            for case in cases {
                let mut case = in_context(&mut facts, case)?;
                if self.reach == Reach::Polyhedral {
                    // The simplex prunes by what is known of the free variables too.
                    case = graph.and(free.iter().copied().chain([case]));
                }
                let alternative = budget::deep(|| self.block(&narrowed.vars, case))?;
                alternatives.push(alternative);
                if alternative == Formula::TRUE {
                    break;
                }
            }
            results.push(graph.or(alternatives));
        }
        let result = graph.and(free.into_iter().chain(results));
        self.blocks.insert(whole, result);
        Ok(result)
    }

    /// The block as a quadratic programme, if it is one and those are in reach.
    fn programme(&mut self, block: &Block) -> Limited<Option<&mut Programme<'g>>> {
        if self.reach != Reach::Polyhedral {
            return Ok(None);
        }
        Ok(match self.programmes.entry(block.clone()) {
            Entry::Occupied(known) => known.into_mut().as_mut(),
            Entry::Vacant(place) => place.insert(Programme::new(self.graph, &block.vars, block.body)?).as_mut(),
        })
    }

    /// A body that may stand for the block's own, without the variables that need no cases.
    fn simplified(&mut self, block: &Block) -> Limited<Formula> {
        if let Some(&known) = self.bodies.get(block) {
            return Ok(known);
        }
        let graph = self.graph;
        let is_bound = |var: Var| block.vars.binary_search(&var).is_ok();
        let boldness = if self.reach == Reach::Nothing { Boldness::Careful } else { Boldness::Bold };
        let mut body = Reduced::unchanged(block.body).simplified(graph, boldness, &is_bound)?.formula;
        if self.reach == Reach::Polyhedral {
            body = shadow(graph, &block.vars, body)?;
        }
        self.bodies.insert(block.clone(), body);
        Ok(body)
    }

    /// Simpler bodies, of which one has a solution exactly where the block has; `None` if none are found.
    fn cases(&mut self, block: &Block) -> Limited<Option<Vec<Formula>>> {
        let disjuncts = self.graph.disjuncts(block.body);
        if disjuncts.len() != 1 {
            return Ok(Some(disjuncts));
        }
        if let Some(known) = self.splits.get(block) {
            return Ok(known.clone());
        }
        let cases = simpler_cases(self.graph, &block.vars, block.body, self.reach)?;
        self.splits.insert(block.clone(), cases.clone());
        Ok(cases)
    }
}

/// Whether the formula is a quantifier over a polyhedron, perhaps with one quadratic constraint. [`Reach::Polyhedral`] is made for those.
pub fn is_polyhedral(graph: &Graph, formula: Formula) -> bool {
    let Node::Exists(vars, body) = graph.node(formula) else { return false };
    let is_linear = |&part: &Formula| {
        graph.as_constraint(part).is_some_and(|own| graph.store().total_degree(own.poly) == 1)
            || !vars.iter().any(|&var| graph.mentions(part, var))
    };
    graph.conjuncts(*body).iter().all(is_linear) || objective(graph, vars, *body).is_some()
}

/// Inner existentials join a block, so that any of its variables may go first.
fn joined(graph: &Graph, vars: &[Var], body: Formula) -> Limited<Block> {
    let opened = super::without_outer_existentials(graph, body)?;
    let mut vars = vars.to_vec();
    vars.extend(graph.free_vars(opened).iter().filter(|&&var| !graph.mentions(body, var)));
    vars.sort_unstable();
    Ok(Block { vars, body: opened })
}
