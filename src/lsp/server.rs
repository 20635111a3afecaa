//! The loop: messages in, checks after edits, and replies and diagnostics out.

use std::io::{self, BufRead, Write};
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::{Duration, Instant};

use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{
    Cancel, DidChangeTextDocument, DidCloseTextDocument, DidOpenTextDocument, Exit as ExitNotification, LogMessage,
    Notification as NotificationKind, PublishDiagnostics, ShowMessage,
};
use lsp_types::request::{Initialize, InlayHintRefreshRequest, Request as RequestKind, Shutdown};
use lsp_types::{LogMessageParams, MessageType, ShowMessageParams};
use serde_json::Value;

use super::analysis::{News, STACK_BYTES};
use super::client::Client;
use super::diagnostics::Published;
use super::requests::{self, Refusal};
use super::transport::{self, Incoming};
use super::workspace::Workspace;

/// How often files that are not open are looked at, while nothing else happens.
const POLL: Duration = Duration::from_secs(2);

/// The longest that a reply is held back for isotypes or results that are nearly there.
const PATIENCE: Duration = Duration::from_millis(150);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Exit {
    /// It was shut down, or its input ended.
    Orderly,
    /// It was told to exit without having been shut down.
    Abrupt,
}

/// What wakes the server.
enum Event {
    Incoming(Incoming),
    Found(News),
    InputEnded,
}

/// Where the conversation is.
#[derive(Clone, Copy, PartialEq)]
enum Phase {
    Starting,
    Serving,
    ShutDown,
}

/// A request whose reply would be fuller in a moment.
struct Held {
    request: Request,
    until: Instant,
}

struct Server<W> {
    output: W,
    events: Sender<Event>,
    phase: Phase,
    workspace: Workspace,
    published: Published,
    held: Vec<Held>,
    /// Whether something has been found that the editor has not been told of.
    has_news: bool,
    requests_sent: i32,
}

/// Serves one editor, until it says to exit or its input ends.
pub fn serve(input: impl BufRead + Send + 'static, output: impl Write + Send) -> io::Result<Exit> {
    let (sender, events) = mpsc::channel();
    let reader = sender.clone();
    std::thread::Builder::new().spawn(move || forward(input, &reader))?;
    let run = move || {
        let mut server = Server {
            output,
            events: sender,
            phase: Phase::Starting,
            workspace: Workspace::new(Client::default()),
            published: Published::default(),
            held: Vec::new(),
            has_news: false,
            requests_sent: 0,
        };
        server.run(&events)
    };
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, run)?;
        thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

fn forward(mut input: impl BufRead, events: &Sender<Event>) {
    while let Ok(Some(incoming)) = transport::read(&mut input) {
        if events.send(Event::Incoming(incoming)).is_err() {
            return;
        }
    }
    // The server may have stopped already.
    let _ = events.send(Event::InputEnded);
}

fn parameters<N: NotificationKind>(notification: Notification) -> Result<N::Params, String> {
    serde_json::from_value(notification.params).map_err(|error| format!("{} was left out: {error}", N::METHOD))
}

impl<W: Write> Server<W> {
    fn run(&mut self, events: &Receiver<Event>) -> io::Result<Exit> {
        loop {
            let now = Instant::now();
            let wait = self.held.iter().map(|held| held.until.saturating_duration_since(now)).min().unwrap_or(POLL);
            // All that has come is taken first, so that a burst of edits costs one check.
            for event in events.recv_timeout(wait).into_iter().chain(events.try_iter()) {
                if let Some(exit) = self.take(event)? {
                    return Ok(exit);
                }
            }
            self.release(|workspace, held| {
                held.until <= Instant::now() || !requests::should_wait(workspace, &held.request)
            })?;
            self.catch_up()?;
        }
    }

    fn take(&mut self, event: Event) -> io::Result<Option<Exit>> {
        match event {
            Event::InputEnded => {
                self.release(|_, _| true)?;
                self.catch_up()?;
                return Ok(Some(Exit::Orderly));
            }
            Event::Found(news) => {
                if let Some(check) = self.workspace.checks.values_mut().find(|check| check.analysis.is_source_of(&news))
                {
                    check.analysis.take(news);
                    self.has_news = true;
                }
            }
            Event::Incoming(Incoming::Malformed(malformed)) => malformed.reply(&mut self.output)?,
            Event::Incoming(Incoming::Message(Message::Request(request))) => self.take_request(request)?,
            Event::Incoming(Incoming::Message(Message::Notification(notification))) => {
                if notification.method == ExitNotification::METHOD {
                    return Ok(Some(if self.phase == Phase::ShutDown { Exit::Orderly } else { Exit::Abrupt }));
                }
                self.take_notification(notification)?;
            }
            Event::Incoming(Incoming::Message(Message::Response(_))) => {}
        }
        Ok(None)
    }

    fn take_request(&mut self, request: Request) -> io::Result<()> {
        let result = match (self.phase, request.method.as_str()) {
            (Phase::Starting, Initialize::METHOD) => self.initialise(&request),
            (Phase::Starting, _) => Err(Refusal::new(ErrorCode::ServerNotInitialized, "`initialize` must come first")),
            (Phase::ShutDown, _) => Err(Refusal::new(ErrorCode::InvalidRequest, "the server has been shut down")),
            (Phase::Serving, Initialize::METHOD) => {
                Err(Refusal::new(ErrorCode::InvalidRequest, "`initialize` came before"))
            }
            (Phase::Serving, Shutdown::METHOD) => {
                self.release(|_, _| true)?;
                self.catch_up()?;
                self.phase = Phase::ShutDown;
                Ok(Value::Null)
            }
            (Phase::Serving, _) => {
                self.catch_up()?;
                let prepared = requests::prepare(&mut self.workspace, &request);
                self.begin_analyses();
                if prepared.is_ok() && requests::should_wait(&self.workspace, &request) {
                    self.held.push(Held { request, until: Instant::now() + PATIENCE });
                    return Ok(());
                }
                prepared.and_then(|()| requests::answer(&self.workspace, &request))
            }
        };
        self.reply(request, result)
    }

    fn initialise(&mut self, request: &Request) -> Result<Value, Refusal> {
        self.workspace.client = Client::of(&requests::parameters::<Initialize>(request)?);
        self.phase = Phase::Serving;
        requests::result(self.workspace.client.greeting())
    }

    fn take_notification(&mut self, notification: Notification) -> io::Result<()> {
        if self.phase != Phase::Serving {
            return Ok(());
        }
        if notification.method == Cancel::METHOD {
            let id = serde_json::from_value(notification.params["id"].clone()).ok();
            let Some(index) = self.held.iter().position(|held| Some(&held.request.id) == id.as_ref()) else {
                return Ok(());
            };
            let request = self.held.remove(index).request;
            return self.reply(request, Err(Refusal::new(ErrorCode::RequestCanceled, "the request was cancelled")));
        }
        // A request is about the text as it was when it was made.
        self.release(|_, _| true)?;
        match self.change_texts(notification) {
            Ok(()) => Ok(()),
            Err(message) => self.notify::<LogMessage>(LogMessageParams { typ: MessageType::ERROR, message }),
        }
    }

    fn change_texts(&mut self, notification: Notification) -> Result<(), String> {
        let Workspace { buffers, client, .. } = &mut self.workspace;
        match notification.method.as_str() {
            DidOpenTextDocument::METHOD => buffers.open(parameters::<DidOpenTextDocument>(notification)?.text_document),
            DidChangeTextDocument::METHOD => {
                let change = parameters::<DidChangeTextDocument>(notification)?;
                let document = change.text_document;
                buffers.change(&document.uri, document.version, &change.content_changes, client.unit)?;
            }
            DidCloseTextDocument::METHOD => {
                buffers.close(&parameters::<DidCloseTextDocument>(notification)?.text_document.uri)
            }
            // Any other, such as word of a save, is only a reason to look at the disk, which follows every message.
            _ => {}
        }
        Ok(())
    }

    /// Answers those held requests that are ready.
    fn release(&mut self, is_ready: impl Fn(&Workspace, &Held) -> bool) -> io::Result<()> {
        let ready: Vec<Held> = self.held.extract_if(.., |held| is_ready(&self.workspace, held)).collect();
        for Held { request, .. } in ready {
            let prepared = requests::prepare(&mut self.workspace, &request);
            let result = prepared.and_then(|()| requests::answer(&self.workspace, &request));
            self.reply(request, result)?;
        }
        Ok(())
    }

    /// Checks what has changed, and tells the editor whatever is new.
    fn catch_up(&mut self) -> io::Result<()> {
        if self.phase != Phase::Serving {
            return Ok(());
        }
        let has_findings = std::mem::take(&mut self.has_news);
        if self.workspace.check_open_texts() || has_findings {
            for diagnostics in self.published.update(&self.workspace) {
                self.notify::<PublishDiagnostics>(diagnostics)?;
            }
        }
        self.begin_analyses();
        if has_findings && self.workspace.client.refreshes_hints {
            self.requests_sent += 1;
            self.send(Request::new(self.requests_sent.into(), InlayHintRefreshRequest::METHOD.into(), ()))?;
        }
        Ok(())
    }

    fn begin_analyses(&mut self) {
        for check in self.workspace.checks.values_mut() {
            let events = self.events.clone();
            // Once the server has ended there is nobody to tell.
            check.analysis.begin(&check.program, move |news| drop(events.send(Event::Found(news))));
        }
    }

    fn reply(&mut self, request: Request, result: Result<Value, Refusal>) -> io::Result<()> {
        for message in self.workspace.take_warnings() {
            self.notify::<ShowMessage>(ShowMessageParams { typ: MessageType::WARNING, message })?;
        }
        self.send(match result {
            Ok(value) => Response::new_ok(request.id, value),
            Err(Refusal { code, reason }) => Response::new_err(request.id, code as i32, reason),
        })
    }

    fn notify<N: NotificationKind>(&mut self, parameters: N::Params) -> io::Result<()> {
        self.send(Notification::new(N::METHOD.into(), parameters))
    }

    fn send(&mut self, message: impl Into<Message>) -> io::Result<()> {
        message.into().write(&mut self.output)
    }
}
