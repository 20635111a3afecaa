//! Screens after keys, without a terminal.

mod analyses;
mod debugging;
mod editing;
mod figures;
mod files;
mod screen;
mod soup;
mod storage;

use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use crossterm::event::{Event, KeyCode, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use ratatui::backend::TestBackend;
use ratatui::buffer::{Buffer, Cell};
use unicode_width::UnicodeWidthStr;

use super::jobs::Message;
use super::stepper::Motion;
use super::storage::Folders;
use super::storage::theme::Colours;
use super::{Launch, Workbench, key};

const ADDITION: &str = "Z n + Z n;\n(S k) n + (S k) (S total):\n    k n + k total.\n--? > 4 3 + a b\n--? < a b + 5 2\n";

/// A workbench on `p.ale`, in a folder that is also its home.
struct Desk {
    workbench: Workbench,
    messages: Receiver<Message>,
    terminal: ratatui::Terminal<TestBackend>,
    folder: tempfile::TempDir,
}

impl Desk {
    fn with(program: impl AsRef<[u8]>) -> Desk {
        Desk::with_files(&[("p.ale", program.as_ref())])
    }

    fn with_files(files: &[(&str, &[u8])]) -> Desk {
        let folder = tempfile::tempdir().unwrap();
        for (name, contents) in files {
            std::fs::create_dir_all(folder.path().join(name).parent().unwrap()).unwrap();
            std::fs::write(folder.path().join(name), contents).unwrap();
        }
        Desk::open(folder)
    }

    /// A built-in example, whose name does not depend on a temporary folder.
    fn example(name: &str) -> Desk {
        let mut desk = Desk::with("");
        let (_, text) = super::examples::EXAMPLES.iter().find(|(known, _)| *known == name).unwrap();
        desk.workbench.open_example(name, text).unwrap();
        desk.settle();
        desk
    }

    fn open(folder: tempfile::TempDir) -> Desk {
        let (sender, messages) = mpsc::channel();
        let folders =
            Folders { configuration: Some(folder.path().join("config")), state: Some(folder.path().join("state")) };
        let launch = Launch { files: vec![folder.path().join("p.ale")], ..Launch::default() };
        let workbench = Workbench::new(launch, folders, Colours::True, || key::Keyboard::Legacy, sender).unwrap();
        let mut desk =
            Desk { workbench, messages, terminal: ratatui::Terminal::new(TestBackend::new(80, 24)).unwrap(), folder };
        desk.settle();
        desk
    }

    /// Lets what is due later be done, then ends without quitting, and starts again.
    fn reopened(mut self) -> Desk {
        self.workbench.work(Instant::now() + Duration::from_secs(5));
        drop(self.workbench);
        Desk::open(self.folder)
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    fn saved(&self) -> Vec<u8> {
        std::fs::read(self.path("p.ale")).unwrap()
    }

    fn text(&self) -> &str {
        self.workbench.document().buffer.text()
    }

    fn step(&self) -> u64 {
        self.workbench.stepper.as_ref().unwrap().machine.steps()
    }

    /// Serves the workbench until something holds of it.
    #[track_caller]
    fn until(&mut self, holds: impl Fn(&Desk) -> bool) -> &mut Desk {
        let deadline = Instant::now() + Duration::from_secs(120);
        loop {
            self.terminal.draw(|frame| self.workbench.draw(frame)).unwrap();
            if holds(self) {
                return self;
            }
            assert!(Instant::now() < deadline, "still waiting at\n{}", self.screen());
            let wait = Duration::from_millis(if self.workbench.is_moving() { 0 } else { 5 });
            self.messages.recv_timeout(wait).into_iter().for_each(|message| self.workbench.receive(message));
            self.workbench.work(Instant::now());
        }
    }

    fn settle(&mut self) -> &mut Desk {
        self.until(|desk| {
            let seeking = desk
                .workbench
                .stepper
                .as_ref()
                .is_some_and(|stepper| matches!(stepper.motion, Some(Motion::Seeking { .. })));
            !seeking && desk.workbench.jobs.is_idle()
        })
    }

    fn event(&mut self, event: Event) -> &mut Desk {
        self.workbench.input(event);
        self.settle()
    }

    fn keys(&mut self, names: &str) -> &mut Desk {
        names.split(' ').fold(self, |desk, name| desk.event(Event::Key(key::named(name).unwrap())))
    }

    fn types(&mut self, text: &str) -> &mut Desk {
        text.chars().for_each(|c| self.workbench.input(Event::Key(KeyCode::Char(c).into())));
        self.settle()
    }

    fn command(&mut self, text: &str) -> &mut Desk {
        self.keys(":").types(text).keys("enter")
    }

    fn resize(&mut self, width: u16, height: u16) -> &mut Desk {
        self.terminal.backend_mut().resize(width, height);
        self.event(Event::Resize(width, height))
    }

    fn mouse(&mut self, kind: MouseEventKind, (column, row): (u16, u16)) -> &mut Desk {
        self.event(Event::Mouse(MouseEvent { kind, column, row, modifiers: KeyModifiers::NONE }))
    }

    #[track_caller]
    fn click(&mut self, text: &str) -> &mut Desk {
        self.mouse(MouseEventKind::Down(MouseButton::Left), self.find(text))
    }

    fn buffer(&self) -> &Buffer {
        self.terminal.backend().buffer()
    }

    fn screen(&self) -> String {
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
    fn find(&self, text: &str) -> (u16, u16) {
        let screen = self.screen();
        let found =
            screen.lines().zip(0..).find_map(|(line, row)| Some((line[..line.find(text)?].width() as u16, row)));
        found.unwrap_or_else(|| panic!("`{text}` is not on\n{screen}"))
    }

    #[track_caller]
    fn shows(&mut self, text: &str) -> &mut Desk {
        self.find(text);
        self
    }

    #[track_caller]
    fn lacks(&mut self, text: &str) -> &mut Desk {
        assert!(!self.screen().contains(text), "`{text}` is on\n{}", self.screen());
        self
    }

    #[track_caller]
    fn waits_for(&mut self, text: &str) -> &mut Desk {
        self.until(|desk| desk.screen().contains(text)).settle()
    }
}
