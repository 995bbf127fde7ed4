//! Coordinates in which the borders are smaller: elementary symmetric ones, less one for an
//! equation, less one for homogeneity.
//!
//! Only the borders need to be symmetric or homogeneous, not the formula. Where their discriminant
//! does not vanish, the roots of a polynomial are continuous in its coefficients. So a connected set of
//! elementary coordinates stands for one connected set for each order of the roots, or for none.

use super::elementary::{exchanged, in_elementary, permutations, symmetric_block};
use super::samples::{Sample, Samples, roots, stride, value_of};
use super::system::{Definition, System};
use crate::algebra::{Integer, Monomial, Poly, PolyId, Rational, Real, Store, Summand, Var};
use crate::budget::{self, Limited, Stop};

/// The most variables of a symmetric block. Past it, their discriminant is too much for cells.
const BLOCK_LIMIT: usize = 4;
/// The most coordinates that are projected.
const DIMENSION_LIMIT: usize = 4;

/// The way from coordinates back to the base.
pub struct Chart {
    /// The variables whose names the elementary polynomials in them have taken.
    block: Vec<Var>,
    /// The coordinate that the surface determines.
    solved: Option<Definition>,
    /// The coordinate by whose powers the other free ones are divided, if that lowers its degree.
    scale: Option<Var>,
}

impl Chart {
    /// A chart of the base or of an irreducible surface in it, and walks through its cells. Together
    /// they meet each connected part that the borders leave, within the signs of the variables.
    pub fn new(
        system: &System,
        store: &Store,
        borders: &[PolyId],
        surface: Option<&Poly>,
    ) -> Limited<(Chart, Vec<Samples>)> {
        let block = block(system, store, borders, surface);
        let mut positive = system.nonnegative.clone();
        if !block.iter().all(|var| positive.contains(var)) {
            positive.retain(|var| !block.contains(var));
        }
        let mut polys = symmetrised(store, borders, &block)?;
        let mut vars = system.base.clone();
        let mut solved = None;
        if let Some(surface) = surface {
            let equation = if block.is_empty() { surface.clone() } else { in_elementary(surface, &block)? };
            let linear = vars.iter().filter_map(|&var| Definition::of(&equation, var)).filter(|d| d.degree == 1);
            let definition =
                linear.min_by_key(|d| (d.lead.total_degree(), d.rest.total_degree())).ok_or(Stop::GaveUp)?;
            for poly in &mut polys {
                *poly = poly.substitute(definition.var, &-&definition.rest, &definition.lead)?;
            }
            polys.push(definition.lead.clone());
            vars.retain(|&var| var != definition.var);
            solved = Some(definition);
        }
        if polys.iter().any(Poly::is_zero) {
            return Err(Stop::GaveUp);
        }
        let mut chart = Chart { block, solved, scale: None };
        if chart.scaled_vars(&polys, &vars).is_none() {
            chart.choose_scale(store, &mut polys, &vars, &positive)?;
        }
        let walks = chart.slices(store, &polys, vars, &positive)?;
        Ok((chart, walks))
    }

    /// The degree of a coordinate in the base.
    fn weight(&self, var: Var) -> u32 {
        self.block.iter().position(|&own| own == var).map_or(1, |place| place as u32 + 1)
    }

    /// A polynomial with few homogeneous parts has a low degree along each ray. So the coordinates
    /// become a positive one, and the ratios of the others to its powers.
    fn choose_scale(&mut self, store: &Store, polys: &mut Vec<Poly>, vars: &[Var], positive: &[Var]) -> Limited<()> {
        let degree_in = |polys: &[Poly], var: Var| polys.iter().map(|poly| poly.degree(var)).max().unwrap_or(0);
        let candidates = vars.iter().copied().filter(|var| self.weight(*var) == 1 && positive.contains(var));
        let Some(scale) = candidates.max_by_key(|&var| degree_in(polys, var)) else { return Ok(()) };
        let along_rays = |poly: &Poly| {
            let degree = |term: &Summand| vars.iter().map(|&v| self.weight(v) * term.monomial.degree(v)).sum::<u32>();
            let lowest = poly.terms().iter().map(degree).min().unwrap_or(0);
            let rescale = |term: &Summand| Summand {
                monomial: term.monomial.without(scale).times(&Monomial::power(scale, degree(term) - lowest)),
                coefficient: term.coefficient.clone(),
            };
            Poly::from_terms(poly.terms().iter().map(rescale).collect())
        };
        let scaled: Vec<Poly> = polys.iter().map(along_rays).collect();
        let ids: Vec<PolyId> = scaled.iter().map(|poly| store.intern(poly.clone())).collect();
        let degree = degree_in(&scaled, scale) / stride(store, &ids, scale);
        budget::check()?;
        if vars.len() > 2 && vars.iter().all(|&var| degree <= degree_in(polys, var)) {
            *polys = scaled;
            self.scale = Some(scale);
        }
        Ok(())
    }

    /// If the polynomials are homogeneous, none vanishes along the ray from a point where none does.
    /// Such a ray takes any coordinate that it scales, and that is not zero, to 1 or -1.
    fn slices(&self, store: &Store, polys: &[Poly], mut vars: Vec<Var>, positive: &[Var]) -> Limited<Vec<Samples>> {
        let mut slices = vec![Sample::new()];
        if let Some(scaled) = self.scaled_vars(polys, &vars) {
            let rank = |var: &Var| {
                let degree = polys.iter().map(|poly| poly.degree(*var)).max();
                (positive.contains(var), degree)
            };
            let var = scaled.into_iter().max_by_key(rank).ok_or(Stop::GaveUp)?;
            let values: &[i64] = if positive.contains(&var) { &[1] } else { &[1, -1] };
            slices = values.iter().map(|&value| vec![(var, value.into())]).collect();
            vars.retain(|&other| other != var);
        }
        if vars.len() > DIMENSION_LIMIT {
            return Err(Stop::TooLarge);
        }
        let mut walks = Vec::new();
        for given in slices {
            let mut ids = Vec::new();
            for poly in polys {
                ids.push(store.intern(poly.specialise(&poly.degrees(), |var| value_of(&given, var))?));
            }
            walks.push(Samples::new(ids, vars.clone(), positive.to_vec(), given));
        }
        Ok(walks)
    }

    /// Coordinates in which all polynomials are homogeneous: all, or all but one parameter.
    fn scaled_vars(&self, polys: &[Poly], vars: &[Var]) -> Option<Vec<Var>> {
        let all_but = |parameter: &Var| vars.iter().copied().filter(|var| var != parameter).collect();
        let is_homogeneous = |poly: &Poly, scaled: &[Var]| {
            let degree = |term: &Summand| scaled.iter().map(|&v| self.weight(v) * term.monomial.degree(v)).sum::<u32>();
            poly.terms().windows(2).all(|pair| degree(&pair[0]) == degree(&pair[1]))
        };
        let mut candidates = std::iter::once(vars.to_vec()).chain(vars.iter().map(all_but));
        candidates.find(|scaled| !scaled.is_empty() && polys.iter().all(|poly| is_homogeneous(poly, scaled)))
    }

    /// The points of the base that have these coordinates.
    pub fn points(&self, sample: &Sample) -> Limited<Vec<Vec<(Var, Real)>>> {
        let mut sample = sample.clone();
        if let Some(scale) = self.scale.and_then(|scale| value_of(&sample, scale)).cloned() {
            for (var, value) in sample.iter_mut().filter(|(var, _)| Some(*var) != self.scale) {
                *value = &*value * &scale.pow(self.weight(*var));
            }
        }
        if let Some(solved) = &self.solved {
            let equation = solved.poly();
            let line = equation.specialise(&equation.degrees(), |var| value_of(&sample, var))?;
            let [constant, slope] = &line.coefficients(solved.var)[..] else {
                return Err(Stop::impossible("a divisor vanishes in an open cell"));
            };
            sample.push((solved.var, Rational::new(&-&constant.constant_term(), &slope.constant_term())));
        }
        let others = sample.iter().filter(|(var, _)| !self.block.contains(var));
        let others: Vec<(Var, Real)> = others.map(|(var, value)| (*var, value.clone().into())).collect();
        if self.block.is_empty() {
            return Ok(vec![others]);
        }
        let generic = with_roots(&self.block);
        let values = roots(&generic.specialise(&generic.degrees(), |var| value_of(&sample, var))?)?;
        if values.len() < self.block.len() {
            return Ok(Vec::new());
        }
        let point = |order: Vec<Real>| self.block.iter().copied().zip(order).chain(others.clone()).collect();
        Ok(permutations(&values).into_iter().map(point).collect())
    }
}

/// The variables to replace by elementary polynomials: those in which the largest border and the surface
/// are symmetric. A surface that cannot be solved for a variable may be linear in those, and then decides alone.
fn block(system: &System, store: &Store, borders: &[PolyId], surface: Option<&Poly>) -> Vec<Var> {
    let mut polys = Vec::from_iter(surface);
    if surface.is_none_or(|surface| surface.degrees().iter().any(|power| power.exponent == 1)) {
        polys.extend(borders.iter().map(|&id| store.poly(id)).max_by_key(|poly| poly.terms().len()));
    }
    let block = symmetric_block(&polys, &system.base);
    if (2..=BLOCK_LIMIT).contains(&block.len()) { block } else { Vec::new() }
}

/// The unknown of [`with_roots`], which is no variable of any formula.
const UNKNOWN: Var = Var(u32::MAX);

/// The monic polynomial whose roots have the block as their elementary polynomials.
fn with_roots(block: &[Var]) -> Poly {
    let mut poly = Poly::constant(1);
    for (place, &var) in block.iter().enumerate() {
        let sign = Integer::from(if place % 2 == 0 { -1 } else { 1 });
        let raised = poly.times_term(&Integer::ONE, &Monomial::power(UNKNOWN, 1));
        poly = &raised + &Poly::var(var).scaled(&sign);
    }
    poly
}

/// The discriminant of the block, and the product of each orbit of borders, in elementary polynomials.
fn symmetrised(store: &Store, borders: &[PolyId], block: &[Var]) -> Limited<Vec<Poly>> {
    if block.is_empty() {
        return Ok(borders.iter().map(|&id| store.poly(id).clone()).collect());
    }
    let mut polys = vec![with_roots(block).discriminant(UNKNOWN)?];
    // The differences of the variables divide the discriminant. The product of any other orbit is
    // symmetric: if an exchange changed its sign, a difference would divide it.
    let mut covered = orbit(store, store.intern(&Poly::var(block[0]) - &Poly::var(block[1])), block);
    for &border in borders {
        if covered.contains(&border) {
            continue;
        }
        let mut product = Poly::constant(1);
        for image in orbit(store, border, block) {
            product = product.mul(store.poly(image))?;
            covered.push(image);
        }
        polys.push(in_elementary(&product, block)?);
    }
    Ok(polys)
}

/// The images of a polynomial under all permutations of the block, up to sign.
fn orbit(store: &Store, poly: PolyId, block: &[Var]) -> Vec<PolyId> {
    let mut orbit = vec![poly];
    let mut next = 0;
    while let Some(&member) = orbit.get(next) {
        for pair in block.windows(2) {
            let image = store.intern(exchanged(store.poly(member), pair[0], pair[1]));
            if !orbit.contains(&image) {
                orbit.push(image);
            }
        }
        next += 1;
    }
    orbit
}
