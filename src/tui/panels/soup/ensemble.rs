//! Many runs of the soup in the background, whose mean and spread fill in as they finish.

use std::time::{Duration, Instant};

use super::{NO_SOUP, SoupPanel};
use crate::physics::quantity::{Quantity, Unit, figures};
use crate::plot::COLOURS;
use crate::soup::simulate::curves::{Curves, Extent};
use crate::soup::simulate::ensemble::{self, RUN_LIMIT};
use crate::soup::simulate::experiment::Experiment;
use crate::soup::simulate::grid::TimeGrid;
use crate::soup::simulate::results::Results;
use crate::soup::simulate::settling::SettlingTime;
use crate::tui::action::CommandResult;
use crate::tui::context::Context;
use crate::tui::shell::{Job, Reporter};

const RUNS: Quantity = Quantity { name: "runs", unit: Unit::Count, least: 1.0, most: RUN_LIMIT as f64 };
const TIME: Quantity = Quantity { name: "time", unit: Unit::Pure, least: f64::MIN_POSITIVE, most: 1e300 };

/// The runs, unless the user says.
const USUAL_RUNS: u64 = 200;

/// The intervals between samples, which are more than a terminal has dots for.
const INTERVALS: usize = 250;

/// How often the plot takes in more runs.
const NEWS_INTERVAL: Duration = Duration::from_millis(100);

/// The ensemble that is plotted in place of the one run.
pub(super) struct Ensemble {
    /// How many runs are wanted.
    pub runs: u64,
    length: Length,
    /// The work, unless it is yet to be started.
    job: Option<Job>,
    /// What has come of it so far.
    pub news: Option<News>,
}

/// How long each run is.
#[derive(Clone, Copy)]
enum Length {
    Exactly(f64),
    /// Long enough to show what the soup does.
    AtLeast(f64),
}

/// The results of the runs that have finished.
pub(super) struct News {
    pub results: Results,
    /// As many of their curves as could be drawn.
    pub curves: Option<Curves>,
}

impl Ensemble {
    pub(super) fn is_running(&self) -> bool {
        self.job.as_ref().is_some_and(Job::is_running)
    }

    /// Keeps the runs that have finished, and says whether there were more to come.
    pub(super) fn cancel(&mut self) -> bool {
        self.job.as_mut().is_some_and(Job::cancel)
    }

    /// The results, once there is a run.
    pub(super) fn results(&self) -> Option<&Results> {
        self.news.as_ref().map(|news| &news.results).filter(|results| results.runs > 0)
    }
}

impl SoupPanel {
    /// Asks for some runs of some length. With neither, goes between the usual ensemble and the one run.
    pub(super) fn toggle_ensemble(&mut self, argument: &str) -> CommandResult {
        let now = self.soup.as_ref().map_err(|_| NO_SOUP)?.time;
        let words: Vec<&str> = argument.split_whitespace().collect();
        if words.len() > 2 {
            return Err("give the number of runs, and perhaps their time, as in `runs 500 20`".into());
        }
        let runs = words.first().map(|word| RUNS.parse(word)).transpose()?;
        let time = words.get(1).map(|word| TIME.parse(word)).transpose()?;
        self.running = None;
        if self.ensemble.take().is_none() || runs.is_some() {
            let runs = runs.map_or(USUAL_RUNS, |runs| runs as u64);
            let length = time.map_or(Length::AtLeast(now), Length::Exactly);
            self.ensemble = Some(Ensemble { runs, length, job: None, news: None });
        }
        Ok(())
    }

    /// Has the ensemble run again, since the program or the observables have changed.
    pub(super) fn outdate_ensemble(&mut self) {
        if let Some(ensemble) = &mut self.ensemble {
            ensemble.job = None;
            ensemble.news = None;
        }
    }

    /// Starts the ensemble's runs, if that is yet to be done.
    pub(super) fn start_ensemble(&mut self, context: &Context) {
        let Some(&Ensemble { runs, length, job: None, .. }) = self.ensemble.as_ref() else { return };
        let Some(experiment) = self.experiment() else { return };
        let job = context.shell.start("the ensemble", move |reporter| work(&experiment, runs, length, reporter));
        self.ensemble = Some(Ensemble { runs, length, job: Some(job), news: None });
    }

    fn take_news(&mut self, news: News) {
        if let Some(ensemble) = &mut self.ensemble {
            ensemble.news = Some(news);
        }
        self.relist_rules();
    }
}

fn work(experiment: &Experiment, runs: u64, length: Length, reporter: &Reporter<SoupPanel>) {
    let until = match length {
        Length::Exactly(time) => time,
        Length::AtLeast(time) => time.max(telling_time(experiment, reporter)),
    };
    let experiment = Experiment { until, grid: Some(TimeGrid::dividing(until, INTERVALS)), ..experiment.clone() };
    let threads = std::thread::available_parallelism().map_or(1, usize::from);
    let mut due = Instant::now();
    let results = ensemble::run(&experiment, runs, threads, &|| reporter.is_wanted(), |results| {
        if Instant::now() >= due {
            let news = News::of(results.clone());
            reporter.report(|panel, _| panel.take_news(news));
            due = Instant::now() + NEWS_INTERVAL;
        }
    });
    let news = News::of(results);
    reporter.conclude(|panel, _| panel.take_news(news));
}

/// A round time that leaves room for runs that are slower than the first.
fn telling_time(experiment: &Experiment, reporter: &Reporter<SoupPanel>) -> f64 {
    let time = super::running::settling_time(experiment, reporter).map_or(0.0, |SettlingTime { time, .. }| 2.0 * time);
    figures(time, 2).parse().ok().filter(|&time| time > 0.0).unwrap_or(1.0)
}

impl News {
    fn of(results: Results) -> News {
        let curves = results.curves(Extent::MostVaried(COLOURS)).filter(|_| results.runs > 0);
        News { results, curves }
    }
}
