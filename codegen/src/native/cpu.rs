//! The processor to generate code for, the settings that follow, and what a game must then check when it starts.

use crate::{Architecture, Error};
use boglc_abi::CpuWord;
use cranelift_codegen::isa::{self, OwnedTargetIsa, TargetIsa};
use cranelift_codegen::settings::{self, Configurable, SettingKind};

#[derive(Clone, Debug)]
pub struct Options {
    pub architecture: Architecture,
    pub cpu: Cpu,
    pub optimise: bool,
    pub debug_info: bool,
    /// The game reports each use of a board's block to the runtime, and Cranelift checks its input.
    pub check_memory: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Cpu {
    /// x86-64-v2 or ARMv8.0.
    Baseline,
    Native,
    Named(String),
}

/// Games use nothing that came after ARMv8.0, so these all get the same code.
const AARCH64_NAMES: [&str; 8] = [
    "armv8-a",
    "armv9-a",
    "cortex-a53",
    "cortex-a72",
    "cortex-a76",
    "neoverse-n1",
    "neoverse-v1",
    "apple-m1",
];

/// Cranelift's flag, the name for players, and where the processor reports it.
type Feature = (&'static str, &'static str, CpuWord, u64);

const X86_FEATURES: [Feature; 19] = [
    ("has_sse3", "SSE3", CpuWord::Leaf1Ecx, 0),
    ("has_ssse3", "SSSE3", CpuWord::Leaf1Ecx, 9),
    ("has_sse41", "SSE4.1", CpuWord::Leaf1Ecx, 19),
    ("has_sse42", "SSE4.2", CpuWord::Leaf1Ecx, 20),
    ("has_popcnt", "POPCNT", CpuWord::Leaf1Ecx, 23),
    ("has_avx", "AVX", CpuWord::Leaf1Ecx, 28),
    ("has_avx", "AVX", CpuWord::Xcr0, 2),
    ("has_fma", "FMA", CpuWord::Leaf1Ecx, 12),
    ("has_avx2", "AVX2", CpuWord::Leaf7Ebx, 5),
    ("has_bmi1", "BMI1", CpuWord::Leaf7Ebx, 3),
    ("has_bmi2", "BMI2", CpuWord::Leaf7Ebx, 8),
    ("has_lzcnt", "LZCNT", CpuWord::ExtendedLeaf1Ecx, 5),
    ("has_avx512f", "AVX-512F", CpuWord::Leaf7Ebx, 16),
    ("has_avx512f", "AVX-512F", CpuWord::Xcr0, 7),
    ("has_avx512dq", "AVX-512DQ", CpuWord::Leaf7Ebx, 17),
    ("has_avx512vl", "AVX-512VL", CpuWord::Leaf7Ebx, 31),
    ("has_avx512vbmi", "AVX-512VBMI", CpuWord::Leaf7Ecx, 1),
    ("has_avx512vnni", "AVX-512VNNI", CpuWord::Leaf7Ecx, 11),
    ("has_avx512bitalg", "AVX-512BITALG", CpuWord::Leaf7Ecx, 12),
];

pub fn target_isa(options: &Options) -> Result<OwnedTargetIsa, Error> {
    let architecture = options.architecture;
    let mut builder = isa::lookup_by_name(architecture.triple()).map_err(Error::internal)?;
    let known: Vec<&str> = match architecture {
        Architecture::Aarch64 => AARCH64_NAMES.to_vec(),
        Architecture::X86_64 => {
            builder.iter().filter(|s| s.kind == SettingKind::Preset).map(|s| s.name).collect()
        }
    };
    match (&options.cpu, architecture) {
        (Cpu::Native, _) if std::env::consts::ARCH != architecture.name() => {
            return Err(Error::NativeCpuOfOtherMachine(architecture));
        }
        (Cpu::Named(name), _) if !known.contains(&name.as_str()) => {
            let known = known.into_iter().filter(|&known| known != "baseline").collect();
            return Err(Error::UnknownCpu { name: name.clone(), architecture, known });
        }
        (_, Architecture::Aarch64) => {}
        (Cpu::Baseline, _) => builder.enable("x86-64-v2").map_err(Error::internal)?,
        (Cpu::Named(name), _) => builder.enable(name).map_err(Error::internal)?,
        (Cpu::Native, _) => {
            cranelift_native::infer_native_flags(&mut builder).map_err(Error::internal)?
        }
    }
    builder.finish(shared_flags(options)?).map_err(Error::internal)
}

fn shared_flags(options: &Options) -> Result<settings::Flags, Error> {
    let truth = |on: bool| if on { "true" } else { "false" };
    let mut flags = settings::builder();
    for (name, value) in [
        // `lower` has done that work, and has placed each instruction with registers in mind.
        ("opt_level", "none"),
        ("log2_min_function_alignment", if options.optimise { "5" } else { "0" }),
        ("enable_verifier", truth(options.check_memory)),
        ("unwind_info", truth(options.debug_info)),
        // Tail calls need them, and the runtime follows them when the stack runs out.
        ("preserve_frame_pointers", "true"),
        // A large frame must not step over the stack's guard.
        ("enable_probestack", "true"),
        ("probestack_strategy", "inline"),
        ("enable_multi_ret_implicit_sret", "true"),
    ] {
        flags.set(name, value).map_err(Error::internal)?;
    }
    Ok(settings::Flags::new(flags))
}

pub fn required_features(isa: &dyn TargetIsa) -> Vec<(&'static str, CpuWord, u64)> {
    let flags = isa.isa_flags();
    let is_on = |name| flags.iter().any(|flag| flag.name == name && flag.as_bool() == Some(true));
    let required = X86_FEATURES.into_iter().filter(|&(flag, ..)| is_on(flag));
    required.map(|(_, name, word, bit)| (name, word, bit)).collect()
}
