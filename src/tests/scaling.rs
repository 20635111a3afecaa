//! The scaling laws and resources against the reference tables and the thesis's figures.

use proptest::prelude::*;

use super::{reference, seeded};
use crate::physics::gravity::{MOST_COMPACT, Shell};
use crate::physics::quantity::{Quantity, Unit};
use crate::physics::rates::{
    BITS_ERASED, DENSITY, FLUX, GROSS_RATE, MOLECULAR, Material, PARTICLE_SIZE, RADIUS, TEMPERATURE, Zeno,
};
use crate::physics::resources::{self, ALPHA, AREA, BETA, BIAS, SIZE};
use crate::physics::units::AU;

#[track_caller]
fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found / expected - 1.0).abs() < tolerance, "{found}, not {expected}");
}

fn molecular() -> Material {
    MOLECULAR.material
}

#[test]
fn every_row_of_the_rate_and_slowdown_tables_agrees() {
    for row in reference(include_str!("../../tests/reference/rates.csv")) {
        let value = |name: &str| row[name.replace('-', "_").as_str()].parse::<f64>().unwrap();
        let rates = Material::from_quantities(|quantity| value(quantity.name)).rates(value("radius"));
        assert_eq!(f64::from(rates.regime as u8), value("regime"), "{row:?}");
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
    let height = |radius| molecular().rates(radius).reversible;
    for (radius, slope) in [(1e-4, 3.0), (1e5, 2.5), (1e17, 1.5), (5e26, 1.0)] {
        assert_near((height(10.0 * radius) / height(radius)).log10(), slope, 1e-3);
    }
    assert_near(molecular().crossovers().collapse, 4.009e11, 1e-3);
    assert_near(Shell { compactness: MOST_COMPACT, hollow: 0.0 }.slowdown(), 0.1699, 1e-4);
    assert_near(Shell { compactness: MOST_COMPACT, hollow: 1.0 }.slowdown(), 1.0 / 3.0, 1e-12);
    assert_near(molecular().rates(1.0).bias, 0.4127, 1e-3);
}

#[test]
fn the_other_laws_have_their_exponents() {
    let material = molecular();
    let zeno = Zeno { energy: 4e-21, measuring: 4e-21, programs: 2.0, zeta: 0.5 };
    let slope = |rate: &dyn Fn(f64) -> f64| (rate(1e7) / rate(1e6)).log10();
    assert_near(slope(&|radius| material.zeno(radius, zeno)), 2.5, 1e-9);
    assert_near(slope(&|radius| material.lagrangian(radius, 1e-24)), 2.5, 1e-9);
    assert_near(slope(&|radius| material.brownian(radius, 1e20)), 2.0, 1e-9);
    let rates = material.rates(100.0);
    assert_near(material.net_step_heat(100.0, &rates), 2.0 * material.thermal() * rates.bias.atanh(), 1e-9);
}

#[test]
fn quantities_take_units_and_print_with_them() {
    let cases = [
        (PARTICLE_SIZE, "10nm", 1e-8, "10 nm"),
        (RADIUS, "2.7 AU", 2.7 * AU, "2.7 AU"),
        (TEMPERATURE, "300K", 300.0, "300 K"),
        (DENSITY, "1 g/cm^3", 1e3, "1000 kg/m³"),
        (FLUX, "2 kW/m2", 2e3, "2000 W/m²"),
        (GROSS_RATE, "1e3MHz", 1e9, "1 GHz"),
    ];
    for (quantity, typed, value, shown) in cases {
        assert_near(quantity.parse(typed).unwrap(), value, 1e-14);
        assert_eq!(quantity.show(value), shown);
        assert_eq!(quantity.parse(shown), quantity.parse(typed));
    }
    for wrong in ["3 K", "-1", "nan", "inf", "", "m"] {
        assert!(RADIUS.parse(wrong).unwrap_err().contains("radius must be from"), "{wrong}");
    }
}

#[test]
fn every_prefix_and_look_alike_is_read() {
    let prefixes =
        "q r y z a f p n µ m k M G T P E Z Y R Q".split(' ').zip((-30..=30).step_by(3).filter(|&power| power != 0));
    let length = Quantity { least: 0.0, most: 1e99, ..RADIUS };
    for (prefix, power) in prefixes.chain([("c", -2), ("d", -1), ("da", 1), ("h", 2), ("u", -6), ("\u{3bc}", -6)]) {
        assert_eq!(length.parse(&format!("1{prefix}m")), Ok(format!("1e{power}").parse().unwrap()), "{prefix}");
    }
    let cases = [
        (RADIUS, ["1\u{212b}", "1\u{c5}", "1 A\u{30a}", "1e\u{2212}10", "０.１㎚"], 1e-10),
        (TEMPERATURE, ["300\u{212a}", "300\u{a0}K", "3hK", "３００Ｋ", "0.3\u{202f}kK"], 300.0),
        (DENSITY, ["1 g/cm³", "1 kg/L", "1 mg/mm^3", "1000 kg·m⁻³", "1 g ∕ mL"], 1e3),
        (FLUX, ["1 W/cm2", "10 mW/mm²", "1e4 W m^-2", "10 kW / m²", "1 W/㎠"], 1e4),
        (GROSS_RATE, ["1 kHz", "1e3/s", "1/ms", "1000 s⁻¹", "1000 1/s"], 1e3),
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

/// Anywhere in a range, and often at its very ends.
fn anywhere(quantity: Quantity) -> impl Strategy<Value = f64> {
    let Quantity { least, most, .. } = quantity;
    (-0.15..1.15f64)
        .prop_map(move |share| (least * (most / least).powf(share)).clamp(least, most))
        .prop_map(move |value| if quantity.unit == Unit::Count { value.round() } else { value })
}

fn any_material() -> impl Strategy<Value = Material> {
    let values = [DENSITY, TEMPERATURE, FLUX, PARTICLE_SIZE, GROSS_RATE, BITS_ERASED].map(anywhere);
    values.prop_map(|[density, temperature, flux, particle_size, gross_rate, bits_erased]| Material {
        density,
        temperature,
        flux,
        particle_size,
        gross_rate,
        bits_erased,
    })
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn no_rate_in_range_is_nan_or_infinite(radius in anywhere(RADIUS), material in any_material()) {
        let rates = material.rates(radius);
        let step = material.net_step_time(&rates);
        for value in [rates.quantum, rates.irreversible, rates.reversible, rates.bias, rates.slowdown, rates.mass, step] {
            prop_assert!(value.is_finite() && value > 0.0, "{:?}", rates);
        }
    }

    #[test]
    fn no_shell_is_slower_than_the_most_compact_ball(compactness in 0.0..=MOST_COMPACT, smallness in 0..330i32) {
        let slowdown = Shell { compactness, hollow: 10f64.powf(-f64::from(smallness)) }.slowdown();
        prop_assert!((0.1699..=1.0 + 1e-9).contains(&slowdown), "{}", slowdown);
    }

    #[test]
    fn no_resource_in_range_is_nan_or_infinite(values in [BIAS, SIZE, AREA, ALPHA, BETA].map(anywhere)) {
        let [bias, n, area, alpha, beta] = values;
        let shares = [
            resources::bounded_availability(bias, n),
            resources::isobaric_availability(bias, n, area),
            resources::active_fraction(bias, alpha, beta),
        ];
        prop_assert!(shares.iter().all(|share| (0.0..=1.0 + 1e-9).contains(share)), "{:?}", shares);
        prop_assert!(resources::chain_current(bias, n, alpha, beta).is_finite());
    }
}
