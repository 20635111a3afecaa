//! Laws of reading and printing.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::{checked, seeded};
use crate::alethe::program::query::typed_pattern;
use crate::alethe::program::{Heap, Name, Pattern, Value, print};
use crate::alethe::syntax::token::{Kind, tokens};
use crate::base::FileId;
use crate::base::encoding::with_line_feeds;
use crate::base::render::render;

#[derive(Clone, Debug)]
enum Shape {
    Atom(String),
    Number(u64),
    String(String),
    List(Vec<Shape>, Box<Shape>),
    Composite(Vec<Shape>),
}

impl Shape {
    fn build(&self, heap: &mut Heap) -> Value {
        let mut all = |shapes: &[Shape]| shapes.iter().map(|shape| shape.build(heap)).collect::<Vec<_>>();
        match self {
            Shape::Atom(name) if name == "Z" => Value::ZERO,
            Shape::Atom(name) => Value::global(Name::new(name)),
            Shape::Number(number) => Value::number(*number),
            Shape::String(text) => heap.string(text),
            Shape::List(items, tail) => {
                let items = all(items);
                let tail = tail.build(heap);
                heap.list(items.into_iter(), tail)
            }
            Shape::Composite(items) => {
                let items = all(items);
                heap.composite(&items)
            }
        }
    }
}

fn shape() -> impl Strategy<Value = Shape> {
    let awkward = vec![
        "S", "Z", "Nil", "Cons", "=", "_", "--", "-", "data", "'", "' ", "1a", "a", "", "~x", "{-", "Garbage", "ℵ", "□",
    ];
    let leaf = prop_oneof![
        select(awkward).prop_map(|name| Shape::Atom(name.into())),
        ".{0,3}".prop_map(Shape::Atom),
        (0..1u64 << 61).prop_map(Shape::Number),
        (0..4u64).prop_map(Shape::Number),
        "[\\x00-\\x20\\x7f-\\x81H0-9\"\\\\é]{0,6}".prop_map(Shape::String),
    ];
    leaf.prop_recursive(3, 24, 4, |inner| {
        prop_oneof![
            vec(inner.clone(), 0..4).prop_map(Shape::Composite),
            (vec(inner.clone(), 0..4), inner).prop_map(|(items, tail)| Shape::List(items, tail.into()))
        ]
    })
}

fn token_soup() -> impl Strategy<Value = String> {
    let pieces = "x y A + ` ` ( ) [ ] { } . . ; ; : = | ! ~ ~~ @ # \" \\ ' _ 0x 1 $ -- --? {- -} data import magic \
                  é “ \t \n \n \r \u{1b} \u{85}";
    vec((select(pieces.split(' ').collect::<Vec<_>>()), select(vec!["", " "])), 0..40)
        .prop_map(|pieces| pieces.into_iter().flat_map(<[_; 2]>::from).collect())
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn printed_values_parse_back(shapes in vec(shape(), 0..4), sugar: bool) {
        let value = Pattern::build(|heap| Shape::Composite(shapes).build(heap));
        let mut options = print::Options { garbage: true, ..print::Options::WHOLE };
        let largest = value.term().parts().filter_map(|part| part.value.as_number()).max();
        options.sugar = sugar || largest > Some(100);
        let text = print::text(value.term(), options);
        prop_assert_eq!(typed_pattern(&text).map_err(|error| error.message), Ok(value), "{}", text);
    }

    #[test]
    fn each_printed_part_reads_back_as_the_item_that_it_stands_for(shape in shape()) {
        let value = Pattern::build(|heap| shape.build(heap));
        let printed = print::printed(value.term(), print::Options { garbage: true, ..print::Options::ITEM });
        let term_of = |part: usize| value.term().at(&printed.path_to(part)).unwrap();
        for (index, part) in printed.parts.iter().enumerate() {
            // A list's later cells, and a string's characters, have no text that stands alone.
            let parent = part.parent.map(|parent| term_of(parent.part));
            if parent.is_none_or(|parent| parent.as_cons().is_none()) {
                let read = typed_pattern(&printed.text[part.range.clone()]).unwrap();
                let meant = term_of(index);
                prop_assert!(read.term().item(0).equals(meant), "{:?} of {}", part, printed.text);
            }
        }
    }

    #[test]
    fn any_text_is_accepted_or_gets_errors_that_can_be_shown(text in prop_oneof![4 => token_soup(), 1 => ".{0,40}"]) {
        let checked = checked(&text);
        let text = with_line_feeds(&text);
        if tokens(&text, FileId(0), 0..text.len()).iter().any(|token| matches!(token.kind, Kind::Broken(_))) {
            prop_assert!(checked.code.is_none());
        }
        for diagnostic in &checked.diagnostics {
            let shown = render(diagnostic, &checked.program.sources, false);
            prop_assert!(shown.contains(diagnostic.code.name()), "{:?}", shown);
            prop_assert!(shown.chars().all(|c| c == '\n' || !c.is_control()), "{:?}", shown);
        }
    }
}

#[test]
fn each_error_is_reported_with_its_source_and_a_hint() {
    let text = "\
x `F` (S x;
y `G` y
z `H` z;

x `Greet` [x “hi there”] “a”;
a `K` b:
    a `F` $.
    a `F` b.
b `L` c.
(a ! b) `M` c;
x `~N` x;
";
    let checked = checked(text);
    let shown: Vec<String> =
        checked.diagnostics.iter().map(|found| render(found, &checked.program.sources, false)).collect();
    insta::assert_snapshot!(shown.join("\n\n"));
}
