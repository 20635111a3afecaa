//! Brownian computers that must synchronise, as random walks towards an absorbing boundary.

pub mod continuum;
mod coordinate;
pub mod crowd;
pub mod formulas;
mod green;
mod kernel;
mod lattice;
pub mod passage;
mod quadrature;
mod recessive;
pub mod shards;
mod simplex;
pub mod simulation;
pub mod solver;
mod states;
pub mod sweep;

use rand::RngExt;
use rand_xoshiro::Xoshiro256PlusPlus;
use serde::{Deserialize, Serialize};

use super::quantity::{Quantity, Unit};
use states::{orbit_size, sorted, sorted_states};

/// How much likelier a step forwards is than one back.
pub const BIAS: Quantity = Quantity { name: "bias", unit: Unit::Pure, least: f64::MIN_POSITIVE, most: 1.0 };
/// How many computers must meet.
pub const DIMENSION: Quantity = Quantity { name: "dim", unit: Unit::Count, least: 1.0, most: 4.0 };
/// How wide the constriction is.
pub const WIDTH: Quantity = Quantity { name: "width", unit: Unit::Count, least: 1.0, most: 1e6 };
/// How far from it the walk starts.
pub const DISTANCE: Quantity = Quantity { name: "distance", unit: Unit::Count, least: 1.0, most: 1e6 };

/// The greatest coordinate of a start: that of the widest walk from furthest out.
const COORDINATE_LIMIT: i32 = 2_000_000;

/// A state. Coordinates beyond the walk's dimension are 0.
pub type Point = [i32; 4];

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Walk {
    pub geometry: Geometry,
    /// The number of coordinates.
    pub dim: usize,
    /// A coordinate falls with probability (1 + bias)/2, and rises otherwise.
    pub bias: f64,
    /// The simplex's layer `width` − 1 absorbs. The recessive walk has 0.
    pub width: usize,
    /// How many layers out it starts; for the recessive walk, each coordinate.
    pub distance: usize,
    /// Where on that layer.
    pub start: Start,
}

/// The shape of a walk's space.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Geometry {
    /// No coordinate falls below 0, and a low layer absorbs.
    Simplex,
    /// Two coordinates of either sign, absorbed when neither is above 0.
    Recessive,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Start {
    /// Anywhere on its layer.
    Uniform,
    /// Weighted by the number of coordinates above 0.
    Reflective,
    /// At a vertex.
    Boundary,
    /// As near the middle as can be.
    Centre,
    /// The recessive walk's start.
    Diagonal,
    /// At one given state.
    Point(Point),
}

/// A sorted state that a walk may start in.
struct StartingState {
    point: Point,
    /// The probability of starting in it or in any permutation of it.
    share: f64,
}

impl Start {
    /// The starts of a simplex that have names.
    pub const NAMED: [(&str, Start); 4] = [
        ("uniform", Start::Uniform),
        ("reflective", Start::Reflective),
        ("boundary", Start::Boundary),
        ("centre", Start::Centre),
    ];

    /// Reads a name, or coordinates such as `3,0,2`.
    pub fn parse(text: &str) -> Result<Start, String> {
        if let Some(&(_, start)) = Start::NAMED.iter().find(|(name, _)| *name == text.replace("center", "centre")) {
            return Ok(start);
        }
        let Ok(given) = text.split([',', ':']).map(|part| part.trim().parse()).collect::<Result<Vec<i128>, _>>() else {
            return Err(format!(
                "`{text}` is not a start: the starts are uniform, reflective, boundary, centre, and a state such as 3,0,2"
            ));
        };
        if given.len() > 4 {
            return Err(format!("the start `{text}` has {} coordinates, and the limit is 4", given.len()));
        }
        if let Some(wrong) = given.iter().find(|x| !(0..=COORDINATE_LIMIT.into()).contains(*x)) {
            return Err(format!("{wrong} is out of range: a start's coordinates must be from 0 to {COORDINATE_LIMIT}"));
        }
        Ok(Start::Point(std::array::from_fn(|axis| given.get(axis).map_or(0, |&x| x as i32))))
    }

    /// Reads one start, or a list of them such as `uniform,centre` or `3:0,2:1`.
    pub fn parse_list(text: &str) -> Result<Vec<Start>, String> {
        let is_list = text.contains(char::is_alphabetic) || text.contains(':');
        match Start::parse(text) {
            Err(_) if is_list => text.split(',').map(Start::parse).collect(),
            one => Ok(vec![one?]),
        }
    }
}

impl Walk {
    /// A walk in a simplex. The numbers are within their quantities' ranges.
    pub fn simplex(dim: usize, bias: f64, width: usize, distance: usize, start: Start) -> Result<Walk, String> {
        let walk = Walk { geometry: Geometry::Simplex, dim, bias, width, distance, start };
        if let Start::Point(point) = start {
            let (used, unused) = point.split_at(dim);
            let layer = walk.layer();
            if used.iter().sum::<i32>() != layer || unused.iter().any(|&x| x != 0) {
                return Err(format!(
                    "the start must be {dim} coordinates that add up to width − 1 + distance, which is {layer}"
                ));
            }
        }
        Ok(walk)
    }

    pub fn recessive(bias: f64, distance: usize) -> Walk {
        Walk { geometry: Geometry::Recessive, dim: 2, bias, width: 0, distance, start: Start::Diagonal }
    }

    /// The name of its start, or the coordinates.
    pub fn start_name(&self) -> String {
        match self.start {
            Start::Point(point) => point[..self.dim].iter().map(i32::to_string).collect::<Vec<_>>().join(":"),
            start => format!("{start:?}").to_lowercase(),
        }
    }

    /// The layer that a walk in a simplex starts on.
    pub fn layer(&self) -> i32 {
        (self.width + self.distance) as i32 - 1
    }

    /// The probability of a fall.
    pub fn fall(&self) -> f64 {
        (1.0 + self.bias) / 2.0
    }

    /// The mean time if nothing had to wait.
    pub fn free_time(&self) -> f64 {
        self.distance as f64 / self.bias * if self.geometry == Geometry::Recessive { 2.0 } else { 1.0 }
    }

    pub fn absorbs(&self, point: &Point) -> bool {
        match self.geometry {
            Geometry::Simplex => point.iter().sum::<i32>() < self.width as i32,
            Geometry::Recessive => point[0] <= 0 && point[1] <= 0,
        }
    }

    /// The one state that it starts in, if there is only one.
    fn fixed_start(&self) -> Option<Point> {
        let layer = self.layer();
        let dim = self.dim as i32;
        match self.start {
            Start::Uniform | Start::Reflective => None,
            Start::Boundary => Some([layer, 0, 0, 0]),
            Start::Centre => Some([0, 1, 2, 3].map(|axis| if axis < dim { (layer + dim - 1 - axis) / dim } else { 0 })),
            Start::Diagonal => Some([self.distance as i32, self.distance as i32, 0, 0]),
            Start::Point(point) => Some(point),
        }
    }

    /// A state from its start distribution.
    pub fn draw_start(&self, random: &mut Xoshiro256PlusPlus) -> Point {
        if let Some(point) = self.fixed_start() {
            return point;
        }
        let raises = self.start == Start::Reflective;
        // Stars and bars: the gaps between distinct dividers are a uniform state of the layer.
        let places = self.layer() - i32::from(raises) + self.dim as i32 - 1;
        let mut dividers = [places; 4];
        for index in 0..self.dim - 1 {
            dividers[index] = std::iter::repeat_with(|| random.random_range(0..places))
                .find(|place| !dividers.contains(place))
                .unwrap_or(0);
        }
        dividers.sort_unstable();
        let mut point: Point = std::array::from_fn(|axis| {
            let gap_begins = if axis == 0 { 0 } else { dividers[axis - 1] + 1 };
            (dividers[axis] - gap_begins).max(0)
        });
        point[random.random_range(0..self.dim)] += i32::from(raises);
        point
    }

    /// The start distribution over sorted states.
    fn starting_states(&self) -> Vec<StartingState> {
        if let Some(point) = self.fixed_start() {
            return vec![StartingState { point: sorted(point), share: 1.0 }];
        }
        let weight = |point: &Point| {
            let raised = if self.start == Start::Reflective { point.iter().filter(|&&x| x > 0).count() } else { 1 };
            orbit_size(point, self.dim) * raised as f64
        };
        let states = sorted_states(self.layer(), self.dim);
        let total: f64 = states.iter().map(weight).sum();
        states.into_iter().map(|point| StartingState { point, share: weight(&point) / total }).collect()
    }

    /// Whether its numbers are all in range, as those of a stored walk might not be.
    pub fn is_valid(&self) -> bool {
        let within = |quantity: Quantity, value: usize| quantity.check(value as f64).is_ok();
        let has_shape = match (self.geometry, self.start) {
            (Geometry::Recessive, _) => *self == Walk::recessive(self.bias, self.distance),
            (_, Start::Diagonal) => false,
            (_, Start::Point(point)) if point.iter().any(|x| !(0..=COORDINATE_LIMIT).contains(x)) => false,
            _ => within(DIMENSION, self.dim) && within(WIDTH, self.width),
        };
        has_shape
            && BIAS.check(self.bias).is_ok()
            && within(DISTANCE, self.distance)
            && Walk::simplex(self.dim, self.bias, self.width, self.distance, self.start).is_ok()
    }
}
