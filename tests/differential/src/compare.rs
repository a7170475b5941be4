//! Plays a compiled program and compares it with the evaluator.

use crate::failure::{Failure, Kind, catching_panics};
use crate::platform::{Platform, Ran};
use crate::reference::{Patience, Play, Reference};
use crate::variant::Variant;
use crate::work;
use boglc_generator::Program;
use boglc_lower::Boards;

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
    if variant.counted {
        return work::compare(reference, &plays[0], variant);
    }
    let game = variant.install(reference)?;
    // QEMU and Wine are slow to start.
    let is_quick = variant.platform == Platform::Web || Some(variant.platform) == Platform::host();
    for play in if is_quick { plays } else { &plays[..1] } {
        let ran = game.play(play).expect("the game starts");
        let expected = reference.output(play, variant.boards);
        judge(&ran, &expected, reference.error_phrases(play)).map_err(|mut failure| {
            failure.detail += &format!("\n{play}");
            failure
        })?;
    }
    Ok(())
}

fn judge(ran: &Ran, expected: &str, error: Option<[String; 2]>) -> Result<(), Failure> {
    let Ran { status, stdout: output, stderr: message } = ran;
    let right_error = match (status, &error) {
        (Some(0), None) => message.is_empty(),
        (Some(1), Some(phrases)) => phrases.iter().all(|phrase| mentions(message, phrase)),
        (Some(0 | 1), _) => false,
        _ => return Err(Failure::new(Kind::Crashed, format!("status {status:?}: {message}"))),
    };
    if !right_error {
        let detail = format!("expected: {error:?}\nfound: {}", message.trim_end());
        return Err(Failure::new(Kind::WrongError, detail));
    }
    if output != expected {
        return Err(Failure::new(Kind::WrongOutput, first_difference(expected, output)));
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
