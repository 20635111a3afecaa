//! The time from a key to its frame, through the real binary on an 80×24 pseudo-terminal.

use crate::loading::relations;
use crate::session::Session;
use crate::support::{ADDITION, Folder, project};
use crate::{best, report, timed};

const RIGHT: &str = "\x1b[C";

/// The median and the worst of 40 keys, each timed until the screen shows its effect.
pub fn latency(what: &str, session: &mut Session, key: impl Fn(u64) -> (String, String)) {
    let mut times: Vec<f64> =
        (1..=40).map(key).map(|(key, effect)| timed(|| _ = session.send(&key).sees(&effect))).collect();
    times.sort_by(f64::total_cmp);
    println!("{what:<66}{:>9.1} ms, worst {:.1}", times[20] * 1e3, times[39] * 1e3);
}

fn stepping(what: &str, session: &mut Session, from: u64) {
    latency(what, session, |count| (RIGHT.into(), format!("step {} ", from + count)));
}

pub fn main() {
    let folder = Folder::with(ADDITION.replace("4 3", "40 3") + &relations(1666));
    let mut session = Session::workbench(&folder);
    stepping("a step, in a file of 5,000 lines", session.sees("of 162"), 0);
    session.send("e").sees("editing");
    latency("a typed key, in a file of 5,000 lines", &mut session, |count| (" ".into(), format!(":{} ", count + 1)));

    let folder = Folder::with(format!("{ADDITION}{}", relations(333)));
    let mut session = Session::workbench(&folder);
    session.send("e").sees("editing");
    let edit =
        |count| if count % 2 == 1 { ("(".into(), "1 error".into()) } else { ("\x7f".into(), "no problems".into()) };
    latency("an edit to fresh diagnostics, in 1,000 lines", &mut session, edit);

    let folder =
        Folder::with(format!("{}--? > [{}] `Walk0 0` ys\n", relations(1), "7\n".repeat(100_000).replace('\n', " ")));
    stepping("a step, with a term of 100,000 items", Session::workbench(&folder).sees("of 400002"), 0);

    let folder = Folder::with(ADDITION.replace("4 3", "1100000 3"));
    let mut session = Session::workbench(&folder);
    stepping(
        "a step, under a million frames",
        session.sees("of 4400002").send(":goto 2000000\r").sees("step 2000000 "),
        2_000_000,
    );

    let work = std::fs::read_to_string(project("benches/work.ale")).unwrap();
    let folder = Folder::with(format!("{}--? > 5000000 `Binary` bits\n", work.split("--?").next().unwrap()));
    let run = best(|| folder.run(&["run", "p.ale"]));
    report("`run` of 50 million steps", run);
    let mut session = Session::workbench(&folder);
    session.sees("of 4999");
    let mut travel = |keys: &str, arrival: &str| timed(|| _ = session.send(keys).sees(arrival));
    let (there, back) = (travel(":goto end\r", "halted"), travel(":goto 0\r", "step 0 "));
    println!("`:goto` over them runs at {:.2} times that speed forwards, and {:.2} backwards", run / there, run / back);
    for (what, command) in
        [("a line", "line 6\r:break"), ("a term", "break ~Loop 9000000 bits"), ("a binding", "break n = 9000000")]
    {
        travel(&format!(":clear-breakpoints\r:{command}\r"), "breakpoint set");
        let (forwards, backwards) = (travel("\x1b[F", "halted"), travel("\x1b[H", "step 0 "));
        println!(
            "with a breakpoint on {what} that never hits: {:.2} times as long forwards, {:.2} backwards",
            forwards / there,
            backwards / back
        );
    }
}
