//! Bounds the trips of loops, so that they can be unrolled, skipped or removed.

use crate::analysis::interval::Interval;
use crate::analysis::ranges::Ranges;
use crate::ir::{Function, Variable};

/// A loop that may take more is as good as endless.
const MOST_TRIPS: u64 = 1 << 32;

/// A counter that every back edge moves the same way, without wrapping, bounds its loop.
pub fn run(function: &mut Function, ranges: &Ranges) {
    for data in function.blocks.values_mut() {
        let limit = |&counter: &Variable| trips(ranges.parameters[counter], ranges.steps[counter]);
        let limits = data.parameters.iter().filter_map(limit).filter(|&trips| trips <= MOST_TRIPS);
        data.trip_limit = limits.chain(data.trip_limit).min();
    }
}

/// A step that wrapped would land at the far end of Int, so a range that avoids that end has none.
fn trips(range: Interval, steps: Interval) -> Option<u64> {
    let least_step = match steps {
        _ if range.is_empty() || steps.is_empty() => return None,
        Interval { low, high } if low > 0 && range.low >= i64::MIN + high => low,
        Interval { low, high } if high < 0 && range.high <= i64::MAX + low => high,
        _ => return None,
    };
    (range.high.abs_diff(range.low) / least_step.unsigned_abs()).checked_add(1)
}
