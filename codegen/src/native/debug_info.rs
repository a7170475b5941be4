//! DWARF line tables and function names, for gdb and perf.

use super::compiled::Compiled;
use crate::Error;
use cranelift_codegen::gimli::write::{
    Address, AttributeValue, DwarfUnit, EndianVec, FileId, LineProgram, LineString, Range,
    RangeList, RelocateWriter, Relocation, RelocationTarget, Sections,
};
use cranelift_codegen::gimli::{self, Encoding, Format, LittleEndian, SectionId};
use cranelift_object::ObjectProduct;
use cranelift_object::object::write::{self as object, SymbolId};
use cranelift_object::object::{RelocationEncoding, RelocationFlags, RelocationKind, SectionKind};
use std::collections::HashMap;

const ENCODING: Encoding = Encoding { format: Format::Dwarf32, version: 4, address_size: 8 };
/// Sources are looked for where the debugger runs, so the bytes do not depend on the folder.
const FOLDER: &str = ".";

pub fn add(
    product: &mut ObjectProduct,
    files: &[String],
    compiled: &[Compiled],
) -> Result<(), Error> {
    let functions: Vec<&Compiled> = compiled.iter().filter(|code| code.site.line() != 0).collect();
    let mut sections = Sections::new(Section::default());
    unit(files, &functions).write(&mut sections).map_err(Error::internal)?;
    let symbols: Vec<SymbolId> =
        functions.iter().map(|code| product.function_symbol(code.id)).collect();
    add_sections(&mut product.object, &sections, &symbols)
}

/// An address's symbol is an index into `functions`.
fn unit(files: &[String], functions: &[&Compiled]) -> DwarfUnit {
    let text = |text: &str| text.replace('\0', "").into_bytes();
    let line_text = |name: &str| LineString::String(text(name));
    // An entry expression has a name in angle brackets.
    let main_file = files.iter().find(|name| !name.starts_with('<')).unwrap_or(&files[0]);
    let mut lines = LineProgram::new(
        ENCODING,
        Default::default(),
        line_text(FOLDER),
        None,
        line_text(main_file),
        None,
    );
    let folder = lines.default_directory();
    let file_ids: Vec<FileId> =
        files.iter().map(|name| lines.add_file(line_text(name), folder, None)).collect();

    let mut dwarf = DwarfUnit::new(ENCODING);
    let root = dwarf.unit.root();
    let mut ranges = Vec::new();
    for (symbol, code) in functions.iter().enumerate() {
        let (begin, length) = (Address::Symbol { symbol, addend: 0 }, u64::from(code.bytes));
        ranges.push(Range::StartLength { begin, length });
        add_lines(&mut lines, &file_ids, code, begin);
        let id = dwarf.unit.add(root, gimli::DW_TAG_subprogram);
        let entry = dwarf.unit.get_mut(id);
        entry.set(gimli::DW_AT_name, AttributeValue::String(text(&code.name)));
        entry.set(
            gimli::DW_AT_decl_file,
            AttributeValue::FileIndex(Some(file_ids[code.site.file() as usize])),
        );
        entry.set(gimli::DW_AT_decl_line, AttributeValue::Udata(code.site.line().into()));
        entry.set(gimli::DW_AT_low_pc, AttributeValue::Address(begin));
        entry.set(gimli::DW_AT_high_pc, AttributeValue::Udata(length));
    }
    dwarf.unit.line_program = lines;
    let ranges = dwarf.unit.ranges.add(RangeList(ranges));
    let root = dwarf.unit.get_mut(root);
    root.set(gimli::DW_AT_producer, AttributeValue::String(text("boglc")));
    root.set(gimli::DW_AT_name, AttributeValue::String(text(main_file)));
    root.set(gimli::DW_AT_comp_dir, AttributeValue::String(text(FOLDER)));
    root.set(gimli::DW_AT_low_pc, AttributeValue::Address(Address::Constant(0)));
    root.set(gimli::DW_AT_ranges, AttributeValue::RangeListRef(ranges));
    dwarf
}

fn add_lines(lines: &mut LineProgram, files: &[FileId], code: &Compiled, begin: Address) {
    let mut rows = code.lines.clone();
    rows.dedup_by_key(|&mut (_, site)| site);
    lines.begin_sequence(Some(begin));
    for (index, (offset, site)) in [(0, code.site)].into_iter().chain(rows).enumerate() {
        let row = lines.row();
        (row.address_offset, row.line) = (offset.into(), site.line().into());
        (row.file, row.prologue_end) = (files[site.file() as usize], index == 1);
        lines.generate_row();
    }
    lines.end_sequence(code.bytes.into());
}

#[derive(Clone)]
struct Section {
    bytes: EndianVec<LittleEndian>,
    relocations: Vec<Relocation>,
}

impl Default for Section {
    fn default() -> Self {
        Self { bytes: EndianVec::new(LittleEndian), relocations: Vec::new() }
    }
}

impl RelocateWriter for Section {
    type Writer = EndianVec<LittleEndian>;

    fn writer(&self) -> &Self::Writer {
        &self.bytes
    }

    fn writer_mut(&mut self) -> &mut Self::Writer {
        &mut self.bytes
    }

    fn relocate(&mut self, relocation: Relocation) {
        self.relocations.push(relocation);
    }
}

fn add_sections(
    file: &mut object::Object,
    sections: &Sections<Section>,
    symbols: &[SymbolId],
) -> Result<(), Error> {
    let mut added: HashMap<SectionId, object::SectionId> = HashMap::new();
    sections.for_each(|id, section| {
        if !section.bytes.slice().is_empty() {
            added.insert(id, file.add_section(Vec::new(), id.name().into(), SectionKind::Debug));
            file.set_section_data(added[&id], section.bytes.slice().to_vec(), 1);
        }
        Ok::<(), Error>(())
    })?;
    sections.for_each(|id, section| {
        section.relocations.iter().try_for_each(|relocation| {
            let symbol = match relocation.target {
                RelocationTarget::Symbol(index) => symbols[index],
                RelocationTarget::Section(target) => file.section_symbol(added[&target]),
            };
            let flags = RelocationFlags::Generic {
                kind: RelocationKind::Absolute,
                encoding: RelocationEncoding::Generic,
                size: relocation.size * 8,
            };
            let (offset, addend) = (relocation.offset as u64, relocation.addend);
            let relocation = object::Relocation { offset, symbol, addend, flags };
            file.add_relocation(added[&id], relocation).map_err(Error::internal)
        })
    })
}
