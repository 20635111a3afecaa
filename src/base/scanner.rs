//! A lexer's place in a text, and the pieces that both languages write alike: strings and nested comments.

use std::ops::Range;

use super::{Diagnostic, FileId, Span, escape};

pub struct Scanner<'a> {
    /// The text, up to where scanning ends.
    pub text: &'a str,
    pub file: FileId,
    /// The offset of the next byte.
    pub at: usize,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str, file: FileId, range: Range<usize>) -> Scanner<'a> {
        Scanner { text: &text[..range.end], file, at: range.start }
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    pub fn since(&self, start: usize) -> Span {
        Span::new(self.file, start..self.at)
    }

    pub fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|c| !wanted(c)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    /// Passes the comment that opens here, with those nested in it. Says whether it was closed before the end.
    pub fn nested_comment(&mut self, opener: &str, closer: &str) -> bool {
        let mut depth = 0usize;
        while self.at < self.text.len() {
            let rest = &self.text.as_bytes()[self.at..];
            if rest.starts_with(opener.as_bytes()) {
                depth += 1;
                self.at += opener.len();
            } else if rest.starts_with(closer.as_bytes()) {
                depth -= 1;
                self.at += closer.len();
            } else {
                self.at += 1;
            }
            if depth == 0 {
                return true;
            }
        }
        false
    }

    /// Reads the string that opens here. One with a faulty escape is still passed whole.
    pub fn string(&mut self) -> Result<Box<str>, Box<Diagnostic>> {
        let start = self.at;
        let mut value = String::new();
        let mut fault = None;
        self.at += 1;
        loop {
            value.push_str(self.take_while(|c| !matches!(c, '"' | '\\' | '\n')));
            let Some(sign @ ('"' | '\\')) = self.rest().chars().next() else {
                let unclosed = Diagnostic::syntax(self.since(start), "this string is never closed")
                    .hint("end it with `\"` on the same line; write a line break as `\\n`");
                return Err(fault.unwrap_or(unclosed.into()));
            };
            self.at += 1;
            if sign == '"' {
                return fault.map_or(Ok(value.into()), Err);
            }
            match escape::read(self.rest()) {
                Ok(escape) => {
                    value.extend(escape.character);
                    self.at += escape.length;
                }
                Err(reason) if fault.is_none() => {
                    let error = Diagnostic::syntax(self.since(self.at - 1), reason);
                    fault = Some(error.hint("write a backslash itself as `\\\\`").into());
                }
                Err(_) => {}
            }
        }
    }
}
