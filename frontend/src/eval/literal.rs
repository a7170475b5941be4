//! Reading a value that was written as a literal.

use super::Value;
use crate::source::Sources;
use crate::syntax::{Expr, ExprKind, parse_expression};
use crate::typed::Program;
use crate::types::TypeId;

/// The value of type `ty` that `text` spells, as a program would write it. A board has no literal.
pub fn parse_literal(program: &Program, ty: TypeId, text: &str) -> Option<Value> {
    let mut sources = Sources::default();
    let file = sources.add("", text);
    let parsed = parse_expression(&sources, file);
    let value = literal(program, &parsed.tree).filter(|_| parsed.diagnostics.is_empty())?;
    value.belongs_to(ty, &program.types).then_some(value)
}

fn literal(program: &Program, expr: &Expr) -> Option<Value> {
    Some(match &expr.without_brackets().kind {
        ExprKind::Int(value) => Value::Int(*value),
        ExprKind::Bool(value) => Value::Bool(*value),
        ExprKind::Symbol(name) => {
            Value::Symbol(program.symbols.iter().find(|(_, text)| **text == name.text)?.0)
        }
        ExprKind::Tuple(elements) => Value::Tuple(
            elements
                .iter()
                .map(|element| literal(program, element))
                .collect::<Option<Vec<_>>>()?
                .into(),
        ),
        _ => return None,
    })
}
