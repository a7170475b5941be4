//! The typed program as text: a tree with one node a line, each with its expanded type.

use crate::typed::builtins;
use crate::typed::*;
use crate::types::{Base, TypeId};
use cranelift_entity::EntityRef;
use std::fmt::{Display, Formatter, Result};

/// Deeper nodes are not indented further, so that the text stays linear in size.
const DEEPEST_INDENT: usize = 40;

impl Display for Program {
    fn fmt(&self, out: &mut Formatter) -> Result {
        let BoardType { width, height, content } = self.board;
        writeln!(out, "game {}", self.name)?;
        writeln!(out, "board ({width}, {height}) of {}", self.expanded(content))?;
        writeln!(out, "input {}", self.expanded(self.input))?;
        if let Some(entry) = self.entry {
            writeln!(out, "entry {}", self.definitions[entry].name)?;
        }
        self.definitions
            .values()
            .try_for_each(|definition| Printer { program: self, definition }.definition(out))
    }
}

impl Program {
    /// Δ*(t): `(Int, Int) & {Pass}`.
    pub(crate) fn expanded(&self, ty: TypeId) -> String {
        self.types.expanded(ty, &|symbol| &self.symbols[symbol])
    }
}

impl crate::types::Types {
    pub(crate) fn expanded<'a>(
        &self,
        ty: TypeId,
        name: &dyn Fn(crate::types::SymbolId) -> &'a str,
    ) -> String {
        let base = self[ty].base.as_ref().map(|base| match base {
            Base::Tuple(elements) => {
                format!("({})", commas(elements.iter().map(|&e| self.expanded(e, name))))
            }
            atomic => format!("{atomic:?}"),
        });
        let symbols =
            format!("{{{}}}", commas(self[ty].symbols.iter().map(|&symbol| name(symbol).into())));
        match base {
            Some(base) if self[ty].symbols.is_empty() => base,
            Some(base) => format!("{base} & {symbols}"),
            None => symbols,
        }
    }
}

fn commas(items: impl Iterator<Item = String>) -> String {
    items.collect::<Vec<_>>().join(", ")
}

struct Printer<'a> {
    program: &'a Program,
    definition: &'a Definition,
}

impl Printer<'_> {
    fn definition(&self, out: &mut Formatter) -> Result {
        let Definition { name, parameters, result, body, .. } = self.definition;
        let parameters = parameters.as_ref().map_or(String::new(), |pattern| self.pattern(pattern));
        writeln!(out, "\n{name}{parameters} : {}", self.program.expanded(*result))?;
        match body {
            Body::Expression(body) => self.expr(body, 1, out),
            Body::Board(equations) => equations.iter().try_for_each(|equation| {
                writeln!(
                    out,
                    "  cells ({}, {})",
                    self.position(equation.column),
                    self.position(equation.row)
                )?;
                self.expr(&equation.value, 2, out)
            }),
        }
    }

    fn local(&self, id: LocalId) -> String {
        format!("{}.{}", self.definition.locals[id].name, id.index())
    }

    fn binding(&self, id: LocalId) -> String {
        format!("{} : {}", self.local(id), self.program.expanded(self.definition.locals[id].ty))
    }

    fn pattern(&self, pattern: &Pattern) -> String {
        format!("({})", commas(pattern.locals.iter().map(|&id| self.binding(id))))
    }

    fn position(&self, position: Position) -> String {
        match position {
            Position::At(at) => at.to_string(),
            Position::Every(local) => local.map_or("_".into(), |id| self.local(id)),
        }
    }

    fn expr(&self, expr: &Expr, depth: usize, out: &mut Formatter) -> Result {
        let indent = 2 * depth.min(DEEPEST_INDENT);
        writeln!(out, "{:indent$}{} : {}", "", self.head(expr), self.program.expanded(expr.ty))?;
        expr.children().into_iter().try_for_each(|child| self.expr(child, depth + 1, out))
    }

    fn head(&self, expr: &Expr) -> String {
        let program = self.program;
        match &expr.kind {
            ExprKind::Int(value) => value.to_string(),
            ExprKind::Bool(value) => if *value { "True" } else { "False" }.into(),
            ExprKind::Symbol(symbol) => program.symbols[*symbol].clone(),
            ExprKind::Local(id) => self.local(*id),
            ExprKind::Value(id) => program.definitions[*id].name.clone(),
            ExprKind::Input => "input".into(),
            ExprKind::Call(id, _) => format!("call {}", program.definitions[*id].name),
            ExprKind::Builtin(builtin, _) => format!("builtin {}", builtins::name(*builtin)),
            ExprKind::Tuple(_) => "tuple".into(),
            ExprKind::Project(_, indices) => {
                format!("#({})", commas(indices.iter().map(|i| (i + 1).to_string())))
            }
            ExprKind::Arithmetic(operator, ..) => {
                ["+", "-", "*", "/", "%"][*operator as usize].into()
            }
            ExprKind::Negate(_) => "negate".into(),
            ExprKind::Compare(comparison, ..) => {
                ["<", "<=", ">", ">="][*comparison as usize].into()
            }
            ExprKind::Equal { negated, common, .. } => {
                format!("{} at {}", if *negated { "/=" } else { "==" }, program.expanded(*common))
            }
            ExprKind::Get { .. } => "!".into(),
            ExprKind::Let { pattern, .. } => format!("let {}", self.pattern(pattern)),
            ExprKind::If { .. } => "if".into(),
            ExprKind::While { state, .. } => format!("while {}", self.pattern(state)),
            ExprKind::Is(_, test) => format!("is {}", program.expanded(*test)),
            ExprKind::Typecase(_, arms) => {
                format!("typecase ({})", commas(arms.iter().map(|arm| self.binding(arm.local))))
            }
            ExprKind::Show { shown, .. } if shown.pieces.is_empty() => "show".into(),
            ExprKind::Show { shown, .. } => format!("show {:?}", shown.pieces),
            ExprKind::Hole => "hole".into(),
        }
    }
}
