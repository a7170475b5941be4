//! Arithmetic.

use crate::Generator;
use crate::code::Code;
use crate::digest::mix;
use crate::range::Range;
use crate::types::Type;

const OPERATORS: [&str; 9] = ["+", "+", "+", "-", "-", "*", "*", "/", "%"];

impl Generator {
    pub(crate) fn integer(&mut self, range: Range, size: u32) -> Code {
        let has_board = self.scope.variables.iter().any(|each| each.ty == Type::BOARD);
        let number = match self.dice.weighted(&[14, 1, 2, if has_board { 6 } else { 1 }]) {
            0 => self.arithmetic(size),
            1 => self.expression(&Type::INT, size).negated(),
            2 => self.digits(size),
            _ => {
                let board = self.expression(&Type::BOARD, size / 2);
                self.measure(board, size / 3)
            }
        };
        self.fit(number, range)
    }

    fn arithmetic(&mut self, size: u32) -> Code {
        let operator = self.dice.pick(&OPERATORS);
        let share = self.dice.between(0, size.into()) as u32;
        // Division is compiled by what is known of the dividend.
        let range = match matches!(operator, "/" | "%") && self.dice.percent(50) {
            true => Range::spanning(0, self.dice.edge()),
            false => Range::ANY,
        };
        let left = self.expression(&Type::int(range), share);
        let right = self.right_operand(operator, size - share);
        match self.dice.percent(10) {
            true => left.open_ended(operator, right),
            false => left.binary(operator, right),
        }
    }

    /// The quotient and the remainder of one dividend, in either order and perhaps in a branch.
    fn digits(&mut self, size: u32) -> Code {
        let natural = Range::spanning(0, self.dice.edge());
        let range = self.dice.pick(&[Range::ANY, natural]);
        let (dividend, divisor) =
            (self.expression(&Type::int(range), size / 2), self.right_operand("/", size / 2));
        let names = ["n", "d"].map(|stem| self.new_name(stem));
        let by = if divisor.range.extent() == 0 {
            Code::int(divisor.range.low)
        } else {
            Code::atom(&names[1])
        };
        let mut both =
            ["/", "%"].map(|operator| Code::atom(&names[0]).binary(operator, by.clone()));
        self.dice.shuffle(&mut both);
        let [first, second] = both;
        let body = match self.dice.below(4) {
            0 => Code::conditional(first.binary(">", Code::int(1)), second, Code::int(0)),
            1 => mix(first.binary("%", by), second),
            _ => mix(first, second),
        };
        Code::binding(&names, Code::tuple(vec![dividend, divisor]), body)
    }

    fn right_operand(&mut self, operator: &str, size: u32) -> Code {
        let risk = self.reckless && self.dice.percent(20);
        if !matches!(operator, "/" | "%") || risk {
            return self.expression(&Type::INT, size);
        }
        // Of the two operators, only `/` can fail with a divisor of -1.
        let highest_negative = if operator == "%" { -1 } else { -2 };
        let range = match self.dice.percent(70) {
            true => Range::spanning(1, self.dice.pick(&[9, 1000, i64::MAX])),
            false => Range::spanning(self.dice.pick(&[-9, i64::MIN]), highest_negative),
        };
        match self.dice.percent(60) {
            true => Code::int(self.dice.within(range)),
            false => self.expression(&Type::int(range), size),
        }
    }

    pub(crate) fn tuple_arithmetic(&mut self, ty: &Type, size: u32) -> Option<Code> {
        if !all_ints(ty) || self.dice.percent(40) {
            return None;
        }
        let operator = self.dice.pick(&OPERATORS);
        let safe = matches!(operator, "/" | "%") && !self.reckless;
        let right = ty.with_ranges(&mut || if safe { Range::spanning(1, 99) } else { Range::ANY });
        let left = self.expression(ty, size / 2);
        let left = if self.dice.percent(15) { left.negated() } else { left };
        Some(left.binary(operator, self.expression(&right, size / 2)))
    }

    /// Brings a number into `range`, if it can by a shift that keeps its edges at the edges.
    pub(crate) fn fit(&mut self, number: Code, range: Range) -> Code {
        let known = number.range;
        if range.includes(known) {
            return number;
        }
        if known.extent() == 0 {
            return Code::int(self.dice.within(range));
        }
        if known.extent() <= range.extent() {
            let shift = match known.low < range.low {
                true => range.low.wrapping_sub(known.low),
                false => range.high.wrapping_sub(known.high),
            };
            return number.plus(shift).within(range);
        }
        match i64::try_from(range.extent() + 1) {
            Ok(count) if self.dice.percent(85) => {
                number.binary("%", self.number(count)).plus(range.low)
            }
            _ => self.clamp(number, range),
        }
    }

    pub(crate) fn clamp(&mut self, number: Code, range: Range) -> Code {
        let name = self.new_name("n");
        let limit = |comparison, edge, inside| {
            let beyond = Code::atom(&name).binary(comparison, Code::int(edge));
            Code::conditional(beyond, Code::int(edge), inside)
        };
        let clamped = limit("<", range.low, limit(">", range.high, Code::atom(&name)));
        Code::binding(&[name], number, clamped).within(range)
    }
}

fn all_ints(ty: &Type) -> bool {
    *ty == Type::INT || ty.elements().is_some_and(|elements| elements.iter().all(all_ints))
}
