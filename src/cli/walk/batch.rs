//! Running a sweep as a batch job: threads, progress, checkpoints and signals.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Instant;

use indicatif::{ProgressBar, ProgressStyle};
use rayon::{ThreadPool, ThreadPoolBuilder};
use signal_hook::consts::{SIGINT, SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU};

use crate::cli::console::{Console, Failure};
use crate::files;
use crate::physics::quantity::{Quantity, Unit};
use crate::physics::walk::simulation::MOST_BLOCKS;
use crate::physics::walk::sweep::Sweep;

/// The steps that each core takes between looks at the clock and at signals.
const STRIDE: u64 = 1 << 26;

/// The signals by which people and schedulers ask a job to stop. SIGHUP is left alone, so that `nohup` keeps working.
const STOPPING: [i32; 5] = [SIGINT, SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU];

const INTERVAL: Quantity = Quantity { name: "the interval", unit: Unit::Si("s"), least: 0.0, most: 1e9 };

/// How a job is run, which has no bearing on its result.
#[derive(clap::Args)]
pub struct Batch {
    /// The threads to simulate with, of which up to 64 are used [default: one for each core]
    #[arg(long, value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// Keep progress in this file, at intervals and on SIGINT, SIGTERM, SIGUSR1, SIGUSR2 or SIGXCPU; and resume from it if it exists
    #[arg(long, value_name = "FILE")]
    checkpoint: Option<PathBuf>,
    /// The seconds between checkpoints
    #[arg(long, value_name = "SECONDS", default_value = "30", value_parser = |text: &str| INTERVAL.parse(text))]
    checkpoint_every: f64,
}

/// Reads a checkpoint or a shard.
pub fn read(path: &Path) -> Result<Sweep, String> {
    let text = files::read_text(path).map_err(|reason| reason.to_string());
    text.and_then(|text| Sweep::from_json(&text)).map_err(|reason| format!("cannot use {}: {reason}", path.display()))
}

fn save(sweep: &Sweep, path: &Path) -> Result<(), String> {
    files::write(path, sweep.to_json().as_bytes()).map_err(|error| files::cannot_write(path, &error))
}

fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

impl Batch {
    /// What the checkpoint holds, if there is one.
    pub fn saved(&self) -> Result<Option<Sweep>, String> {
        self.checkpoint.as_deref().filter(|path| files::anchored(path).exists()).map(read).transpose()
    }

    /// Takes up what was [saved](Batch::saved), and fails now if the rest could not be done or kept.
    pub fn prepare(&self, sweep: &mut Sweep, saved: Option<Sweep>) -> Result<(), String> {
        if let Some(path) = &self.checkpoint {
            if let Some(saved) = saved {
                sweep.resume(saved).map_err(|reason| format!("cannot resume from {}: {reason}", path.display()))?;
            }
            if !sweep.is_done() {
                files::check_writable(path).map_err(|error| files::cannot_write(path, &error))?;
            }
        }
        sweep.check()
    }

    /// The threads to simulate with. Each takes memory for its stack, so there are no more than can be kept busy.
    fn pool(&self) -> Result<ThreadPool, Failure> {
        let usual = || std::env::var("RAYON_NUM_THREADS").ok()?.parse().ok().filter(|&threads| threads > 0);
        let threads = self.threads.map(usize::from).or_else(usual).unwrap_or_else(cores).min(MOST_BLOCKS);
        let pool = ThreadPoolBuilder::new().num_threads(threads).build();
        pool.map_err(|error| Failure::Usage(format!("cannot start the threads: {error}")))
    }

    /// Works until the sweep is done, or until a signal, whose number it gives.
    pub fn run(&self, sweep: &mut Sweep, console: &mut Console) -> Result<Option<i32>, Failure> {
        let received = Arc::new(AtomicUsize::new(0));
        if self.checkpoint.is_some() {
            for signal in STOPPING {
                signal_hook::flag::register_usize(signal, received.clone(), signal as usize)?;
            }
        }
        let pool = sweep.plan.simulate.map(|_| self.pool()).transpose()?;
        let work = STRIDE * pool.as_ref().map_or(1, ThreadPool::current_num_threads).min(cores()) as u64;
        let style = ProgressStyle::with_template("{wide_bar} {percent:>3}%  {elapsed}, about {eta} to go")
            .unwrap_or(ProgressStyle::default_bar());
        let bar = ProgressBar::new(1000).with_style(style).with_finish(indicatif::ProgressFinish::AndClear);
        let mut saved_at: Option<Instant> = None;
        let mut is_failing = false;
        while !sweep.is_done() {
            let advanced = match &pool {
                Some(pool) => pool.install(|| sweep.advance(work)),
                None => sweep.advance(work),
            };
            advanced.map_err(Failure::Usage)?;
            bar.set_position((sweep.progress() * 1000.0) as u64);

            let Some(path) = &self.checkpoint else { continue };
            let signal = received.load(Ordering::Relaxed) as i32;
            if signal != 0 && !sweep.is_done() {
                save(sweep, path).map_err(Failure::Usage)?;
                bar.suspend(|| console.remark(format!("stopped; the same command resumes from {}", path.display())));
                return Ok(Some(signal));
            }
            if sweep.is_done() || saved_at.is_none_or(|at| at.elapsed().as_secs_f64() >= self.checkpoint_every) {
                // A full disk must not cost the work that is in memory.
                let saved = save(sweep, path);
                if let Err(complaint) = &saved
                    && !is_failing
                {
                    bar.suspend(|| console.remark(format!("warning: {complaint}; the work goes on")));
                }
                is_failing = saved.is_err();
                saved_at = Some(Instant::now());
            }
        }
        Ok(None)
    }
}
