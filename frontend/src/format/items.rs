//! The layout of a file, its definitions and their types.

use super::expressions::Place;
use super::gaps::Gap;
use super::printer::{Doc, Packing, Printer};
use crate::source::Span;
use crate::syntax::{File, Head, Item, ItemKind, Pattern, Position, TokenKind, Type, TypeKind};
use pretty::DocAllocator;

impl<'a> Printer<'a> {
    pub fn file(&mut self, file: &File) -> Doc<'a> {
        let mut doc = self.first_gap();
        if file.game.is_some() {
            doc += self.token() + self.indented(Gap::Space, Self::token);
        }
        let mut previous = None;
        for item in &file.items {
            if self.previous.is_some() {
                doc += self.gap(gap_between(previous, item));
            }
            doc += self.item(item);
            previous = Some(item);
        }
        doc + if self.previous.is_some() { self.gap(Gap::Line) } else { self.arena.nil() }
    }

    fn first_gap(&mut self) -> Doc<'a> {
        self.gap(if self.at_comment() { Gap::LineOrBlank } else { Gap::Tight })
    }

    fn item(&mut self, item: &Item) -> Doc<'a> {
        let first = self.token();
        match &item.kind {
            ItemKind::Type(ty) => first + self.type_name() + self.type_after_space(ty),
            ItemKind::BoardType { width, height, content } => {
                let name = self.type_name();
                let array = self.indented(Gap::Space, |p| {
                    let size = p.token() + p.gap(Gap::Space) + p.pair(width.span, height.span);
                    size + p.word()
                });
                first + name + array + self.type_after_space(content)
            }
            ItemKind::Signature { parameter, result } => {
                let mut doc = first + self.indented(Gap::Space, Self::token);
                if let Some(parameter) = parameter {
                    doc += self.type_after_space(parameter);
                    let arrow = |p: &mut Self| p.token() + p.type_after_space(result);
                    return doc + self.indented(Gap::SpaceOrLine, arrow).group();
                }
                doc + self.type_after_space(result)
            }
            ItemKind::Equation(equation) => {
                let head = first + self.head(&equation.head);
                let equals = self.indented(Gap::Space, Self::token);
                let body = |p: &mut Self| p.expression(&equation.body, Place::Block);
                head + equals + self.indented(Gap::SpaceOrLine, body).group()
            }
        }
    }

    /// ` Name =`
    fn type_name(&mut self) -> Doc<'a> {
        self.indented(Gap::Space, |p| p.token() + p.word())
    }

    fn head(&mut self, head: &Head) -> Doc<'a> {
        let span = |position: &Position| match position {
            Position::At(integer) => integer.span,
            Position::Every(name) => name.span,
        };
        match head {
            Head::Value => self.arena.nil(),
            Head::Function(pattern) => self.hanging(Gap::Tight, |p| p.pattern(pattern)),
            Head::Cells(column, row) => {
                self.indented(Gap::Tight, |p| p.token() + p.pair(span(column), span(row)))
            }
        }
    }

    fn pair(&mut self, first: Span, second: Span) -> Doc<'a> {
        let open = self.token() + self.tokens_of(first) + self.token();
        open + self.gap(Gap::Space) + self.tokens_of(second) + self.token()
    }

    pub(super) fn pattern(&mut self, pattern: &Pattern) -> Doc<'a> {
        match self.peek() {
            TokenKind::OpenParen => self.list(&pattern.names, Packing::Fill, |p, _| p.token()),
            _ => self.token(),
        }
    }

    pub(super) fn type_after_space(&mut self, ty: &Type) -> Doc<'a> {
        self.hanging(Gap::Space, |p| p.type_expression(ty))
    }

    fn type_expression(&mut self, ty: &Type) -> Doc<'a> {
        match &ty.kind {
            TypeKind::Name(_) | TypeKind::Error => self.token(),
            TypeKind::Tuple(elements) => self.list(elements, Packing::Fill, Self::type_expression),
            TypeKind::Enumeration(names) => self.list(names, Packing::Fill, |p, _| p.token()),
            TypeKind::Extended(parts) => {
                let mut doc = self.type_expression(&parts[0]);
                for part in &parts[1..] {
                    let extension = |p: &mut Self| p.token() + p.type_after_space(part);
                    doc += self.indented(Gap::SpaceOrLine, extension).group();
                }
                doc
            }
        }
    }
}

fn gap_between(previous: Option<&Item>, next: &Item) -> Gap {
    use ItemKind::*;
    let Some(previous) = previous else { return Gap::Blank };
    let is_same_name = previous.name.text == next.name.text;
    match (&previous.kind, &next.kind) {
        (Type(_) | BoardType { .. }, Type(_) | BoardType { .. }) => Gap::LineOrBlank,
        (Signature { .. }, Equation(_)) if is_same_name => Gap::Line,
        (Equation(_), Equation(_)) if is_same_name => Gap::LineOrBlank,
        _ => Gap::Blank,
    }
}
