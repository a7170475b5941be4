//! Ctrl-C while the game computes.

use core::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::{Place, services};
use crate::{
    process::{
        Stream,
        game::{self, bogl_game},
        stdout,
    },
    text::{Printable, Sink},
};

/// False while the game waits for an answer, and once it is over.
pub static IS_COMPUTING: AtomicBool = AtomicBool::new(false);

/// Names the function that was running. The process must then end: it was stopped at `place`,
/// which may be anywhere, so this allocates nothing.
pub fn report_interruption(place: Place) {
    if !IS_COMPUTING.load(Relaxed) || bogl_game.host.is_some() {
        return;
    }
    let mut running = None;
    if place.is_in_game() {
        stdout::flush();
        running = place.running();
    }
    let Some(function) = running.or_else(|| services::caller().running()) else { return };
    let mut out = Stream::Error;
    if out.is_terminal() {
        out.put("\n");
    }
    if let Some((file, line)) = game::file_and_line(function.site) {
        write!(out, "{}:{line}: ", Printable(file));
    }
    writeln!(
        out,
        "stopped while `{}` was running.\n\
         To see why it had not finished, put a `show` in it, \
         or follow its steps with `boglc explain --eval`.",
        Printable(game::text(&function.name))
    );
}
