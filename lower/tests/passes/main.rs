//! What each pass does, read off the printed IR. That it keeps a program's meaning is for the
//! end-to-end and differential tests.

mod boards;
mod calls;
mod cells;
mod folding;
mod loops;
mod ranges;
mod references;
mod tables;
mod translation;

use boglc_frontend::source::Sources;
use boglc_frontend::{Entry, Request, check};
use boglc_lower::ir::Module;
use boglc_lower::{Boards, Options, lower, verify};

const SMALL_BOARD: &str = "type Player = {X, O} type Board = Array (3, 3) of Player & {Empty}
    blank : Board  blank!(x, y) = Empty ";
const LARGE_BOARD: &str = "type Board = Array (30, 20) of Int  blank : Board  blank!(x, y) = 0 ";

fn module(definitions: &[&str], options: Options) -> Module {
    let mut sources = Sources::default();
    let program = sources.add("test.bgl", format!("game Test {}", definitions.concat()));
    let checked = check(&sources, &Request { entry: Entry::Default, ..Request::new(program) });
    let messages: Vec<String> =
        checked.diagnostics.iter().map(|d| d.human(&sources, false)).collect();
    let program = checked.program.unwrap_or_else(|| panic!("{}", messages.join("\n")));
    let module = lower(&program, &sources, &options);
    verify(&module).unwrap();
    module
}

/// The program's own functions, without those that talk to the runtime.
struct Printed(String);

fn print(module: &Module) -> Printed {
    let own = module
        .functions
        .iter()
        .filter(|(_, function)| function.role != boglc_lower::ir::Role::Wire);
    Printed(own.map(|(id, _)| module.print_function(id)).collect())
}

fn optimised(definitions: &[&str]) -> Printed {
    print(&module(definitions, Options { optimise: true, boards: Boards::Last }))
}

fn plain(definitions: &[&str]) -> Printed {
    print(&module(definitions, Options { optimise: false, boards: Boards::Last }))
}

impl Printed {
    #[track_caller]
    fn has(&self, times: usize, text: &str) -> &Self {
        assert_eq!(self.0.matches(text).count(), times, "`{text}` in\n{}", self.0);
        self
    }

    #[track_caller]
    fn has_some(&self, text: &str) -> &Self {
        assert!(self.0.contains(text), "no `{text}` in\n{}", self.0);
        self
    }

    /// The blocks that branch back to themselves.
    #[track_caller]
    fn inner_loops(&self) -> Self {
        let mut blocks: Vec<String> = Vec::new();
        for line in self.0.lines() {
            if !line.starts_with(' ') {
                blocks.push(String::new());
            }
            *blocks.last_mut().unwrap() += &format!("{line}\n");
        }
        blocks.retain(|block| {
            let label = block.split('(').next().unwrap();
            block.lines().last().unwrap().contains(&format!(" {label}("))
        });
        assert!(!blocks.is_empty(), "no loop of one block in\n{}", self.0);
        Self(blocks.concat())
    }
}
