//! How [`Op::Count`] and [`Op::LongestRun`] are answered: every algorithm that looks at a whole
//! board, and the choice between them. All are written as IR.

pub mod bits;
mod logs;
mod matching;
mod rays;

use crate::ir::builder::{Appender, Builder, Emit};
use crate::ir::*;
use rustc_hash::FxHashMap;

/// Up to this many words of cells, a question is answered in place, with no loop or call.
const MOST_WORDS_IN_PLACE: usize = 2;
/// A block up to this size is turned into bits to look for lines; a larger one is scanned.
const MOST_MATCHED_WORDS: usize = 16;
/// Limits of a block's row masks: each number takes room, and a row has to fit a vector's lane.
const MOST_MASKED_NUMBERS: i64 = 8;
const LONGEST_MASKED_SIDE: i64 = 64;
/// Past this many bytes of masks for a number, it is faster to look around the last moves. In a
/// game tree that comes sooner: moves have much the same neighbours, so branches are well predicted.
const MOST_MASK_BYTES: i64 = 80;
const MOST_MASK_BYTES_IN_A_TREE: i64 = 48;
/// A smaller board is measured whole as fast as a log of its last moves is kept.
const LEAST_LOGGED_CELLS: i64 = 129;
const MOST_LOGGED_NUMBERS: i64 = 32;

/// A way to learn whether an answer reaches some number, for less than the answer costs.
#[derive(Clone, Copy)]
pub enum Shortcut {
    /// Stops at the first cell that matches.
    AnyMatch,
    Shifts(Lines),
    Masks(Lines),
    /// Looks around the last moves, and at the masks only where the log does not reach back.
    LogsThenMasks,
    Logs,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Routine {
    Count,
    AnyMatch,
    /// It takes a last argument, and may stop at a run of that length.
    LongestRun(Lines),
    /// It takes the length as a last argument, unless that is given here and masks are kept.
    HasLine(Option<u32>),
}

/// Writes answers into the functions of one module, and adds the routines that they call.
pub struct Searches<'a> {
    pub module: &'a mut Module,
    routines: FxHashMap<Routine, FunctionId>,
    is_game_tree: bool,
}

impl<'a> Searches<'a> {
    pub fn new(module: &'a mut Module, is_game_tree: bool) -> Self {
        Self { module, routines: FxHashMap::default(), is_game_tree }
    }

    /// `most` is the greatest number that the answer is asked to reach, if all are constants.
    pub fn shortcut(&self, question: Op, most: Option<i64>) -> Option<Shortcut> {
        let (grid, is_small) = (self.module.grid, self.words() <= MOST_WORDS_IN_PLACE);
        let Op::LongestRun(lines) = question else {
            return (!is_small && most.is_some_and(|most| most <= 1)).then_some(Shortcut::AnyMatch);
        };
        let holds_below = |limit: i64| self.module.cell_numbers().is_some_and(|n| n <= limit);
        let has_masks = grid.words() > 1
            && holds_below(MOST_MASKED_NUMBERS)
            && grid.width.max(grid.height) <= LONGEST_MASKED_SIDE
            && most.is_some_and(|most| most <= Module::LONGEST_MASKED_RUN);
        let has_logs = lines == Lines::All
            && holds_below(MOST_LOGGED_NUMBERS)
            && grid.cell_count() >= LEAST_LOGGED_CELLS;
        let most_bytes =
            if self.is_game_tree { MOST_MASK_BYTES_IN_A_TREE } else { MOST_MASK_BYTES };
        let has_many_masks = (grid.height + 1) * grid.row_mask_bytes() > most_bytes;
        match (has_masks, has_logs) {
            (true, true) if has_many_masks => Some(Shortcut::LogsThenMasks),
            (true, _) => Some(Shortcut::Masks(lines)),
            (false, true) => Some(Shortcut::Logs),
            (false, false) => (is_small && most.is_some()).then_some(Shortcut::Shifts(lines)),
        }
    }

    pub fn answer(&mut self, code: &mut Appender, question: Op, query: &[Value]) -> Value {
        match question {
            Op::LongestRun(lines) => self.call(
                code,
                Routine::LongestRun(lines),
                &[query, &[Value::int(i64::MAX)]].concat(),
            ),
            _ if self.words() > MOST_WORDS_IN_PLACE => self.call(code, Routine::Count, query),
            _ => {
                let words = matching::words(code, self.module.grid, query).into_iter();
                let counts: Values = words.map(|word| code.emit(Op::CountOnes, &[word])).collect();
                code.combine(Binary::Add, &counts, Value::int(0))
            }
        }
    }

    /// Whether the answer is at least `wanted`.
    pub fn reaches(
        &mut self,
        code: &mut Appender,
        shortcut: Shortcut,
        query: &[Value],
        wanted: Value,
    ) -> Value {
        let (grid, board) = (self.module.grid, query[0]);
        match (shortcut, wanted.constant()) {
            (_, Some(..=0)) => Value::TRUE,
            (Shortcut::AnyMatch, _) => self.call(code, Routine::AnyMatch, query),
            (Shortcut::Shifts(lines), Some(length)) => {
                let words = self.matching_words(code, query);
                bits::has_run(code, grid, &words, lines, length)
            }
            (Shortcut::Masks(lines), Some(length)) => {
                self.if_held(code, query, |this, code, number| {
                    this.module.row_masks = this.numbers();
                    code.emit(Op::HasRun { lines, length: length as u32 }, &[board, number])
                })
            }
            (Shortcut::LogsThenMasks, Some(length)) => {
                self.if_held(code, query, |this, code, number| {
                    this.call(code, Routine::HasLine(Some(length as u32)), &[board, number])
                })
            }
            (Shortcut::Logs, _) => {
                let found = self.if_held(code, query, |this, code, number| {
                    this.call(code, Routine::HasLine(None), &[board, number, wanted])
                });
                let is_trivial = code.compare(Comparison::Less, wanted, Value::int(1));
                code.binary(Binary::Or, found, is_trivial)
            }
            (_, None) => unreachable!("only logs are chosen for a length that varies"),
        }
    }

    /// How many words of bits it takes to find the cells that match.
    fn words(&self) -> usize {
        self.module.grid.words() * self.module.fields.len().max(1)
    }

    fn matching_words(&self, code: &mut impl Emit, query: &[Value]) -> Values {
        match self.module.fields.is_empty() {
            true => query.into(),
            false => matching::words(code, self.module.grid, query),
        }
    }

    fn numbers(&self) -> u32 {
        self.module.cell_numbers().expect("only such cells have masks or logs") as u32
    }

    /// Asks about the value looked for, which may be one that no cell can hold.
    fn if_held(
        &mut self,
        code: &mut Appender,
        query: &[Value],
        ask: impl FnOnce(&mut Self, &mut Appender, Value) -> Value,
    ) -> Value {
        let can_be_held =
            code.compare(Comparison::Below, query[1], Value::int(self.numbers().into()));
        let asked = code.select(can_be_held, query[1], Value::int(0));
        let answer = ask(self, code, asked);
        code.binary(Binary::And, answer, can_be_held)
    }

    fn call(&mut self, code: &mut impl Emit, routine: Routine, arguments: &[Value]) -> Value {
        if !self.routines.contains_key(&routine) {
            let function = self.routine(routine, arguments.len());
            self.routines.insert(routine, self.module.functions.push(function));
        }
        let callee = self.routines[&routine];
        code.typed(Op::Call(callee), arguments, self.module.functions[callee].results[0])
    }

    fn routine(&mut self, routine: Routine, arguments: usize) -> Function {
        let (name, result) = match routine {
            Routine::Count => ("count".to_owned(), Ty::Int),
            Routine::AnyMatch => ("any_match".to_owned(), Ty::Bool),
            Routine::LongestRun(lines) => {
                (format!("longest_run.{lines:?}").to_lowercase(), Ty::Int)
            }
            Routine::HasLine(_) => ("has_line".to_owned(), Ty::Bool),
        };
        let mut types = vec![Ty::Int; arguments];
        if !self.module.fields.is_empty() {
            types[0] = Ty::Board;
        }
        let mut code = Builder::new(&format!("boglc.{name}"), Site::default(), &types, &[result]);
        let (grid, parameters) = (self.module.grid, code.parameters());
        let answer = match routine {
            Routine::Count => matching::count(&mut code, grid, &parameters),
            Routine::AnyMatch => matching::any(&mut code, grid, &parameters),
            Routine::LongestRun(lines) => {
                let (&enough, query) = parameters.split_last().expect("it has a last argument");
                if self.words() > MOST_MATCHED_WORDS {
                    rays::longest_run(&mut code, self.module, query, lines, enough)
                } else {
                    let words = self.matching_words(&mut code, query);
                    bits::longest_run(&mut code, grid, &words, lines, enough)
                }
            }
            Routine::HasLine(masked) => self.has_line(&mut code, &parameters, masked),
        };
        code.finish(&[answer])
    }

    fn has_line(&mut self, code: &mut Builder, parameters: &[Value], masked: Option<u32>) -> Value {
        self.module.line_logs = self.numbers();
        let query = &parameters[..2];
        let length = masked.map_or_else(|| parameters[2], |length| Value::int(length.into()));
        logs::answer_if_logged(code, self.module, query, length);
        let (found, longest) = match masked {
            Some(length) => {
                self.module.row_masks = self.numbers();
                let found = code.emit(Op::HasRun { lines: Lines::All, length }, query);
                (found, Value::int(i64::from(length) - 1))
            }
            None => {
                let longest = self.call(code, Routine::LongestRun(Lines::All), parameters);
                (code.compare(Comparison::NotLess, longest, length), longest)
            }
        };
        code.return_if(found, Value::TRUE);
        code.effect(Op::RestartLog, &[query[0], query[1], longest]);
        Value::FALSE
    }
}
