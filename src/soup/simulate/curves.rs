//! Observables or counts against time, and the figure of them.

use crate::plot::{Axis, Figure, Series, Span, Stroke};

/// Some values at the same times, in one run or averaged over several.
#[derive(Clone, Debug)]
pub struct Curves {
    /// What they are the values of.
    pub subjects: Subjects,
    /// The times, in order.
    pub times: Vec<f64>,
    pub curves: Vec<Curve>,
    pub runs: u64,
    /// How many subjects have no curve here.
    pub left_out: usize,
    /// Whether there are fewer times than usual, because there are so many species.
    pub is_thinned: bool,
}

/// One observable or species.
#[derive(Clone, Debug)]
pub struct Curve {
    pub name: String,
    /// Its mean over the runs, at each time.
    pub values: Vec<f64>,
    /// The standard deviation among the runs at each time, or nothing if there is only one.
    pub deviations: Vec<f64>,
}

/// What some curves are of.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Subjects {
    Observables,
    /// Its species, since it has no observables.
    Species,
}

/// Which curves are wanted.
#[derive(Clone, Copy, Debug)]
pub enum Extent {
    /// All, under their whole names.
    All,
    /// Up to some number that vary most, under names that fit a legend.
    MostVaried(usize),
}

impl Curves {
    /// All the curves of one run.
    pub(super) fn new(subjects: Subjects, times: Vec<f64>, curves: Vec<Curve>) -> Curves {
        Curves { subjects, times, curves, runs: 1, left_out: 0, is_thinned: false }
    }

    /// Those that are wanted, in the same order.
    pub fn within(mut self, extent: Extent) -> Curves {
        let Extent::MostVaried(most) = extent else { return self };
        let variances: Vec<f64> = self.curves.iter().map(|curve| variance(curve.values.iter().copied())).collect();
        let kept: Vec<Curve> = greatest(&variances, most).into_iter().map(|place| self.curves[place].clone()).collect();
        self.left_out += self.curves.len() - kept.len();
        Curves { curves: kept, ..self }
    }

    pub fn title(&self) -> String {
        let subjects = match self.subjects {
            Subjects::Observables => "Observables",
            Subjects::Species => "Counts",
        };
        match self.runs {
            1 => format!("{subjects} against time"),
            runs => format!("{subjects}: mean ± sd of {runs} runs"),
        }
    }

    /// The figure, with a standard deviation to each side of a mean.
    pub fn figure(&self) -> Figure {
        let figure = self.bare_figure(|curve| self.series(curve).banded(curve.band()));
        let noun = match self.subjects {
            Subjects::Observables => "observable",
            Subjects::Species => "species",
        };
        let plural = if self.subjects == Subjects::Observables { "s" } else { "" };
        match self.left_out {
            0 => figure,
            1 => figure.noting(format!("left out: 1 {noun} that varies less")),
            left_out => figure.noting(format!("left out: {left_out} {noun}{plural} that vary less")),
        }
    }

    /// The figure to print as a table, with the standard error of each mean.
    pub fn table(&self) -> Figure {
        let error = |deviation: &f64| deviation / (self.runs as f64).sqrt();
        self.bare_figure(|curve| Series { errors: curve.deviations.iter().map(error).collect(), ..self.series(curve) })
    }

    fn series(&self, curve: &Curve) -> Series {
        let stroke = if self.runs > 1 { Stroke::Line } else { Stroke::Steps };
        Series::new(&curve.name, stroke, self.times.iter().copied().zip(curve.values.iter().copied()))
    }

    fn bare_figure(&self, series: impl Fn(&Curve) -> Series) -> Figure {
        let end = self.times.last().copied().filter(|&end| end > 0.0).unwrap_or(1.0);
        let x = Axis::linear("time").between(0.0, end);
        let mut figure = Figure::new(self.title(), x, Axis::linear("count"), self.curves.iter().map(series).collect());
        self.fit_axis(&mut figure);
        figure
    }

    /// Has the vertical axis of their figure run from 0 to the top of the series that are not hidden, if it is even.
    pub fn fit_axis(&self, figure: &mut Figure) {
        if figure.y.log {
            return;
        }
        let shown = self.curves.iter().zip(&figure.series).filter(|(_, series)| !series.hidden);
        let most = shown.map(|(curve, _)| curve.top()).fold(0.0, f64::max);
        figure.y.range = Some(Span { least: 0.0, most: 1.05 * most.max(1.0) });
    }
}

impl Curve {
    /// A curve of one run.
    pub(super) fn new(name: String, values: Vec<f64>) -> Curve {
        Curve { name, values, deviations: Vec::new() }
    }

    /// A standard deviation to each side of each mean. No count is below 0, so the band stops there.
    fn band(&self) -> impl Iterator<Item = Span> {
        let around =
            |(mean, deviation): (&f64, &f64)| Span { least: (mean - deviation).max(0.0), most: mean + deviation };
        self.values.iter().zip(&self.deviations).map(around)
    }

    /// The greatest height of it and its band.
    fn top(&self) -> f64 {
        let deviations = self.deviations.iter().chain(std::iter::repeat(&0.0));
        self.values.iter().zip(deviations).map(|(value, deviation)| value + deviation).fold(0.0, f64::max)
    }
}

/// The mean square of some values' distances from their mean.
pub(super) fn variance(values: impl ExactSizeIterator<Item = f64> + Clone) -> f64 {
    let count = values.len().max(1) as f64;
    let mean = values.clone().sum::<f64>() / count;
    values.map(|value| (value - mean).powi(2)).sum::<f64>() / count
}

/// The places of up to some number of the greatest values, in order of place. Earlier ones win a tie.
pub(super) fn greatest(values: &[f64], most: usize) -> Vec<usize> {
    let mut places: Vec<usize> = (0..values.len()).collect();
    if places.len() > most {
        places.select_nth_unstable_by(most, |&a, &b| values[b].total_cmp(&values[a]).then(a.cmp(&b)));
        places.truncate(most);
        places.sort_unstable();
    }
    places
}
