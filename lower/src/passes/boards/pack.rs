//! Stores a cell of several scalars as one number, where their ranges leave room. `==` on a cell is
//! then one comparison, and `place` one store.
//!
//! Each scalar gets some bits, and the widest the top ones. A tag comes first, with the number after
//! the last symbol's in place of the base tag. So a symbol is its own number, and zeros stay zero.

use crate::analysis::survey;
use crate::ir::builder::{Appender, Emit};
use crate::ir::*;
use crate::passes::tidy::tidy;
use rustc_hash::FxHashMap;

/// A wider cell of more parts is quicker to take apart from an array for each.
const MOST_PARTS_IF_WIDE: usize = 3;
const NARROW_BITS: u32 = 16;

struct Packing {
    parts: Vec<Part>,
    /// How many symbols `Content` has, and the base tag, if the first part is its tag.
    tag: Option<(i64, Value)>,
    whole: Field,
}

#[derive(Clone, Copy)]
struct Part {
    ty: Ty,
    shift: u32,
    bits: u32,
    is_signed: bool,
    is_top: bool,
}

/// A board and an index.
type Place = [Value; 2];

/// A condition that holds when some fields of a cell have these values.
#[derive(Clone)]
struct Test {
    place: Place,
    packed: Value,
    wanted: Vec<Option<Value>>,
}

pub fn run(module: &mut Module) {
    let Some(packing) = Packing::new(module) else { return };
    for board in &mut module.constant_boards {
        *board = board.chunks(packing.parts.len()).map(|cell| packing.constant(cell)).collect();
    }
    module.fields = vec![packing.whole];
    let (graph, effects) = survey(module);
    for id in graph.callees_first() {
        let function = &mut module.functions[id];
        let mut packer =
            Packer { packing: &packing, reads: FxHashMap::default(), tests: FxHashMap::default() };
        for block in function.reverse_postorder() {
            for instruction in std::mem::take(&mut function.blocks[block].instructions) {
                packer.rewrite(
                    &mut Appender { function, block, site: instruction.site },
                    instruction,
                );
            }
        }
        if !packer.reads.is_empty() || function.sets_cells() {
            tidy(function, &effects);
        }
    }
}

impl Packing {
    fn new(module: &Module) -> Option<Self> {
        let interface = &module.interface;
        let symbols = interface.types[interface.content].symbols.len() as i64;
        let tag = (symbols > 0).then(|| (symbols, Value::tag(interface.symbols.len() as i64)));
        let mut fields = Some(module.fields.clone()).filter(|fields| fields.len() > 1)?;
        if tag.is_some() {
            fields[0].greatest = symbols;
        }
        let mut parts: Vec<Part> = fields.iter().map(Part::holding).collect();
        let mut order: Vec<usize> = (0..parts.len()).collect();
        order[usize::from(tag.is_some())..].sort_by_key(|&index| parts[index].bits);
        let mut bits = 0;
        for &index in &order {
            parts[index].shift = bits;
            bits += parts[index].bits;
        }
        if bits > 63 || bits > NARROW_BITS && parts.len() > MOST_PARTS_IF_WIDE {
            return None;
        }
        let top = *order.last()?;
        parts[top].is_top = true;
        let (Field { least, greatest, .. }, shift) = (fields[top], parts[top].shift);
        let whole = Field {
            ty: Ty::Int,
            least: least << shift,
            greatest: greatest << shift | ((1 << shift) - 1),
        };
        Some(Self { parts, tag, whole })
    }

    fn constant(&self, cell: &[i64]) -> i64 {
        let part = |(index, (part, &number)): (usize, (&Part, &i64))| {
            let number =
                self.tag.filter(|_| index == 0).map_or(number, |(symbols, _)| number.min(symbols));
            (number & part.mask()) << part.shift
        };
        self.parts.iter().zip(cell).enumerate().map(part).sum()
    }
}

impl Part {
    fn holding(field: &Field) -> Self {
        let is_signed = field.least < 0;
        let magnitude = field.greatest.max(!field.least).max(0);
        let bits = (64 - magnitude.leading_zeros() + u32::from(is_signed)).max(1);
        Self { ty: field.ty, shift: 0, bits, is_signed, is_top: false }
    }

    fn mask(self) -> i64 {
        if self.is_top { -1 } else { (1 << self.bits) - 1 }
    }

    fn unpack(self, code: &mut Appender, packed: Value) -> Value {
        if self.is_signed && !self.is_top {
            let at_top =
                code.with_int(Binary::ShiftLeft, packed, (64 - self.shift - self.bits).into());
            return code.with_int(Binary::ShiftRightSigned, at_top, (64 - self.bits).into());
        }
        let shifted = code.with_int(Binary::ShiftRightSigned, packed, self.shift.into());
        code.with_int(Binary::And, shifted, self.mask())
    }

    fn fits(self, code: &mut Appender, number: Value) -> Value {
        let from_zero =
            code.with_int(Binary::Add, number, i64::from(self.is_signed) << (self.bits - 1));
        code.compare(Comparison::Below, from_zero, Value::int(1 << self.bits))
    }
}

struct Packer<'a> {
    packing: &'a Packing,
    /// For each scalar that was read from a cell: its field, the place, and the packed number.
    reads: FxHashMap<Value, (usize, Place, Value)>,
    tests: FxHashMap<Value, Test>,
}

impl Packer<'_> {
    fn rewrite(&mut self, code: &mut Appender, mut instruction: Instruction) {
        let arguments = instruction.arguments.clone();
        match instruction.op {
            Op::Cell(field) => {
                return self.read(code, field as usize, &arguments, instruction.results[0]);
            }
            Op::SetCell(_) => {
                instruction.arguments =
                    [arguments[0], arguments[1], self.pack(code, &arguments[2..])][..].into();
            }
            Op::Count | Op::LongestRun(_) => {
                instruction.arguments =
                    [arguments[0], self.pack_any(code, &arguments[1..])][..].into();
            }
            Op::Compare(_) | Op::Binary(_) => {
                if let Some(holds) = self.test(code, &instruction) {
                    return code.define_as(instruction.results[0], holds);
                }
            }
            _ => {}
        }
        code.function.blocks[code.block].instructions.push(instruction);
    }

    fn read(&mut self, code: &mut Appender, field: usize, place: &[Value], result: Variable) {
        let packed = code.typed(Op::Cell(0), place, Ty::Int);
        let part = self.packing.parts[field];
        let number = part.unpack(code, packed);
        let mut scalar = code.as_type(number, part.ty);
        if let Some((symbols, base_tag)) = self.packing.tag.filter(|_| field == 0) {
            let is_base = code.equal(number, Value::int(symbols));
            scalar = code.select(is_base, base_tag, scalar);
        }
        code.define_as(result, scalar);
        self.reads.insert(result.into(), (field, [place[0], place[1]], packed));
    }

    /// A condition on a cell's scalars as one on its number, where there is one.
    fn test(&mut self, code: &mut Appender, instruction: &Instruction) -> Option<Value> {
        let &[left, right] = &instruction.arguments[..] else { return None };
        let test = match instruction.op {
            Op::Compare(Comparison::NotEqual) => {
                return self.tag_is(code, left, right).map(|is| code.not(is));
            }
            Op::Compare(Comparison::Equal) => {
                self.field_is(left, right).or_else(|| self.field_is(right, left))?
            }
            Op::Binary(Binary::Xor) if right == Value::TRUE => self.field_is(left, Value::FALSE)?,
            Op::Binary(Binary::And) if code.function.type_of(left) == Ty::Bool => {
                let as_test = |part| {
                    self.tests.get(&part).cloned().or_else(|| self.field_is(part, Value::TRUE))
                };
                as_test(left)?.and(as_test(right)?)?
            }
            _ => return None,
        };
        let whole = test.wanted.iter().copied().collect::<Option<Values>>().map(|cell| {
            let wanted = self.pack_any(code, &cell);
            code.equal(test.packed, wanted)
        });
        self.tests.insert(instruction.results[0].into(), test);
        whole.or_else(|| self.tag_is(code, left, right))
    }

    fn field_is(&self, scalar: Value, value: Value) -> Option<Test> {
        let &(field, place, packed) = self.reads.get(&scalar)?;
        let wanted = (0..self.packing.parts.len()).map(|index| (index == field).then_some(value));
        Some(Test { place, packed, wanted: wanted.collect() })
    }

    fn tag_is(&self, code: &mut Appender, scalar: Value, tag: Value) -> Option<Value> {
        let ((symbols, base_tag), number) = (self.packing.tag?, tag.constant()?);
        let &(0, _, packed) = self.reads.get(&scalar)? else { return None };
        Some(match tag == base_tag {
            true if symbols == 1 => code.is_nonzero(packed),
            true => {
                let own = self.packing.parts[0].unpack(code, packed);
                code.equal(own, Value::int(symbols))
            }
            false if number < symbols => code.equal(packed, Value::int(number)),
            false => Value::FALSE,
        })
    }

    /// The scalars must be within their fields' ranges.
    fn pack(&self, code: &mut Appender, cell: &[Value]) -> Value {
        self.as_read(cell).unwrap_or_else(|| {
            let mut numbers: Values = cell.iter().map(|&scalar| code.number(scalar)).collect();
            if let Some((symbols, _)) = self.packing.tag {
                numbers[0] = code.with_int(Binary::LeastUnsigned, numbers[0], symbols);
            }
            let shifted = |(part, number): (&Part, Value)| {
                let own = code.with_int(
                    Binary::And,
                    number,
                    if part.is_signed { part.mask() } else { -1 },
                );
                code.with_int(Binary::Multiply, own, 1 << part.shift)
            };
            let shifted: Values = self.packing.parts.iter().zip(numbers).map(shifted).collect();
            code.combine(Binary::Add, &shifted, Value::int(0))
        })
    }

    /// For scalars that no cell can hold, a number that no cell has.
    fn pack_any(&self, code: &mut Appender, cell: &[Value]) -> Value {
        self.as_read(cell).unwrap_or_else(|| {
            let numbers: Values = cell.iter().map(|&scalar| code.number(scalar)).collect();
            let parts = self.packing.parts.iter().zip(&numbers);
            let mut fits: Values = parts.map(|(part, &number)| part.fits(code, number)).collect();
            if let Some((symbols, base_tag)) = self.packing.tag {
                let base_number = code.number(base_tag);
                let is_base = code.equal(numbers[0], base_number);
                let is_symbol = code.compare(Comparison::Less, numbers[0], Value::int(symbols));
                fits[0] = code.binary(Binary::Or, is_base, is_symbol);
            }
            let (all_fit, packed) =
                (code.combine(Binary::And, &fits, Value::TRUE), self.pack(code, cell));
            code.select(all_fit, packed, Value::int(self.packing.whole.least - 1))
        })
    }

    /// The number that all these scalars were taken from, if there is one.
    fn as_read(&self, cell: &[Value]) -> Option<Value> {
        let &(_, place, packed) = self.reads.get(&cell[0])?;
        let is_own = |(index, scalar)| {
            self.reads.get(scalar).is_some_and(|read| (read.0, read.1) == (index, place))
        };
        cell.iter().enumerate().all(is_own).then_some(packed)
    }
}

impl Test {
    fn and(mut self, other: Self) -> Option<Self> {
        for (own, other) in self.wanted.iter_mut().zip(other.wanted) {
            if own.is_some() && other.is_some() {
                return None;
            }
            *own = own.or(other);
        }
        (self.place == other.place).then_some(self)
    }
}
