//! `walk view` and `scale view`: a subcommand for each row of the table of views, with a flag for each parameter.

use std::marker::PhantomData;

use clap::error::ErrorKind;
use clap::{Arg, ArgMatches, Args, Command, FromArgMatches, Subcommand};
use indicatif::{ProgressBar, ProgressStyle};
use rayon::prelude::*;
use serde_json::{Value, json};

use super::console::{Console, Failure};
use super::export::{Export, Form};
use crate::figures::views::{View, ViewSubject};
use crate::figures::{CaptionedFigure, ViewFindings, ViewSettings, WalkProblem};
use crate::physics::quantity::{Quantity, Unit};
use crate::plot::{Adjustments, Figure, Visibility, WhichAxis};

const STEPS: Quantity = Quantity { name: "steps", unit: Unit::Count, least: 0.0, most: 1e18 };

/// A subject as a type, since clap builds each list of subcommands from a type alone.
pub trait OfSubject {
    /// The subject.
    const SUBJECT: ViewSubject;
}

/// The views of `walk`.
pub struct Walks;

/// Those of `scale`.
pub struct Scalings;

impl OfSubject for Walks {
    const SUBJECT: ViewSubject = ViewSubject::Walk;
}

impl OfSubject for Scalings {
    const SUBJECT: ViewSubject = ViewSubject::Scaling;
}

/// One view of a subject, with its flags.
pub struct Arguments<S> {
    view: &'static View,
    /// The flags that follow from its row.
    matches: ArgMatches,
    look: Look,
    subject: PhantomData<S>,
}

/// The flags that every view has.
#[derive(Args)]
struct Look {
    /// Leave out a series, by its name in the legend
    #[arg(long, value_name = "SERIES")]
    hide: Vec<String>,
    /// Draw a series that is left out by default
    #[arg(long, value_name = "SERIES")]
    show: Vec<String>,
    /// Zoom the horizontal axis
    #[arg(long, value_name = "FROM..TO", allow_hyphen_values = true)]
    x_range: Option<String>,
    /// Zoom the vertical axis
    #[arg(long, value_name = "FROM..TO", allow_hyphen_values = true)]
    y_range: Option<String>,
    /// The kind of the vertical axis
    #[arg(long, value_enum, value_name = "SCALE")]
    y_scale: Option<AxisKind>,
    #[command(flatten)]
    export: Export,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum AxisKind {
    Linear,
    Log,
}

fn command_for(view: &'static View) -> Command {
    let usual = ViewSettings::new(view);
    let mut command = Command::new(view.name).allow_negative_numbers(true);
    for parameter in view.parameters() {
        let meaning = parameter.meaning.trim_end_matches('.');
        let help = format!("{meaning}; {} [default: {}]", parameter.range(&usual), parameter.text(&usual));
        let value_name = if parameter.symbol.is_empty() { "VALUE" } else { parameter.symbol };
        command = command.arg(Arg::new(parameter.name()).long(parameter.name()).value_name(value_name).help(help));
    }
    if let Some(steps) = view.source.steps() {
        let help = format!("{} [default: {}]", steps.meaning, steps.usual);
        command = command.arg(Arg::new(STEPS.name).long(STEPS.name).value_name("N").help(help));
    }
    Look::augment_args(command).about(view.summary).long_about(None)
}

impl<S: OfSubject> Subcommand for Arguments<S> {
    fn augment_subcommands(command: Command) -> Command {
        command.subcommands(S::SUBJECT.views().into_iter().map(command_for)).subcommand_value_name("VIEW")
    }

    fn augment_subcommands_for_update(command: Command) -> Command {
        Self::augment_subcommands(command)
    }

    fn has_subcommand(name: &str) -> bool {
        S::SUBJECT.views().iter().any(|view| view.name == name)
    }
}

impl<S: OfSubject> FromArgMatches for Arguments<S> {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let chosen = |view: &'static View| Some((view, matches.subcommand_matches(view.name)?));
        let (view, matches) =
            S::SUBJECT.views().into_iter().find_map(chosen).ok_or(clap::Error::new(ErrorKind::MissingSubcommand))?;
        Ok(Arguments { view, matches: matches.clone(), look: Look::from_arg_matches(matches)?, subject: PhantomData })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Self::from_arg_matches(matches)?;
        Ok(())
    }
}

impl<S> Arguments<S> {
    /// Makes the view's figure, and prints it.
    pub fn main(&self, console: &mut Console) -> Result<(), Failure> {
        let export = &self.look.export;
        export.check()?;
        let captioned = self.draw().map_err(Failure::Usage)?;
        match export.form() {
            Form::Svg | Form::Csv => export.figure(console, &captioned.figure),
            Form::Json => export.write(console, &format!("{}\n", to_json(&captioned))),
            Form::Text => export.write(console, &describe(&captioned)),
        }
    }

    fn draw(&self) -> Result<CaptionedFigure, String> {
        let mut settings = ViewSettings::new(self.view);
        // They are set in the row's order, so that a material's properties override its preset.
        for parameter in self.view.parameters() {
            if let Some(text) = self.matches.get_one::<String>(parameter.name()) {
                parameter.set(&mut settings, text)?;
            }
        }
        let findings = find(&settings, self.steps()?);
        let plain = settings.draw(&findings, &Adjustments::default())?;
        settings.draw(&findings, &self.look.adjustments(&settings, plain.figure)?)
    }

    fn steps(&self) -> Result<u64, String> {
        let Some(steps) = self.view.source.steps() else { return Ok(0) };
        match self.matches.get_one::<String>(STEPS.name) {
            Some(text) => Ok(STEPS.parse(text)? as u64),
            None => Ok(steps.usual),
        }
    }
}

impl Look {
    fn adjustments(&self, settings: &ViewSettings, mut figure: Figure) -> Result<Adjustments, String> {
        let mut adjustments = Adjustments::default();
        for name in &self.hide {
            adjustments.set_visibility(&figure, name, Visibility::Hidden)?;
        }
        for name in &self.show {
            adjustments.set_visibility(&figure, name, Visibility::Shown)?;
        }
        if let Some(kind) = self.y_scale {
            adjustments.set_log(&figure, kind == AxisKind::Log)?;
            adjustments.apply(&mut figure);
        }
        for (which, text) in [(WhichAxis::Horizontal, &self.x_range), (WhichAxis::Vertical, &self.y_range)] {
            if let Some(text) = text {
                adjustments.set_window(&figure, which, settings.read_window(which, text)?)?;
            }
        }
        Ok(adjustments)
    }
}

/// Solves all that a view needs, and follows its source for some steps.
fn find(settings: &ViewSettings, steps: u64) -> ViewFindings {
    let mut findings = ViewFindings::default();
    let solutions: Vec<_> = findings.unsolved(settings).into_par_iter().map(WalkProblem::solve).collect();
    for solution in solutions {
        findings.record(solution);
    }
    let style = ProgressStyle::with_template("{wide_bar} {percent:>3}%").unwrap_or(ProgressStyle::default_bar());
    let bar = ProgressBar::new(steps).with_style(style).with_finish(indicatif::ProgressFinish::AndClear);
    findings.follow(settings);
    while findings.approach(settings, steps) {
        bar.set_position(findings.steps(settings));
    }
    findings
}

fn to_json(CaptionedFigure { figure, readings, meaning, .. }: &CaptionedFigure) -> Value {
    let readings: Value = readings.iter().map(|reading| (&reading.name, reading.value.as_str())).collect();
    let series: Value =
        figure.series.iter().map(|series| json!({"name": series.name, "points": series.points})).collect();
    json!({
        "title": figure.title,
        "x": figure.x.label,
        "y": figure.y.label,
        "series": series,
        "readings": readings,
        "meaning": meaning,
        "command": figure.command,
    })
}

/// The words that the panel has under the figure.
fn describe(CaptionedFigure { figure, readings, formulas, .. }: &CaptionedFigure) -> String {
    let mut lines = vec![figure.title.clone()];
    lines.extend(figure.caption.iter().cloned());
    lines.push(String::new());
    for reading in readings {
        let name = format!("{} {}", reading.symbol, reading.name);
        lines.push(format!("{:<26} {}", name.trim(), reading.value));
    }
    lines.push(String::new());
    lines.extend(formulas.iter().map(|&formula| formula.to_owned()));
    lines.push("\nFor the figure itself, add -o FILE.svg or --csv.\n".into());
    lines.join("\n")
}
