//! Both analyses against brute force, and the warnings.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap, HashSet};

use proptest::collection::vec;
use proptest::prelude::*;

use super::{checked, random, seeded};
use crate::alethe::analysis::Corner;
use crate::alethe::analysis::overlaps::Triangle;
use crate::alethe::analysis::route::NoRoute;
use crate::alethe::analysis::route::graph::RouteGraph;
use crate::alethe::program::pattern::{matches, overlaps};
use crate::alethe::program::query::typed_pattern;
use crate::alethe::program::{DiscriminationTree, Name, Pattern, Program, Rule, RuleId, Term, Value};
use crate::base::Span;

/// The most general term that two patterns match, written without the product's own unifier.
fn unify(first: Term, second: Term) -> Option<Pattern> {
    match (first.length(), second.length()) {
        _ if first.value.is_variable() => Some(Pattern::of(second)),
        _ if second.value.is_variable() => Some(Pattern::of(first)),
        (Some(ours), Some(theirs)) if ours == theirs => {
            let items = first.items().zip(second.items()).map(|(a, b)| unify(a, b)).collect::<Option<Vec<_>>>()?;
            Some(Pattern::build(|heap| {
                let items: Vec<_> = items.iter().map(|item| heap.import(item.term())).collect();
                heap.composite(&items)
            }))
        }
        (None, None) => (first.value == second.value).then(|| Pattern::of(first)),
        _ => None,
    }
}

/// How far plain Dijkstra has got. Less is cheaper.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Progress {
    half_costs: u64,
    copies: u32,
    /// One bit for each variable.
    known: u32,
    /// For each sub-rule, the half that is spawned and not yet collected.
    held: Vec<Option<usize>>,
}

/// Plain Dijkstra over single moves, trying every subset of variables to keep. Gives twice the cost, and the copies.
fn dijkstra(rule: &Rule, copying: bool) -> Option<(u64, u32)> {
    let mask = |pattern: &Pattern| pattern.term().variables().fold(0u32, |mask, variable| mask | 1 << variable.slot);
    let [start, goal] = [0, 1].map(|side| mask(&rule.sides[side][0].term));
    let first = Progress { half_costs: 0, copies: 0, known: start, held: vec![None; rule.sub_rules.len()] };
    let mut open = BinaryHeap::from([Reverse(first)]);
    let mut seen = HashSet::new();
    while let Some(Reverse(Progress { half_costs, copies, known, held })) = open.pop() {
        if known == goal && held.iter().all(Option::is_none) {
            return Some((half_costs, copies));
        }
        if !seen.insert((known, held.clone())) {
            continue;
        }
        for (index, half) in rule.halves.iter().enumerate() {
            let term = mask(&half.party.term);
            let mut go_on = |copied: u32, known: u32, holding: Option<usize>| {
                let half_costs = half_costs + u64::from(rule.sub_rules[half.sub_rule].cost);
                let mut held = held.clone();
                held[half.sub_rule] = holding;
                open.push(Reverse(Progress { half_costs, copies: copies + copied.count_ones(), known, held }));
            };
            match held[half.sub_rule] {
                None if known & term == term => {
                    for kept in (0..=term).filter(|&kept| kept & !term == 0 && (copying || kept == 0)) {
                        go_on(kept, known & !term | kept, Some(index));
                    }
                }
                Some(other) if other != index && (copying || known & term == 0) => {
                    go_on(known & term, known | term, None);
                }
                _ => {}
            }
        }
    }
    None
}

/// The declarations of three corners, in order.
fn places(program: &Program, corners: [Corner; 3]) -> [Span; 3] {
    let mut places = corners.map(|corner| corner.declaration(program));
    places.sort();
    places
}

/// The places of every triangle, found by comparing all triples.
fn all_triangles(program: &Program, corners: &[Corner]) -> BTreeSet<[Span; 3]> {
    let mut triangles = BTreeSet::new();
    for (index, &first) in corners.iter().enumerate() {
        for (index, &second) in corners.iter().enumerate().skip(index + 1).filter(|(_, second)| second.side().is_some())
        {
            let Some(both) = unify(first.pattern(program), second.pattern(program)) else { continue };
            let thirds =
                corners[index + 1..].iter().filter(|third| unify(both.term(), third.pattern(program)).is_some());
            triangles.extend(thirds.map(|&third| places(program, [first, second, third])));
        }
    }
    triangles
}

fn routed_rule() -> impl Strategy<Value = String> {
    let side = || prop::sample::subsequence(vec!["a", "b", "c", "d"], 0..3).prop_map(|names| names.join(" "));
    (side(), side(), vec((side(), side(), 1..4usize), 1..5)).prop_map(|(left, right, sub_rules)| {
        let body = sub_rules
            .iter()
            .enumerate()
            .map(|(index, (left, right, cost))| format!("  {left} `G{index}` {right}{}\n", ".".repeat(*cost)));
        format!("{left} `F` {right}:\n{}", body.collect::<String>())
    })
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn the_triangles_are_those_of_comparing_all_triples(text in random::flat_program(2..14)) {
        let checked = checked(&text);
        let program = &checked.program;
        let overlaps = &checked.analysis.overlaps;
        let corners: Vec<Corner> = overlaps.graph.node_weights().copied().collect();
        let all = all_triangles(program, &corners);
        let kept = overlaps.triangles.iter().map(|triangle| places(program, triangle.corners));
        prop_assert!(kept.collect::<BTreeSet<_>>().is_subset(&all));
        for places in all {
            let stands_for_it = |triangle: &Triangle| {
                let members = || triangle.corners.iter().chain(&triangle.others);
                places.iter().all(|&place| members().any(|corner| corner.declaration(program) == place))
            };
            prop_assert!(overlaps.triangles.iter().any(stands_for_it), "{:?}", places);
        }
        for triangle in &overlaps.triangles {
            let witness = triangle.witness.term();
            prop_assert!(triangle.corners.iter().all(|corner| matches(corner.pattern(program), witness)));
        }
    }

    #[test]
    fn a_route_costs_what_plain_dijkstra_finds_and_no_rival_is_better(text in routed_rule()) {
        let checked = checked(&text);
        let rule = checked.program.rule(RuleId(1));
        let found = checked.analysis.routes.get(RuleId(1));
        prop_assert!(!matches!(found, Err(NoRoute::TooHard(_))));
        let score = found.as_ref().ok().map(|route| (route.score.half_costs, route.score.copies));
        prop_assert_eq!(score, dijkstra(rule, false).or_else(|| dijkstra(rule, true)));
        if let Ok(route) = found {
            let rivals = RouteGraph::of(rule, route).branches.into_iter().filter_map(|branch| branch.route);
            prop_assert!(rivals.into_iter().all(|rival| (rival.score, &rival.legs) > (route.score, &route.legs)));
        }
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_suggested_name_is_the_nearest_of_all(names in vec("[AB][abAB]{0,6}", 1..30), wanted in "[AB][abc]{0,6}") {
        let checked = checked(&names.iter().map(|name| format!("! {name};")).collect::<String>());
        let allowed = wanted.len().div_ceil(3).min(wanted.len() - 1);
        let built_in = ["Cons", "Dup", "Minus", "Nil", "Plus", "S"].map(String::from);
        let distance = |name: &str| strsim::osa_distance(&wanted.to_lowercase(), &name.to_lowercase());
        let ranked = names.iter().chain(&built_in).map(|name| (distance(name), name));
        let nearest = ranked.filter(|&(distance, _)| distance <= allowed && !names.contains(&wanted)).min();
        let suggested = checked.analysis.names(&checked.program).similar(Value::global(Name::new(&wanted)));
        prop_assert_eq!(suggested.as_ref(), nearest.map(|(_, name)| name));
    }
}

#[test]
fn small_rules_never_reach_the_limit_of_the_search() {
    let side =
        || prop::sample::subsequence(vec!["a", "b", "c", "d", "e", "f", "g"], 1..3).prop_map(|names| names.join(" "));
    let sub_rule =
        (side(), side(), 1..3usize).prop_map(|(left, right, cost)| format!("{left} `G` {right}{} ", ".".repeat(cost)));
    let rule = (side(), side(), vec(sub_rule, 7))
        .prop_map(|(left, right, body)| format!("{left} `F` {right}: {}", body.concat()));
    let mut copying = 0;
    for text in random::samples(rule, 150) {
        match checked(&text).analysis.routes.get(RuleId(1)) {
            Ok(route) => copying += usize::from(route.score.copies > 0),
            Err(reason) => assert!(matches!(reason, NoRoute::Stranded { .. }), "{reason:?}: {text}"),
        }
    }
    assert!(copying > 20, "{copying}");
}

fn codes(text: &str) -> Vec<&'static str> {
    checked(text).diagnostics.iter().map(|found| found.code.name()).collect()
}

#[test]
fn forty_sub_rules_are_routed_or_refused_whether_or_not_they_share_variables() {
    let names = |letter: char| (0..40).map(|index| format!("{letter}{index} ")).collect::<String>();
    let body = |f: &str| (0..40).map(|index| format!("  x{index} `{f}` y{index}.\n")).collect::<String>();
    let [xs, ys] = ['x', 'y'].map(names);
    let [plain, shared] = ["G", "f"].map(body);
    for (text, expected) in [
        (format!("{xs}`F` {ys}:\n{plain}"), &[][..]),
        (format!("{xs}`F f` {ys}:\n{shared}"), &[]),
        (format!("t `F` u:\n  t `Split` {xs}.\n{plain}  u `Split` {ys}.\n[{xs}] `Split` {xs};"), &[]),
        (format!("{xs}`F` {ys} z:\n{plain}"), &["no-route"]),
        (format!("{xs}`F` {ys} x0:\n{plain}"), &["copy"]),
    ] {
        assert_eq!(codes(&format!("{text}\nx `G` x;")), expected, "{text}");
    }
}

#[test]
fn thousands_of_triangles_and_hopeless_searches_get_capped_reports() {
    assert_eq!(codes(&"x `F` x;\n".repeat(3000)), ["ambiguous", "limit"]);
    let pairs: String = (0..300).map(|n| format!("`Coin{n}` Heads; `Coin{n}` Tails;\n")).collect();
    let found = codes(&pairs);
    assert_eq!(found.len(), 201);
    assert_eq!(found.iter().filter(|&&code| code == "limit").count(), 1);
    let tangle: String = (0..30)
        .map(|n| format!("  v{n} v{} `G` v{} v{}.\n", (n + 1 + n * 7 % 29) % 31, (n * 5 + 2) % 31 + 31, n + 62))
        .collect();
    let names = |range: std::ops::Range<usize>| range.map(|n| format!("v{n} ")).collect::<String>();
    assert_eq!(codes(&format!("{} `F` {}:\n{}", names(0..31), names(62..92), tangle)), ["no-route"]);
}

/// The route of a program's last rule, and how many copies it makes.
fn last_route(text: &str) -> (String, u32) {
    let checked = checked(text);
    let (id, rule) = checked.program.declared_rules().last().unwrap();
    let route = checked.analysis.routes.get(id).as_ref().unwrap_or_else(|reason| panic!("{reason:?}: {text}"));
    (route.summary(rule), route.score.copies)
}

#[test]
fn a_variable_is_copied_into_any_number_of_sub_rules() {
    for count in [8, 40, 400] {
        let each = |line: &dyn Fn(u32) -> String| (0..count).map(line).collect::<Vec<_>>().join(" ");
        let outputs = each(&|n| format!("y{n}"));
        let forwards = each(&|n| format!("{}→", n + 1));
        let fan = each(&|n| format!("x `G` y{n}."));
        assert_eq!(last_route(&format!("x `F` x {outputs}: {fan}")), (forwards, count));
        assert_eq!(last_route(&format!("x {outputs} `F` x: {fan}")).1, count);
        // Each of these leaves garbage, which only running it backwards gets rid of.
        let wasteful = each(&|n| format!("x `G` garbage{n} y{n}."));
        let there_and_back = each(&|n| format!("{0}→ {0}←", n + 1));
        assert_eq!(last_route(&format!("x `F` x {outputs}: {wasteful}")), (there_and_back, count));
    }
}

#[test]
fn a_small_tangle_that_needs_copies_is_routed() {
    let text = "v0 v1 `Go` v4:\n  v0 `Tag v1` v2..\n  v1 `Box` v4.\n  v6 v1 `Pair` v6.\n  v2 `Tag v1` v3.\n  \
                v4 `Tag v1` v6.\n  v3 `Tag v4` v1.\n";
    assert_eq!(last_route(text), ("1→ 4→ 2→ 6→ 2→".into(), 1));
    let checked = checked(text);
    assert_eq!([false, true].map(|copying| dijkstra(checked.program.rule(RuleId(1)), copying)), [None, Some((12, 1))]);
}

#[test]
fn a_chain_of_any_length_is_routed() {
    let body: String = (0..20_000).rev().map(|n| format!("  x{n} `G f` x{}.\n", n + 1)).collect();
    let (route, copies) = last_route(&format!("x0 `F f` x20000:\n{body}"));
    assert!(route.starts_with("20000→ 19999→") && route.ends_with(" 2→ 1→") && copies == 0);
}

/// The message and hints of the one diagnostic that has the code `limit`.
fn limit_in(text: &str) -> String {
    let found: Vec<_> = checked(text).diagnostics.into_iter().filter(|found| found.code.name() == "limit").collect();
    assert_eq!(found.len(), 1, "{found:?}");
    format!("{}; {}", found[0].message, found[0].hints.join("; "))
}

#[test]
fn a_die_may_have_any_number_of_faces_but_no_unmarked_one() {
    let die: String = (0..2000).map(|face| format!("--! ambiguous\n`Die` {face};\n")).collect();
    assert_eq!(codes(&die), [""; 0]);
    let few: String = die.lines().take(80).map(|line| format!("{line}\n")).collect();
    // The unmarked face comes after more allowed triangles than are kept, and overlaps only the last two faces.
    let late = format!("{few}--! ambiguous\nP A x = Q x;\n--! ambiguous\nP x A = R x;\nP A A = T;\n");
    assert_eq!(codes(&late), ["ambiguous"]);
}

#[test]
fn each_cap_on_a_check_is_said_with_its_limit() {
    let crossing: String = (0..700).map(|n| format!("P A{n} x = Q{n} x;\nP x B{n} = R{n} x;\n")).collect();
    assert!(limit_in(&crossing).contains("limit of 422400 pairs"));
    assert!(limit_in(&"x `F` );\n".repeat(60)).contains("limit of 50 syntax errors"));
    let warned: String = (0..300).map(|n| format!("x `F{n}` (Box{n} x);\n")).collect();
    assert!(limit_in(&warned).contains("limit of 200"));
    let forgetful: String = (0..10_100).map(|n| format!("F{n} x = G{n};\n")).collect();
    assert!(limit_in(&forgetful).contains("limit of 10000 errors"));
    let each = |line: &dyn Fn(u32) -> String| (0..24).map(line).collect::<String>();
    let xs = each(&|n| format!("x{n} "));
    let ys = each(&|n| format!("y{n} "));
    let rivals = each(&|n| format!("x{n} `G` y{n}. x{n} `H` y{n}. "));
    assert!(limit_in(&format!("t `F` u: t `Split` {xs}. {rivals} u `Split` {ys}.")).contains("limit of 20 million"));
}

#[test]
fn each_mistake_gets_its_own_warning_and_a_hint() {
    let text = "n `Next` (S n);\nx `Unused` x: x `Next` y.\n\
                Z `Slow` Z Z;\n`Twice n` c: n `Slow` a b. `Dup a` c.\n`Count Z` Z;\n(S n) `Slow` (S n) (S c): n `Slow` a b. `Dup b` c.\n\
                x `Typo` y: x `Nxet` y.\nx `Wrap` (Box x);\n\
                ! A x; ! B x; ! C x; A x = B x;\nx `Lost` y: A x = C y.\n\
                (Dup (Own x)) _ = Copied x;\n";
    let checked = checked(text);
    let lines: Vec<String> = (checked.diagnostics.iter())
        .map(|found| {
            let advice = found.fixes.first().map_or_else(|| &found.hints[0], |fix| &fix.title);
            format!("{} [{}] {}\n  {advice}", checked.program.place(found.span), found.code.name(), found.message)
        })
        .collect();
    insta::assert_snapshot!(lines.join("\n"));
    assert_eq!(codes(include_str!("../../benches/work.ale")), [""; 0]);
}

#[test]
fn the_index_of_codes_is_up_to_date() {
    let page = include_str!("../../docs/diagnostics.md").split("\n## ").next().unwrap();
    super::assert_generated("docs/diagnostics.md", &format!("{page}{}", crate::base::Code::index()));
}

proptest! {
    #![proptest_config(seeded(60))]

    /// The tables are wide enough at each place for a variable there to need a way round.
    #[test]
    fn the_index_finds_just_the_patterns_that_overlap(
        rows in vec(vec(0..44u32, 3), 60..120),
        queries in vec(vec(0..90u32, 3), 30),
    ) {
        let item = |&number: &u32| match number {
            0..30 => format!("A{number}"),
            30..40 => format!("(P {number} x)"),
            _ => "x".into(),
        };
        let pattern = |items: &Vec<u32>| typed_pattern(&items.iter().map(item).collect::<Vec<_>>().join(" ")).unwrap();
        let index = DiscriminationTree::new(rows.iter().map(pattern).zip(0usize..));
        for query in queries.iter().map(pattern) {
            let overlapping = index.entries().iter().filter(|(row, _)| overlaps(row.term(), query.term()));
            let expected: Vec<usize> = overlapping.map(|&(_, place)| place).collect();
            prop_assert_eq!(index.overlap_list(query.term(), usize::MAX), expected);
        }
    }
}
