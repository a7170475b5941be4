//! `show` and `random`, which must keep their order with each other, with reads and with errors.

use crate::Generator;
use crate::budget::Cost;
use crate::code::Code;
use crate::range::Range;
use crate::types::Type;

/// What may stand around the values of a text.
const WORDS: [&str; 12] =
    ["", "", " ", "at ", ", ", "{{", "}}", "\\\"", "\\\\", " -- ", "é 漢", "</script>"];

/// An expression that starts with one of these cannot follow `show`.
const NOT_NAMES: [&str; 5] = ["if ", "let ", "while ", "typecase ", "show "];

impl Generator {
    pub(crate) fn showing(&mut self, ty: &Type, size: u32) -> Option<Code> {
        let shown = self.shown(size / 3)?;
        Some(Code::show(&shown, self.expression(ty, size * 2 / 3)))
    }

    /// What stands between `show` and `in`.
    pub(crate) fn shown(&mut self, size: u32) -> Option<String> {
        let cost = Cost { steps: 10, reads: 0 };
        if !self.talks || !self.budget.affords(cost) {
            return None;
        }
        self.budget.spend(cost);
        if self.dice.percent(40) {
            let value = self.printable(size).to_string();
            let is_keyword = NOT_NAMES.iter().any(|keyword| value.starts_with(keyword));
            return (value.starts_with(char::is_lowercase) && !is_keyword).then_some(value);
        }
        let mut text = self.dice.pick(&WORDS).to_string();
        for _ in 0..self.dice.between(0, 3) {
            let value = self.printable(size / 2).to_string().replace('\n', " ");
            // A text holds no comment and no other text.
            if !value.contains(['{', '"', '“']) && !value.contains("--") {
                text += &format!("{{{value}}}{}", self.dice.pick(&WORDS));
            }
        }
        Some(if self.dice.percent(90) { format!("\"{text}\"") } else { format!("“{text}”") })
    }

    fn printable(&mut self, size: u32) -> Code {
        let (value, ty) = match self.variable_where(|_| true) {
            Some(variable) if self.dice.percent(50) => (variable.code(), variable.ty),
            _ => self.anything(size),
        };
        let printing = Cost { steps: self.world.cells() as u64, reads: 0 };
        if ty.holds_board() {
            if !self.budget.affords(printing) {
                return Code::atom("width");
            }
            self.budget.spend(printing);
        }
        value
    }

    pub(crate) fn drawing(&mut self, ty: &Type, size: u32) -> Option<Code> {
        let draw = self.draw(size / 2)?;
        Some(match ty.range() {
            Some(range) => self.fit(draw, range),
            None => self.bind(draw, &Type::INT, |g| g.expression(ty, size.max(1))),
        })
    }

    pub(crate) fn draw(&mut self, size: u32) -> Option<Code> {
        if !self.draws {
            return None;
        }
        let least = if self.reckless && self.dice.percent(20) { -1 } else { 1 };
        let most = self.dice.pick(&[2, 6, self.world.width, 256, 1 << 32, i64::MAX]);
        let bound = match self.dice.percent(60) {
            true => self.number(most),
            false => self.expression(&Type::int(Range::spanning(least, most)), size),
        };
        Some(Code::call("random", [bound]).within(Range::spanning(1, most)))
    }
}
