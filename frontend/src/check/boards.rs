//! Board equations (ENV-BEQ), their coverage, and literal positions.

use super::Checker;
use super::expect::Expected;
use super::scope::Role;
use super::signatures::{Declared, Signature};
use crate::syntax::{self, Equation, ExprKind, Head, Item, Name};
use crate::typed::builtins;
use crate::typed::{BoardEquation, Body, DefinitionId, Position};
use crate::types::Types;
use crate::wording::boards::{self as words, Axis};
use crate::wording::{definitions, mismatch::Reason, warnings};
use rustc_hash::FxHashSet;

impl<'a> Checker<'a> {
    pub(super) fn board_definition(
        &mut self,
        id: DefinitionId,
        equations: &[(&'a Item, &'a Equation)],
    ) -> Body {
        let (global, first) = (&self.globals[id], equations[0].0);
        let errors = self.diagnostics.errors();
        let is_board =
            global.parameter.is_none() && [Types::BOARD, Types::EMPTY].contains(&global.result.ty);
        match global.signature {
            Signature::Missing => self.missing_signature(first, None, Some("Board".into())),
            Signature::Read if !is_board => {
                self.report(words::not_a_board(&first.name, self.signature_span(id)))
            }
            _ => {}
        }
        let checked: Vec<_> = equations
            .iter()
            .filter_map(|(item, equation)| {
                self.board_equation(item, equation, item.span == first.span)
            })
            .collect();
        let is_whole =
            checked.len() == equations.len() && !self.excused.contains(first.name.text.as_str());
        if is_whole && self.named.size_is_known && (is_board || errors == self.diagnostics.errors())
        {
            self.check_coverage(first, &checked);
        }
        Body::Board(checked)
    }

    /// ENV-BEQ; `None` if a position is wrong.
    fn board_equation(
        &mut self,
        item: &'a Item,
        equation: &'a Equation,
        is_first: bool,
    ) -> Option<BoardEquation> {
        let Head::Cells(column, row) = &equation.head else { return None };
        self.muted = item.broken;
        self.open_equation(item);
        let mut fills_board = false;
        if let (syntax::Position::Every(column), syntax::Position::Every(row)) = (column, row) {
            fills_board = is_first;
            if column.text == row.text {
                self.report(definitions::repeated_name(row, column.span).note(words::NO_DIAGONALS));
            }
        }
        let outer = self.scope.mark();
        let column = self.position(column, Axis::Column, fills_board, &equation.body);
        // `(0, 0)` is one mistake, not two.
        self.muted |= column.is_none() && matches!(row, syntax::Position::At(_));
        let row = self.position(row, Axis::Row, fills_board, &equation.body);
        self.muted = item.broken;
        let value = self
            .expect(&equation.body, Expected { declared: self.content(), reason: Reason::Cell });
        let [column, row] = [column, row].map(|position| match position? {
            Position::Every(local) => {
                Some(Position::Every(local.filter(|&id| self.scope[id].is_used)))
            }
            at => Some(at),
        });
        self.scope.leave(outer);
        self.conclude_equation(item, &equation.head);
        self.muted = false;
        Some(BoardEquation { column: column?, row: row?, value })
    }

    pub(super) fn content(&self) -> Declared<'a> {
        Declared::unwritten(self.named.board.content)
    }

    fn position(
        &mut self,
        position: &'a syntax::Position,
        axis: Axis,
        fills_board: bool,
        body: &syntax::Expr,
    ) -> Option<Position> {
        match position {
            syntax::Position::At(at) if self.is_outside(at.value, axis) => {
                self.report(words::outside(at.span, at.value, axis, self.board_size()));
                None
            }
            syntax::Position::At(at) => Some(Position::At(at.value as u32)),
            syntax::Position::Every(name) if self.is_top_level_value(name) => {
                // `start!(x, y) = Empty` means the whole board, whatever else is called `x`.
                if !fills_board || matches!(name.text.as_str(), "width" | "height") {
                    let number = match name.text.as_str() {
                        _ if self.global_ids.contains_key(name.text.as_str()) => None,
                        "width" => Some(self.named.board.width),
                        "height" => Some(self.named.board.height),
                        _ => None,
                    };
                    self.report(warnings::position_name(name, axis, number));
                }
                Some(Position::Every(None))
            }
            syntax::Position::Every(name) => {
                let local = self.bind_name(
                    name,
                    Declared::unwritten(Types::INT),
                    Role::Position,
                    body.span,
                );
                Some(Position::Every(Some(local)))
            }
        }
    }

    fn is_top_level_value(&self, name: &Name) -> bool {
        match self.global_ids.get(name.text.as_str()) {
            Some(&id) => self.globals[id].parameter.is_none(),
            None => builtins::find(&name.text).is_some_and(|builtin| !builtin.is_function()),
        }
    }

    fn board_size(&self) -> words::Size {
        let definition = self.named.get("Content").map(|content| content.item.span);
        words::Size { width: self.named.board.width, height: self.named.board.height, definition }
    }

    fn is_outside(&self, coordinate: i64, axis: Axis) -> bool {
        let last =
            if axis == Axis::Column { self.named.board.width } else { self.named.board.height };
        self.named.size_is_known && !(1..=i64::from(last)).contains(&coordinate)
    }

    /// Thesis footnote 15. It is an error only after `!`, and with both coordinates written out.
    pub(super) fn check_literal_position(&mut self, position: &syntax::Expr, after_bang: bool) {
        let ExprKind::Tuple(coordinates) = &position.without_brackets().kind else { return };
        let [column, row] = &coordinates[..] else { return };
        let literals = [(column, Axis::Column), (row, Axis::Row)].map(|(expr, axis)| {
            match expr.without_brackets().kind {
                ExprKind::Int(value) => Some((expr.span, value, axis)),
                _ => None,
            }
        });
        let outside =
            literals.into_iter().flatten().find(|&(_, value, axis)| self.is_outside(value, axis));
        if let Some((span, value, axis)) = outside {
            let error = words::outside(span, value, axis, self.board_size());
            let is_certain = after_bang && literals.iter().all(Option::is_some);
            self.report(if is_certain { error } else { warnings::always_outside(error) });
        }
    }

    fn check_coverage(&mut self, first: &Item, equations: &[BoardEquation]) {
        let fixed = |position| if let Position::At(at) = position { Some(at) } else { None };
        let covered: FxHashSet<_> =
            equations.iter().map(|e| (fixed(e.column), fixed(e.row))).collect();
        if covered.contains(&(None, None)) {
            return;
        }
        let in_whole_line = |x, y| covered.contains(&(x, None)) || covered.contains(&(None, y));
        let count = |wanted: &dyn Fn(Option<u32>, Option<u32>) -> bool| {
            covered.iter().filter(|&&(x, y)| wanted(x, y)).count() as u64
        };
        let size = self.board_size();
        let open_columns = u64::from(size.width) - count(&|_, y| y.is_none());
        let open_rows = u64::from(size.height) - count(&|x, _| x.is_none());
        let gaps = open_columns * open_rows
            - count(&|x, y| x.is_some() && y.is_some() && !in_whole_line(x, y));
        if gaps > 0 {
            let is_covered =
                |x, y| in_whole_line(Some(x), Some(y)) || covered.contains(&(Some(x), Some(y)));
            let mut open_rows = (1..=size.height).filter(|&y| !covered.contains(&(None, Some(y))));
            let first_gap =
                open_rows.find_map(|y| Some(((1..=size.width).find(|&x| !is_covered(x, y))?, y)));
            let filler = self.example_value(self.named.board.content);
            self.report(words::uncovered(
                &first.name,
                size,
                gaps,
                first_gap.unwrap_or((1, 1)),
                &is_covered,
                &filler,
            ));
        }
    }
}
