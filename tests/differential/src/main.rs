//! Differential testing: random programs must do the same compiled as in the evaluator.

mod campaign;
mod compare;
mod failure;
mod machine;
mod plan;
#[path = "../../support/platform/mod.rs"]
mod platform;
mod reference;
mod shrink;
mod variant;
mod work;

use campaign::Tally;
use clap::Parser;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::{Duration, Instant};

const PROGRAMS_BETWEEN_REPORTS: u64 = 1000;

/// Compiles random programs at -O2, at -O0 and for other targets, and compares what they do with the
/// evaluator. With no limit given, it runs until it is stopped.
#[derive(Parser)]
struct Arguments {
    /// The first seed; the next program has the next one [default: random]
    #[arg(long)]
    seed: Option<u64>,
    /// Stop after this many programs
    #[arg(long)]
    programs: Option<u64>,
    /// Stop after this many minutes
    #[arg(long)]
    minutes: Option<u32>,
    /// Stop after this many failures
    #[arg(long, default_value_t = 1)]
    failures: u64,
    #[command(flatten)]
    plan: plan::Plan,
    /// Report failures as they were generated
    #[arg(long)]
    no_shrink: bool,
    /// The folder for failing programs
    #[arg(long, default_value = "target/differential")]
    save: PathBuf,
    /// Print the seed's program and inputs, and run nothing
    #[arg(long, requires = "seed")]
    show: bool,
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let first = arguments.seed.unwrap_or_else(|| fastrand::u32(..).into());
    if arguments.show {
        let program = on_large_stack(|| campaign::program(first));
        println!("{}\n-- inputs: {}", program.source, program.inputs.join("; "));
        return ExitCode::SUCCESS;
    }
    match on_large_stack(|| run(&arguments, first)) {
        Ok(tally) => ExitCode::from(u8::from(tally.failures > 0)),
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(2)
        }
    }
}

fn run(
    arguments: &Arguments,
    first: u64,
) -> Result<Tally, Box<dyn std::error::Error + Send + Sync>> {
    arguments.plan.is_ready()?;
    let minutes = Duration::from_mins(arguments.minutes.unwrap_or(u32::MAX).into());
    let (started, mut tally) = (Instant::now(), Tally::default());
    while arguments.programs != Some(tally.programs())
        && tally.failures < arguments.failures
        && started.elapsed() < minutes
    {
        if tally.programs() % PROGRAMS_BETWEEN_REPORTS == 0 {
            println!("from seed {first}, {tally}");
        }
        let seed = first.wrapping_add(tally.programs());
        let Some(finding) = tally.try_seed(seed, &arguments.plan) else { continue };
        let finding = if arguments.no_shrink { finding } else { finding.shrunk() };
        let path = arguments.save.join(format!("{seed}.bgl"));
        println!("{}: {}", path.display(), finding.failure);
        std::fs::create_dir_all(&arguments.save)?;
        std::fs::write(path, finding.to_string())?;
    }
    println!("from seed {first}, {tally}");
    Ok(tally)
}

fn on_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    let thread = std::thread::Builder::new().stack_size(boglc_frontend::limits::STACK_BYTES);
    std::thread::scope(|scope| {
        let worker = thread.spawn_scoped(scope, work).expect("room for the stack");
        worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}
