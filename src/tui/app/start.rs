//! Putting the workbench together from the command line and the settings.

use std::path::PathBuf;
use std::rc::Rc;
use std::sync::mpsc::Sender;

use super::{App, HOME_PANEL, commands};
use crate::tui::context::Context;
use crate::tui::panels;
use crate::tui::shell::command::Scope;
use crate::tui::shell::key::Keyboard;
use crate::tui::shell::overlay::Overlays;
use crate::tui::shell::{Keymap, Message, Notices, Shell};
use crate::tui::storage::Folders;
use crate::tui::storage::settings::Settings;
use crate::tui::storage::theme::{Colours, Theme};
use crate::tui::widgets::Mouse;
use crate::tui::workspace::Workspace;

/// What the command line asks of the workbench.
#[derive(Debug, Default)]
pub struct Launch {
    pub files: Vec<PathBuf>,
    /// The query to open on.
    pub query: Option<String>,
    /// The theme, in place of the setting.
    pub theme: Option<String>,
    /// The memory limit, in place of the setting.
    pub max_memory: Option<usize>,
    /// What deliberate choices and Brownian mode follow from.
    pub seed: u64,
}

/// What the workbench finds around it.
pub struct Host {
    /// Where settings and state are kept.
    pub folders: Folders,
    pub colours: Colours,
    /// What asks the terminal how it can report keys.
    pub ask_keyboard: fn() -> Keyboard,
}

/// What was wrong with the user's settings.
#[derive(Default)]
struct Complaints(Vec<String>);

impl Complaints {
    /// What was read, unless the defaults must do.
    fn unless_failed<T>(&mut self, result: Result<T, String>) -> Option<T> {
        match result {
            Ok(value) => Some(value),
            Err(complaint) => {
                self.0.push(complaint + "; using the defaults");
                None
            }
        }
    }
}

impl App {
    /// A workbench on the files of a launch, with their check begun. Its jobs report through `messages`.
    pub fn new(launch: Launch, host: Host, messages: Sender<Message>) -> Result<App, String> {
        let Host { folders, colours, ask_keyboard } = host;
        let mut complaints = Complaints::default();
        let mut settings = complaints.unless_failed(Settings::load(&folders)).unwrap_or_default();
        settings.max_memory = launch.max_memory.unwrap_or(settings.max_memory);

        let panels = panels::all();
        let commands = commands::all(&panels);
        let places = panels.iter().map(|panel| panel.info().all_scopes()).chain([Scope::WHILE_EDITING.into()]);
        let usual_keys = Keymap::new(&commands, places.collect());
        let keymap =
            complaints.unless_failed(usual_keys.customised(&commands, &settings, ask_keyboard)).unwrap_or(usual_keys);

        let theme_name = launch.theme.as_ref().or(settings.theme.as_ref().filter(|_| colours != Colours::None));
        let chosen_theme = theme_name.and_then(|name| complaints.unless_failed(Theme::load(name, &folders)));
        let theme = chosen_theme.or_else(|| Theme::built_in(colours.usual_theme())).unwrap_or_default();

        let (shell, requests) = Shell::new(keymap, messages);
        for complaint in complaints.0.iter().chain(shell.keymap().refusals()) {
            shell.complain(complaint);
        }
        let workspace = Workspace::new(shell.clone(), folders, settings, launch.seed, theme.variable_count());
        let mut app = App {
            overlays: Overlays::new(shell.clone()),
            context: Context::new(shell, workspace, theme),
            panels,
            shown: HOME_PANEL,
            commands: Rc::new(commands),
            requests,
            notices: Notices::default(),
            tour: None,
            mouse: Mouse::default(),
            colours,
            effects: Vec::new(),
            needs_drawing: true,
        };
        app.context.load(&launch.files, "")?;
        app.settle();
        match &launch.query {
            Some(query) => app.context.run.open_first(query),
            None if launch.files.is_empty() => app.pick_example(),
            None => {}
        }
        if let [path] = &launch.files[..] {
            app.offer_in_place_of(path);
        }
        app.settle();
        Ok(app)
    }
}
