//! Operations on scalars.

use super::Writer;
use boglc_lower::ir::{self, Binary, Comparison, Op, Operands};
use cranelift_codegen::ir::condcodes::{CondCode, IntCC};
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{InstBuilder, InstructionData, Value};

impl Writer<'_> {
    pub(super) fn arithmetic(
        &mut self,
        op: Op,
        operands: &[ir::Value],
        arguments: &[Value],
    ) -> Value {
        match (op, arguments) {
            (Op::Binary(Binary::Multiply), &[a, _])
                if let Some(factor) = operands[1].constant() =>
            {
                self.multiply(a, factor)
            }
            (Op::Select, &[_, a, _]) if operands[0] == ir::Value::TRUE => a,
            (Op::Select, &[condition, ..])
                if operands[1..] == [ir::Value::tag(1), ir::Value::tag(0)] =>
            {
                self.widen_to_word(condition)
            }
            (Op::Binary(op), &[a, b]) => self.binary(op, a, b),
            (Op::Compare(comparison), &[a, b]) => self.code.ins().icmp(condition(comparison), a, b),
            (Op::Select, &[mask, a, b]) if self.is_vector(mask) => {
                self.code.ins().bitselect(mask, a, b)
            }
            (Op::Select, &[condition, a, b]) => self.code.ins().select(condition, a, b),
            (Op::LeadingZeros, &[word]) => self.code.ins().clz(word),
            (Op::TrailingZeros, &[word]) => self.code.ins().ctz(word),
            (Op::CountOnes, &[word]) => self.code.ins().popcnt(word),
            (Op::Number | Op::Tag, &[value]) => self.widen_to_word(value),
            (Op::Gather { .. }, [bit, words @ ..]) => self.gather(*bit, words),
            (Op::Quotient(known) | Op::Remainder(known), &[n, divisor]) => {
                let wants_remainder = matches!(op, Op::Remainder(_));
                match operands[1]
                    .constant()
                    .filter(|&constant| constant > 1 && self.game.style.optimise)
                {
                    Some(constant) => self.divide_by_constant(n, constant, known, wants_remainder),
                    None => self.divide(n, divisor, known, wants_remainder),
                }
            }
            _ => unreachable!("lowering leaves no {op:?}"),
        }
    }

    pub(super) fn negated(&mut self, truth: Value) -> Value {
        let dfg = &self.code.func.dfg;
        match dfg.value_def(truth).inst().map(|inst| dfg.insts[inst]) {
            Some(InstructionData::IntCompare { cond, args: [a, b], .. }) => {
                self.code.ins().icmp(cond.complement(), a, b)
            }
            _ => self.code.ins().icmp_imm_s(IntCC::Equal, truth, 0),
        }
    }

    fn binary(&mut self, op: Binary, a: Value, b: Value) -> Value {
        let code = self.code.ins();
        match op {
            Binary::Add => code.iadd(a, b),
            Binary::Subtract => code.isub(a, b),
            Binary::Multiply => code.imul(a, b),
            Binary::And => code.band(a, b),
            Binary::Or => code.bor(a, b),
            Binary::Xor => code.bxor(a, b),
            Binary::ShiftLeft => code.ishl(a, b),
            Binary::ShiftRight => code.ushr(a, b),
            Binary::ShiftRightSigned => code.sshr(a, b),
            Binary::LeastUnsigned => code.umin(a, b),
        }
    }

    /// A shift, or a shift and an add, is done sooner than a multiplication.
    pub(super) fn multiply(&mut self, n: Value, factor: i64) -> Value {
        match factor {
            _ if let Some(known) = self.constant(n) => self.word(known.wrapping_mul(factor)),
            1 => n,
            2 => self.code.ins().iadd(n, n),
            3 | 5 | 9 => {
                let shifted = self.code.ins().ishl_imm_u(n, i64::from(factor.ilog2()));
                self.code.ins().iadd(n, shifted)
            }
            2.. if factor.count_ones() == 1 => {
                self.code.ins().ishl_imm_u(n, i64::from(factor.ilog2()))
            }
            _ => self.code.ins().imul_imm_s(n, factor),
        }
    }

    fn gather(&mut self, bit: Value, words: &[Value]) -> Value {
        let tag = words.iter().rev().fold(None, |higher, &word| {
            let masked = self.code.ins().band(word, bit);
            let is_set = self.code.ins().icmp_imm_s(IntCC::NotEqual, masked, 0);
            let digit = self.widen_to_word(is_set);
            let doubled = higher.map(|higher| self.multiply(higher, 2));
            Some(doubled.map_or(digit, |doubled| self.code.ins().iadd(digit, doubled)))
        });
        tag.expect("a board has a plane")
    }

    /// Multiplies by the reciprocal, rounded up. With one bit to spare in the dividend, the
    /// error is too small to reach the next whole number (Granlund and Montgomery, 1994).
    pub(super) fn divide_by_constant(
        &mut self,
        n: Value,
        divisor: i64,
        known: Operands,
        wants_remainder: bool,
    ) -> Value {
        let bits = (divisor - 1).ilog2() + 1;
        let reciprocal =
            |precision: u32| (1u128 << (precision + bits)).div_ceil(divisor as u128) as i64;
        let natural_quotient = |this: &mut Self, n: Value| {
            if !this.game.style.has_high_multiply {
                let divisor = this.word(divisor);
                return this.code.ins().udiv(n, divisor);
            }
            let reciprocal = this.word(reciprocal(63));
            let high = this.code.ins().umulhi(reciprocal, n);
            this.code.ins().ushr_imm_u(high, i64::from(bits) - 1)
        };
        let quotient = match known {
            Operands::Small => {
                let product = self.code.ins().imul_imm_s(n, reciprocal(31));
                self.code.ins().ushr_imm_u(product, 31 + i64::from(bits))
            }
            Operands::NonNegative => natural_quotient(self, n),
            Operands::Any => {
                // Below zero, `n / d` rounded down is `!(!n / d)`.
                let sign = self.code.ins().sshr_imm_u(n, 63);
                let natural = self.code.ins().bxor(n, sign);
                let quotient = natural_quotient(self, natural);
                self.code.ins().bxor(quotient, sign)
            }
        };
        if !wants_remainder {
            return quotient;
        }
        let whole = self.multiply(quotient, divisor);
        self.code.ins().isub(n, whole)
    }

    fn divide(
        &mut self,
        n: Value,
        divisor: Value,
        known: Operands,
        wants_remainder: bool,
    ) -> Value {
        if known != Operands::Any {
            let ty = if known == Operands::Small { I32 } else { I64 };
            let (n, divisor) = (self.narrow(n, ty), self.narrow(divisor, ty));
            let code = self.code.ins();
            let result =
                if wants_remainder { code.urem(n, divisor) } else { code.udiv(n, divisor) };
            return self.widen_to_word(result);
        }
        let (truncated, remainder) = if wants_remainder {
            let remainder = self.code.ins().srem(n, divisor);
            (remainder, remainder)
        } else {
            let quotient = self.code.ins().sdiv(n, divisor);
            let whole = self.code.ins().imul(quotient, divisor);
            (quotient, self.code.ins().isub(n, whole))
        };
        // The processor rounds toward zero, which is one too high when the signs differ.
        let signs = self.code.ins().bxor(remainder, divisor);
        let minus_one_if_differing = self.code.ins().sshr_imm_u(signs, 63);
        let mut correction = self.code.ins().select(remainder, minus_one_if_differing, remainder);
        if wants_remainder {
            correction = self.code.ins().band(correction, divisor);
        }
        self.code.ins().iadd(truncated, correction)
    }
}

fn condition(comparison: Comparison) -> IntCC {
    match comparison {
        Comparison::Equal => IntCC::Equal,
        Comparison::NotEqual => IntCC::NotEqual,
        Comparison::Less => IntCC::SignedLessThan,
        Comparison::NotLess => IntCC::SignedGreaterThanOrEqual,
        Comparison::Below => IntCC::UnsignedLessThan,
        Comparison::NotBelow => IntCC::UnsignedGreaterThanOrEqual,
    }
}
