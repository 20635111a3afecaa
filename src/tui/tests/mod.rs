//! Screens after keys, without a terminal. Each panel's own tests are in its folder.

mod checking;
mod editing;
mod files;
mod fixes;
mod newcomers;
mod screen;
mod storage;

use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use crossterm::event::{Event, KeyCode, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use ratatui::backend::TestBackend;
use ratatui::buffer::{Buffer, Cell};
use unicode_width::UnicodeWidthStr;

use super::action::Action;
use super::app::{App, EXAMPLES, Host, Launch};
use super::context::Context;
use super::shell::{Message, key};
use super::storage::Folders;
use super::storage::theme::Colours;
use super::text::TextPosition;

pub const ADDITION: &str =
    "Z n + Z n;\n(S k) n + (S k) (S total):\n    k n + k total.\n--? > 4 3 + a b\n--? < a b + 5 2\n";

/// A workbench on `p.ale`, or on `p.sig` if there is one, in a folder that is also its home.
pub struct Desk {
    pub app: App,
    messages: Receiver<Message>,
    terminal: ratatui::Terminal<TestBackend>,
    folder: tempfile::TempDir,
}

impl Desk {
    pub fn with(program: impl AsRef<[u8]>) -> Desk {
        Desk::with_files(&[("p.ale", program.as_ref())])
    }

    pub fn with_files(files: &[(&str, &[u8])]) -> Desk {
        let folder = tempfile::tempdir().unwrap();
        for (name, contents) in files {
            std::fs::create_dir_all(folder.path().join(name).parent().unwrap()).unwrap();
            std::fs::write(folder.path().join(name), contents).unwrap();
        }
        Desk::open(folder)
    }

    /// A built-in example, whose name does not depend on a temporary folder.
    pub fn example(name: &str) -> Desk {
        let mut desk = Desk::with("");
        let example = EXAMPLES.iter().find(|example| example.name == name).unwrap();
        desk.app.act(&Action::new(|app: &mut App, _| app.open_example(example)));
        desk.settle();
        desk
    }

    pub fn open(folder: tempfile::TempDir) -> Desk {
        let (sender, messages) = mpsc::channel();
        let folders =
            Folders { configuration: Some(folder.path().join("config")), state: Some(folder.path().join("state")) };
        let sigma = folder.path().join("p.sig");
        let launch = Launch {
            files: vec![if sigma.exists() { sigma } else { folder.path().join("p.ale") }],
            ..Launch::default()
        };
        let host = Host { folders, colours: Colours::True, ask_keyboard: || key::Keyboard::Legacy };
        let app = App::new(launch, host, sender).unwrap();
        let terminal = ratatui::Terminal::new(TestBackend::new(80, 24)).unwrap();
        let mut desk = Desk { app, messages, terminal, folder };
        desk.settle();
        desk
    }

    /// Lets what is due later be done, then ends without quitting, and starts again.
    pub fn reopened(mut self) -> Desk {
        self.app.tick(Instant::now() + Duration::from_secs(5));
        drop(self.app);
        Desk::open(self.folder)
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn saved(&self) -> Vec<u8> {
        std::fs::read(self.path("p.ale")).unwrap()
    }

    pub fn context(&self) -> &Context {
        self.app.context()
    }

    pub fn text(&self) -> &str {
        self.context().document().buffer().text()
    }

    pub fn cursor(&self) -> TextPosition {
        self.context().document().buffer().position()
    }

    pub fn step(&self) -> u64 {
        self.context().run.session().unwrap().machine().steps()
    }

    /// Serves the workbench until something holds of it.
    #[track_caller]
    pub fn until(&mut self, holds: impl Fn(&Desk) -> bool) -> &mut Desk {
        let deadline = Instant::now() + Duration::from_secs(120);
        loop {
            self.terminal.draw(|frame| self.app.draw(frame)).unwrap();
            if holds(self) {
                return self;
            }
            assert!(Instant::now() < deadline, "still waiting at\n{}", self.screen());
            let wait = Duration::from_millis(if self.context().run.is_moving() { 0 } else { 5 });
            if let Ok(message) = self.messages.recv_timeout(wait) {
                self.app.receive(message);
            }
            self.app.tick(Instant::now());
        }
    }

    pub fn settle(&mut self) -> &mut Desk {
        self.until(|desk| {
            let is_seeking = desk.context().run.session().is_some_and(|session| session.is_seeking());
            !is_seeking && desk.context().shell.is_idle()
        })
    }

    pub fn event(&mut self, event: Event) -> &mut Desk {
        self.app.input(event);
        self.settle()
    }

    pub fn keys(&mut self, names: &str) -> &mut Desk {
        names.split(' ').fold(self, |desk, name| desk.event(Event::Key(key::named(name).unwrap())))
    }

    pub fn types(&mut self, text: &str) -> &mut Desk {
        text.chars().for_each(|c| self.app.input(Event::Key(KeyCode::Char(c).into())));
        self.settle()
    }

    pub fn command(&mut self, text: &str) -> &mut Desk {
        self.keys(":").types(text).keys("enter")
    }

    pub fn resize(&mut self, width: u16, height: u16) -> &mut Desk {
        self.terminal.backend_mut().resize(width, height);
        self.event(Event::Resize(width, height))
    }

    pub fn mouse(&mut self, kind: MouseEventKind, (column, row): (u16, u16)) -> &mut Desk {
        self.event(Event::Mouse(MouseEvent { kind, column, row, modifiers: KeyModifiers::NONE }))
    }

    #[track_caller]
    pub fn click(&mut self, text: &str) -> &mut Desk {
        self.mouse(MouseEventKind::Down(MouseButton::Left), self.find(text))
    }

    pub fn buffer(&self) -> &Buffer {
        self.terminal.backend().buffer()
    }

    pub fn screen(&self) -> String {
        let line = |cells: &[Cell]| {
            let mut hidden = 0;
            let shown = cells.iter().filter(|cell| std::mem::replace(&mut hidden, cell.symbol().width()) < 2);
            shown.map(Cell::symbol).collect::<String>().trim_end().to_owned()
        };
        self.buffer()
            .content
            .chunks(usize::from(self.buffer().area.width).max(1))
            .map(line)
            .collect::<Vec<_>>()
            .join("\n")
    }

    /// The column and row at which a text first stands.
    #[track_caller]
    pub fn find(&self, text: &str) -> (u16, u16) {
        let screen = self.screen();
        let found =
            screen.lines().zip(0..).find_map(|(line, row)| Some((line[..line.find(text)?].width() as u16, row)));
        found.unwrap_or_else(|| panic!("`{text}` is not on\n{screen}"))
    }

    #[track_caller]
    pub fn shows(&mut self, text: &str) -> &mut Desk {
        self.find(text);
        self
    }

    #[track_caller]
    pub fn lacks(&mut self, text: &str) -> &mut Desk {
        assert!(!self.screen().contains(text), "`{text}` is on\n{}", self.screen());
        self
    }

    #[track_caller]
    pub fn waits_for(&mut self, text: &str) -> &mut Desk {
        self.until(|desk| desk.screen().contains(text)).settle()
    }

    /// Chooses each preset of a panel in turn, and looks for its title and a value that follows from its settings.
    pub fn assert_presets(panel: &str, expected: &[[&str; 2]]) {
        let mut desk = Desk::example("addition");
        desk.resize(120, 36).keys(panel);
        for (place, [title, value]) in expected.iter().enumerate() {
            desk.keys(&format!("p {}enter", "down ".repeat(place))).shows(title).shows(value).lacks("✗");
        }
    }
}
