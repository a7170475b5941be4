//! Checks that optimising does not make a game much slower, without a clock: QEMU logs each
//! block of straight-line code that it runs, and the count is the same on every run.

use crate::failure::{Failure, Kind};
use crate::machine::Game;
use crate::platform::{self, Platform};
use crate::reference::{Play, Reference};
use crate::variant::Variant;
use object::{Object, ObjectSymbol, SymbolKind};
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader};
use std::process::{Command, Stdio};

/// An optimised game may run this many times the blocks of the plain one, and `SLACK` more.
const FACTOR: usize = 3;
const SLACK: usize = 1_000;
/// Counting stops here.
const MOST: usize = 300_000;

/// Whether work can be counted here; if not, why.
pub fn is_ready() -> Result<(), String> {
    platform::is_installed(&emulator().ok_or("counting work needs Linux")?)
}

fn emulator() -> Option<String> {
    let Platform::Linux(architecture) = Platform::host()? else { return None };
    Some(platform::emulator(architecture))
}

pub fn compare(reference: &Reference, play: &Play, optimised: Variant) -> Result<(), Failure> {
    let game = |optimise| Variant { optimise, ..optimised }.install(reference);
    judge(&game(true)?, || game(false), play)
}

/// Most optimised games do so little that the plain one need not be built.
fn judge(
    optimised: &Game,
    plain: impl FnOnce() -> Result<Game, Failure>,
    play: &Play,
) -> Result<(), Failure> {
    let count = |game: &Game, most| blocks(game, play, most).expect("the emulator starts");
    let optimised = count(optimised, MOST);
    let enough = optimised.saturating_sub(SLACK) / FACTOR;
    let plain = if enough > 0 { count(&plain()?, enough) } else { 0 };
    if plain < enough {
        let detail = format!("{optimised} blocks of code ran, against {plain} at -O0");
        return Err(Failure::new(Kind::Slower, format!("{detail}\n{play}")));
    }
    Ok(())
}

fn blocks(game: &Game, play: &Play, most: usize) -> io::Result<usize> {
    let input = game.path().with_extension("in");
    fs::write(&input, play.input_text())?;
    let mut command = Command::new(emulator().expect("it is ready"));
    command.args(["-d", "exec,nochain", "-dfilter", &own_code(&fs::read(game.path())?)]);
    command.arg(game.path()).args(["--seed", &play.seed.to_string()]);
    command.stdin(File::open(input)?).stdout(Stdio::null()).stderr(Stdio::piped());
    let mut emulator = command.spawn()?;
    let log = BufReader::new(emulator.stderr.take().expect("a pipe"));
    let count = log.split(b'\n').take(most).count();
    emulator.kill()?;
    emulator.wait()?;
    Ok(count)
}

/// The addresses of the compiled program, without the runtime, whose printing would drown it.
fn own_code(executable: &[u8]) -> String {
    let file = object::File::parse(executable).expect("an executable");
    let is_own = |name: &str| name.starts_with("bogl.") || name.starts_with("boglc.");
    let functions = file.symbols().filter(|symbol| symbol.kind() == SymbolKind::Text);
    let own = functions.filter(|function| function.name().is_ok_and(is_own));
    let ranges: Vec<_> =
        own.map(|function| format!("{:#x}+{:#x}", function.address(), function.size())).collect();
    assert!(!ranges.is_empty(), "the game's functions have symbols");
    ranges.join(",")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::campaign::tests::is_testable;
    use crate::reference::Patience;

    #[test]
    fn a_game_that_repeats_its_work_is_flagged() {
        if !is_testable(is_ready()) {
            return;
        }
        let variant = Variant::for_counting(Platform::host().unwrap());
        let reference = |turns| {
            let loop_ =
                format!("let (n, x) = (0, input) in while n < {turns} do (n + 1, x * x + n)");
            Reference::new(&format!("game Work  main : (Int, Int)  main = {loop_}")).unwrap()
        };
        let (short, long) = (reference(5_000), reference(100_000));
        let play = &short.plays(&["3".into()], Patience::Ample).unwrap()[0];
        let verdict = |optimised: &Reference| {
            let plain = || Variant { optimise: false, ..variant }.install(&short);
            judge(&variant.install(optimised).unwrap(), plain, play).map_err(|failure| failure.kind)
        };
        assert_eq!(verdict(&short), Ok(()));
        assert_eq!(verdict(&long), Err(Kind::Slower));
    }
}
