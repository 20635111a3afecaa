//! Panels, help, the palette and themes.

use crate::tui::canvas::Styled;
use crate::tui::commands::{self, SECTIONS, Scope};
use crate::tui::overlay::page::Page;
use crate::tui::overlay::picker::{Item, Picker};
use crate::tui::panes::Panel;
use crate::tui::stepper::Selected;
use crate::tui::storage::theme::Theme;
use crate::tui::workbench::{Effect, Outcome, Workbench};

impl Workbench {
    /// Asks the terminal for something.
    pub fn request(&mut self, effect: Effect) -> Outcome {
        self.effects.push(effect);
        Ok(())
    }

    /// Shows a panel.
    pub fn show_panel(&mut self, panel: Panel) -> Outcome {
        (self.panel, self.editing) = (panel, false);
        self.reveal.set(true);
        self.enter_panel();
        Ok(())
    }

    /// Goes to where a command belongs, if it was asked for by name from somewhere else.
    pub fn make_way_for(&mut self, scope: Scope) -> Outcome {
        match scope {
            _ if self.scopes().contains(&scope) => Ok(()),
            Scope::Editor => self.start_editing(),
            Scope::Browsing => self.stop_editing(),
            Scope::Panel(panel) => self.show_panel(panel),
            Scope::Exploring | Scope::Figure => self.show_panel(Panel::Walk),
            _ => self.show_panel(Panel::Debug),
        }
    }

    /// Backs out of whatever is going on.
    pub fn dismiss(&mut self) -> Outcome {
        if !self.stop_moving() {
            self.stepper
                .iter_mut()
                .for_each(|stepper| (stepper.selected, stepper.brownian) = (Selected::default(), None));
            self.arrangement.zoomed = false;
        }
        self.stop_editing()
    }

    /// Shows every command with the keys in force, starting with those of this panel.
    pub fn show_help(&mut self) -> Outcome {
        let mut sections = SECTIONS.to_vec();
        sections.sort_by_key(|(_, commands)| {
            commands
                .iter()
                .filter_map(|command| self.panel.scopes().iter().position(|&scope| scope == command.scope))
                .min()
                .unwrap_or(usize::MAX)
        });
        let mut lines = vec![
            Styled::plain(self.panel.introduction()),
            Styled::new(
                self.keymap.fill("Every command also runs by name after {prompt}, and {palette} finds it."),
                self.theme.faint,
            ),
        ];
        for (heading, commands) in sections {
            lines.extend([Styled::default(), Styled::new(heading, self.theme.title)]);
            lines.extend(commands.iter().map(|command| {
                let keys = self.keymap.keys(command.name());
                let keys =
                    Styled::new(keys[..keys.len().min(2)].join(" "), self.theme.accent).and(" ", self.theme.faint);
                Styled::plain(" ")
                    .then(keys.padded(14))
                    .then(Styled::plain(command.doc))
                    .and(format!("  :{}", command.usage), self.theme.faint)
            }));
        }
        self.open(Page::new("Help", lines).hanging(15))
    }

    /// Lists every command, those that work here first.
    pub fn show_palette(&mut self) -> Outcome {
        let mut all: Vec<_> = commands::all().collect();
        all.sort_by_key(|command| !self.scopes().contains(&command.scope));
        let item = |command: &'static commands::Command| {
            let key = self.keymap.keys(command.name()).into_iter().next().unwrap_or_default();
            Item::new(command.name(), command.doc, move |workbench| workbench.run_command(command, "")).aside(key)
        };
        self.open(Picker::new("Commands", "run", all.into_iter().map(item).collect()))
    }

    /// Changes to a theme, or with no name lists them.
    pub fn choose_theme(&mut self, name: &str) -> Outcome {
        if name.is_empty() {
            let item = |name: String| Item::new(name.clone(), "", move |workbench| workbench.choose_theme(&name));
            return self.open(Picker::new(
                "Themes",
                "use",
                Theme::names(&self.folders).into_iter().map(item).collect(),
            ));
        }
        self.theme = Theme::load(name, &self.folders)?;
        self.check();
        self.say(format!("to keep it, write  theme = \"{name}\"  in settings.toml"));
        Ok(())
    }
}
