//! Giving a name another spelling, wherever it means the same, so that the program does just what it did.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::completion::BUILT_IN_TYPES;
use crate::alethe::driver::Checked;
use crate::alethe::program::Program;
use crate::alethe::program::mentions::{Mention, Referent, mention_at, mentions};
use crate::alethe::syntax::parse;
use crate::alethe::syntax::token::{Kind, Token, each_token};
use crate::alethe::syntax::tree::{Declaration, Parsed, Statement};
use crate::base::fix::apply;
use crate::base::wording::backticked;
use crate::base::{Edit, FileId, Fix, Source, Span};

/// A name that may be renamed, with all its mentions.
struct Target<'a> {
    program: &'a Program,
    /// The mention at the cursor.
    span: Span,
    /// The same without any sign before it.
    name: Span,
    referent: Referent,
    /// Those of every name in the program.
    mentions: Vec<Mention>,
}

/// A new name that has been read.
struct Spelling {
    referent: Referent,
    /// As it is written, without the `~` or `@` of a local atom.
    text: String,
}

/// The word at a cursor, if it can be renamed; or why not.
pub fn renameable(program: &Program, place: Span) -> Result<Span, String> {
    Ok(Target::at(program, place)?.name)
}

/// The edits that rename the word at a cursor, or why it cannot have that name.
pub fn rename(program: &Program, place: Span, new_name: &str) -> Result<Fix, String> {
    let target = Target::at(program, place)?;
    let spelling = target.read(new_name)?;
    target.refuse_clash(&spelling)?;
    let edits = target.own_mentions().map(|mention| Edit::replace(mention.span, target.respelt(mention, &spelling)));
    let title = format!("Rename {} to {}", target.quoted(), backticked(new_name));
    let fix = Fix::new(title, edits);
    target.refuse_other_reading(&fix, &spelling)?;
    Ok(fix)
}

fn only_token(text: &str) -> Option<Token> {
    each_token(text, FileId::default(), 0..text.len()).next().filter(|token| token.span.range() == (0..text.len()))
}

fn without_scope_signs(text: &str) -> &str {
    text.trim_start_matches(['#', '~', '@'])
}

impl<'a> Target<'a> {
    fn at(program: &'a Program, place: Span) -> Result<Target<'a>, String> {
        for (file, _) in program.sources.iter() {
            if let Some(span) = program.tree(file).diagnostics.iter().map(|error| error.span).min() {
                return Err(format!("mend the error at {} first, since a name may hide in it", program.place(span)));
            }
        }
        let mentions = mentions_in(program);
        let mention = mention_at(&mentions, place).ok_or("the cursor is on no name")?;
        let name = mention.name_span(&program.sources);
        let target = Target { program, span: mention.span, name, referent: mention.referent.clone(), mentions };
        match target.fixed_by() {
            Some(reason) => Err(format!("{} {reason}, so it cannot be renamed", target.quoted())),
            None => Ok(target),
        }
    }

    fn own_mentions(&self) -> impl Iterator<Item = &Mention> {
        self.mentions.iter().filter(|mention| mention.referent == self.referent)
    }

    fn has_typings(&self) -> bool {
        let typings = &self.program.typings;
        !typings.isotypes.is_empty() || !typings.named_types.is_empty()
    }

    fn quoted(&self) -> String {
        backticked(self.program.sources.text(self.span))
    }

    /// What keeps the name as it is, if anything does.
    fn fixed_by(&self) -> Option<&'static str> {
        match &self.referent {
            _ if self.own_mentions().any(|mention| self.program.is_built_in(mention.span)) => Some("is the library's"),
            Referent::Variable { .. } if self.own_mentions().any(|mention| mention.is_magic) => {
                Some("is how a magic rule finds its value")
            }
            Referent::Global(name) if BUILT_IN_TYPES.contains(&&**name) && self.has_typings() => {
                Some("is a built-in type")
            }
            Referent::Global(name) if is_character(name) => Some("is a character, which strings hold too"),
            _ => None,
        }
    }

    fn read(&self, typed: &str) -> Result<Spelling, String> {
        let is_local = matches!(self.referent, Referent::Local { .. });
        let text = if is_local { without_scope_signs(typed) } else { typed };
        let token = only_token(&if is_local { format!("@{text}") } else { text.into() }).filter(|_| !text.is_empty());
        let referent = match (&self.referent, token.map(|token| token.kind)) {
            (&Referent::Variable { scope, .. }, Some(Kind::Variable)) => {
                Referent::Variable { name: text.into(), scope }
            }
            (&Referent::Local { scope, .. }, Some(Kind::Atom(atom))) => Referent::Local { name: atom.name, scope },
            (Referent::Global(_), Some(Kind::Atom(atom) | Kind::Operator(atom))) if atom.scopes_out.is_none() => {
                Referent::Global(atom.name)
            }
            (referent, _) => {
                let wanted = match referent {
                    Referent::Variable { .. } => "a variable, which is one word that starts with a small letter",
                    Referent::Local { .. } => "a local atom, which is one word after `~`",
                    Referent::Global(_) => "an atom, which is one word that starts with a capital or a symbol",
                };
                return Err(format!("{} is no name for {wanted}", backticked(typed)));
            }
        };
        Ok(Spelling { referent, text: text.into() })
    }

    fn refuse_clash(&self, Spelling { referent, text }: &Spelling) -> Result<(), String> {
        if *referent == self.referent {
            return Ok(());
        }
        let name = backticked(text);
        if let Referent::Global(atom) = referent {
            if is_character(atom) {
                return Err(format!("{name} is a character, which strings hold too"));
            }
            let library = mentions_in(&Checked::library().program);
            if BUILT_IN_TYPES.contains(&&**atom) || library.iter().any(|mention| mention.referent == *referent) {
                return Err(format!("{name} is a name of the library's"));
            }
        }
        match self.mentions.iter().filter(|mention| mention.referent == *referent).map(|mention| mention.span).min() {
            Some(span) => Err(format!("{name} would clash with the one at {}", self.program.place(span))),
            None => Ok(()),
        }
    }

    /// What a mention becomes. A local atom keeps its way out to its scope, and an infix stays one.
    fn respelt(&self, mention: &Mention, spelling: &Spelling) -> String {
        let old = self.program.sources.text(mention.span);
        let word = match self.referent {
            Referent::Local { .. } => {
                format!("{}{}", &old[..old.len() - without_scope_signs(old).len()], spelling.text)
            }
            _ => spelling.text.clone(),
        };
        let is_operator = only_token(&word).is_some_and(|token| matches!(token.kind, Kind::Operator(_)));
        let word = if mention.is_bare_infix && !is_operator { format!("`{word}`") } else { word };
        // Only some names may touch what stands before them, as `/` does in `1/`.
        let before = self.program.sources[mention.span.file].text[..mention.span.start as usize].chars().next_back();
        let would_join = before.is_some_and(|c| c.is_ascii_digit() || c == '{') && !word.starts_with('`');
        if would_join && word.starts_with(['-', 'x', 'X', 'o', 'O']) { format!(" {word}") } else { word }
    }

    /// An operator can make a relation of what was none, and a wider name can move a head past its body.
    fn refuse_other_reading(&self, fix: &Fix, spelling: &Spelling) -> Result<(), String> {
        let files: BTreeSet<FileId> = fix.edits.iter().map(|edit| edit.span.file).collect();
        for file in files {
            let source = &self.program.sources[file];
            let text = apply(&source.text, fix.edits.iter().filter(|edit| edit.span.file == file));
            if !reads_alike(self.program.tree(file), &parse(&Arc::new(Source::new("", None, &text)), file)) {
                let is_operator =
                    only_token(&spelling.text).is_some_and(|token| matches!(token.kind, Kind::Operator(_)));
                let advice = if is_operator {
                    format!("; `#{}` is the same name, but no operator", spelling.text)
                } else {
                    String::new()
                };
                return Err(format!("with that name, {} would be read differently{advice}", source.name));
            }
        }
        Ok(())
    }
}

/// Those of a program and of the library that it imports.
fn mentions_in(program: &Program) -> Vec<Mention> {
    program.sources.iter().flat_map(|(file, _)| mentions(program.tree(file))).collect()
}

/// Whether a renamed file has the same declarations and words as before, with no more operators that stand infix.
fn reads_alike(old: &Parsed, new: &Parsed) -> bool {
    let is_alike = |pair: (&Statement, &Statement)| match pair {
        (Statement::Definition(old), Statement::Definition(new)) => has_same_outline(old, new),
        (old, new) => std::mem::discriminant(old) == std::mem::discriminant(new),
    };
    let [old_words, new_words] = [old, new].map(mentions);
    let bare = |words: &[Mention]| words.iter().filter(|mention| mention.is_bare_infix).count();
    new.diagnostics.is_empty()
        && old.statements.len() == new.statements.len()
        && old.statements.iter().zip(&new.statements).all(is_alike)
        && new_words.len() == old_words.len()
        && bare(&new_words) <= bare(&old_words)
}

fn has_same_outline(old: &Declaration, new: &Declaration) -> bool {
    let is_infix = |declaration: &Declaration| declaration.relation().is_some_and(|relation| relation.infix.is_some());
    is_infix(old) == is_infix(new)
        && old.body().len() == new.body().len()
        && old.body().iter().zip(new.body()).all(|(old, new)| has_same_outline(old, new))
}

fn is_character(name: &str) -> bool {
    name.strip_prefix('\'').is_some_and(|rest| rest.chars().count() == 1)
}
