//! The scaling laws and resources against the reference tables and the thesis's figures.

use proptest::prelude::*;

use super::{reference, seeded};
use crate::figures::{Plate, resources as sharing, scaling};
use crate::physics::gravity::{MOST_COMPACT, Shell};
use crate::physics::quantity::{Quantity, Unit};
use crate::physics::rates::{Material, PARAMETERS, RADIUS, preset};
use crate::physics::resources::{self, ALPHA, AREA, BETA, BIAS, SIZE};
use crate::physics::units::AU;
use crate::plot::{Axis, Figure, Series, Stroke, csv, svg};

#[track_caller]
fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found / expected - 1.0).abs() < tolerance, "{found}, not {expected}");
}

fn molecular() -> Material {
    preset("molecular").unwrap().into()
}

#[test]
fn every_row_of_the_rate_and_slowdown_tables_agrees() {
    for row in reference(include_str!("../../tests/reference/rates.csv")) {
        let value = |name: &str| row[name.replace('-', "_").as_str()].parse::<f64>().unwrap();
        let rates = Material::from(PARAMETERS.map(|quantity| value(quantity.name))).rates(value("radius"));
        assert_eq!(rates.regime as f64, value("regime"), "{row:?}");
        for (name, found) in
            [("quantum", rates.quantum), ("irreversible", rates.irreversible), ("reversible", rates.reversible)]
        {
            assert_near(found, value(name), 1e-6);
        }
        for (name, found) in [("bias", rates.bias), ("v_s", rates.shell.compactness), ("f", rates.slowdown)] {
            assert_near(found, value(name), 1e-4);
        }
    }
    for row in reference(include_str!("../../tests/reference/slowdown.csv")) {
        let [compactness, hollow, expected] = ["v_s", "v_0", "f"].map(|name| row[name].parse::<f64>().unwrap());
        assert_near(Shell { compactness, hollow }.slowdown(), expected, 1e-6);
    }
}

#[test]
fn the_curve_has_the_four_slopes_and_the_thesis_figures_come_out() {
    let figure = scaling::rate(&molecular(), 1.0, None).figure;
    let height = |radius| figure.series[0].at(radius, figure.scales()).unwrap();
    for (radius, slope) in [(1e-4, 3.0), (1e5, 2.5), (1e17, 1.5), (5e26, 1.0)] {
        assert_near((height(10.0 * radius) / height(radius)).log10(), slope, 1e-3);
    }
    assert_near(molecular().crossovers()[1], 4.009e11, 1e-3);
    assert_near(Shell { compactness: MOST_COMPACT, hollow: 0.0 }.slowdown(), 0.1699, 1e-4);
    assert_near(Shell { compactness: MOST_COMPACT, hollow: 1.0 }.slowdown(), 1.0 / 3.0, 1e-12);
    assert_near(molecular().rates(1.0).bias, 0.4127, 1e-3);
}

#[test]
fn the_other_laws_have_their_exponents() {
    let material = molecular();
    let slope = |rate: &dyn Fn(f64) -> f64| (rate(1e7) / rate(1e6)).log10();
    assert_near(slope(&|radius| material.zeno(radius, [4e-21, 4e-21, 2.0, 0.5])), 2.5, 1e-9);
    assert_near(slope(&|radius| material.lagrangian(radius, 1e-24)), 2.5, 1e-9);
    assert_near(slope(&|radius| material.brownian(radius, 1e20)), 2.0, 1e-9);
    let rates = material.rates(100.0);
    assert_near(material.net_step_heat(100.0, &rates), 2.0 * material.thermal() * rates.bias.atanh(), 1e-9);
}

#[test]
fn quantities_take_units_and_print_with_them() {
    let [density, temperature, flux, size, rate, _] = PARAMETERS;
    let cases = [
        (size, "10nm", 1e-8, "10 nm"),
        (RADIUS, "2.7 AU", 2.7 * AU, "2.7 AU"),
        (temperature, "300K", 300.0, "300 K"),
        (density, "1 g/cm^3", 1e3, "1000 kg/m³"),
        (flux, "2 kW/m2", 2e3, "2000 W/m²"),
        (rate, "1e3MHz", 1e9, "1 GHz"),
    ];
    for (quantity, typed, value, shown) in cases {
        assert_near(quantity.parse(typed).unwrap(), value, 1e-14);
        assert_eq!((quantity.show(value).as_str(), quantity.parse(shown)), (shown, quantity.parse(typed)));
    }
    assert!(
        ["3 K", "-1", "nan", "inf", "", "m"]
            .iter()
            .all(|text| RADIUS.parse(text).unwrap_err().contains("radius must be from"))
    );
}

#[test]
fn every_prefix_and_look_alike_is_read() {
    let prefixes =
        "q r y z a f p n µ m k M G T P E Z Y R Q".split(' ').zip((-30..=30).step_by(3).filter(|&power| power != 0));
    let length = Quantity { range: (0.0, 1e99), ..RADIUS };
    for (prefix, power) in prefixes.chain([("c", -2), ("d", -1), ("da", 1), ("h", 2), ("u", -6), ("\u{3bc}", -6)]) {
        assert_eq!(length.parse(&format!("1{prefix}m")), Ok(format!("1e{power}").parse().unwrap()), "{prefix}");
    }
    let [density, temperature, flux, _, rate, _] = PARAMETERS;
    let cases = [
        (RADIUS, ["1\u{212b}", "1\u{c5}", "1 A\u{30a}", "1e\u{2212}10", "０.１㎚"], 1e-10),
        (temperature, ["300\u{212a}", "300\u{a0}K", "3hK", "３００Ｋ", "0.3\u{202f}kK"], 300.0),
        (density, ["1 g/cm³", "1 kg/L", "1 mg/mm^3", "1000 kg·m⁻³", "1 g ∕ mL"], 1e3),
        (flux, ["1 W/cm2", "10 mW/mm²", "1e4 W m^-2", "10 kW / m²", "1 W/㎠"], 1e4),
        (rate, ["1 kHz", "1e3/s", "1/ms", "1000 s⁻¹", "1000 1/s"], 1e3),
    ];
    for (quantity, spellings, value) in cases {
        for spelling in spellings {
            assert_eq!(quantity.parse(spelling), Ok(value), "{spelling}");
        }
    }
    for wrong in ["10²", "10² m", "1 m m", "1 Km", "1 m⁻¹", "1,5 m"] {
        assert!(RADIUS.parse(wrong).is_err(), "{wrong}");
    }
}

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

/// Anywhere in a range, and often at its very ends.
fn anywhere(quantity: Quantity) -> impl Strategy<Value = f64> {
    let (least, most) = quantity.range;
    (-0.15..1.15f64)
        .prop_map(move |share| (least * (most / least).powf(share)).clamp(least, most))
        .prop_map(move |value| if quantity.unit == Unit::Count { value.round() } else { value })
}

fn is_sound(plate: &Plate) -> bool {
    let words = plate.readings.iter().all(|(_, value)| !value.contains("NaN") && !value.contains("inf"));
    let has_values =
        |series: &Series| !series.points.is_empty() && series.points.iter().all(|point| point.1.is_finite());
    words && plate.figure.series.iter().all(has_values) && svg::text(&plate.figure).is_ok()
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn nothing_in_range_gives_nan_or_infinity(radius in anywhere(RADIUS), values in PARAMETERS.map(anywhere), shell in (0.0..=MOST_COMPACT, 0..330i32)) {
        let material = Material::from(values);
        let rates = material.rates(radius);
        for value in [rates.quantum, rates.irreversible, rates.reversible, rates.bias, rates.slowdown, rates.mass, material.net_step_time(&rates)] {
            prop_assert!(value.is_finite() && value > 0.0, "{:?}", rates);
        }
        let slowdown = Shell { compactness: shell.0, hollow: 10f64.powf(-f64::from(shell.1)) }.slowdown();
        prop_assert!((0.1699..=1.0 + 1e-9).contains(&slowdown), "{}", slowdown);
        let zeno = [4e-21, 4e-21, 2.0, 0.5];
        for plate in [scaling::rate(&material, radius, None), scaling::tiers(&material, radius), scaling::cost(&material, radius, 18.0, ""), scaling::architectures(&material, radius, zeno, 1e-24, 1e20)] {
            prop_assert!(is_sound(&plate), "{}", plate.figure.title);
        }
    }

    #[test]
    fn each_tick_is_labelled_with_its_own_value(power in -20.0..20.0f64, narrowness in -13.0..3.0f64, log: bool) {
        let (least, length) = (10f64.powf(power), 10f64.powf(power + narrowness));
        let axis = Axis { log, ..Axis::linear("x").between(least, least + length) };
        let ticks = Figure::new("", axis, Axis::linear("y"), Vec::new()).scales()[0].ticks(9);
        prop_assert!(ticks.len() >= 2, "{:?}", ticks);
        for pair in ticks.windows(2) {
            let error = (pair[0].1.parse::<f64>().unwrap() - pair[0].0).abs();
            prop_assert!(pair[0].1 != pair[1].1 && error < 0.1 * (pair[1].0 - pair[0].0), "{:?}", ticks);
        }
    }

    #[test]
    fn no_resource_in_range_gives_nan_or_infinity([bias, n, area, alpha, beta] in [BIAS, SIZE, AREA, ALPHA, BETA].map(anywhere)) {
        for share in [resources::bounded_availability(bias, n), resources::isobaric_availability(bias, n, area), resources::active_fraction(bias, alpha, beta)] {
            prop_assert!((0.0..=1.0 + 1e-9).contains(&share), "{}", share);
        }
        prop_assert!(resources::chain_current(bias, n, alpha, beta).is_finite() && is_sound(&sharing::availability(bias, n, area)));
        prop_assert!(sharing::chain(bias, alpha, beta).map_or(beta <= alpha, |plate| is_sound(&plate)));
    }
}
