//! Where the game's data is in the module's memory.

use crate::memory_layout::VECTOR_BYTES;
use crate::symbols::{Contents, Symbols};
use cranelift_entity::SecondaryMap;
use cranelift_module::DataId;
use wasm_encoder::{ConstExpr, DataSection, MemorySection, MemoryType};

const PAGE_BYTES: u32 = 1 << 16;

/// Nothing lies lower. So an address less an offset of up to this size is not negative, and the
/// offset can go into a load or a store, whose addition does not wrap.
pub const LOWEST_ADDRESS: u32 = PAGE_BYTES;

pub struct Memory {
    pub addresses: SecondaryMap<DataId, u32>,
    pub data: DataSection,
    /// Where the host starts to allocate.
    pub heap: u32,
}

impl Memory {
    pub fn new(symbols: &Symbols) -> Self {
        let (mut addresses, mut data) = (SecondaryMap::new(), DataSection::new());
        let mut end = LOWEST_ADDRESS;
        for (id, item) in &symbols.data {
            addresses[id] = end;
            let bytes = match &item.contents {
                Contents::Zeros(bytes) => *bytes,
                Contents::Bytes(bytes) => {
                    data.active(0, &ConstExpr::i32_const(end as i32), bytes.iter().copied());
                    bytes.len()
                }
            };
            end += (bytes as u32).next_multiple_of(VECTOR_BYTES as u32);
        }
        Self { addresses, data, heap: end }
    }

    pub fn section(&self) -> MemorySection {
        let mut section = MemorySection::new();
        section.memory(MemoryType {
            // A vector may be read from the last cell.
            minimum: (self.heap + VECTOR_BYTES as u32).div_ceil(PAGE_BYTES).into(),
            maximum: None,
            memory64: false,
            shared: false,
            page_size_log2: None,
        });
        section
    }
}
