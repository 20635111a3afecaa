//! What holds of every screen and every command.

use crossterm::event::{MouseButton, MouseEventKind};
use proptest::prelude::*;

use super::{ADDITION, Desk};
use crate::tests::seeded;
use crate::tui::panels;
use crate::tui::shell::command::Scope;
use crate::tui::shell::key::{self, KeyPress};

/// Keys that lead to each kind of screen.
fn screens() -> impl Iterator<Item = String> {
    let debug = ["right", "n end", "tab t z", "e x", "?", ": g", "ctrl-p", "e x esc q", "u", "right right tab tab tab"];
    debug
        .into_iter()
        .map(String::from)
        .chain((2..=panels::all().len()).flat_map(|panel| [format!("{panel}"), format!("{panel} e")]))
}

#[test]
fn every_screen_survives_every_size_and_comes_back() {
    for keys in screens() {
        let mut desk = Desk::with(ADDITION);
        desk.keys(&keys).app.pause_panel();
        let before = desk.settle().screen();
        for (width, height) in [0, 1, 2, 5, 23, 24, 25, 31, 50, 200]
            .into_iter()
            .flat_map(|width| [0, 1, 3, 7, 8, 9, 12, 60].map(|height| (width, height)))
        {
            desk.resize(width, height);
        }
        assert_eq!(desk.resize(80, 24).screen(), before, "after {keys}");
    }
}

#[test]
fn every_command_has_a_name_of_its_own_a_palette_entry_and_keys_that_do_not_clash() {
    let mut desk = Desk::with(ADDITION);
    let commands = desk.app.commands().all().to_vec();
    let mut places: Vec<_> = panels::all().iter().map(|panel| panel.info().all_scopes()).collect();
    places.push(Scope::WHILE_EDITING.into());
    for command in &commands {
        assert_eq!(commands.iter().filter(|other| other.name() == command.name()).count(), 1, "{}", command.name());
        desk.keys("ctrl-p").types(command.name()).shows(&format!("▶ {}", command.name())).keys("esc");
        for name in &command.keys {
            let key: KeyPress = key::named(name).unwrap_or_else(|| panic!("{name}")).into();
            let is_taken_by_terminals = ["f10", "f11", "ctrl-b", "ctrl-i", "ctrl-m"].contains(&name.as_str());
            assert!(!is_taken_by_terminals && !name.contains("alt"), "{name}");
            for scopes in places.iter().filter(|scopes| scopes.contains(&command.scope)) {
                let found = desk.context().shell.keymap().command(key, scopes).unwrap();
                assert_eq!(found.name(), command.name(), "{name}");
            }
        }
    }
}

#[test]
fn the_key_reference_is_the_command_table() {
    let desk = Desk::with("");
    let keymap = desk.context().shell.keymap();
    let mut page = include_str!("../../../docs/keys.md").split("\n## ").next().unwrap().to_owned();
    for commands in desk.app.commands().sections() {
        page += &format!("\n## {}\n\n| Keys | Command | Does |\n|---|---|---|\n", commands[0].heading);
        for command in commands {
            let keys: Vec<String> =
                keymap.keys(command.name()).iter().map(|key| format!("`{}`", key.replace('|', "\\|"))).collect();
            page += &format!("| {} | `{}` | {} |\n", keys.join(" "), command.usage, command.doc);
        }
    }
    crate::tests::assert_generated("docs/keys.md", &page);
}

#[test]
fn panes_zoom_and_their_edges_drag() {
    let mut desk = Desk::with(ADDITION);
    desk.keys("z").lacks("Bindings").keys("z");
    let (x, _) = desk.find("╭ Term");
    desk.mouse(MouseEventKind::Down(MouseButton::Left), (x, 3))
        .mouse(MouseEventKind::Drag(MouseButton::Left), (x - 12, 3));
    assert!(desk.find("╭ Term").0.abs_diff(x - 12) <= 1);
    let (_, y) = desk.find("╭ Bindings");
    assert!(desk.keys("tab } } }").find("╭ Bindings").1 > y);
    assert_eq!(desk.keys("backtab").click("→ step").step(), 1);
}

/// A key from among those of all commands, a click, or a turn of the wheel.
fn random_input(desk: &mut Desk, action: usize, place: (u16, u16)) {
    // These leave the program, or write elsewhere.
    let risky = ["quit", "export"];
    let commands = desk.app.commands().all().iter().filter(|command| !risky.contains(&command.name()));
    let keys: Vec<String> = commands.flat_map(|command| command.keys.clone()).collect();
    match action % 16 {
        0 => desk.mouse(MouseEventKind::ScrollDown, place),
        1 | 2 => desk.mouse(MouseEventKind::Down(MouseButton::Left), place),
        3 => desk.keys("e"),
        _ => desk.keys(&keys[action / 16 % keys.len()]),
    };
    desk.app.pause_panel();
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn after_any_input_the_step_is_shown_and_a_save_writes_the_text(
        actions in prop::collection::vec((0..16_000usize, (0..80u16, 0..22u16)), 80),
    ) {
        let mut desk = Desk::with(ADDITION);
        for (count, (action, place)) in actions.into_iter().enumerate() {
            let saved = desk.saved();
            random_input(&mut desk, action, place);
            let text = desk.context().workspace.first_document().buffer().text().to_owned();
            prop_assert!(desk.saved() == saved || desk.saved() == text.as_bytes());
            if desk.app.shows_query_line() && desk.context().run.session().is_some() {
                let screen = desk.screen();
                let position = format!("step {} of", desk.step());
                prop_assert!(screen.lines().nth(22).unwrap().contains(&position), "{screen}");
            }
            if count % 10 == 9 {
                while desk.app.has_overlay() {
                    desk.keys("esc");
                }
                prop_assert_eq!(desk.keys("ctrl-s").saved(), text.as_bytes());
            }
        }
    }
}
