//! The standard library: what importing it costs, and how fast its larger programs run.

use aleph_tui::Program;

use crate::machine::measure;
use crate::support::{Folder, project};
use crate::{best, report};

pub fn main() {
    let start_up = |text: &str| {
        let folder = Folder::with(text);
        best(|| folder.run(&["run", "p.ale", "-q", "> `Dup 1` n"]))
    };
    report("`import \"std\";` adds to start-up", start_up("import \"std\";") - start_up(""));
    let library = Program::from_text("import \"std\";").unwrap();
    let items: String = (0..3000).map(|n| format!("{} ", n * 7919 % 101)).collect();
    measure(&library, "> 10 `Fac` n");
    measure(&library, &format!("> `MergeSort < [{items}]` sorted"));
    let brainfuck = Program::load(project("examples/brainfuck.ale")).unwrap();
    measure(&brainfuck, "> [100000] `Brainfuck \",>>[<[>+<]+<-[>>-<<]>>>++<]>.\"` output tape");
}
