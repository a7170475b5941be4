//! Where the game's data is in the module's memory.

use crate::memory_layout::VECTOR_BYTES;
use crate::symbols::{Contents, Symbols};
use cranelift_entity::SecondaryMap;
use cranelift_module::DataId;
use std::collections::HashMap;
use wasm_encoder::{ConstExpr, DataSection, MemorySection, MemoryType};

const PAGE_BYTES: u32 = 1 << 16;

/// Nothing lies lower. So an address less an offset of up to this size is not negative, and the
/// offset can go into a load or a store, whose addition does not wrap.
pub const LOWEST_ADDRESS: u32 = PAGE_BYTES;

#[derive(Default)]
pub struct Memory {
    pub addresses: SecondaryMap<DataId, u32>,
    pub data: DataSection,
    used_bytes: u32,
    constants: HashMap<Vec<u8>, u32>,
}

impl Memory {
    pub fn new(symbols: &Symbols) -> Self {
        let mut memory = Self::default();
        for (id, item) in &symbols.data {
            memory.addresses[id] = match &item.contents {
                Contents::Zeros(bytes) => memory.reserve(*bytes),
                Contents::Bytes(bytes) => memory.add(bytes),
            };
        }
        memory
    }

    /// Where the host starts to allocate.
    pub fn heap(&self) -> u32 {
        LOWEST_ADDRESS + self.used_bytes
    }

    /// An address that holds these bytes, which are never written.
    pub fn constant(&mut self, bytes: &[u8]) -> u32 {
        let address = self.constants.get(bytes).copied().unwrap_or_else(|| self.add(bytes));
        self.constants.insert(bytes.to_vec(), address);
        address
    }

    fn add(&mut self, bytes: &[u8]) -> u32 {
        let address = self.reserve(bytes.len());
        self.data.active(0, &ConstExpr::i32_const(address as i32), bytes.iter().copied());
        address
    }

    fn reserve(&mut self, bytes: usize) -> u32 {
        let address = self.heap();
        self.used_bytes += (bytes as u32).next_multiple_of(VECTOR_BYTES as u32);
        address
    }

    pub fn section(&self) -> MemorySection {
        let mut section = MemorySection::new();
        section.memory(MemoryType {
            // A vector may be read from the last cell.
            minimum: (self.heap() + VECTOR_BYTES as u32).div_ceil(PAGE_BYTES).into(),
            maximum: None,
            memory64: false,
            shared: false,
            page_size_log2: None,
        });
        section
    }
}
