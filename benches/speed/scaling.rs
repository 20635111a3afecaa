//! Recomputing the curve of rate against radius.

use crate::session::Session;
use crate::support::Folder;
use crate::workbench::latency;
use crate::{best, report};

pub fn main() {
    let folder = Folder::with("");
    report(
        "a whole process for a curve of 200 points",
        best(|| folder.run(&["scale", "rate", "--radius", "1e-6..1e28:200log", "--csv"])),
    );
    let mut session = Session::workbench(&folder);
    session.send("5jjjj").sees("◂300 K");
    let turn = |count| {
        if count % 2 == 1 { ("\x1b[C".into(), "◂400 K".into()) } else { ("\x1b[D".into(), "◂300 K".into()) }
    };
    latency("an arrow key to the redrawn curve", &mut session, turn);
}
