//! Runs a sweep along a row sixteen bytes at a time.
//!
//! The loop must be one block that sets each cell of a stretch from cells of other boards. Its last
//! vector overlaps the one before, which is harmless, since it reads nothing that it writes.
//! Lanes are as wide as cells and wrap, so only a comparison needs its operands to fit them.
//!
//! No other pass knows of [`Ty::Lanes`], so this one comes last.

use crate::analysis::call_graph::CallGraph;
use crate::analysis::definitions::{Definitions, use_counts};
use crate::analysis::interval::Interval;
use crate::analysis::program_ranges::ProgramRanges;
use crate::analysis::ranges::Ranges;
use crate::ir::builder::{Appender, Emit};
use crate::ir::*;
use rustc_hash::FxHashMap;

const VECTOR_BYTES: u32 = 16;

/// What a value of the loop becomes.
#[derive(Clone, Copy)]
enum Form {
    /// The same in every lane.
    Uniform(Value),
    /// One more in each lane than in the one before; this is the first.
    Rising(Value),
    /// A Bool is all ones or all zeros.
    Lanes(Value),
}

struct Vectoriser<'a> {
    code: Appender<'a>,
    width: Width,
    forms: FxHashMap<Value, Form>,
}

pub fn run(module: &mut Module) {
    let width = match module.fields[..] {
        [field] if module.row_masks + module.line_logs == 0 && field.width() < Width::I64 => {
            field.width()
        }
        _ => return,
    };
    let sweeps = |function: &Function| {
        function.blocks.keys().filter(|&block| is_sweep(function, block)).collect::<Vec<_>>()
    };
    if module.functions.values().all(|function| sweeps(function).is_empty()) {
        return;
    }
    let ranges = ProgramRanges::with_known_cells(module, &CallGraph::new(module));
    for (id, function) in module.functions.iter_mut() {
        for block in sweeps(function) {
            vectorise(function, block, width, &ranges.functions[id]);
        }
    }
}

fn is_sweep(function: &Function, block: Block) -> bool {
    let data = &function.blocks[block];
    data.parameters.len() == 2
        && data.exit.edges().iter().any(|edge| edge.target == block)
        && data
            .instructions
            .iter()
            .any(|i| matches!(i.op, Op::SetCell(Reuse::Always | Reuse::Fresh)))
}

/// The index of the loop's counter, and its last value. The other parameter is the board.
fn shape(function: &Function, block: Block) -> Option<(usize, i64)> {
    let (data, definitions) = (&function.blocks[block], Definitions::new(function));
    let board = function.parameter_types(block).iter().position(|&ty| ty == Ty::Board)?;
    let Exit::Branch(condition, edges) = &data.exit else { return None };
    let back = edges.iter().position(|edge| edge.target == block)?;
    let (counter, next) = (data.parameters[1 - board].into(), &edges[back].arguments);
    let (Op::Compare(comparison), &[left, Value::Constant(_, end)]) = definitions.of(*condition)?
    else {
        return None;
    };
    let (Op::SetCell(_), set) = definitions.of(next[board])? else { return None };
    let (tested, offset) = definitions.split_offset(left);
    let goes_on = if back == 0 { comparison } else { comparison.negated() };

    let (uses, inside) =
        (use_counts(function), |variable| data.uses().filter(|&used| used == variable).count());
    let is_private = |variable| {
        next[board] == Value::from(variable) || inside(variable) == uses[variable] as usize
    };
    let qualifies = matches!(goes_on, Comparison::Less | Comparison::NotEqual)
        && tested == counter
        && matches!(offset, 0 | 1)
        && definitions.split_offset(next[1 - board]) == (counter, 1)
        && set[0] == data.parameters[board].into()
        && inside(data.parameters[board]) == 1
        && data.definitions().all(is_private)
        && edges[1 - back]
            .arguments
            .iter()
            .all(|&sent| sent == next[board] || !data.definitions().any(|own| sent == own.into()));
    qualifies.then_some((1 - board, end.checked_sub(offset)?))
}

fn vectorise(function: &mut Function, block: Block, width: Width, ranges: &Ranges) -> Option<()> {
    let (counter, last) = shape(function, block)?;
    let last_start = last.checked_sub((VECTOR_BYTES / width.bytes() - 1).into())?;
    let entries = function
        .blocks
        .iter()
        .filter(|&(from, _)| from != block)
        .flat_map(|(_, data)| data.exit.edges());
    let mut starts =
        entries.filter(|edge| edge.target == block).map(|edge| edge.arguments[counter].constant());
    if !starts.all(|start| start.is_some_and(|start| start <= last_start)) {
        return None;
    }

    let (scalar, mut read) = (function.blocks[block].clone(), ranges.reader(block));
    let (x, site) = (scalar.parameters[counter].into(), scalar.exit_site);
    function.blocks[block].instructions.clear();
    let code = Appender { function, block, site };
    let mut vectoriser =
        Vectoriser { code, width, forms: FxHashMap::from_iter([(x, Form::Rising(x))]) };
    let is_done = scalar.instructions.iter().all(|instruction| {
        let operands = read(instruction.arguments.len());
        let is_loop_test = scalar.exit.operands() == &instruction.result_values()[..];
        operands.and_then(|operands| vectoriser.instruction(instruction, operands)).is_some()
            || is_loop_test
                && scalar.values().filter(|value| *value == scalar.exit.operands()[0]).count() == 1
    });
    let mut code = vectoriser.code;
    if !is_done {
        function.blocks[block] = scalar;
        return None;
    }
    let goes_on = code.compare(Comparison::NotEqual, x, Value::int(last_start));
    let stepped = code.with_int(Binary::Add, x, (VECTOR_BYTES / width.bytes()).into());
    let is_whole = code.compare(Comparison::Less, stepped, Value::int(last_start));
    let next = code.select(is_whole, stepped, Value::int(last_start));
    let mut edges: [Edge; 2] = std::array::from_fn(|index| scalar.exit.edges()[index].clone());
    edges.sort_by_key(|edge| edge.target != block);
    edges[0].arguments[counter] = next;
    function.blocks[block].exit = Exit::Branch(goes_on, edges);
    Some(())
}

impl Vectoriser<'_> {
    fn instruction(&mut self, instruction: &Instruction, ranges: &[Interval]) -> Option<()> {
        use Form::*;
        let (op, result) = (instruction.op, *instruction.results.first()?);
        let form = |value: &Value| *self.forms.get(value).unwrap_or(&Uniform(*value));
        let forms: Vec<Form> = instruction.arguments.iter().map(form).collect();
        let (ty, lanes) = (self.code.function.variables[result], Ty::Lanes(self.width));
        let form = match (op, &forms[..]) {
            (Op::SetCell(Reuse::Always | Reuse::Fresh), &[Uniform(board), Rising(index), cell]) => {
                let cells = self.lanes(cell)?;
                let cells = self.as_number(cells, instruction.arguments[2]);
                let set = Instruction {
                    arguments: [board, index, cells][..].into(),
                    ..instruction.clone()
                };
                self.code.function.blocks[self.code.block].instructions.push(set);
                return Some(());
            }
            (Op::Cell(_), &[Uniform(board), Rising(index)]) => {
                let cells = self.code.typed(op, &[board, index], lanes);
                Lanes(match ty {
                    Ty::Bool => {
                        let zeros = self.splat(Value::int(0));
                        self.code.binary(Binary::Subtract, zeros, cells)
                    }
                    _ => cells,
                })
            }
            _ if !op.is_arithmetic() && !matches!(op, Op::Cell(_)) => return None,
            _ if let Some(scalars) =
                forms.iter().map(|form| form.uniform()).collect::<Option<Values>>() =>
            {
                Uniform(self.code.typed(op, &scalars, ty))
            }
            (Op::Binary(Binary::Add), &[Rising(a), Uniform(b)] | &[Uniform(b), Rising(a)]) => {
                Rising(self.code.binary(Binary::Add, a, b))
            }
            (Op::Number | Op::Tag, &[Lanes(own)]) => {
                Lanes(self.as_number(own, instruction.arguments[0]))
            }
            _ if self.works_on_lanes(op, ranges, instruction) => {
                let operands =
                    forms.iter().map(|&form| self.lanes(form)).collect::<Option<Values>>()?;
                Lanes(self.code.typed(op, &operands, lanes))
            }
            _ => return None,
        };
        self.forms.insert(result.into(), form);
        Some(())
    }

    fn works_on_lanes(&self, op: Op, ranges: &[Interval], instruction: &Instruction) -> bool {
        use Binary::*;
        let greatest = i64::MAX >> (64 - 8 * self.width.bytes());
        let all_within =
            |low: i64, high: i64| ranges.iter().all(|range| range.is_within(low, high));
        match op {
            Op::Binary(Add | Subtract | And | Or | Xor) | Op::Select => true,
            Op::Binary(Multiply) => self.width.bytes() > 1,
            Op::Compare(_) if self.code.function.type_of(instruction.arguments[0]) == Ty::Bool => {
                true
            }
            Op::Compare(Comparison::Less | Comparison::NotLess) => all_within(!greatest, greatest),
            Op::Compare(_) => all_within(!greatest, greatest) || all_within(0, 2 * greatest + 1),
            _ => false,
        }
    }

    fn lanes(&mut self, form: Form) -> Option<Value> {
        match form {
            Form::Lanes(lanes) => Some(lanes),
            Form::Rising(_) => None,
            Form::Uniform(scalar) => Some(self.splat(scalar)),
        }
    }

    fn splat(&mut self, scalar: Value) -> Value {
        let sign = if self.code.function.type_of(scalar) == Ty::Bool { -1 } else { 1 };
        let number = match scalar.constant() {
            Some(number) => Value::int(sign * number),
            None => {
                let number = self.code.number(scalar);
                self.code.with_int(Binary::Multiply, number, sign)
            }
        };
        self.code.typed(Op::Splat, &[number], Ty::Lanes(self.width))
    }

    /// Lanes of 0 and 1 for those of a Bool.
    fn as_number(&mut self, lanes: Value, scalar: Value) -> Value {
        if self.code.function.type_of(scalar) != Ty::Bool {
            return lanes;
        }
        let ones = self.splat(Value::int(1));
        self.code.binary(Binary::And, lanes, ones)
    }
}

impl Form {
    fn uniform(self) -> Option<Value> {
        match self {
            Self::Uniform(value) => Some(value),
            _ => None,
        }
    }
}
