//! Resultants and discriminants, up to sign, and the choice among the ways to them.

use super::modular::Plan;
use super::{Poly, Var};
use crate::algebra::Integer;
use crate::budget::{self, Limited};

/// With fewer terms than this in both polynomials together, a plan for the modular method costs more than it saves.
const FEWEST_TERMS: usize = 12;
/// The chain may use one part in this many of the modular method's work, before that takes over. It takes about
/// twice the time that it reports, so this is half the time.
const CHAIN_DIVISOR: u64 = 4;

impl Poly {
    /// The resultant in `var` of two polynomials of positive degree in it.
    pub fn resultant(&self, other: &Poly, var: Var) -> Limited<Poly> {
        for (linear, any) in [(self, other), (other, self)] {
            if linear.degree(var) == 1 {
                let coefficients = linear.coefficients(var);
                return any.substitute(var, &-&coefficients[0], &coefficients[1]);
            }
        }
        let by_chain = || self.resultant_by_chain(other, var);
        if self.terms.len() + other.terms.len() < FEWEST_TERMS {
            return by_chain();
        }
        self.admit_dense(var)?;
        other.admit_dense(var)?;
        cheaper(by_chain, Plan::new(self.coefficients(var), other.coefficients(var)), Plan::resultant)
    }

    /// The discriminant in `var`, of a polynomial of positive degree in it.
    pub fn discriminant(&self, var: Var) -> Limited<Poly> {
        self.admit_dense(var)?;
        match self.coefficients(var).as_slice() {
            [] | [_] | [_, _] => Ok(Poly::constant(1)),
            [c, b, a] => Ok(&b.mul(b)? - &a.mul(c)?.scaled(&Integer::from(4))),
            coefficients @ [.., leading] => {
                let by_chain = || self.discriminant_by_chain(leading, var);
                if 2 * self.terms.len() < FEWEST_TERMS {
                    return by_chain();
                }
                let degree = self.degree(var);
                cheaper(by_chain, plan_discriminant(coefficients), |plan| finish_discriminant(plan, degree))
            }
        }
    }
}

/// The chain's cost depends on how sparse its members are, which shows only on the way. So it runs first, for a part
/// of the known cost of the plan.
fn cheaper(
    by_chain: impl FnOnce() -> Limited<Poly>,
    plan: Option<Plan>,
    by_plan: impl FnOnce(&Plan) -> Limited<Poly>,
) -> Limited<Poly> {
    let Some(plan) = plan.filter(|plan| budget::reserve(plan.bytes()).is_ok()) else { return by_chain() };
    match budget::slice(plan.work() / CHAIN_DIVISOR, by_chain)? {
        Some(result) => Ok(result),
        None => by_plan(&plan),
    }
}

/// For p of degree n, the resultant of p' and n p - x p', both taken to have degree n - 1, is n^(n-2) times the
/// discriminant. These are the two partial derivatives of p as a binary form.
fn plan_discriminant(coefficients: &[Poly]) -> Option<Plan> {
    let degree = coefficients.len() - 1;
    let times = |index: usize, factor: usize| coefficients[index].scaled(&(factor as i64).into());
    let first = (1..=degree).map(|index| times(index, index)).collect();
    let second = (0..degree).map(|index| times(index, degree - index)).collect();
    Plan::new(first, second)
}

fn finish_discriminant(plan: &Plan, degree: u32) -> Limited<Poly> {
    Ok(plan.resultant()?.divided_by(&Integer::from(i64::from(degree)).checked_pow(degree - 2)?))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::{Monomial, Power, Summand};

    const X: Var = Var(1);

    /// Few terms and small coefficients make leading coefficients vanish on the grid, and leave gaps in the degrees.
    fn random_poly(random: &mut fastrand::Rng, step: u32) -> Poly {
        let vars = random.u32(2..=4);
        let shift = random.choice([0, 0, 70]).unwrap();
        let count = random.usize(1..=6);
        let mut term = |_| {
            let power = |var| Power { var: Var(var), exponent: random.u32(0..=3) * if var == 0 { step } else { 1 } };
            let monomial = Monomial::product((0..vars).map(power).filter(|power| power.exponent > 0));
            Summand { monomial, coefficient: Integer::from(random.i64(-3..=3)).shifted(random.u64(0..=shift)) }
        };
        Poly::from_terms((0..count).map(&mut term).collect())
    }

    fn assert_equal_up_to_sign(modular: &Poly, plain: &Poly) {
        assert!(modular == plain || *modular == -plain, "{modular:?} is not {plain:?}");
    }

    #[test]
    fn the_modular_method_agrees_with_the_chain() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut compared = 0;
        for round in 0..400 {
            let step = random.u32(1..=2);
            let mut p = random_poly(&mut random, step);
            let mut q = random_poly(&mut random, step);
            if round % 10 == 0 {
                let common = &Poly::var(X) - &Poly::var(Var(0));
                p = p.mul(&common).unwrap().mul(&common).unwrap();
                q = q.mul(&common).unwrap();
            }
            if p.degree(X) == 0 || q.degree(X) == 0 {
                continue;
            }
            let coefficients = p.coefficients(X);
            if let Some(plan) = Plan::new(coefficients.clone(), q.coefficients(X)) {
                assert_equal_up_to_sign(&plan.resultant().unwrap(), &p.resultant_by_chain(&q, X).unwrap());
                compared += 1;
            }
            if let [_, _, .., leading] = &coefficients[..]
                && let Some(plan) = plan_discriminant(&coefficients)
            {
                let modular = finish_discriminant(&plan, p.degree(X)).unwrap();
                assert_equal_up_to_sign(&modular, &p.discriminant_by_chain(leading, X).unwrap());
                compared += 1;
            }
        }
        assert!(compared > 500);
    }

    #[test]
    fn a_dense_discriminant_takes_the_modular_way() {
        let [a, x, b] = [0, 1, 2].map(|index| Poly::var(Var(index)));
        let form = &(&(&a + &x) + &b.scaled(&2.into())) + &Poly::constant(1);
        let p = &form.pow(7).unwrap() + &(&(&a - &x.scaled(&3.into())) + &b).pow(6).unwrap();
        let p = &p + &(&(&x + &b) - &Poly::constant(2)).pow(7).unwrap();
        let start = budget::spent();
        let plain = p.discriminant_by_chain(&Poly::constant(2), X).unwrap();
        let plain_work = budget::spent() - start;
        let chosen = budget::slice(plain_work / 2, || p.discriminant(X)).unwrap().expect("half the work is enough");
        assert_equal_up_to_sign(&chosen, &plain);
    }
}
