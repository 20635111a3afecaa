//! The table of views.

use proptest::prelude::*;

use super::seeded;
use crate::figures::views::{Subject, VIEWS};
use crate::figures::{CaptionedFigure, Findings, QueryLength, Settings};
use crate::plot::svg;

fn settings(subject: Subject, typed: &str) -> Settings {
    let mut settings = Settings::new(subject.views()[0]);
    settings.assign(typed).unwrap();
    settings
}

/// The figure once all is solved, and after some frames.
fn drawn(settings: &Settings, frames: usize) -> CaptionedFigure {
    let mut findings = Findings::default();
    findings.query = Some(QueryLength { steps: 18, description: "18 steps".into() });
    findings.follow(settings);
    for problem in findings.unsolved(settings) {
        findings.record(problem.solve());
    }
    for _ in 0..frames {
        findings.advance(settings, &|| true);
    }
    settings.draw(&findings).unwrap()
}

#[test]
fn no_two_views_share_a_name_nor_two_parameters_of_a_subject() {
    for subject in [Subject::Walk, Subject::Scaling] {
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
    let times = drawn(&settings(Subject::Walk, "view times, distance 1"), 1).figure;
    let area = |&[(left, height), (right, _)]: &[(f64, f64); 2]| (right - left) * height;
    let inside: f64 = times.series[0].points.array_windows().map(area).sum();
    let (outside, _) = times.notes[0].split_once("% of trips").unwrap();
    assert!((100.0 * inside + outside.parse::<f64>().unwrap() - 100.0).abs() < 0.1, "{inside} and {outside}%");
    let density = drawn(&settings(Subject::Walk, "view density, distance 1"), 30).figure;
    assert!(density.notes[0].contains("off the plot"));
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn no_scaling_view_shows_nan_or_infinity(view in 0..100usize, turns in prop::array::uniform16(-1.0..1.0f64)) {
        let views = Subject::Scaling.views();
        let mut settings = Settings::new(views[view % views.len()]);
        // The widest range has 500 notches, so this reaches every end, and the middle as well.
        for (parameter, turn) in settings.view.parameters().zip(turns) {
            parameter.turn(&mut settings, (500.0 * turn.powi(3)) as i32);
        }
        let mut findings = Findings::default();
        findings.query = Some(QueryLength { steps: 18, description: String::new() });
        let is_solved = findings.unsolved(&settings).is_empty();
        match settings.draw(&findings) {
            Err(refusal) => prop_assert!(refusal.contains("beta must be above alpha"), "{}", refusal),
            Ok(CaptionedFigure { figure, readings, meaning, .. }) => {
                for text in readings.iter().map(|reading| &reading.value).chain([&meaning]) {
                    prop_assert!(!text.contains("NaN") && !text.contains("inf"), "{}: {}", figure.title, text);
                }
                for series in figure.series.iter().filter(|_| is_solved) {
                    let is_finite = series.points.iter().all(|(_, y)| y.is_finite());
                    prop_assert!(is_finite && !series.points.is_empty(), "{}: {}", figure.title, series.name);
                }
                prop_assert!(svg::text(&figure).is_ok());
            }
        }
    }
}
