//! Writes the [`Game`] that the runtime reads, and everything that it points to.

use super::compiled::Compiled;
use super::cpu;
use crate::Error;
use crate::symbols::{DATA, FUNCTIONS, Routine};
use crate::unit::Unit;
use boglc_abi::{
    CpuFeature, GAME_SYMBOL, Game, PLAYTEST_SYMBOL, Parameter, RecursiveFunction, Shown, Site,
    Slice, Text, Type,
};
use boglc_lower::ir::Interface;
use cranelift_module::{DataDescription, DataId, FuncId, Linkage, Module, ModuleRelocTarget};
use cranelift_object::ObjectModule;
use std::collections::HashMap;
use std::mem::offset_of;
use std::ops::Range;

/// The promised million calls, and some to spare.
const DEPTH: u64 = 1_100_000;
const LEAST_STACK: u64 = 256 << 20;

enum Pointer {
    Within(usize),
    Data(DataId),
    Code(FuncId, u32),
}

/// Both targets and every host are 64-bit, so the host's offsets are the game's.
#[derive(Default)]
struct Image {
    bytes: Vec<u8>,
    pointers: Vec<(usize, Pointer)>,
    texts: HashMap<String, usize>,
}

pub fn define(unit: &Unit, compiled: &[Compiled], object: &mut ObjectModule) -> Result<(), Error> {
    let (interface, symbols) = (&unit.module.interface, &unit.symbols);
    let mut image = Image { bytes: vec![0; size_of::<Game>()], ..Image::default() };
    image.text(offset_of!(Game, name), &interface.name);
    image
        .pointers
        .push((offset_of!(Game, entry), Pointer::Code(symbols.routines[&Routine::Entry], 0)));
    image.slice(
        offset_of!(Game, state),
        Pointer::Data(symbols.state_data),
        symbols.state.bytes as usize,
    );
    for (at, word) in [
        (offset_of!(Game, stack_bytes), stack_bytes(compiled)),
        (offset_of!(Game, base_tag), interface.symbols.len() as u64),
        (offset_of!(Game, input_type), interface.input as u64),
        (offset_of!(Game, result_type), interface.result as u64),
        (offset_of!(Game, content_type), interface.content as u64),
        (offset_of!(Game, draws), interface.draws.into()),
        (offset_of!(Game, board_width), interface.board_width.into()),
        (offset_of!(Game, board_height), interface.board_height.into()),
    ] {
        image.word(at, word);
    }
    image.texts(offset_of!(Game, symbols), &interface.symbols);
    image.texts(offset_of!(Game, files), &interface.files);
    for (at, ty) in image.array::<Type, _>(offset_of!(Game, types), &interface.types) {
        image.word(at + offset_of!(Type, base), ty.base as u64);
        image.words(at + offset_of!(Type, elements), ty.elements.iter().map(|&index| index as u64));
        image.words(at + offset_of!(Type, symbols), ty.symbols.iter().map(|&number| number as u64));
    }
    for (at, (name, ty)) in
        image.array::<Parameter, _>(offset_of!(Game, parameters), &interface.parameters)
    {
        image.text(at + offset_of!(Parameter, name), name);
        image.word(at + offset_of!(Parameter, ty), *ty as u64);
    }
    for (at, shown) in image.array::<Shown, _>(offset_of!(Game, shows), &interface.shows) {
        image.texts(at + offset_of!(Shown, pieces), &shown.pieces);
        image.words(at + offset_of!(Shown, types), shown.types.iter().map(|&index| index as u64));
    }
    image.stretches(offset_of!(Game, recursive_functions), &recursive(interface, compiled));
    let running: Vec<_> = compiled.iter().flat_map(|code| running(interface, code)).collect();
    image.stretches(offset_of!(Game, running), &running);
    let features = cpu::required_features(object.isa());
    for (at, &(name, word, bit)) in
        image.array::<CpuFeature, _>(offset_of!(Game, cpu_features), &features)
    {
        image.text(at + offset_of!(CpuFeature, name), name);
        image.word(at + offset_of!(CpuFeature, word), word as u64);
        image.word(at + offset_of!(CpuFeature, bit), bit);
    }
    if interface.plays_itself {
        let host =
            object.declare_function(PLAYTEST_SYMBOL, Linkage::Import, &object.make_signature())?;
        image.pointers.push((offset_of!(Game, host), Pointer::Code(host, 0)));
    }
    image.define(object)
}

/// Machine code that is blamed on a function of the program.
struct Stretch<'a> {
    name: &'a str,
    site: Site,
    code: Option<(FuncId, Range<u32>)>,
}

fn recursive<'a>(interface: &'a Interface, compiled: &'a [Compiled]) -> Vec<Stretch<'a>> {
    let looped =
        interface.recursions.iter().map(|(name, site)| Stretch { name, site: *site, code: None });
    let calling = compiled.iter().filter(|code| code.is_recursive).map(|code| Stretch {
        name: &code.name,
        site: code.site,
        code: Some((code.id, 0..code.bytes)),
    });
    looped.chain(calling).collect()
}

/// Inlined code of a function that cannot repeat counts for the one before it.
fn running<'a>(interface: &'a Interface, code: &Compiled) -> Vec<Stretch<'a>> {
    let lines = [(0, code.site)].into_iter().chain(code.lines.iter().copied());
    let mut starts: Vec<_> = lines
        .filter_map(|(start, site)| Some((start, interface.definition_at(site)?)))
        .filter(|(_, definition)| definition.repeats)
        .collect();
    starts.dedup_by_key(|(_, definition)| definition.site);
    let bounds = || starts.iter().skip(1).map(|&(start, _)| start);
    let ranges = [0].into_iter().chain(bounds()).zip(bounds().chain([code.bytes]));
    let stretches = starts.iter().zip(ranges).map(|((_, definition), (start, end))| Stretch {
        name: &definition.name,
        site: definition.site,
        code: Some((code.id, start..end)),
    });
    stretches.collect()
}

fn stack_bytes(compiled: &[Compiled]) -> u64 {
    let recursive = compiled.iter().filter(|code| code.is_recursive);
    let largest = recursive.map(|code| code.frame_bytes).max().unwrap_or(0);
    let each_once: u64 = compiled.iter().map(|code| code.frame_bytes).sum();
    (largest * DEPTH + each_once).max(LEAST_STACK).next_multiple_of(1 << 20)
}

impl Image {
    fn word(&mut self, at: usize, word: u64) {
        self.bytes[at..at + 8].copy_from_slice(&word.to_le_bytes());
    }

    fn slice(&mut self, at: usize, start: Pointer, len: usize) {
        self.pointers.push((at + offset_of!(Slice<u8>, start), start));
        self.word(at + offset_of!(Slice<u8>, len), len as u64);
    }

    /// Makes room for a `Slot` for each item, and gives each item with its slot's offset.
    fn array<'a, Slot, Item>(&mut self, at: usize, items: &'a [Item]) -> Vec<(usize, &'a Item)> {
        let start = self.bytes.len().next_multiple_of(align_of::<Slot>());
        self.bytes.resize(start + items.len() * size_of::<Slot>(), 0);
        self.slice(at, Pointer::Within(start), items.len());
        (start..).step_by(size_of::<Slot>()).zip(items).collect()
    }

    fn words(&mut self, at: usize, words: impl Iterator<Item = u64>) {
        let words: Vec<u64> = words.collect();
        self.array::<u64, _>(at, &words).into_iter().for_each(|(at, &word)| self.word(at, word));
    }

    fn text(&mut self, at: usize, text: &str) {
        let start = *self.texts.entry(text.to_owned()).or_insert_with(|| {
            self.bytes.extend(text.as_bytes());
            self.bytes.len() - text.len()
        });
        self.slice(at, Pointer::Within(start), text.len());
    }

    fn stretches(&mut self, at: usize, stretches: &[Stretch]) {
        for (at, stretch) in self.array::<RecursiveFunction, _>(at, stretches) {
            self.text(at + offset_of!(RecursiveFunction, name), stretch.name);
            self.word(at + offset_of!(RecursiveFunction, site), stretch.site.0);
            let (start, bytes) = match &stretch.code {
                Some((id, range)) => (Pointer::Code(*id, range.start), range.len()),
                None => (Pointer::Within(0), 0),
            };
            self.slice(at + offset_of!(RecursiveFunction, code), start, bytes);
        }
    }

    fn texts(&mut self, at: usize, texts: &[String]) {
        self.array::<Text, _>(at, texts).into_iter().for_each(|(at, text)| self.text(at, text));
    }

    fn define(self, object: &mut ObjectModule) -> Result<(), Error> {
        let id = object.declare_data(GAME_SYMBOL, Linkage::Export, false, false)?;
        let mut data = DataDescription::new();
        data.define(self.bytes.into());
        data.set_align(align_of::<Game>() as u64);
        for (at, pointer) in self.pointers {
            let (namespace, index, addend) = match pointer {
                Pointer::Within(offset) => (DATA, id.as_u32(), offset as i64),
                Pointer::Data(target) => (DATA, target.as_u32(), 0),
                Pointer::Code(function, offset) => (FUNCTIONS, function.as_u32(), offset.into()),
            };
            let target = data.import_global_value(ModuleRelocTarget::user(namespace, index));
            data.write_data_addr(at as u32, target, addend);
        }
        Ok(object.define_data(id, &data)?)
    }
}
