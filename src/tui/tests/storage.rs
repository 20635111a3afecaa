//! Settings, themes, and what is remembered.

use std::fs;

use ratatui::style::Color;

use super::{ADDITION, Desk};
use crate::base::encoding::{Encoding, encode};
use crate::tui::storage::theme::Theme;
use crate::tui::text::TextPosition;

fn configured(name: &str, contents: &str) -> Desk {
    let mut desk = Desk::with_files(&[
        ("p.ale", ADDITION.as_bytes()),
        ("config/settings.toml", b"theme = \"mine\"\n"),
        (name, contents.as_bytes()),
    ]);
    desk.resize(200, 24);
    desk
}

fn only_file_in(desk: &Desk, folder: &str) -> std::path::PathBuf {
    fs::read_dir(desk.path(folder)).unwrap().next().unwrap().unwrap().path()
}

#[test]
fn breakpoints_bookmarks_history_and_position_come_back() {
    let mut desk = Desk::with(ADDITION);
    desk.command("> 2 2 + x y").keys("b right right right m").command("break + 0 n _");
    let mut desk = desk.reopened();
    desk.shows("> 2 2 + x y")
        .shows("step 3")
        .shows("●")
        .keys("M")
        .shows("at 3")
        .keys("esc : up")
        .shows(":break + 0 n _");
    desk.keys("esc B").shows("term + 0 n _");
}

#[test]
fn unsaved_text_is_offered_back_until_it_is_taken_or_discarded() {
    let mut desk = Desk::with(ADDITION);
    let text = desk.keys("e ctrl-end").types("-- \"é\\ kept").text().to_owned();
    let mut desk = desk.reopened();
    assert_eq!(desk.shows("Recover them?").keys("esc").text(), ADDITION);
    let mut desk = desk.reopened();
    assert_eq!(desk.keys("r").text(), text);
    let mut desk = desk.reopened();
    desk.keys("d");
    desk.reopened().lacks("Recover");
}

#[test]
fn the_unsaved_text_of_a_workbench_that_still_runs_is_left_alone() {
    let mut first = Desk::with(ADDITION);
    first.keys("e x").app.keep_unsaved();
    let mut second = Desk::open(first.folder);
    second.lacks("Recover");
    drop(first.app);
    second.reopened().shows("Recover them?");
}

#[test]
fn files_of_format_version_1_open_whole() {
    let mut desk = Desk::with(ADDITION);
    desk.keys("e x").app.keep_unsaved();
    desk.app.remember();
    let (memory, recovery) = (only_file_in(&desk, "state/programs"), only_file_in(&desk, "state/recovery"));
    let key = desk.context().document().key().into_owned();
    assert!(memory.file_name().unwrap().to_str().unwrap().starts_with("p.ale-"));
    fs::write(memory, include_str!("formats/program-1.toml").replace("FILE", &key)).unwrap();
    fs::write(recovery, include_str!("formats/recovery-1.toml")).unwrap();
    fs::create_dir_all(desk.path("config/themes")).unwrap();
    fs::write(desk.path("config/settings.toml"), include_str!("formats/settings-1.toml")).unwrap();
    fs::write(desk.path("config/themes/mine.toml"), include_str!("formats/theme-1.toml")).unwrap();

    drop(desk.app);
    let mut desk = Desk::open(desk.folder);
    assert_eq!(desk.cursor(), TextPosition { row: 1, column: 3 });
    desk.lacks("✗")
        .keys("c")
        .shows("-- recovered")
        .keys("esc esc")
        .shows("step 5")
        .keys("B")
        .shows("line 3")
        .shows("k = 0")
        .shows("term + 1 n _");
    assert_eq!(desk.keys("esc l").command("goto half").step(), 4);
    desk.keys(": up up").shows(":> 2 2 + x y");
    assert_eq!(desk.context().theme().accent.fg, Some(Color::Rgb(255, 136, 0)));
    let settings = desk.context().workspace.settings();
    assert_eq!([settings.saved_query_steps, settings.survey_steps], [1000, 1000]);
    assert_eq!(settings.max_memory, 512 << 20);
    assert!(!settings.mouse);
}

#[test]
fn the_names_of_stored_files_never_change() {
    assert_eq!(crate::tui::storage::stem("/a/b c.ale".as_ref()), "bc.ale-ce845845ca7fd863");
}

#[test]
fn rebound_keys_work_and_help_tells_the_truth() {
    let mut desk =
        configured("config/settings.toml", "[keys]\nstep-forward = [\"l\", \"ctrl-j\"]\nstep_backward = \"b\"\n");
    assert_eq!([desk.keys("l ctrl-j").step(), desk.keys("right").step(), desk.keys("b").step()], [2, 2, 1]);
    desk.shows("b/l step").shows(":break break").keys("?").shows("l Ctrl+J      Take one step");
}

#[test]
fn damaged_settings_and_themes_are_named_by_path_and_line_and_left_alone() {
    let cases = [
        ("config/settings.toml", "mouse = true\ntheme = \n", "settings.toml:2:"),
        ("config/settings.toml", "\n\nmuose = true\n", "settings.toml:3: unknown field `muose`"),
        ("config/settings.toml", "\nmouse\u{a0}= true\n", "settings.toml:2: U+00A0 only looks like a space"),
        ("config/settings.toml", "theme = “dark”\n", "settings.toml:1: “ is a typographic quote"),
        ("config/settings.toml", "theme = dark # it’s late\n", "settings.toml:1: string values must be quoted"),
        ("config/settings.toml", "version = 99\n", "settings.toml:1: version 99 needs a later"),
        ("config/settings.toml", "[keys]\nquit = \"ctrl-nothing\"\n", "settings.toml:2: `ctrl-nothing` is not a key"),
        ("config/settings.toml", "[keys]\n\nfly = \"f\"\n", "settings.toml:3: there is no command `fly`"),
        ("config/themes/mine.toml", "[styles]\nerror = \"bold mauve\"\n", "mine.toml:2: `mauve` is not a colour"),
    ];
    for (name, contents, message) in cases {
        let mut desk = configured(name, contents);
        assert_eq!(desk.shows(message).keys("right").step(), 1);
        assert_eq!(fs::read_to_string(desk.reopened().path(name)).unwrap(), contents);
    }
}

#[test]
fn a_damaged_state_file_is_named_and_never_written_over() {
    let mut desk = Desk::with(ADDITION);
    desk.keys("right").app.remember();
    let path = only_file_in(&desk, "state/programs");
    fs::write(&path, "version = 1\nstep = \"many\"\n").unwrap();
    let mut desk = Desk::open(desk.folder);
    desk.resize(200, 24).shows(".toml:2: expected a step number").shows("step 0").keys("right b");
    desk.app.remember();
    assert!(fs::read_to_string(&path).unwrap().contains("many"));
}

/// The contrast ratio of the Web Content Accessibility Guidelines.
fn contrast(first: Color, second: Color) -> f64 {
    let luminance = |colour| {
        let Color::Rgb(red, green, blue) = colour else { panic!("{colour:?}") };
        let linear = |part: u8| ((f64::from(part) / 255.0 + 0.055) / 1.055).powf(2.4);
        0.2126 * linear(red) + 0.7152 * linear(green) + 0.0722 * linear(blue) + 0.05
    };
    (luminance(first) / luminance(second)).max(luminance(second) / luminance(first))
}

#[test]
fn text_is_readable_on_the_backgrounds_that_each_theme_meets() {
    for (name, least) in [("default", 3.4), ("dark", 4.5), ("light", 4.5)] {
        let theme = Theme::built_in(name).unwrap();
        let backgrounds =
            theme.text.bg.map_or(vec![Color::Rgb(255, 255, 255), Color::Rgb(28, 28, 28)], |own| vec![own]);
        let styles = [theme.faint, theme.accent, theme.comment, theme.keyword, theme.good, theme.warning, theme.error];
        for style in styles.into_iter().chain((0..7).map(|number| theme.variable(number))) {
            assert!(
                backgrounds.iter().all(|&background| contrast(style.fg.unwrap(), background) >= least),
                "{name}: {style:?}"
            );
        }
    }
    assert!(Theme::built_in("ansi").is_some() && Theme::built_in("plain").is_some());
}

#[test]
fn a_key_that_could_never_work_is_refused_and_the_default_kept() {
    let cases = [
        ("save = \"ctrl-enter\"", "settings.toml:2: this terminal cannot send Ctrl+Enter, so `save` is on Ctrl+S"),
        ("save = \"ctrl-shift-s\"", "cannot send Ctrl+Shift+S, so `save` is on Ctrl+S"),
        ("save = [\"ctrl-i\", \"ctrl-s\"]", "cannot send Ctrl+I, so `save` is on Ctrl+S"),
        ("undo = \"u\"", "in the editor, u is typed, so `undo` is on Ctrl+Z"),
    ];
    for (line, message) in cases {
        let mut desk = configured("config/settings.toml", &format!("[keys]\n{line}\n"));
        desk.shows(message).keys("e x ctrl-z ctrl-s").shows("saved");
    }
}

#[test]
fn a_key_works_under_the_name_that_terminals_send_for_it_and_alt_keys_can_be_bound() {
    let mut desk = configured("config/settings.toml", "[keys]\nstep-forward = [\"ctrl-]\", \"alt-q\"]\n");
    assert_eq!(desk.keys("ctrl-5 alt-q").step(), 2);
}

#[test]
fn stored_lines_let_a_breakpoint_follow_changes_made_meanwhile() {
    let mut desk = Desk::with("-- one\n-- two\nx `A` y:\n  x `F` y.\nx `B` y:\n  x `F` y.\n");
    desk.app.remember();
    let stored = include_str!("formats/program-1-lines.toml").replace("FILE", &desk.context().document().key());
    fs::write(only_file_in(&desk, "state/programs"), stored).unwrap();
    Desk::open(desk.folder).keys("B").shows("line 6");
}

#[test]
fn steps_beyond_the_integers_of_toml_are_stored_and_restored() {
    let mut desk = Desk::with(include_str!("../../../examples/factorial.ale"));
    desk.command("goto 15350859833722080159").command("bookmark far").command("goto 10000000000000000000");
    desk.app.remember();
    let path = only_file_in(&desk, "state/programs");
    assert!(fs::read_to_string(&path).unwrap().contains("step = \"10000000000000000000\""));
    let mut desk = desk.reopened();
    assert_eq!(desk.step(), 10_000_000_000_000_000_000);

    fs::write(path, include_str!("formats/program-1-far.toml")).unwrap();
    desk = Desk::open(desk.folder);
    assert_eq!(desk.step(), 10_000_000_000_000_000_000);
    assert_eq!(desk.command("goto far").step(), 15_350_859_833_722_080_159);
}

#[test]
fn stored_files_are_decoded_as_source_is() {
    let settings = encode("[keys]\rstep-forward = \"l\"\r", Encoding::Utf16Little);
    let mut desk = Desk::with_files(&[("p.ale", ADDITION.as_bytes()), ("config/settings.toml", &settings)]);
    assert_eq!(desk.keys("l").step(), 1);
    desk.keys("e x").app.keep_unsaved();
    let recovery = encode(include_str!("formats/recovery-1.toml"), Encoding::Utf16Big);
    fs::write(only_file_in(&desk, "state/recovery"), recovery).unwrap();
    drop(desk.app);
    Desk::open(desk.folder).keys("r").shows("-- recovered");
}
