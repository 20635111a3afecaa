//! The table of views.

use proptest::prelude::*;

use super::seeded;
use crate::figures::views::{VIEWS, ViewSubject};
use crate::figures::{CaptionedFigure, QueryLength, ViewFindings, ViewSettings};
use crate::physics::walk::passage::Distribution;
use crate::physics::walk::{Start, Walk};
use crate::plot::{Adjustments, svg};

fn settings(subject: ViewSubject, typed: &str) -> ViewSettings {
    let mut settings = ViewSettings::new(subject.views()[0]);
    settings.assign(typed).unwrap();
    settings
}

/// The figure once all is solved, and after some frames.
fn drawn(settings: &ViewSettings, frames: usize) -> CaptionedFigure {
    let mut findings = ViewFindings::default();
    findings.query = Some(QueryLength { steps: 18, description: "18 steps".into() });
    findings.follow(settings);
    for problem in findings.unsolved(settings) {
        findings.record(problem.solve());
    }
    for _ in 0..frames {
        findings.advance(settings, &|| true);
    }
    settings.draw(&findings, &Adjustments::default()).unwrap()
}

#[test]
fn no_two_views_share_a_name_nor_two_parameters_of_a_subject() {
    for subject in [ViewSubject::Walk, ViewSubject::Scaling] {
        let mut names: Vec<&str> = subject.parameters().iter().map(|parameter| parameter.name()).collect();
        names.sort_unstable();
        assert!(names.array_windows().all(|[name, next]| name != next), "{names:?}");
    }
    for view in VIEWS {
        assert_eq!(VIEWS.iter().filter(|other| other.name == view.name).count(), 1, "{}", view.name);
    }
}

#[test]
fn figures_of_a_crowd_say_what_falls_outside_them() {
    let times = drawn(&settings(ViewSubject::Walk, "view times, distance 1"), 1).figure;
    let area = |&[(left, height), (right, _)]: &[(f64, f64); 2]| (right / left).log10() * height;
    let inside: f64 = times.series[1].points.array_windows().map(area).sum();
    let (outside, _) = times.notes[0].split_once("% of trips").unwrap();
    assert!((100.0 * inside + outside.parse::<f64>().unwrap() - 100.0).abs() < 0.01, "{inside} and {outside}%");
    let density = drawn(&settings(ViewSubject::Walk, "view density, distance 1"), 30).figure;
    assert!(density.notes[0].contains("off the plot"));
}

#[test]
fn the_simulated_histogram_agrees_with_the_exact_density() {
    let cases = [
        ("bias 0.3, width 2, distance 3", Walk::simplex(2, 0.3, 2, 3, Start::Reflective).unwrap()),
        ("dim 3, bias 1, width 2, distance 4, start uniform", Walk::simplex(3, 1.0, 2, 4, Start::Uniform).unwrap()),
        ("geometry recessive, bias 0.6, distance 2", Walk::recessive(0.6, 2)),
    ];
    for (typed, walk) in cases {
        let captioned = drawn(&settings(ViewSubject::Walk, &format!("view times, seed 7, {typed}")), 5);
        let trips: f64 = captioned.readings.last().unwrap().value.parse().unwrap();
        let mut distribution = Distribution::of(&walk).unwrap();
        let mut chi_squared = 0.0;
        for &[(left, height), (right, _)] in captioned.figure.series[1].points.array_windows() {
            let counted = trips * height * (right / left).log10();
            let expected = trips * (distribution.at(left).survival - distribution.at(right).survival);
            chi_squared += (counted - expected).powi(2) / expected;
        }
        // With 30 bins, chance falls outside these bounds once in a thousand.
        assert!(trips > 20_000.0 && (10.8..62.2).contains(&chi_squared), "{typed}: {chi_squared} from {trips} trips");
    }
}

#[test]
fn the_rate_view_says_why_reversibility_loses_or_wins_and_from_what_size() {
    let meaning = |typed: &str| drawn(&settings(ViewSubject::Scaling, typed), 0).meaning;
    let cases = [
        ("radius 1 m", "loses: a net step at b = 0.413 sheds 0.878 kT, an erasing one only 0.693 kT"),
        ("radius 1 m", "wins from R = 1.567 m"),
        ("radius 1 km", "reversibility wins: a net step at b = 0.0135"),
        ("radius 1 mm", "gains nothing"),
        ("radius 1e30 m", "until gravity leaves too little mass"),
        ("flux 1e25", "wins at no size"),
    ];
    for (typed, words) in cases {
        assert!(meaning(typed).contains(words), "{typed}: {}", meaning(typed));
    }
}

#[test]
fn the_symbol_of_each_scaling_parameter_of_a_law_is_in_its_formulas() {
    for view in ["rate", "architectures", "availability", "chain", "counter"] {
        let settings = settings(ViewSubject::Scaling, &format!("view {view}"));
        let formulas = drawn(&settings, 0).formulas.concat();
        // Where gravity is left out, the density only caps the gross rate.
        for parameter in settings.used().into_iter().filter(|parameter| view == "rate" || parameter.symbol != "ρ") {
            assert!(formulas.contains(parameter.symbol), "{view}: {}", parameter.symbol);
        }
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn no_scaling_view_shows_nan_or_infinity(view in 0..100usize, turns in prop::array::uniform16(-1.0..1.0f64)) {
        let views = ViewSubject::Scaling.views();
        let mut settings = ViewSettings::new(views[view % views.len()]);
        // The widest range has 500 notches, so this reaches every end, and the middle as well.
        for (parameter, turn) in settings.view.parameters().zip(turns) {
            parameter.turn(&mut settings, (500.0 * turn.powi(3)) as i32);
        }
        let mut findings = ViewFindings::default();
        findings.query = Some(QueryLength { steps: 18, description: String::new() });
        let is_solved = findings.unsolved(&settings).is_empty();
        match settings.draw(&findings, &Adjustments::default()) {
            Err(refusal) => prop_assert!(refusal.contains("beta must be above alpha"), "{}", refusal),
            Ok(CaptionedFigure { figure, readings, meaning, .. }) => {
                for text in readings.iter().map(|reading| &reading.value).chain([&meaning]) {
                    prop_assert!(!text.contains("NaN") && !text.contains("inf"), "{}: {}", figure.title, text);
                }
                for series in figure.series.iter().filter(|_| is_solved) {
                    let is_finite = series.points.iter().all(|(_, y)| y.is_finite());
                    prop_assert!(is_finite && !series.points.is_empty(), "{}: {}", figure.title, series.name);
                }
                prop_assert!(!svg::text(&figure).contains("NaN"));
            }
        }
    }
}
