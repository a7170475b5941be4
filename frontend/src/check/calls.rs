//! T-APP, and what can be wrong with a call as a whole.

use super::Checker;
use super::expect::Expected;
use super::expressions::{FAILED, Typed};
use super::names::Resolved;
use super::signatures::Declared;
use crate::syntax::{self, Name};
use crate::typed::builtins::{self, Meaning};
use crate::typed::{Builtin, DefinitionId, Expr, ExprKind};
use crate::types::{TypeId, Types};
use crate::wording::calls::{self as words, Function};
use crate::wording::mismatch::Reason;

impl<'a> Checker<'a> {
    /// T-APP
    pub(super) fn application(&mut self, name: &'a Name, argument: &'a syntax::Expr) -> Typed {
        let resolved = self.resolve(name, true);
        match resolved {
            Some(Resolved::Global(id)) if let Some(parameter) = self.globals[id].parameter => {
                let argument = self.argument(name, Callee::Defined(id), parameter, argument);
                (ExprKind::Call(id, argument.into()), self.globals[id].result.ty)
            }
            Some(Resolved::Builtin(entry)) if let Meaning::Function(builtin) = entry.meaning => {
                let (parameter, result) = self.builtin_type(builtin);
                let typed = self.argument(
                    name,
                    Callee::Builtin(entry),
                    Declared::unwritten(parameter),
                    argument,
                );
                if let (Builtin::Place, syntax::ExprKind::Tuple(arguments)) =
                    (builtin, &argument.kind)
                    && let [_, _, position] = &arguments[..]
                {
                    self.check_literal_position(position, false);
                }
                (ExprKind::Builtin(builtin, typed.into()), result)
            }
            _ => {
                if let Some(value) = resolved {
                    self.not_a_function(name, value, argument);
                }
                self.infer(argument, None);
                FAILED
            }
        }
    }

    /// Figure 16
    pub(super) fn builtin_type(&mut self, builtin: Builtin) -> (TypeId, TypeId) {
        use Builtin::*;
        let content = self.named.board.content;
        let (parameters, result) = match builtin {
            Not => return (Types::BOOL, Types::BOOL),
            Random => return (Types::INT, Types::INT),
            IsFull => return (Types::BOARD, Types::BOOL),
            And | Or => (vec![Types::BOOL, Types::BOOL], Types::BOOL),
            Place => (vec![content, Types::BOARD, Types::POSITION], Types::BOARD),
            InARow => (vec![Types::INT, content, Types::BOARD], Types::BOOL),
            Count | LongestRow | CountRow | CountColumn | CountDiagonal => {
                (vec![content, Types::BOARD], Types::INT)
            }
        };
        (
            if parameters.contains(&Types::EMPTY) {
                Types::EMPTY
            } else {
                self.types.tuple(parameters)
            },
            result,
        )
    }

    fn argument(
        &mut self,
        name: &'a Name,
        callee: Callee,
        parameter: Declared<'a>,
        argument: &'a syntax::Expr,
    ) -> Expr {
        let builtin = match callee {
            Callee::Builtin(entry) => Some(entry.signature),
            Callee::Defined(_) => None,
        };
        let reason = Reason::Argument { function: &name.text, position: None, builtin };
        let expected = Expected { declared: parameter, reason };
        let typed = self.infer(argument, Some(expected));
        self.record_subsumption(&typed, parameter);
        if !self.fits(typed.ty, parameter.ty)
            && !self.wrong_arguments(name, callee, parameter.ty, argument, &typed)
        {
            self.blame(&typed, expected);
        }
        typed
    }

    /// Reports too many arguments, too few, or the right ones in the wrong order.
    fn wrong_arguments(
        &mut self,
        name: &Name,
        callee: Callee,
        parameter: TypeId,
        written: &syntax::Expr,
        argument: &Expr,
    ) -> bool {
        let given: Vec<_> = match (&written.kind, &argument.kind) {
            (syntax::ExprKind::Tuple(_), ExprKind::Tuple(given)) => given.iter().collect(),
            _ if self.types[argument.ty].elements().is_some() => return false,
            _ => vec![argument],
        };
        let wanted = match self.types[parameter].elements() {
            Some(_) if given.len() == 1 && !self.types[parameter].symbols.is_empty() => {
                return false;
            }
            Some(wanted) => wanted,
            None => &[parameter],
        };
        let function = match callee {
            Callee::Defined(id) => Function {
                name,
                signature: self.describe_global(id),
                at: Some(self.signature_span(id)),
            },
            Callee::Builtin(entry) => {
                Function { name, signature: entry.signature.into(), at: None }
            }
        };
        let mut spans = Vec::new();
        written.for_each_child(|argument| spans.push(argument.span));
        // An argument with an error may be two with no comma between them.
        if given.len() < wanted.len() && given.iter().any(|argument| self.has_failed(argument)) {
            return true;
        }
        if given.len() != wanted.len() {
            let wanted = wanted.to_vec();
            let is_gap = |&at: &usize| {
                given.get(at).is_none_or(|argument| !self.fits(argument.ty, wanted[at]))
            };
            let gap = (0..wanted.len()).find(is_gap).filter(|_| given.len() + 1 == wanted.len());
            let missing = gap.map(|at| (at, self.describe(wanted[at])));
            let diagnostic =
                words::argument_count(function, written.span, wanted.len(), given.len(), missing);
            self.report_guessing(diagnostic, |checker| checker.meant_call(&spans, &wanted));
        } else if let Some(order) = self.order_that_fits(&given, wanted) {
            let moves: Vec<_> =
                spans.iter().zip(order).map(|(&to, from)| (to, self.text(spans[from]))).collect();
            self.report(words::argument_order(function, written.span, &moves));
        } else {
            return false;
        }
        true
    }

    fn has_failed(&self, expr: &Expr) -> bool {
        matches!(expr.kind, ExprKind::Hole) && !self.text(expr.span).starts_with('?')
    }

    /// For each parameter, which argument to give it. Those that fit stay where they are.
    fn order_that_fits(&self, given: &[&Expr], wanted: &[TypeId]) -> Option<Vec<usize>> {
        let fits =
            |argument: usize, parameter: usize| self.fits(given[argument].ty, wanted[parameter]);
        let mut spare: Vec<_> =
            (0..given.len()).filter(|&position| !fits(position, position)).collect();
        let mut choose = |position| match fits(position, position) {
            true => Some(position),
            false => {
                Some(spare.remove(spare.iter().position(|&argument| fits(argument, position))?))
            }
        };
        (0..wanted.len()).map(&mut choose).collect()
    }

    fn not_a_function(&mut self, name: &Name, value: Resolved, argument: &syntax::Expr) {
        let (ty, definition) = match value {
            Resolved::Local(id) => (self.scope[id].current, Some(self.scope[id].name.span)),
            Resolved::Global(id) => (self.globals[id].result.ty, Some(self.globals[id].name.span)),
            Resolved::Builtin(_) => (Types::EMPTY, None),
        };
        let hides_function = matches!(value, Resolved::Local(_))
            && (self.global_ids.contains_key(name.text.as_str())
                || builtins::find(&name.text).is_some());
        let value = match ty {
            _ if hides_function => words::Value::HidesFunction,
            Types::BOARD => words::Value::Board,
            Types::INT if matches!(argument.kind, syntax::ExprKind::Bracketed(_)) => {
                words::Value::Number
            }
            _ => words::Value::Other,
        };
        self.report(words::not_a_function(name, argument.span, definition, value));
    }
}

#[derive(Clone, Copy)]
enum Callee {
    Defined(DefinitionId),
    Builtin(&'static builtins::Entry),
}
