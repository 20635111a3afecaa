//! Units as people write them: with any SI prefix, and in whichever characters their keyboard gives.

use unicode_normalization::UnicodeNormalization;

/// The astronomical unit, in metres.
pub const AU: f64 = 1.495_978_707e11;

/// The light-year, in metres.
pub const LIGHT_YEAR: f64 = 9.460_730_472_580_8e15;

const PREFIXES: [(&str, f64); 26] = [
    ("", 1.0),
    ("da", 1e1),
    ("h", 1e2),
    ("k", 1e3),
    ("M", 1e6),
    ("G", 1e9),
    ("T", 1e12),
    ("P", 1e15),
    ("E", 1e18),
    ("Z", 1e21),
    ("Y", 1e24),
    ("R", 1e27),
    ("Q", 1e30),
    ("d", 1e-1),
    ("c", 1e-2),
    ("m", 1e-3),
    ("μ", 1e-6),
    ("u", 1e-6),
    ("n", 1e-9),
    ("p", 1e-12),
    ("f", 1e-15),
    ("a", 1e-18),
    ("z", 1e-21),
    ("y", 1e-24),
    ("r", 1e-27),
    ("q", 1e-30),
];

/// The SI unit of a quantity, then another unit in its [`plain`] spelling, and the size of that.
const OTHER_UNITS: [(&str, &str, f64); 12] = [
    ("m", "AU", AU),
    ("m", "au", AU),
    ("m", "ly", LIGHT_YEAR),
    ("m", "pc", 3.085_677_581_491_367e16),
    ("m", "Å", 1e-10),
    ("s", "min", 60.0),
    ("s", "h", 3600.0),
    ("Hz", "/s", 1.0),
    ("Hz", "1/s", 1.0),
    ("J", "eV", 1.602_176_634e-19),
    ("J s", "Js", 1.0),
    ("J s", "eV s", 1.602_176_634e-19),
];

/// The size of a written unit in some SI unit, if it is a unit of the same thing.
pub fn size(written: &str, si: &str) -> Option<f64> {
    let written = plain(written);
    let others = OTHER_UNITS.iter().filter(|(base, ..)| *base == si);
    let mut others = others.filter_map(|(_, name, size)| Some(prefix_of(&written, name)? * size));
    others.next().or_else(|| prefix_of(&written, &plain(si))).or_else(|| quotient(&written, si))
}

/// The size of a unit such as `mg/cm3`, in which both parts may have a prefix.
fn quotient(written: &str, si: &str) -> Option<f64> {
    let (above, below) = written.split_once('/')?;
    let power_of = |name: &str, power: i32| Some(prefix_of(below, name)?.powi(power));
    match si {
        "kg/m³" => {
            let litres = || ["l", "L"].into_iter().find_map(|name| prefix_of(below, name));
            let volume = power_of("m3", 3).or_else(|| Some(litres()? * 1e-3))?;
            Some(prefix_of(above, "g")? * 1e-3 / volume)
        }
        "W/m²" => Some(prefix_of(above, "W")? / power_of("m2", 2)?),
        "Hz" if above.is_empty() => power_of("s", -1),
        _ => None,
    }
}

/// The factor of the prefix, if a written unit is some name with a prefix or with none.
fn prefix_of(written: &str, name: &str) -> Option<f64> {
    let prefix = written.strip_suffix(name)?;
    PREFIXES.iter().find(|(known, _)| *known == prefix).map(|&(_, factor)| factor)
}

/// One spelling for all that look alike, in which `kg·m⁻³` is `kg/m3`.
fn plain(written: &str) -> String {
    let simple = |c: char| match c {
        '∕' | '⁄' => '/',
        '·' | '⋅' | '∙' | '*' => ' ',
        _ => plain_in_number(c),
    };
    // Compatibility forms cover the ångström, kelvin and micro signs, raised digits, and squares such as ㎚.
    let text: String = written.nfkc().filter(|&c| c != '^').map(simple).collect();
    let text = text.split_whitespace().collect::<Vec<_>>().join(" ").replace(" /", "/").replace("/ ", "/");
    match text.rsplit_once('-') {
        Some((factors, power @ ("1" | "2" | "3"))) => {
            let (above, below) = factors.rsplit_once(' ').unwrap_or(("", factors));
            format!("{above}/{below}{}", power.trim_start_matches('1'))
        }
        _ => text,
    }
}

/// The ASCII for a minus sign, a dash or a full-width character. Raised digits stay, since `10²` is not 102.
pub fn plain_in_number(c: char) -> char {
    match c {
        '−' | '‐'..='–' => '-',
        '！'..='～' => char::from((u32::from(c) - 0xfee0) as u8),
        _ => c,
    }
}
