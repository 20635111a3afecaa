//! A run does not wait for diagnostics. These tests hold the diagnostics back, so none depends on timing.

use std::sync::Arc;

use crossterm::event::{Event, KeyCode};

use super::Desk;
use crate::tui::shell::key;

const ADDITION: &str = "Z n + Z n;\n(S k) n + (S k) (S total):\n    k n + k total.\n--? > 4 3 + a b\n";

const UNDECLARED: &str = "x `G` (Box x);\n";

impl Desk {
    /// Presses keys, and waits only for the program to be loaded.
    fn keys_until_loaded(&mut self, names: &str) -> &mut Desk {
        for name in names.split(' ') {
            self.app.input(Event::Key(key::named(name).unwrap()));
        }
        self.until(|desk| !desk.context().workspace.is_loading() && !desk.context().run.is_moving())
    }

    fn pastes_until_loaded(&mut self, text: &str) -> &mut Desk {
        self.keys_until_loaded("e ctrl-home").app.input(Event::Paste(text.into()));
        self.app.input(Event::Key(KeyCode::Esc.into()));
        self.until(|desk| !desk.context().workspace.is_loading() && !desk.context().run.is_moving())
    }

    #[track_caller]
    fn assert_runs_the_present_text(&self) {
        let program = self.context().run.session().unwrap().program();
        assert_eq!(program.sources()[program.roots()[0]].text, self.text());
    }
}

#[test]
fn the_query_reloads_before_the_diagnostics_are_in_and_goes_on_when_they_come() {
    let mut desk = Desk::with(ADDITION);
    desk.keys("right right").shows("✓ no problems");
    let turn = desk.context().workspace.turn_to_diagnose();
    let held = turn.lock().unwrap();

    // The second edit does not wait for the diagnosis of the first.
    for text in ["-- harmless\n", UNDECLARED] {
        desk.pastes_until_loaded(text)
            .shows("checking…")
            .lacks("✓")
            .lacks("no problems")
            .assert_runs_the_present_text();
    }
    assert_eq!(desk.keys_until_loaded("right").step(), 3);
    desk.keys_until_loaded("f8").shows("still being checked").lacks("no problems");

    let running = desk.context().run.session().unwrap().program().clone();
    drop(held);
    assert_eq!(desk.settle().shows("1 warning").lacks("stale").step(), 3);
    assert!(Arc::ptr_eq(&running, desk.context().run.session().unwrap().program()));
}

#[test]
fn old_warnings_stay_until_the_new_are_in_but_mended_errors_go_at_once() {
    let mut desk = Desk::with(format!("{UNDECLARED}{ADDITION}"));
    let turn = desk.shows("1 warning").context().workspace.turn_to_diagnose();
    let held = turn.lock().unwrap();
    desk.pastes_until_loaded("-- harmless\n").shows("1 warning");
    desk.pastes_until_loaded(")\n").shows("1 error");
    desk.keys_until_loaded("e ctrl-z esc").shows("checking…").lacks("error").assert_runs_the_present_text();
    drop(held);
    desk.settle().shows("1 warning");
}
