//! Values, and how a game writes them.

use crate::typed::Program;
use crate::types::{Base, SymbolId, TypeId, Types};
use std::fmt;
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    Int(i64),
    Bool(bool),
    Symbol(SymbolId),
    Tuple(Arc<Vec<Value>>),
    /// Row by row.
    Board(Arc<Vec<Value>>),
}

/// A value of the wrong kind is a fault in the checker, so these panic.
impl Value {
    pub(super) fn int(&self) -> i64 {
        if let Value::Int(value) = self { *value } else { self.stuck("an Int") }
    }

    pub(super) fn bool(&self) -> bool {
        if let Value::Bool(value) = self { *value } else { self.stuck("a Bool") }
    }

    pub(super) fn elements(&self) -> &[Value] {
        if let Value::Tuple(elements) = self { elements } else { self.stuck("a tuple") }
    }

    pub(super) fn cells(&self) -> &[Value] {
        if let Value::Board(cells) = self { cells } else { self.stuck("a Board") }
    }

    #[cold]
    pub(super) fn stuck(&self, wanted: &str) -> ! {
        panic!("evaluation is stuck: {self:?} is not {wanted}")
    }
}

impl Value {
    pub fn belongs_to(&self, ty: TypeId, types: &Types) -> bool {
        match (self, &types[ty].base) {
            (Value::Symbol(symbol), _) => types[ty].has(*symbol),
            (Value::Tuple(values), Some(Base::Tuple(elements))) => {
                values.len() == elements.len()
                    && values.iter().zip(elements).all(|(value, &ty)| value.belongs_to(ty, types))
            }
            (Value::Int(_), Some(Base::Int))
            | (Value::Bool(_), Some(Base::Bool))
            | (Value::Board(_), Some(Base::Board)) => true,
            _ => false,
        }
    }

    /// As a literal: `(1, X)`, `[X, O; Empty, X]`.
    pub fn display<'a>(&'a self, program: &'a Program) -> impl fmt::Display + 'a {
        fmt::from_fn(move |out| self.write(program, out))
    }

    fn write(&self, program: &Program, out: &mut fmt::Formatter) -> fmt::Result {
        let (open, values, row, close) = match self {
            Value::Int(value) => return write!(out, "{value}"),
            Value::Bool(value) => return out.write_str(if *value { "True" } else { "False" }),
            Value::Symbol(symbol) => return out.write_str(&program.symbols[*symbol]),
            Value::Tuple(elements) => ("(", elements, elements.len(), ")"),
            Value::Board(cells) => ("[", cells, program.board.width as usize, "]"),
        };
        for (index, value) in values.iter().enumerate() {
            out.write_str(if index == 0 {
                open
            } else if index % row == 0 {
                "; "
            } else {
                ", "
            })?;
            value.write(program, out)?;
        }
        out.write_str(close)
    }

    /// A board as one line for each row, with a space between cells.
    pub fn grid(&self, program: &Program) -> String {
        let line = |row: &[Value]| {
            row.iter().map(|cell| cell.display(program).to_string()).collect::<Vec<_>>().join(" ")
                + "\n"
        };
        self.cells().chunks(program.board.width as usize).map(line).collect()
    }
}
