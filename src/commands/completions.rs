//! `boglc completions SHELL`

use crate::failure::Outcome;
use crate::output;
use clap::CommandFactory;

#[derive(clap::Args)]
pub struct Arguments {
    shell: clap_complete::Shell,
}

pub fn execute(arguments: Arguments) -> Outcome {
    let mut script = Vec::new();
    let mut command = crate::arguments::Arguments::command();
    clap_complete::generate(arguments.shell, &mut command, "boglc", &mut script);
    output::print(script)
}
