//! The commands that belong to no one part, and the gathering of all the tables.

use super::App;
use crate::tui::action::{Action, CommandResult};
use crate::tui::panels::Panel;
use crate::tui::shell::Effect;
use crate::tui::shell::command::{Command, Commands, Scope, table};
use crate::tui::shell::overlay::{Item, Picker};
use crate::tui::storage::theme::Theme;
use crate::tui::{editor, run};

/// Every command, in the order of help.
pub fn all(panels: &[Box<dyn Panel>]) -> Commands {
    let of_panels = panels.iter().flat_map(|panel| (panel.info().commands)());
    let tabs = panels.iter().enumerate().map(|(index, panel)| tab_command(index, panel.as_ref()));
    Commands::new(run::commands().into_iter().chain(of_panels).chain(tabs).chain(general()).chain(editor::commands()))
}

fn tab_command(index: usize, panel: &dyn Panel) -> Command {
    Command {
        heading: "Workbench",
        usage: panel.info().command_name(),
        keys: vec![(index + 1).to_string()],
        scope: Scope::Browsing,
        doc: format!("Show the {} panel", panel.info().name),
        handlers: vec![Box::new(move |_| Action::new(move |app: &mut App, _| app.show_panel(index)))],
    }
}

fn general() -> Vec<Command> {
    table! {
        |app: App, nothing, argument|
        "Workbench", Scope::Browsing => {
            "edit" ["e"] "Edit the source" => app.context.start_editing();
            "help" ["?", "f1"] "Show this help" => app.show_help();
            "problems" ["!"] "List the errors and warnings" => app.context.list_problems();
            "dismiss" ["esc"] "Stop moving, and clear the selection and search" => app.context.dismiss();
            "seed NUMBER" [] "Choose the seed of the walk or soup in view, or else that of the query"
                => app.reseed(argument);
            "theme [NAME]" [] "Change the colours" => app.choose_theme(argument);
            "examples" [] "Open a built-in example" => app.pick_example();
            "tour" [] "Start the guided tour, or end it" => app.toggle_tour();
            "load FILES" [] "Open another program in place of this one (also :l)" => app.context.load_typed(argument);
            "reload" [] "Look at the files on disk again (also :r)" => app.context.workspace.reload();
            "suspend" ["ctrl-z"] "Go to the shell; `fg` comes back" => app.context.shell.ask_terminal(Effect::Suspend);
        }
        "Source", Scope::Source => {
            "witness" ["f6", "W"] "Open the query that shows what is wrong on this line, at its stall"
                => app.context.open_witness_at_cursor();
        }
        "Workbench", Scope::Global => {
            "palette" ["ctrl-p"] "Find any command" => app.show_palette();
            "save" ["ctrl-s"] "Save the file (also :w)" => app.context.save();
            "save-and-quit" [] "Save every file, and quit (also :wq)" => app.context.save_and_quit();
            "save-as FILE" [] "Write the text to a new file" => app.context.save_as(argument);
            "interrupt" ["ctrl-c"] "Stop whatever is running; in the editor, copy the selection" => app.interrupt();
            "redraw" ["ctrl-l"] "Draw the whole screen again" => app.context.shell.ask_terminal(Effect::Redraw);
            "quit" ["q", "ctrl-q"] "Quit, asking about unsaved text (also :q)" => app.context.quit();
        }
    }
}

impl App {
    fn reseed(&mut self, text: &str) -> CommandResult {
        let seed = text.parse().map_err(|_| format!("`{text}` is not a seed, which is a whole number"))?;
        self.panels[self.shown].reseed(seed, &mut self.context)
    }

    /// Changes to a theme, or with no name lists them.
    fn choose_theme(&mut self, name: &str) -> CommandResult {
        let folders = self.context.workspace.folders();
        if name.is_empty() {
            let item = |name: String| Item::new(name.clone(), "", move |app: &mut App, _| app.choose_theme(&name));
            self.context.shell.open(Picker::new("Themes", "use", Theme::names(folders).into_iter().map(item)));
            return Ok(());
        }
        self.context.set_theme(Theme::load(name, folders)?);
        self.context.shell.say(format!("to keep it, write  theme = \"{name}\"  in settings.toml"));
        Ok(())
    }

    /// Stops whatever is running. In the editor the same key copies the selection.
    fn interrupt(&mut self) {
        let context = &mut self.context;
        let has_selection = context.editor.is_editing() && context.document().buffer().selection().is_some();
        if has_selection && !context.run.is_moving() {
            return context.editor.copy_text(&context.workspace);
        }
        let mut stopped = context.interrupt();
        for (index, panel) in self.panels.iter_mut().enumerate() {
            stopped |= panel.interrupt(index == self.shown);
        }
        let news = if stopped { "interrupted" } else { "nothing is running; {quit} quits" };
        context.shell.say(context.shell.with_keys(news));
    }
}
