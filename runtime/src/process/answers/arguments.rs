//! Answers from the command line.

use alloc::{format, string::String, vec, vec::Vec};

use boglc_abi::Base;

use super::Answers;
use crate::{
    literal::Parser,
    process::{
        game::{self, Game},
        problem,
    },
    schema::Type,
    text::Count,
    value::Words,
};

pub fn read(game: &Game, arguments: &[String]) -> Result<Answers, String> {
    one_each(game, arguments).or_else(|message| joined(game, arguments).ok_or(message))
}

fn one_each(game: &Game, arguments: &[String]) -> Result<Answers, String> {
    if arguments.len() > game.parameter_count() {
        let wanted = Count(game.parameter_count(), "argument");
        return Err(format!("{} takes {wanted}, but was given {}", game.name, arguments.len()));
    }
    let (mut answers, mut words) = (Answers::default(), Words::new());
    for argument in arguments {
        let question = game.question(answers.len());
        Parser::default().parse(argument, question.ty, &mut words).map_err(|mistake| {
            let subject = format!("the argument `{}`", question.parameter.unwrap_or_default());
            problem::should_be(&subject, question, mistake)
        })?;
        answers.push(&words.0);
    }
    Ok(answers)
}

/// Takes `1 2` for one parameter that is a pair, and `"(1, 2)"` for two parameters.
fn joined(game: &Game, arguments: &[String]) -> Option<Answers> {
    let elements: Vec<u64> =
        game::items(&game.raw.parameters).iter().map(|parameter| parameter.ty).collect();
    let is_single = elements.len() == 1;
    let mut schema = game.schema.clone();
    schema.types.push(Type { base: Base::Tuple, elements, symbols: vec![] });
    let ty = if is_single { game.question(0).ty } else { schema.ty(schema.types.len() as u64 - 1) };

    let (mut answers, mut words) = (Answers::default(), Words::new());
    let line = arguments.iter().fold(String::new(), |line, argument| line + " " + argument);
    Parser::default().parse(&line, ty, &mut words).ok()?;
    if is_single {
        answers.push(&words.0);
    } else {
        words.as_value(ty).parts().for_each(|part| answers.push(part.bytes));
    }
    (answers.len() > 0).then_some(answers)
}
