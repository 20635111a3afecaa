//! Inferring and checking isotypes.

use crate::support::{Folder, programs};
use crate::{best, report};

/// The atoms that every program has, which a copy of the library shares with the others.
const SHARED_ATOMS: [&str; 10] = ["S", "Z", "Dup", "Nat", "Bool", "Char", "Any", "True", "False", "Garbage"];

/// The text of every module, with no imports or comments.
fn library() -> String {
    let modules = programs("stdlib").into_iter().map(|path| std::fs::read_to_string(path).unwrap());
    let text: String = modules.collect();
    let is_code = |line: &&str| !line.starts_with("import") && !line.trim_start().starts_with("--");
    text.lines().filter(is_code).map(|line| format!("{line}\n")).collect()
}

/// A text in which each relation, constructor and type has a name of its own, so that copies do not overlap.
fn renamed(text: &str, copy: usize) -> String {
    let ends_word = |c: char| c.is_whitespace() || ".:;`|!()[]{}".contains(c);
    let word_with_ending = |piece: &str| {
        let word = piece.trim_end_matches(ends_word);
        let is_totality = text[..piece.as_ptr().addr() - text.as_ptr().addr()].ends_with("::");
        let is_name = word.starts_with(|c: char| c.is_uppercase() || "+*-<>^".contains(c));
        if is_name && !is_totality && !SHARED_ATOMS.contains(&word) {
            format!("{word}_{copy}{}", &piece[word.len()..])
        } else {
            piece.to_owned()
        }
    };
    text.split_inclusive(ends_word).map(word_with_ending).collect()
}

/// Copies of the library as a program's own rules, without their declared isotypes.
pub fn undeclared_copies(count: usize) -> String {
    let is_isotype = |line: &&str| line.starts_with("::") && !line.starts_with(":: data");
    let undeclared: String =
        library().lines().filter(|line| !is_isotype(line)).map(|line| format!("{line}\n")).collect();
    (0..count).map(|copy| renamed(&undeclared, copy)).collect()
}

/// The time of `types`, which must find nothing wrong and leave nothing out.
fn typed(what: &str, text: &str, arguments: &[&str]) -> f64 {
    let folder = Folder::with(text);
    let arguments = [&["types", "p.ale", "--json"], arguments].concat();
    let codes = folder.run(&arguments).codes();
    assert!(codes.iter().all(|code| ["partial", "uncovered", "copy"].contains(&code.as_str())), "{what}: {codes:?}");
    let seconds = best(|| folder.run(&arguments));
    report(what, seconds);
    seconds
}

pub fn main() {
    typed("the whole library", "import \"std\";", &["--library"]);
    let once = typed("its rules as a program's own, so with every warning looked for", &undeclared_copies(1), &[]);
    let tenfold = typed("ten copies of those", &undeclared_copies(10), &[]);
    println!("ten times the rules take {:.1} times as long", tenfold / once);
    typed("one copy, with each of its declared isotypes tested too", &renamed(&library(), 0), &[]);
}
