//! A running game, from its first instruction to its exit status.

mod answers;
mod console;
mod freestanding;
mod game;
mod help;
mod machine;
mod playtest;
mod problem;
mod replay;
mod save;
mod session;
mod stdout;
#[cfg_attr(not(feature = "windows"), path = "linux/mod.rs")]
#[cfg_attr(feature = "windows", path = "windows/mod.rs")]
mod system;

use alloc::boxed::Box;

use self::{
    answers::Answers,
    console::{Console, Json, Plain, Terminal},
    game::{Game, bogl_game},
    problem::Problem,
};
use crate::options::Options;

/// The exit status of a fault in boglc itself, rather than in the game or its input.
const INTERNAL_ERROR: u8 = 70;

/// Each system gives it methods.
#[derive(Clone, Copy)]
enum Stream {
    Input,
    Output,
    Error,
}

/// The program's name is the first argument.
fn main(arguments: &[&[u8]]) -> u8 {
    if let Some(host) = bogl_game.host {
        return host();
    }
    let game = Game::load();
    let options = match Options::parse(arguments.get(1..).unwrap_or_default()) {
        Ok(options) => options,
        Err(message) => return Plain::new(false).fail(&Problem::usage(message)),
    };
    if options.help {
        help::usage(&game, arguments[0]);
        return 0;
    }
    let mut console = choose_console(&options);
    let played = machine::check_processor(&game)
        .and_then(|()| Answers::given(&game, &options))
        .and_then(|answers| session::play(&game, answers, &mut *console));
    match played {
        Ok(()) => 0,
        Err(problem) => console.fail(&problem),
    }
}

fn choose_console(options: &Options) -> Box<dyn Console> {
    if options.json {
        Box::new(Json::default())
    } else if Stream::Output.is_terminal() {
        Box::new(Terminal::new())
    } else {
        Box::new(Plain::new(options.input.is_none()))
    }
}

/// The one way out, but for signals.
fn exit(status: u8) -> ! {
    stdout::flush();
    system::exit(status)
}

/// Ends the game without allocating.
fn abort(message: &str, status: u8) -> ! {
    stdout::flush();
    for part in ["error: ", message, "\n"] {
        let _ = Stream::Error.write_all(part.as_bytes());
    }
    system::exit(status)
}
