//! One way to compile a program.

use crate::failure::{Failure, Kind};
use crate::reference::Reference;
use boglc_codegen::{Architecture, Cpu, link};
use boglc_lower::Boards;
use boglc_lower::ir::Module;
use std::fmt::{self, Display};

#[derive(Clone, Copy, Debug)]
pub struct Variant {
    pub architecture: Architecture,
    pub optimise: bool,
    pub boards: Boards,
    pub native_cpu: bool,
    pub check_memory: bool,
    pub debug_info: bool,
}

impl Variant {
    /// `-O0` on this machine and `-O2` on each architecture, with other options picked by `seed`.
    pub fn selection(seed: u64, architectures: &[Architecture]) -> Vec<Self> {
        let mut dice = fastrand::Rng::with_seed(!seed);
        let mut variants = Vec::new();
        for &architecture in architectures {
            let on_host = Some(architecture) == Architecture::host();
            for optimise in if on_host { &[false, true][..] } else { &[true] } {
                variants.push(Self {
                    architecture,
                    optimise: *optimise,
                    boards: match dice.u8(..10) {
                        0 => Boards::None,
                        1..=3 => Boards::Each,
                        _ => Boards::Last,
                    },
                    native_cpu: on_host && dice.bool(),
                    check_memory: dice.u8(..10) < 7,
                    debug_info: dice.u8(..20) == 0,
                });
            }
        }
        variants
    }

    pub fn executable(self, reference: &Reference) -> Result<Vec<u8>, Failure> {
        self.build(&self.lower(reference))
    }

    fn lower(self, reference: &Reference) -> Module {
        let options = boglc_lower::Options { optimise: self.optimise, boards: self.boards };
        boglc_lower::lower(&reference.program, &reference.sources, &options)
    }

    fn build(self, module: &Module) -> Result<Vec<u8>, Failure> {
        let Self { architecture, optimise, check_memory, debug_info, .. } = self;
        boglc_lower::verify(module).map_err(|error| Failure::new(Kind::InvalidIr, error))?;
        let cpu = if self.native_cpu { Cpu::Native } else { Cpu::Baseline };
        let options =
            boglc_codegen::Options { architecture, cpu, optimise, debug_info, check_memory };
        let object = boglc_codegen::object(module, &options)
            .map_err(|error| Failure::new(Kind::NotCompiled, error))?;
        link::executable(&object, architecture, debug_info)
            .map_err(|error| Failure::new(Kind::NotCompiled, error))
    }
}

/// As options of `boglc`.
impl Display for Variant {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let level = if self.optimise { 2 } else { 0 };
        let boards = format!("{:?}", self.boards).to_lowercase();
        let cpu = if self.native_cpu { "native" } else { "baseline" };
        write!(f, "-O{level} --target {} --cpu {cpu} --boards {boards}", self.architecture.name())?;
        let flags = [(self.check_memory, "--check-memory"), (self.debug_info, "-g")];
        flags.iter().filter(|(on, _)| *on).try_for_each(|(_, flag)| write!(f, " {flag}"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::machine::Game;
    use boglc_lower::ir::Op;

    const SHARING: &str = "game Sharing  type Board = Array (9, 9) of Int
        ramp : Board  ramp!(x, y) = x
        both : Board -> (Board, Board)  both(b) = (b, b)
        main : Int  main = let (a, b) = both(ramp) in a!(1, 1) + b!(2, 2)";

    #[test]
    fn the_memory_check_stops_a_game_that_miscounts() {
        let reference = Reference::new(SHARING).unwrap();
        let host = Architecture::host().unwrap();
        let variant = Variant { check_memory: true, ..Variant::selection(0, &[host])[0] };
        let without = |lost: Op| {
            let mut module = variant.lower(&reference);
            for block in module.functions.values_mut().flat_map(|f| f.blocks.values_mut()) {
                block.instructions.retain(|instruction| instruction.op != lost);
            }
            let game = Game::install(&variant.build(&module).unwrap(), host).unwrap();
            let ran = game.play(&[]).unwrap();
            (ran.status.code(), String::from_utf8(ran.stderr).unwrap())
        };
        assert_eq!(without(Op::Undo), (Some(0), String::new()));
        for (lost, cause) in [(Op::Release, "leaked"), (Op::Retain, "freed")] {
            let (status, message) = without(lost);
            assert!(status == Some(70) && message.contains(cause), "{status:?} {message}");
        }
    }
}
