//! `boglc FILE`: compile to an executable, or stop at an earlier stage.

use crate::failure::{Failure, Outcome, shown};
use crate::load::{self, Entry, Loaded};
use crate::output::{self, Kind};
use crate::report::Reporter;
use crate::target::{self, Target};
use crate::{pipeline, pointers, programs, system};
use boglc_codegen::{Cpu, wasm};
use clap::{ValueEnum, ValueHint};
use std::env::consts::EXE_EXTENSION;
use std::ffi::OsStr;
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
    /// Where the game will run: web, windows, x86_64, aarch64 or a triple [default: this machine]
    #[arg(long)]
    target: Option<Target>,
    #[command(flatten)]
    showing: pipeline::Showing,
    #[command(flatten)]
    language: load::Language,
    #[command(flatten)]
    code: pipeline::Settings,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Emit {
    /// A standalone executable, or for the web a page
    Exe,
    /// An object file, or for the web a WebAssembly module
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

pub fn execute(arguments: Arguments, reporter: Reporter) -> Outcome {
    arguments.refuse_misplaced_command()?;
    let destination = arguments.destination()?;
    if let Some(path) = &destination {
        arguments.spare_programs(path)?;
    }
    let bytes = arguments.make(reporter)?;
    match destination {
        Some(path) => output::write(&path, &bytes, arguments.kind()),
        None => output::print(bytes),
    }
}

impl Arguments {
    fn file(&self) -> Outcome<&Path> {
        let missing = "name the program to compile, as in `boglc game.bgl`";
        self.file.as_deref().ok_or_else(|| Failure::Usage(missing.to_owned()))
    }

    fn target(&self) -> Outcome<Target> {
        self.target.map_or_else(|| target::host().map(Target::Native), Ok)
    }

    fn kind(&self) -> Kind {
        match self.emit {
            Emit::Exe if self.target == Some(Target::Web) => Kind::Data,
            Emit::Exe => Kind::Executable,
            Emit::Obj | Emit::Runtime => Kind::Data,
            Emit::Asm | Emit::Clif | Emit::Ir | Emit::Typed | Emit::Loops => Kind::Text,
        }
    }

    /// A misspelt command, or one that follows an option, arrives here as a file.
    fn refuse_misplaced_command(&self) -> Outcome {
        let Some(file) = &self.file else { return Ok(()) };
        let word = shown(file);
        let second = self.surplus.first().map(|second| shown(second));
        let is_no_program = !file.exists() || file.is_dir() || second.is_some();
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
            return Ok(Some(self.runnable(path)));
        }
        if self.kind() != Kind::Text && io::stdout().is_terminal() {
            let refusal = "the result would garble the terminal; name a file with `-o`";
            return Err(Failure::Usage(refusal.to_owned()));
        }
        Ok(None)
    }

    /// Where a program's name needs an ending, a game for this machine gets it.
    fn runnable(&self, path: &Path) -> PathBuf {
        let is_for_here =
            self.emit == Emit::Exe && self.target().ok() == target::host().ok().map(Target::Native);
        let is_bare = path.extension().is_none() && !path.is_dir() && !system::is_device(path);
        if is_for_here && is_bare && !EXE_EXTENSION.is_empty() {
            path.with_added_extension(EXE_EXTENSION)
        } else {
            path.into()
        }
    }

    fn default_destination(&self) -> Outcome<Option<PathBuf>> {
        let named = |suffix: fn(Target) -> &'static str| -> Outcome<PathBuf> {
            let file = self.file()?;
            let name = programs::game_name(file).ok_or(Failure::reading(file, "it is a folder"))?;
            Ok([name, suffix(self.target()?).as_ref()].join(OsStr::new("")).into())
        };
        Ok(Some(match self.emit {
            Emit::Exe => named(Target::game_suffix)?,
            Emit::Obj => named(Target::object_suffix)?,
            Emit::Runtime => {
                format!("bogl-runtime-{}{}", self.native()?, self.target()?.object_suffix()).into()
            }
            _ => return Ok(None),
        }))
    }

    fn native(&self) -> Outcome<boglc_codegen::Target> {
        match self.target()? {
            Target::Native(native) => Ok(native),
            Target::Web => Err(pipeline::not_for_web(match self.emit {
                Emit::Asm => "--emit asm",
                _ => "--emit runtime",
            })),
        }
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
        let options = || self.native().map(|native| self.code.codegen(native, Cpu::Baseline));
        let is_web = self.target == Some(Target::Web);
        Ok(match self.emit {
            Emit::Exe if is_web => {
                let (options, module) = (self.code.wasm()?, module()?);
                boglc_web::page(&module.interface.name, &wasm::module(&module, &options)?).into()
            }
            Emit::Obj if is_web => wasm::module(&module()?, &self.code.wasm()?)?,
            Emit::Clif if is_web => wasm::clif(&module()?, &self.code.wasm()?)?.into(),
            Emit::Exe => self.code.executable(&module()?, self.native()?, Cpu::Baseline)?,
            Emit::Obj => {
                self.native()?.linkable(boglc_codegen::object(&module()?, &options()?)?)?
            }
            Emit::Runtime => self.native()?.runtime()?,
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
