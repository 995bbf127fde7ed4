//! Covering the set that linear hypotheses describe by cones with independent rays.
//!
//! The variables are first ordered by size, since contest inequalities are tight where some are equal.

use super::claim::Claim;
use super::elementary::permutations;
use super::form::{Form, SLOT_LIMIT, Step};
use crate::algebra::{Integer, Monomial, Poly, Sign, Signs, Summand, Var};
use crate::budget::{self, Limited, Stop};
use crate::sorting::Arrange;

/// The most orders and signs of the variables that are gone through.
const CHAMBER_LIMIT: usize = 6000;
/// The highest total degree. Making a polynomial homogeneous may double it, and the result must fit a byte.
const DEGREE_LIMIT: u32 = 100;
/// The variable that stands for 1, and is no variable of any formula.
const UNIT: Var = Var(u32::MAX);

/// A claim whose polynomials are homogeneous in each of two groups of variables.
pub struct Conic {
    /// The variables that are ordered.
    ordered: Vec<Var>,
    /// A parameter, and the unit, if there are any. They follow in the slots.
    others: Vec<Var>,
    /// The variables that may be negative.
    unsigned: Vec<Var>,
    hypotheses: Vec<Poly>,
    /// The factors of the claim.
    pub factors: Vec<Poly>,
    /// The first slot of the second group.
    pub second_group: usize,
}

/// An orthant, with an order of the absolute values.
pub struct Chamber {
    slots: Vec<Var>,
    negated: Vec<Var>,
}

#[derive(Clone)]
enum Move {
    Step(Step),
    DropRay(usize),
}

/// A part of a chamber.
#[derive(Clone)]
pub struct Cone {
    moves: Vec<Move>,
    /// The hypotheses that may still fail in it.
    hypotheses: Vec<Form>,
    /// The hypothesis that it is being cut by. To turn to another before this one holds might never end.
    cut: Option<Form>,
    unit: Option<Form>,
}

impl Conic {
    /// Gives up unless all hypotheses are linear, and an equation just scales the variables.
    pub fn new(claim: &Claim, base: &[Var]) -> Limited<Conic> {
        let mut linear = claim.hypotheses.iter().chain(&claim.surface);
        if linear.any(|poly| poly.total_degree() != 1) || claim.factors.iter().any(|f| f.total_degree() > DEGREE_LIMIT)
        {
            return Err(Stop::GaveUp);
        }
        let all: Vec<&Poly> = claim.factors.iter().chain(&claim.hypotheses).chain(&claim.surface).collect();
        let is_homogeneous = |vars: &[Var]| {
            all.iter().all(|poly| poly.terms().windows(2).all(|pair| degree(&pair[0], vars) == degree(&pair[1], vars)))
        };
        let all_but = |parameter: Var| -> Vec<Var> { base.iter().copied().filter(|&var| var != parameter).collect() };
        let mut ordered = base.to_vec();
        let mut others = vec![UNIT];
        let mut second_group = base.len() + 1;
        let mut padded = base.to_vec();
        if is_homogeneous(base) {
            others.clear();
        } else if let Some(&parameter) = base.iter().find(|&&var| is_homogeneous(&all_but(var))) {
            ordered = all_but(parameter);
            others.insert(0, parameter);
            second_group = ordered.len();
            padded = vec![parameter];
        }
        let mut hypotheses: Vec<Poly> = claim.hypotheses.iter().map(|poly| homogenised(poly, &padded)).collect();
        let mut factors: Vec<Poly> = claim.factors.iter().map(|poly| homogenised(poly, &padded)).collect();
        let nonnegative = nonnegative(&hypotheses);
        if let Some(surface) = &claim.surface {
            // The unit is a linear form in the others. Where that is negative, it only adds a hypothesis.
            let constant = surface.constant_term();
            if constant.is_zero() || others != [UNIT] {
                return Err(Stop::GaveUp);
            }
            let rest = surface - &Poly::constant(constant.clone());
            let unit = if constant.sign() == Sign::Negative { rest } else { -&rest };
            for poly in hypotheses.iter_mut().chain(&mut factors) {
                *poly = poly.substitute(UNIT, &unit, &Poly::constant(constant.abs()))?;
            }
            hypotheses.push(unit);
            others.clear();
        }
        let unsigned: Vec<Var> = base.iter().copied().filter(|var| !nonnegative.contains(var)).collect();
        if ordered.len() + others.len() > SLOT_LIMIT
            || (1..=ordered.len()).product::<usize>() << unsigned.len() > CHAMBER_LIMIT
        {
            return Err(Stop::TooLarge);
        }
        Ok(Conic { ordered, others, unsigned, hypotheses, factors, second_group })
    }

    /// Chambers that cover the hypotheses.
    pub fn chambers(&self) -> Vec<Chamber> {
        let mut chambers = Vec::new();
        for order in permutations(&self.ordered) {
            for signs in 0..1_usize << self.unsigned.len() {
                budget::spend(150);
                let negated = self.unsigned.iter().enumerate().filter(|(place, _)| signs >> place & 1 == 1);
                let slots = [&order[..], &self.others].concat();
                chambers.push(Chamber { slots, negated: negated.map(|(_, &var)| var).collect() });
            }
        }
        chambers
    }

    /// Cones that cover the points of a chamber which meet the hypotheses.
    pub fn cones(&self, chamber: &Chamber) -> Limited<Vec<Cone>> {
        let mut whole = Cone {
            moves: Vec::new(),
            hypotheses: self.hypotheses.iter().map(|poly| chamber.form(poly)).collect(),
            cut: None,
            unit: self.others.contains(&UNIT).then(|| chamber.form(&Poly::var(UNIT))),
        };
        // Ray k becomes the sum of the first k + 1 axes.
        for ray in 1..self.ordered.len() {
            whole = whole.after(Move::Step(Step::halving(ray, ray - 1)))?;
        }
        let mut pending = vec![whole];
        let mut cones = Vec::new();
        while let Some(mut cone) = pending.pop() {
            if cone.unit.as_ref().is_some_and(|unit| unit.terms().is_empty()) {
                continue;
            }
            cone.choose_cut();
            let Some(cut) = &cone.cut else {
                cones.push(cone);
                continue;
            };
            let (outer, deficit) = rays(cut, Sign::Negative).swap_remove(0);
            let inside = rays(cut, Sign::Positive);
            let Some((inner, excess)) = inside.first().cloned() else {
                pending.push(cone.after(Move::DropRay(outer))?);
                continue;
            };
            // The cone is cut where the hypothesis vanishes between two rays. If the part without the inner
            // ray has no other, it meets the hypothesis only on the facet that it shares with the first part.
            let step =
                Step { moved: outer, towards: inner, own_weight: excess.clone(), towards_weight: deficit.clone() };
            pending.push(cone.after(Move::Step(step))?);
            if inside.len() > 1 {
                let step = Step { moved: inner, towards: outer, own_weight: deficit, towards_weight: excess };
                pending.push(cone.after(Move::Step(step))?);
            }
            if cones.len() + pending.len() > CHAMBER_LIMIT {
                return Err(Stop::TooLarge);
            }
        }
        Ok(cones)
    }
}

impl Chamber {
    /// A polynomial in the coordinates of the orthant.
    pub fn form(&self, poly: &Poly) -> Form {
        Form::new(poly, &self.slots, &self.negated)
    }
}

impl Cone {
    fn choose_cut(&mut self) {
        let may_fail = |form: &Form| form.signs().contains(Sign::Negative);
        if !self.cut.as_ref().is_some_and(may_fail) {
            self.hypotheses.retain(may_fail);
            // A hypothesis that fails on many rays tends to imply those that fail on few.
            self.hypotheses.arrange_by_key(|form| rays(form, Sign::Negative).len());
            self.cut = self.hypotheses.pop();
        }
    }

    fn after(&self, next: Move) -> Limited<Cone> {
        let hypotheses = self.hypotheses.iter().map(|form| next.applied(form.clone())).collect::<Limited<_>>()?;
        let cut = self.cut.clone().map(|cut| next.applied(cut)).transpose()?;
        let unit = self.unit.clone().map(|unit| next.applied(unit)).transpose()?;
        Ok(Cone { moves: [&self.moves[..], &[next]].concat(), hypotheses, cut, unit })
    }

    /// A form of the orthant, in the coordinates of this cone.
    pub fn restricted(&self, form: Form) -> Limited<Form> {
        self.moves.iter().try_fold(form, |form, next| next.applied(form))
    }
}

impl Move {
    fn applied(&self, mut form: Form) -> Limited<Form> {
        match self {
            Move::Step(step) => return form.after(step),
            Move::DropRay(ray) => form.drop_ray(*ray),
        }
        Ok(form)
    }
}

/// The rays on which a linear form has a sign, with its absolute values there, divided by their common factor.
fn rays(linear: &Form, sign: Sign) -> Vec<(usize, Integer)> {
    let content = linear.terms().iter().fold(Integer::ZERO, |content, (_, value)| content.gcd(value));
    let terms = linear.terms().iter().filter(|(_, value)| value.sign() == sign);
    terms.filter_map(|(own, value)| Some((own.iter().position(|&e| e > 0)?, value.abs().div_exact(&content)))).collect()
}

fn degree(term: &Summand, vars: &[Var]) -> u32 {
    vars.iter().map(|&var| term.monomial.degree(var)).sum()
}

/// The polynomial with powers of the unit that make it homogeneous in `vars` and the unit.
fn homogenised(poly: &Poly, vars: &[Var]) -> Poly {
    let top = poly.terms().iter().map(|term| degree(term, vars)).max().unwrap_or(0);
    let pad = |term: &Summand| Summand {
        monomial: term.monomial.times(&Monomial::power(UNIT, top - degree(term, vars))),
        coefficient: term.coefficient.clone(),
    };
    Poly::from_terms(poly.terms().iter().map(pad).collect())
}

/// Variables that linear hypotheses bound below by others that are not negative.
fn nonnegative(hypotheses: &[Poly]) -> Vec<Var> {
    let mut known = vec![UNIT];
    for _ in 0..SLOT_LIMIT {
        for hypothesis in hypotheses {
            let is_harmless = |term: &&Summand| {
                Signs::LT.contains(term.coefficient.sign())
                    && term.monomial.as_var().is_some_and(|v| known.contains(&v))
            };
            let others: Vec<&Summand> = hypothesis.terms().iter().filter(|term| !is_harmless(term)).collect();
            if let [only] = others[..]
                && only.coefficient.sign() == Sign::Positive
            {
                known.extend(only.monomial.as_var());
            }
        }
    }
    known
}
