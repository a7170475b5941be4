//! Merged sections as a relocatable object.

use std::collections::HashMap;

use object::{
    Architecture, BinaryFormat, Endianness, RelocationFlags, SymbolFlags, SymbolKind, SymbolScope,
    pe,
    write::{Object, Relocation, Symbol, SymbolSection},
};

use super::{
    Failure,
    merge::{CODE, Form, Goal, Merged, ZEROS},
};

pub fn write(merged: Merged) -> Result<Vec<u8>, Failure> {
    let mut object = Object::new(BinaryFormat::Coff, Architecture::X86_64, Endianness::Little);
    let mut ids = Vec::new();
    for section in merged.sections {
        let id = object.add_section(Vec::new(), section.name.into(), section.kind);
        if ids.len() == ZEROS {
            object.append_section_bss(id, section.len, section.alignment);
        } else {
            object.set_section_data(id, section.bytes, section.alignment);
        }
        ids.push(id);
    }
    for label in merged.labels {
        object.add_symbol(Symbol {
            value: label.place.offset,
            kind: if label.place.section == CODE { SymbolKind::Text } else { SymbolKind::Data },
            scope: if label.is_global { SymbolScope::Linkage } else { SymbolScope::Compilation },
            section: SymbolSection::Section(ids[label.place.section]),
            ..undefined(&label.name)
        });
    }
    let mut outside = HashMap::new();
    for reference in merged.references {
        let (symbol, offset) = match reference.to {
            Goal::Place(place) => (object.section_symbol(ids[place.section]), place.offset as i64),
            Goal::Outside(name) => (
                *outside.entry(name).or_insert_with_key(|name| object.add_symbol(undefined(name))),
                0,
            ),
        };
        let typ = match reference.form {
            Form::Address => pe::IMAGE_REL_AMD64_ADDR64,
            Form::Relative => pe::IMAGE_REL_AMD64_REL32,
            Form::Offset => pe::IMAGE_REL_AMD64_SECREL,
        };
        let (from, addend, flags) =
            (reference.from, offset + reference.addend, RelocationFlags::Coff { typ });
        object.add_relocation(
            ids[from.section],
            Relocation { offset: from.offset, symbol, addend, flags },
        )?;
    }
    Ok(object.write()?)
}

fn undefined(name: &str) -> Symbol {
    Symbol {
        name: name.into(),
        value: 0,
        size: 0,
        kind: SymbolKind::Data,
        scope: SymbolScope::Linkage,
        weak: false,
        section: SymbolSection::Undefined,
        flags: SymbolFlags::None,
    }
}
