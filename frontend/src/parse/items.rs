//! A file: its `game` line, type definitions, signatures and equations.

use super::{Mode, Parser};
use crate::lex::{TokenKind::*, normalise};
use crate::source::Span;
use crate::syntax::{self, Equation, File, Item, ItemKind, Name};
use crate::wording::syntax as wording;

const BOARD_TYPE: &str = "type Board = Array (3, 3) of Int";

impl Parser<'_> {
    pub(super) fn file(&mut self) -> File {
        let mut file = File::default();
        let has_game_line = self.tokens.iter().any(|token| token.kind == Game);
        if self.mode == Mode::Program
            && !has_game_line
            && !self.at_keyword("game")
            && !self.truncated
        {
            let first = if self.peek() == End {
                Span { start: 0, end: 0, ..self.span() }
            } else {
                self.span()
            };
            self.report(wording::missing_game_line(first));
        }
        while self.peek() != End {
            self.previous_item = std::mem::replace(&mut self.item_start, self.at);
            self.single_equals = None;
            let mut item = None;
            if self.at_keyword("game") {
                let name = self.game_line(file.game.is_some() || !file.items.is_empty());
                file.game = file.game.or(name);
            } else {
                item = self.item();
            }
            if self.lost {
                let defines_more = !matches!(&item, Some(Item { kind: ItemKind::Equation(_), .. }));
                self.recover(defines_more);
                if item.is_none() && self.starts_signature(self.previous_item) {
                    // What was skipped is probably that signature's equation.
                    self.doubt(self.previous_item);
                }
            }
            file.items.extend(item);
        }
        file
    }

    /// Skips to the next definition. `doubtful` if the item may have been meant to define names.
    fn recover(&mut self, doubtful: bool) {
        self.lost = false;
        let stopped = self.at;
        if self.at == self.item_start {
            self.advance();
        }
        while !self.at_boundary() || self.peek() != End && self.kind_at(self.at - 1) == Let {
            self.advance();
        }
        for index in self.item_start..self.at {
            if doubtful || self.starts_signature(index) {
                self.doubt(index);
            }
        }
        let skipped = &self.tokens[stopped..self.at];
        if skipped.iter().any(|token| token.kind == Colon) && self.starts_equation(self.at) {
            // What was skipped is probably this equation's signature.
            self.doubt(self.at);
        }
    }

    fn doubt(&mut self, index: usize) {
        if self.kind_at(index).is_name() {
            self.doubtful_names.insert(normalise(self.text_at(index)).into_owned());
        }
    }

    /// Whether `keyword` starts an item here, perhaps with the wrong capitals.
    fn at_keyword(&self, keyword: &str) -> bool {
        let is_name = self.ahead(1) == Colon || self.has_signature_before();
        let in_any_case =
            self.peek() != LowerName && self.text_at(self.at).eq_ignore_ascii_case(keyword);
        in_any_case && !is_name
    }

    fn take_keyword(&mut self, keyword: &str) {
        if self.text_at(self.at) != keyword {
            self.report(wording::keyword_case(self.span(), keyword));
        }
        self.advance();
    }

    fn game_line(&mut self, late: bool) -> Option<Name> {
        let start = self.span();
        self.take_keyword("game");
        let name = self.name(UpperName, "a game")?;
        let in_prelude = self.mode == Mode::Prelude;
        if late || in_prelude {
            self.report(wording::misplaced_game_line(self.since(start), in_prelude));
        }
        while matches!(self.peek(), LowerName | UpperName | Integer | Minus)
            && self.indentation(self.at).is_none()
            && !self.at_item()
        {
            self.advance();
        }
        let words = self.since(name.span);
        if words != name.span {
            self.report(wording::game_name_of_several_words(words, self.slice(words)));
        }
        Some(name)
    }

    fn item(&mut self) -> Option<Item> {
        let start = self.span();
        let (name, kind) = if self.lacks_type_keyword() {
            self.report(wording::missing_type_keyword(start));
            (self.take_name(), self.type_definition())
        } else if self.at_keyword("type") {
            self.take_keyword("type");
            (self.name(UpperName, "a type")?, self.type_definition())
        } else if self.ahead(1) == Colon || self.lacks_colon() {
            let name = self.name(LowerName, "a value or a function")?;
            let kind = self.signature(&name);
            (name, kind)
        } else if self.at_equation() {
            let name = self.name(LowerName, "a value or a function")?;
            let head = self.head(&name)?;
            if !self.eat(Equals) {
                self.missing_equals();
            }
            (name, ItemKind::Equation(Equation { head, body: self.expression() }))
        } else {
            self.fail(wording::expected_definition);
            return None;
        };
        let next_line_is_item = self.is_outdented(self.at)
            && (self.peek().is_name() || self.peek().is_keyword() && self.ahead(1) == Colon);
        let equation_is_due =
            matches!(kind, ItemKind::Signature { .. }) && self.indentation(self.at).is_some();
        if !self.at_item() && !next_line_is_item && !equation_is_due {
            match kind {
                ItemKind::Equation(_) => self.left_over(),
                _ if matches!(self.peek(), CloseParen | CloseBrace) => self.left_over(),
                ItemKind::Signature { .. } => self.fail(wording::signature_goes_on),
                _ => self.fail(wording::type_goes_on),
            }
        }
        Some(Item { name, kind, span: self.since(start), broken: self.lost })
    }

    fn at_equation(&self) -> bool {
        if self.has_signature_before() {
            return true;
        }

        let is_word = self.peek().is_name() || self.peek().is_keyword();
        is_word && self.names_then_equals(1)
            || self.peek().is_name()
                && matches!(self.ahead(1), OpenParen | OpenSquare | Bang | EqualsEquals)
    }

    fn type_definition(&mut self) -> ItemKind {
        self.expect(Equals, "`=`", "type Player = {X, O}");
        if self.peek() != Array && !(self.at_word("array") && self.ahead(1) == OpenParen) {
            let written = self.type_expression();
            if self.peek() == Comma {
                self.fail(wording::type_goes_on);
            }
            return ItemKind::Type(written);
        }
        self.take_keyword("Array");
        self.expect(OpenParen, "`(`", BOARD_TYPE);
        let width = self.board_side("the number of columns");
        self.expect(Comma, "`,`", BOARD_TYPE);
        let height = self.board_side("the number of rows");
        self.expect(CloseParen, "`)`", BOARD_TYPE);
        self.expect(Of, "`of`", BOARD_TYPE);
        ItemKind::BoardType { width, height, content: self.type_expression() }
    }

    fn board_side(&mut self, wanted: &str) -> syntax::Integer {
        self.integer().unwrap_or_else(|| {
            self.fail(|found| wording::expected_in(found, wanted, BOARD_TYPE));
            syntax::Integer { value: 1, span: self.previous() }
        })
    }

    fn signature(&mut self, name: &Name) -> ItemKind {
        if !self.eat(Colon) {
            self.report(wording::missing_colon(name.span));
        }
        let mut types = vec![self.signature_type()];
        let mut arrow = self.span();
        while self.peek() == Arrow {
            arrow = self.advance();
            types.push(self.signature_type());
        }
        if let [first, .., last, _] = &types[..] {
            let texts: Vec<_> =
                types[..types.len() - 1].iter().map(|ty| self.slice(ty.span)).collect();
            let parameters = first.span.to(last.span);
            self.fail(|_| wording::several_arrows(arrow, parameters, &texts));
        } else if self.peek() == Equals {
            let equals = self.span();
            self.fail(|_| wording::equation_inside_signature(equals, &name.text));
        }
        let result = types.swap_remove(types.len() - 1);
        ItemKind::Signature { parameter: types.into_iter().next(), result }
    }
}
