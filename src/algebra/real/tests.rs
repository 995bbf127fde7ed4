//! Signs, roots and resultants against FLINT's own, on inputs that are rich in coincidences.

use super::*;
use crate::algebra::flint::Ring;
use crate::algebra::flint::oracle::Qqbar;
use crate::algebra::{Integer, Monomial, Poly, Power, Summand, Var};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn poly(vars: u32, degree: u32, terms: usize) -> impl Strategy<Value = Poly> {
    let exponents = prop::collection::vec(0..=degree, vars as usize);
    prop::collection::vec((-3i64..=3, exponents), 1..=terms).prop_map(|terms| {
        let term = |(coefficient, exponents): (i64, Vec<u32>)| {
            let powers = (0..).zip(exponents).map(|(var, exponent)| Power { var: Var(var), exponent });
            Summand { monomial: Monomial::product(powers.filter(|p| p.exponent > 0)), coefficient: coefficient.into() }
        };
        Poly::from_terms(terms.into_iter().map(term).collect())
    })
}

fn roots_over(poly: &Poly, point: &[Real]) -> Option<Vec<RealRoot>> {
    let value = |var: Var| point.get(var.index());
    Specialised { poly, degrees: &poly.degrees(), value: &value }.roots(Var(point.len() as u32), false).unwrap()
}

fn sign_at(poly: &Poly, point: &[Real]) -> Sign {
    Specialised { poly, degrees: &poly.degrees(), value: &|var: Var| point.get(var.index()) }.sign().unwrap()
}

fn judge(value: &Real) -> Qqbar {
    let (minimal, index) = value.minimal_form().unwrap();
    Qqbar::real_roots(&minimal).swap_remove(index)
}

/// `x^2 - 2`, `x^2 - 3` or `x^3 - 2`, and its greatest root.
fn irrational() -> impl Strategy<Value = (Poly, Real)> {
    prop::sample::select(vec![(2, 2), (2, 3), (3, 2)]).prop_map(|(degree, radicand): (u32, i64)| {
        let minimal = &Poly::var(Var(0)).pow(degree).unwrap() - &Poly::constant(radicand);
        let root = roots_over(&minimal, &[]).unwrap().pop().unwrap().value;
        (minimal, root)
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 300, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn resultants_agree_with_flint(p in poly(3, 5, 5), q in poly(3, 5, 4)) {
        let var = Var(1);
        prop_assume!(p.degree(var) > 0 && q.degree(var) > 0);
        let ring = Ring::of([&p, &q]);
        let expected = ring.import(&p).resultant(&ring.import(&q), var).export().unwrap();
        let ours = p.resultant(&q, var).unwrap();
        prop_assert!(ours == expected || ours == -&expected);
    }

    #[test]
    fn factors_multiply_back(p in poly(3, 2, 3), q in poly(3, 1, 3)) {
        let product = p.mul(&q).unwrap().mul(&q).unwrap();
        prop_assume!(!product.is_zero());
        let mut rebuilt = Poly::constant(1);
        for (factor, count) in product.factors().unwrap() {
            prop_assert_eq!(Ring::of([&factor]).import(&factor).factors().unwrap(), vec![(factor.clone(), 1)]);
            rebuilt = rebuilt.mul(&factor.pow(count).unwrap()).unwrap();
        }
        prop_assert_eq!(rebuilt, product.normalised());
    }

    #[test]
    fn integer_roots_agree_with_qqbar(p in poly(1, 7, 5), q in poly(1, 3, 3)) {
        let product = p.mul(&q).unwrap().mul(&q).unwrap();
        prop_assume!(!product.is_constant());
        let ours = roots_over(&product, &[]).unwrap();
let expected = Qqbar::real_roots(&product.to_univariate().unwrap());
        prop_assert_eq!(ours.len(), expected.len());
        for (root, expected) in ours.iter().zip(&expected) {
            prop_assert!(judge(&root.value).compare(expected).is_eq());
        }
    }

    /// The polynomial is `p q^2` only at the sample, so its repeated roots cannot be factored out.
    #[test]
    fn roots_over_an_irrational_agree_with_qqbar(
        (minimal, base) in irrational(), p in poly(2, 2, 3), q in poly(2, 1, 3), noise in poly(2, 3, 2),
    ) {
        let x = Var(0);
let y = Var(1);
        let subject = &p.mul(&q).unwrap().mul(&q).unwrap() + &minimal.mul(&noise).unwrap();
        let judged_base = judge(&base);
let point = [base];
        let is_nullified = subject.coefficients(y).iter().all(|c| Qqbar::sign_of(c, &[&judged_base]) == Sign::Zero);
        let ours = roots_over(&subject, &point);
        prop_assert_eq!(ours.is_none(), is_nullified);
        prop_assume!(!is_nullified && subject.degree(y) > 0);
        let ring = Ring::of([&subject, &minimal]);
        let norm = ring.import(&subject).resultant(&ring.import(&minimal), x).export().unwrap();
        let mut expected = Qqbar::real_roots(&norm.to_univariate().unwrap());
        expected.retain(|root| Qqbar::sign_of(&subject, &[&judged_base, root]) == Sign::Zero);
        let ours = ours.unwrap();
        prop_assert_eq!(ours.len(), expected.len());
        for (root, expected) in ours.iter().zip(&expected) {
            prop_assert!(judge(&root.value).compare(expected).is_eq());
            let derivatives = std::iter::successors(Some(subject.clone()), |poly| Some(poly.derivative(y)));
            let vanishing = derivatives.take_while(|d| Qqbar::sign_of(d, &[&judged_base, expected]) == Sign::Zero);
            prop_assert_eq!(root.multiplicity as usize, vanishing.count());
        }
    }

    /// `p q` defines the second coordinate, so `p` vanishes at some roots and not at others.
    #[test]
    fn signs_over_a_tower_agree_with_qqbar(
        (minimal, base) in irrational(), p in poly(2, 2, 3), q in poly(2, 1, 3), noise in poly(2, 1, 2),
    ) {
        let roots = roots_over(&p.mul(&q).unwrap(), std::slice::from_ref(&base)).unwrap_or_default();
        let disguised = &p + &minimal.mul(&noise).unwrap();
        let nearly = &disguised.scaled(&Integer::ONE.shifted(150)) + &noise;
        for root in roots {
            let judged = [judge(&base), judge(&root.value)];
let point = [base.clone(), root.value];
            for subject in [&disguised, &q, &nearly] {
                prop_assert_eq!(sign_at(subject, &point), Qqbar::sign_of(subject, &[&judged[0], &judged[1]]));
            }
            prop_assert_eq!(point[0].compare(&point[1]).unwrap(), judged[0].compare(&judged[1]));
        }
    }

    #[test]
    fn samples_lie_strictly_between(p in poly(1, 6, 5)) {
        let roots: Vec<Real> = roots_over(&p, &[]).unwrap_or_default().into_iter().map(|root| root.value).collect();
        for index in 0..=roots.len() {
            let lower = index.checked_sub(1).map(|below| &roots[below]);
let upper = roots.get(index);
            let sample = Real::from(simplest_between(lower, upper).unwrap());
            prop_assert!(lower.is_none_or(|lower| lower.compare(&sample).unwrap().is_lt()));
            prop_assert!(upper.is_none_or(|upper| upper.compare(&sample).unwrap().is_gt()));
        }
    }

    #[test]
    fn intervals_enclose_exact_results(a in any::<i64>(), b in 1..i64::MAX, c in any::<i64>(), shift in -1200i64..1200) {
        let x = Rational::new(&a.into(), &b.into());
let y = Rational::dyadic(&c.into(), shift);
        let p = x.enclosure();
let q = y.enclosure();
        for (exact, enclosure) in [(&x + &y, p + q), (&x * &y, p * q), (y.pow(3), q.pow(3))] {
            prop_assert!(enclosure.lower == f64::NEG_INFINITY || Rational::from_float(enclosure.lower) <= exact);
            prop_assert!(enclosure.upper == f64::INFINITY || Rational::from_float(enclosure.upper) >= exact);
        }
    }
}

#[test]
fn a_conjugate_that_nullifies_the_definition_keeps_the_minimal_polynomial() {
    let [a, b, x] = [0, 1, 2].map(|index| Poly::var(Var(index)));
    let root_of_two = || roots_over(&(&a.pow(2).unwrap() - &Poly::constant(2)), &[]).unwrap().pop().unwrap().value;
    let definition = (&a + &b).mul(&(&x - &a)).unwrap();
    let root = roots_over(&definition, &[root_of_two(), root_of_two()]).unwrap().pop().unwrap().value;
    assert_eq!(root.minimal_form().unwrap(), (UniPoly::new(vec![(-2).into(), 0.into(), 1.into()]), 1));
}

/// The work that `task` reports.
fn work_of<T>(task: impl FnOnce() -> T) -> (T, u64) {
    let before = budget::spent();
    let result = task();
    (result, budget::spent() - before)
}

/// The product of `(scale (y - centre))^2 - radicand` over the radicands, and of `y^2 - 30`.
fn cluster(y: Var, centre: &Poly, scale_bits: u64, radicands: &[i64]) -> Poly {
    let offset = (&Poly::var(y).scaled(&3.into()) - centre).scaled(&Integer::ONE.shifted(scale_bits));
    let mut product = &Poly::var(y).pow(2).unwrap() - &Poly::constant(30);
    for &radicand in radicands {
        product = product.mul(&(&offset.pow(2).unwrap() - &Poly::constant(radicand))).unwrap();
    }
    product
}

/// Centres at 0 and 1 are points of bisection, which then cuts through the cluster. A negative radicand adds a pair
/// of complex roots to it.
#[test]
fn clusters_keep_all_their_roots_in_order() {
    let root_of_two = roots_over(&(&Poly::var(Var(0)).pow(2).unwrap() - &Poly::constant(2)), &[]).unwrap().pop();
    let base = [root_of_two.unwrap().value];
    let centres = [Poly::ZERO, Poly::constant(1), Poly::constant(3), Poly::constant(-7), Poly::var(Var(0))];
    for centre in &centres {
        for radicands in [&[2][..], &[-2], &[1, -1], &[2, 3], &[0, 5], &[1, 1, 7]] {
            let roots = roots_over(&cluster(Var(1), centre, 200, radicands), &base).unwrap();
            let real_pairs = radicands.iter().filter(|&&radicand| radicand >= 0).count() as u32;
            assert_eq!(roots.iter().map(|root| root.multiplicity).sum::<u32>(), 2 + 2 * real_pairs);
            assert!(roots.windows(2).all(|pair| pair[0].value.compare(&pair[1].value).unwrap().is_lt()));
        }
    }
}

/// Sixteen times the bits would take sixteen times the steps of bisection, each on longer numbers.
#[test]
fn close_roots_do_not_cost_a_step_for_each_bit() {
    let root_of_two = || roots_over(&(&Poly::var(Var(0)).pow(2).unwrap() - &Poly::constant(2)), &[]).unwrap().pop();
    for centre in [Poly::constant(1), Poly::constant(3), Poly::var(Var(0))] {
        let work_at = |bits: u64| {
            let subject = cluster(Var(1), &centre, bits, &[2]);
            let base = [root_of_two().unwrap().value];
            let (roots, work) = work_of(|| {
                let roots = roots_over(&subject, &base).unwrap();
                roots[1].value.ends(2 * bits as u32).unwrap();
                roots
            });
            assert_eq!(roots.len(), 4);
            work
        };
        let near = work_at(400);
        let nearer = work_at(6400);
        assert!(nearer < 300 * near, "{centre:?}: {near} and then {nearer}");
    }
}

#[test]
fn division_finds_exactly_the_multiples() {
    let poly = |coefficients: &[i64]| UniPoly::new(coefficients.iter().map(|&value| value.into()).collect());
    let divisor = poly(&[-3, 0, 2]);
    assert_eq!(poly(&[-3, 15, 2, -10]).quotient(&divisor), Ok(Some(poly(&[1, -5]))));
    assert_eq!(poly(&[]).is_multiple_of(&divisor), Ok(true));
    for other in [&[-3, 15, 2, -9][..], &[-2, 15, 2, -10], &[1, 1]] {
        assert_eq!(poly(other).is_multiple_of(&divisor), Ok(false));
    }
}
