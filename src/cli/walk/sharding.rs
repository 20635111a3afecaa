//! Which shard of a sweep this process does: the one that a flag names, or its task's in a Slurm job array.

use crate::cli::console::Console;
use crate::cli::export::Form;
use crate::physics::walk::shards::{Shard, Tasks};

/// A shard to do.
pub struct Assignment {
    pub shard: Shard,
    /// The numbers of the job array that it follows from, unless they are the shards' own.
    pub tasks: Option<Tasks>,
}

/// The shard to do, if the sweep is split. `saved` is that of the checkpoint, if there is one.
///
/// An array's variables describe only the present submission, which may be of one task that is being redone. So what is
/// inferred from them is always announced, and gives way to a checkpoint.
pub fn assign(
    flag: Option<&str>,
    form: Form,
    saved: Option<Shard>,
    console: &mut Console,
) -> Result<Option<Assignment>, String> {
    let is_shard_form = matches!(form, Form::Json | Form::Text);
    if let Some(text) = flag {
        let shard = Shard::parse(text)?;
        if !is_shard_form {
            return Err("a shard is JSON, so --shard cannot give CSV or SVG; ask `walk merge` for those".into());
        }
        return Ok(Some(Assignment { shard, tasks: None }));
    }
    let Some(task) = ArrayTask::from_environment().filter(|_| is_shard_form) else { return Ok(None) };
    if let Some(shard) = saved {
        console.remark(format!("note: array task {} does shard {shard}, which its checkpoint is for", task.id));
        return Ok(Some(Assignment { shard, tasks: None }));
    }
    let shard = task.shard().ok_or("this job array's tasks are not evenly numbered; give --shard I/N")?;
    let announcement = format!("note: array task {} does shard {shard}, going by Slurm's variables", task.id);
    console.remark(if shard == Shard::WHOLE {
        format!("{announcement}. That is the whole sweep; to redo one shard of several, give --shard I/N")
    } else {
        format!("{announcement}; --shard I/N names it outright")
    });
    let tasks = Some(task.tasks).filter(|&tasks| tasks != Tasks { first: 0, step: 1 });
    Ok(Some(Assignment { shard, tasks }))
}

/// This process's place in a Slurm job array.
struct ArrayTask {
    id: u32,
    count: u32,
    tasks: Tasks,
}

impl ArrayTask {
    fn from_environment() -> Option<ArrayTask> {
        let slurm = |name: &str| std::env::var(format!("SLURM_ARRAY_TASK_{name}")).ok()?.parse::<u32>().ok();
        let tasks = Tasks { first: slurm("MIN").unwrap_or(0), step: slurm("STEP").unwrap_or(1).max(1) };
        Some(ArrayTask { id: slurm("ID")?, count: slurm("COUNT")?, tasks })
    }

    fn shard(&self) -> Option<Shard> {
        let index = self.id.checked_sub(self.tasks.first)? / self.tasks.step;
        (index < self.count).then_some(Shard { index: index as usize, count: self.count as usize })
    }
}
