//! The parts that link only with the browser's worker. `site/boglc.ts` is the other side.

mod exports;
mod imports;
mod playtesting;

pub use playtesting::playtest;
