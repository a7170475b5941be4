//! Operations on 128-bit vectors of integers.

use super::Writer;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I8, I64};
use cranelift_codegen::ir::{Inst, InstructionData, Opcode, Type, Value};
use wasm_encoder::Instruction::{self, *};
use wasm_encoder::MemArg;

/// The instruction for a vector's lanes, out of those for lanes of 1, 2, 4 and 8 bytes.
fn by_lane(vector: Type, forms: &[Instruction<'static>]) -> Option<Instruction<'static>> {
    forms.get(vector.lane_type().bytes().ilog2() as usize).cloned()
}

/// `vector` is the type of the first vector among the operands and the result.
fn instruction(data: InstructionData, vector: Type) -> Option<Instruction<'static>> {
    let lane = match data {
        InstructionData::BinaryImm8 { imm, .. } => imm,
        _ => 0,
    };
    let forms: &[Instruction] = match data.opcode() {
        Opcode::Band => return Some(V128And),
        Opcode::Bor => return Some(V128Or),
        Opcode::Bxor => return Some(V128Xor),
        Opcode::Bnot => return Some(V128Not),
        Opcode::Bitselect => return Some(V128Bitselect),
        Opcode::VanyTrue => return Some(V128AnyTrue),
        Opcode::Icmp => return by_lane(vector, comparisons(data.cond_code()?)),
        Opcode::VhighBits => &[I8x16Bitmask, I16x8Bitmask, I32x4Bitmask, I64x2Bitmask],
        Opcode::Splat => &[I8x16Splat, I16x8Splat, I32x4Splat, I64x2Splat],
        Opcode::Iadd => &[I8x16Add, I16x8Add, I32x4Add, I64x2Add],
        Opcode::Isub => &[I8x16Sub, I16x8Sub, I32x4Sub, I64x2Sub],
        Opcode::Imul if vector.lane_type() != I8 => &[Unreachable, I16x8Mul, I32x4Mul, I64x2Mul],
        Opcode::Ineg => &[I8x16Neg, I16x8Neg, I32x4Neg, I64x2Neg],
        Opcode::Iabs => &[I8x16Abs, I16x8Abs, I32x4Abs, I64x2Abs],
        Opcode::Ishl => &[I8x16Shl, I16x8Shl, I32x4Shl, I64x2Shl],
        Opcode::Ushr => &[I8x16ShrU, I16x8ShrU, I32x4ShrU, I64x2ShrU],
        Opcode::Sshr => &[I8x16ShrS, I16x8ShrS, I32x4ShrS, I64x2ShrS],
        Opcode::Smin => &[I8x16MinS, I16x8MinS, I32x4MinS],
        Opcode::Smax => &[I8x16MaxS, I16x8MaxS, I32x4MaxS],
        Opcode::Umin => &[I8x16MinU, I16x8MinU, I32x4MinU],
        Opcode::Umax => &[I8x16MaxU, I16x8MaxU, I32x4MaxU],
        Opcode::Popcnt => &[I8x16Popcnt],
        Opcode::Extractlane => &[
            I8x16ExtractLaneU(lane),
            I16x8ExtractLaneU(lane),
            I32x4ExtractLane(lane),
            I64x2ExtractLane(lane),
        ],
        _ => &[],
    };
    by_lane(vector, forms)
}

fn comparisons(condition: IntCC) -> &'static [Instruction<'static>] {
    match condition {
        IntCC::Equal => &[I8x16Eq, I16x8Eq, I32x4Eq, I64x2Eq],
        IntCC::NotEqual => &[I8x16Ne, I16x8Ne, I32x4Ne, I64x2Ne],
        IntCC::SignedLessThan => &[I8x16LtS, I16x8LtS, I32x4LtS, I64x2LtS],
        IntCC::SignedLessThanOrEqual => &[I8x16LeS, I16x8LeS, I32x4LeS, I64x2LeS],
        IntCC::SignedGreaterThan => &[I8x16GtS, I16x8GtS, I32x4GtS, I64x2GtS],
        IntCC::SignedGreaterThanOrEqual => &[I8x16GeS, I16x8GeS, I32x4GeS, I64x2GeS],
        IntCC::UnsignedLessThan => &[I8x16LtU, I16x8LtU, I32x4LtU],
        IntCC::UnsignedLessThanOrEqual => &[I8x16LeU, I16x8LeU, I32x4LeU],
        IntCC::UnsignedGreaterThan => &[I8x16GtU, I16x8GtU, I32x4GtU],
        IntCC::UnsignedGreaterThanOrEqual => &[I8x16GeU, I16x8GeU, I32x4GeU],
    }
}

impl Writer<'_> {
    pub(super) fn vector(&mut self, at: Inst, arguments: &[Value], result: Type) -> Option<()> {
        let dfg = &self.function.dfg;
        let data = dfg.insts[at];
        let types = arguments.iter().map(|&argument| self.ty(argument));
        let vector = types.chain([result]).find(|ty| ty.is_vector())?;
        match (data.opcode(), arguments) {
            (Opcode::Ishl | Opcode::Ushr | Opcode::Sshr, &[lanes, by]) => {
                self.push(lanes);
                self.push_low_half(by);
            }
            (Opcode::Bitselect, &[mask, a, b]) => self.push_all(&[a, b, mask]),
            _ => self.push_all(arguments),
        }
        let last = match data {
            InstructionData::UnaryConst { constant_handle, .. } => {
                // One load, where V8 would build the constant in three steps, even in a loop.
                let address =
                    self.links.memory.constant(dfg.constants.get(constant_handle).as_slice());
                self.emit([I32Const(address as i32)]);
                V128Load(MemArg { offset: 0, align: 0, memory_index: 0 })
            }
            _ if data.opcode() == Opcode::Bitcast => {
                return (result.is_vector() && self.ty(arguments[0]).is_vector()).then_some(());
            }
            _ => instruction(data, vector)?,
        };
        self.emit([last]);
        self.emit((data.opcode() == Opcode::VhighBits && result == I64).then_some(I64ExtendI32U));
        Some(())
    }
}
