//! The shape of the board, and how its cells are numbered.

use super::builder::Emit;
use super::{Binary, Value};

/// Cell `(x, y)` has the index `(y - 1) * stride + x - 1`. In a set of cells, that is its bit, and
/// every other bit is 0.
#[derive(Clone, Copy, Debug)]
pub struct Grid {
    pub width: i64,
    pub height: i64,
    pub stride: i64,
}

impl Grid {
    pub(crate) fn tight(width: u32, height: u32) -> Self {
        Self { width: width.into(), height: height.into(), stride: width.into() }
    }

    /// With a padding column, which ends a run at the edge and so saves a mask.
    pub(crate) fn padded(self) -> Self {
        Self { stride: self.width + 1, ..self }
    }

    pub fn cell_count(self) -> i64 {
        self.width * self.height
    }

    /// The bytes of one [row mask](super::Module::row_masks).
    pub fn row_mask_bytes(self) -> i64 {
        (self.width as u64).next_power_of_two().max(16) as i64 / 8
    }

    /// How many words a set of cells takes.
    pub(crate) fn words(self) -> usize {
        (((self.height - 1) * self.stride + self.width) as usize).div_ceil(64)
    }

    pub(crate) fn index(self, code: &mut impl Emit, position: &[Value]) -> Value {
        let row = code.with_int(Binary::Multiply, position[1], self.stride);
        let sum = code.binary(Binary::Add, row, position[0]);
        code.with_int(Binary::Add, sum, -self.stride - 1)
    }

    /// A set of cells that is known while compiling.
    pub(crate) fn mask(self, includes: impl Fn(i64, i64) -> bool) -> Vec<u64> {
        let mut mask = vec![0; self.words()];
        for y in 1..=self.height {
            for x in (1..=self.width).filter(|&x| includes(x, y)) {
                let bit = ((y - 1) * self.stride + x - 1) as usize;
                mask[bit / 64] |= 1 << (bit % 64);
            }
        }
        mask
    }

    pub(crate) fn cells(self) -> Vec<u64> {
        self.mask(|_, _| true)
    }
}
