//! Characters that keyboards lack, by the names that LaTeX gives them.

const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho varsigma \
                     sigma tau upsilon phi chi psi omega";

const OTHERS: [(&str, char); 20] = [
    ("box", '□'),
    ("square", '□'),
    ("aleph", 'ℵ'),
    ("ell", 'ℓ'),
    ("times", '×'),
    ("div", '÷'),
    ("circ", '∘'),
    ("oplus", '⊕'),
    ("ominus", '⊖'),
    ("otimes", '⊗'),
    ("le", '≤'),
    ("ge", '≥'),
    ("ne", '≠'),
    ("to", '→'),
    ("gets", '←'),
    ("leftrightarrow", '↔'),
    ("neg", '¬'),
    ("top", '⊤'),
    ("bot", '⊥'),
    ("infty", '∞'),
];

/// A character, and its name without the backslash.
pub struct Symbol {
    pub name: String,
    pub character: char,
}

/// A symbol that has been typed by name.
pub struct TypedSymbol {
    /// The offset of the backslash.
    pub start: usize,
    /// The character that it stands for.
    pub character: char,
}

pub fn all() -> Vec<Symbol> {
    let symbol = |(name, character): (&str, char)| Symbol { name: name.into(), character };
    let small_letters = || GREEK.split(' ').zip('α'..='ω').map(symbol);
    let capitals = small_letters().filter(|letter| letter.character != 'ς').filter_map(capital);
    OTHERS.into_iter().map(symbol).chain(small_letters()).chain(capitals).collect()
}

fn capital(letter: Symbol) -> Option<Symbol> {
    let (initial, rest) = letter.name.split_at(1);
    Some(Symbol { name: initial.to_uppercase() + rest, character: letter.character.to_uppercase().next()? })
}

/// The symbol at the end of a text, as a backslash and its name or the start of no other's.
pub fn at_end(text: &str) -> Option<TypedSymbol> {
    let (before, typed) = text.rsplit_once('\\')?;
    let begun: Vec<Symbol> = all().into_iter().filter(|symbol| symbol.name.starts_with(typed)).collect();
    let symbol = begun.iter().find(|symbol| symbol.name == typed || begun.len() == 1)?;
    Some(TypedSymbol { start: before.len(), character: symbol.character })
}
