//! A few walkers to watch: where they are, where they have been, and how long their trips take.

use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::kernel::thresholds;
use super::{Geometry, Point, Walk};

const WALKERS: usize = 60;

/// The most cells along each side of the map of where walkers have been.
const CELLS: i32 = 64;

/// Walkers that are stepped one at a time.
#[derive(Clone, Debug)]
pub struct Crowd {
    /// Their walk.
    pub walk: Walk,
    random: Xoshiro256PlusPlus,
    limits: [u32; 8],
    walkers: Vec<Point>,
    /// The steps that each has taken.
    pub steps: u64,
    /// How many have been absorbed.
    pub absorbed: u64,
    /// The cells of the map of visits.
    pub grid: Grid,
    /// The visits to each cell, by row from the least.
    pub visits: Vec<u64>,
    /// The lengths of whole trips. They are made one after another, so that long ones are not left out.
    pub trips: Vec<u64>,
    traveller: Traveller,
}

/// A square of square cells.
#[derive(Clone, Copy, Debug)]
pub struct Grid {
    /// The least coordinate that it covers.
    pub least: i32,
    /// The side of a cell.
    pub side: i32,
    /// The cells along each of its sides.
    pub cells: usize,
}

/// The walker that makes whole trips.
#[derive(Clone, Copy, Debug)]
struct Traveller {
    point: Point,
    steps: u64,
}

impl Grid {
    /// The grid that covers where a walk is likely to go.
    fn around(walk: &Walk) -> Grid {
        let distance = walk.distance as f64;
        let wander = (1.5 / walk.bias).min(200.0 + 10.0 * distance).min(1e6);
        let (least, most) = match walk.geometry {
            Geometry::Simplex => (0, walk.layer() + wander as i32),
            Geometry::Recessive => (-(wander + 2.0 * (distance * wander).sqrt()) as i32, (distance + wander) as i32),
        };
        let side = (most - least) / CELLS + 1;
        Grid { least, side, cells: ((most - least) / side + 1) as usize }
    }

    /// The row or column that a coordinate lies in, if it is covered.
    fn cell(self, coordinate: i32) -> Option<usize> {
        usize::try_from((coordinate - self.least).div_euclid(self.side)).ok().filter(|&cell| cell < self.cells)
    }
}

impl Crowd {
    /// Walkers at their starts.
    pub fn new(walk: Walk, seed: u64) -> Crowd {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        let walkers = (0..WALKERS).map(|_| walk.draw_start(&mut random)).collect();
        let traveller = Traveller { point: walk.draw_start(&mut random), steps: 0 };
        let grid = Grid::around(&walk);
        Crowd {
            walk,
            random,
            limits: thresholds(&walk),
            walkers,
            steps: 0,
            absorbed: 0,
            grid,
            visits: vec![0; grid.cells * grid.cells],
            trips: Vec::new(),
            traveller,
        }
    }

    /// Takes one step, and if that is absorbed starts again and says so.
    fn step(&mut self, point: &mut Point) -> bool {
        let draw = self.random.next_u32();
        let direction = self.limits[..2 * self.walk.dim - 1].iter().filter(|&&limit| draw >= limit).count();
        let axis = direction / 2;
        let change = if direction % 2 == 0 { -1 } else { 1 };
        let lowest = if self.walk.geometry == Geometry::Simplex { 0 } else { i32::MIN };
        point[axis] = (point[axis] + change).max(lowest);
        let is_absorbed = self.walk.absorbs(point);
        if is_absorbed {
            *point = self.walk.draw_start(&mut self.random);
        }
        is_absorbed
    }

    /// Each walker on a plane: its first coordinate, and the sum of the others. On a line, the walkers stand in rows.
    pub fn positions(&self) -> impl Iterator<Item = (i32, i32)> {
        (0..WALKERS).map(|index| self.position(index))
    }

    fn position(&self, index: usize) -> (i32, i32) {
        let point = self.walkers[index];
        let across = match self.walk.dim {
            1 => (index * self.grid.cells / WALKERS) as i32 * self.grid.side,
            _ => point[1..].iter().sum(),
        };
        (point[0], across)
    }

    /// Has each walker take some steps.
    pub fn advance(&mut self, steps: u64) {
        for index in (0..steps).flat_map(|_| 0..WALKERS) {
            let mut point = self.walkers[index];
            if self.step(&mut point) {
                self.absorbed += 1;
            }
            self.walkers[index] = point;
            let (x, y) = self.position(index);
            if let (Some(column), Some(row)) = (self.grid.cell(x), self.grid.cell(y)) {
                self.visits[row * self.grid.cells + column] += 1;
            }
        }
        self.steps += steps;
    }

    /// The share of their steps that have ended outside the map of visits.
    pub fn share_off_map(&self) -> f64 {
        let all = self.steps * WALKERS as u64;
        (all - self.visits.iter().sum::<u64>()) as f64 / all.max(1) as f64
    }

    /// Spends some steps on making whole trips.
    pub fn travel(&mut self, steps: u64) {
        let mut traveller = self.traveller;
        for _ in 0..steps {
            traveller.steps += 1;
            if self.step(&mut traveller.point) {
                self.trips.push(traveller.steps);
                traveller.steps = 0;
            }
        }
        self.traveller = traveller;
    }
}
