//! Walkers that are stepped one at a time, to be watched: where they are, where they have been, and how long they take.

use rand::{Rng, RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::kernel::thresholds;
use super::{Geometry, Point, Walk};

const WALKERS: usize = 60;

/// The most cells along each side of the map of where walkers have been.
const CELLS: i32 = 64;

/// A few walkers that step in turn.
#[derive(Clone, Debug)]
pub struct Crowd {
    pub walk: Walk,
    generator: StepGenerator,
    walkers: Vec<Point>,
    /// The steps that each has taken.
    pub steps: u64,
    pub absorbed: u64,
    /// The cells of the map of visits.
    pub grid: CellGrid,
    /// The visits to each cell, by row from the least.
    pub visits: Vec<u64>,
}

/// Whole trips. They are made one after another, so that long ones are not left out.
#[derive(Clone, Debug)]
pub struct Trips {
    generator: StepGenerator,
    /// What the waits between steps are drawn from.
    clock: Xoshiro256PlusPlus,
    /// Where the trip in hand has got to.
    point: Point,
    /// How long it has taken so far.
    elapsed: f64,
    /// The steps of all the trips together.
    pub steps: u64,
    /// The time that each took, with steps coming at random at rate 1.
    pub times: Vec<f64>,
}

/// What chooses a walk's steps.
#[derive(Clone, Debug)]
struct StepGenerator {
    walk: Walk,
    random: Xoshiro256PlusPlus,
    limits: [u32; 8],
}

/// A square of square cells.
#[derive(Clone, Copy, Debug)]
pub struct CellGrid {
    /// The least coordinate that it covers.
    pub least: i32,
    pub side: i32,
    /// The cells along each of its sides.
    pub cells: usize,
}

impl CellGrid {
    /// The grid that covers where a walk is likely to go.
    fn around(walk: &Walk) -> CellGrid {
        let distance = walk.distance as f64;
        let wander = (1.5 / walk.bias).min(200.0 + 10.0 * distance).min(1e6);
        let (least, most) = match walk.geometry {
            Geometry::Simplex => (0, walk.layer() + wander as i32),
            Geometry::Recessive => (-(wander + 2.0 * (distance * wander).sqrt()) as i32, (distance + wander) as i32),
        };
        let side = (most - least) / CELLS + 1;
        CellGrid { least, side, cells: ((most - least) / side + 1) as usize }
    }

    /// The row or column that a coordinate lies in, if it is covered.
    fn cell(self, coordinate: i32) -> Option<usize> {
        usize::try_from((coordinate - self.least).div_euclid(self.side)).ok().filter(|&cell| cell < self.cells)
    }
}

impl Crowd {
    /// Walkers at their starts.
    pub fn new(walk: Walk, seed: u64) -> Crowd {
        let mut generator = StepGenerator::new(walk, seed);
        let walkers = (0..WALKERS).map(|_| generator.draw_start()).collect();
        // This start is not used, but without it a seed would not give the run that it always has.
        generator.draw_start();
        let grid = CellGrid::around(&walk);
        Crowd { walk, generator, walkers, steps: 0, absorbed: 0, grid, visits: vec![0; grid.cells * grid.cells] }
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
            if self.generator.step(&mut point) {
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
}

impl Trips {
    /// None yet.
    pub fn new(walk: Walk, seed: u64) -> Trips {
        let mut generator = StepGenerator::new(walk, seed);
        let clock = Xoshiro256PlusPlus::from_rng(&mut generator.random);
        Trips { point: generator.draw_start(), generator, clock, elapsed: 0.0, steps: 0, times: Vec::new() }
    }

    /// Takes some steps, or fewer if that makes `enough` trips.
    pub fn travel(&mut self, steps: u64, enough: usize) {
        let last = self.steps + steps;
        while self.steps < last && self.times.len() < enough {
            self.steps += 1;
            self.elapsed -= (1.0 - self.clock.random::<f64>()).ln();
            if self.generator.step(&mut self.point) {
                self.times.push(self.elapsed);
                self.elapsed = 0.0;
            }
        }
    }
}

impl StepGenerator {
    fn new(walk: Walk, seed: u64) -> StepGenerator {
        StepGenerator { walk, random: Xoshiro256PlusPlus::seed_from_u64(seed), limits: thresholds(&walk) }
    }

    fn draw_start(&mut self) -> Point {
        self.walk.draw_start(&mut self.random)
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
            *point = self.draw_start();
        }
        is_absorbed
    }
}
