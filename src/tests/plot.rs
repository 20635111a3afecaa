//! Figures as data, and as SVG and CSV.

use proptest::prelude::*;

use super::seeded;
use crate::plot::{Axis, Figure, Series, Stroke, csv, svg};

#[test]
fn a_point_that_cannot_be_drawn_breaks_its_line_and_is_accounted_for() {
    let values = [1.0, 2.0, 0.0, 3.0, 4.0, -1.0, -2.0, f64::NAN, 5.0];
    let curve = Series::new("y", Stroke::Line, (0..).map(f64::from).zip(values));
    let figure = Figure::new("", Axis::linear("x"), Axis::log("y"), vec![curve.clone()]);
    assert_eq!(curve.stretches(figure.scales()).iter().map(Vec::len).collect::<Vec<_>>(), [2, 2, 1]);
    assert_eq!(curve.undrawn(figure.scales()).unwrap(), "0 at 1 point, below 0 at 2 points, unknown at 1 point");
    assert_eq!(csv::text(&figure).lines().nth(8), Some("y,7,,"));
    let cropped = Figure { y: Axis::linear("y").between(-2.0, 3.0), ..figure };
    assert_eq!(curve.undrawn(cropped.scales()).unwrap(), "unknown at 1 point, 2 off the plot");
}

#[test]
fn a_users_text_stays_text_in_svg_and_csv() {
    let figure = Figure::new(
        "</svg>&\u{1b}",
        Axis::linear("x"),
        Axis::log("y"),
        vec![Series::new("=A1,\"b\"", Stroke::Line, [(1.0, 2.0), (2.0, 0.0)])],
    );
    assert!(svg::text(&figure).unwrap().contains("&lt;/svg&gt;&amp;\u{fffd}"));
    assert_eq!(csv::text(&figure).lines().nth(1), Some("\"'=A1,\"\"b\"\"\",1,2,"));
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn each_tick_is_labelled_with_its_own_value(power in -20.0..20.0f64, narrowness in -13.0..3.0f64, log: bool) {
        let least = 10f64.powf(power);
        let length = 10f64.powf(power + narrowness);
        let axis = Axis { log, ..Axis::linear("x").between(least, least + length) };
        let ticks = Figure::new("", axis, Axis::linear("y"), Vec::new()).scales().x.ticks(9);
        prop_assert!(ticks.len() >= 2, "{:?}", ticks);
        for [tick, next] in ticks.array_windows() {
            let error = (tick.label.parse::<f64>().unwrap() - tick.value).abs();
            prop_assert!(tick.label != next.label && error < 0.1 * (next.value - tick.value), "{:?}", ticks);
        }
    }
}
