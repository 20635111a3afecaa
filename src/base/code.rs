//! The kinds of diagnostic. One table gives the enum, each released spelling, and the manual's index of codes.

use std::fmt;

macro_rules! codes {
    ($($heading:literal, $lead:literal {
        $($(#[doc = $meaning:literal])+ $variant:ident = $name:literal, $severity:literal;)+
    })+) => {
        /// What kind of problem a diagnostic reports.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Code {
            $($($(#[doc = $meaning])+ $variant,)+)+
        }

        impl Code {
            /// Its spelling in messages and JSON. Tools rely on it, so it never changes.
            pub fn name(self) -> &'static str {
                match self {
                    $($(Code::$variant => $name,)+)+
                }
            }

            /// The manual's tables of codes, in Markdown.
            #[cfg(test)]
            pub fn index() -> String {
                let mut page = String::new();
                $(
                    page += concat!("\n## ", $heading, "\n\n", $lead, "\n\n");
                    page += "| Code | Severity | Means |\n|---|---|---|\n";
                    $(page += concat!("| `", $name, "` | ", $severity, " |", $($meaning,)+ " |\n");)+
                )+
                page
            }
        }
    };
}

codes! {
    "Reading a program", "In either language." {
        /// The text cannot be read.
        Syntax = "syntax", "error";
        /// An imported file cannot be read.
        Import = "import", "error";
        /// The file is not UTF-8, or UTF-16 with a byte-order mark.
        Encoding = "encoding", "error";
        /// The text is past one of the [limits](command-line.md#limits). It is a warning where a rule has a number of
        /// 2^62 or more, written as `(S n)`: building that ends the run.
        TooLarge = "limit", "error or warning";
        /// A check reached its limit on work or memory, so it may have missed something.
        CutShort = "limit", "error or note";
        /// More was found than is reported.
        Unreported = "limit", "any";
        /// For `test` and `check`, a file lacks the error that its line `--! rejected CODE` promises.
        NotRejected = "not-rejected", "error";
        /// A saved query cannot be read. In Alethe it may also start from a variable, or expect an atom that nothing
        /// makes. In Σ it may have a name that reaches nothing.
        BadQuery = "bad-query", "warning";
    }
    "Rules", "See [the checks](language.md#checks)." {
        /// There is no such built-in meaning, or the rule has the wrong variables for it.
        UnknownMagic = "unknown-magic", "error";
        /// A variable occurs twice in one side.
        RepeatedVariable = "repeated-variable", "error";
        /// One term matches three patterns, at least two of them rule sides. Such triangles are one error if they
        /// share two rules.
        Ambiguous = "ambiguous", "error";
        /// No order of sub-rules turns the left side's variables into the right's.
        NoRoute = "no-route", "error";
        /// The rule has a route only if it copies these variables.
        Copy = "copy", "note";
        /// Neither the route nor an equally cheap rival runs the sub-rule.
        UnusedSubRule = "unused-sub-rule", "warning";
        /// The route runs a recursive sub-rule more than once.
        Exponential = "exponential", "warning";
        /// A sub-rule, a saved query, a composite or a relation passed to another can match no halting pattern.
        NeverHalting = "never-halting", "warning";
        /// No run from one side of a sub-rule or saved query can end as the other.
        NeverCollects = "never-collects", "warning";
        /// A side has one of `Dup`'s shapes, which the built-in takes first.
        HiddenByDup = "hidden-by-dup", "warning";
    }
    "Slips in the text", "The program loads, but does not mean what it seems to. See [mistakes and fixes](mistakes.md)." {
        /// A character from a paper or word processor changes the meaning.
        Pasted = "pasted", "warning";
        /// A comment is written as in another language.
        Comment = "comment", "warning";
        /// Commas stand between items.
        Comma = "comma", "warning";
        /// A character is written as in another language.
        Quotes = "quotes", "warning";
        /// `_` stands as if it matched anything.
        Wildcard = "wildcard", "warning";
        /// An arrow stands in place of `=`.
        Arrow = "arrow", "warning";
        /// A variable is written with a capital, which makes it an atom.
        Capital = "capital", "warning";
        /// A composite has too many parentheses, or too few.
        Parentheses = "parentheses", "warning";
        /// An atom occurs once, and seems to be a slip for another.
        Misspelt = "misspelt", "warning";
    }
    "Soups and marks", "See [marks](kinetics.md#marks)." {
        /// A `--soup` line cannot be read.
        BadSoup = "bad-soup", "warning";
        /// A `--! rate`, `shared` or `observe` mark cannot be used. It is reported beside errors too.
        BadMark = "bad-mark", "warning";
        /// The word after `--!` is nearly that of a mark.
        UnknownMark = "unknown-mark", "warning";
        /// The route of a soup's rule makes a deliberate choice.
        DetailedBalance = "detailed-balance", "warning";
    }
    "Isotypes, proved", "These hold of every run. See [isotypes](isotypes.md#warnings)." {
        /// A sub-rule fails whatever its rule is given.
        NeverSucceeds = "never-succeeds", "warning";
        /// A saved query can have no answer, and is not marked `-- stalls` or `-- mismatch`.
        QueryFails = "query-fails", "warning";
        /// No turn of a loop leads from one half of its sub-rule to the other.
        NeverEnds = "never-ends", "warning";
        /// No halting term leads to a rule with `=`, or no call can enter a rule of a local relation.
        UnreachableRule = "unreachable-rule", "warning";
        /// A rule with `=` is reached, but no run that takes it can halt.
        DeadEnd = "dead-end", "warning";
        /// Two named types have one name and arity.
        DuplicateType = "duplicate-type", "warning";
    }
    "Isotypes, seen in a run", "Each comes with the input that shows it." {
        /// The program itself passes a number or list where none is taken, or something else where only those are.
        WrongKind = "wrong-kind", "warning";
        /// Running left to right, the program itself passes any other constructor that no rule takes.
        MissingCase = "missing-case", "warning";
        /// A result, or the argument of a condition's relation, is outside the declared type; or no input has an
        /// answer.
        TypeMismatch = "type-mismatch", "warning";
        /// A rule looks inside a value whose declared type is a variable.
        TooGeneral = "too-general", "warning";
        /// A direction that is declared total has an input with no answer.
        NotTotal = "not-total", "warning";
        /// In both directions, some input fits none of the relation's rules.
        Uncovered = "uncovered", "note";
        /// Any other input has no answer.
        Partial = "partial", "note";
    }
    "The Σ-calculus", "See [its diagnostics](sigma.md#diagnostics)." {
        /// A name reaches nothing.
        UnknownName = "unknown-name", "error";
        /// A `def` is only another name. `beq` gives second names.
        Alias = "alias", "error";
        /// A reference in a pattern reaches a sequence.
        NotAPermutation = "not-a-permutation", "error";
        /// A variable is on the left side only.
        DroppedVariable = "dropped-variable", "warning";
        /// A variable is on the right side only, or is misspelt on one of them.
        InventedVariable = "invented-variable", "warning";
        /// A nested pattern has a sequence at neither end, so its side can only be built.
        NeverMatches = "never-matches", "warning";
        /// An entry of `inh` or `beq` reaches nothing.
        MissingName = "missing-name", "warning";
        /// A scope defines a name again.
        Redefined = "redefined", "warning";
    }
}

impl Code {
    /// Whether it is one of the three that are spelt `limit`, which no slip in the text causes.
    pub fn is_limit(self) -> bool {
        self == Code::TooLarge || self.leaves_some_out()
    }

    /// Whether it says that there may be problems besides those reported.
    pub fn leaves_some_out(self) -> bool {
        matches!(self, Code::CutShort | Code::Unreported)
    }
}

impl fmt::Display for Code {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(self.name())
    }
}
