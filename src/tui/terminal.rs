//! Taking the terminal over, and always giving it back.

use std::io::{self, BufWriter, IsTerminal, Stdout};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::Sender;
use std::time::Duration;

use crossterm::event::{self, DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture};
use crossterm::terminal::{self, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, execute, style};
use ratatui::backend::CrosstermBackend;
use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP};

use super::jobs::Message;

/// What is drawn on.
pub type Screen = ratatui::Terminal<CrosstermBackend<BufWriter<Stdout>>>;

static TAKEN: AtomicBool = AtomicBool::new(false);

/// The terminal in the workbench's modes. Dropping it, or a panic on its thread, restores them.
pub struct Terminal {
    /// What is drawn on.
    pub screen: Screen,
    mouse: bool,
}

/// Whether there is a terminal to take over.
pub fn is_present() -> bool {
    io::stdin().is_terminal()
        && io::stdout().is_terminal()
        && std::env::var_os("TERM").is_none_or(|name| name != "dumb")
}

fn screen() -> io::Result<Screen> {
    Screen::new(CrosstermBackend::new(BufWriter::with_capacity(1 << 16, io::stdout())))
}

impl Terminal {
    /// Takes the terminal over.
    pub fn take(mouse: bool) -> io::Result<Terminal> {
        let (usual, owner) = (std::panic::take_hook(), std::thread::current().id());
        std::panic::set_hook(Box::new(move |panic| {
            // A background job's panic is reported on the screen, which stays as it is.
            if std::thread::current().id() == owner {
                restore();
                usual(panic);
            }
        }));
        // The theme decides about colour; crossterm's own reading of NO_COLOR would erase reverse video too.
        style::force_color_output(true);
        let mut terminal = Terminal { screen: screen()?, mouse };
        terminal.resume()?;
        Ok(terminal)
    }

    /// Sets the workbench's modes, and forgets what was drawn.
    pub fn resume(&mut self) -> io::Result<()> {
        TAKEN.store(true, Ordering::SeqCst);
        // After being stopped from outside, crossterm still believes that raw mode is on.
        terminal::disable_raw_mode()?;
        terminal::enable_raw_mode()?;
        execute!(io::stdout(), EnterAlternateScreen, EnableBracketedPaste, terminal::Clear(terminal::ClearType::All))?;
        if self.mouse {
            execute!(io::stdout(), EnableMouseCapture)?;
        }
        self.screen.swap_buffers();
        self.screen.swap_buffers();
        Ok(())
    }

    /// Gives the shell its terminal until the process is continued.
    pub fn suspend(&mut self) -> io::Result<()> {
        restore();
        signal_hook::low_level::raise(SIGTSTP)?;
        self.resume()
    }

    /// Asks the terminal to put a text on the system's clipboard.
    pub fn copy(&mut self, text: &str) -> io::Result<()> {
        execute!(io::stdout(), crossterm::clipboard::CopyToClipboard::to_clipboard_from(text))
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        restore();
    }
}

fn restore() {
    if TAKEN.swap(false, Ordering::SeqCst) {
        // A terminal that has gone needs no restoring.
        let _ = execute!(
            io::stdout(),
            DisableMouseCapture,
            DisableBracketedPaste,
            style::ResetColor,
            LeaveAlternateScreen,
            cursor::Show
        );
        let _ = terminal::disable_raw_mode();
    }
}

/// Sends on keys, signals and the loss of the terminal, each from a thread of its own.
pub fn listen(sender: &Sender<Message>) -> io::Result<()> {
    let mut signals = signal_hook::iterator::Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGCONT])?;
    let (keys, signalled, hung_up) = (sender.clone(), sender.clone(), sender.clone());
    std::thread::spawn(move || {
        while let Ok(Ok(())) = event::read().map(|event| keys.send(Message::Input(event))) {}
        let _ = keys.send(Message::Ended(SIGHUP));
    });
    std::thread::spawn(move || {
        signals.forever().try_for_each(|signal| {
            signalled.send(if signal == SIGCONT { Message::Continued } else { Message::Ended(signal) }).ok()
        })
    });
    // Crossterm's reader spins on a closed terminal, and no signal comes unless this is the controlling one.
    std::thread::spawn(move || {
        while io::stdin().is_terminal() {
            std::thread::sleep(Duration::from_millis(500));
        }
        let _ = hung_up.send(Message::Ended(SIGHUP));
    });
    Ok(())
}

#[cfg(test)]
mod tests {
    use std::io::Read;

    use portable_pty::{CommandBuilder, PtySize};

    const NAME: &str = "tui::terminal::tests::a_panic_restores_the_terminal_before_it_is_reported";

    /// The test runs itself again on a pseudo-terminal, where it panics.
    #[test]
    fn a_panic_restores_the_terminal_before_it_is_reported() {
        if std::env::var_os("PANIC_ON_TERMINAL").is_some() {
            std::mem::forget(super::Terminal::take(true).unwrap());
            panic!("on purpose");
        }
        let pair = portable_pty::native_pty_system().openpty(PtySize::default()).unwrap();
        let mut command = CommandBuilder::new(std::env::current_exe().unwrap());
        command.args(["--exact", NAME, "--nocapture"]);
        command.env("PANIC_ON_TERMINAL", "1");
        command.env("RUST_BACKTRACE", "0");
        let mut child = pair.slave.spawn_command(command).unwrap();
        drop(pair.slave);
        let (mut written, mut parser) = (Vec::new(), vt100::Parser::default());
        let _ = pair.master.try_clone_reader().unwrap().read_to_end(&mut written);
        parser.process(&written);
        let screen = parser.screen();
        assert!(!child.wait().unwrap().success() && screen.contents().contains("on purpose"));
        assert!(
            !screen.alternate_screen()
                && !screen.bracketed_paste()
                && screen.mouse_protocol_mode() == vt100::MouseProtocolMode::None
        );
        assert!(format!("{:?}", pair.master.get_termios().unwrap().local_flags).contains("ICANON"));
    }
}
