//! Help and the palette, both made from the tables of commands.

use std::rc::Rc;

use super::App;
use crate::tui::panels::Info;
use crate::tui::shell::Shell;
use crate::tui::shell::command::{Command, Commands};
use crate::tui::shell::overlay::{Item, Page, Picker};
use crate::tui::storage::theme::Theme;
use crate::tui::widgets::Styled;

/// The columns that help gives to a command's keys.
const KEYS_WIDTH: usize = 14;

impl App {
    /// Shows every command with the keys in force, starting with those of this panel.
    pub(super) fn show_help(&self) {
        let info = self.info();
        let commands = self.commands.clone();
        let shell = self.context.shell.clone();
        let page = Page::new("Help", move |theme| help(info, &commands, &shell, theme));
        self.context.shell.open(page.hanging(KEYS_WIDTH + 1));
    }

    /// Lists every command, those that work here first.
    pub(super) fn show_palette(&self) {
        let scopes = self.scopes();
        let mut commands = self.commands.all().to_vec();
        commands.sort_by_key(|command| !scopes.contains(&command.scope));
        let item = |command: &Rc<Command>| {
            let key = self.context.shell.keymap().keys(command.name()).into_iter().next().unwrap_or_default();
            let chosen = command.clone();
            Item::new(command.name(), &command.doc, move |app: &mut App, _| app.run_command(&chosen, "")).aside(key)
        };
        self.context.shell.open(Picker::new("Commands", "run", commands.iter().map(item)));
    }
}

fn help(info: &Info, commands: &Commands, shell: &Shell, theme: &Theme) -> Vec<Styled> {
    let scopes = info.all_scopes();
    let nearness = |command: &Rc<Command>| scopes.iter().position(|&scope| scope == command.scope);
    let mut sections: Vec<_> = commands.sections().collect();
    sections.sort_by_key(|section| section.iter().filter_map(nearness).min().unwrap_or(usize::MAX));
    let by_name = shell.with_keys("Every command also runs by name after {prompt}, and {palette} finds it.");
    let mut lines = vec![Styled::plain(info.introduction), Styled::new(by_name, theme.faint)];
    for section in sections {
        lines.extend([Styled::default(), Styled::new(section[0].heading, theme.title)]);
        for command in section {
            let mut keys = shell.keymap().keys(command.name());
            keys.truncate(2);
            let keys = Styled::new(keys.join(" "), theme.accent).and(" ", theme.faint).padded(KEYS_WIDTH);
            let usage = format!("  :{}", command.usage);
            lines.push(Styled::plain(" ").then(keys).and_plain(&command.doc).and(usage, theme.faint));
        }
    }
    lines
}
