//! The table through which Windows hands a game the functions of `kernel32.dll`.

use std::collections::BTreeMap;

use object::{LittleEndian, U32, pe::ImageImportDescriptor};

use super::{
    Failure,
    merge::{CODE, Form, Goal, Merged, Place, Reference},
};

const LIBRARY: &[u8] = b"KERNEL32.dll\0";
/// `jmp [rip + 0]`
const JUMP: [u8; 6] = [0xFF, 0x25, 0, 0, 0, 0];
/// The library's, and the empty one that ends the list.
pub const DESCRIPTORS_BYTES: usize = 2 * size_of::<ImageImportDescriptor>();

/// The table has the descriptors, the addresses that Windows fills in, a copy of those words
/// that it leaves alone, and the names.
pub struct Imports {
    names: Vec<String>,
}

impl Imports {
    /// Gives each function that no object defines a jump through the table, which will be the
    /// section of index `table`.
    pub fn take_from(merged: &mut Merged, table: usize) -> Result<Self, Failure> {
        let (mut jumps, mut names) = (BTreeMap::new(), Vec::new());
        for index in 0..merged.references.len() {
            let Goal::Outside(name) = merged.references[index].to.clone() else { continue };
            if !name.starts_with(|first: char| first.is_ascii_uppercase()) {
                return Err(format!("undefined symbol {name}").into());
            }
            let jump = *jumps.entry(name).or_insert_with_key(|name| {
                let jump = merged.append(CODE, 1, JUMP.len() as u64, &JUMP);
                let offset = (DESCRIPTORS_BYTES + 8 * names.len()) as u64;
                let (from, to) = (jump.plus(2), Goal::Place(Place { section: table, offset }));
                merged.references.push(Reference { from, form: Form::Relative, to, addend: -4 });
                names.push(name.clone());
                jump
            });
            merged.references[index].to = Goal::Place(jump);
        }
        Ok(Self { names })
    }

    /// With the null that ends them.
    pub fn addresses_bytes(&self) -> usize {
        8 * (self.names.len() + 1)
    }

    /// The table, for a section at `address` in the image.
    pub fn table(&self, address: u32) -> Vec<u8> {
        let names_offset = DESCRIPTORS_BYTES + 2 * self.addresses_bytes();
        let (mut words, mut names) = (Vec::new(), Vec::new());
        for name in &self.names {
            words.extend((u64::from(address) + (names_offset + names.len()) as u64).to_le_bytes());
            // A hint of 0 comes first.
            names.extend([&[0, 0], name.as_bytes(), &[0]].concat());
            names.resize(names.len().next_multiple_of(2), 0);
        }
        words.extend([0; 8]);
        let at = |offset: usize| U32::new(LittleEndian, address + offset as u32);
        let descriptor = ImageImportDescriptor {
            original_first_thunk: at(DESCRIPTORS_BYTES + words.len()),
            time_date_stamp: U32::default(),
            forwarder_chain: U32::default(),
            name: at(names_offset + names.len()),
            first_thunk: at(DESCRIPTORS_BYTES),
        };
        let mut descriptors = object::bytes_of(&descriptor).to_vec();
        descriptors.resize(DESCRIPTORS_BYTES, 0);
        [&descriptors[..], &words, &words, &names, LIBRARY].concat()
    }
}
