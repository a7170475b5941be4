//! Examples as real executables.

use crate::case::Case;
use crate::support::{self, Folder};
use boglc_frontend::examples::Example;
use libtest_mimic::{Completion, Failed};
use std::path::PathBuf;

/// One way to compile and start a game.
#[derive(Clone)]
pub struct Build {
    pub name: &'static str,
    options: &'static [&'static str],
    /// The emulator if one is needed, or why such games cannot be run here.
    emulator: Result<Option<PathBuf>, String>,
}

impl Build {
    pub fn all() -> Vec<Self> {
        let native = |name, options| Self { name, options, emulator: Ok(None) };
        vec![
            native("O0", &["-O0", "--check-memory"]),
            native("O2", &["-O2"]),
            native("O2-checked", &["-O2", "--check-memory", "--cpu=native"]),
            Self { name: "aarch64", options: &["--target=aarch64"], emulator: aarch64_emulator() },
        ]
    }

    pub fn check(&self, case: &Case) -> Result<Completion, Failed> {
        match &self.emulator {
            Err(reason) if support::in_ci() => Err(reason.into()),
            Err(reason) => Ok(Completion::ignored_with(reason)),
            Ok(emulator) => {
                case.check_examples(|example| self.play(case, example, emulator.as_ref()).map(Some))
            }
        }
    }

    fn play(
        &self,
        case: &Case,
        example: &Example,
        emulator: Option<&PathBuf>,
    ) -> Result<Result<String, String>, String> {
        let folder = Folder::empty();
        let options = [&["--entry", &example.expression, "-o", "game"], self.options].concat();
        let compiled = folder.boglc(&case.arguments(&options));
        if compiled.status != Some(0) {
            return Err(format!("did not compile: {}", compiled.stderr));
        }
        let game = folder.path("game");
        let mut command = folder.command(emulator.unwrap_or(&game));
        command.args(emulator.map(|_| &game));
        let played = support::run(command, example.input_text());
        // A file may have the expected word in its name.
        let file_name = case.path.file_name().unwrap().to_string_lossy();
        match played.status {
            Some(0) => Ok(Ok(played.last_line().to_owned())),
            Some(1) => Ok(Err(played.stderr.replace(&*file_name, ""))),
            _ => Err(format!("{played:?}")),
        }
    }
}

fn aarch64_emulator() -> Result<Option<PathBuf>, String> {
    if !Folder::empty().boglc(&["--version"]).stdout.contains("aarch64") {
        return Err("this boglc was built without the aarch64 runtime".to_owned());
    }
    if cfg!(target_arch = "aarch64") {
        return Ok(None);
    }
    support::find_tool("qemu-aarch64").map(Some).ok_or("`qemu-aarch64` is not installed".to_owned())
}
