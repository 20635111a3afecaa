//! Running a sweep as a batch job: threads, progress, checkpoints, signals and shards.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Instant;

use indicatif::{ProgressBar, ProgressStyle};
use signal_hook::consts::{SIGINT, SIGTERM};

use crate::cli::console::{Console, Failure};
use crate::files;
use crate::physics::quantity::{Quantity, Unit};
use crate::physics::walk::sweep::{Sweep, VERSION};

/// The steps that each thread takes between looks at the clock and at signals.
const STRIDE: u64 = 1 << 26;

const INTERVAL: Quantity = Quantity { name: "the interval", unit: Unit::Si("s"), range: (0.0, 1e9) };

/// How a job is run, which has no bearing on its result.
#[derive(clap::Args)]
pub struct Batch {
    /// The threads to simulate with [default: one for each core]
    #[arg(long, value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// Keep progress in this file, at intervals and on SIGINT or SIGTERM; and resume from it if it exists
    #[arg(long, value_name = "FILE")]
    checkpoint: Option<PathBuf>,
    /// The seconds between checkpoints
    #[arg(long, value_name = "SECONDS", default_value = "30", value_parser = |text: &str| INTERVAL.parse(text))]
    checkpoint_every: f64,
}

/// Reads a checkpoint or a shard.
pub fn read(path: &Path) -> Result<Sweep, String> {
    let fault = |reason: String| format!("cannot use {}: {reason}", path.display());
    let text = files::read_text(path).map_err(|reason| fault(reason.to_string()))?;
    let not_ours = |error: serde_json::Error| fault(format!("it is not a checkpoint or shard ({error})"));
    let json: serde_json::Value = serde_json::from_str(&text).map_err(not_ours)?;
    match json["version"].as_u64() {
        Some(version) if version > VERSION.into() => Err(fault(format!("version {version} needs a later aleph-tui"))),
        _ => serde_json::from_value(json).map_err(not_ours),
    }
}

/// The shard that a flag names, or else this task's in a Slurm job array.
pub fn shard(flag: Option<&str>) -> Result<Option<(usize, usize)>, String> {
    let slurm = |name: &str| std::env::var(format!("SLURM_ARRAY_TASK_{name}")).ok()?.parse::<usize>().ok();
    if let Some(text) = flag {
        let parsed = text
            .split_once('/')
            .and_then(|(index, count)| index.parse::<usize>().ok().zip(count.parse::<usize>().ok()));
        // Some schedulers count from 0 and some from 1, so N/N is 0/N.
        let valid = parsed
            .filter(|&(index, count)| count > 0 && index <= count)
            .map(|(index, count)| Some((index % count, count)));
        return valid.ok_or(format!("`{text}` is not a shard: write I/N, with I from 0 to N − 1 or from 1 to N"));
    }
    let Some((task, count)) = slurm("ID").zip(slurm("COUNT")) else { return Ok(None) };
    let index = task.checked_sub(slurm("MIN").unwrap_or(0)).map(|offset| offset / slurm("STEP").unwrap_or(1).max(1));
    index
        .filter(|&index| index < count)
        .map(|index| Some((index, count)))
        .ok_or("this job array's tasks are not evenly numbered; give --shard I/N".into())
}

impl Batch {
    /// Works until the sweep is done, or until a signal, whose number it gives.
    pub fn run(&self, sweep: &mut Sweep, console: &mut Console) -> Result<Option<i32>, Failure> {
        let signal = Arc::new(AtomicUsize::new(0));
        if let Some(path) = &self.checkpoint {
            if files::anchored(path).exists() {
                let saved = read(path).map_err(Failure::Usage)?;
                sweep
                    .resume(saved)
                    .map_err(|reason| Failure::Usage(format!("cannot resume from {}: {reason}", path.display())))?;
            }
            for number in [SIGINT, SIGTERM] {
                signal_hook::flag::register_usize(number, signal.clone(), number as usize)?;
            }
        }
        let threads = rayon::ThreadPoolBuilder::new().num_threads(self.threads.map_or(0, usize::from)).build();
        let threads = threads.map_err(|error| Failure::Usage(format!("cannot start the threads: {error}")))?;
        let style = ProgressStyle::with_template("{wide_bar} {percent:>3}%  {elapsed}, about {eta} to go")
            .unwrap_or(ProgressStyle::default_bar());
        let bar = ProgressBar::new(1000).with_style(style).with_finish(indicatif::ProgressFinish::AndClear);
        let mut saved_at: Option<Instant> = None;
        loop {
            threads.install(|| sweep.advance(STRIDE * threads.current_num_threads() as u64)).map_err(Failure::Usage)?;
            bar.set_position((sweep.progress() * 1000.0) as u64);
            let signal = Some(signal.load(Ordering::Relaxed) as i32).filter(|&signal| signal != 0 && !sweep.is_done());
            let due = saved_at.is_none_or(|at| at.elapsed().as_secs_f64() >= self.checkpoint_every);
            if let Some(path) = self.checkpoint.as_ref().filter(|_| due || signal.is_some() || sweep.is_done()) {
                files::write(path, serde_json::json!(sweep).to_string().as_bytes())
                    .map_err(|error| Failure::Usage(files::cannot_write(path, &error)))?;
                saved_at = Some(Instant::now());
                signal.inspect(|_| {
                    bar.suspend(|| console.remark(format!("stopped; the same command resumes from {}", path.display())))
                });
            }
            if signal.is_some() || sweep.is_done() {
                return Ok(signal);
            }
        }
    }
}
