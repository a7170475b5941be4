//! Merged sections as an executable that Windows may load at any address.

use object::{
    LittleEndian,
    pe::*,
    write::pe::{NtHeaders, SectionRange, Writer},
};

use super::{
    Failure,
    imports::{DESCRIPTORS_BYTES, Imports},
    merge::{CODE, CONSTANTS, Form, Goal, Merged, Place, VARIABLES, ZEROS},
};

const BASE: u64 = 0x1_4000_0000;
const PAGE_BYTES: u32 = 4096;
const FILE_ALIGNMENT: u32 = 512;

pub fn write(mut merged: Merged, entry: &str, debug_info: bool) -> Result<Vec<u8>, Failure> {
    if merged.sections.iter().map(|section| section.len).sum::<u64>() > 1 << 30 {
        return Err("it is too large for Windows".into());
    }
    let table_index = merged.sections.len();
    let imports = Imports::take_from(&mut merged, table_index)?;
    let (mut image, mut strings) = (Vec::new(), Strings::default());
    let mut writer = Writer::new(true, PAGE_BYTES, FILE_ALIGNMENT, &mut image);
    writer.reserve_dos_header_and_stub();
    writer.reserve_nt_headers(IMAGE_NUMBEROF_DIRECTORY_ENTRIES);
    // The imports and the relocations follow.
    writer.reserve_section_headers(table_index as u16 + 2);

    let mut ranges = Vec::new();
    for (index, section) in merged.sections.iter().enumerate() {
        let name = strings.section_name(&section.name);
        // Windows refuses an empty section.
        let (len, stored) = (section.len.max(1) as u32, section.bytes.len() as u32);
        ranges.push(writer.reserve_section(name, characteristics(index), len, stored));
    }
    let table = imports.table(writer.virtual_len());
    let range = writer.reserve_idata_section(table.len() as u32);
    let (descriptors, addresses) = (DESCRIPTORS_BYTES as u32, imports.addresses_bytes() as u32);
    writer.set_data_directory(IMAGE_DIRECTORY_ENTRY_IMPORT, range.virtual_address, descriptors);
    writer.set_data_directory(
        IMAGE_DIRECTORY_ENTRY_IAT,
        range.virtual_address + descriptors,
        addresses,
    );
    ranges.push(range);
    for address in relocate(&mut merged, &ranges) {
        writer.add_reloc(address, IMAGE_REL_BASED_DIR64);
    }
    writer.reserve_reloc_section();

    let entry = merged.labels.iter().find(|label| label.name == entry).ok_or("no entry point")?;
    writer.write_dos_header_and_stub()?;
    writer.write_nt_headers(headers(address(&ranges, entry.place)));
    writer.write_section_headers();
    let contents = merged.sections.iter().map(|section| &section.bytes).chain([&table]);
    for (range, bytes) in ranges.iter().zip(contents) {
        writer.write_section(range.file_offset, bytes);
    }
    writer.write_reloc_section();
    let file_header = writer.nt_headers_offset() as usize + size_of_val(&IMAGE_NT_SIGNATURE);
    if debug_info {
        append_symbols(&mut image, file_header, &merged, strings);
    }
    Ok(image)
}

fn characteristics(section: usize) -> u32 {
    IMAGE_SCN_MEM_READ
        | match section {
            CODE => IMAGE_SCN_CNT_CODE | IMAGE_SCN_MEM_EXECUTE,
            CONSTANTS => IMAGE_SCN_CNT_INITIALIZED_DATA,
            VARIABLES => IMAGE_SCN_CNT_INITIALIZED_DATA | IMAGE_SCN_MEM_WRITE,
            ZEROS => IMAGE_SCN_CNT_UNINITIALIZED_DATA | IMAGE_SCN_MEM_WRITE,
            _ => IMAGE_SCN_CNT_INITIALIZED_DATA | IMAGE_SCN_MEM_DISCARDABLE,
        }
}

/// From the start of the image.
fn address(ranges: &[SectionRange], place: Place) -> u32 {
    ranges[place.section].virtual_address + place.offset as u32
}

/// Fills in each reference. Gives, in order, those that Windows must change if it moves the image.
fn relocate(merged: &mut Merged, ranges: &[SectionRange]) -> Vec<u32> {
    let mut absolute = Vec::new();
    for reference in std::mem::take(&mut merged.references) {
        let Goal::Place(to) = reference.to else { unreachable!("the rest became imports") };
        let from = address(ranges, reference.from);
        let (value, len) = match reference.form {
            Form::Address => (BASE as i64 + i64::from(address(ranges, to)), 8),
            Form::Relative => (i64::from(address(ranges, to)) - i64::from(from), 4),
            Form::Offset => (to.offset as i64, 4),
        };
        let bytes = (value + reference.addend).to_le_bytes();
        merged.bytes_at(reference.from)[..len].copy_from_slice(&bytes[..len]);
        if reference.form == Form::Address && reference.from.section < ZEROS {
            absolute.push(from);
        }
    }
    absolute.sort_unstable();
    absolute
}

/// With no time of day, so that the same game is the same bytes.
fn headers(entry: u32) -> NtHeaders {
    NtHeaders {
        machine: IMAGE_FILE_MACHINE_AMD64,
        time_date_stamp: 0,
        characteristics: IMAGE_FILE_EXECUTABLE_IMAGE | IMAGE_FILE_LARGE_ADDRESS_AWARE,
        major_linker_version: 14,
        minor_linker_version: 0,
        address_of_entry_point: entry,
        image_base: BASE,
        major_operating_system_version: 6,
        minor_operating_system_version: 0,
        major_image_version: 0,
        minor_image_version: 0,
        major_subsystem_version: 6,
        minor_subsystem_version: 0,
        subsystem: IMAGE_SUBSYSTEM_WINDOWS_CUI,
        dll_characteristics: IMAGE_DLLCHARACTERISTICS_DYNAMIC_BASE
            | IMAGE_DLLCHARACTERISTICS_HIGH_ENTROPY_VA
            | IMAGE_DLLCHARACTERISTICS_NX_COMPAT
            | IMAGE_DLLCHARACTERISTICS_TERMINAL_SERVER_AWARE,
        // The runtime's stack, as large as on Linux. It makes the game's itself.
        size_of_stack_reserve: 8 << 20,
        size_of_stack_commit: 64 << 10,
        size_of_heap_reserve: 1 << 20,
        size_of_heap_commit: PAGE_BYTES.into(),
    }
}

/// Names too long for their fields, in a table that starts with its own length.
#[derive(Default)]
struct Strings(Vec<u8>);

impl Strings {
    fn add(&mut self, name: &str) -> u32 {
        let offset = self.len();
        self.0.extend(name.bytes().chain([0]));
        offset
    }

    fn len(&self) -> u32 {
        (size_of::<u32>() + self.0.len()) as u32
    }

    fn section_name(&mut self, name: &str) -> [u8; 8] {
        let name = if name.len() > 8 { format!("/{}", self.add(name)) } else { name.to_owned() };
        let mut field = [0; 8];
        field[..name.len()].copy_from_slice(name.as_bytes());
        field
    }
}

/// A symbol table as GNU's tools leave one, for gdb.
fn append_symbols(image: &mut Vec<u8>, file_header: usize, merged: &Merged, mut strings: Strings) {
    let start = image.len() as u32;
    for label in &merged.labels {
        let is_code = label.place.section == CODE;
        let symbol = ImageSymbol {
            // Four zeros, and then where the name is.
            name: (u64::from(strings.add(&label.name)) << 32).to_le_bytes(),
            value: (label.place.offset as u32).into(),
            section_number: (label.place.section as u16 + 1).into(),
            typ: (if is_code { IMAGE_SYM_DTYPE_FUNCTION << IMAGE_SYM_DTYPE_SHIFT } else { 0 })
                .into(),
            storage_class: IMAGE_SYM_CLASS_EXTERNAL,
            number_of_aux_symbols: 0,
        };
        image.extend(object::bytes_of(&symbol));
    }
    image.extend(strings.len().to_le_bytes());
    image.extend(strings.0);
    let (header, _) = object::from_bytes_mut::<ImageFileHeader>(&mut image[file_header..])
        .expect("it has been written");
    header.pointer_to_symbol_table.set(LittleEndian, start);
    header.number_of_symbols.set(LittleEndian, merged.labels.len() as u32);
}
