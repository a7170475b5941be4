//! The text of `--emit ir`.

use super::*;
use std::fmt::{self, Debug, Display, Formatter};

impl Display for Module {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let symbols = &self.interface.symbols;
        let tags = symbols.iter().enumerate().map(|(number, name)| format!("#{number} = {name}"));
        writeln!(f, "tags {}", list(tags.chain([format!("#{} = base", symbols.len())])))?;
        if !self.fields.is_empty() {
            writeln!(f, "cells {}", list(self.fields.iter().map(|field| word(field.width()))))?;
        }
        for id in self.functions.keys() {
            write!(f, "\n{}", self.print_function(id))?;
        }
        Ok(())
    }
}

impl Module {
    pub fn print_function(&self, id: FunctionId) -> String {
        Printer { module: self, function: &self.functions[id] }.to_string()
    }
}

struct Printer<'a> {
    module: &'a Module,
    function: &'a Function,
}

impl Display for Printer<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Function { name, results, .. } = self.function;
        let parameters = self.declarations(self.function.parameters());
        writeln!(f, "function {name}({parameters}) -> ({})", list(results.iter().map(word)))?;
        for (block, data) in &self.function.blocks {
            match &data.parameters[..] {
                _ if block == Function::ENTRY => {}
                [] => writeln!(f, "{block}:")?,
                parameters => writeln!(f, "{block}({}):", self.declarations(parameters))?,
            }
            for instruction in &data.instructions {
                writeln!(f, "    {}", self.instruction(instruction).trim_end())?;
            }
            writeln!(f, "    {}", self.exit(&data.exit).trim_end())?;
        }
        Ok(())
    }
}

impl Printer<'_> {
    fn declarations(&self, variables: &[Variable]) -> String {
        list(variables.iter().map(|variable| {
            let mode = if self.function.borrowed.contains(variable) { "borrowed " } else { "" };
            format!("{variable}: {mode}{}", word(self.function.variables[*variable]))
        }))
    }

    fn call(&self, kind: &str, callee: FunctionId, arguments: &[Value]) -> String {
        format!("{kind} {}({})", self.module.functions[callee].name, list(arguments))
    }

    fn instruction(&self, instruction: &Instruction) -> String {
        let action = match instruction.op {
            Op::Call(callee) => self.call("call", callee, &instruction.arguments),
            Op::Shared(callee) => self.call("shared", callee, &instruction.arguments),
            op => format!("{} {}", mnemonic(op), list(&instruction.arguments)),
        };
        match &instruction.results[..] {
            [] => action,
            results => format!("{} = {action}", self.declarations(results)),
        }
    }

    fn exit(&self, exit: &Exit) -> String {
        match exit {
            Exit::Jump(edge) => format!("jump {edge}"),
            Exit::Branch(condition, edges) => format!("branch {condition}, {}", list(edges)),
            Exit::Return(values) => format!("return {}", list(values)),
            Exit::TailCall(callee, arguments) => self.call("tail_call", *callee, arguments),
            Exit::Unreachable => "unreachable".to_owned(),
        }
    }
}

fn mnemonic(op: Op) -> String {
    match op {
        Op::Binary(binary) => word(binary),
        Op::Compare(comparison) => word(comparison),
        Op::Service(service) => word(service),
        Op::Quotient(operands) => format!("quotient.{}", word(operands)),
        Op::Remainder(operands) => format!("remainder.{}", word(operands)),
        Op::Gather { .. } => "gather".to_owned(),
        Op::LongestRun(lines) => format!("longest_run.{}", word(lines)),
        Op::HasRun { lines, length } => format!("has_run.{}.{length}", word(lines)),
        Op::Check(fault) => format!("check.{}", word(fault)),
        Op::LoadNote(note) => format!("load_note.{note}"),
        Op::StoreNote(note) => format!("store_note.{note}"),
        Op::Cell(field) => format!("cell.{field}"),
        Op::SetCell(reuse) => format!("set_cell.reuse_{}", word(reuse)),
        Op::Matches { field, cells } => format!("matches.{field}.x{cells}"),
        _ => word(op),
    }
}

impl Display for Value {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Variable(variable) => write!(f, "{variable}"),
            Self::Constant(Ty::Int, number) if i32::try_from(number).is_ok() => {
                write!(f, "{number}")
            }
            Self::Constant(Ty::Int | Ty::Lanes(_), bits) => write!(f, "{bits:#x}"),
            Self::Constant(Ty::Bool, truth) => write!(f, "{}", truth != 0),
            Self::Constant(Ty::Tag, number) => write!(f, "#{number}"),
            Self::Constant(Ty::Board, index) => write!(f, "board{index}"),
        }
    }
}

impl Display for Edge {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match &self.arguments[..] {
            [] => write!(f, "{}", self.target),
            arguments => write!(f, "{}({})", self.target, list(arguments)),
        }
    }
}

fn list(items: impl IntoIterator<Item = impl Display>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

/// A variant's name in snake case.
fn word(variant: impl Debug) -> String {
    let mut word = String::new();
    for letter in format!("{variant:?}").chars() {
        if letter.is_uppercase() && !word.is_empty() {
            word.push('_');
        }
        word.push(letter.to_ascii_lowercase());
    }
    word
}
