//! Events a second in soups of few species and of many. Times are of whole processes, less that of loading.

use crate::best;
use crate::support::Folder;

fn nanoseconds(program: &str) -> f64 {
    const EVENTS: u32 = 5_000_000;
    let folder = Folder::with(program);
    let time = |events: u32| {
        best(|| assert_eq!(folder.run(&["soup", "p.ale", "--events", &events.to_string(), "--json"]).status, 0))
    };
    (time(EVENTS) - time(0)) / f64::from(EVENTS) * 1e9
}

pub fn main() {
    let rate =
        |what: &str, program: &str| println!("{what}: {:.1} million events a second", 1e3 / nanoseconds(program));
    rate("binding, with three species", "{| A; | B} = {| Bound};\n--soup 500 * | A; 500 * | B");
    rate(
        "a counter that meets new terms all the time",
        "{| Fuel; c| Count n} = {| Spent; c| Count (S n)};\n--soup hold 9 * | Fuel; hold 1 * | Spent; | Count 0",
    );
    let [few, many] = [1000, 10_000].map(|terms| {
        nanoseconds(&format!(
            "{{| Fuel; | Off n}} = {{| Spent; | On n}};\n--soup 50000 * | Fuel; 50000 * | Spent{}",
            (0..terms).map(|n| format!("; | Off {n}")).collect::<String>()
        ))
    });
    println!(
        "an event takes {few:.0} ns with 1,000 distinct terms, and {many:.0} ns with 10,000: {:.2} times as long",
        many / few
    );
}
