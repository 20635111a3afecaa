//! Figures as data, and as SVG and CSV.

use proptest::prelude::*;

use super::seeded;
use crate::plot::{Adjustments, Axis, Figure, Heat, Series, Span, Stroke, WhichAxis, csv, svg};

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
    assert!(svg::text(&figure).contains("&lt;/svg&gt;&amp;\u{fffd}"));
    assert_eq!(csv::text(&figure).lines().nth(1), Some("\"'=A1,\"\"b\"\"\",1,2,"));
}

fn two_lines() -> Figure {
    let series = vec![
        Series::new("low", Stroke::Line, [(1.0, 1.0), (1000.0, 1000.0)]),
        Series::new("high", Stroke::Line, [(1.0, 1e9), (1000.0, 1e12)]),
    ];
    Figure::new("Two", Axis::log("x"), Axis::log("y_n, R^2.5"), series)
}

fn adjusted(adjustments: &Adjustments) -> Figure {
    let mut figure = two_lines();
    adjustments.apply(&mut figure);
    figure
}

#[test]
fn a_hidden_series_leaves_the_scale_and_the_legend_but_not_the_table() {
    let mut adjustments = Adjustments::default();
    adjustments.toggle_series(&two_lines(), "high").unwrap();
    let figure = adjusted(&adjustments);
    assert!(figure.scales().y.span().most < 2000.0);
    assert!(svg::text(&figure).contains(">low<") && !svg::text(&figure).contains("high"));
    assert_eq!(csv::text(&figure), csv::text(&two_lines()));
    adjustments.toggle_series(&figure, "high").unwrap();
    assert_eq!(adjusted(&adjustments), two_lines());
    assert!(adjustments.toggle_series(&figure, "middle").unwrap_err().contains("they are low; high"));
}

#[test]
fn zooming_between_two_points_keeps_their_line_and_zooming_out_ends_at_the_whole() {
    let whole = two_lines();
    let mut adjustments = Adjustments::default();
    adjustments.zoom(&whole, &whole, WhichAxis::Horizontal, 0.5, 1.0 / 3.0);
    let figure = adjusted(&adjustments);
    let Span { least, most } = figure.scales().x.span();
    assert!((least - 10.0).abs() < 1e-9 && (most - 100.0).abs() < 1e-9, "{least} to {most}");
    assert!(figure.series.iter().all(|series| series.stretches(figure.scales()).concat().len() == 2));
    assert_eq!(figure.series[0].undrawn(figure.scales()), None);
    adjustments.zoom(&figure, &whole, WhichAxis::Horizontal, 0.1, 4.0);
    assert_eq!(adjustments, Adjustments::default());
}

#[test]
fn a_band_is_held_by_the_scale_and_reaches_the_bottom_of_a_logarithmic_one() {
    let band = [Span { least: -1.0, most: 5.0 }, Span { least: 1.0, most: 9.0 }];
    let mean = Series::new("mean", Stroke::Steps, [(0.0, 2.0), (1.0, 5.0)]).banded(band);
    let mut figure = Figure::new("", Axis::linear("x"), Axis::linear("y"), vec![mean]);
    assert!(figure.scales().y.holds(-1.0) && figure.scales().y.holds(9.0));
    Adjustments { log_y: Some(true), ..Adjustments::default() }.apply(&mut figure);
    let outline = figure.series[0].shading(figure.scales());
    assert!(outline.iter().all(|(_, y)| y.is_finite()) && outline.iter().any(|&(_, y)| y <= 0.0), "{outline:?}");
    assert!(svg::text(&figure).contains("fill-opacity"));
}

#[test]
fn an_svg_sets_exponents_turns_its_y_label_and_gives_each_line_a_dash() {
    let caption = vec!["a = 2.5e-8 m, chain_best_n, e-mail -3".into()];
    let text = svg::text(&Figure { typeset: true, caption, ..two_lines() });
    let raised = |base: &str, power: &str| {
        text.split(&format!("{base}<tspan dy=\"-"))
            .skip(1)
            .any(|rest| rest.split_once('>').unwrap().1.starts_with(power))
    };
    assert!(
        raised(">10", "0<") && raised(">10", "12<") && raised("R</tspan>", "2.5<") && raised("2.5×10", "−8<"),
        "{text}"
    );
    assert!(text.contains("chain_best_n, e-mail −3") && text.contains("rotate(-90"));
    assert!(text.contains(r#"stroke-dasharray="none""#) && text.contains(r#"stroke-dasharray="9 4""#));
    assert!(svg::text(&two_lines()).contains(">y_n, R^2.5<"));
}

#[test]
fn the_svg_of_a_long_noisy_line_or_a_noisy_map_stays_small() {
    let noise = |index: u32| f64::from(index.wrapping_mul(2_654_435_761) >> 22);
    let points = (0..20_000).map(|index| (f64::from(index), f64::from(index) + noise(index) / 10.0));
    let line = Figure::new("", Axis::linear("x"), Axis::linear("y"), vec![Series::new("y", Stroke::Steps, points)]);
    let whole = Span { least: 0.0, most: 1.0 };
    let heat = Heat { label: "visits".into(), x: whole, y: whole, columns: 64, values: (0..4096).map(noise).collect() };
    let map = Figure { heat: Some(heat), ..Figure::default() };
    assert!(svg::text(&map).contains(">visits<"));
    for figure in [line, map] {
        assert!(svg::text(&figure).len() < 150_000, "{}", svg::text(&figure).len());
    }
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
