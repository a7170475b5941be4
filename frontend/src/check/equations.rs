//! Equations against their signatures (Figure 18).

use super::Checker;
use super::expect::Expected;
use super::scope::Role;
use super::signatures::{Declared, Signature, is_board_equation};
use crate::limits;
use crate::syntax::{self, Equation, Head, Item};
use crate::typed::{Body, Definition, DefinitionId, Pattern};
use crate::types::Types;
use crate::wording::definitions as words;
use crate::wording::guesses::{self, Fix};
use crate::wording::mismatch::Reason;

impl<'a> Checker<'a> {
    pub(super) fn definition(&mut self, id: DefinitionId) -> Definition {
        let global = &self.globals[id];
        let (name, result, equations) = (global.name, global.result.ty, global.equations.clone());
        let is_excused =
            global.signature == Signature::Broken || self.excused.contains(name.text.as_str());
        equations
            .iter()
            .filter(|(item, _)| item.name.span != name.span)
            .for_each(|(item, _)| self.index_global(&item.name, id));
        let (parameters, body) = match &equations[..] {
            // Nothing more would be reported.
            _ if self.diagnostics.errors() == limits::DIAGNOSTICS && self.index.is_none() => {
                (None, Body::Board(Vec::new()))
            }
            [] => {
                if !is_excused {
                    self.report(words::missing_equation(
                        name,
                        self.globals[id].parameter.is_some(),
                    ));
                }
                (None, Body::Board(Vec::new()))
            }
            all if all.iter().all(|(item, _)| is_board_equation(item)) => {
                (None, self.board_definition(id, all))
            }
            [(first, equation), others @ ..] => {
                for (item, other) in others {
                    if !(is_excused || is_board_equation(first) && is_board_equation(item)) {
                        self.report(words::second_equation(&item.name, first.name.span));
                    }
                    self.equation(id, item, other);
                }
                self.equation(id, first, equation)
            }
        };
        self.narrowed.clear();
        self.body = None;
        let span = equations.first().map_or(name.span, |(item, _)| item.name.span);
        Definition {
            name: name.text.clone(),
            span,
            parameters,
            result,
            locals: self.scope.finish(),
            body,
        }
    }

    /// A signature and its equation must agree on whether there is a function.
    pub(super) fn check_kind(&mut self, id: DefinitionId) {
        let global = &self.globals[id];
        let Some((item, equation)) =
            global.equations.first().filter(|_| global.signature == Signature::Read)
        else {
            return;
        };
        let signature = self.signature_span(id);
        let mistake = match (&equation.head, global.parameter) {
            (Head::Function(cells), None)
                if cells.names.len() == 2 && global.result.ty == Types::BOARD =>
            {
                words::cells_without_bang(global.name, cells.span)
            }
            (Head::Function(pattern), None) => {
                words::value_with_parameters(global.name, pattern.span, signature)
            }
            (Head::Value, Some(_)) if !item.broken => {
                words::function_without_parameters(&item.name, signature)
            }
            _ => return,
        };
        if !self.excused.contains(global.name.text.as_str()) {
            self.report_guessing(mistake, |checker| checker.meant_heads(id));
        }
        (self.globals[id].signature, self.globals[id].result) =
            (Signature::Broken, Declared::UNKNOWN);
    }

    /// For a signature and an equation that disagree about the parameters.
    fn meant_heads(&self, id: DefinitionId) -> Vec<Fix> {
        let global = &self.globals[id];
        let (Some(&(item, equation)), Some(result)) =
            (global.equations.first(), global.result.written)
        else {
            return Vec::new();
        };
        let Head::Function(pattern) = &equation.head else {
            let mut names = Vec::new();
            self.free_names(&equation.body, &mut names);
            return vec![guesses::parameters(item.name.span, &names.join(", "))];
        };
        let written = global.parameter.and_then(|parameter| parameter.written).unwrap_or(result);
        let mut results = vec![self.written_text(result.span)];
        results.extend(
            ["Int", "Bool"].into_iter().filter(|_| global.parameter.is_none()).map(String::from),
        );
        let types = self.meant_signatures(Some(pattern), &results);
        types.iter().map(|ty| guesses::other_signature(written.span.to(result.span), ty)).collect()
    }

    /// ENV-FEQ and ENV-VEQ
    fn equation(
        &mut self,
        id: DefinitionId,
        item: &'a Item,
        equation: &'a Equation,
    ) -> (Option<Pattern>, Body) {
        if is_board_equation(item) {
            return (None, Body::Board(Vec::new()));
        }
        self.muted = item.broken;
        let global = &self.globals[id];
        let (name, parameter, result) = (global.name, global.parameter, global.result);
        let pattern = match &equation.head {
            Head::Function(pattern) => Some(pattern),
            _ => None,
        };
        // Without its parameters, the body of a function would be full of unknown names.
        self.muted |= parameter.is_some() && pattern.is_none();
        self.open_equation(item);
        self.body = Some(equation.body.span);
        let outer = self.scope.mark();
        let parameters = pattern.map(|pattern| {
            self.parameters(name, pattern, parameter.unwrap_or(Declared::UNKNOWN), &equation.body)
        });
        let body = self.expect(
            &equation.body,
            Expected { declared: result, reason: Reason::Result(&name.text) },
        );
        self.scope.leave(outer);
        self.conclude_equation(item, &equation.head);
        if self.globals[id].signature == Signature::Missing
            && self.globals[id].name.span == item.name.span
        {
            let known = (body.ty != Types::EMPTY).then(|| self.describe(body.ty));
            self.missing_signature(item, pattern, known);
        }
        self.muted = false;
        (parameters, Body::Expression(body))
    }

    pub(super) fn missing_signature(
        &mut self,
        item: &Item,
        parameters: Option<&syntax::Pattern>,
        result: Option<String>,
    ) {
        if !self.excused.contains(item.name.text.as_str()) {
            let name = &item.name;
            let count = parameters.map(|pattern| pattern.names.len());
            self.report_guessing(
                words::missing_signature(name, count, result.as_deref()),
                |checker| {
                    let types = checker.meant_signatures(parameters, result.as_slice());
                    types.iter().map(|ty| guesses::signature(name.span, &name.text, ty)).collect()
                },
            );
        }
    }

    fn parameters(
        &mut self,
        function: &syntax::Name,
        pattern: &'a syntax::Pattern,
        declared: Declared<'a>,
        body: &syntax::Expr,
    ) -> Pattern {
        let fits = self.pattern_fits(pattern, declared.ty);
        if let Some(written) = declared.written.filter(|_| !fits) {
            let wanted = self.types.elements(declared.ty).map_or(1, <[_]>::len);
            self.report_guessing(
                words::parameter_count(function, pattern, wanted, written.span),
                |checker| {
                    checker
                        .global_ids
                        .get(function.text.as_str())
                        .map_or(Vec::new(), |&id| checker.meant_heads(id))
                },
            );
        }
        self.bind(
            pattern,
            if fits { declared } else { Declared::UNKNOWN },
            Role::Parameter,
            body.span,
        )
    }

    /// From the first type of a signature that was read, to the last.
    pub(super) fn signature_span(&self, id: DefinitionId) -> crate::source::Span {
        let global = &self.globals[id];
        let last = global.result.written.map_or(global.name.span, |written| written.span);
        global.name.span.to(last)
    }

    /// `Int -> Bool`
    pub(super) fn describe_global(&self, id: DefinitionId) -> String {
        let global = &self.globals[id];
        let sides = global.parameter.iter().chain([&global.result]);
        sides
            .map(|side| self.describe_written(side.ty, side.written))
            .collect::<Vec<_>>()
            .join(" -> ")
    }
}
