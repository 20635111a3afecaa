//! Gauss's rule of 16 points, and the polynomial through those points.

use std::f64::consts::PI;
use std::sync::LazyLock;

use super::coordinate::TimeNode;

/// The nodes in one panel.
pub const POINTS: usize = 16;

/// The rule on the stretch from 0 to 1.
static RULE: LazyLock<[TimeNode; POINTS]> = LazyLock::new(|| std::array::from_fn(gauss_node));

/// For each node, 1 over the product of its distances from the others.
static BARYCENTRIC: LazyLock<[f64; POINTS]> = LazyLock::new(|| {
    RULE.map(|own| {
        let others = RULE.iter().filter(|other| other.time != own.time);
        others.map(|other| 1.0 / (own.time - other.time)).product()
    })
});

/// A stretch that one use of the rule covers.
#[derive(Clone, Copy)]
pub struct TimeInterval {
    pub from: f64,
    pub width: f64,
}

/// One root of Legendre's polynomial, by Newton's method.
fn gauss_node(index: usize) -> TimeNode {
    let degree = POINTS as f64;
    let mut x = -(PI * (index as f64 + 0.75) / (degree + 0.5)).cos();
    let mut slope = 0.0;
    for _ in 0..8 {
        let mut value = x;
        let mut lower = 1.0;
        for k in (2..=POINTS).map(|k| k as f64) {
            let higher = ((2.0 * k - 1.0) * x * value - (k - 1.0) * lower) / k;
            lower = value;
            value = higher;
        }
        slope = degree * (x * value - lower) / (x * x - 1.0);
        x -= value / slope;
    }
    TimeNode { time: (x + 1.0) / 2.0, weight: 1.0 / ((1.0 - x * x) * slope * slope) }
}

impl TimeInterval {
    pub fn end(self) -> f64 {
        self.from + self.width
    }

    pub fn nodes(self) -> [TimeNode; POINTS] {
        RULE.map(|node| TimeNode { time: self.from + self.width * node.time, weight: self.width * node.weight })
    }

    /// The nodes of as many equal parts of it as it takes for none to be wider than `widest`.
    pub fn fine_nodes(self, widest: f64) -> impl Iterator<Item = TimeNode> {
        let parts = (self.width / widest).ceil().max(1.0);
        let width = self.width / parts;
        (0..parts as usize).flat_map(move |part| TimeInterval { from: self.from + part as f64 * width, width }.nodes())
    }

    /// The share that a function's value at each node has in its value at a place.
    pub fn interpolation(self, place: f64) -> [f64; POINTS] {
        let place = (place - self.from) / self.width;
        if let Some(hit) = RULE.iter().position(|node| node.time == place) {
            return std::array::from_fn(|index| f64::from(index == hit));
        }
        let terms: [f64; POINTS] = std::array::from_fn(|index| BARYCENTRIC[index] / (place - RULE[index].time));
        let total: f64 = terms.iter().sum();
        terms.map(|term| term / total)
    }
}
