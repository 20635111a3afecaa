//! Brownian computers that must synchronise, as random walks towards an absorbing boundary.

mod coordinate;
pub mod crowd;
pub mod formulas;
mod kernel;
mod lattice;
mod recessive;
mod simplex;
pub mod simulation;
pub mod sweep;

use rand::RngExt;
use rand_xoshiro::Xoshiro256PlusPlus;
use serde::{Deserialize, Serialize};

use super::quantity::{Quantity, Unit};

/// How much likelier a step forwards is than one back.
pub const BIAS: Quantity = Quantity { name: "bias", unit: Unit::Pure, range: (f64::MIN_POSITIVE, 1.0) };
/// How many computers must meet.
pub const DIMENSION: Quantity = Quantity { name: "dim", unit: Unit::Count, range: (1.0, 4.0) };
/// How wide the constriction is.
pub const WIDTH: Quantity = Quantity { name: "width", unit: Unit::Count, range: (1.0, 1e6) };
/// How far from it the walk starts.
pub const DISTANCE: Quantity = Quantity { name: "distance", unit: Unit::Count, range: (1.0, 1e6) };

/// Below this bias the solver loses its digits.
pub const LEAST_SOLVED_BIAS: f64 = 1e-9;

/// A state. Coordinates beyond the walk's dimension are 0.
pub type Point = [i32; 4];

/// One walk.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Walk {
    /// The shape of its space.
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

/// Where a walk starts.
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
        let coordinates: Option<Vec<i32>> = text
            .split([',', ':'])
            .map(|part| part.trim().parse().ok().filter(|x| (0..=2_000_000).contains(x)))
            .collect();
        match (Start::NAMED.iter().find(|(name, _)| *name == text.replace("center", "centre")), coordinates) {
            (Some(&(_, start)), _) => Ok(start),
            (_, Some(given)) if given.len() <= 4 => {
                Ok(Start::Point(std::array::from_fn(|axis| given.get(axis).copied().unwrap_or(0))))
            }
            _ => Err(format!(
                "`{text}` is not a start: the starts are uniform, reflective, boundary, centre, and a state such as 3,0,2"
            )),
        }
    }
}

impl Walk {
    /// A walk in a simplex. The numbers are within their quantities' ranges.
    pub fn simplex(dim: usize, bias: f64, width: usize, distance: usize, start: Start) -> Result<Walk, String> {
        let walk = Walk { geometry: Geometry::Simplex, dim, bias, width, distance, start };
        match start {
            Start::Point(point)
                if point[..dim].iter().sum::<i32>() != walk.layer() || point[dim..].iter().any(|&x| x != 0) =>
            {
                Err(format!(
                    "the start must be {dim} coordinates that add up to width − 1 + distance, which is {}",
                    walk.layer()
                ))
            }
            _ => Ok(walk),
        }
    }

    /// The recessive walk.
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

    /// Whether a state absorbs.
    pub fn absorbs(&self, point: &Point) -> bool {
        match self.geometry {
            Geometry::Simplex => point.iter().sum::<i32>() < self.width as i32,
            Geometry::Recessive => point[0] <= 0 && point[1] <= 0,
        }
    }

    /// The one state that it starts in, if there is only one.
    fn fixed_start(&self) -> Option<Point> {
        let (layer, dim) = (self.layer(), self.dim as i32);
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
            (dividers[axis] - axis.checked_sub(1).map_or(0, |before| dividers[before] + 1)).max(0)
        });
        point[random.random_range(0..self.dim)] += i32::from(raises);
        point
    }

    /// The start distribution over sorted states, with weights that add up to 1.
    fn start_weights(&self) -> Vec<(Point, f64)> {
        if let Some(point) = self.fixed_start() {
            return vec![(sorted(point), 1.0)];
        }
        let weight = |point: &Point| {
            let raised = if self.start == Start::Reflective { point.iter().filter(|&&x| x > 0).count() } else { 1 };
            (permutations(point, self.dim).len() * raised) as f64
        };
        let weighted: Vec<_> =
            sorted_states(self.layer(), self.dim).into_iter().map(|point| (point, weight(&point))).collect();
        let total: f64 = weighted.iter().map(|(_, weight)| weight).sum();
        weighted.into_iter().map(|(point, weight)| (point, weight / total)).collect()
    }

    /// The exact mean first-passage time, or why it is out of the solver's reach.
    pub fn solve(&self) -> Result<f64, String> {
        match self.geometry {
            Geometry::Simplex if self.dim == 1 && self.free_time().is_finite() => Ok(self.free_time()),
            _ if self.bias < LEAST_SOLVED_BIAS => {
                Err(format!("the solver needs a bias from {LEAST_SOLVED_BIAS:e} to 1"))
            }
            Geometry::Recessive => recessive::solve(self),
            // The integrals lose digits where the absorbing layer is wide against 1/bias.
            Geometry::Simplex if self.bias == 1.0 || 2.0 * (self.width - 1) as f64 * self.bias.atanh() > 12.0 => {
                lattice::solve(self)
            }
            Geometry::Simplex => simplex::solve(self),
        }
    }

    /// What to say of a walk that is beyond a solver, given which walks are within it.
    fn too_large(&self, fits: impl Fn(&Walk) -> bool) -> String {
        let largest = |most: usize, with: &dyn Fn(usize) -> Walk| {
            (0..usize::BITS - most.leading_zeros()).rev().fold(0, |found, bit| {
                if found | 1 << bit <= most && fits(&with(found | 1 << bit)) { found | 1 << bit } else { found }
            })
        };
        let allowed = [
            ("distance", largest(self.distance, &|distance| Walk { distance, ..*self })),
            ("width", largest(self.width, &|width| Walk { width, ..*self })),
        ];
        let ranges: Vec<String> = allowed
            .iter()
            .filter(|(_, most)| *most > 0)
            .map(|(name, most)| format!("a {name} from 1 to {most}"))
            .collect();
        let ranges = if ranges.is_empty() {
            "only a smaller width and distance, or a larger bias".into()
        } else {
            ranges.join(", or ")
        };
        format!("this walk is too large for the solver, which with the rest unchanged allows {ranges}")
    }
}

fn sorted(mut point: Point) -> Point {
    point.sort_unstable_by(|a, b| b.cmp(a));
    point
}

/// The states of a layer whose coordinates do not rise. Those that differ by a permutation behave alike.
fn sorted_states(layer: i32, dim: usize) -> Vec<Point> {
    let mut states = Vec::new();
    let within = |axis: usize, left: i32, most: i32| {
        if axis < dim { (left + (dim - axis) as i32 - 1) / (dim - axis) as i32..=left.min(most) } else { 0..=0 }
    };
    for a in within(0, layer, layer) {
        for b in within(1, layer - a, a) {
            states.extend(within(2, layer - a - b, b).map(|c| [a, b, c, layer - a - b - c]));
        }
    }
    states
}

/// About how many states [`sorted_states`] gives.
fn sorted_count(layer: f64, dim: usize) -> f64 {
    let shifted = layer + (dim * (dim + 1)) as f64 / 4.0;
    [1.0, shifted / 2.0, shifted.powi(2) / 12.0, shifted.powi(3) / 144.0][dim - 1]
}

/// The distinct states that a sorted one stands for.
fn permutations(point: &Point, dim: usize) -> Vec<Point> {
    let mut all = vec![*point];
    for axis in 1..dim {
        let swapped = |mut point: Point, other: usize| (point.swap(axis, other), point).1;
        all = all.into_iter().flat_map(|point| (0..=axis).map(move |other| swapped(point, other))).collect();
    }
    all.sort_unstable();
    all.dedup();
    all
}

/// The solution of a dense system, given by rows.
fn solve_dense(matrix: &[Vec<f64>], right: impl Fn(usize) -> f64) -> Vec<f64> {
    use faer::linalg::solvers::Solve;
    faer::set_global_parallelism(faer::Par::Seq);
    let size = matrix.len();
    let solution = faer::Mat::from_fn(size, size, |row, column| matrix[row][column])
        .partial_piv_lu()
        .solve(faer::Mat::from_fn(size, 1, |row, _| right(row)));
    (0..size).map(|row| solution[(row, 0)]).collect()
}
