//! Finds boards that are leaked, freed twice or used after they were freed. Only a game compiled
//! to check its memory calls it; the linker drops it from the others.

use boglc_abi::{BlockEvent, BlockHeader};

/// The values of [`BlockHeader::check_state`].
const FRESH_OR_CONSTANT: u64 = 0;
const LIVE: u64 = 1;
const FREED: u64 = 2;

pub struct BlockChecker {
    live: u64,
}

impl BlockChecker {
    pub const fn new() -> Self {
        Self { live: 0 }
    }

    /// An error ends the sentence "a block was ...".
    pub fn check(
        &mut self,
        event: BlockEvent,
        block: Option<&mut BlockHeader>,
    ) -> Result<(), &'static str> {
        let block = match block {
            Some(block) => block,
            None if event != BlockEvent::Finished => return Err("null"),
            None if self.live > 0 => return Err("leaked"),
            None => return Ok(()),
        };
        (block.check_state, self.live) = match (event, block.check_state) {
            (BlockEvent::Used, FRESH_OR_CONSTANT | LIVE) => return Ok(()),
            (BlockEvent::Allocated, FRESH_OR_CONSTANT | FREED) => (LIVE, self.live + 1),
            (BlockEvent::Freed, LIVE) => (FREED, self.live - 1),
            (BlockEvent::Allocated, LIVE) => return Err("allocated while in use"),
            (BlockEvent::Used, FREED) => return Err("used after it was freed"),
            (BlockEvent::Freed, FREED) => return Err("freed twice"),
            (BlockEvent::Freed, FRESH_OR_CONSTANT) => return Err("freed but never allocated"),
            _ => return Err("overwritten"),
        };
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use boglc_abi::BlockEvent::*;

    use super::*;

    fn life(events: &[BlockEvent]) -> Result<(), &'static str> {
        let mut checker = BlockChecker::new();
        let mut block = BlockHeader { other_owners: 0, check_state: 0 };
        events.iter().try_for_each(|&event| checker.check(event, Some(&mut block)))?;
        checker.check(Finished, None)
    }

    #[test]
    fn only_a_proper_life_passes() {
        assert_eq!(life(&[Allocated, Used, Freed, Allocated, Freed]), Ok(()));
        assert_eq!(life(&[Used]), Ok(()));
        assert_eq!(life(&[Allocated, Used]), Err("leaked"));
        assert_eq!(life(&[Allocated, Freed, Freed]), Err("freed twice"));
        assert_eq!(life(&[Allocated, Freed, Used]), Err("used after it was freed"));
        assert_eq!(life(&[Allocated, Allocated]), Err("allocated while in use"));
        assert_eq!(life(&[Freed]), Err("freed but never allocated"));
    }
}
