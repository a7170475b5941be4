//! Writes the [`Game`] that the runtime reads, and everything that it points to.

use super::compiled::Compiled;
use super::cpu;
use crate::Error;
use crate::symbols::Routine;
use crate::unit::Unit;
use boglc_abi::{CpuFeature, GAME_SYMBOL, Game, Parameter, RecursiveFunction, Slice, Text, Type};
use cranelift_module::{DataDescription, DataId, FuncId, Linkage, Module};
use cranelift_object::ObjectModule;
use std::mem::offset_of;

/// The promised million calls, and some to spare.
const DEPTH: u64 = 1_100_000;
const LEAST_STACK: u64 = 256 << 20;
enum Pointer {
    Within(usize),
    Data(DataId),
    Code(FuncId),
}

/// Both targets and every host are 64-bit, so the host's offsets are the game's.
struct Image {
    bytes: Vec<u8>,
    pointers: Vec<(usize, Pointer)>,
}

pub fn define(
    unit: &Unit,
    compiled: &[Compiled],
    object: &mut ObjectModule,
) -> Result<(), Error> {
    let (interface, symbols) = (&unit.module.interface, &unit.symbols);
    let mut image = Image { bytes: vec![0; size_of::<Game>()], pointers: Vec::new() };
    image.text(offset_of!(Game, name), &interface.name);
    image
        .pointers
        .push((offset_of!(Game, entry), Pointer::Code(symbols.routines[&Routine::Entry])));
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
    let looped = interface.recursions.iter().map(|(name, site)| (name, *site, None));
    let calling = compiled
        .iter()
        .filter(|code| code.is_recursive)
        .map(|code| (&code.name, code.site, Some(code)));
    let recursive: Vec<_> = looped.chain(calling).collect();
    for (at, &(name, site, code)) in
        image.array::<RecursiveFunction, _>(offset_of!(Game, recursive_functions), &recursive)
    {
        image.text(at + offset_of!(RecursiveFunction, name), name);
        image.word(at + offset_of!(RecursiveFunction, site), site.0);
        let (start, bytes) =
            code.map_or((Pointer::Within(0), 0), |code| (Pointer::Code(code.id), code.bytes));
        image.slice(at + offset_of!(RecursiveFunction, code), start, bytes as usize);
    }
    let features = cpu::required_features(object.isa());
    for (at, &(name, word, bit)) in
        image.array::<CpuFeature, _>(offset_of!(Game, cpu_features), &features)
    {
        image.text(at + offset_of!(CpuFeature, name), name);
        image.word(at + offset_of!(CpuFeature, word), word as u64);
        image.word(at + offset_of!(CpuFeature, bit), bit);
    }
    image.define(object)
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
        self.slice(at, Pointer::Within(self.bytes.len()), text.len());
        self.bytes.extend(text.as_bytes());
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
            let (target, addend) = match pointer {
                Pointer::Within(offset) => (id, offset as i64),
                Pointer::Data(target) => (target, 0),
                Pointer::Code(function) => {
                    let function = object.declare_func_in_data(function, &mut data);
                    data.write_function_addr(at as u32, function);
                    continue;
                }
            };
            let target = object.declare_data_in_data(target, &mut data);
            data.write_data_addr(at as u32, target, addend);
        }
        Ok(object.define_data(id, &data)?)
    }
}
