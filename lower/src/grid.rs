//! A set of cells as bits in words, and lines in such a set by shifts and ands.

use crate::ir::builder::{Builder, Emit};
use crate::ir::{Binary, Function, Lines, Site, Ty, Value, Values};

/// Cell `(x, y)` is bit `(y - 1) * stride + x - 1`. Every other bit is 0.
#[derive(Clone, Copy, Debug)]
pub struct Grid {
    pub width: i64,
    pub height: i64,
    pub stride: i64,
}

/// A set of cells that is known while compiling.
type Mask = Vec<u64>;

impl Grid {
    pub fn tight(width: u32, height: u32) -> Self {
        Self { width: width.into(), height: height.into(), stride: width.into() }
    }

    /// With a padding column, which ends a run at the edge and so saves a mask.
    pub fn padded(self) -> Self {
        Self { stride: self.width + 1, ..self }
    }

    pub fn words(self) -> usize {
        (((self.height - 1) * self.stride + self.width) as usize).div_ceil(64)
    }

    pub fn index(self, code: &mut impl Emit, position: &[Value]) -> Value {
        let row = code.with_int(Binary::Multiply, position[1], self.stride);
        let sum = code.binary(Binary::Add, row, position[0]);
        code.with_int(Binary::Add, sum, -self.stride - 1)
    }

    pub fn mask(self, includes: impl Fn(i64, i64) -> bool) -> Mask {
        let mut mask = vec![0; self.words()];
        for y in 1..=self.height {
            for x in (1..=self.width).filter(|&x| includes(x, y)) {
                let bit = ((y - 1) * self.stride + x - 1) as usize;
                mask[bit / 64] |= 1 << (bit % 64);
            }
        }
        mask
    }

    pub fn cells(self) -> Mask {
        self.mask(|_, _| true)
    }

    /// Whether `length` (at least 1) of the cells in `words` lie in a line.
    pub fn has_run(
        self,
        code: &mut impl Emit,
        words: &[Value],
        lines: Lines,
        length: i64,
    ) -> Value {
        let starts: Vec<Value> = match length {
            1 => words.to_vec(),
            _ if length > self.width.max(self.height) => return Value::FALSE,
            _ => {
                let directions = lines.directions().iter();
                directions.flat_map(|&step| self.run_starts(code, words, step, length)).collect()
            }
        };
        any_bit(code, &starts)
    }

    /// A function from a plane's words to its longest run. Each round shortens every run by one.
    pub fn longest_run(self, lines: Lines) -> Function {
        let name = format!("boglc.longest_run.{lines:?}").to_lowercase();
        let parameters = vec![Ty::Int; self.words()];
        let mut code = Builder::new(&name, Site::default(), &parameters, &[Ty::Int]);
        let directions = lines.directions();
        let start = [vec![Value::int(0)], code.parameters().repeat(directions.len())].concat();
        let (header, state) = code.begin_loop(&start, Some(self.width.max(self.height) as u64 + 1));
        let any_left = any_bit(&mut code, &state[1..]);
        let done = code.branch(any_left);
        let mut next = vec![code.with_int(Binary::Add, state[0], 1)];
        for (words, &step) in state[1..].chunks(self.words()).zip(directions) {
            next.extend(self.run_starts(&mut code, words, step, 2));
        }
        code.jump(header, &next);
        code.enter(done);
        code.finish(&state[..1])
    }

    /// The cells at which a run of `length` starts. Each round doubles the length covered.
    fn run_starts(
        self,
        code: &mut impl Emit,
        words: &[Value],
        (dx, dy): (i64, i64),
        length: i64,
    ) -> Values {
        let starts = self.mask(|x, y| {
            (1..=self.width).contains(&(x + dx * (length - 1)))
                && y + dy * (length - 1) <= self.height
        });
        if starts.iter().all(|&word| word == 0) {
            return starts.iter().map(|_| Value::int(0)).collect();
        }
        let (mut words, mut possible) = (Values::from(words), self.cells());
        let mut covered = 1;
        while covered < length {
            let more = covered.min(length - covered);
            let shift = more * (dy * self.stride + dx);
            words = (0..words.len()).map(|at| overlap(code, &words, at, shift)).collect();
            possible =
                (0..possible.len()).map(|at| overlap_of_mask(&possible, at, shift)).collect();
            covered += more;
        }
        // Without a padding column, a run may have wrapped round the edge.
        for (at, word) in words.iter_mut().enumerate() {
            if possible[at] & !starts[at] != 0 {
                *word = code.with_int(Binary::And, *word, starts[at] as i64);
            }
        }
        words
    }
}

/// Word `at` of `words & words >> shift`.
fn overlap(code: &mut impl Emit, words: &[Value], at: usize, shift: i64) -> Value {
    let (source, bits) = (at + shift as usize / 64, shift % 64);
    let mut parts = Vec::new();
    if let Some(&low) = words.get(source) {
        parts.push(code.with_int(Binary::ShiftRight, low, bits));
    }
    if let Some(&high) = words.get(source + 1).filter(|_| bits > 0) {
        parts.push(code.with_int(Binary::ShiftLeft, high, 64 - bits));
    }
    let shifted = code.combine(Binary::Or, &parts, Value::int(0));
    code.binary(Binary::And, words[at], shifted)
}

fn overlap_of_mask(mask: &[u64], at: usize, shift: i64) -> u64 {
    let word = |at: usize| u128::from(mask.get(at).copied().unwrap_or(0));
    let source = at + shift as usize / 64;
    mask[at] & ((word(source + 1) << 64 | word(source)) >> (shift % 64)) as u64
}

fn any_bit(code: &mut impl Emit, words: &[Value]) -> Value {
    let all = code.combine(Binary::Or, words, Value::int(0));
    code.is_nonzero(all)
}

/// The bits of the cells that hold `number`, given the planes. Bits that are not
/// cells are set only if `number` is 0.
pub fn holding(code: &mut impl Emit, planes: &[Value], number: i64, symbols: u32) -> Value {
    let (mut set, mut clear) = (Vec::new(), Vec::new());
    for (digit, &plane) in planes.iter().enumerate() {
        if number >> digit & 1 == 1 {
            set.push(plane);
        } else if number | 1 << digit < symbols.into() {
            // Otherwise no symbol has this digit beside those of `number`.
            clear.push(plane);
        }
    }
    let set = code.combine(Binary::And, &set, Value::int(-1));
    let clear = code.combine(Binary::Or, &clear, Value::int(0));
    let not_clear = code.with_int(Binary::Xor, clear, -1);
    code.binary(Binary::And, set, not_clear)
}
