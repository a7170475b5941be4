//! Checks that a module is well formed: single definitions that dominate their uses, and types.

mod remembered;

use crate::analysis::cfg::Cfg;
use crate::ir::*;
use cranelift_entity::SecondaryMap;

type Outcome = Result<(), String>;

/// Describes the first fault, which is always a fault of the compiler.
pub fn verify(module: &Module) -> Outcome {
    for (id, function) in &module.functions {
        let verifier = Verifier { module, function };
        let outcome = verifier.definitions().and_then(|()| verifier.types());
        outcome.map_err(|fault| format!("{fault}, in\n{}", module.print_function(id)))?;
    }
    remembered::culprit(module).map_or(Ok(()), |id| {
        Err(format!("an overwritten board may be shown, in\n{}", module.print_function(id)))
    })
}

struct Verifier<'a> {
    module: &'a Module,
    function: &'a Function,
}

impl Verifier<'_> {
    fn definitions(&self) -> Outcome {
        let cfg = Cfg::new(self.function);
        if !cfg.predecessors[Function::ENTRY].is_empty() {
            return Err("an edge leads to the entry block".to_owned());
        }
        let mut homes: SecondaryMap<Variable, Option<Block>> = SecondaryMap::new();
        for &block in &cfg.order {
            let data = &self.function.blocks[block];
            let steps = data.instructions.iter().map(|i| (&i.arguments[..], &i.results[..]));
            let exit: Vec<Value> = data.exit.values().collect();
            let start = [(&[][..], &data.parameters[..])];
            for (used, defined) in start.into_iter().chain(steps).chain([(&exit[..], &[][..])]) {
                for variable in used.iter().filter_map(|value| value.variable()) {
                    if !homes[variable].is_some_and(|home| cfg.dominates(home, block)) {
                        return Err(format!("{variable} is used in {block} before it is defined"));
                    }
                }
                if let Some(twice) = defined.iter().find(|&&v| homes[v].replace(block).is_some()) {
                    return Err(format!("{twice} is defined twice"));
                }
            }
        }
        Ok(())
    }

    fn types(&self) -> Outcome {
        for (block, data) in &self.function.blocks {
            if let Some(bad) = data.instructions.iter().position(|i| !self.is_typed(i)) {
                return Err(format!("instruction {bad} of {block} is ill-typed"));
            }
            let fits = |edge: &Edge| {
                self.types_of(&edge.arguments) == self.function.parameter_types(edge.target)
            };
            if !self.is_exit_typed(&data.exit) || !data.exit.edges().iter().all(fits) {
                return Err(format!("the exit of {block} is ill-typed"));
            }
        }
        Ok(())
    }

    fn types_of(&self, values: &[Value]) -> Vec<Ty> {
        values.iter().map(|&value| self.function.type_of(value)).collect()
    }

    fn has_signature(&self, callee: FunctionId, parameters: &[Ty], results: &[Ty]) -> bool {
        let callee = &self.module.functions[callee];
        callee.parameter_types(Function::ENTRY) == parameters && callee.results == results
    }

    fn is_exit_typed(&self, exit: &Exit) -> bool {
        let operands = self.types_of(exit.operands());
        match exit {
            Exit::Branch(..) => operands == [Ty::Bool],
            Exit::Return(_) => operands == self.function.results,
            Exit::TailCall(to, _) => self.has_signature(*to, &operands, &self.function.results),
            Exit::Jump(_) | Exit::Unreachable => true,
        }
    }

    fn is_typed(&self, instruction: &Instruction) -> bool {
        use Ty::*;
        let arguments = self.types_of(&instruction.arguments);
        let results = self.types_of(&instruction.result_values());
        let fields = || self.module.fields.iter().map(|field| field.ty);
        let field = |index: u32| fields().nth(index as usize);
        match (instruction.op, &arguments[..], &results[..]) {
            (Op::Binary(_) | Op::Quotient(_) | Op::Remainder(_), [Int, Int], [Int]) => true,
            (Op::Binary(Binary::And | Binary::Or | Binary::Xor), [Bool, Bool], [Bool]) => true,
            (Op::Compare(_), [Int, Int], [Bool]) => true,
            (Op::Compare(Comparison::Equal | Comparison::NotEqual), [a, b], [Bool]) => {
                a == b && *a != Board
            }
            (Op::Select, [Bool, a, b], [result]) => a == b && a == result && *a != Board,
            (Op::CountOnes | Op::LeadingZeros | Op::TrailingZeros, [Int], [Int])
            | (Op::Number, [Bool | Tag], [Int]) => true,
            (Op::Splat, [Int], [Lanes(_)]) => true,
            (Op::Binary(_) | Op::Compare(_) | Op::Select, all, [lanes @ Lanes(_)]) => {
                all.iter().all(|ty| ty == lanes)
            }
            (Op::Cell(0), [Board, Int], [Lanes(width)])
            | (Op::SetCell(Reuse::Always | Reuse::Fresh), [Board, Int, Lanes(width)], [Board]) => {
                self.module.fields.iter().map(|field| field.width()).eq([*width])
            }
            (Op::Tag, [Int], [Tag]) => true,
            (Op::Lookup, [Int, entries @ ..], [result]) => {
                let is_constant = |entry: &Value| entry.constant().is_some();
                entries.iter().all(|entry| entry == result)
                    && instruction.arguments[1..].iter().all(is_constant)
            }
            (Op::Gather { .. }, words, [Tag]) => words.iter().all(|&word| word == Int),
            (Op::LongestRun(_), [Int], [Int]) => true,
            (Op::Count | Op::LongestRun(_), [Board, numbers @ ..], [Int]) => {
                fields().map(|_| &Int).eq(numbers)
            }
            (Op::Check(_), [Bool, Int, Int], []) => true,
            (Op::Call(callee) | Op::Shared(callee), ..) => {
                self.has_signature(callee, &arguments, &results)
            }
            (Op::Service(Service::ReadInput | Service::Put | Service::Show), [Int], []) => true,
            (Op::Draw, [Int], [Int]) => Module::GENERATOR < self.module.notes,
            (Op::LoadNote(note), [], [Int]) | (Op::StoreNote(note), [Int], []) => {
                note < self.module.notes
            }
            (Op::Service(Service::Take), [], [Int | Bool | Tag]) => true,
            (Op::Service(Service::Seed), [], [Int]) => true,
            (Op::Service(Service::ShowBoard), [], []) => true,
            (Op::Remember, _, []) | (Op::Recall, [], [Bool, ..]) => true,
            (Op::NewBoard, [], [Board]) | (Op::SameCells, [Board, Board], [Bool]) => true,
            (Op::Unshare, [Board], [Board]) => true,
            (Op::HasRun { .. }, [Board, Int], [Bool]) => self.module.row_masks > 0,
            (Op::Log, [Board, Int], [Int, Int])
            | (Op::LoggedCell, [Board, Int, Int], [Int])
            | (Op::RestartLog, [Board, Int, Int], []) => self.module.line_logs > 0,
            (Op::Cell(index), [Board, Int], [result]) => field(index) == Some(*result),
            (Op::SetCell(_), [Board, Int, cell @ ..], [Board]) => fields().eq(cell.iter().copied()),
            (Op::Matches { field: index, .. }, [Board, Int, Int], [Int]) => field(index).is_some(),
            (Op::Undo, [Board, Int, cell @ .., Board] | [Board, Int, cell @ ..], []) => {
                fields().eq(cell.iter().copied())
            }
            (Op::Retain | Op::Release, [Board], []) => true,
            _ => false,
        }
    }
}
