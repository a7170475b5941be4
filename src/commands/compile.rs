//! `boglc FILE`: compile to an executable, or stop at an earlier stage.

use crate::failure::{Failure, Outcome, shown};
use crate::load::{self, Entry, Loaded};
use crate::output::{self, Kind};
use crate::report::Reporter;
use crate::{pipeline, pointers, programs, system};
use boglc_codegen::{Architecture, Cpu};
use clap::{ValueEnum, ValueHint};
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
#[group(id = "compile")]
pub struct Arguments {
    /// The program to compile
    #[arg(value_hint = ValueHint::FilePath)]
    file: Option<PathBuf>,
    /// Taken only to explain the mistake.
    #[arg(hide = true)]
    surplus: Vec<PathBuf>,
    /// Where the result goes; `-` is standard output [default: the program's name, less its ending]
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    output: Option<PathBuf>,
    /// The expression that the game evaluates [default: main, play or result]
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true)]
    entry: Option<String>,
    /// What to make; text goes to standard output unless -o is given
    #[arg(long, value_name = "KIND", default_value = "exe")]
    emit: Emit,
    /// The machine that will run the game: x86_64, aarch64 or a triple [default: this one]
    #[arg(long)]
    target: Option<Architecture>,
    #[command(flatten)]
    showing: pipeline::Showing,
    #[command(flatten)]
    language: load::Language,
    #[command(flatten)]
    code: pipeline::Settings,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Emit {
    /// A standalone executable
    Exe,
    /// An ELF object
    Obj,
    /// The object that a game's object is linked with; needs no program
    Runtime,
    /// Assembly
    Asm,
    /// Cranelift's IR
    Clif,
    /// boglc's IR
    Ir,
    /// The typed program
    Typed,
    /// The source after the loop transformation
    Loops,
}

impl Emit {
    fn kind(self) -> Kind {
        match self {
            Self::Exe => Kind::Executable,
            Self::Obj | Self::Runtime => Kind::Object,
            Self::Asm | Self::Clif | Self::Ir | Self::Typed | Self::Loops => Kind::Text,
        }
    }
}

pub fn execute(arguments: Arguments, reporter: Reporter) -> Outcome {
    arguments.refuse_misplaced_command()?;
    let destination = arguments.destination()?;
    if let Some(path) = &destination {
        arguments.spare_programs(path)?;
    }
    let bytes = arguments.make(reporter)?;
    match destination {
        Some(path) => output::write(&path, &bytes, arguments.emit.kind()),
        None => output::print(bytes),
    }
}

impl Arguments {
    fn file(&self) -> Outcome<&Path> {
        let missing = "name the program to compile, as in `boglc game.bgl`";
        self.file.as_deref().ok_or_else(|| Failure::Usage(missing.to_owned()))
    }

    fn architecture(&self) -> Outcome<Architecture> {
        self.target.map_or_else(pipeline::host, Ok)
    }

    /// A misspelt command, or one that follows an option, arrives here as a file.
    fn refuse_misplaced_command(&self) -> Outcome {
        let Some(file) = &self.file else { return Ok(()) };
        let word = shown(file);
        let second = self.surplus.first().map(|second| shown(second));
        let is_no_program = !file.is_file() || second.is_some();
        let pointer = is_no_program.then(|| pointers::for_command(&word, second.as_deref()));
        let message = match (pointer.flatten(), second) {
            (Some(pointer), _) => pointer,
            (None, Some(second)) => format!(
                "boglc compiles one file at a time, but was given `{word}` and `{second}`\n  \
                 Name the result with `-o`, or see `boglc --help` for the commands."
            ),
            (None, None) => return Ok(()),
        };
        Err(Failure::Usage(message))
    }

    /// `None` is standard output.
    fn destination(&self) -> Outcome<Option<PathBuf>> {
        let Some(path) = &self.output else { return self.default_destination() };
        if path != Path::new("-") && !system::is_standard_output(path) {
            return Ok(Some(path.clone()));
        }
        if self.emit.kind() != Kind::Text && io::stdout().is_terminal() {
            let refusal = "machine code would garble the terminal; name a file with `-o`";
            return Err(Failure::Usage(refusal.to_owned()));
        }
        Ok(None)
    }

    fn default_destination(&self) -> Outcome<Option<PathBuf>> {
        let stem = || {
            let file = self.file()?;
            programs::game_name(file)
                .map(PathBuf::from)
                .ok_or(Failure::reading(file, "it is a folder"))
        };
        Ok(match self.emit {
            Emit::Exe => Some(stem()?),
            Emit::Obj => Some(stem()?.with_added_extension("o")),
            Emit::Runtime => Some(format!("bogl-runtime-{}.o", self.architecture()?).into()),
            _ => None,
        })
    }

    fn spare_programs(&self, path: &Path) -> Outcome {
        if let Some(file) = self.file.as_deref().filter(|file| file.is_dir()) {
            return Err(Failure::reading(file, "it is a folder"));
        }
        output::spare_sources(
            path,
            self.file.as_deref().into_iter().chain(self.language.prelude()),
        )?;
        if self.emit == Emit::Loops { Ok(()) } else { output::spare_programs(path) }
    }

    fn load(&self, reporter: Reporter) -> Outcome<Loaded> {
        let entry = match (&self.entry, self.emit) {
            (Some(expression), _) => Entry::Expression(expression),
            (None, Emit::Typed | Emit::Loops) => Entry::None,
            (None, _) => Entry::Default,
        };
        self.language.read(self.file()?)?.load(entry, reporter)
    }

    fn make(&self, reporter: Reporter) -> Outcome<Vec<u8>> {
        let module = || self.code.lower(&self.load(reporter)?, self.showing.boards);
        let options = || self.architecture().map(|target| self.code.codegen(target, Cpu::Baseline));
        Ok(match self.emit {
            Emit::Exe => pipeline::executable(&module()?, &options()?)?,
            Emit::Obj => boglc_codegen::object(&module()?, &options()?)?,
            Emit::Runtime => pipeline::runtime(self.architecture()?)?.to_vec(),
            Emit::Asm => boglc_codegen::assembly(&module()?, &options()?)?.into(),
            Emit::Clif => boglc_codegen::clif(&module()?, &options()?)?.into(),
            Emit::Ir => module()?.to_string().into(),
            Emit::Typed => self.load(reporter)?.program.to_string().into(),
            Emit::Loops => {
                let Loaded { sources, request, .. } = self.load(reporter)?;
                boglc_frontend::loops_text(&sources, request.program).into()
            }
        })
    }
}
