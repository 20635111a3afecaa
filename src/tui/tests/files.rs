//! Reloading and saving.

use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};
use std::sync::{Arc, mpsc};
use std::time::Duration;

use super::{ADDITION, Desk};
use crate::base::encoding::{Encoding, encode};
use crate::tui::action::Action;
use crate::tui::app::App;
use crate::tui::shell::Effect;
use crate::tui::workspace::Watcher;

fn adding(number: u32) -> String {
    ADDITION.replace("4 3 +", &format!("{number} 3 +"))
}

#[test]
fn our_own_saves_and_reads_reload_nothing() {
    let mut desk = Desk::with(ADDITION);
    let checked = desk.keys("e space ctrl-s").shows("saved").context().workspace.checked().unwrap().clone();
    desk.saved();
    while let Ok(message) = desk.messages.recv_timeout(Duration::from_millis(400)) {
        desk.app.receive(message);
    }
    assert!(Arc::ptr_eq(&checked, desk.settle().lacks("reloaded").context().workspace.checked().unwrap()));
}

#[test]
fn a_link_reloads_when_its_target_changes_or_it_is_repointed() {
    let mut desk = Desk::with_files(&[("a/one.ale", adding(1).as_bytes()), ("b/two.ale", adding(2).as_bytes())]);
    symlink("a/one.ale", desk.path("p.ale")).unwrap();
    desk.waits_for("a = 1");
    fs::write(desk.path("a/one.ale"), adding(5)).unwrap();
    desk.waits_for("a = 5");
    symlink("b/two.ale", desk.path("new")).unwrap();
    fs::rename(desk.path("new"), desk.path("p.ale")).unwrap();
    desk.waits_for("a = 2").keys("e space ctrl-s");
    assert!(desk.path("p.ale").is_symlink() && fs::read_to_string(desk.path("b/two.ale")).unwrap() == desk.text());
}

#[test]
fn deleting_keeps_the_text_and_recreating_resumes_watching() {
    let mut desk =
        Desk::with_files(&[("p.ale", b"import \"sub/lib.ale\";\n--? > 1 `F` n\n"), ("sub/lib.ale", b"x `F` x;")]);
    fs::remove_file(desk.path("p.ale")).unwrap();
    desk.waits_for("deleted on disk").shows("import").keys("q").shows("unsaved changes").keys("esc ctrl-s");
    assert_eq!(desk.saved(), desk.text().as_bytes());
    fs::remove_dir_all(desk.keys("right").path("sub")).unwrap();
    desk.waits_for("deleted on disk");
    for (rule, result) in [("x `F` [x];", "[x]"), ("x `F` (S x);", "(S x)")] {
        fs::create_dir_all(desk.path("sub")).unwrap();
        fs::write(desk.path("sub/lib.ale"), rule).unwrap();
        desk.waits_for(result);
    }
}

#[test]
fn a_missing_import_is_loaded_when_it_appears() {
    let mut desk = Desk::with("import \"lib.ale\";\n--? > 4 3 + a b\n");
    fs::write(desk.shows("1 error").path("lib.ale"), ADDITION).unwrap();
    desk.waits_for("step 0 of 18");
}

#[test]
fn changes_are_noticed_without_events() {
    let (folder, (sender, sightings)) = (tempfile::tempdir().unwrap(), mpsc::channel());
    let (path, watcher) =
        (folder.path().join("p.ale"), Watcher::new(false, move |sighting| drop(sender.send(sighting.contents))));
    fs::write(&path, "one").unwrap();
    watcher.watch([path.clone()].into());
    assert_eq!(sightings.recv().unwrap().unwrap(), b"one");
    fs::write(&path, "two").unwrap();
    assert_eq!(sightings.recv_timeout(Duration::from_secs(60)).unwrap().unwrap(), b"two");
}

#[test]
fn an_outside_change_never_replaces_unsaved_edits() {
    let mut desk = Desk::with(ADDITION);
    let mine = desk.keys("e ctrl-end").types("-- mine").text().to_owned();
    fs::write(desk.path("p.ale"), adding(9)).unwrap();
    desk.waits_for("keep mine").keys("c").shows("-    4  --? > 9 3").shows("+    6  -- mine").keys("esc k");
    assert_eq!(desk.shows("changed on disk").text(), mine);
    assert_eq!(desk.keys("ctrl-s").shows("overwrite").keys("r").shows("a = 9").text(), adding(9));
    assert_eq!(desk.keys("ctrl-z").text(), mine);
}

#[test]
fn saving_compares_contents_and_asks_before_overwriting() {
    let mut desk = Desk::with(ADDITION);
    let stamp = desk.keys("e space").path("p.ale").metadata().unwrap().modified().unwrap();
    fs::write(desk.path("p.ale"), adding(9)).unwrap();
    fs::File::options().write(true).open(desk.path("p.ale")).unwrap().set_modified(stamp).unwrap();
    assert_eq!(desk.keys("ctrl-s").shows("since it was loaded").saved(), adding(9).as_bytes());
    assert_eq!(desk.keys("o").saved(), desk.text().as_bytes());
}

#[test]
fn saving_keeps_permissions_and_hard_links_and_asks_about_read_only_files() {
    let mut desk = Desk::with(ADDITION);
    fs::set_permissions(desk.path("p.ale"), Permissions::from_mode(0o440)).unwrap();
    assert_eq!(desk.keys("e space ctrl-s").shows("marked read-only").saved(), ADDITION.as_bytes());
    assert_eq!(desk.keys("o").saved(), desk.text().as_bytes());
    assert_eq!(desk.path("p.ale").metadata().unwrap().mode() & 0o777, 0o440);

    fs::set_permissions(desk.path("p.ale"), Permissions::from_mode(0o640)).unwrap();
    fs::hard_link(desk.path("p.ale"), desk.path("other")).unwrap();
    desk.keys("backspace delete ctrl-s");
    assert_eq!(fs::read_to_string(desk.path("other")).unwrap(), desk.text());
    assert_eq!(desk.path("state/backups").read_dir().unwrap().count(), 0);
}

#[test]
fn a_failed_save_keeps_the_text_and_does_not_quit() {
    let mut desk = Desk::with(ADDITION);
    fs::remove_file(desk.keys("e x esc").path("p.ale")).unwrap();
    fs::create_dir(desk.path("p.ale")).unwrap();
    desk.keys("q s").shows("cannot save").shows("unsaved");
    assert!(desk.app.take_effects().is_empty());
    let copy = desk.path("copy.ale");
    desk.command(&format!("save-as {}", copy.display())).keys("q d");
    assert_eq!(fs::read_to_string(copy).unwrap(), desk.text());
    assert_eq!(desk.app.take_effects(), [Effect::Quit]);
}

#[test]
fn line_endings_marks_and_a_missing_final_newline_round_trip() {
    let texts = [
        ("!A;\r\n!B;\r\n", "x\r\n!A;\r\n!B;\r\n"),
        ("!A;\r!B;", "x\r!A;\r!B;"),
        ("!A;\r\n!B;\n!C;\n!D;\r!E;", "x\n!A;\r\n!B;\n!C;\n!D;\r!E;"),
    ];
    for encoding in [Encoding::Utf8, Encoding::Utf8Marked, Encoding::Utf16Little, Encoding::Utf16Big] {
        for (before, after) in texts {
            let mut desk = Desk::with(encode(before, encoding));
            assert_eq!(desk.shows("no problems").keys("ctrl-s").saved(), encode(before, encoding));
            assert_eq!(desk.keys("e x enter ctrl-s").saved(), encode(after, encoding));
        }
    }
}

#[test]
fn a_file_that_is_not_text_opens_read_only() {
    let mut desk = Desk::with(b"!A;\n-- caf\xe9\n");
    desk.shows("line 2 holds bytes").keys("e x").shows("read-only").keys("ctrl-s");
    assert_eq!(desk.saved(), b"!A;\n-- caf\xe9\n");
}

#[test]
fn a_file_that_does_not_exist_is_a_new_one() {
    let mut desk = Desk::with_files(&[]);
    desk.shows("not on disk")
        .keys("e")
        .types("x `F` x;")
        .keys("enter")
        .types("--? > 1 `F` n")
        .shows("step 0 of 2")
        .keys("ctrl-s");
    assert_eq!(desk.saved(), b"x `F` x;\n--? > 1 `F` n");
}

#[test]
fn a_comparison_shows_which_of_two_equal_lines_has_gone() {
    let mut desk = Desk::with("!A;\n-- same\n!B;\n-- same\n!C;\n");
    desk.keys("e ctrl-home").types("!Mine; ");
    fs::write(desk.path("p.ale"), "!A;\n-- same\n!B;\n!C;\n").unwrap();
    desk.waits_for("keep mine").keys("c").shows("-    1  !A;").shows("+    4  -- same").lacks("+    2");
}

#[test]
fn the_query_and_step_come_back_after_a_file_is_seen_half_written() {
    let mut desk = Desk::with(ADDITION);
    desk.keys("n").command("goto 3");
    let ends = ["--? <", "--? >", "(S k)", "5 2"].map(|part| ADDITION.find(part).unwrap());
    let without_a_rule = ADDITION.replace("(S k) n + (S k) (S total):\n    k n + k total.\n", "");
    for partial in ends.map(|end| &ADDITION[..end]).into_iter().chain([without_a_rule.as_str()]) {
        for text in [partial, ADDITION] {
            fs::write(desk.path("p.ale"), text).unwrap();
            desk.until(|desk| desk.text() == text).settle();
        }
        assert!(desk.screen().lines().nth(22).unwrap().contains("< a b + 5 2"), "{}", desk.screen());
        assert_eq!(desk.step(), 3, "after {partial:?}");
    }
}

#[test]
fn loading_another_file_lets_a_sweep_finish() {
    let mut desk = Desk::with(ADDITION);
    let load = format!("load {}", desk.path("p.ale").display());
    desk.keys("4 space");
    desk.app.act(&Action::new(|app: &mut App, _| app.run_line("set view sweep")));
    desk.app.act(&Action::new(move |app: &mut App, _| app.run_line(&load)));
    desk.settle().shows("solved 13 of 13");
}
