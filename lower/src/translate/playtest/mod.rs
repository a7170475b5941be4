//! A game that plays itself, for `boglc playtest`.
//!
//! Each call of its entry plays one game. It keeps its counters in notes: words that the host may
//! read and write, and leaves alone between games. It stops as at a hole when it has asked or
//! computed for too long, and the notes then say which.

mod budget;
mod choices;
mod plan;
mod routines;

pub use plan::{Choice, Event, Note, Plan, Repetition};

use super::Translator;
use crate::ir::{Module, Site};
use crate::{Boards, passes};
use boglc_frontend::source::Sources;
use boglc_frontend::typed::Program;

/// The optimised game, and the site of each of [`Plan::repetitions`].
///
/// # Panics
///
/// If the program was checked without an entry.
pub fn lower(program: &Program, sources: &Sources, plan: &Plan) -> (Module, Vec<Site>) {
    let mut translator = Translator::new(program, sources, Boards::Last);
    translator.plan = Some(plan);
    let sites = plan.repetitions.iter().map(|each| translator.site(each.blamed)).collect();
    let mut module = translator.module();
    (module.notes, module.interface.plays_itself) = (plan.notes(), true);
    passes::run(&mut module, true);
    module.functions.values_mut().for_each(|function| budget::enforce(function, plan));
    (module, sites)
}
