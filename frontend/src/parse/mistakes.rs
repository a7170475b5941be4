//! Recognising what a beginner meant.

use super::expressions::Level;
use super::operands::tuple_or_bracketed;
use super::{Mode, Parser};
use crate::lex::{TokenKind, TokenKind::*};
use crate::source::Span;
use crate::syntax::{Expr, ExprKind, Name, Operator, Pattern};
use crate::typed::builtins;
use crate::wording::syntax::{self as wording, MissingKeyword};
use rustc_hash::FxHashSet;

impl<'a> Parser<'a> {
    /// The keyword that continues the form begun at `opener`.
    pub(super) fn keyword(&mut self, kind: TokenKind, keyword: &str, opener: Span) {
        if !self.eat(kind) {
            let (opener, previous) = ((opener, self.slice(opener)), self.previous());
            let value_follows = self.at_operand();
            self.fail(|found| {
                wording::missing_keyword(MissingKeyword {
                    keyword,
                    opener,
                    previous,
                    found,
                    value_follows,
                })
            });
        }
    }

    pub(super) fn unclosed(&mut self, opener: Span, closer: TokenKind) {
        let closer = match closer {
            CloseBrace => "}",
            CloseSquare => "]",
            _ => ")",
        };
        let (last, kind) = (self.previous(), self.peek());
        let ends = self.at_boundary()
            || matches!(kind, Then | Else | In | Do | Of | Arrow | Equals)
                && !self.closes_on_line();
        let comma_after = self.at_operand().then_some(last);
        self.fail(|found| match kind {
            _ if ends => wording::unclosed_bracket(opener, closer, last),
            Bar => wording::bar_in_type(found),
            _ => wording::unfinished_list(found, opener, closer, comma_after),
        });
    }

    pub(super) fn missing_equals(&mut self) {
        let (previous, value_follows) = (self.previous(), self.at_operand());
        self.fail(|found| wording::missing_equals(found, previous, value_follows));
    }

    pub(super) fn left_over(&mut self) {
        let (span, previous) = (self.span(), self.previous());
        let text = self.slice(span);
        if let Some((diagnostics, name)) = self.single_equals.filter(|_| self.peek() == In) {
            self.diagnostics.truncate(diagnostics);
            self.report(wording::missing_let(name, span));
            self.lost = true;
        }
        let is_second_value = self.at_operand() && self.indentation(self.at).is_some();
        let is_needed = self.peek() == CloseParen
            && self.slice(previous) != ")"
            && matches!(self.ahead(1), Star | Slash | Percent | Bang);
        self.fail(|_| match is_second_value {
            _ if is_needed => wording::unopened_bracket(span),
            true => wording::second_value(span, previous),
            false => wording::left_over(span, text, previous),
        });
    }

    pub(super) fn missing_value(&mut self) -> ExprKind {
        let (kind, span, text) = (self.peek(), self.span(), self.text_at(self.at));
        let after = self.slice(self.previous());
        let used_as_name = matches!(kind, Game | Type | Array) && !self.at_boundary();
        self.fail(|found| match kind {
            OpenSquare => wording::list(span),
            _ if used_as_name => wording::keyword_as_name(span, text, "a value"),
            _ => wording::missing_value(found, after),
        });
        ExprKind::Error
    }

    /// After a function they are only skipped, since the checker will say what it needs.
    pub(super) fn empty_brackets(&mut self, after_function: bool) {
        let span = self.advance().to(self.advance());
        if !after_function {
            self.report(wording::empty_brackets(span));
        }
    }

    /// `let a = 1, b = 2 in`, with or without the comma.
    pub(super) fn refuse_second_binding(&mut self) {
        let name = self.at + usize::from(self.peek() == Comma);
        if self.kind_at(name) == LowerName
            && self.kind_at(name + 1) == Equals
            && !self.at_boundary()
        {
            let end = if self.peek() == Comma { self.span() } else { self.previous().after() };
            let name = self.tokens[name].span;
            self.fail(|_| wording::second_binding(end, name));
        }
    }

    /// `do n = n + 1`
    pub(super) fn skip_assignment(&mut self) {
        if self.peek() == LowerName && self.ahead(1) == Equals && !self.at_boundary() {
            let target = self.advance().to(self.advance());
            let spaces = self.text[target.end as usize..].bytes().take_while(|&byte| byte == b' ');
            self.report(wording::assignment(Span {
                end: target.end + spaces.count() as u32,
                ..target
            }));
        }
    }

    pub(super) fn infix_logic(&mut self, left: Expr, level: Level) -> ExprKind {
        let function = if level == Level::And { "and" } else { "or" };
        let span = self.advance();
        let right = self.tighter_than(level);
        let is_one_line = !self.slice(left.span.gap_to(right.span)).contains('\n');
        let (written, sides) = (self.slice(span), [left.span, right.span]);
        self.report(wording::infix_logic(span, written, function, sides, is_one_line));
        let arguments = self.node(left.span, ExprKind::Tuple(vec![left, right]));
        ExprKind::Call(Name { text: function.into(), span }, arguments.into())
    }

    pub(super) fn prefix_bang(&mut self) -> ExprKind {
        let span = self.advance();
        let operand = self.tighter_than(Level::Product);
        self.report(wording::prefix_bang(
            span,
            operand.span,
            matches!(operand.kind, ExprKind::Bracketed(_)),
        ));
        // The `!` may as well have lost its board, so nothing is concluded from it.
        ExprKind::Error
    }

    pub(super) fn square_index(&mut self, board: Expr) -> ExprKind {
        let operator_span = self.span();
        let coordinates = self.square_brackets();
        let position = self.node(operator_span, tuple_or_bracketed(coordinates));
        ExprKind::Binary {
            operator: Operator::Get,
            operator_span,
            left: board.into(),
            right: position.into(),
        }
    }

    /// `[x, y]` or `[x][y]`
    pub(super) fn square_brackets(&mut self) -> Vec<Expr> {
        let start = self.span();
        let mut coordinates = Vec::new();
        while self.peek() == OpenSquare {
            coordinates.extend(self.list(CloseSquare, |parser| Some(parser.expression())));
        }
        let texts: Vec<_> = coordinates.iter().map(|expr| self.slice(expr.span)).collect();
        self.report(wording::square_brackets(self.since(start), &texts));
        coordinates
    }

    /// `f x y = ...`
    pub(super) fn parameters_without_brackets(&mut self, function: &Name) -> Pattern {
        let start = self.span();
        let mut names = Vec::new();
        while self.peek() == LowerName {
            names.push(self.take_name());
        }
        let spans: Vec<_> = names.iter().map(|name| name.span).collect();
        self.report(wording::call_brackets(function.span, &function.text, &spans));
        Pattern { names, span: self.since(start) }
    }

    /// A name with a value right after it: `f x` or `If x`.
    pub(super) fn mistaken_name(&mut self) -> Option<ExprKind> {
        let (span, word) = (self.span(), self.text_at(self.at));
        if !self.starts_atom(self.at + 1) {
            return None;
        }
        if let Some(keyword) =
            ["if", "let", "while"].into_iter().find(|k| k.eq_ignore_ascii_case(word))
            && self.peek() == UpperName
            && self.value_follows_symbol()
        {
            self.fail(|_| wording::keyword_case(span, keyword));
            return Some(ExprKind::Error);
        }
        if !self.is_bare_argument(self.at + 1)
            || self.ahead(1) == OpenParen
            || self.peek() != LowerName
        {
            return None;
        }
        (self.mode == Mode::Expression || self.is_function(word))
            .then(|| self.call_without_brackets())
    }

    /// Whether what follows could not follow a symbol, which may well be called `If`.
    fn value_follows_symbol(&self) -> bool {
        let next = self.at + 1;
        match self.kind_at(next) {
            OpenParen => !self.starts_signature(next + 1),
            _ => self.is_bare_argument(next) || self.kind_at(next + 1) == Equals,
        }
    }

    /// As far as this text can tell.
    pub(super) fn is_function(&self, name: &str) -> bool {
        builtins::find(name).is_some_and(|builtin| builtin.is_function())
            || self.called_names().contains(name)
    }

    fn is_bare_argument(&self, index: usize) -> bool {
        self.starts_atom(index)
            && !self.lost
            && !matches!(self.text_at(index), "and" | "or")
            && !self.could_follow_name(index)
            && self.indentation(index).is_none()
    }

    fn call_without_brackets(&mut self) -> ExprKind {
        let name = self.take_name();
        let start = self.span();
        let mut arguments = Vec::new();
        while self.is_bare_argument(self.at) && !self.at_arm() {
            let is_call =
                self.peek() == LowerName && self.ahead(1) == OpenParen && self.adjacent(self.at);
            arguments.push(self.nested(if is_call { Self::operand } else { Self::atom }));
        }
        let spans: Vec<_> = arguments.iter().map(|argument| argument.span).collect();
        self.report(wording::call_brackets(name.span, &name.text, &spans));
        ExprKind::Call(name, self.node(start, tuple_or_bracketed(arguments)).into())
    }

    fn adjacent(&self, index: usize) -> bool {
        self.tokens[index].span.end == self.tokens[index + 1].span.start
    }

    fn called_names(&self) -> &FxHashSet<&'a str> {
        self.called_names.get_or_init(|| {
            let called = |&index: &usize| {
                self.kind_at(index + 1) == OpenParen && self.kind_at(index + 2) != CloseParen
            };
            (0..self.tokens.len()).filter(called).map(|index| self.text_at(index)).collect()
        })
    }

    pub(super) fn listed_symbols(&self) -> &FxHashSet<&'a str> {
        self.listed_symbols.get_or_init(|| {
            let lists = self.tokens.split(|token| token.kind == OpenBrace).skip(1);
            let listed =
                lists.flat_map(|list| list.iter().take_while(|token| token.kind != CloseBrace));
            listed.map(|token| self.slice(token.span)).collect()
        })
    }
}
