//! One way to compile a program.

use crate::failure::{Failure, Kind};
use crate::reference::Reference;
use boglc_codegen::{Architecture, Cpu, link};
use boglc_lower::Boards;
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
        let Self { architecture, optimise, boards, check_memory, debug_info, .. } = self;
        let options = boglc_lower::Options { optimise, boards };
        let module = boglc_lower::lower(&reference.program, &reference.sources, &options);
        boglc_lower::verify(&module).map_err(|error| Failure::new(Kind::InvalidIr, error))?;
        let cpu = if self.native_cpu { Cpu::Native } else { Cpu::Baseline };
        let options =
            boglc_codegen::Options { architecture, cpu, optimise, debug_info, check_memory };
        let object = boglc_codegen::object(&module, &options)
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
