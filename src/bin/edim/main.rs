//! The `edim` command. `doc/command.md` is its manual; the mathematics is all in the library.

mod answer;
mod arguments;
mod failure;
mod guides;
mod input;
mod jobs;
mod json;
mod output;
mod process;
mod progress;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::Parser;
use edim::Context;

use arguments::{Arguments, Command, Settings};
use failure::Result;
use input::Reader;
use output::Printer;

fn main() -> ExitCode {
    process::handle_signals();
    let outcome = run(&Arguments::parse());
    progress::end();
    outcome.map_or_else(
        |failure| {
            if let Some(message) = failure.message() {
                // Without a standard error, the status is all that can be said.
                let _ = writeln!(io::stderr(), "edim: {message}");
            }
            failure.status().into()
        },
        |()| ExitCode::SUCCESS,
    )
}

fn run(Arguments { command, settings }: &Arguments) -> Result<()> {
    let ctx = context(settings)?;
    let reader = Reader::new(&ctx, settings);
    let printer = Printer::new(&ctx, settings);
    let answer = match command {
        Command::Invariant(job) => jobs::invariant(&ctx, &reader, job)?,
        Command::Other(job) => {
            printer.check(&job.destinations())?;
            jobs::other(&ctx, &reader, job)?
        }
        Command::Guide(guide) => return guides::write(guide),
    };
    printer.deliver(answer)
}

fn context(settings: &Settings) -> Result<Context> {
    if let Some(bytes) = settings.memory {
        process::limit_memory(bytes)?;
    }
    let ctx = Context::from_env()?
        .with_threads(settings.threads.map_or(0, usize::from))
        .with_cancel(process::was_interrupted);
    Ok(progress::watch(ctx))
}
