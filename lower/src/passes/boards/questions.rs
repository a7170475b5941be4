//! Replaces each `count` and longest run with code that finds it. Where the number is only compared,
//! it asks instead whether the number is reached, which can cost far less.

use crate::analysis::definitions::use_counts;
use crate::analysis::survey;
use crate::ir::builder::{Appender, Emit};
use crate::ir::*;
use crate::passes::tidy::tidy;
use crate::searches::{Searches, Shortcut};
use rustc_hash::FxHashMap;

/// Each comparison is a search of its own, so many of them would cost more than the number.
const MOST_COMPARISONS: u32 = 3;

/// By the variable that would hold the number: how to compare it, and the query.
type Shortcuts = FxHashMap<Variable, (Shortcut, Values)>;

pub fn run(module: &mut Module, optimise: bool) {
    let (graph, effects) = survey(module);
    let is_game_tree =
        graph.callees_first().any(|id| graph.is_recursive[id] && module.functions[id].sets_cells());
    let mut searches = Searches::new(module, is_game_tree);
    for id in graph.callees_first() {
        if !searches.module.functions[id].instructions().any(|i| i.op.is_question()) {
            continue;
        }
        let mut function = std::mem::take(&mut searches.module.functions[id]);
        let shortcuts =
            if optimise { shortcuts(&mut function, &searches) } else { Shortcuts::default() };
        expand(&mut function, &shortcuts, &mut searches);
        if optimise {
            tidy(&mut function, &effects);
        }
        searches.module.functions[id] = function;
    }
}

/// A comparison becomes a search of its own. Left where it is, that could repeat in a loop, or keep
/// the board alive past a `place`.
fn move_comparisons_up(function: &mut Function) {
    let questions = function.instructions().filter(|i| i.op.is_question());
    let mut comparisons: FxHashMap<Variable, Vec<Instruction>> =
        questions.map(|i| (i.results[0], Vec::new())).collect();
    for data in function.blocks.values_mut() {
        data.instructions.retain(|instruction| {
            let with_constant =
                comparison_of(instruction).filter(|(.., wanted)| wanted.constant().is_some());
            let moved = with_constant.and_then(|(number, ..)| comparisons.get_mut(&number));
            moved.map(|moved| moved.push(instruction.clone())).is_none()
        });
    }
    for data in function.blocks.values_mut() {
        for instruction in std::mem::take(&mut data.instructions) {
            let moved = instruction.results.first().and_then(|number| comparisons.remove(number));
            data.instructions.extend([instruction].into_iter().chain(moved.unwrap_or_default()));
        }
    }
}

fn shortcuts(function: &mut Function, searches: &Searches) -> Shortcuts {
    move_comparisons_up(function);
    let uses = use_counts(function);
    let mut compared: FxHashMap<Variable, (u32, Option<i64>)> = FxHashMap::default();
    for data in function.blocks.values() {
        for (at, question) in
            data.instructions.iter().enumerate().filter(|(_, i)| i.op.is_question())
        {
            let next = data.instructions[at + 1..].iter().take_while(|i| i.op.only_reads());
            for (number, comparison, wanted) in
                next.filter_map(comparison_of).filter(|each| each.0 == question.results[0])
            {
                let (count, most) = compared.entry(number).or_insert((0, Some(i64::MIN)));
                let wanted = wanted.constant().map(|n| n + i64::from(comparison.is_equality()));
                (*count, *most) = (*count + 1, most.zip(wanted).map(|(a, b)| a.max(b)));
            }
        }
    }
    let shortcut = |question: &Instruction| {
        let number = question.results[0];
        let &(count, most) = compared.get(&number)?;
        let shortcut = searches.shortcut(question.op, most)?;
        (count == uses[number] && count <= MOST_COMPARISONS)
            .then(|| (number, (shortcut, question.arguments.clone())))
    };
    function.instructions().filter(|i| i.op.is_question()).filter_map(shortcut).collect()
}

fn expand(function: &mut Function, shortcuts: &Shortcuts, searches: &mut Searches) {
    for block in function.blocks.keys() {
        for instruction in std::mem::take(&mut function.blocks[block].instructions) {
            let code = &mut Appender { function, block, site: instruction.site };
            if instruction.op.is_question() {
                if !shortcuts.contains_key(&instruction.results[0]) {
                    let answer = searches.answer(code, instruction.op, &instruction.arguments);
                    code.define_as(instruction.results[0], answer);
                }
            } else if let Some((number, comparison, wanted)) = comparison_of(&instruction)
                && let Some((shortcut, query)) = shortcuts.get(&number)
            {
                let mut holds = searches.reaches(code, *shortcut, query, wanted);
                if let Some(exact) = wanted.constant().filter(|_| comparison.is_equality()) {
                    let exceeds = searches.reaches(code, *shortcut, query, Value::int(exact + 1));
                    holds = code.binary(Binary::Xor, holds, exceeds);
                }
                if matches!(comparison, Comparison::Less | Comparison::NotEqual) {
                    holds = code.not(holds);
                }
                code.define_as(instruction.results[0], holds);
            } else {
                function.blocks[block].instructions.push(instruction);
            }
        }
    }
}

/// A variable that is ordered against any value, or equated with a constant that has a successor.
fn comparison_of(instruction: &Instruction) -> Option<(Variable, Comparison, Value)> {
    let (Op::Compare(comparison), &[Value::Variable(left), right]) =
        (instruction.op, &instruction.arguments[..])
    else {
        return None;
    };
    let qualifies = match comparison {
        Comparison::Less | Comparison::NotLess => true,
        Comparison::Equal | Comparison::NotEqual => right.constant().is_some_and(|n| n < i64::MAX),
        Comparison::Below | Comparison::NotBelow => false,
    };
    qualifies.then_some((left, comparison, right))
}
