//! Δ: type definitions (Figure 15) and type expansion (Figure 14).

use super::Checker;
use crate::limits;
use crate::syntax::{Item, ItemKind, Name, Type, TypeKind};
use crate::typed::BoardType;
use crate::types::{TypeId, Types};
use crate::wording::{self, strict::Form, types as words};
use rustc_hash::FxHashMap;

pub const RESERVED: [&str; 5] = ["Int", "Bool", "Board", "Input", "Content"];

pub struct NamedTypes<'a> {
    /// In the order of the source. The board's definition is that of `Content`.
    pub all: Vec<NamedType<'a>>,
    pub indices: FxHashMap<&'a str, usize>,
    /// The name by which messages call a type.
    pub names: FxHashMap<TypeId, &'a str>,
    pub board: BoardType,
    /// False if the board's definition has an error.
    pub size_is_known: bool,
    pub input: TypeId,
    /// The definition being expanded, if any.
    current: Option<usize>,
    depth: u32,
}

pub struct NamedType<'a> {
    pub name: &'a str,
    pub item: &'a Item,
    pub written: &'a Type,
    pub ty: TypeId,
    progress: Progress,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Progress {
    Waiting,
    Expanding,
    Done,
}

impl Default for NamedTypes<'_> {
    fn default() -> Self {
        let (all, indices, names) = Default::default();
        let board = BoardType { width: 1, height: 1, content: Types::INT };
        Self {
            all,
            indices,
            names,
            board,
            size_is_known: true,
            input: Types::INT,
            current: None,
            depth: 0,
        }
    }
}

impl<'a> NamedTypes<'a> {
    pub fn get(&self, name: &str) -> Option<&NamedType<'a>> {
        self.indices.get(name).map(|&index| &self.all[index])
    }

    /// Only `type Board` defines `Content`.
    pub fn has_board(&self) -> bool {
        self.get("Content").is_some()
    }
}

impl<'a> Checker<'a> {
    pub(super) fn define_types(&mut self) {
        if let Some(game) = self.trees.game().filter(|game| RESERVED.contains(&game.text.as_str()))
        {
            self.report(words::reserved_type_name(game, "a game"));
        }
        for file in &self.trees.files {
            let mut after_value = false;
            for item in &file.items {
                match &item.kind {
                    ItemKind::Type(written) | ItemKind::BoardType { content: written, .. } => {
                        if after_value {
                            self.beyond_thesis(item.name.span, Form::TypeAfterValue);
                        }
                        self.declare_type(item, written);
                    }
                    _ => after_value = true,
                }
            }
        }
        self.declare_symbols();
        for index in 0..self.named.all.len() {
            self.expand_definition(index);
        }
        self.name_types();
        self.type_symbols();
        let default = if self.excused.contains("Input") { Types::EMPTY } else { Types::INT };
        self.named.input = self.named.get("Input").map_or(default, |input| input.ty);
        self.define_board();
    }

    /// ENV-TYPEDEF: the name is fresh.
    fn declare_type(&mut self, item: &'a Item, written: &'a Type) {
        let is_array = matches!(item.kind, ItemKind::BoardType { .. });
        let name = if is_array { "Content" } else { item.name.text.as_str() };
        let mistake = match item.name.text.as_str() {
            "Board" if !is_array => Some(words::board_without_array(&item.name)),
            "Board" => None,
            _ if is_array => Some(words::array_not_named_board(&item.name)),
            "Int" | "Bool" | "Content" => Some(words::reserved_type_name(&item.name, "a new type")),
            _ => None,
        };
        let earlier = self
            .named
            .get(name)
            .map(|earlier| words::type_twice(&item.name, earlier.item.name.span));
        if let Some(mistake) = mistake.or(earlier) {
            if !item.broken {
                self.report(mistake);
            }
            self.excuse_names_of(written);
            self.excused.insert(&item.name.text);

            if !is_array || self.named.get(name).is_some() {
                return;
            }
        }
        self.named.indices.insert(name, self.named.all.len());
        self.named.all.push(NamedType {
            name,
            item,
            written,
            ty: Types::EMPTY,
            progress: Progress::Waiting,
        });
    }

    fn expand_definition(&mut self, index: usize) {
        let NamedType { item, written, progress: Progress::Waiting, .. } = self.named.all[index]
        else {
            return;
        };
        self.named.all[index].progress = Progress::Expanding;
        let outer =
            (self.named.current.replace(index), std::mem::replace(&mut self.muted, item.broken));
        let ty = self.expand(written).filter(|_| !item.broken);
        (self.named.current, self.muted) = outer;
        self.named.all[index].ty = ty.unwrap_or(Types::EMPTY);
        self.named.all[index].progress = Progress::Done;
        self.index_type(&item.name);
    }

    /// Δ*(t), or `None` after an error.
    pub(super) fn expand(&mut self, written: &'a Type) -> Option<TypeId> {
        // Names defined further down nest too.
        if self.named.depth > 2 * limits::NESTING {
            self.give_up(wording::limits::nesting(written.span));
        }
        if self.gave_up.is_some() {
            return None;
        }
        self.named.depth += 1;
        let ty = match &written.kind {
            TypeKind::Name(name) => self.expand_name(name),
            TypeKind::Tuple(elements) => self.expand_tuple(elements),
            TypeKind::Enumeration(names) => self.enumeration(names),
            TypeKind::Extended(parts) => self.expand_extended(parts),
            TypeKind::Error => None,
        };
        self.named.depth -= 1;
        Some(self.within_limits(ty?, written.span)).filter(|&ty| ty != Types::EMPTY)
    }

    fn expand_name(&mut self, name: &'a Name) -> Option<TypeId> {
        let text = name.text.as_str();
        let index = self.named.indices.get(if text == "Board" { "Content" } else { text }).copied();
        if index.zip(self.named.current).is_some_and(|(used, user)| used > user) {
            self.beyond_thesis(name.span, Form::LaterType);
        }
        let ty = match (text, index) {
            ("Int", _) => Types::INT,
            ("Bool", _) => Types::BOOL,
            ("Board", Some(_)) => Types::BOARD,
            (_, Some(index)) if self.named.all[index].progress == Progress::Expanding => {
                self.report(words::cyclic(name, self.named.all[index].item.name.span));
                return None;
            }
            (_, Some(index)) => {
                self.expand_definition(index);
                self.named.all[index].ty
            }
            _ if self.excused.contains(text)
                || text == "Content" && self.excused.contains("Board") =>
            {
                return None;
            }
            ("Board" | "Content" | "Input", None) => {
                self.beyond_thesis(
                    name.span,
                    if text == "Input" { Form::NoInput } else { Form::NoBoard },
                );
                if text == "Board" { Types::BOARD } else { Types::INT }
            }
            _ => {
                self.unknown_type(name);
                return None;
            }
        };
        self.index_type(name);
        Some(ty)
    }

    fn expand_tuple(&mut self, elements: &'a [Type]) -> Option<TypeId> {
        let mut types = Vec::new();
        for element in elements {
            if matches!(element.kind, TypeKind::Enumeration(_) | TypeKind::Extended(_)) {
                self.beyond_thesis(element.span, Form::EnumerationInTuple);
            }
            types.push(self.expand(element));
        }
        match types.into_iter().collect::<Option<Vec<_>>>()? {
            types if types.len() > 1 => Some(self.types.tuple(types)),
            types => types.first().copied(),
        }
    }

    /// Δ*(t & u), where u must expand to symbols alone.
    fn expand_extended(&mut self, parts: &'a [Type]) -> Option<TypeId> {
        let types: Vec<_> = parts.iter().map(|part| self.expand(part)).collect();
        let types = types.into_iter().collect::<Option<Vec<_>>>()?;
        let mut whole = self.types[types[0]].clone();
        let mut seen: rustc_hash::FxHashSet<_> = whole.symbols.iter().copied().collect();
        for (part, &ty) in parts.iter().zip(&types).skip(1) {
            if self.types[ty].base.is_some() {
                let first = (parts[0].span, self.text(parts[0].span));
                let may_swap = whole.base.is_none()
                    && types.iter().filter(|&&ty| self.types[ty].base.is_some()).count() == 1;
                self.report(words::bad_extension(
                    (part.span, self.text(part.span)),
                    first,
                    may_swap,
                ));
                return None;
            }
            let before = seen.len();
            seen.extend(&self.types[ty].symbols);
            // A symbol listed again has its own message.
            if seen.len() < before + self.types[ty].symbols.len()
                && !matches!(part.kind, TypeKind::Enumeration(_))
            {
                self.beyond_thesis(part.span, Form::Overlap);
            }
        }
        whole.symbols = seen.into_iter().collect();
        whole.symbols.sort_unstable();
        Some(self.types.intern(whole))
    }
}
