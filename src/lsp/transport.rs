//! Messages in and out.
//!
//! lsp-server's own reader gives up at the first malformed message, and believes any length. This one says what was
//! wrong, and finds the next header.

use std::io::{self, BufRead, Read, Write};

use lsp_server::{ErrorCode, Message};
use serde_json::{Value, json};

const LENGTH_HEADER: &[u8] = b"content-length:";

/// The most bytes in one message. A source file at its own limit fits, however it is escaped.
const MESSAGE_LIMIT: u64 = 128 << 20;

/// The most bytes of one header line that are held at once.
const LINE_LIMIT: u64 = 1 << 16;

/// What came from the editor.
pub enum Incoming {
    /// A request, response or notification.
    Message(Message),
    /// Something that is none of those.
    Malformed(Malformed),
}

/// What was wrong with a message.
pub struct Malformed {
    /// Its id, or null if none could be read.
    id: Value,
    code: ErrorCode,
    reason: String,
}

fn unreadable(reason: impl Into<String>) -> Incoming {
    Incoming::Malformed(Malformed { id: Value::Null, code: ErrorCode::ParseError, reason: reason.into() })
}

/// The next message, or `None` once the input has ended.
pub fn read(input: &mut impl BufRead) -> io::Result<Option<Incoming>> {
    let Some(header) = read_header(input)? else { return Ok(None) };
    let Some(length) = header.length else { return Ok(Some(unreadable("the header has no Content-Length"))) };
    if length > MESSAGE_LIMIT {
        // The length may be a lie, so the body is not skipped, but searched for the next header.
        return Ok(Some(unreadable(format!("the message is larger than the limit of {} MiB", MESSAGE_LIMIT >> 20))));
    }
    let mut body = Vec::new();
    if input.take(length).read_to_end(&mut body)? < length as usize {
        return Ok(None);
    }
    Ok(Some(parse(&body)))
}

struct Header {
    length: Option<u64>,
}

fn read_header(input: &mut impl BufRead) -> io::Result<Option<Header>> {
    let mut header = None;
    loop {
        let mut line = Vec::new();
        if input.take(LINE_LIMIT).read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
        if line.trim_ascii().is_empty() {
            if header.is_some() {
                return Ok(header);
            }
            continue;
        }
        let header = header.get_or_insert(Header { length: None });
        // After a wrong length, the rest of that message stands before this one's header on the same line.
        if let Some(start) =
            line.windows(LENGTH_HEADER.len()).rposition(|name| name.eq_ignore_ascii_case(LENGTH_HEADER))
        {
            header.length = String::from_utf8_lossy(&line[start + LENGTH_HEADER.len()..]).trim().parse().ok();
        }
    }
}

fn parse(body: &[u8]) -> Incoming {
    let value: Value = match serde_json::from_slice(body) {
        Ok(value) => value,
        Err(error) => return unreadable(format!("the message is not JSON: {error}")),
    };
    let id = value.get("id").cloned();
    match serde_json::from_value(value) {
        // A request whose id cannot be read would pass for a notification, and never be answered.
        Ok(Message::Notification(_)) if id.is_some() => {}
        Ok(message) => return Incoming::Message(message),
        Err(_) => {}
    }
    let id = id.filter(|id| id.is_number() || id.is_string()).unwrap_or_default();
    let reason = "the message is no request, response or notification".into();
    Incoming::Malformed(Malformed { id, code: ErrorCode::InvalidRequest, reason })
}

impl Malformed {
    /// Writes the error reply, whose id may be null as that of lsp-server's responses may not.
    pub fn reply(self, output: &mut impl Write) -> io::Result<()> {
        let error = json!({"code": self.code as i32, "message": self.reason});
        let text = json!({"jsonrpc": "2.0", "id": self.id, "error": error}).to_string();
        write!(output, "Content-Length: {}\r\n\r\n{text}", text.len())?;
        output.flush()
    }
}
