//! Lines from a pipe, decoded as source is.

use std::io::{self, BufRead};

use encoding_rs::{Decoder, UTF_8};

use crate::base::FILE_SIZE_LIMIT;

/// The lines of a stream of UTF-8, or of UTF-16 with a byte-order mark. Each is given as soon as it has ended.
pub struct Lines<Stream> {
    stream: Stream,
    /// `None` once the stream has ended.
    decoder: Option<Decoder>,
    /// What has been decoded and not yet given.
    waiting: String,
    /// Whether the last line ended in a carriage return, to which a line feed may yet belong.
    after_return: bool,
}

impl<Stream: BufRead> Lines<Stream> {
    pub fn new(stream: Stream) -> Self {
        Lines { stream, decoder: Some(UTF_8.new_decoder()), waiting: String::new(), after_return: false }
    }

    /// The next line without its ending, or `None` at the end of the stream.
    pub fn read(&mut self) -> io::Result<Option<String>> {
        let mut searched = 0;
        loop {
            if self.after_return && !self.waiting.is_empty() {
                self.after_return = false;
                if self.waiting.starts_with('\n') {
                    self.waiting.remove(0);
                }
            }
            if let Some(found) = self.waiting[searched..].find(['\r', '\n']) {
                let mut line: String = self.waiting.drain(..=searched + found).collect();
                self.after_return = line.pop() == Some('\r');
                return Ok(Some(line));
            }
            if self.waiting.len() as u64 > FILE_SIZE_LIMIT {
                let message = format!("a line is longer than the limit of {} MiB", FILE_SIZE_LIMIT >> 20);
                return Err(io::Error::other(message));
            }
            if self.decoder.is_none() {
                let unended = std::mem::take(&mut self.waiting);
                return Ok(if unended.is_empty() { None } else { Some(unended) });
            }
            searched = self.waiting.len();
            self.decode_more()?;
        }
    }

    fn decode_more(&mut self) -> io::Result<()> {
        let Some(decoder) = &mut self.decoder else { return Ok(()) };
        let bytes = self.stream.fill_buf()?;
        let ended = bytes.is_empty();
        self.waiting.reserve(decoder.max_utf8_buffer_length(bytes.len()).unwrap_or_default());
        let (_, used, _) = decoder.decode_to_string(bytes, &mut self.waiting, ended);
        self.stream.consume(used);
        if ended {
            self.decoder = None;
        }
        Ok(())
    }
}
