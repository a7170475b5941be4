//! Lines in a set of cells that is held as bits, found by shifts and ands.

use crate::ir::builder::{Builder, Emit};
use crate::ir::{Binary, Comparison, Grid, Lines, Value, Values};

/// Whether `length` (at least 1) of the cells in `words` lie in a line.
pub fn has_run(
    code: &mut impl Emit,
    grid: Grid,
    words: &[Value],
    lines: Lines,
    length: i64,
) -> Value {
    let starts: Vec<Value> = match length {
        1 => words.to_vec(),
        _ if length > grid.width.max(grid.height) => return Value::FALSE,
        _ => {
            let directions = lines.directions().iter();
            directions.flat_map(|&step| run_starts(code, grid, words, step, length)).collect()
        }
    };
    any_bit(code, &starts)
}

/// The cells of a padded grid with which `word` would have a line of `length`: all, if it has one.
pub fn winning_cells(code: &mut impl Emit, grid: Grid, word: Value, length: i64) -> Value {
    let mut ways = Vec::new();
    for &(dx, dy) in Lines::All.directions() {
        // For each count from 0, the cells that have so many in a line on one side.
        let [before, after] = [Binary::ShiftLeft, Binary::ShiftRight].map(|toward| {
            let mut cells = vec![Value::int(-1)];
            for shift in (1..length).map(|steps| steps * (dy * grid.stride + dx)) {
                let next =
                    if shift < 64 { code.with_int(toward, word, shift) } else { Value::int(0) };
                cells.push(code.binary(Binary::And, cells[cells.len() - 1], next));
            }
            cells
        });
        let each: Values = before
            .into_iter()
            .zip(after.into_iter().rev())
            .map(|(a, b)| code.binary(Binary::And, a, b))
            .collect();
        ways.push(code.combine(Binary::Or, &each, Value::int(0)));
    }
    let cells = code.combine(Binary::Or, &ways, Value::int(0));
    let own = code.binary(Binary::And, cells, word);
    let has_line = code.is_nonzero(own);
    code.select(has_line, Value::int(-1), cells)
}

/// Each round shortens every run by one. It stops at a length that is `enough`.
pub fn longest_run(
    code: &mut Builder,
    grid: Grid,
    words: &[Value],
    lines: Lines,
    enough: Value,
) -> Value {
    let directions = lines.directions();
    let start = [vec![Value::int(0)], words.repeat(directions.len())].concat();
    let (header, state) = code.begin_loop(&start, Some(grid.width.max(grid.height) as u64 + 1));
    let (any_left, is_short) =
        (any_bit(code, &state[1..]), code.compare(Comparison::Less, state[0], enough));
    let goes_on = code.binary(Binary::And, any_left, is_short);
    let done = code.branch(goes_on);
    let mut next = vec![code.with_int(Binary::Add, state[0], 1)];
    for (words, &step) in state[1..].chunks(words.len()).zip(directions) {
        next.extend(run_starts(code, grid, words, step, 2));
    }
    code.jump(header, &next);
    code.enter(done);
    state[0]
}

/// The cells at which a run of `length` starts. Each round doubles the length covered.
fn run_starts(
    code: &mut impl Emit,
    grid: Grid,
    words: &[Value],
    (dx, dy): (i64, i64),
    length: i64,
) -> Values {
    let starts = grid.mask(|x, y| {
        (1..=grid.width).contains(&(x + dx * (length - 1))) && y + dy * (length - 1) <= grid.height
    });
    if starts.iter().all(|&word| word == 0) {
        return starts.iter().map(|_| Value::int(0)).collect();
    }
    let (mut words, mut possible) = (Values::from(words), grid.cells());
    let mut covered = 1;
    while covered < length {
        let more = covered.min(length - covered);
        let shift = more * (dy * grid.stride + dx);
        words = (0..words.len()).map(|at| overlap(code, &words, at, shift)).collect();
        possible = (0..possible.len()).map(|at| overlap_of_mask(&possible, at, shift)).collect();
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

/// What `of_number` gives for a symbol that is known only when the game runs: a choice among the
/// symbols, of which range analysis often rules out some.
pub fn by_symbol<Code: Emit>(
    code: &mut Code,
    cell: Value,
    symbols: u32,
    of_number: impl Fn(&mut Code, i64) -> Value,
) -> Value {
    let (last, ty) = (i64::from(symbols) - 1, code.function().type_of(cell));
    (0..last).rev().fold(of_number(code, last), |later, number| {
        let is_this = code.equal(cell, Value::Constant(ty, number));
        let this = of_number(code, number);
        code.select(is_this, this, later)
    })
}
