//! Taking the terminal over, and always giving it back.

use std::io::{self, BufWriter, IsTerminal, Stdout};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Sender};
use std::time::Duration;

use crossterm::event::{
    DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture, KeyboardEnhancementFlags,
    PopKeyboardEnhancementFlags, PushKeyboardEnhancementFlags,
};
use crossterm::terminal::{self, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, execute, style};
use nix::sys::signal::{SigSet, Signal, kill, killpg};
use nix::unistd::{getpgrp, getpid};
use ratatui::backend::CrosstermBackend;
use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM};
use signal_hook::iterator::Signals;

use super::jobs::Message;
use super::key::Keyboard;
use super::key_reader;

/// What is drawn on.
pub type Screen = ratatui::Terminal<CrosstermBackend<BufWriter<Stdout>>>;

/// Whether a message could be sent.
type Sent = Result<(), mpsc::SendError<Message>>;

/// Whether the terminal is in the workbench's modes.
static TAKEN: AtomicBool = AtomicBool::new(false);

/// Whether those include the keyboard protocol.
static ENHANCED: AtomicBool = AtomicBool::new(false);

/// The terminal in the workbench's modes. Dropping it, or a panic on its thread, restores them.
pub struct Terminal {
    /// What is drawn on.
    pub screen: Screen,
    mouse: bool,
    keyboard: Keyboard,
}

/// Whether there is a terminal to take over.
pub fn is_present() -> bool {
    io::stdin().is_terminal()
        && io::stdout().is_terminal()
        && std::env::var_os("TERM").is_none_or(|name| name != "dumb")
}

/// Asks the terminal how it can report keys.
pub fn keyboard() -> Keyboard {
    if terminal::supports_keyboard_enhancement().unwrap_or(false) { Keyboard::Enhanced } else { Keyboard::Legacy }
}

/// Keeps SIGTSTP waiting for [`listen`], so that the terminal can be restored first. Threads started later inherit this.
///
/// A handler would have to stop the process with SIGSTOP, which unlike SIGTSTP is obeyed even where no shell is left to
/// continue it.
pub fn block_stop_signal() {
    // This fails only for a signal that does not exist.
    let _ = SigSet::from(Signal::SIGTSTP).thread_block();
}

/// Sends this process the signal that Ctrl+Z would.
pub fn ask_to_stop() -> io::Result<()> {
    Ok(kill(getpid(), Signal::SIGTSTP)?)
}

fn screen() -> io::Result<Screen> {
    Screen::new(CrosstermBackend::new(BufWriter::with_capacity(1 << 16, io::stdout())))
}

impl Terminal {
    /// Takes the terminal over.
    pub fn take(mouse: bool, keyboard: Keyboard) -> io::Result<Terminal> {
        let usual = std::panic::take_hook();
        let owner = std::thread::current().id();
        std::panic::set_hook(Box::new(move |panic| {
            // A background job's panic is reported on the screen, which stays as it is.
            if std::thread::current().id() == owner {
                restore();
                usual(panic);
            }
        }));
        // The theme decides about colour; crossterm's own reading of NO_COLOR would erase reverse video too.
        style::force_color_output(true);
        let mut terminal = Terminal { screen: screen()?, mouse, keyboard };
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
        if self.keyboard == Keyboard::Enhanced && !ENHANCED.swap(true, Ordering::SeqCst) {
            execute!(io::stdout(), PushKeyboardEnhancementFlags(KeyboardEnhancementFlags::DISAMBIGUATE_ESCAPE_CODES))?;
        }
        self.screen.swap_buffers();
        self.screen.swap_buffers();
        Ok(())
    }

    /// Gives the shell its terminal until the process is continued. The whole group stops, so that a script around
    /// the workbench does too.
    pub fn suspend(&mut self) -> io::Result<()> {
        // If the rest of the group has stopped already, the terminal is no longer ours to restore without this.
        let background_output = SigSet::from(Signal::SIGTTOU);
        background_output.thread_block()?;
        restore();
        background_output.thread_unblock()?;

        let stop = SigSet::from(Signal::SIGTSTP);
        killpg(getpgrp(), Signal::SIGTSTP)?;
        // The signal now waits, and takes effect here.
        stop.thread_unblock()?;
        stop.thread_block()?;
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
    if ENHANCED.swap(false, Ordering::SeqCst) {
        let _ = execute!(io::stdout(), PopKeyboardEnhancementFlags);
    }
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
    let signals = Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGCONT])?;
    spawn(sender, |sender| forward_signals(signals, sender))?;
    spawn(sender, forward_stop_signals)?;
    spawn(sender, forward_input)?;
    spawn(sender, wait_for_hang_up)
}

/// Starts a listener, which ends when there is nobody left to tell.
fn spawn(sender: &Sender<Message>, listener: impl FnOnce(Sender<Message>) -> Sent + Send + 'static) -> io::Result<()> {
    let sender = sender.clone();
    std::thread::Builder::new().spawn(move || listener(sender)).map(drop)
}

fn forward_signals(mut signals: Signals, sender: Sender<Message>) -> Sent {
    for signal in signals.forever() {
        sender.send(if signal == SIGCONT { Message::Continued } else { Message::Ended(signal) })?;
    }
    Ok(())
}

fn forward_stop_signals(sender: Sender<Message>) -> Sent {
    while SigSet::from(Signal::SIGTSTP).wait().is_ok() {
        let (held, released) = mpsc::channel();
        sender.send(Message::Stop(held))?;
        // Listening again too soon would take the signal that is meant to stop the process.
        let _ = released.recv();
    }
    Ok(())
}

fn forward_input(sender: Sender<Message>) -> Sent {
    while let Ok(events) = key_reader::read() {
        events.into_iter().try_for_each(|event| sender.send(Message::Input(event)))?;
    }
    sender.send(Message::Ended(SIGHUP))
}

/// Crossterm's reader spins on a closed terminal, and no signal comes unless this is the controlling one.
fn wait_for_hang_up(sender: Sender<Message>) -> Sent {
    while io::stdin().is_terminal() {
        std::thread::sleep(Duration::from_millis(500));
    }
    sender.send(Message::Ended(SIGHUP))
}

#[cfg(test)]
mod tests {
    use std::io::Read;

    use portable_pty::{CommandBuilder, PtySize};

    const NAME: &str = "tui::shell::terminal::tests::a_panic_restores_the_terminal_before_it_is_reported";

    /// The test runs itself again on a pseudo-terminal, where it panics.
    #[test]
    fn a_panic_restores_the_terminal_before_it_is_reported() {
        if std::env::var_os("PANIC_ON_TERMINAL").is_some() {
            std::mem::forget(super::Terminal::take(true, super::Keyboard::Legacy).unwrap());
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
