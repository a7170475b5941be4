//! One way to compile a program.

use crate::failure::{Failure, Kind};
use crate::machine::Game;
use crate::platform::Platform;
use crate::reference::Reference;
use boglc_codegen::{Cpu, wasm};
use boglc_lower::Boards;
use boglc_lower::ir::Module;
use std::fmt::{self, Display};

#[derive(Clone, Copy, Debug)]
pub struct Variant {
    pub platform: Platform,
    pub optimise: bool,
    pub boards: Boards,
    pub native_cpu: bool,
    pub check_memory: bool,
    pub debug_info: bool,
    /// Whether its work is compared with the plain game's, and not its output with the evaluator's.
    pub counted: bool,
}

impl Variant {
    /// With boglc's default options.
    pub fn new(platform: Platform) -> Self {
        Self {
            platform,
            optimise: true,
            boards: Boards::Last,
            native_cpu: false,
            check_memory: false,
            debug_info: false,
            counted: false,
        }
    }

    /// It needs its symbols, and has no use for boards.
    pub fn for_counting(platform: Platform) -> Self {
        Self { counted: true, debug_info: true, boards: Boards::None, ..Self::new(platform) }
    }

    /// With its lesser options picked by chance.
    pub fn varied(self, dice: &mut fastrand::Rng) -> Self {
        if self.counted {
            return self;
        }
        let is_web = self.platform == Platform::Web;
        Self {
            // WebAssembly has a back end of its own, which must take plain code too.
            optimise: self.optimise && !(is_web && dice.u8(..4) == 0),
            boards: match dice.u8(..10) {
                0 | 1 => Boards::None,
                2..=4 => Boards::Each,
                _ => Boards::Last,
            },
            native_cpu: Some(self.platform) == Platform::host() && dice.bool(),
            check_memory: dice.u8(..10) < 6,
            debug_info: dice.u8(..20) == 0 && !is_web,
            ..self
        }
    }

    /// What a tally counts it as.
    pub fn label(self) -> &'static str {
        match self {
            Self { counted: true, .. } => "counted",
            Self { optimise: false, .. } if Some(self.platform) == Platform::host() => "-O0",
            _ => self.platform.name(),
        }
    }

    pub fn install(self, reference: &Reference) -> Result<Game, Failure> {
        let executable = self.build(&self.lower(reference))?;
        Ok(Game::install(&executable, self.platform).expect("a temporary folder"))
    }

    fn lower(self, reference: &Reference) -> Module {
        let options = boglc_lower::Options { optimise: self.optimise, boards: self.boards };
        boglc_lower::lower(&reference.program, &reference.sources, &options)
    }

    fn build(self, module: &Module) -> Result<Vec<u8>, Failure> {
        let Self { optimise, check_memory, debug_info, .. } = self;
        boglc_lower::verify(module).map_err(|error| Failure::new(Kind::InvalidIr, error))?;
        let not_compiled = |error: &dyn Display| Failure::new(Kind::NotCompiled, error);
        let Some(target) = self.platform.target() else {
            let options = wasm::Options { optimise, check_memory };
            return wasm::module(module, &options).map_err(|error| not_compiled(&error));
        };
        let cpu = if self.native_cpu { Cpu::Native } else { Cpu::Baseline };
        let architecture = target.architecture();
        let options =
            boglc_codegen::Options { architecture, cpu, optimise, debug_info, check_memory };
        let object =
            boglc_codegen::object(module, &options).map_err(|error| not_compiled(&error))?;
        target.executable(&object, debug_info).map_err(|error| not_compiled(&error))
    }
}

/// As options of `boglc`.
impl Display for Variant {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let level = if self.optimise { 2 } else { 0 };
        let boards = format!("{:?}", self.boards).to_lowercase();
        write!(f, "-O{level} --target {} --boards {boards}", self.platform.name())?;
        let flags = [
            (self.native_cpu, "--cpu native"),
            (self.check_memory, "--check-memory"),
            (self.debug_info, "-g"),
        ];
        flags.iter().filter(|(on, _)| *on).try_for_each(|(_, flag)| write!(f, " {flag}"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::reference::Patience;
    use boglc_lower::ir::Op;

    const SHARING: &str = "game Sharing  type Board = Array (9, 9) of Int
        ramp : Board  ramp!(x, y) = x
        both : Board -> (Board, Board)  both(b) = (b, b)
        main : Int  main = let (a, b) = both(ramp) in a!(1, 1) + b!(2, 2)";

    #[test]
    fn the_memory_check_stops_a_game_that_miscounts() {
        let reference = Reference::new(SHARING).unwrap();
        let host = Platform::host().unwrap();
        let variant = Variant { optimise: false, check_memory: true, ..Variant::new(host) };
        let play = &reference.plays(&[], Patience::Little).unwrap()[0];
        let without = |lost: Op| {
            let mut module = variant.lower(&reference);
            for block in module.functions.values_mut().flat_map(|f| f.blocks.values_mut()) {
                block.instructions.retain(|instruction| instruction.op != lost);
            }
            let game = Game::install(&variant.build(&module).unwrap(), host).unwrap();
            let ran = game.play(play).unwrap();
            (ran.status, ran.stderr)
        };
        assert_eq!(without(Op::Undo), (Some(0), String::new()));
        for (lost, cause) in [(Op::Release, "leaked"), (Op::Retain, "freed")] {
            let (status, message) = without(lost);
            assert!(status == Some(70) && message.contains(cause), "{status:?} {message}");
        }
    }
}
