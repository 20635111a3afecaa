//! Brownian computers that must synchronise, as random walks towards an absorbing boundary.

mod coordinate;
pub mod crowd;
pub mod formulas;
mod kernel;
mod lattice;
mod recessive;
pub mod shards;
mod simplex;
pub mod simulation;
pub mod sweep;

use rand::RngExt;
use rand_xoshiro::Xoshiro256PlusPlus;
use serde::{Deserialize, Serialize};

use super::quantity::{Quantity, Unit, distinguishing_figures, figures};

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

/// The integrals lose digits where the absorbing layer's number, times 2 artanh b, is above this.
const INTEGRALS_UP_TO: f64 = 12.0;

/// The greatest coordinate of a start: that of the widest walk from furthest out.
const COORDINATE_LIMIT: i32 = 2_000_000;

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

/// The ways to an exact time.
#[derive(Clone, Copy, PartialEq)]
enum Solver {
    Formula,
    Recessive,
    Lattice,
    Integrals,
}

/// How a walk passes one of a solver's limits.
struct Excess {
    needed: f64,
    limit: f64,
    /// What is counted, in the plural.
    what: &'static str,
}

impl Excess {
    fn of(needed: f64, limit: f64, what: &'static str) -> Option<Excess> {
        (needed > limit).then_some(Excess { needed, limit, what })
    }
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
            orbit_size(point, self.dim) * raised as f64
        };
        let mut weighted: Vec<_> =
            sorted_states(self.layer(), self.dim).into_iter().map(|point| (point, weight(&point))).collect();
        let total: f64 = weighted.iter().map(|(_, weight)| weight).sum();
        for (_, weight) in &mut weighted {
            *weight /= total;
        }
        weighted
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

    /// The exact mean first-passage time, or why it is out of the solver's reach.
    pub fn solve(&self) -> Result<f64, String> {
        self.check_solvable()?;
        match self.solver() {
            Solver::Formula => Ok(self.free_time()),
            Solver::Recessive => Ok(recessive::solve(self)),
            Solver::Lattice => lattice::solve(self),
            Solver::Integrals => Ok(simplex::solve(self)),
        }
    }

    /// Says why it is out of the solver's reach, if it is. That is judged from its size, without any of the work.
    pub fn check_solvable(&self) -> Result<(), String> {
        match self.solver() {
            Solver::Formula => Ok(()),
            Solver::Recessive if recessive::excess(&Walk { distance: 1, ..*self }).is_some() => {
                Err(format!("the solver needs a bias from {:e} to 1 for the recessive walk", recessive::LEAST_BIAS))
            }
            _ if self.bias < LEAST_SOLVED_BIAS => {
                Err(format!("the solver needs a bias from {LEAST_SOLVED_BIAS:e} to 1"))
            }
            _ => self.excess().map_or(Ok(()), |excess| Err(self.too_large(excess))),
        }
    }

    fn solver(&self) -> Solver {
        match self.geometry {
            Geometry::Recessive => Solver::Recessive,
            _ if self.dim == 1 && self.free_time().is_finite() => Solver::Formula,
            _ if self.bias == 1.0 || 2.0 * (self.width - 1) as f64 * self.bias.atanh() > INTEGRALS_UP_TO => {
                Solver::Lattice
            }
            _ => Solver::Integrals,
        }
    }

    fn excess(&self) -> Option<Excess> {
        match self.solver() {
            Solver::Formula => None,
            Solver::Recessive => recessive::excess(self),
            Solver::Lattice => lattice::excess(self),
            Solver::Integrals => simplex::excess(self),
        }
    }

    /// What to say of a walk that is beyond its solver.
    fn too_large(&self, Excess { needed, limit, what }: Excess) -> String {
        let with_width = |width: usize| Walk { width, ..*self };
        // Narrower walks may go to another solver, whose limit they must keep to as well.
        let widest_by_integrals = largest(self.width, |width| with_width(width).solver() == Solver::Integrals).max(1);
        let widths_fit = |width: usize| {
            [width, width.min(widest_by_integrals)].into_iter().all(|width| with_width(width).excess().is_none())
        };
        let allowed = [
            ("distance", largest(self.distance, |distance| Walk { distance, ..*self }.excess().is_none())),
            ("width", largest(self.width, widths_fit)),
        ];
        let ranges: Vec<String> = allowed
            .iter()
            .filter(|(_, most)| *most > 0)
            .map(|(name, most)| format!("a {name} from 1 to {most}"))
            .collect();
        let advice = if ranges.is_empty() {
            "Both its width and its distance must be smaller".into()
        } else {
            format!("With the rest unchanged it allows {}", ranges.join(", or "))
        };
        let count = distinguishing_figures([needed, limit], 2);
        let (needed, limit) = (figures(needed, count), figures(limit, count));
        format!(
            "this walk is too large for the solver: it needs about {needed} {what}, and the limit is {limit}. {advice}"
        )
    }
}

/// The largest number up to `most` of which something holds, as it does of all below that; or 0.
fn largest(most: usize, holds: impl Fn(usize) -> bool) -> usize {
    let mut found = 0;
    for bit in (0..usize::BITS - most.leading_zeros()).rev() {
        let larger = found | 1 << bit;
        if larger <= most && holds(larger) {
            found = larger;
        }
    }
    found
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

/// How many states a sorted one stands for.
fn orbit_size(point: &Point, dim: usize) -> f64 {
    let factorial = |count: usize| (1..=count).product::<usize>() as f64;
    factorial(dim) / point[..dim].chunk_by(i32::eq).map(|run| factorial(run.len())).product::<f64>()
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
