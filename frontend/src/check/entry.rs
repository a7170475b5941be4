//! What the game runs.

use super::expect::Expected;
use super::{Checker, Dialect};
use crate::read::Entry;
use crate::syntax::{self, ExprKind};
use crate::typed::builtins;
use crate::typed::{Body, Definition, DefinitionId, Expr};
use crate::types::TypeId;
use crate::wording::definitions::no_entry;
use crate::wording::mismatch::Reason;
use cranelift_entity::PrimaryMap;

impl<'a> Checker<'a> {
    /// The entry, and for [`Entry::TypeOf`] its type.
    pub(super) fn entry(
        &mut self,
        entry: Entry,
        definitions: &mut PrimaryMap<DefinitionId, Definition>,
    ) -> (Option<DefinitionId>, Option<String>) {
        let Some(expr) = &self.trees.entry else {
            return (if entry == Entry::Default { self.default_entry() } else { None }, None);
        };
        let wants_type = matches!(entry, Entry::TypeOf(_));
        if wants_type && let Some(signature) = self.function_named_by(expr) {
            return (None, Some(signature));
        }
        self.muted = self.trees.entry_is_broken;
        self.open_rule();
        let body = self.infer(expr, None);
        self.conclude_entry();
        self.muted = false;
        let ty = wants_type.then(|| self.describe_type_of(&body));
        (Some(definitions.push(self.value_definition("<entry>", body.ty, body))), ty)
    }

    /// The value that stands in for the player. `--strict` is about the program, and not about it.
    pub(super) fn player(&mut self) -> Option<Definition> {
        let (expr, is_broken) = self.trees.player.as_ref()?;
        let dialect = std::mem::replace(&mut self.dialect, Dialect::new(false));
        self.muted = *is_broken;
        let body = self.expect(expr, Expected::plain(self.named.input, Reason::Result("--player")));
        (self.muted, self.dialect) = (false, dialect);
        Some(self.value_definition("<player>", self.named.input, body))
    }

    fn value_definition(&mut self, name: &str, result: TypeId, body: Expr) -> Definition {
        Definition {
            name: name.into(),
            span: body.span,
            parameters: None,
            result,
            locals: self.scope.finish(),
            body: Body::Expression(body),
        }
    }

    /// The signature of the function that `expr` is the name of.
    fn function_named_by(&self, expr: &syntax::Expr) -> Option<String> {
        let ExprKind::Variable(name) = &expr.without_brackets().kind else { return None };
        match self.global_ids.get(name.text.as_str()) {
            Some(&id) => self.globals[id].parameter.map(|_| self.describe_global(id)),
            None => builtins::find(&name.text)
                .filter(|builtin| builtin.is_function() && self.may_use(builtin))
                .map(|builtin| builtin.signature.into()),
        }
    }

    fn default_entry(&mut self) -> Option<DefinitionId> {
        let named = |names: &'static [&str]| {
            names.iter().filter_map(|name| self.global_ids.get(name).copied())
        };
        let value =
            named(&["main", "play", "result"]).find(|&id| self.globals[id].parameter.is_none());
        let can_be_typed_in = |id: &DefinitionId| {
            self.globals[*id].parameter.is_some_and(|p| !self.types.holds_board(p.ty))
        };
        let entry = value.or_else(|| named(&["main", "play"]).find(can_be_typed_in));
        // After another error, the entry may just not have been read.
        if entry.is_none() && self.diagnostics.errors() == 0 {
            let mut ids: Vec<_> = self.globals.keys().rev().collect();
            ids.sort_by_key(|&id| !matches!(self.globals[id].name.text.as_str(), "main" | "play"));
            let runnable: Vec<_> =
                ids.into_iter().filter_map(|id| self.example_use(id)).take(8).collect();
            let start = self.sources.whole(self.trees.program).before();
            self.report(no_entry(self.trees.game().map_or(start, |game| game.span), &runnable));
        }
        entry
    }

    /// An expression that runs the definition.
    fn example_use(&self, id: DefinitionId) -> Option<String> {
        let global = &self.globals[id];
        let Some(parameter) = global.parameter else { return Some(global.name.text.clone()) };
        let argument = self.example_value(parameter.ty);
        let (open, close) = if argument.starts_with('(') { ("", "") } else { ("(", ")") };
        (!argument.contains('?')).then(|| format!("{}{open}{argument}{close}", global.name.text))
    }
}
