//! What may be typed, in words: `Rock, Paper or Scissors`; `a pair such as (1, 2)`.

use alloc::{string::String, vec::Vec};
use core::fmt::{self, Display};

use boglc_abi::Base;

use super::word::names;
use crate::{
    schema::Ty,
    text::Sink,
    value::{Head, part_types},
};

const LONGEST_EXAMPLE: usize = 60;

pub struct Expected<'a> {
    ty: Ty<'a>,
    most_names: usize,
}

impl<'a> Expected<'a> {
    /// Short enough for a prompt.
    pub fn brief(ty: Ty<'a>) -> Self {
        Self { ty, most_names: 10 }
    }

    pub fn full(ty: Ty<'a>) -> Self {
        Self { ty, most_names: usize::MAX }
    }
}

impl Display for Expected<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let base = base_in_words(self.ty);
        let mut choices: Vec<&str> = Vec::from_iter(base.as_deref());
        names(self.ty).for_each(|(_, name)| choices.push(name));
        if choices.len() > self.most_names {
            choices.drain(4..choices.len() - 1);
            choices[3] = "...";
        }
        let last = choices.len().saturating_sub(1);
        for (index, choice) in choices.iter().enumerate() {
            f.write_str(match index {
                0 => "",
                _ if index == last => " or ",
                _ => ", ",
            })?;
            f.write_str(choice)?;
        }
        Ok(())
    }
}

fn base_in_words(ty: Ty) -> Option<String> {
    let mut text = String::new();
    match (ty.base(), ty.elements().len()) {
        (Base::None | Base::Bool, _) => return None,
        (Base::Int, _) => return Some("a whole number".into()),
        (Base::Tuple, 2) => text.put("a pair"),
        (Base::Tuple, count) => write!(text, "a group of {count} values"),
        (Base::Board, _) => {
            write!(text, "a {} by {} board", ty.schema.board_width, ty.schema.board_height);
        }
    }
    text.put(" such as ");
    Example { longest: text.len() + LONGEST_EXAMPLE, text: &mut text, last_number: 0 }.write(ty);
    Some(text)
}

struct Example<'a> {
    text: &'a mut String,
    longest: usize,
    last_number: u64,
}

impl Example<'_> {
    fn write(&mut self, ty: Ty) {
        let (head, open, close) = match ty.base() {
            Base::Tuple => (Head::Tuple, "(", ")"),
            Base::Board => (Head::Board, "[", "]"),
            Base::Int => {
                self.last_number += 1;
                return write!(self.text, "{}", self.last_number);
            }
            Base::Bool | Base::None => {
                return self.text.put(names(ty).next().map_or("", |(_, name)| name));
            }
        };
        self.text.put(open);
        for (index, part) in part_types(ty, head).enumerate() {
            self.text.put(super::write::separator(ty, head, index));
            if self.text.len() > self.longest {
                self.text.put("...");
                break;
            }
            self.write(part);
        }
        self.text.put(close);
    }
}

/// The distinct parts of `ty` whose names an example cannot show in full.
pub fn named_parts<'a>(ty: Ty<'a>, found: &mut Vec<Ty<'a>>) {
    let content = (ty.base() == Base::Board).then(|| ty.schema.content());
    for part in ty.elements().chain(content) {
        if part.has_symbols() && !found.iter().any(|known| known.symbols() == part.symbols()) {
            found.push(part);
        }
        named_parts(part, found);
    }
}
