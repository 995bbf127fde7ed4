//! The rule `cells`: a tree of cylindrical cells covers the space, and on each cell a literal of the clause is true.
//!
//! The checker follows the tree at its sample points. It finds there which roots bound each cell, and
//! has `projection` confirm that the picture stays the same over the whole cell below.

use super::projection::{Region, Site};
use super::quantifiers;
use super::tree::{Body, Cell, Demand, Reach, Sample, Shape, Tree};
use crate::algebra::{Real, Var};
use crate::fault::{Checked, Fault, require};
use crate::logic::{Formula, Graph, Node, PolyId};
use num_bigint::Sign;
use std::cmp::Ordering;
use std::collections::HashMap;
use std::rc::Rc;

/// The most coordinates of a sample point. Each split keeps a copy of its point.
const COORDINATE_LIMIT: usize = 1000;

/// Checks that the literals of the clause are nowhere all false.
pub fn check(graph: &mut Graph, clause: &[Formula], tree: &Tree) -> Checked<()> {
    let formula = graph.and(clause.iter().map(|&literal| !literal))?;
    let truth = truth_of(graph, &Site::default(), Task { formula, vars: None }, tree)?;
    require(!truth, "the tree shows a point where the clause is false")
}

/// The question whether some values of the variables that have none yet satisfy a formula.
#[derive(Clone, Copy)]
struct Task<'v> {
    formula: Formula,
    /// The variables of the quantifier that asks. At the top, any may be split.
    vars: Option<&'v [Var]>,
}

/// An end of a cell over the sample.
#[derive(Clone)]
struct End {
    poly: PolyId,
    value: Real,
}

/// The part of the line for which a cell speaks. A missing end is infinite.
struct Extent {
    lower: Option<End>,
    upper: Option<End>,
    has_ends: bool,
}

/// The answer to a task, which is the same on each region of the tree around the site.
fn truth_of(graph: &mut Graph, site: &Site, task: Task<'_>, tree: &Tree) -> Checked<bool> {
    match &tree.body {
        Body::Leaf(atoms, searches) => leaf(graph, site, task.formula, tree, atoms, searches),
        Body::Split(var, cells) => split(graph, site, task, tree, *var, cells),
    }
}

/// Refuses if a tree claims the closure on the strength of something that does not hold there.
fn require_closed(tree: &Tree, is_closed: bool) -> Checked<()> {
    require(is_closed || tree.reach == Reach::Open, "a closed tree rests on something open")
}

fn leaf(
    graph: &mut Graph,
    site: &Site,
    formula: Formula,
    tree: &Tree,
    atoms: &[Formula],
    searches: &[(Formula, Rc<Tree>)],
) -> Checked<bool> {
    let mut truths = HashMap::new();
    for &atom in atoms {
        let (poly, signs) = graph.constraint(atom).ok_or_else(|| Fault::new("a leaf lists what is no atom"))?;
        let region = Region { polys: &mut graph.polys, site, tree };
        region.keeps_sign(poly).map_err(|fault| fault.at("an atom"))?;
        let sign = if region.stays_zero(poly)? { Sign::NoSign } else { site.point.sign(region.polys, poly)? };
        let truth = signs.contains(sign);
        require_closed(tree, signs.contains(Sign::NoSign) == truth)?;
        truths.insert(atom.being(!atom.is_negated()), Some(truth != atom.is_negated()));
    }
    for (quantifier, inner) in searches {
        truths.insert(*quantifier, Some(search(graph, site, tree, *quantifier, inner)?));
    }
    evaluate(graph, site, formula, &mut truths)?.ok_or_else(|| Fault::new("a leaf does not decide the formula"))
}

/// The truth of a quantifier, from a tree at the coordinates up to its last free variable.
fn search(graph: &mut Graph, site: &Site, outer: &Tree, quantifier: Formula, tree: &Tree) -> Checked<bool> {
    let (vars, body) = quantifiers::parts(graph, quantifier)?;
    let free = graph.free_vars(quantifier);
    let depth =
        site.point.last_place(free.iter().copied()).ok_or_else(|| Fault::new("a free variable has no value"))?;
    let inner = Site { point: site.point.start(depth), pinned: site.pinned.min(depth) };
    require_closed(outer, tree.reach == Reach::Closed)?;
    let region = Region { polys: &mut graph.polys, site, tree: outer };
    for (&poly, &demand) in &tree.demands {
        require(inner.point.last_place(region.polys.vars(poly).iter().copied()).is_some(), "a demand comes too early")?;
        require(region.meets(poly, demand), "a demand of a quantifier is not kept")?;
    }
    require(vars.iter().all(|&var| inner.point.place(var).is_none()), "a bound variable has a value")?;
    truth_of(graph, &inner, Task { formula: body, vars: Some(&vars) }, tree)
}

/// The truth of a formula, if those of some nodes decide it whatever the others are.
fn evaluate(
    graph: &Graph,
    site: &Site,
    formula: Formula,
    truths: &mut HashMap<Formula, Option<bool>>,
) -> Checked<Option<bool>> {
    let node = formula.being(!formula.is_negated());
    let truth = match (truths.get(&node), graph.node(node)) {
        (Some(&known), _) => known,
        (None, Node::Atom(..)) => None,
        (None, Node::And(parts)) => {
            let mut all = Some(true);
            for &part in parts.iter() {
                match evaluate(graph, site, part, truths)? {
                    Some(true) => {}
                    None => all = None,
                    Some(false) => {
                        all = Some(false);
                        break;
                    }
                }
            }
            all
        }
        // What the leaf knows holds for all values of the variables that have none.
        (None, Node::Exists(vars, body)) if vars.iter().all(|&var| site.point.place(var).is_none()) => {
            evaluate(graph, site, *body, truths)?
        }
        (None, Node::Exists(..)) => None,
    };
    truths.insert(node, truth);
    Ok(truth.map(|truth| truth != formula.is_negated()))
}

fn split(graph: &mut Graph, site: &Site, task: Task<'_>, tree: &Tree, var: Var, cells: &[Cell]) -> Checked<bool> {
    require(site.point.place(var).is_none(), "a variable is split twice")?;
    require(site.point.depth() < COORDINATE_LIMIT, "a point is past the limit of 1000 coordinates")?;
    require(
        task.vars.is_none_or(|vars| vars.contains(&var)),
        "the quantifier does not bind the variable that is split",
    )?;
    let mut extents = Vec::new();
    for cell in cells {
        let mut region = Region { polys: &mut graph.polys, site, tree };
        let mut above = site.clone();
        let sample = region.sample(&cell.sample, var)?;
        above.point.push(var, sample.clone());
        let extent = match cell.shape {
            Shape::Section(poly) => region.section(&mut above, var, End { poly, value: sample }, &cell.tree)?,
            Shape::Sector(lower, upper) => region.sector(var, &sample, [lower, upper], &cell.tree)?,
        };
        if truth_of(graph, &above, task, &cell.tree)? {
            // The cell may run off to infinity at the boundary of the region.
            require_closed(tree, false)?;
            return Ok(true);
        }
        require_closed(tree, cell.tree.reach == Reach::Closed)?;
        extents.push(extent);
    }
    Region { polys: &mut graph.polys, site, tree }.keeps_cover(var, &extents)?;
    Ok(false)
}

impl Region<'_> {
    fn roots(&self, poly: PolyId, var: Var) -> Checked<Rc<[Real]>> {
        let roots = self.site.point.roots(self.polys, poly, var)?;
        roots.ok_or_else(|| Fault::new("a bound vanishes on the whole line"))
    }

    fn compare(&self, first: &Real, second: &Real) -> Ordering {
        self.site.point.tower().compare(first, second)
    }

    fn sample(&self, sample: &Sample, var: Var) -> Checked<Real> {
        match sample {
            Sample::Rational(value) => Ok(Real::Rational(value.clone())),
            Sample::Root(poly, place) => {
                self.roots(*poly, var)?.get(*place).cloned().ok_or_else(|| Fault::new("a sample's root does not exist"))
            }
        }
    }

    fn nullifies(&mut self, poly: PolyId, var: Var) -> Checked<bool> {
        let coefficients = self.polys.coefficients(poly, var);
        coefficients.iter().rev().try_fold(true, |all, &coefficient| Ok(all && self.vanishes(coefficient)?))
    }

    /// The demands of a cell's tree that depend on its shape. The others are met by this region itself.
    fn members(&mut self, tree: &Tree, var: Var) -> Checked<Vec<(PolyId, Demand)>> {
        let mut members = Vec::new();
        for (&poly, &demand) in &tree.demands {
            if !self.polys.vars(poly).contains(&var) {
                require(self.meets(poly, demand), "a demand is not handed down")?;
            } else if demand == Demand::Sign && self.nullifies(poly, var)? {
                self.keeps_coefficients(poly, var)?;
            } else {
                members.push((poly, demand));
            }
        }
        Ok(members)
    }

    /// Lemma 8 for the graph of a root. Over a single point that is a single point, so it is pinned.
    fn section(&mut self, above: &mut Site, var: Var, root: End, tree: &Tree) -> Checked<Extent> {
        require(!self.nullifies(root.poly, var)?, "a bound vanishes on the whole line")?;
        require(above.point.vanishes(self.polys, root.poly)?, "the sample is not on its section")?;
        if self.site.pinned == self.site.point.depth() {
            above.pinned += 1;
        }
        self.keeps_delineable(root.poly, var)?;
        for (poly, demand) in self.members(tree, var)? {
            if demand == Demand::Simple {
                let derivative = self.polys.derivative(poly, var);
                let is_simple =
                    above.point.vanishes(self.polys, poly)? && !above.point.vanishes(self.polys, derivative)?;
                require(is_simple, "the sample is no simple root")?;
                self.keeps_delineable(poly, var)?;
            }
            self.keeps_on_sections(root.poly, poly, var)?;
        }
        Ok(Extent { lower: Some(root.clone()), upper: Some(root), has_ends: true })
    }

    /// The nearest roots of a polynomial below and above a sample that is none.
    fn neighbours(&self, poly: PolyId, var: Var, sample: &Real) -> Checked<[Option<Real>; 2]> {
        let roots = self.roots(poly, var)?;
        match roots.binary_search_by(|root| self.compare(root, sample)) {
            Ok(_) => Err(Fault::new("the sample of a sector is a root")),
            Err(place) => Ok([roots[..place].last().cloned(), roots.get(place).cloned()]),
        }
    }

    /// Lemma 8 for the space between two roots.
    fn sector(&mut self, var: Var, sample: &Real, bounds: [Option<PolyId>; 2], tree: &Tree) -> Checked<Extent> {
        let mut ends = [None, None];
        for (side, poly) in bounds.into_iter().enumerate() {
            let Some(poly) = poly else { continue };
            let value =
                self.neighbours(poly, var, sample)?[side].take().ok_or_else(|| Fault::new("a bound does not exist"))?;
            self.keeps_delineable(poly, var)?;
            ends[side] = Some(End { poly, value });
        }
        for (poly, demand) in self.members(tree, var)? {
            require(demand == Demand::Sign, "a sector has no simple root")?;
            self.keeps_delineable(poly, var)?;
            let inwards = [Ordering::Greater, Ordering::Less];
            for ((root, end), inwards) in self.neighbours(poly, var, sample)?.iter().zip(&ends).zip(inwards) {
                let Some(root) = root else { continue };
                let end = end.as_ref().filter(|end| self.compare(root, &end.value) != inwards);
                self.keeps_on_sections(end.ok_or_else(|| Fault::new("a root lies inside a sector"))?.poly, poly, var)?;
            }
        }
        let [lower, upper] = ends;
        if let (Some(lower), Some(upper)) = (&lower, &upper) {
            self.keeps_on_sections(lower.poly, upper.poly, var)?;
        }
        Ok(Extent { lower, upper, has_ends: tree.reach == Reach::Closed })
    }

    /// Lemma 11: each extent starts no later than the one before it ends, and that stays so.
    fn keeps_cover(&mut self, var: Var, extents: &[Extent]) -> Checked<()> {
        require(extents.first().is_some_and(|first| first.lower.is_none()), "the cells leave a gap at the bottom")?;
        require(extents.last().is_some_and(|last| last.upper.is_none()), "the cells leave a gap at the top")?;
        for pair in extents.windows(2) {
            let (Some(end), Some(start)) = (&pair[0].upper, &pair[1].lower) else { continue };
            let order = self.compare(&start.value, &end.value);
            require(
                order.is_lt() || (order.is_eq() && (pair[0].has_ends || pair[1].has_ends)),
                "the cells leave a gap",
            )?;
            self.keeps_on_sections(end.poly, start.poly, var)?;
        }
        Ok(())
    }
}
