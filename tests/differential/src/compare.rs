//! Plays a compiled program and compares it with the evaluator.

use crate::failure::{Failure, Kind, catching_panics};
use crate::machine::Game;
use crate::reference::{Patience, Play, Reference};
use crate::variant::Variant;
use boglc_codegen::Architecture;
use boglc_generator::Program;
use boglc_lower::Boards;
use std::process::Output;

/// Past this, showing every board would take most of the run's time.
const MOST_CELLS_SHOWN: usize = 30_000;

/// Gives whether the program reached a result and not a run-time error.
pub fn compare(
    program: &Program,
    variants: &[Variant],
    patience: Patience,
) -> Result<bool, Failure> {
    let (reference, plays) = catching_panics(|| {
        let refused = |why| Failure::new(Kind::Refused, why);
        let reference = Reference::new(&program.source).map_err(refused)?;
        let plays = reference.plays(&program.inputs, patience).map_err(refused)?;
        Ok((reference, plays))
    })?;
    for mut variant in variants.iter().copied() {
        let verbose = |play| reference.cells_placed(play) > MOST_CELLS_SHOWN;
        if matches!(variant.boards, Boards::Each) && plays.iter().any(verbose) {
            variant.boards = Boards::Last;
        }
        catching_panics(|| compare_variant(&reference, &plays, variant))
            .map_err(|failure| Failure { variant: Some(variant), ..failure })?;
    }
    Ok(plays[0].reached_result())
}

fn compare_variant(reference: &Reference, plays: &[Play], variant: Variant) -> Result<(), Failure> {
    let executable = variant.executable(reference)?;
    let game = Game::install(&executable, variant.architecture).expect("a temporary folder");
    // An emulator is slow to start.
    let emulated = Some(variant.architecture) != Architecture::host();
    for play in if emulated { &plays[..1] } else { plays } {
        let ran = game.play(&play.inputs).expect("the game starts");
        let expected = reference.output(play, variant.boards);
        judge(&ran, &expected, reference.error_phrases(play)).map_err(|mut failure| {
            failure.detail += &format!("\ninputs read: {}", play.inputs.join("; "));
            failure
        })?;
    }
    Ok(())
}

fn judge(ran: &Output, expected: &str, error: Option<[String; 2]>) -> Result<(), Failure> {
    let (output, message) =
        (String::from_utf8_lossy(&ran.stdout), String::from_utf8_lossy(&ran.stderr));
    let right_error = match (ran.status.code(), &error) {
        (Some(0), None) => message.is_empty(),
        (Some(1), Some(phrases)) => phrases.iter().all(|phrase| mentions(&message, phrase)),
        (Some(0 | 1), _) => false,
        _ => return Err(Failure::new(Kind::Crashed, format!("{} {message}", ran.status))),
    };
    if !right_error {
        let detail = format!("expected: {error:?}\nfound: {}", message.trim_end());
        return Err(Failure::new(Kind::WrongError, detail));
    }
    if output != expected {
        return Err(Failure::new(Kind::WrongOutput, first_difference(expected, &output)));
    }
    Ok(())
}

/// Line 12 is no mention of line 1.
fn mentions(message: &str, phrase: &str) -> bool {
    message.split(phrase).skip(1).any(|after| !after.starts_with(|c: char| c.is_ascii_digit()))
}

fn first_difference(expected: &str, found: &str) -> String {
    let same = expected.lines().zip(found.lines()).take_while(|(a, b)| a == b).count();
    let line = |text: &str| -> String {
        text.lines().nth(same).unwrap_or("no more output").chars().take(400).collect()
    };
    format!("line {}\nexpected: {}\nfound:    {}", same + 1, line(expected), line(found))
}
