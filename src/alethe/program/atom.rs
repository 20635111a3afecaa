//! Interned names.

use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;

/// The name of an atom or variable, as one number.
///
/// Names are interned for the whole process, so a value keeps its meaning across reloads. Their numbers depend on
/// what was loaded first, so no output may be ordered by them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Name(pub(super) u32);

/// Characters need no table: this bit and the code point make their name.
const CHARACTER: u32 = 1 << 31;

const WELL_KNOWN: [&str; 7] = ["S", "Nil", "Cons", "Dup", "Garbage", "True", "False"];

struct Table {
    texts: Vec<&'static str>,
    numbers: FxHashMap<&'static str, u32>,
}

fn table() -> MutexGuard<'static, Table> {
    static TABLE: LazyLock<Mutex<Table>> = LazyLock::new(|| {
        Mutex::new(Table { texts: WELL_KNOWN.to_vec(), numbers: WELL_KNOWN.into_iter().zip(0..).collect() })
    });
    TABLE.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Name {
    pub fn new(text: &str) -> Name {
        if let Some(c) = text.strip_prefix('\'').and_then(|rest| rest.parse().ok()) {
            return Name::character(c);
        }
        let mut table = table();
        if let Some(&number) = table.numbers.get(text) {
            return Name(number);
        }
        let text: &'static str = text.to_owned().leak();
        let number = table.texts.len() as u32;
        table.texts.push(text);
        table.numbers.insert(text, number);
        Name(number)
    }

    /// The name of the atom that stands for a character.
    pub fn character(c: char) -> Name {
        Name(CHARACTER | u32::from(c))
    }

    /// The character that this names, if it is `'` and one more.
    pub fn as_character(self) -> Option<char> {
        char::from_u32(self.0 ^ CHARACTER)
    }

    pub fn text(self) -> std::borrow::Cow<'static, str> {
        match self.as_character() {
            Some(c) => format!("'{c}").into(),
            None => table().texts[self.0 as usize].into(),
        }
    }

    /// The name at a place in the well-known list, for the constants of `Value`.
    pub(super) const fn well_known(index: u32) -> Name {
        Name(index)
    }
}

impl std::fmt::Display for Name {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.pad(&self.text())
    }
}
