//! Numbers as flags and panels take them.

use crate::base::size;
use crate::figures::scaling::rate;
use crate::physics::gravity::{COMPACTNESS, HOLLOW};
use crate::physics::quantity::{Quantity, Unit};
use crate::physics::range;
use crate::physics::rates::{BITS_ERASED, DENSITY, FLUX, GROSS_RATE, MOLECULAR, PARTICLE_SIZE, RADIUS, TEMPERATURE};
use crate::physics::resources::SIZE;
use crate::physics::walk::shards::Shard;
use crate::physics::walk::{BIAS, DISTANCE, Start};
use crate::plot::svg;

/// The most values that are shown or plotted.
const FEW: usize = 8;

/// A text as a value, list or range of one kind of quantity, which its length picks; and as a size, start or shard.
pub fn quantities(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    let mut kinds = vec![RADIUS, BIAS, DISTANCE, COMPACTNESS, HOLLOW, SIZE];
    kinds.extend([DENSITY, TEMPERATURE, FLUX, PARTICLE_SIZE, GROSS_RATE, BITS_ERASED]);
    let quantity = kinds[bytes.len() % kinds.len()];
    if let Ok(values) = range::values(&quantity, &text) {
        check_values(&quantity, &values);
    }
    for quantity in kinds {
        if let Ok(value) = quantity.parse(&text) {
            assert_reads_back(&quantity, value);
        }
    }
    if let Ok(bytes) = size::parse(&text) {
        assert!(bytes > 0);
        size::text(bytes);
    }
    if let Ok(shard) = Shard::parse(&text) {
        assert_eq!(Shard::parse(&shard.to_string()), Ok(shard));
    }
    let _ = Start::parse_list(&text);
}

fn check_values(quantity: &Quantity, values: &[f64]) {
    assert!(!values.is_empty());
    for &value in values {
        quantity.check(value).unwrap();
    }
    if quantity.name == RADIUS.name && values.len() <= FEW {
        assert!(!svg::text(&rate::figure(&MOLECULAR.material, values)).contains("NaN"));
    }
}

/// A panel offers what it shows for editing, so that must be accepted, as nearly the same value.
fn assert_reads_back(quantity: &Quantity, value: f64) {
    let shown = quantity.show(value);
    let read = quantity.parse(&shown).unwrap();
    let tolerance = if quantity.unit == Unit::Count { 0.0 } else { 1e-3 * value };
    assert!((read - value).abs() <= tolerance, "{value} is shown as {shown}");
}
