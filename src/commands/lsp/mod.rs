//! `boglc lsp`: the Language Server Protocol, over `boglc_frontend::editor`.

mod abilities;
mod address;
mod diagnostics;
mod highlighting;
mod requests;
mod server;
mod text;
mod transport;
mod workspace;

use crate::failure::{Failure, Outcome};
use clap::ValueHint;
use server::Server;
use std::ops::ControlFlow;
use std::path::PathBuf;
use workspace::Workspace;

#[derive(clap::Args)]
pub struct Arguments {
    /// Definitions to read before each program
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    prelude: Option<PathBuf>,
    /// Accept only the language of the BoGL specification
    #[arg(long)]
    strict: bool,
    /// Some editors add this to every server's command
    #[arg(long, hide = true)]
    stdio: bool,
}

pub fn execute(arguments: Arguments) -> Outcome {
    let mut server = Server::new(Workspace::new(arguments.prelude, arguments.strict));
    let incoming = transport::listen()?;
    loop {
        // Edits that arrive during a check are checked together, when no more are waiting.
        let message = match incoming.try_recv() {
            Ok(message) => Some(message),
            Err(_) => server.publish().map(|()| incoming.recv().ok())?,
        };
        let flow = match message {
            Some(message) => server.receive(message?)?,
            None => ControlFlow::Break(()),
        };
        if flow.is_break() {
            // The protocol asks for status 1 unless a shutdown came first.
            return if server.is_shut_down() { Ok(()) } else { Err(Failure::Refused) };
        }
    }
}
