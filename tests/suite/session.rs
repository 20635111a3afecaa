//! A process on a pseudo-terminal, for tests and benchmarks.

use std::io::{Read, Write};
use std::process::Command;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize};

use crate::support::{BINARY, Folder};

/// A process on a terminal, and all that it has written there.
pub struct Session {
    pub master: Box<dyn MasterPty + Send>,
    keyboard: Box<dyn Write + Send>,
    pub child: Box<dyn Child + Send + Sync>,
    seen: Arc<Mutex<(vt100::Parser, Vec<u8>)>>,
}

pub fn command(folder: &Folder, program: &str, arguments: &[&str]) -> CommandBuilder {
    let mut command = CommandBuilder::new(program);
    command.args(arguments);
    command.cwd(folder.path(""));
    command.env_clear();
    command.env("HOME", folder.path("home"));
    command.env("PATH", std::env::var_os("PATH").unwrap());
    command.env("TERM", "xterm-256color");
    command
}

pub fn eventually(what: impl Fn() -> String, mut holds: impl FnMut() -> bool) {
    let deadline = Instant::now() + Duration::from_secs(60);
    while !holds() {
        assert!(Instant::now() < deadline, "still waiting: {}", what());
        std::thread::sleep(Duration::from_micros(300));
    }
}

impl Session {
    pub fn start(command: CommandBuilder) -> Session {
        let pair =
            portable_pty::native_pty_system().openpty(PtySize { rows: 24, cols: 80, ..PtySize::default() }).unwrap();
        let child = pair.slave.spawn_command(command).unwrap();
        let seen = Arc::new(Mutex::new((vt100::Parser::default(), Vec::new())));
        let (mut reader, shared) = (pair.master.try_clone_reader().unwrap(), seen.clone());
        std::thread::spawn(move || {
            let mut bytes = [0; 4096];
            while let Ok(length @ 1..) = reader.read(&mut bytes) {
                let (screen, all) = &mut *shared.lock().unwrap();
                screen.process(&bytes[..length]);
                all.extend(&bytes[..length]);
            }
        });
        Session { keyboard: pair.master.take_writer().unwrap(), master: pair.master, child, seen }
    }

    pub fn workbench(folder: &Folder) -> Session {
        let mut session = Session::start(command(folder, BINARY, &["p.ale"]));
        session.sees("step ");
        session
    }

    pub fn send(&mut self, keys: &str) -> &mut Session {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
        self
    }

    pub fn screen(&self) -> vt100::Screen {
        self.seen.lock().unwrap().0.screen().clone()
    }

    pub fn written(&self) -> String {
        String::from_utf8_lossy(&self.seen.lock().unwrap().1).into()
    }

    pub fn sees(&mut self, text: &str) -> &mut Session {
        eventually(|| format!("`{text}` on\n{}", self.screen().contents()), || self.screen().contents().contains(text));
        self
    }

    pub fn signal(&mut self, name: &str) -> &mut Session {
        let kill = format!("kill -{name} {}", self.child.process_id().unwrap());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
        self
    }

    pub fn status(&mut self) -> u32 {
        eventually(|| "the process to end".into(), || self.child.try_wait().unwrap().is_some());
        self.child.wait().unwrap().exit_code()
    }

    pub fn modes(&self) -> String {
        format!("{:?}", self.master.get_termios().unwrap().local_flags)
    }

    pub fn assert_restored(&self) {
        let restored = || {
            let screen = self.screen();
            let mouse = screen.mouse_protocol_mode() != vt100::MouseProtocolMode::None;
            !(screen.alternate_screen() || screen.hide_cursor() || screen.bracketed_paste() || mouse)
                && self.modes().contains("ICANON")
        };
        eventually(|| format!("the terminal to be restored: {}", self.modes()), restored);
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        let _ = self.child.kill();
    }
}
