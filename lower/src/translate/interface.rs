//! Describes the game's names and types for the runtime.

use super::Translator;
use crate::analysis::cfg::Cfg;
use crate::ir::{Block, Definition, Function, Interface, Module, Shown, TypeDescription};
use boglc_frontend::typed::DefinitionId;
use boglc_frontend::types::{Base, TypeId};
use rustc_hash::FxHashMap;

#[derive(Default)]
struct Described {
    types: Vec<TypeDescription>,
    indices: FxHashMap<TypeId, usize>,
}

impl Translator<'_> {
    pub(super) fn interface(&self, played: DefinitionId) -> Interface {
        let program = self.program;
        let definition = &program.definitions[played];
        let mut described = Described::default();
        let mut describe = |ty| self.describe(ty, &mut described);
        let parameters = definition.parameters.iter().flat_map(|pattern| &pattern.locals);
        let parameters = parameters.map(|&local| &definition.locals[local]);
        let symbols = self.layout.symbols_by_number.iter();
        Interface {
            name: program.name.clone(),
            symbols: symbols.map(|&symbol| program.symbols[symbol].clone()).collect(),
            input: describe(program.input),
            result: describe(definition.result),
            content: describe(program.board.content),
            parameters: parameters.map(|local| (local.name.clone(), describe(local.ty))).collect(),
            shows: (self.shows.iter().cloned())
                .map(|(pieces, types)| Shown {
                    pieces,
                    types: types.into_iter().map(&mut describe).collect(),
                })
                .collect(),
            types: described.types,
            draws: self.draws,
            reads_column: false,
            plays_itself: false,
            definitions: Vec::new(),
            recursions: Vec::new(),
            board_width: program.board.width,
            board_height: program.board.height,
            files: self.files.iter().map(|&file| without_folder(self.sources.name(file))).collect(),
        }
    }

    fn describe(&self, id: TypeId, described: &mut Described) -> usize {
        if let Some(&index) = described.indices.get(&id) {
            return index;
        }
        let ty = &self.program.types[id];
        let (base, elements) = match &ty.base {
            None => (boglc_abi::Base::None, &[][..]),
            Some(Base::Int) => (boglc_abi::Base::Int, &[][..]),
            Some(Base::Bool) => (boglc_abi::Base::Bool, &[][..]),
            Some(Base::Board) => (boglc_abi::Base::Board, &[][..]),
            Some(Base::Tuple(elements)) => (boglc_abi::Base::Tuple, &elements[..]),
        };
        let elements = elements.iter().map(|&element| self.describe(element, described)).collect();
        let symbols = ty.symbols.iter().map(|&symbol| self.layout.number(symbol)).collect();
        described.indices.insert(id, described.types.len());
        described.types.push(TypeDescription { base, elements, symbols });
        described.types.len() - 1
    }
}

/// The module must be as it was translated, with a function for each definition.
pub(super) fn definitions(module: &Module) -> Vec<Definition> {
    let is_recursive = module.recursive_functions();
    let has_while = |function: &Function| {
        let cfg = Cfg::new(function);
        let is_open = |block: &Block| function.blocks[*block].trip_limit.is_none();
        cfg.order.iter().any(|block| is_open(block) && cfg.is_loop_header(*block))
    };
    let own = module.functions.iter().filter(|(_, function)| function.site.line() != 0);
    let mut definitions: Vec<Definition> = own
        .map(|(id, function)| Definition {
            name: function.name.clone(),
            site: function.site,
            repeats: is_recursive[id] || has_while(function),
        })
        .collect();
    definitions.sort_by_key(|definition| definition.site.0);
    definitions
}

/// A game is the same wherever it was compiled, and does not reveal its author's folders.
fn without_folder(path: &str) -> String {
    path.rsplit(std::path::is_separator).next().unwrap_or(path).to_owned()
}
