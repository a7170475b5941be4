//! Random BoGL programs that are well typed and always end.
//!
//! The generator shares no code with the compiler, so a program that the checker refuses shows a
//! fault in one of the two. Its types carry a range for each Int. That keeps most positions on the
//! board and most divisors away from zero, and tells it where the edges are.

mod boards;
mod budget;
mod code;
mod conditions;
mod costs;
mod counter;
mod definitions;
mod dice;
mod digest;
mod effects;
mod entry;
mod equations;
mod expressions;
mod games;
mod integers;
mod lines;
mod literals;
mod lookups;
mod loops;
mod mutation;
mod neighbours;
mod range;
mod recursion;
mod scans;
mod scope;
mod searches;
mod stencils;
mod theme;
mod twins;
mod types;
mod walks;
mod world;

pub use mutation::mutate;

/// A program whose entry is the value `main`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Program {
    pub source: String,
    /// Literals of type `Input`. In any order they are enough for the whole run.
    pub inputs: Vec<String>,
}

/// The same seed always gives the same program.
pub fn generate(seed: u64) -> Program {
    let mut dice = dice::Dice::new(seed);
    let world = world::World::new(&mut dice);
    let generator = Generator {
        weights: expressions::weights(&mut dice),
        reckless: dice.percent(20),
        uses_runs: world.theme.uses_runs(&mut dice),
        talks: dice.percent(25),
        draws: dice.percent(25),
        reads_only_in_main: dice.percent(35),
        dice,
        world,
        scope: scope::Scope::default(),
        budget: budget::Budget::default(),
        favourites: Vec::new(),
        callees: Vec::new(),
        digests: Vec::new(),
        definitions: Vec::new(),
        names_made: 0,
    };
    generator.program()
}

struct Generator {
    dice: dice::Dice,
    world: world::World,
    scope: scope::Scope,
    budget: budget::Budget,
    /// How often this program uses each kind of expression.
    weights: Vec<u32>,
    /// Whether the program may leave the board, divide by zero or reach a hole.
    reckless: bool,
    /// Whether the program asks for runs such as `longestRow`, which affects the board's layout.
    uses_runs: bool,
    /// Whether it uses `show`, and `random`.
    talks: bool,
    draws: bool,
    /// Then no board need be remembered for display while its searches run.
    reads_only_in_main: bool,
    /// The contents that are placed and counted most, so that runs form.
    favourites: Vec<code::Code>,
    callees: Vec<definitions::Callee>,
    digests: Vec<definitions::Callee>,
    definitions: Vec<String>,
    names_made: usize,
}
