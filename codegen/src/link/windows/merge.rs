//! Gathers the sections of x86-64 objects into one of each kind, leaving out those that nothing
//! refers to. References are resolved as far as they can be before addresses are known.

use std::collections::{BTreeMap, HashMap};

use object::{
    File, Object, ObjectSection, ObjectSymbol, Relocation, RelocationFlags, RelocationKind,
    RelocationTarget, SectionIndex, SectionKind, Symbol, SymbolIndex, SymbolKind, elf,
};

use super::Failure;

pub const CODE: usize = 0;
pub const CONSTANTS: usize = 1;
pub const VARIABLES: usize = 2;
pub const ZEROS: usize = 3;

pub struct Merged {
    /// The four above, and then any for a debugger.
    pub sections: Vec<Section>,
    pub references: Vec<Reference>,
    pub labels: Vec<Label>,
}

pub struct Section {
    pub name: String,
    pub kind: SectionKind,
    pub alignment: u64,
    pub len: u64,
    /// None for [`ZEROS`].
    pub bytes: Vec<u8>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    pub section: usize,
    pub offset: u64,
}

pub struct Reference {
    pub from: Place,
    pub form: Form,
    pub to: Goal,
    pub addend: i64,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// Eight bytes.
    Address,
    /// Four bytes, counted from where they stand.
    Relative,
    /// Four bytes, counted from the start of the goal's section.
    Offset,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Goal {
    Place(Place),
    /// Defined by none of the objects.
    Outside(String),
}

pub struct Label {
    pub name: String,
    pub place: Place,
    pub is_global: bool,
}

/// What is kept whether or not anything refers to it.
#[derive(Clone, Copy)]
pub enum Roots {
    Everything,
    Entry { name: &'static str, debug_info: bool },
}

struct Merger<'a> {
    files: &'a [File<'a>],
    /// Each global symbol's file, and its index there.
    globals: HashMap<&'a str, (usize, SymbolIndex)>,
    placed: HashMap<(usize, SectionIndex), Place>,
    /// Sections whose references are still to be followed.
    pending: Vec<(usize, SectionIndex, Place)>,
    /// What stands in for ELF's global offset table.
    slots: BTreeMap<Goal, Place>,
    merged: Merged,
}

impl Merged {
    pub fn of(objects: &[&[u8]], roots: Roots) -> Result<Self, Failure> {
        let files =
            objects.iter().map(|&bytes| File::parse(bytes)).collect::<Result<Vec<_>, _>>()?;
        let mut merger = Merger::new(&files)?;
        merger.keep(roots)?;
        while let Some((file, index, start)) = merger.pending.pop() {
            let section = files[file].section_by_index(index)?;
            for (offset, relocation) in section.relocations() {
                merger.follow(file, start.plus(offset), &relocation)?;
            }
        }
        merger.label()?;
        Ok(merger.merged)
    }

    pub fn append(&mut self, section: usize, alignment: u64, len: u64, bytes: &[u8]) -> Place {
        let to = &mut self.sections[section];
        let offset = to.len.next_multiple_of(alignment.max(1));
        (to.len, to.alignment) = (offset + len, to.alignment.max(alignment));
        if section != ZEROS {
            to.bytes.resize(offset as usize, 0);
            to.bytes.extend(bytes);
            to.bytes.resize(to.len as usize, 0);
        }
        Place { section, offset }
    }

    /// The bytes from `place` on.
    pub fn bytes_at(&mut self, place: Place) -> &mut [u8] {
        &mut self.sections[place.section].bytes[place.offset as usize..]
    }
}

impl Section {
    fn new(name: &str, kind: SectionKind) -> Self {
        Self { name: name.to_owned(), kind, alignment: 1, len: 0, bytes: Vec::new() }
    }
}

impl Place {
    pub fn plus(self, bytes: u64) -> Self {
        Self { offset: self.offset + bytes, ..self }
    }
}

impl<'a> Merger<'a> {
    fn new(files: &'a [File<'a>]) -> Result<Self, Failure> {
        let mut globals = HashMap::new();
        for (file, symbol) in defined(files).filter(|(_, symbol)| symbol.is_global()) {
            globals.entry(symbol.name()?).or_insert((file, symbol.index()));
        }
        let sections = vec![
            Section::new(".text", SectionKind::Text),
            Section::new(".rdata", SectionKind::ReadOnlyData),
            Section::new(".data", SectionKind::Data),
            Section::new(".bss", SectionKind::UninitializedData),
        ];
        let merged = Merged { sections, references: Vec::new(), labels: Vec::new() };
        let (placed, pending, slots) = Default::default();
        Ok(Self { files, globals, placed, pending, slots, merged })
    }

    fn keep(&mut self, roots: Roots) -> Result<(), Failure> {
        for (file, symbol) in defined(self.files).filter(|(_, symbol)| symbol.is_global()) {
            if !matches!(roots, Roots::Entry { name, .. } if symbol.name() != Ok(name)) {
                self.goal(file, symbol.index())?;
            }
        }
        // Only the first object, the game's, is worth debugging.
        if !matches!(roots, Roots::Entry { debug_info: false, .. }) {
            for section in self.files[0].sections() {
                if section.name()?.starts_with(".debug_") {
                    self.place(0, section.index())?;
                }
            }
        }
        Ok(())
    }

    fn place(&mut self, file: usize, index: SectionIndex) -> Result<Place, Failure> {
        if let Some(&place) = self.placed.get(&(file, index)) {
            return Ok(place);
        }
        let section = self.files[file].section_by_index(index)?;
        let name = section.name()?;
        let output = match section.kind() {
            _ if name.starts_with(".debug_") => {
                self.merged.sections.push(Section::new(name, SectionKind::Debug));
                self.merged.sections.len() - 1
            }
            SectionKind::Text => CODE,
            SectionKind::Data if name.starts_with(".data.rel.ro") => CONSTANTS,
            SectionKind::ReadOnlyData | SectionKind::ReadOnlyString => CONSTANTS,
            SectionKind::Data => VARIABLES,
            SectionKind::UninitializedData => ZEROS,
            _ => return Err(format!("the section {name} is of an unknown kind").into()),
        };
        let place = self.merged.append(output, section.align(), section.size(), section.data()?);
        self.placed.insert((file, index), place);
        self.pending.push((file, index, place));
        Ok(place)
    }

    fn goal(&mut self, file: usize, index: SymbolIndex) -> Result<Goal, Failure> {
        let symbol = self.files[file].symbol_by_index(index)?;
        if let Some(section) = symbol.section_index() {
            return Ok(Goal::Place(self.place(file, section)?.plus(symbol.address())));
        }
        match self.globals.get(symbol.name()?) {
            Some(&(file, index)) => self.goal(file, index),
            None => Ok(Goal::Outside(symbol.name()?.to_owned())),
        }
    }

    fn follow(&mut self, file: usize, from: Place, relocation: &Relocation) -> Result<(), Failure> {
        let unknown = || format!("{relocation:?} is of an unknown kind");
        let RelocationTarget::Symbol(symbol) = relocation.target() else {
            return Err(unknown().into());
        };
        let mut to = self.goal(file, symbol)?;
        let form = match (relocation.kind(), relocation.size()) {
            _ if is_through_table(relocation) => {
                to = Goal::Place(self.slot(to));
                Form::Relative
            }
            (RelocationKind::Absolute, 64) => Form::Address,
            (RelocationKind::Relative | RelocationKind::PltRelative, 32) => Form::Relative,
            (RelocationKind::Absolute | RelocationKind::SectionOffset, 32)
                if from.section > ZEROS =>
            {
                Form::Offset
            }
            _ => return Err(unknown().into()),
        };
        // COFF keeps an addend in the bytes to be replaced.
        let field = &mut self.merged.bytes_at(from)[..if form == Form::Address { 8 } else { 4 }];
        let stored = match *field {
            _ if !relocation.has_implicit_addend() => 0,
            [a, b, c, d] => i32::from_le_bytes([a, b, c, d]).into(),
            _ => i64::from_le_bytes(field[..].try_into()?),
        };
        field.fill(0);
        let addend = relocation.addend() + stored;
        self.merged.references.push(Reference { from, form, to, addend });
        Ok(())
    }

    /// A word that holds the goal's address.
    fn slot(&mut self, to: Goal) -> Place {
        *self.slots.entry(to).or_insert_with_key(|to| {
            let from = self.merged.append(CONSTANTS, 8, 8, &[]);
            let reference = Reference { from, form: Form::Address, to: to.clone(), addend: 0 };
            self.merged.references.push(reference);
            from
        })
    }

    fn label(&mut self) -> Result<(), Failure> {
        for (file, symbol) in defined(self.files) {
            let start = symbol.section_index().and_then(|index| self.placed.get(&(file, index)));
            if let Some(start) = start
                && (symbol.is_global() || symbol.kind() == SymbolKind::Text)
            {
                let (name, place) = (symbol.name()?.to_owned(), start.plus(symbol.address()));
                self.merged.labels.push(Label { name, place, is_global: symbol.is_global() });
            }
        }
        Ok(())
    }
}

/// Each symbol that lies in a section, with its file's index.
fn defined<'a>(files: &'a [File<'a>]) -> impl Iterator<Item = (usize, Symbol<'a, 'a>)> {
    let symbols = |(index, file): (usize, &'a File<'a>)| file.symbols().map(move |it| (index, it));
    files.iter().enumerate().flat_map(symbols).filter(|(_, it)| it.section_index().is_some())
}

fn is_through_table(relocation: &Relocation) -> bool {
    use elf::{R_X86_64_GOTPCREL, R_X86_64_GOTPCRELX, R_X86_64_REX_GOTPCRELX};
    matches!(
        relocation.flags(),
        RelocationFlags::Elf {
            r_type: R_X86_64_GOTPCREL | R_X86_64_GOTPCRELX | R_X86_64_REX_GOTPCRELX
        }
    )
}
