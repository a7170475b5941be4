//! A safe view of the description that the compiler left in the executable.

use alloc::{string::String, vec::Vec};

use boglc_abi::{self as abi, Site, Slice, Text};

use crate::{
    literal::write,
    schema::{Schema, Ty, Type},
    text::utf8,
    value::{Head, Reader, Value, Words},
};

unsafe extern "C" {
    /// [`abi::GAME_SYMBOL`]
    pub safe static bogl_game: abi::Game;
}

pub struct Game {
    pub raw: &'static abi::Game,
    pub name: &'static str,
    pub schema: Schema,
}

/// Something that a game asks for: an argument or an input.
#[derive(Clone, Copy)]
pub struct Question<'a> {
    pub ty: Ty<'a>,
    pub parameter: Option<&'static str>,
}

impl Game {
    pub fn load() -> Self {
        let raw = &bogl_game;
        let ty = |ty: &abi::Type| Type {
            base: ty.base,
            elements: items(&ty.elements).to_vec(),
            symbols: items(&ty.symbols).to_vec(),
        };
        let schema = Schema {
            symbols: items(&raw.symbols).iter().map(|name| text(name).into()).collect(),
            base_tag: raw.base_tag,
            types: items(&raw.types).iter().map(ty).collect::<Vec<_>>(),
            content_type: raw.content_type,
            board_width: raw.board_width as usize,
            board_height: raw.board_height as usize,
        };
        Self { raw, name: text(&raw.name), schema }
    }

    pub fn parameter_count(&self) -> usize {
        self.raw.parameters.len as usize
    }

    /// What the game asks after `answered` answers: each argument, then inputs for ever.
    pub fn question(&self, answered: usize) -> Question<'_> {
        let parameter = items(&self.raw.parameters).get(answered);
        Question {
            ty: self.schema.ty(parameter.map_or(self.raw.input_type, |parameter| parameter.ty)),
            parameter: parameter.map(|parameter| text(&parameter.name)),
        }
    }

    pub fn input(&self) -> Ty<'_> {
        self.schema.ty(self.raw.input_type)
    }

    pub fn draws(&self) -> bool {
        self.raw.draws != 0
    }

    /// The board that a show of `words` draws. If there is none, `line` becomes its text.
    pub fn shown<'a>(
        &'a self,
        index: usize,
        words: &'a Words,
        line: &mut String,
    ) -> Option<Value<'a>> {
        let show = &items(&self.raw.shows)[index];
        let (mut pieces, mut reader) = (items(&show.pieces).iter().map(text), Reader(&words.0));
        line.clear();
        for &ty in items(&show.types) {
            let ty = self.schema.ty(ty);
            match pieces.next() {
                Some(piece) => line.push_str(piece),
                None if words.as_value(ty).head() == Head::Board => {
                    return Some(words.as_value(ty).as_board());
                }
                None => {}
            }
            write::literal(line, ty, &mut reader);
        }
        line.push_str(pieces.next().unwrap_or_default());
        None
    }
}

pub fn file_and_line(site: Site) -> Option<(&'static str, u64)> {
    let file = items(&bogl_game.files).get(site.file() as usize)?;
    (site.line() != 0).then(|| (text(file), site.line().into()))
}

pub fn items<T>(slice: &Slice<T>) -> &'static [T] {
    if slice.len == 0 {
        return &[];
    }
    // SAFETY: the only slices in the process are the compiler's, which lie in constant data.
    unsafe { core::slice::from_raw_parts(slice.start, slice.len as usize) }
}

pub fn text(text: &Text) -> &'static str {
    utf8(items(text)).unwrap_or("?")
}
