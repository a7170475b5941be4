//! Every target gives the report that the command gives.

use crate::support::platform::{Platform, wine};
use crate::support::{Folder, repository, skip};
use crate::{game, playtest};
use boglc_codegen::{Cpu, Options, Target, wasm};
use boglc_frontend::source::Sources;
use boglc_frontend::{Entry, Request};
use boglc_lower::ir::Module;
use boglc_playtest::{Host, Playtest, Settings};
use std::io::{self, Read, Write};
use std::process::{Child, Command, Stdio};

#[test]
fn under_node() {
    compare(Platform::Web, |module, folder| {
        let options = wasm::Options { optimise: true, check_memory: true };
        folder.write("game.wasm", wasm::module(module, &options).unwrap());
        let mut node = Command::new("node");
        node.arg(repository("web/tests/playtest-server.js")).arg(folder.path("game.wasm"));
        node
    });
}

#[test]
fn under_wine() {
    if !Platform::others().contains(&Platform::Windows) {
        return;
    }
    compare(Platform::Windows, |module, folder| {
        let options = Options {
            architecture: Target::Windows.architecture(),
            cpu: Cpu::Baseline,
            optimise: true,
            debug_info: false,
            check_memory: true,
        };
        let object = boglc_codegen::object(module, &options).unwrap();
        folder.write("game.exe", Target::Windows.executable(&object, false).unwrap());
        wine::command(folder.path("game.exe")).unwrap()
    });
}

fn compare(platform: Platform, build: impl Fn(&Module, &Folder) -> Command) {
    if let Err(missing) = platform.is_ready() {
        return skip(&missing);
    }
    for name in ["no_draw", "empty_deck", "large_board", "level_scores", "no_base_case"] {
        let (folder, mut sources) = (Folder::with_game(&game(name)), Sources::default());
        let file = sources.add("game.bgl", game(name));
        let request = Request { entry: Entry::Default, ..Request::new(file) };
        let program = boglc_frontend::check(&sources, &request).program.unwrap();
        let here = Playtest::new(&program, &sources, None);
        boglc_lower::verify(here.module()).unwrap();

        let mut command = build(here.module(), &folder);
        let mut lane = Lane(command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap());
        let mut settings = Settings::new(3);
        (settings.games, settings.moves) = (Some(1000), 300);
        let report = here.run(&mut lane, &settings).unwrap();
        assert!(lane.0.wait().unwrap().success());
        let expected = playtest(&folder, "--seed 3 --games 1000 --moves 300").stdout;
        assert_eq!(report.to_string(), expected);
    }
}

struct Lane(Child);

impl Host for Lane {
    type Error = io::Error;

    fn lanes(&self) -> usize {
        1
    }

    fn send(&mut self, _: usize, request: &[u8]) -> io::Result<()> {
        let message = [&(request.len() as u64).to_le_bytes(), request].concat();
        self.0.stdin.as_mut().unwrap().write_all(&message)
    }

    fn receive(&mut self, _: usize) -> io::Result<Vec<u8>> {
        let (pipe, mut length) = (self.0.stdout.as_mut().unwrap(), [0; 8]);
        pipe.read_exact(&mut length)?;
        let mut response = vec![0; u64::from_le_bytes(length) as usize];
        pipe.read_exact(&mut response).map(|()| response)
    }

    fn seconds(&self) -> f64 {
        0.0
    }
}
