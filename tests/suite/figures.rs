//! `walk view` and `scale view`, what every SVG says of itself, and the gallery.

use std::process::Command;

use crate::support::{BINARY, Folder, Output, gallery, project};

/// Runs a command that begins with `aleph-tui`, as a shell reads it.
fn run(command: &str) -> Output {
    let script = command.replacen("aleph-tui", "exec \"$0\"", 1);
    let folder = Folder::with("");
    Output::of(Command::new("sh").args(["-c", &script, BINARY]).current_dir(folder.path("")).output().unwrap())
}

fn element<'a>(svg: &'a str, name: &str) -> &'a str {
    let (_, rest) = svg.split_once(&format!("<{name}>")).unwrap();
    let (content, _) = rest.split_once(&format!("</{name}>")).unwrap();
    content
}

/// Makes an SVG, and holds it to the command in its metadata.
fn assert_made_again(command: &str) -> String {
    let svg = run(&format!("aleph-tui {command} --svg"));
    assert!(svg.status == 0 && svg.out.len() < 150_000, "{command}: {}", svg.err);
    assert!(element(&svg.out, "desc").starts_with("Parameters: "), "{command}");
    let recipe = element(&svg.out, "metadata");
    assert!(run(recipe).out == svg.out, "`{recipe}` does not make what `{command}` does");
    svg.out
}

#[test]
fn every_view_is_exported_with_the_command_that_makes_it_again() {
    for (subject, flags) in [("walk", "--bias 0.6 --distance 3"), ("scale", "")] {
        let help = run(&format!("aleph-tui {subject} view --help")).out;
        let (_, list) = help.split_once("Commands:\n").unwrap();
        let rows = list.lines().take_while(|line| !line.starts_with("  help"));
        let views: Vec<&str> = rows
            .filter_map(|line| line.strip_prefix("  ")?.split(' ').next())
            .filter(|view| !view.is_empty())
            .collect();
        assert!(views.len() >= 6, "{help}");
        for view in views {
            let more = match view {
                "walkers" | "density" => "--steps 777",
                "estimate" | "times" => "--steps 50000 --seed 3",
                "sweep" => "--against dim",
                _ => "",
            };
            assert_made_again(&format!("{subject} view {view} {flags} {more}"));
        }
    }
}

#[test]
fn sweeps_curves_and_adjusted_views_are_made_again_too() {
    let sweep = assert_made_again("walk sweep --bias 0.5,0.6 --distance 1..9:5log --start uniform,centre");
    assert!(element(&sweep, "desc").contains("bias b = 0.5, 0.6; width w = 1; distance s = 1 to 9 (5 values)"));
    assert_made_again("walk sweep --bias 0.5 --distance 1..4 --method simulate --steps 1e5 --seed 2");
    assert_made_again("walk --bias 0.5 --width 2 --start 1,2 --times 1..100:20log");
    assert_made_again("scale rate --preset silicon --temperature 77K --radius 1um..1km:20log");
    assert_made_again("scale resources chain_current --bias 0.1 --n 1..50 --alpha 1 --beta 10,20");
    assert_made_again("scale view chain --x-range -5..400 --y-scale log");
    let rate = assert_made_again(
        "scale view rate --flux 7 --preset enzyme --compare silicon --show quantum --hide 'silicon rev.' --x-range 1mm..1km",
    );
    assert!(rate.contains(">quantum<") && !rate.contains(">silicon rev.<"));
    assert!(
        element(&rate, "desc").contains("preset own; density ρ = 1200 kg/m³; temperature T = 310 K; flux φ = 7 W/m²")
    );
}

#[test]
fn a_view_comes_as_words_and_json_and_refuses_what_is_wrong() {
    assert!(run("aleph-tui scale view rate").out.contains("It wins from R = 1.567 m"));
    let json = run("aleph-tui scale view chain --bias 0.1 --json").json();
    assert_eq!((&json["readings"]["best n"], &json["series"][1]["points"][0][0]), (&"23".into(), &23.0.into()));
    for (flags, message) in [
        ("scale view rate --radius 3K", "not a unit"),
        ("scale view rate --hide slow", "they are reversible; irreversible; quantum"),
        ("scale view rate --y-range 0..5", "must be above 0"),
        ("scale view chain --beta 0.5", "beta must be above alpha"),
        ("walk view retreat --bias 1e-300", "a bias from 1e-150"),
        ("walk view times --bias 2", "(0, 1]"),
        ("walk view sweep --against colour", "one of: distance, width, bias, dim"),
    ] {
        let output = run(&format!("aleph-tui {flags}"));
        assert!(output.status == 2 && output.err.contains(message), "{flags}: {output:?}");
    }
}

#[test]
fn each_picture_of_the_gallery_is_what_its_command_makes() {
    for picture in gallery() {
        let made = run(&format!("{} --svg", picture.command));
        assert!(made.status == 0 && made.out.len() < 150_000, "{}: {}", picture.command, made.err);
        let path = project("docs/gallery").join(&picture.file);
        if std::env::var_os("UPDATE_DOCS").is_some() {
            std::fs::write(&path, &made.out).unwrap();
        }
        // The last digit of a place may differ from one system's mathematics to another's.
        let stored = std::fs::read_to_string(path).unwrap();
        for name in ["title", "desc", "metadata"] {
            assert_eq!(element(&stored, name), element(&made.out, name), "run `UPDATE_DOCS=1 cargo test`");
        }
    }
}
