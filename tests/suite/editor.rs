//! An editor's end of a conversation with the language server.

use std::collections::VecDeque;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use super::support::{BINARY, Folder};

/// Only a server that has hung takes this long.
const PATIENCE: Duration = Duration::from_secs(120);

/// Every file is under this, so that each URI has something to escape.
const SUBFOLDER: &str = "my programs é";

pub struct Editor {
    pub folder: Folder,
    /// What the server said of itself.
    pub greeting: Value,
    server: Child,
    input: Option<ChildStdin>,
    messages: Receiver<Value>,
    /// What has come while something else was awaited.
    unread: VecDeque<Value>,
    encoding: &'static str,
    sent: u64,
}

fn read_message(output: &mut impl BufRead) -> Option<Value> {
    let mut header = String::new();
    output.read_line(&mut header).ok()?;
    let length = header.strip_prefix("Content-Length: ")?.trim().parse().unwrap();
    output.read_line(&mut header).ok()?;
    Some(serde_json::from_reader(output.take(length)).unwrap())
}

fn uri_of(path: &Path) -> String {
    format!("file://{}", path.display()).replace(' ', "%20").replace('é', "%C3%A9")
}

impl Editor {
    /// A server that has not been spoken to.
    pub fn unintroduced(encoding: &'static str) -> Editor {
        let folder = Folder::with("");
        let mut command = Command::new(BINARY);
        command.arg("lsp").env("XDG_STATE_HOME", folder.path("state")).env("HOME", folder.path(""));
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut output = BufReader::new(server.stdout.take().unwrap());
        let (sender, messages) = mpsc::channel();
        std::thread::spawn(move || {
            std::iter::from_fn(|| read_message(&mut output)).all(|read| sender.send(read).is_ok())
        });
        let input = server.stdin.take();
        Editor { folder, greeting: Value::Null, server, input, messages, unread: VecDeque::new(), encoding, sent: 0 }
    }

    /// A server that has been told that columns are counted in `utf-8` or `utf-16`.
    pub fn new(encoding: &'static str) -> Editor {
        let mut editor = Editor::unintroduced(encoding);
        let capabilities = json!({
            "general": {"positionEncodings": [encoding]},
            "textDocument": {
                "hover": {"contentFormat": ["markdown"]},
                "documentSymbol": {"hierarchicalDocumentSymbolSupport": true},
            },
        });
        let root = editor.uri("");
        editor.greeting = editor.ask("initialize", json!({"capabilities": capabilities, "rootUri": root}));
        editor.notify("initialized", json!({}));
        editor
    }

    pub fn uri(&self, name: &str) -> String {
        uri_of(&self.folder.path("").canonicalize().unwrap().join(SUBFOLDER).join(name))
    }

    pub fn write(&self, name: &str, text: &str) {
        self.folder.write(&format!("{SUBFOLDER}/{name}"), text);
    }

    pub fn remove(&self, name: &str) {
        std::fs::remove_file(self.folder.path(SUBFOLDER).join(name)).unwrap();
    }

    pub fn send_bytes(&mut self, bytes: &[u8]) {
        self.input.as_mut().unwrap().write_all(bytes).unwrap();
    }

    pub fn send_body(&mut self, body: &[u8]) {
        self.send_bytes(&[format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), body].concat());
    }

    pub fn notify(&mut self, method: &str, parameters: Value) {
        self.send_body(json!({"jsonrpc": "2.0", "method": method, "params": parameters}).to_string().as_bytes());
    }

    /// The first message, read or not, of which something holds.
    #[track_caller]
    pub fn awaits(&mut self, holds: impl Fn(&Value) -> bool) -> Value {
        loop {
            if let Some(index) = self.unread.iter().position(&holds) {
                return self.unread.remove(index).unwrap();
            }
            match self.messages.recv_timeout(PATIENCE) {
                Ok(message) => self.unread.push_back(message),
                Err(error) => panic!("{error}, after {:#?}", self.unread),
            }
        }
    }

    /// The whole reply to a request.
    #[track_caller]
    pub fn reply_to(&mut self, method: &str, parameters: Value) -> Value {
        self.sent += 1;
        let id = self.sent;
        self.send_body(
            json!({"jsonrpc": "2.0", "id": id, "method": method, "params": parameters}).to_string().as_bytes(),
        );
        self.awaits(|message| message["id"] == id && message["method"].is_null())
    }

    /// The result of a request that must succeed.
    #[track_caller]
    pub fn ask(&mut self, method: &str, parameters: Value) -> Value {
        let reply = self.reply_to(method, parameters);
        reply.get("result").unwrap_or_else(|| panic!("{reply}")).clone()
    }

    /// Asks again and again, until the result has some text that comes from work in the background.
    #[track_caller]
    pub fn ask_until(&mut self, method: &str, parameters: Value, text: &str) -> Value {
        let began = Instant::now();
        loop {
            let result = self.ask(method, parameters.clone());
            if result.to_string().contains(text) {
                return result;
            }
            assert!(began.elapsed() < PATIENCE, "`{text}` is not in {result}");
            std::thread::sleep(Duration::from_millis(20));
        }
    }

    pub fn open(&mut self, name: &str, text: &str) {
        let document = json!({"uri": self.uri(name), "languageId": "", "version": 1, "text": text});
        self.notify("textDocument/didOpen", json!({"textDocument": document}));
    }

    pub fn change(&mut self, name: &str, version: u32, text: &str) {
        let document = json!({"uri": self.uri(name), "version": version});
        self.notify("textDocument/didChange", json!({"textDocument": document, "contentChanges": [{"text": text}]}));
    }

    /// The next diagnostics of a file of which something holds.
    #[track_caller]
    pub fn diagnostics_where(&mut self, name: &str, holds: impl Fn(&Value) -> bool) -> Vec<Value> {
        let uri = self.uri(name);
        let is_of_file =
            |message: &Value| message["method"] == "textDocument/publishDiagnostics" && message["params"]["uri"] == uri;
        loop {
            let message = self.awaits(is_of_file);
            if holds(&message["params"]) {
                return message["params"]["diagnostics"].as_array().unwrap().clone();
            }
        }
    }

    #[track_caller]
    pub fn diagnostics(&mut self, name: &str) -> Vec<Value> {
        self.diagnostics_where(name, |_| true)
    }

    fn columns(&self, text: &str) -> usize {
        if self.encoding == "utf-8" { text.len() } else { text.encode_utf16().count() }
    }

    /// The position of a byte.
    pub fn position(&self, text: &str, offset: usize) -> Value {
        let line_start = text[..offset].rfind('\n').map_or(0, |feed| feed + 1);
        json!({"line": text[..offset].matches('\n').count(), "character": self.columns(&text[line_start..offset])})
    }

    /// The parameters of a request about the place in a text at which some words first stand.
    pub fn at(&self, name: &str, text: &str, words: &str) -> Value {
        json!({"textDocument": {"uri": self.uri(name)}, "position": self.position(text, text.find(words).unwrap())})
    }

    /// The parameters of a request about all of a text.
    pub fn over(&self, name: &str, text: &str) -> Value {
        let range = json!({"start": self.position(text, 0), "end": self.position(text, text.len())});
        json!({"textDocument": {"uri": self.uri(name)}, "range": range, "context": {"diagnostics": []}})
    }

    /// The bytes of a range, which must start and end between characters.
    #[track_caller]
    pub fn bytes(&self, text: &str, range: &Value) -> std::ops::Range<usize> {
        let offset = |position: &Value| {
            let mut offsets = (0..=text.len()).filter(|&offset| text.is_char_boundary(offset));
            offsets.find(|&offset| self.position(text, offset) == *position).unwrap_or_else(|| panic!("{position}"))
        };
        offset(&range["start"])..offset(&range["end"])
    }

    /// A text after a workspace edit.
    #[track_caller]
    pub fn edited(&self, name: &str, text: &str, edit: &Value) -> String {
        let mut result = text.to_owned();
        for edit in edit["changes"][self.uri(name)].as_array().into_iter().flatten().rev() {
            result.replace_range(self.bytes(text, &edit["range"]), edit["newText"].as_str().unwrap());
        }
        result
    }

    /// Closes the server's input, and gives its exit status.
    pub fn hang_up(&mut self) -> i32 {
        self.input = None;
        self.server.wait().unwrap().code().unwrap()
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}
