//! The Gauss-Legendre rule on the interval from 0 to 1, with a measure of what it fails to resolve.

use std::f64::consts::PI;
use std::sync::LazyLock;

/// On a panel of the mesh, this many nodes resolve a function to about ten digits, and integrate it to twice as many.
pub const ORDER: usize = 20;
/// Newton's method doubles the digits of a node with each step, and starts with two.
const NEWTON_STEPS: usize = 6;

/// A place where the function is evaluated.
pub struct Node {
    pub place: f64,
    pub weight: f64,
    /// The weights that give the last two Legendre coefficients of the interpolating polynomial.
    /// Symmetry can cancel one of them, but not both.
    pub null_weights: [f64; 2],
}

/// The nodes, ascending.
pub static NODES: LazyLock<[Node; ORDER]> = LazyLock::new(|| std::array::from_fn(node));

fn node(index: usize) -> Node {
    let order = ORDER as f64;
    let slope = |x: f64| order * (legendre(ORDER - 1, x) - x * legendre(ORDER, x)) / (1.0 - x * x);
    let mut x = -(PI * (index as f64 + 0.75) / (order + 0.5)).cos();
    for _ in 0..NEWTON_STEPS {
        x -= legendre(ORDER, x) / slope(x);
    }
    let weight = 1.0 / ((1.0 - x * x) * slope(x).powi(2));
    let null_weights = [ORDER - 2, ORDER - 1].map(|degree| (2 * degree + 1) as f64 * weight * legendre(degree, x));
    Node { place: (1.0 + x) / 2.0, weight, null_weights }
}

fn legendre(degree: usize, x: f64) -> f64 {
    let mut previous = 0.0;
    let mut current = 1.0;
    for n in (0..degree).map(|n| n as f64) {
        let next = ((2.0 * n + 1.0) * x * current - n * previous) / (n + 1.0);
        previous = current;
        current = next;
    }
    current
}
