//! Amounts of memory, as flags and settings write them.

/// Reads a size such as `512M`, `1.5G`, `64 MiB` or `4096`. Units are powers of 1024.
pub fn parse(text: &str) -> Result<usize, String> {
    let text = text.trim().to_ascii_uppercase();
    let (number, unit) = text.split_at(text.find(|c: char| c.is_alphabetic()).unwrap_or(text.len()));
    let unit = unit.strip_suffix("IB").filter(|unit| !unit.is_empty()).or(unit.strip_suffix('B')).unwrap_or(unit);
    let power = ["", "K", "M", "G", "T"].iter().position(|&known| known == unit);
    match (number.trim().parse::<f64>(), power) {
        (Ok(number), Some(power)) if number > 0.0 => Ok((number * 1024f64.powi(power as i32)).ceil() as usize),
        _ => Err("expected a positive size, such as 512M or 2G".into()),
    }
}

/// An amount of memory for a sentence, such as `1.5 GiB`.
pub fn text(bytes: usize) -> String {
    let units = [(30, "GiB"), (20, "MiB"), (10, "KiB")];
    let Some((shift, unit)) = units.into_iter().find(|(shift, _)| bytes >> shift > 0) else {
        return format!("{bytes} bytes");
    };
    let amount = bytes as f64 / (1u64 << shift) as f64;
    format!("{} {unit}", (amount * 10.0).round() / 10.0)
}
