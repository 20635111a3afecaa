//! Each figure of the gallery as a whole process, and a held arrow key in the view that has most to solve.

use crate::session::Session;
use crate::support::{Folder, gallery};
use crate::workbench::latency;
use crate::{best, report};

pub fn main() {
    let folder = Folder::with("");
    for picture in gallery() {
        let arguments: Vec<&str> = picture.command.split(' ').skip(1).chain(["--svg"]).collect();
        report(&format!("the gallery's {}", picture.file), best(|| assert_eq!(folder.run(&arguments).status, 0)));
    }
    let mut session = Session::workbench(&folder);
    session.send("4\t\t\tjjj").sees("median").sees("◂0.1▸");
    let turn = |count: u64| {
        let (key, shown) = if count % 2 == 1 { ("\x1b[C", "◂0.125▸") } else { ("\x1b[D", "◂0.1▸") };
        (key.into(), shown.into())
    };
    latency("an arrow key to the redrawn passage times", &mut session, turn);
}
