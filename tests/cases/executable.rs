//! Examples as real executables and WebAssembly modules.

use crate::case::Case;
use crate::support::platform::Platform;
use crate::support::{self, Folder, PATIENCE};
use boglc_frontend::examples::Example;
use libtest_mimic::{Completion, Failed};

/// One way to compile and start a game.
#[derive(Clone)]
pub struct Build {
    pub name: &'static str,
    platform: Platform,
    options: &'static [&'static str],
    /// Why such games cannot be made or run here.
    obstacle: Option<String>,
}

const ON_THE_HOST: [(&str, &[&str]); 3] = [
    ("O0", &["-O0", "--check-memory"]),
    ("O2", &["-O2"]),
    ("O2-checked", &["-O2", "--check-memory", "--cpu=native"]),
];

impl Build {
    pub fn all() -> Vec<Self> {
        let build = |platform: Platform, (name, options)| Self {
            name,
            platform,
            options,
            obstacle: platform.is_ready().err(),
        };
        let hosts =
            Platform::host().into_iter().flat_map(|host| ON_THE_HOST.map(|way| build(host, way)));
        let others = Platform::others().into_iter().map(|other| {
            let options: &[_] = if other == Platform::Web { &["--emit=obj"] } else { &[] };
            build(other, (other.name(), options))
        });
        hosts.chain(others).collect()
    }

    pub fn check(&self, case: &Case) -> Result<Completion, Failed> {
        match &self.obstacle {
            Some(reason) if support::in_ci() => Err(reason.into()),
            Some(reason) => Ok(Completion::ignored_with(reason)),
            None => case.check_examples(|example| self.play(case, example).map(Some)),
        }
    }

    fn play(&self, case: &Case, example: &Example) -> Result<Result<String, String>, String> {
        let (folder, game) = (Folder::empty(), self.platform.file_name());
        let common = ["--entry", &example.expression, "--target", self.platform.name(), "-o", game];
        let compiled = folder.boglc(&case.arguments(&[&common, self.options].concat()));
        if compiled.status != Some(0) {
            return Err(format!("did not compile: {}", compiled.stderr));
        }
        // The seed that `boglc test` and the evaluator use.
        let (seed, input) = (["--seed", "1"], example.input_text());
        let played = self.platform.play(&folder.path(game), &seed, &input, PATIENCE.as_secs());
        let played = played.map_err(|error| format!("did not start: {error}"))?;
        // A file may have the expected word in its name.
        let file_name = case.path.file_name().unwrap().to_string_lossy();
        match played.status {
            Some(0) => Ok(Ok(played.last_line().to_owned())),
            Some(1) => Ok(Err(played.stderr.replace(&*file_name, ""))),
            _ => Err(format!("{played:?}")),
        }
    }
}
