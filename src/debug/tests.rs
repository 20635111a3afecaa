//! The session, driven as a front end would drive it, in both languages and with no terminal.

use std::path::Path;

use super::departure::{self, Comparison};
use super::frames::{FrameSubject, VariableOwner};
use super::language::Language;
use super::motion::Horizon;
use super::profile::profile;
use super::seek::{Arrival, Goal, InLibrary};
use super::survey::Survey;
use super::traps::Condition;
use super::uses::uses;
use super::{Execution, ProgramLine, Session, SharedProgram};
use crate::alethe::machine::{QueryVariables, Stop};
use crate::alethe::program::{Name, Query};
use crate::base::Direction::{self, Backward, Forward};
use crate::base::Status;
use crate::base::origin::{Holder, ValueOrigin};
use crate::base::printer::Options;
use crate::files::{self, Disk};

#[derive(Clone, Copy)]
struct Sample {
    path: &'static str,
    text: &'static str,
    query: &'static str,
}

const ADDITION: Sample = Sample {
    path: "p.ale",
    text: "Z n + Z n;\n(S k) n + (S k) (S total):\n    k n + k total.\n",
    query: "> 2 3 + a b",
};

const RELAY: Sample = Sample {
    path: "p.sig",
    text: "(perm (wrap x #) (# {x} wrap))\n\
           (perm (start x #) (`finish (`wrap x #) start))\n\
           (perm (finish (# y `wrap) `start) (# y finish))\n",
    query: "> (start 1 #)",
};

const LIBRARY_USER: Sample =
    Sample { path: "p.ale", text: "import \"std\";\nxs `Flip` ys:\n    xs `Rev` ys.\n", query: "> [1 2 3] `Flip` ys" };

impl Sample {
    fn program(self) -> SharedProgram {
        let path = Path::new(self.path);
        let language = Language::named_by(path).unwrap();
        language.load_to_run(&[path.into()], &Disk::with_text(path, self.text)).unwrap()
    }

    fn start(self, program: &SharedProgram) -> Box<dyn Execution> {
        let mut sources = program.sources().clone();
        let span = Query::typed(&mut sources, self.query);
        program.start(&sources, span, &QueryVariables::default(), files::run_options(1 << 26)).unwrap()
    }

    fn machine(self) -> Box<dyn Execution> {
        self.start(&self.program())
    }

    fn opened_at(self, step: u64) -> Session {
        let program = self.program();
        let machine = self.start(&program);
        Session::new(program, machine, step)
    }

    fn session(self) -> Session {
        self.opened_at(0)
    }
}

/// Carries a movement to its end, in the smallest slices.
fn finish(session: &mut Session) -> Arrival {
    (0..10_000).find_map(|_| session.advance(1)).unwrap()
}

fn go(session: &mut Session, goal: Goal) -> Arrival {
    session.seek(goal, InLibrary::Stop);
    finish(session)
}

fn line(session: &Session, number: usize) -> ProgramLine {
    ProgramLine { file: session.program().roots()[0], row: number - 1 }
}

/// Each breakpoint that is met on the way to an end, with its step.
fn hits(session: &mut Session, direction: Direction) -> Vec<(usize, u64)> {
    let mut hits = Vec::new();
    while let Arrival::Breakpoint(index) = go(session, Goal::End(direction)) {
        hits.push((index, session.machine().steps()));
    }
    hits
}

/// The frames and the variables, as a pane would list them.
fn listing(session: &mut Session) -> Vec<String> {
    session.look();
    let mut lines = Vec::new();
    for frame in session.frames(0..session.machine().depth() + 1, 60) {
        let subject = match frame.subject {
            FrameSubject::Query => "query".into(),
            FrameSubject::Call(call) => call.text,
            FrameSubject::Matched(term) => term,
            FrameSubject::Pattern | FrameSubject::Term => {
                session.machine().frame_term(frame.depth).unwrap().text(Options::WHOLE)
            }
        };
        lines.push(format!("{subject} | {}", frame.place.unwrap_or_default()));
    }
    let list = session.variables();
    for variable in &list.bound {
        let value = session.with_value(variable.holder, |held| held.part(&variable.path).unwrap().text(Options::ITEM));
        lines.push(format!("{} = {}", variable.name.unwrap(), value.unwrap()));
    }
    lines
}

#[test]
fn every_state_lists_the_same_however_it_is_reached_and_looking_moves_nothing() {
    for sample in [ADDITION, RELAY] {
        let mut session = sample.session();
        let mut states = vec![listing(&mut session)];
        while session.step(Forward).is_ok() {
            states.push(listing(&mut session));
            assert_eq!(session.machine().steps() as usize, states.len() - 1);
        }
        assert!(states.len() > 5);
        for (step, state) in states.iter().enumerate().rev() {
            assert_eq!(go(&mut session, Goal::Step(step as u64)), Arrival::Reached);
            assert_eq!(&listing(&mut session), state);
        }
        assert_eq!(go(&mut session, Goal::End(Backward)), Arrival::Stopped(Stop::Start));
    }
}

#[test]
fn alethe_lists_calls_with_their_values_and_the_variables_of_the_caller() {
    let mut session = ADDITION.session();
    go(&mut session, Goal::Step(3));
    assert_eq!(listing(&mut session), ["query | line 2", "1 3 + 1 total | line 2", "k = 0", "n = 3"]);

    session.select_frame(0);
    let list = session.variables();
    assert_eq!(list.owner, VariableOwner::Frame { depth: 0, place: Some("line 2".into()) });
    assert_eq!(list.sent, ["k", "n"].map(Name::new));
    assert_eq!(list.awaited, ["k", "total"].map(Name::new));

    assert_eq!(go(&mut session, Goal::End(Forward)), Arrival::Stopped(Stop::Halted));
    assert!(!session.has_selected_frame());
    assert_eq!(listing(&mut session), ["query | ", "a = 2", "b = 5"]);
}

#[test]
fn sigma_lists_each_frames_term_and_shows_a_lower_one_whole() {
    let mut session = RELAY.session();
    go(&mut session, Goal::Step(2));
    assert_eq!(listing(&mut session), ["(finish □ start) | ↓ line 3", "(wrap 1 #) | ↓ @2 line 1", "x = 1"]);

    session.select_frame(0);
    assert_eq!(session.with_value(Holder::Top, |term| term.text(Options::WHOLE)).unwrap(), "(finish (wrap 1 #) start)");
    assert_eq!(session.variables().awaited, [Name::new("y")]);
}

#[test]
fn breakpoints_are_met_both_ways_and_keep_their_places_past_any_that_mean_nothing() {
    for (sample, typed, expected) in [(ADDITION, "total = 4", [(2, 5), (3, 9)]), (RELAY, "y = {_}", [(2, 3), (3, 5)])] {
        let mut session = sample.session();
        let typed = session.machine().read_breakpoint(typed).unwrap();
        let unreadable = Condition::Term { pattern: "(".into() };
        session.set_breakpoints(&[None, Some(unreadable), Some(Condition::Line(line(&session, 1))), Some(typed)]);
        assert_eq!(hits(&mut session, Forward), expected);
        // Going back from the end does not stop where it stands.
        let last = session.machine().steps();
        let earlier: Vec<_> = expected.into_iter().rev().filter(|&(_, step)| step < last).collect();
        assert_eq!(hits(&mut session, Backward), earlier);

        assert_eq!(go(&mut session, Goal::Step(last)), Arrival::Reached);
        session.set_breakpoints(&[]);
        assert_eq!(hits(&mut session, Backward), []);
    }
}

#[test]
fn over_out_and_to_a_line_arrive_where_they_should() {
    for (sample, use_of_first_line, after_sub_term) in [(ADDITION, 5, 9), (RELAY, 3, 4)] {
        let mut session = sample.session();
        let first_line = line(&session, 1);
        go(&mut session, Goal::Line(Forward, first_line));
        assert_eq!(session.machine().steps(), use_of_first_line);
        while session.machine().depth() > 0 {
            go(&mut session, Goal::Out(Backward));
        }
        assert_eq!(session.machine().steps(), 1);
        go(&mut session, Goal::Over(Forward));
        assert_eq!(session.machine().steps(), after_sub_term);
    }
}

#[test]
fn a_value_is_followed_to_its_origin_across_slices() {
    for (sample, built, given) in [(ADDITION, [2], [2, 1, 1]), (RELAY, [1], [1, 1, 2])] {
        let mut session = sample.session();
        let mut origin = |path: &[usize]| {
            go(&mut session, Goal::End(Forward));
            let place = session.place_of(Holder::Top, path);
            go(&mut session, Goal::Origin(place))
        };
        assert!(matches!(origin(&built), Arrival::Origin(ValueOrigin::Built(Some(_)))));
        assert_eq!(origin(&given), Arrival::Origin(ValueOrigin::Query));
    }
}

#[test]
fn a_session_remembers_the_step_it_was_opened_at_until_it_is_moved() {
    for sample in [ADDITION, RELAY] {
        let mut session = sample.opened_at(1000);
        assert!(session.is_restoring());
        assert_eq!(session.destination(), 1000);
        assert_eq!(finish(&mut session), Arrival::Stopped(Stop::Halted));
        assert_eq!(session.opened_at(), Some(1000));
        go(&mut session, Goal::Step(1));
        assert_eq!(session.opened_at(), None);
    }
}

#[test]
fn playing_takes_the_steps_it_is_given_and_jittering_ends_at_the_end() {
    for sample in [ADDITION, RELAY] {
        let mut session = sample.session();
        session.toggle_playing(Forward);
        assert_eq!(session.advance(2), None);
        session.toggle_playing(Forward);
        assert_eq!(session.advance(2), None);
        assert_eq!(session.machine().steps(), 2);

        session.toggle_jittering(Some(0.3), 1);
        assert_eq!(finish(&mut session), Arrival::Stopped(Stop::Halted));
        assert_eq!(session.brownian().unwrap().path[0], (0, 2));
        assert!(session.movement().is_none());
    }
}

#[test]
fn a_movement_can_pass_over_the_library() {
    let mut session = LIBRARY_USER.session();
    go(&mut session, Goal::Step(2));
    session.seek(Goal::Over(Forward), InLibrary::PassOver);
    finish(&mut session);
    let after_library = session.machine().steps();
    assert!(after_library > 6 && !session.machine().is_in_library());

    go(&mut session, Goal::Step(2));
    session.toggle_playing(Forward);
    session.advance(1);
    assert!(session.machine().is_in_library());
    assert_eq!((0..1000).find_map(|_| session.pass_library(1)), Some(Arrival::Reached));
    assert_eq!(session.machine().steps(), after_library);
    assert!(session.movement().is_some());
}

#[test]
fn only_a_sigma_term_can_be_explored() {
    let mut session = RELAY.session();
    go(&mut session, Goal::Step(1));
    let explorer = session.explore(Holder::Top, &[1], Forward).unwrap();
    assert_eq!(explorer.machine().query_text(), "> @2 (finish (wrap 1 #) start)");
    assert!(ADDITION.session().explore(Holder::Top, &[1], Forward).is_err());
}

#[test]
fn a_survey_a_profile_and_a_list_of_uses_agree_on_a_run() {
    let whole = Horizon::to_step(u64::MAX);
    for (sample, summary, counts, first_use) in [
        (ADDITION, "a = 2, b = 5", &["2→ 0←", "1→ 0←"][..], "→ n = 3"),
        (RELAY, "(# {1} finish)", &["1↓ 0↑"; 3], "↓ x = 1"),
    ] {
        let Survey { result, second_run, .. } = Survey::of(sample.machine(), whole, &mut |_| true);
        assert_eq!((result.status, result.summary.as_str()), (Status::Halted, summary));
        assert_eq!(second_run.timeline(|_| true).unwrap().steps, result.steps);

        let rules = profile(&mut *sample.machine(), whole, &mut |_| true).unwrap();
        assert_eq!(rules.iter().map(|rule| &rule.by_direction).collect::<Vec<_>>(), counts);

        let first_line = line(&sample.session(), 1);
        let found = uses(&mut *sample.machine(), first_line, 10, whole, &mut |_| true).unwrap();
        assert_eq!(found.iter().map(|used| &used.details).collect::<Vec<_>>(), [first_use]);
        assert_eq!(uses(&mut *sample.machine(), first_line, 10, whole, &mut |_| false), None);
    }
}

#[test]
fn an_edit_departs_at_the_first_state_that_it_changes() {
    let compare = |old: Sample, new: Sample| {
        departure::compare(&mut *old.machine(), &mut *new.machine(), 100, &mut |_| true).unwrap()
    };
    let departs = |step, old: &str| Comparison::Departs { step, old: old.into() };
    let edited = |sample: Sample, from, to| Sample { text: sample.text.replace(from, to).leak(), ..sample };

    assert_eq!(compare(ADDITION, edited(ADDITION, "total", "sum")), Comparison::Agrees(10));
    assert_eq!(compare(ADDITION, edited(ADDITION, "Z n;", "Z (S n);")), departs(6, "had () 0 3 +"));
    assert_eq!(compare(RELAY, edited(RELAY, " y ", " z ")), Comparison::Agrees(5));
    assert_eq!(compare(RELAY, edited(RELAY, "{x}", "[x]")), departs(3, "had (# {1} wrap)"));
}
