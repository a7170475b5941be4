//! What a program dwells on. Some optimisations need a certain board and a certain function at
//! once, which independent choices would seldom give.

use crate::dice::Dice;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Theme {
    Mixed,
    /// Searches of a board that fits in a few words.
    Planes,
    /// Sweeps over long rows of narrow cells.
    Sweeps,
    /// Questions about a board that is too large for the evaluator to sweep quickly.
    Vast,
}

impl Theme {
    pub fn new(dice: &mut Dice) -> Self {
        [Self::Mixed, Self::Planes, Self::Sweeps, Self::Vast][dice.weighted(&[74, 14, 10, 2])]
    }

    pub fn uses_runs(self, dice: &mut Dice) -> bool {
        match self {
            Self::Mixed => dice.percent(65),
            Self::Planes | Self::Vast => true,
            Self::Sweeps => false,
        }
    }

    /// Whether to start from a board with an irregular pattern, on which more faults show.
    pub fn needs_speckles(self, dice: &mut Dice) -> bool {
        dice.percent([10, 90, 90, 0][self as usize])
    }
}
