//! From the Laplace transform of the survival back to the survival, by a filtered Fourier series for each octave of time.

use std::collections::HashMap;
use std::f64::consts::PI;

use num_complex::Complex64;

use super::{CurvePoint, Law};
use crate::physics::walk::Walk;

/// The contour's real part, times the top of its octave. Later times fold back onto the octave, damped by e to the
/// minus twice this, while rounding grows by e to this.
const DAMPING: f64 = 10.0;

/// The places σ at which the transform is needed for the times from half of `top` up to `top`.
#[derive(Clone, Copy)]
pub struct Contour {
    /// A power of 2.
    pub top: f64,
    /// The number of the last place. They are numbered from 0.
    pub last: usize,
}

/// The Laplace transform of a walk's survival, (1 − φ)/σ.
pub trait Transform {
    /// Its value at each place of a contour.
    fn along(&mut self, contour: Contour) -> Vec<Complex64>;
}

/// A distribution that is found from its transform.
pub struct Inversion<T> {
    walk: Walk,
    transform: T,
    /// The series of each octave that has been asked for, by the logarithm of its top.
    octaves: HashMap<i32, Vec<Term>>,
}

/// One term of the two series.
struct Term {
    sigma: Complex64,
    survival: Complex64,
    density: Complex64,
}

impl Contour {
    /// The one for an octave. The sharper the distribution can be there, the more places it has.
    pub fn new(walk: &Walk, top: f64) -> Contour {
        let extent = 2.0 * (walk.dim * (walk.width + walk.distance)) as f64;
        let sharpness = (walk.bias * (walk.bias * top).min(extent)).sqrt();
        Contour { top, last: 64 + (8.0 * sharpness).ceil() as usize }
    }

    /// One of its places.
    pub fn sigma(self, index: usize) -> Complex64 {
        Complex64::new(DAMPING, PI * index as f64) / self.top
    }

    pub fn places(self) -> impl Iterator<Item = Complex64> {
        (0..=self.last).map(move |index| self.sigma(index))
    }

    /// The weight of a term, which falls smoothly to nothing so that the series does not ring.
    fn filter(self, index: usize) -> f64 {
        let weight = libm::erfc(10.0 * index as f64 / self.last as f64 - 5.0) / 2.0;
        if index == 0 { weight / 2.0 } else { weight }
    }

    /// The series for the survival and the density, given the transform at each place.
    fn series(self, transforms: &[Complex64]) -> Vec<Term> {
        // The density's transform is φ. Any constant added to it stands for an arrival at time 0, which the filter
        // all but removes, so the one is used that leaves the least to remove.
        let is_early = (self.sigma(0) * transforms[0]).re > 0.5;
        let constant = if is_early { 1.0 } else { 0.0 };
        let term = |(index, &transform): (usize, &Complex64)| {
            let sigma = self.sigma(index);
            let weight = self.filter(index) / self.top;
            Term { sigma, survival: weight * transform, density: weight * (constant - sigma * transform) }
        };
        transforms.iter().enumerate().map(term).collect()
    }
}

impl<T> Inversion<T> {
    pub fn new(walk: &Walk, transform: T) -> Inversion<T> {
        Inversion { walk: *walk, transform, octaves: HashMap::new() }
    }
}

impl<T: Transform> Law for Inversion<T> {
    fn at(&mut self, time: f64) -> CurvePoint {
        let octave = time.log2().ceil() as i32;
        let terms = self.octaves.entry(octave).or_insert_with(|| {
            let contour = Contour::new(&self.walk, 2f64.powi(octave));
            contour.series(&self.transform.along(contour))
        });
        let mut point = CurvePoint { time, survival: 0.0, density: 0.0 };
        for term in terms {
            let wave = (term.sigma * time).exp();
            point.survival += (term.survival * wave).re;
            point.density += (term.density * wave).re;
        }
        point
    }
}
