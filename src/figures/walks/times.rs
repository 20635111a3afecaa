//! The distribution of passage times.

use std::f64::consts::LN_10;

use super::sweep::{SweptWalk, recipe};
use crate::figures::findings::PassageTimes;
use crate::figures::{CaptionedFigure, Drawn, ViewFindings, ViewSettings, WalkProblem, colours, percent, rough};
use crate::physics::quantity::{figures, number};
use crate::physics::range::by_ratios;
use crate::physics::walk::Walk;
use crate::physics::walk::passage::{CurvePoint, Spread};
use crate::physics::walk::sweep::SweepRow;
use crate::plot::{Axis, Figure, Landmark, Series, Span, Stroke};

/// The most bins of the histogram. While there are few trips, it has fewer.
const MOST_BINS: usize = 30;

/// A histogram of fewer trips than this would be all noise.
const FEWEST_TRIPS: usize = 25;

/// The mean, which comes sooner, and then the whole distribution.
pub(in crate::figures) fn problems(settings: &ViewSettings) -> Vec<WalkProblem> {
    let walk = settings.walk.walk();
    vec![WalkProblem::Mean(walk), WalkProblem::Distribution(walk)]
}

/// The exact density over a histogram of whole trips. Time goes by ratios, so that a long tail fits, and the heights
/// are shares of trips for each decade, so that areas are still shares.
pub(in crate::figures) fn draw(settings: &ViewSettings, findings: &ViewFindings) -> Drawn {
    let walk = settings.walk.walk();
    let trips = &findings.experiment()?.trips.times;
    let mean = findings.known_mean(&walk);
    let passage = findings.passage(&walk).and_then(|passage| passage.as_ref().ok());
    let span = match passage {
        Some(passage) => Span::holding(passage.curve.iter().map(|point| point.time)),
        None => Span::holding(trips.iter().copied()).filter(|span| span.length() > 0.0),
    };
    let span =
        span.unwrap_or(Span { least: walk.free_time().min(1e290) / 10.0, most: walk.free_time().min(1e290) * 100.0 });

    let mut series = Vec::new();
    series.extend(passage.map(|passage| exact_density("exact", &passage.curve)));
    if trips.len() >= FEWEST_TRIPS {
        series.push(histogram(trips, span));
    }
    let time = Axis::log("time to meet, T").between(span.least, span.most);
    let mut figure = Figure::new("Passage times", time, Axis::linear("share per decade"), series);
    figure.landmarks = landmarks(mean, passage.map(|passage| passage.spread));
    let outside = trips.iter().filter(|&&time| time < span.least || time > span.most).count();
    if trips.len() < FEWEST_TRIPS {
        figure.notes.push(format!("a histogram needs {FEWEST_TRIPS} simulated trips"));
    } else if outside > 0 {
        figure.notes.push(format!("{} of trips are off the plot", percent(outside as f64 / trips.len() as f64)));
    }

    let meaning = match (findings.passage(&walk), mean) {
        (Some(Ok(passage)), Some(mean)) => how_spread(passage, mean),
        (Some(Err(refusal)), _) => format!("Only simulated trips are shown, since {refusal}."),
        _ => "The exact distribution is being solved…".into(),
    };
    let formulas = ["T = the time of N steps that come at random at rate 1", "Var T = Var N + τ"];
    let mut captioned = CaptionedFigure::new(figure, &formulas, meaning);
    if let Some(PassageTimes { spread, .. }) = passage {
        captioned = captioned.reading("median", number(spread.t50)).reading("deviation", number(spread.sd_time));
    }
    if let Some(mean) = mean {
        captioned = captioned.reading("exact τ", figures(mean, 6));
    }
    Ok(captioned.reading("trips", trips.len().to_string()))
}

fn exact_density(name: &str, curve: &[CurvePoint]) -> Series {
    let points = curve.iter().map(|point| (point.time, LN_10 * point.time * point.density));
    Series::new(name, Stroke::Line, points).coloured(colours::EXACT)
}

fn histogram(trips: &[f64], span: Span) -> Series {
    let bins = ((trips.len() as f64).sqrt() as usize).min(MOST_BINS);
    let edges = by_ratios(span.least, span.most, bins + 1);
    let decades = (span.most / span.least).log10() / bins as f64;
    let mut heights = vec![0.0; bins];
    for &time in trips.iter().filter(|&&time| (span.least..=span.most).contains(&time)) {
        let bin = edges[1..bins].partition_point(|&edge| edge <= time);
        heights[bin] += 1.0 / (trips.len() as f64 * decades);
    }
    // The last bin's level runs on to the last edge.
    heights.push(heights[bins - 1]);
    Series::new("simulated", Stroke::Steps, edges.into_iter().zip(heights.iter().copied()))
        .banded(heights.iter().map(|&height| Span { least: 0.0, most: height }))
        .coloured(colours::SIMULATED)
}

fn landmarks(mean: Option<f64>, spread: Option<Spread>) -> Vec<Landmark> {
    let median = spread.map(|spread| Landmark::new(spread.t50, "median"));
    mean.map(|mean| Landmark::new(mean, "τ")).into_iter().chain(median).collect()
}

fn how_spread(PassageTimes { spread, .. }: &PassageTimes, mean: f64) -> String {
    let Spread { t10, t50, t99, .. } = *spread;
    let verdict = match t50 / mean {
        ..0.5 => format!("The mean misleads: it is {} times the median.", rough(mean / t50)),
        ..0.9 => "Most trips are shorter than the mean.".into(),
        _ => "The mean is typical here.".into(),
    };
    let [t10, t50, t99] = [t10, t50, t99].map(number);
    format!("{verdict} A tenth have met by {t10} and half by {t50}, and one in a hundred takes over {t99}.")
}

/// The survival and the density of one walk at some times, which `times` names as the flag did.
pub fn curve_figure(walk: &Walk, row: &SweepRow, curve: &[CurvePoint], times: &str) -> Figure {
    let mut curve = curve.to_vec();
    curve.sort_by(|a, b| a.time.total_cmp(&b.time));
    let survival =
        Series::new("survival, Pr(T > t)", Stroke::Line, curve.iter().map(|point| (point.time, point.survival)));
    let series = vec![survival.coloured(colours::ABSORPTION), exact_density("density, per decade", &curve)];
    let mut figure = Figure::new("Passage times", Axis::log("time t"), Axis::linear("share of trips"), series);
    figure.landmarks = landmarks(row.mfpt, None);
    figure.caption.extend(row.mfpt.map(|mean| format!("The mean time is τ = {}.", number(mean))));
    figure.typeset = true;
    let mut recipe = recipe("walk", &[SweptWalk { walk: *walk, row: *row }]);
    recipe.parameter("times", times);
    recipe.sign(&mut figure);
    figure
}
