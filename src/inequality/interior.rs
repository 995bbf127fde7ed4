//! Deciding a system from one point of each open cell of its base, after Yang's method for radicals.
//!
//! Call a solution *inner* if it satisfies each inequality strictly, no definition's lead is zero
//! there, and the surface, if there is one, has a gradient that is not zero. Near an inner solution
//! the defined variables are continuous, so all nearby points of the base, or of the surface, are solutions too.
//! They have the full dimension, and therefore meet an open cell of the borders. In such a cell the
//! truth is constant, so its sample is a solution. All other solutions satisfy one more equation.

use super::chart::Chart;
use super::enclosure::holds;
use super::faces::{Flats, faces};
use super::norm::{borders, factors};
use super::samples::Samples;
use super::system::{System, is_definite};
use crate::algebra::{Monomial, Poly, PolyId, Real, Signs, Var};
use crate::budget::{self, Limited, Stop};
use crate::formula::{Formula, Graph};

/// The most variables of the base. Homogeneity and the surface take one each, at best.
const BASE_LIMIT: usize = 5;
/// The binary places to which an inner solution is rounded, coarse ones first since they give short models.
const ROUNDINGS: [u32; 4] = [4, 12, 40, 160];

/// What the open cells show.
pub enum Interior {
    /// There is no inner solution, so if the system has a solution, one of these has. Each implies it.
    Empty(Vec<Formula>),
    /// There is one. Each of these implies the system and fixes its base near that solution.
    Inhabited(Vec<Formula>),
}

/// The search for an inner solution. It goes on after a stop.
pub struct InteriorSearch<'g> {
    graph: &'g Graph,
    system: System,
    /// The irreducible equation of the surface, in the base.
    surface: Option<&'g Poly>,
    /// The other factors of that equation, which vanish only where a signed variable does.
    rims: Vec<PolyId>,
    flats: Flats,
    borders: Option<Vec<PolyId>>,
    cells: Option<(Chart, Vec<Samples>)>,
}

impl<'g> InteriorSearch<'g> {
    /// Gives up at once if the base is too large, or the surface is not of the right kind.
    pub fn new(graph: &'g Graph, system: System) -> Limited<InteriorSearch<'g>> {
        if system.base.len() > BASE_LIMIT {
            return Err(Stop::TooLarge);
        }
        // With no base, the guess near a solution would be the system itself.
        if system.base.is_empty() {
            return Err(Stop::GaveUp);
        }
        let store = graph.store();
        let mut surface = None;
        let mut rims = Vec::new();
        if let Some(equation) = &system.surface {
            let mut parts = factors(system.cleared(equation)?, store)?;
            rims.extend(parts.extract_if(.., |part| is_definite(store.poly(*part), &system.nonnegative)));
            match parts[..] {
                [only] if system.is_in_base(store.poly(only)) => surface = Some(store.poly(only)),
                _ => return Err(Stop::GaveUp),
            }
        }
        let flats = Flats::new(&system, store);
        Ok(InteriorSearch { graph, system, surface, rims, flats, borders: None, cells: None })
    }

    /// Visits the cells.
    pub fn resume(&mut self) -> Limited<Interior> {
        let store = self.graph.store();
        let borders = match &self.borders {
            Some(borders) => borders,
            None => self.borders.insert(borders(&self.system, store)?),
        };
        let (chart, walks) = match &mut self.cells {
            Some(cells) => cells,
            None => {
                let degree = borders.iter().map(|&border| store.total_degree(border)).max().unwrap_or(0);
                budget::log(3, format_args!("{} borders, up to degree {degree}", borders.len()));
                self.cells.insert(Chart::new(&self.system, store, borders, self.surface)?)
            }
        };
        for walk in walks {
            while let Some(sample) = walk.current(store)? {
                for point in chart.points(sample)? {
                    self.flats.visit(store, &point)?;
                    if holds(&self.system, store, &point)? {
                        return self.rounded(&point).map(Interior::Inhabited);
                    }
                }
                walk.advance();
            }
        }
        Ok(Interior::Empty(faces(self.graph, &self.system, self.surface, &self.rims, &self.flats)?))
    }

    /// The system at rational points near a solution. One variable stays free to keep to the surface.
    fn rounded(&self, point: &[(Var, Real)]) -> Limited<Vec<Formula>> {
        let free = self.surface.and_then(|surface| surface.degrees().into_iter().min_by_key(|power| power.exponent));
        let mut cases = Vec::new();
        for bits in ROUNDINGS {
            let mut parts = vec![self.system.formula];
            for (var, value) in point.iter().filter(|(var, _)| free.is_none_or(|free| free.var != *var)) {
                let [lower, upper] = value.ends(bits)?;
                let near = if lower == upper { lower } else { lower.simplest_within(&upper) };
                parts.push(self.graph.compare(Poly::offset(&Monomial::power(*var, 1), &near), Signs::EQ));
            }
            cases.push(self.graph.and(parts));
        }
        Ok(cases)
    }
}
