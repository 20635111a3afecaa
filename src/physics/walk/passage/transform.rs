//! The Laplace transform of a walk's survival.
//!
//! The transform's integrals oscillate, but the Green's function in them is smooth and dear. So that is sampled once,
//! on panels that every octave shares, and each wave is integrated against the polynomials through the samples.

use num_complex::Complex64;

use super::inversion::{Contour, Transform};
use crate::physics::matrix::{LuFactors, Matrix, dot};
use crate::physics::walk::Walk;
use crate::physics::walk::coordinate::TimeNode;
use crate::physics::walk::green::{Green, Integrand};
use crate::physics::walk::quadrature::{POINTS, TimeInterval};
use crate::physics::walk::solver::{Excess, Size};

/// The most multiplications, which take some seconds.
const WORK_LIMIT: f64 = 2e10;

/// The most numbers that are kept, which take some hundreds of megabytes.
const SAMPLE_LIMIT: f64 = 5e7;

/// After this many times the top of an octave, its waves have died away.
const WAVES_LAST: f64 = 3.5;

/// One dimension, where the transform has a closed form.
pub struct LoneWalker(pub Walk);

/// A transform that is found from samples of a Green's function.
pub struct Sampled<I> {
    integrand: I,
    bias: f64,
    /// The panels that have been sampled, from time 0 on.
    panels: Vec<TimeInterval>,
    /// A row for each of their nodes, which holds the matrix by rows and then the row from the start.
    samples: Matrix,
}

impl Transform for LoneWalker {
    fn along(&mut self, contour: Contour) -> Vec<Complex64> {
        let LoneWalker(walk) = self;
        let bias = walk.bias;
        let transform = |sigma: Complex64| {
            // One layer has φ = 1/(1 + delay), which is written here so that nothing cancels.
            let rise = sigma * (sigma + 2.0);
            let delay = (sigma + rise / ((rise + bias * bias).sqrt() + bias)) / (1.0 + bias);
            let log = Complex64::new((2.0 * delay.re + delay.norm_sqr()).ln_1p() / 2.0, delay.im.atan2(1.0 + delay.re));
            -exp_m1(-log * walk.distance as f64) / sigma
        };
        contour.places().map(transform).collect()
    }
}

/// e to a power, less 1, with all its digits where the power is small.
fn exp_m1(power: Complex64) -> Complex64 {
    let real = power.re.exp_m1() * power.im.cos() - 2.0 * (power.im / 2.0).sin().powi(2);
    Complex64::new(real, power.re.exp() * power.im.sin())
}

/// The panel that begins at a time. It is narrow beside both that time and the spread of arrivals around it.
fn panel_from(from: f64, bias: f64) -> TimeInterval {
    TimeInterval { from, width: (from / 2.0).min(2.0 * from.sqrt() / bias).max(1.0) }
}

/// By how much a walk is too large, if it is.
pub fn excess(walk: &Walk, Size { unknowns, work_at_node, end_of_time }: Size) -> Option<Excess> {
    // A broad distribution spans many octaves, and a sharp one has long contours in a few.
    const BROAD_PLACES: f64 = 20.0 * 70.0;
    const SHARP_OCTAVES: f64 = 3.0;
    // Products of whole matrices are this many times as quick as other multiplications.
    const MATRIX_SPEED: f64 = 8.0;
    let panels = std::iter::successors(Some(0.0), |&from| Some(panel_from(from, walk.bias).end()));
    let nodes = (POINTS * panels.take_while(|&from| from < end_of_time).count()) as f64;
    let samples = nodes * unknowns * (unknowns + 1.0);
    let longest = Contour::new(walk, end_of_time).last as f64;
    let places = BROAD_PLACES + SHARP_OCTAVES * longest;
    let weighing = SHARP_OCTAVES * longest * (nodes + 14.0 * longest) * 2.0 * POINTS as f64;
    let work = nodes * work_at_node + weighing + places * (2.0 * samples + 4.0 * unknowns.powi(3)) / MATRIX_SPEED;
    Excess::of(work, WORK_LIMIT, "multiplications").or(Excess::of(samples, SAMPLE_LIMIT, "samples"))
}

impl<I: Integrand> Sampled<I> {
    pub fn new(walk: &Walk, integrand: I) -> Sampled<I> {
        let samples = Matrix::zero(0, integrand.unknowns() * (integrand.unknowns() + 1));
        Sampled { integrand, bias: walk.bias, panels: Vec::new(), samples }
    }

    fn sampled_until(&self) -> f64 {
        self.panels.last().map_or(0.0, |panel| panel.end())
    }

    fn sample_until(&mut self, end: f64) {
        while self.sampled_until() < end {
            let panel = panel_from(self.sampled_until(), self.bias);
            for TimeNode { time, .. } in panel.nodes() {
                let Green { between, from_start } = self.integrand.integrate(&[TimeNode { time, weight: 1.0 }]);
                self.samples.push_row(between.cells().iter().copied().chain(from_start));
            }
            self.panels.push(panel);
        }
    }

    /// The weight of each sample up to a time in the integral at each place of a contour. There is a column for
    /// each sample, and each place has a row for its real part and then one for its imaginary part.
    fn weights(&self, contour: Contour, end: f64) -> Matrix {
        let panels = &self.panels[..self.panels.partition_point(|panel| panel.from < end)];
        let rows = 2 * (contour.last + 1);
        // Gauss's rule is exact to rounding over two periods of the shortest wave.
        let widest = 4.0 * contour.top / contour.last as f64;
        let mut weights = Matrix::zero(rows, POINTS * panels.len());
        for (index, panel) in panels.iter().enumerate() {
            let mut sums = vec![[0.0; POINTS]; rows];
            let used = TimeInterval { width: panel.width.min(end - panel.from), ..*panel };
            for TimeNode { time, weight } in used.fine_nodes(widest) {
                let shares = panel.interpolation(time);
                let turn = Complex64::cis(-contour.sigma(1).im * time);
                let mut wave = weight * (-contour.sigma(0) * time).exp();
                for [real, imaginary] in sums.as_chunks_mut().0 {
                    for point in 0..POINTS {
                        real[point] += wave.re * shares[point];
                        imaginary[point] += wave.im * shares[point];
                    }
                    wave *= turn;
                }
            }
            for (row, sums) in weights.rows_mut().zip(&sums) {
                row[POINTS * index..][..POINTS].copy_from_slice(sums);
            }
        }
        weights
    }

    /// The survival's transform at σ, given the parts of the transformed Green's function, laid out as a sample is.
    fn solve(&self, sigma: Complex64, real: &[f64], imaginary: &[f64]) -> Complex64 {
        let size = self.integrand.unknowns();
        let mut entries = real.iter().zip(imaginary).map(|(&real, &imaginary)| Complex64::new(real, imaginary));
        let between = Matrix::from_cells(size, entries.by_ref().take(size * size));
        let from_start: Vec<Complex64> = entries.collect();
        let solution = LuFactors::of(between).solve(&vec![Complex64::ONE; size]);
        (1.0 - dot(&solution, &from_start)) / self.integrand.denominator(sigma, &solution)
    }
}

impl<I: Integrand> Transform for Sampled<I> {
    fn along(&mut self, contour: Contour) -> Vec<Complex64> {
        // So many places are transformed at a time, which bounds the memory that their matrices take.
        const BATCH: usize = 48;
        let end = (WAVES_LAST * contour.top).min(self.integrand.end_of_time());
        self.sample_until(end);
        let weights = self.weights(contour, end);

        let places: Vec<Complex64> = contour.places().collect();
        let mut transforms = Vec::new();
        for batch in places.chunks(BATCH) {
            let first = 2 * transforms.len();
            let integrals = weights.block(first..first + 2 * batch.len(), 0..weights.width()).product(&self.samples);
            for (place, &sigma) in batch.iter().enumerate() {
                transforms.push(self.solve(sigma, integrals.row(2 * place), integrals.row(2 * place + 1)));
            }
        }
        transforms
    }
}
