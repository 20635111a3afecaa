//! What holds of every screen and every command.

use crossterm::event::{Event, MouseButton, MouseEventKind};
use proptest::prelude::*;

use super::{ADDITION, Desk};
use crate::tests::seeded;
use crate::tui::commands::{self, SECTIONS, Scope};
use crate::tui::keymap::{self, Key, Keymap};
use crate::tui::panes::Panel;

/// Keys that lead to each kind of screen.
fn screens() -> impl Iterator<Item = String> {
    let debug = ["right", "n end", "tab t z", "e x", "?", ": g", "ctrl-p", "e x esc q", "u", "right right tab tab tab"];
    debug
        .into_iter()
        .map(String::from)
        .chain((2..=Panel::ALL.len()).flat_map(|panel| [format!("{panel}"), format!("{panel} e")]))
}

#[test]
fn every_screen_survives_every_size_and_comes_back() {
    for keys in screens() {
        let mut desk = Desk::with(ADDITION);
        let panel = desk.keys(&keys).workbench.panel;
        desk.workbench.panels.stop(panel);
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
    let (mut desk, keymap) = (Desk::with(ADDITION), Keymap::default());
    for command in commands::all() {
        assert_eq!(commands::all().filter(|other| other.name() == command.name()).count(), 1, "{}", command.name());
        desk.keys("ctrl-p").types(command.name()).shows(&format!("▶ {}", command.name())).keys("esc");
        for name in command.keys {
            let key: Key = keymap::event(name).unwrap_or_else(|| panic!("{name}")).into();
            assert!(!["f10", "f11", "ctrl-b", "ctrl-i", "ctrl-m"].contains(name) && !name.contains("alt"), "{name}");
            let places = Panel::ALL.iter().map(|panel| panel.scopes()).chain([Scope::WHILE_EDITING.into()]);
            for scopes in places.filter(|scopes| scopes.contains(&command.scope)) {
                assert_eq!(keymap.command(key, &scopes).map(|found| found.name()), Some(command.name()), "{name}");
            }
        }
    }
}

#[test]
fn the_key_reference_is_the_command_table() {
    let keymap = Keymap::default();
    let mut page = include_str!("../../../docs/keys.md").split("\n## ").next().unwrap().to_owned();
    for (heading, commands) in SECTIONS {
        page += &format!("\n## {heading}\n\n| Keys | Command | Does |\n|---|---|---|\n");
        for command in *commands {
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

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn no_keys_or_clicks_lose_the_step_count_or_write_text_that_the_editor_does_not_hold(actions in prop::collection::vec((0..400usize, 0..80u16, 0..24u16), 80)) {
        let risky = ["save", "quit", "export", "save-as", "load"];
        let keys: Vec<&str> = commands::all().filter(|command| !risky.contains(&command.name())).flat_map(|command| command.keys).copied().collect();
        let mut desk = Desk::with(ADDITION);
                for (action, x, y) in actions {
            let (saved, text) = (desk.saved(), desk.text().to_string());

            match keys.get(action / 2).filter(|_| action % 8 > 0) {
                Some(key) => desk.event(Event::Key(keymap::event(key).unwrap())),
                None if y == 23 => desk.mouse(MouseEventKind::ScrollDown, (x, x % 24)),
                None => desk.mouse(MouseEventKind::Down(MouseButton::Left), (x, y)),
            };
            desk.workbench.panels.stop(desk.workbench.panel);
            prop_assert!(desk.workbench.panel != Panel::Debug || desk.screen().contains("step "));
            prop_assert!(desk.saved() == saved || desk.saved() == text.as_bytes());
        }
    }
}
