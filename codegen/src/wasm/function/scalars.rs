//! Operations on integers.

use super::{Writer, value_type};
use crate::wasm::code::{Local, Op};
use cranelift_codegen::ir::condcodes::{CondCode, IntCC};
use cranelift_codegen::ir::types::{I8, I16, I32, I64};
use cranelift_codegen::ir::{Inst, InstructionData, Opcode, Type, Value};
use wasm_encoder::Instruction::{self, *};
use wasm_encoder::ValType;

/// An instruction for each of `i32` and `i64`.
type Forms = [Instruction<'static>; 2];

fn number(ty: Type, number: i64) -> Instruction<'static> {
    if ty == I64 { I64Const(number) } else { I32Const(number as i32) }
}

fn comparison(condition: IntCC) -> Forms {
    match condition {
        IntCC::Equal => [I32Eq, I64Eq],
        IntCC::NotEqual => [I32Ne, I64Ne],
        IntCC::SignedLessThan => [I32LtS, I64LtS],
        IntCC::SignedLessThanOrEqual => [I32LeS, I64LeS],
        IntCC::SignedGreaterThan => [I32GtS, I64GtS],
        IntCC::SignedGreaterThanOrEqual => [I32GeS, I64GeS],
        IntCC::UnsignedLessThan => [I32LtU, I64LtU],
        IntCC::UnsignedLessThanOrEqual => [I32LeU, I64LeU],
        IntCC::UnsignedGreaterThan => [I32GtU, I64GtU],
        IntCC::UnsignedGreaterThanOrEqual => [I32GeU, I64GeU],
    }
}

/// The operations that keep a narrow integer's other bits zero.
fn exact(opcode: Opcode) -> Option<Forms> {
    Some(match opcode {
        Opcode::Band => [I32And, I64And],
        Opcode::Bor => [I32Or, I64Or],
        Opcode::Bxor => [I32Xor, I64Xor],
        Opcode::Udiv => [I32DivU, I64DivU],
        Opcode::Urem => [I32RemU, I64RemU],
        Opcode::Popcnt => [I32Popcnt, I64Popcnt],
        _ => return None,
    })
}

impl Writer<'_> {
    pub(super) fn scalar(
        &mut self,
        instruction: Inst,
        arguments: &[Value],
        result: Value,
    ) -> Option<()> {
        let (data, ty) = (self.function.dfg.insts[instruction], self.ty(result));
        let (opcode, is_whole) = (data.opcode(), matches!(ty, I32 | I64));
        match (opcode, arguments) {
            _ if !matches!(ty, I8 | I16 | I32 | I64) => return None,
            (Opcode::Iconst | Opcode::SymbolValue, _) => {
                self.emit([number(ty, self.constant(result)?)])
            }
            (Opcode::Icmp, &[a, b]) => self.compare(data.cond_code()?, a, b),
            (Opcode::Uextend, &[a]) => {
                self.push(a);
                self.emit((ty == I64).then_some(I64ExtendI32U));
            }
            _ if let Some(forms) = exact(opcode) => self.apply(arguments, ty, forms),
            (Opcode::Clz, _) if is_whole => self.apply(arguments, ty, [I32Clz, I64Clz]),
            (Opcode::Ctz, _) if is_whole => self.apply(arguments, ty, [I32Ctz, I64Ctz]),
            (Opcode::Rotl, &[a, by]) if is_whole => self.shift(a, by, false, [I32Rotl, I64Rotl]),
            (Opcode::Rotr, &[a, by]) if is_whole => self.shift(a, by, false, [I32Rotr, I64Rotr]),
            (Opcode::Ushr, &[a, by]) => self.shift(a, by, false, [I32ShrU, I64ShrU]),
            (Opcode::Smin, &[a, b]) => self.choose(IntCC::SignedLessThan, a, b),
            (Opcode::Smax, &[a, b]) => self.choose(IntCC::SignedGreaterThan, a, b),
            (Opcode::Umin, &[a, b]) => self.choose(IntCC::UnsignedLessThan, a, b),
            (Opcode::Umax, &[a, b]) => self.choose(IntCC::UnsignedGreaterThan, a, b),
            (Opcode::Umulhi, &[a, b]) if ty == I64 => self.multiply_high(a, b, I64ShrU),
            (Opcode::Smulhi, &[a, b]) if ty == I64 => self.multiply_high(a, b, I64ShrS),
            _ => {
                self.spilling_over(opcode, arguments, ty)?;
                if !is_whole {
                    self.emit([I32Const((1 << ty.bits()) - 1), I32And]);
                }
            }
        }
        Some(())
    }

    /// The operations that may set a narrow integer's other bits.
    fn spilling_over(&mut self, opcode: Opcode, arguments: &[Value], ty: Type) -> Option<()> {
        match (opcode, arguments) {
            (Opcode::Iadd, _) => self.apply(arguments, ty, [I32Add, I64Add]),
            (Opcode::Isub, _) => self.apply(arguments, ty, [I32Sub, I64Sub]),
            (Opcode::Imul, _) => self.apply(arguments, ty, [I32Mul, I64Mul]),
            (Opcode::Sdiv, &[a, b]) => self.apply_signed(a, b, [I32DivS, I64DivS]),
            (Opcode::Srem, &[a, b]) => self.apply_signed(a, b, [I32RemS, I64RemS]),
            (Opcode::Ishl, &[a, by]) => self.shift(a, by, false, [I32Shl, I64Shl]),
            (Opcode::Sshr, &[a, by]) => self.shift(a, by, true, [I32ShrS, I64ShrS]),
            (Opcode::Ineg | Opcode::Bnot, _) => {
                self.emit([number(ty, if opcode == Opcode::Ineg { 0 } else { -1 })]);
                self.apply(
                    arguments,
                    ty,
                    if opcode == Opcode::Ineg { [I32Sub, I64Sub] } else { [I32Xor, I64Xor] },
                );
            }
            (Opcode::Iabs, &[a]) => {
                self.push_signed(a);
                let a = self.stash(value_type(ty));
                self.code.extend([Op::Get(a), Op::Plain(number(ty, 0)), Op::Get(a)]);
                self.apply(&[], ty, [I32Sub, I64Sub]);
                self.code.extend([Op::Get(a), Op::Plain(number(ty, 0))]);
                self.apply(&[], ty, comparison(IntCC::SignedGreaterThan));
                self.emit([Select]);
            }
            (Opcode::Ireduce, &[a]) => self.push_low_half(a),
            (Opcode::Sextend, &[a]) => {
                self.push_signed(a);
                self.emit((ty == I64).then_some(I64ExtendI32S));
            }
            _ => return None,
        }
        Some(())
    }

    pub(super) fn select(&mut self, arguments: &[Value], ty: Type) -> Option<()> {
        let (&condition, choices) = arguments.split_first()?;
        self.push_all(choices);
        self.push_condition(condition, false);
        self.emit([if ty.is_vector() { TypedSelect(ValType::V128) } else { Select }]);
        Some(())
    }

    /// An `i32` that is zero if the value is, or the reverse.
    pub(super) fn push_condition(&mut self, value: Value, is_inverted: bool) {
        let definition =
            self.awaited(value).map(|instruction| self.function.dfg.insts[instruction]);
        match (definition, self.ty(value), is_inverted) {
            (Some(InstructionData::IntCompare { cond, args: [a, b], .. }), _, true) => {
                self.compare(cond.complement(), a, b);
            }
            (_, ty, true) => self.apply(&[value], ty, [I32Eqz, I64Eqz]),
            (_, ty, false) => {
                self.push(value);
                self.emit([I64Const(0), I64Ne].into_iter().filter(|_| ty == I64));
            }
        }
    }

    pub(super) fn push_low_half(&mut self, value: Value) {
        match self.constant(value) {
            Some(constant) => self.emit([I32Const(constant as i32)]),
            None => {
                self.push(value);
                self.emit((self.ty(value) == I64).then_some(I32WrapI64));
            }
        }
    }

    fn push_signed(&mut self, value: Value) {
        self.push(value);
        self.extend_sign(self.ty(value));
    }

    fn extend_sign(&mut self, ty: Type) {
        self.emit(match ty {
            I8 => Some(I32Extend8S),
            I16 => Some(I32Extend16S),
            _ => None,
        });
    }

    fn apply(&mut self, arguments: &[Value], ty: Type, [narrow, wide]: Forms) {
        self.push_all(arguments);
        self.emit([if ty == I64 { wide } else { narrow }]);
    }

    fn apply_signed(&mut self, a: Value, b: Value, forms: Forms) {
        self.push_signed(a);
        self.push_signed(b);
        self.apply(&[], self.ty(a), forms);
    }

    fn compare(&mut self, condition: IntCC, a: Value, b: Value) {
        if condition == IntCC::Equal && self.constant(b) == Some(0) {
            self.apply(&[a], self.ty(a), [I32Eqz, I64Eqz]);
        } else if condition == condition.unsigned() {
            self.apply(&[a, b], self.ty(a), comparison(condition));
        } else {
            self.apply_signed(a, b, comparison(condition));
        }
    }

    /// The first if it compares so with the second, and otherwise the second.
    fn choose(&mut self, condition: IntCC, a: Value, b: Value) {
        let (ty, both) = (self.ty(a), [self.hold(a), self.hold(b)]);
        self.code.extend(both.map(Op::Get));
        for local in both {
            self.code.push(Op::Get(local));
            if condition != condition.unsigned() {
                self.extend_sign(ty);
            }
        }
        self.apply(&[], ty, comparison(condition));
        self.emit([Select]);
    }

    fn shift(&mut self, value: Value, by: Value, is_signed: bool, forms: Forms) {
        let ty = self.ty(value);
        self.push(value);
        if is_signed {
            self.extend_sign(ty);
        }
        if ty == I64 {
            self.push(by);
            self.emit((self.ty(by) != I64).then_some(I64ExtendI32U));
        } else {
            self.push_low_half(by);
            self.emit([I32Const(ty.bits() as i32 - 1), I32And].into_iter().filter(|_| ty != I32));
        }
        self.apply(&[], ty, forms);
    }

    /// Long multiplication in halves (Hacker's Delight, 8-2). `down` shifts with or without a sign.
    fn multiply_high(&mut self, a: Value, b: Value, down: Instruction<'static>) {
        let (a, b) = (self.hold(a), self.hold(b));
        let low =
            |word: Local| [Op::Get(word), Op::Plain(I64Const(u32::MAX.into())), Op::Plain(I64And)];
        let high = |word: Local| [Op::Get(word), Op::Plain(I64Const(32)), Op::Plain(down.clone())];
        self.code.extend(low(a).into_iter().chain(low(b)));
        self.emit([I64Mul, I64Const(32), I64ShrU]);
        self.code.extend(high(a).into_iter().chain(low(b)));
        self.emit([I64Mul, I64Add]);
        let middle = self.stash(ValType::I64);
        self.code.extend(low(middle).into_iter().chain(low(a)).chain(high(b)));
        self.emit([I64Mul, I64Add, I64Const(32), down.clone()]);
        self.code.extend(high(middle).into_iter().chain(high(a)).chain(high(b)));
        self.emit([I64Mul, I64Add, I64Add]);
    }
}
