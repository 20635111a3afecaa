//! The marks that give a soup its kinetics: `--! rate`, `--! shared` and `--! observe`.
//!
//! They are comments, so a fault in one never stops the rest of a file from being read.

use super::comments::words;
use super::parser::{Parser, finished};
use super::terms::{Cursor, Parse};
use super::token::Kind;
use super::tree::Party;
use crate::base::{Diagnostic, Span};

/// The least rate constant above 0.
const LEAST_RATE: f64 = 1e-12;

/// The greatest rate constant.
const GREATEST_RATE: f64 = 1e12;

/// A rule's rate constants.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rates {
    /// From left to right.
    pub forwards: f64,
    /// From right to left.
    pub backwards: f64,
}

/// `NAME: PARTIES`
#[derive(Debug)]
pub struct Observable {
    pub name: Span,
    /// The parties.
    pub summands: Vec<Summand>,
}

/// `weight * context| t…`, of which the weight may be left out.
#[derive(Debug)]
pub struct Summand {
    /// What each party that matches counts for.
    pub weight: WrittenWeight,
    /// The pattern.
    pub party: Party,
}

/// What stands before `*`.
#[derive(Clone, Copy, Debug)]
pub enum WrittenWeight {
    /// A number, or 1 if nothing does.
    Number(u64),
    Variable(Span),
}

/// Reads what follows `--! rate`.
pub fn parse_rates(text: &str, span: Span) -> Parse<Rates> {
    let hint = "give one number for both directions, or two: left to right, then back";
    let mut numbers = words(text, span).take_while(|word| !text[word.range()].starts_with("--"));
    let Some(first) = numbers.next() else {
        return Err(Diagnostic::syntax(Span { end: span.start, ..span }, "expected a rate here").hint(hint).into());
    };
    let forwards = rate(text, first)?;
    let backwards = numbers.next().map_or(Ok(forwards), |second| rate(text, second))?;
    match numbers.next() {
        Some(third) => Err(Diagnostic::syntax(third, "a rule has only two rates").hint(hint).into()),
        None => Ok(Rates { forwards, backwards }),
    }
}

fn rate(text: &str, span: Span) -> Parse<f64> {
    let word = &text[span.range()];
    let shown: String = word.chars().take(30).collect();
    let Some(rate) = word.parse::<f64>().ok().filter(|_| word.contains(|c: char| c.is_ascii_digit())) else {
        let hint = "write a rate as in 0.5 or 1e-3, with only a space between two; `--` starts a remark";
        return Err(Diagnostic::syntax(span, format!("`{shown}` is not a number")).hint(hint).into());
    };
    // A rate that is too small for a float would otherwise read as 0, and forbid its direction.
    let is_zero = !word.split(['e', 'E']).take(1).any(|digits| digits.contains(|c| matches!(c, '1'..='9')));
    if is_zero {
        return Ok(0.0);
    }
    if !(LEAST_RATE..=GREATEST_RATE).contains(&rate) {
        let hint = format!("a rate is from {LEAST_RATE:e} to {GREATEST_RATE:e}, or 0 to forbid that direction");
        return Err(Diagnostic::syntax(span, format!("the rate {shown} is out of range")).hint(hint).into());
    }
    Ok(rate)
}

/// Reads what follows `--! shared`.
pub fn parse_shared(text: &str, span: Span) -> Parse<Vec<Party>> {
    list(text, span, |parser| {
        if has_weight(&parser.cursor) {
            let hint = "name only the parties, as in `--! shared | Fuel; | Spent`";
            return Err(Diagnostic::syntax(parser.cursor.here(), "a shared party has no count").hint(hint).into());
        }
        parser.party()
    })
}

/// Reads what follows `--! observe`.
pub fn parse_observable(text: &str, span: Span) -> Parse<Observable> {
    let written = &text[span.range()];
    let colon = written.find(':').filter(|&colon| !written[..colon].contains('|'));
    let before_colon = Span { end: span.start + colon.unwrap_or(0) as u32, ..span };
    let Some(name) = words(text, before_colon).reduce(Span::to) else {
        let place = words(text, span).next().unwrap_or(span);
        let hint = "write it as in `units: | P; 2 * | D`";
        return Err(Diagnostic::syntax(place, "an observable starts with its name and a colon").hint(hint).into());
    };
    let summands = list(text, Span { start: before_colon.end + 1, ..span }, summand)?;
    Ok(Observable { name, summands })
}

/// Reads one item or more, with semicolons between them.
fn list<T>(text: &str, span: Span, item: impl Fn(&mut Parser) -> Parse<T>) -> Parse<Vec<T>> {
    let mut parser = Parser::new(Cursor::new(text, span.file, span.range(), "the end of the line"));
    let mut items = vec![item(&mut parser)];
    while items.last().is_some_and(Result::is_ok) && parser.cursor.eat(';') && parser.cursor.peek().is_some() {
        items.push(item(&mut parser));
    }
    finished(parser.cursor, items.into_iter().collect(), "`;` or the end of the line")
}

fn summand(parser: &mut Parser) -> Parse<Summand> {
    let cursor = &mut parser.cursor;
    let first = cursor.word_ahead(0);
    let weight = match cursor.peek().map(|token| &token.kind) {
        Some(&Kind::Number(number)) if cursor.word_ahead(1) == "*" => WrittenWeight::Number(number),
        Some(Kind::Variable) if cursor.word_ahead(1) == "*" => WrittenWeight::Variable(cursor.here()),
        Some(Kind::Variable) if first.contains('*') => {
            let message = format!("`{first}` reads as one name");
            return Err(Diagnostic::syntax(cursor.here(), message).hint("put spaces around the `*`").into());
        }
        _ if has_weight(cursor) => {
            let message = "a weight is a whole number from 0, or a variable of the pattern";
            return Err(Diagnostic::syntax(cursor.here(), message).into());
        }
        _ => return Ok(Summand { weight: WrittenWeight::Number(1), party: parser.party()? }),
    };
    cursor.next += 2;
    Ok(Summand { weight, party: parser.party()? })
}

/// Whether `*` stands after something, and before the next party's context.
fn has_weight(cursor: &Cursor) -> bool {
    let words = (0..).map(|ahead| cursor.word_ahead(ahead));
    words.take_while(|word| !["", "|", "(", "[", ";"].contains(word)).skip(1).any(|word| word == "*")
}
