//! What a newcomer tries first.

use super::Desk;
use crate::tui::shell::Effect;

const DOUBLE: &str = "import \"std\";\n--| Adds a number to itself.\n`Double n` m:\n    `Dup n` c.\n    c `+ n` m.\n\
                      `Size xs` n: `Length xs` n.\n--? > `Double 4` m\n";

#[test]
fn a_key_describes_the_name_at_the_cursor() {
    let mut desk = Desk::with(DOUBLE);
    desk.command("line 3").keys("D").shows("Adds a number to itself.").shows("⇒ m = 8").keys("esc");
    desk.command("line 6").keys("e end left left left left left left left left f5");
    let (_, top) = desk.find("┏ Length");
    insta::assert_snapshot!(desk.screen().lines().skip(top.into()).take(6).collect::<Vec<_>>().join("\n"));
}

#[test]
fn doc_searches_and_lists() {
    let mut desk = Desk::with("");
    desk.command("doc reverse").shows("xs `Rev` ys").keys("enter").shows("import \"std/list\"").keys("esc");
    desk.command("doc").shows("Every name").types("`Pair`").keys("enter").shows("Cantor").keys("esc");
    desk.command("doc xyzzy").shows("nothing in the program or the library");
}

#[test]
fn wq_saves_and_quits() {
    let mut desk = Desk::with("");
    desk.keys("e").types("!A;").keys("esc").command("wq");
    assert_eq!(desk.saved(), b"!A;");
    assert_eq!(desk.app.take_effects(), [Effect::Quit]);
}

#[test]
fn loading_the_library_as_a_file_says_how_to_import_it() {
    Desk::with("").command("l std").shows("import \"std\";").shows("p.ale");
}
