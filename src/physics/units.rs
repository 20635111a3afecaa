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

/// A unit that is not the SI unit with a prefix.
struct OtherUnit {
    /// The SI unit of the same thing.
    si: &'static str,
    /// Its [`plain`] spelling.
    name: &'static str,
    size: f64,
}

const ELECTRONVOLT: f64 = 1.602_176_634e-19;

const OTHER_UNITS: [OtherUnit; 12] = [
    OtherUnit { si: "m", name: "AU", size: AU },
    OtherUnit { si: "m", name: "au", size: AU },
    OtherUnit { si: "m", name: "ly", size: LIGHT_YEAR },
    OtherUnit { si: "m", name: "pc", size: 3.085_677_581_491_367e16 },
    OtherUnit { si: "m", name: "Å", size: 1e-10 },
    OtherUnit { si: "s", name: "min", size: 60.0 },
    OtherUnit { si: "s", name: "h", size: 3600.0 },
    OtherUnit { si: "Hz", name: "/s", size: 1.0 },
    OtherUnit { si: "Hz", name: "1/s", size: 1.0 },
    OtherUnit { si: "J", name: "eV", size: ELECTRONVOLT },
    OtherUnit { si: "J s", name: "Js", size: 1.0 },
    OtherUnit { si: "J s", name: "eV s", size: ELECTRONVOLT },
];

/// The size of a written unit in some SI unit, if it is a unit of the same thing.
pub fn size(written: &str, si: &str) -> Option<f64> {
    let written = plain(written);
    OTHER_UNITS
        .iter()
        .filter(|other| other.si == si)
        .find_map(|other| Some(prefix_of(&written, other.name)? * other.size))
        .or_else(|| prefix_of(&written, &plain(si)))
        .or_else(|| quotient(&written, si))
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
