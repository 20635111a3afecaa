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
    /// The least coordinate that the map covers, the side of a cell, and the cells along a side.
    pub grid: (i32, i32, usize),
    /// The visits to each cell, by row from the least.
    pub visits: Vec<u64>,
    /// The lengths of whole trips. They are made one after another, so that long ones are not left out.
    pub trips: Vec<u64>,
    traveller: (Point, u64),
}

impl Crowd {
    /// Walkers at their starts.
    pub fn new(walk: Walk, seed: u64) -> Crowd {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        let (walkers, traveller) =
            ((0..WALKERS).map(|_| walk.draw_start(&mut random)).collect(), (walk.draw_start(&mut random), 0));
        let (distance, wander) =
            (walk.distance as f64, (1.5 / walk.bias).min(200.0 + 10.0 * walk.distance as f64).min(1e6));
        let (least, most) = match walk.geometry {
            Geometry::Simplex => (0, walk.layer() + wander as i32),
            Geometry::Recessive => (-(wander + 2.0 * (distance * wander).sqrt()) as i32, (distance + wander) as i32),
        };
        let side = (most - least) / CELLS + 1;
        let cells = ((most - least) / side + 1) as usize;
        let (limits, visits) = (thresholds(&walk), vec![0; cells * cells]);
        Crowd {
            walk,
            random,
            limits,
            walkers,
            steps: 0,
            absorbed: 0,
            grid: (least, side, cells),
            visits,
            trips: Vec::new(),
            traveller,
        }
    }

    /// Takes one step, and if that is absorbed starts again and says so.
    fn step(&mut self, point: &mut Point) -> bool {
        let draw = self.random.next_u32();
        let outcome = self.limits[..2 * self.walk.dim - 1].iter().filter(|&&limit| draw >= limit).count();
        let lowest = if self.walk.geometry == Geometry::Simplex { 0 } else { i32::MIN };
        point[outcome / 2] = (point[outcome / 2] + if outcome % 2 == 0 { -1 } else { 1 }).max(lowest);
        self.walk.absorbs(point).then(|| *point = self.walk.draw_start(&mut self.random)).is_some()
    }

    /// Each walker on a plane: its first coordinate, and the sum of the others. On a line, the walkers stand in rows.
    pub fn positions(&self) -> impl Iterator<Item = (i32, i32)> {
        (0..WALKERS).map(|index| self.position(index))
    }

    fn position(&self, index: usize) -> (i32, i32) {
        let (point, (_, side, cells)) = (self.walkers[index], self.grid);
        (point[0], if self.walk.dim == 1 { (index * cells / WALKERS) as i32 * side } else { point[1..].iter().sum() })
    }

    /// Has each walker take some steps.
    pub fn advance(&mut self, steps: u64) {
        let (least, side, cells) = self.grid;
        for index in (0..steps).flat_map(|_| 0..WALKERS) {
            let mut point = self.walkers[index];
            self.absorbed += u64::from(self.step(&mut point));
            self.walkers[index] = point;
            let cell = |x: i32| usize::try_from((x - least).div_euclid(side)).ok().filter(|&cell| cell < cells);
            let (x, y) = self.position(index);
            cell(x).zip(cell(y)).inspect(|(column, row)| self.visits[row * cells + column] += 1);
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
        let (mut point, mut length) = self.traveller;
        for _ in 0..steps {
            length += 1;
            if self.step(&mut point) {
                self.trips.push(std::mem::take(&mut length));
            }
        }
        self.traveller = (point, length);
    }
}
