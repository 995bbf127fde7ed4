//! The real roots of a polynomial over a tower.
//!
//! Descartes' rule of signs isolates simple roots from enclosures of the coefficients. Where it stalls,
//! at a multiple root or a cluster, the roots of the derivative separate them (Rolle).

use super::real::{Ball, Bracket, Real, Root, Tower};
use super::{Poly, Var};
use num_bigint::{BigInt, Sign};
use num_rational::BigRational;
use num_traits::One;
use std::rc::Rc;

/// The precision of the coefficients, unless the leading one needs more.
const COEFFICIENT_BITS: u64 = 128;
/// Bisection stalls at so many binary places, and some more for each degree.
const STALLED_PLACES: u64 = 24;
const STALLED_PLACES_PER_DEGREE: u64 = 4;

/// Why bisection ends without all roots.
enum Setback {
    /// This end of an interval is a root.
    Hit(BigRational),
    Stalled,
}

/// A polynomial in `var` over a tower, whose leading coefficient is not zero there.
struct Line<'a> {
    tower: &'a Tower,
    poly: Poly,
    var: Var,
}

/// The distinct real roots in `var`, ascending; `None` if all coefficients vanish.
pub fn real_roots(tower: &Tower, poly: &Poly, var: Var) -> Option<Vec<Real>> {
    let poly = tower.trimmed(poly, var).primitive();
    (!poly.is_zero()).then(|| Line { tower, poly, var }.roots())
}

/// From the coefficients of p(x) to those of p(x + 1).
fn shift_by_one(coefficients: &mut [Ball]) {
    for start in 0..coefficients.len() {
        for place in (start + 1..coefficients.len()).rev() {
            let (lower, upper) = coefficients.split_at_mut(place);
            lower[place - 1].middle += &upper[0].middle;
            lower[place - 1].radius += &upper[0].radius;
        }
    }
}

/// Multiplies each coefficient by a power of two.
fn stretch(coefficients: &mut [Ball], exponents: impl Iterator<Item = u64>) {
    for (ball, exponent) in coefficients.iter_mut().zip(exponents) {
        ball.middle <<= exponent;
        ball.radius <<= exponent;
    }
}

/// Descartes' bound on the roots between 0 and 1, which is exact if it is 0 or 1.
fn variations(coefficients: &[Ball]) -> Option<usize> {
    let mut mapped: Vec<Ball> = coefficients.iter().rev().cloned().collect();
    shift_by_one(&mut mapped);
    let mut signs = mapped.iter().map(Ball::sign).collect::<Option<Vec<Sign>>>()?;
    signs.retain(|&sign| sign != Sign::NoSign);
    Some(signs.windows(2).filter(|pair| pair[0] != pair[1]).count())
}

impl Line<'_> {
    fn with(&self, poly: Poly) -> Line<'_> {
        Line { poly: poly.primitive(), ..*self }
    }

    fn sign_at(&self, value: &Real) -> Sign {
        self.tower.sign_with(&self.poly, self.var, value)
    }

    fn root(&self, bracket: Bracket, sign_before: Sign) -> Real {
        let below = self.tower.clone();
        Real::Root(Rc::new(Root {
            var: self.var,
            poly: self.poly.clone(),
            below,
            bracket: bracket.into(),
            sign_before,
        }))
    }

    fn roots(&self) -> Vec<Real> {
        let coefficients = self.poly.coefficients(self.var);
        match coefficients.iter().map(Poly::as_constant).collect::<Vec<_>>()[..] {
            [_] => return Vec::new(),
            [Some(constant), Some(slope)] => return vec![Real::Rational(BigRational::new(-constant, slope.clone()))],
            _ => {}
        }
        match self.by_bisection(&coefficients) {
            Ok(roots) => roots,
            Err(Setback::Hit(root)) => self.beside(root, &coefficients),
            Err(Setback::Stalled) => self.by_derivative(&coefficients),
        }
    }

    /// A rational root, among those of the quotient by its linear factor.
    fn beside(&self, root: BigRational, coefficients: &[Poly]) -> Vec<Real> {
        // The remainder is the value at the root, which is zero over the tower.
        let degree = coefficients.len() as u32 - 1;
        let scaled = self.poly.scaled(&root.denom().pow(degree));
        let divisible = &scaled - &self.poly.at(self.var, root.numer(), root.denom());
        let factor = &Poly::var(self.var).scaled(root.denom()) - &Poly::constant(root.numer().clone());
        let mut roots = self.with(divisible.exact_quotient(&factor).expect("the factor is primitive")).roots();
        let root = Real::Rational(root);
        if let Err(place) = roots.binary_search_by(|other| self.tower.compare(other, &root)) {
            roots.insert(place, root);
        }
        roots
    }

    /// Balls around the coefficients, in one unit, each of which shows its sign.
    fn balls(&self, coefficients: &[Poly]) -> Vec<Ball> {
        let is_zero: Vec<bool> = coefficients.iter().map(|own| self.tower.sign(own) == Sign::NoSign).collect();
        let mut bits = if coefficients.iter().all(|own| own.as_constant().is_some()) { 0 } else { COEFFICIENT_BITS };
        loop {
            let ball = |(own, &is_zero)| if is_zero { Ball::default() } else { self.tower.enclose(own, bits) };
            let balls: Vec<Ball> = coefficients.iter().zip(&is_zero).map(ball).collect();
            if balls.iter().all(|ball| ball.sign().is_some()) {
                return balls;
            }
            bits *= 2;
        }
    }

    fn by_bisection(&self, coefficients: &[Poly]) -> Result<Vec<Real>, Setback> {
        let mut balls = self.balls(coefficients);
        if balls[0].sign() == Some(Sign::NoSign) {
            return Err(Setback::Hit(BigRational::default()));
        }
        // Each root is smaller than twice the greatest k-th root of |a(n-k) / a(n)|, and so than 2^reach.
        let leading = &balls[balls.len() - 1];
        let leading_bits = (leading.middle.magnitude() - leading.radius.magnitude()).bits() - 1;
        let excess =
            |ball: &Ball| (ball.middle.magnitude() + ball.radius.magnitude()).bits().saturating_sub(leading_bits);
        let reach =
            1 + (1..).zip(balls.iter().rev().skip(1)).map(|(k, ball)| excess(ball).div_ceil(k)).max().unwrap_or(0);
        stretch(&mut balls, (0..).map(|exponent| exponent * reach));
        let mut mirrored = balls.clone();
        mirrored.iter_mut().skip(1).step_by(2).for_each(|ball| ball.middle = -&ball.middle);
        let mut roots = self.on_one_side(mirrored, -(BigInt::one() << reach))?;
        roots.reverse();
        roots.extend(self.on_one_side(balls, BigInt::one() << reach)?);
        Ok(roots)
    }

    /// The roots from 0 towards `end`, given the coefficients of p(end * x).
    fn on_one_side(&self, balls: Vec<Ball>, end: BigInt) -> Result<Vec<Real>, Setback> {
        let degree = balls.len() as u64 - 1;
        let depth_limit = end.bits() + STALLED_PLACES + STALLED_PLACES_PER_DEGREE * degree;
        let mut roots = Vec::new();
        // Each piece maps 0 to `start` and 1 to `start + end`, in units of 2^-scale.
        let mut pieces = vec![(balls, BigInt::ZERO, 0)];
        while let Some((mut near, start, scale)) = pieces.pop() {
            // No end of a piece is a root: 0 and `end` are none, and each middle is tested.
            let sign = near[0].middle.sign();
            match variations(&near) {
                Some(0) => {}
                Some(1) if end.sign() == Sign::Plus => {
                    roots.push(self.root(Bracket { high: &start + &end, low: start, scale }, sign));
                }
                Some(1) => roots.push(self.root(Bracket { low: &start + &end, high: start, scale }, -sign)),
                _ if scale >= depth_limit => return Err(Setback::Stalled),
                _ => {
                    stretch(&mut near, (0..=degree).rev());
                    let mut far = near.clone();
                    shift_by_one(&mut far);
                    let start: BigInt = start << 1;
                    let middle = &start + &end;
                    if far[0].sign().is_none_or(|sign| sign == Sign::NoSign) {
                        let place = BigRational::new(middle, BigInt::one() << (scale + 1));
                        let is_root = self.sign_at(&Real::Rational(place.clone())) == Sign::NoSign;
                        return Err(if is_root { Setback::Hit(place) } else { Setback::Stalled });
                    }
                    pieces.extend([(far, middle, scale + 1), (near, start, scale + 1)]);
                }
            }
        }
        Ok(roots)
    }

    /// Between two neighbouring roots of the derivative there is one simple root if the signs differ, and else none.
    fn by_derivative(&self, coefficients: &[Poly]) -> Vec<Real> {
        let turns = self.with(self.poly.derivative(self.var)).roots();
        let last_sign = self.tower.sign(&coefficients[coefficients.len() - 1]);
        let mut sign_before = if coefficients.len() % 2 == 1 { last_sign } else { -last_sign };
        let mut previous = None;
        let mut roots = Vec::new();
        for turn in turns.iter().map(Some).chain([None]) {
            let sign = turn.map_or(last_sign, |turn| self.sign_at(turn));
            if sign * sign_before == Sign::Minus {
                roots.push(self.between(previous, turn, sign_before));
            }
            roots.extend(turn.filter(|_| sign == Sign::NoSign).cloned());
            previous = turn;
            sign_before = sign;
        }
        roots
    }

    /// The one root between two turning points, of which a missing one is infinite.
    fn between(&self, from: Option<&Real>, to: Option<&Real>, sign_before: Sign) -> Real {
        let mut scale = 8;
        loop {
            let unit = BigInt::one() << scale;
            let far = &unit << scale;
            let low = from.map(|turn| turn.ball(scale)).map_or(-&far, |ball| ball.middle + ball.radius + 1);
            let high = to.map(|turn| turn.ball(scale)).map_or(far, |ball| ball.middle - ball.radius - 1);
            let sign_at = |end: &BigInt| self.tower.sign(&self.poly.at(self.var, end, &unit));
            if low < high && sign_at(&low) == sign_before && sign_at(&high) == -sign_before {
                return self.root(Bracket { low, high, scale }, sign_before);
            }
            scale *= 2;
        }
    }
}
