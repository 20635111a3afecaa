//! The editor.

use crossterm::event::{Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers, MouseButton, MouseEventKind};
use proptest::prelude::*;

use super::{ADDITION, Desk};
use crate::tests::seeded;
use crate::tui::shell::overlay::PromptLine;
use crate::tui::text::{Buffer, Edited, Motion, Selecting, TextPosition};

#[test]
fn errors_appear_under_their_line_as_one_types() {
    let mut desk = Desk::with(ADDITION.replace("< a b + 5 2", "< a b + 2 5"));
    desk.keys("e ctrl-end").types("x `F` (S x;").shows("✗ expected `)`").shows("✗ 1 error");
    desk.keys("left").types(")").shows("no problems").shows("unsaved");
    desk.keys("ctrl-home").types("x y `G` x; ").keys("esc end !").shows("`y` cannot be got rid of").keys("enter");
    assert_eq!(desk.cursor(), TextPosition { row: 0, column: 0 });
}

#[test]
fn a_press_with_its_release_acts_once_and_a_held_key_repeats() {
    let mut desk = Desk::with(ADDITION);
    for kind in [KeyEventKind::Press, KeyEventKind::Repeat, KeyEventKind::Repeat, KeyEventKind::Release] {
        desk.event(Event::Key(KeyEvent::new_with_kind(KeyCode::Right, KeyModifiers::NONE, kind)));
    }
    assert_eq!(desk.step(), 3);
}

#[test]
fn a_paste_is_the_same_lines_one_undo_step_and_never_commands() {
    for ending in ["\r", "\n", "\r\n"] {
        let mut desk = Desk::with("");
        desk.event(Event::Paste(format!("q{ending}"))).shows("to paste");
        assert_eq!(desk.keys("e").event(Event::Paste(["a:", "q", "b"].join(ending))).text(), "a:\nq\nb");
        assert_eq!(desk.keys("ctrl-z").text(), "");
        assert!(desk.app.take_effects().is_empty());
    }
}

#[test]
fn altgr_symbols_and_named_symbols_are_typed() {
    let mut desk = Desk::with("");
    desk.keys("e").event(Event::Key(KeyEvent::new(KeyCode::Char('@'), KeyModifiers::CONTROL | KeyModifiers::ALT)));
    desk.types(" \\box")
        .keys("tab")
        .types("\\alep")
        .keys("tab")
        .types("\\Omega")
        .keys("tab f2")
        .types("lambda")
        .keys("enter");
    assert_eq!(desk.text(), "@ □ℵΩλ");
}

#[test]
fn new_lines_indent_and_lines_shift_and_comment() {
    let mut desk = Desk::with("");
    desk.keys("e").types("a `F` b:").keys("enter").types("a `G` b.").keys("enter backspace").types("c");
    assert_eq!(desk.text(), "a `F` b:\n    a `G` b.\nc");
    assert_eq!(desk.keys("ctrl-a tab ctrl-k").text(), "    -- a `F` b:\n    --     a `G` b.\n    -- c");
    assert_eq!(desk.keys("ctrl-k backtab backtab").text(), "a `F` b:\na `G` b.\nc");
}

#[test]
fn search_replace_and_go_to_line() {
    let mut desk = Desk::with(ADDITION);
    desk.keys("e ctrl-f")
        .types("TOTAL")
        .shows("not in this file")
        .keys("esc ctrl-f")
        .types("total")
        .keys("enter ctrl-n")
        .shows("match 2 of 2");
    desk.keys("ctrl-r ctrl-u").types("k").keys("enter").types("kk").keys("enter y n a");
    assert!(desk.text().contains("(S kk) n + (S k) (S total):\n    kk n + kk total."));
    assert!(desk.keys("ctrl-z").text().contains("    k n + k total."));
    desk.keys("ctrl-g").types("4").keys("enter").shows("editing  4:1");
}

#[test]
fn definitions_completion_and_brackets_reach_across_imports() {
    let files: [(&str, &[u8]); 2] =
        [("p.ale", b"import \"lib.ale\";\nx `F` y: x `Successor` [y].\n"), ("lib.ale", b"\nn `Successor` (S n);\n")];
    let mut desk = Desk::with_files(&files);
    desk.keys("e ctrl-end left left left")
        .keys("f4")
        .shows("editing  2:24")
        .keys("left left left ctrl-d")
        .shows("lib.ale")
        .shows("editing  2:1");
    desk.keys("ctrl-t").shows("editing  2:21").keys("ctrl-end").types("Suc").keys("tab");
    assert!(desk.text().ends_with("\nSuccessor"));
    desk.keys("ctrl-o")
        .shows("unsaved")
        .shows("<built-in>")
        .types("built")
        .keys("enter")
        .types("x")
        .shows("read-only: it is built in");
}

#[test]
fn cursor_and_clicks_align_across_tabs_cjk_accents_and_emoji() {
    let mut desk = Desk::with("--\t文e\u{301}👩‍🔬\u{7}§\n");
    let place = desk.keys("e").shows("␇§").find("§");
    assert_eq!(desk.click("§").context().document().buffer().cursor(), desk.text().find('§').unwrap());
    assert_eq!(<(u16, u16)>::from(desk.terminal.get_cursor_position().unwrap()), place);
    assert_eq!(desk.keys("backspace backspace backspace").text(), "--\t文§\n");
}

#[test]
fn dragging_selects_and_the_clipboard_moves_text() {
    let mut desk = Desk::with("one two\n");
    let (x, y) = desk.keys("e").click("one").find("one");
    desk.mouse(MouseEventKind::Drag(MouseButton::Left), (x + 4, y))
        .keys("ctrl-x end ctrl-v shift-left ctrl-c ctrl-home ctrl-v");
    assert_eq!(desk.text(), " twoone \n");
}

#[test]
fn a_text_of_very_many_lines_is_edited_and_saved() {
    let blank = "\n".repeat(70_000);
    let mut desk = Desk::with(format!("{blank}{ADDITION}"));
    desk.keys("right").shows("k = 3").keys("e ctrl-end").types("-- ab").keys("shift-left x ctrl-s");
    assert_eq!(desk.saved(), format!("{blank}{ADDITION}-- ax").as_bytes());
    assert!(desk.cursor().row > 70_000);
    assert_eq!(desk.keys("ctrl-z ctrl-z ctrl-z").text(), format!("{blank}{ADDITION}"));
}

#[test]
fn a_very_long_line_is_edited_beyond_its_65_536th_character() {
    let comment = format!("--{}", " é".repeat(35_000));
    let mut desk = Desk::with("");
    desk.keys("e").event(Event::Paste(comment.clone())).types("ac").keys("left b").shows("1:70005");
    assert_eq!(desk.text(), format!("{comment}abc"));
}

#[test]
fn an_edit_that_would_pass_the_limit_on_files_is_refused_with_the_reason() {
    let mut desk = Desk::with("a");
    desk.keys("e").event(Event::Paste("x".repeat(16 << 20))).shows("at most 16 MiB");
    assert_eq!(desk.text(), "a");
}

/// What a prompt's line holds after some keys, with `|` at its cursor.
fn prompt_after(text: &str, keys: &str) -> String {
    let mut line = PromptLine::new(text);
    for key in keys.split_whitespace() {
        line.press(crokey::parse(key).unwrap().into());
    }
    line.insert("|");
    line.text().into()
}

#[test]
fn a_prompt_has_a_shells_keys_and_moves_by_glyphs() {
    let cases = [
        ("one\r\ntwo\n", "", "one two|"),
        ("ae\u{301}文", "left left", "a|e\u{301}文"),
        ("ae\u{301}文", "left backspace", "a|文"),
        ("ae\u{301}文", "home right delete", "a|文"),
        ("\u{200b}\u{200b}a", "left left", "\u{200b}|\u{200b}a"),
        ("a\u{200b}\u{200b}", "ctrl-a right right", "a\u{200b}|\u{200b}"),
        ("> 4 add2  ", "ctrl-w", "> 4 |"),
        ("abc", "left ctrl-u", "|c"),
        ("abc", "left ctrl-k ctrl-k ctrl-h", "a|"),
        ("abc", "home left backspace ctrl-u ctrl-e right delete ctrl-y ctrl-z enter", "abc|"),
    ];
    for (text, keys, expected) in cases {
        assert_eq!(prompt_after(text, keys), expected, "{keys}");
    }
    let long = "x".repeat(70_000);
    assert_eq!(prompt_after(&format!("{long} e\u{301}bc"), "left left left right"), format!("{long} e\u{301}|bc"));
    assert_eq!(prompt_after(&format!("{long} {long}"), "ctrl-w"), format!("{long} |"));
}

#[test]
fn over_a_thousand_edits_can_be_undone() {
    let mut buffer = Buffer::new("");
    (0..1200).for_each(|_| buffer.new_line(false).unwrap());
    assert_eq!(std::iter::from_fn(|| buffer.undo().then_some(())).count(), 1200);
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn undo_and_redo_restore_every_text(
        start in "[a:\t \n文\u{301}-]{0,20}",
        actions in prop::collection::vec((0..14usize, "[b \n\ré]{1,3}"), 0..30),
    ) {
        let mut buffer = Buffer::new(&start);
        let motions = [Motion::Left, Motion::Rows(1), Motion::WordRight, Motion::Rows(-1), Motion::LineStart];
        let edits: [fn(&mut Buffer) -> Edited; 7] = [
            |buffer| buffer.new_line(buffer.text().ends_with(':')),
            Buffer::backspace,
            Buffer::delete,
            Buffer::delete_word,
            Buffer::indent,
            Buffer::outdent,
            |buffer| buffer.toggle_comment("--"),
        ];
        for (action, text) in actions {
            match action {
                ..5 => buffer.go(motions[action], if text.len() > 2 { Selecting::Yes } else { Selecting::No }, 6),
                5..12 => edits[action - 5](&mut buffer).unwrap(),
                12 => buffer.paste(&text).unwrap(),
                _ => buffer.type_character('c').unwrap(),
            }
            prop_assert!(buffer.text().get(buffer.target()).is_some());
            prop_assert_eq!(buffer.offset(buffer.position()), buffer.cursor());
        }
        let end = buffer.text().to_owned();
        while buffer.undo() {}
        prop_assert_eq!(buffer.text(), start);
        while buffer.redo() {}
        prop_assert_eq!(buffer.text(), end);
    }
}

#[test]
fn a_blank_line_ends_the_indentation() {
    assert_eq!(Desk::with("").keys("e").types("a:").keys("enter b enter enter c").text(), "a:\n    b\n\nc");
}

#[test]
fn a_saved_query_that_is_deleted_closes() {
    let mut desk = Desk::with("--? > `Dup 1` n");
    desk.shows("step 0 of").keys("e home delete delete delete").types("--").waits_for("no query");
}

#[test]
fn directives_are_commented_out_as_code_is() {
    for line in ["--soup 2 * | A", "--! ambiguous", "--| Adds.", "--? | A"] {
        let mut desk = Desk::with(line);
        assert_eq!(desk.keys("e ctrl-k").text(), format!("-- {line}"));
        assert_eq!(desk.keys("home ctrl-k").text(), line);
    }
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn commenting_twice_gives_back_any_text(text in "(--|-- | |\t|\n|a|!){0,10}", start in 0..20usize, end in 0..20usize) {
        let mut buffer = Buffer::new(&text);
        buffer.select(start..end);
        buffer.toggle_comment("--").unwrap();
        buffer.toggle_comment("--").unwrap();
        prop_assert_eq!(buffer.text(), text);
    }
}

#[test]
fn the_cursor_reaches_every_part_of_a_very_large_text() {
    let mut desk = Desk::with(format!("{}x `F` (;\n", "\n".repeat(70_000)));
    desk.keys("f8").shows("70001 x `F` (;").keys("e").shows("editing  70001:");
    Desk::with(format!("{})", " ".repeat(70_000))).keys("f8 e").shows("editing  1:70001");
}

#[test]
fn text_too_large_for_the_clipboard_is_not_said_to_be_copied() {
    let mut desk = Desk::with(format!("--{}\n", "-".repeat(1000)).repeat(4300));
    desk.resize(120, 24).keys("e ctrl-a ctrl-c").shows("too much for the system's clipboard").lacks("copied");
    assert!(desk.app.take_effects().is_empty());
}

#[test]
fn references_are_listed_with_their_lines_and_lead_there() {
    let mut desk = Desk::with("import \"std\";\nxs `Mirror` ys:\n    xs `Rev` ys.\n--? > [1] `Mirror` ys\n");
    desk.click("Mirror").keys("U").shows("2 references to `Mirror`").shows("definition").shows("--? > [1] `Mirror` ys");
    assert_eq!(desk.keys("down enter").cursor(), TextPosition { row: 3, column: 11 });
    desk.click("Rev").keys("shift-f12").shows("▶ line 3").shows("std/list:");
    desk.keys("esc").click("import").keys("U").shows("the cursor is on no name");
}

#[test]
fn a_rename_is_one_edit_and_a_refusal_changes_nothing() {
    let mut desk = Desk::with(ADDITION);
    desk.click("+").keys("C").shows("rename to: +").keys("backspace").types("Add").keys("enter");
    assert_eq!(desk.shows("renamed to `Add` in 5 places").text(), ADDITION.replace('+', "`Add`"));
    assert_eq!(desk.keys("e ctrl-z esc").text(), ADDITION);
    desk.click("total").command("rename k").shows("`k` would clash with the one at line 2");
    assert_eq!(desk.text(), ADDITION);
}

#[test]
fn a_rename_reaches_imported_files_and_says_so() {
    let mut desk =
        Desk::with_files(&[("p.ale", b"import \"f.ale\";\nx `G` y: x `Fn` y.\n"), ("f.ale", b"x `Fn` x;\n")]);
    desk.click("Fn").command("rename Same").shows("2 places of 2 files").shows("no problems").keys("ctrl-s ctrl-s");
    assert_eq!(std::fs::read_to_string(desk.path("f.ale")).unwrap(), "x `Same` x;\n");
}
