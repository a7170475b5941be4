//! A literal of one word: a number, a truth value or a symbol.

use alloc::vec::Vec;

use boglc_abi::Base;

use super::Mistake;
use crate::{
    schema::Ty,
    text::unicode::{caseless_spelling, spelling},
    value::Head,
};

pub fn parse<'a>(text: &'a str, ty: Ty<'a>, takes_starts: bool) -> Result<Head, Mistake<'a>> {
    if ty.base() == Base::Int
        && let Some(number) = integer(text)
    {
        return number.map(Head::Int).ok_or(Mistake::TooLarge(text));
    }
    if let Some((head, _)) = names(ty).find(|&(_, name)| name == text) {
        return Ok(head);
    }
    let (typed, caseless) = (spelling(text), caseless_spelling(text));
    let rules: [&dyn Fn(&str) -> bool; 3] =
        [&|name| spelling(name) == typed, &|name| caseless_spelling(name) == caseless, &|name| {
            caseless_spelling(name).starts_with(&caseless)
        }];
    for fits in &rules[..if takes_starts { 3 } else { 2 }] {
        let mut matches = names(ty).filter(|&(_, name)| fits(name));
        match (matches.next(), matches.next()) {
            (Some((head, _)), None) => return Ok(head),
            (Some((_, one)), Some((_, other))) => {
                return Err(Mistake::Ambiguous { text, one, other });
            }
            (None, _) => {}
        }
    }
    Err(match nearest_name(text, ty) {
        Some(name) => Mistake::Misspelt { text, name },
        None => Mistake::Unexpected { text, expected: ty },
    })
}

/// The values of `ty` that are written as a name.
pub fn names(ty: Ty<'_>) -> impl Iterator<Item = (Head, &str)> {
    let mut index = 0;
    core::iter::from_fn(move || next_name(ty, &mut index))
}

pub fn has_name(ty: Ty, name: &str) -> bool {
    names(ty).any(|(_, other)| other == name)
}

/// Out of line, since a game's size would otherwise grow with each loop over names.
#[inline(never)]
fn next_name<'a>(ty: Ty<'a>, index: &mut usize) -> Option<(Head, &'a str)> {
    let truths = if ty.base() == Base::Bool { 2 } else { 0 };
    *index += 1;
    match (*index - 1).checked_sub(truths) {
        Some(symbol) => {
            let number = *ty.symbols().get(symbol)?;
            Some((Head::Symbol(number), ty.schema.symbol(number)))
        }
        None if *index == 1 => Some((Head::Bool(true), "True")),
        None => Some((Head::Bool(false), "False")),
    }
}

/// `None` if `text` is no integer, and `Some(None)` if it is one that does not fit.
fn integer(text: &str) -> Option<Option<i64>> {
    let (sign, unsigned) = match text.as_bytes() {
        [b'-', rest @ ..] => (-1, rest),
        [b'+', rest @ ..] | rest => (1, rest),
    };
    let (radix, digits) = match unsigned {
        [b'0', b'x' | b'X', digits @ ..] => (16, digits),
        [b'0', b'o' | b'O', digits @ ..] => (8, digits),
        digits => (10, digits),
    };
    let mut number = Some(0_i64);
    for &digit in digits {
        let digit = sign * i64::from(char::from(digit).to_digit(radix)?);
        number = number.and_then(|number| number.checked_mul(radix.into())?.checked_add(digit));
    }
    (!digits.is_empty()).then_some(number)
}

/// The one name that `text` begins, or misses by a slip of the fingers.
fn nearest_name<'a>(text: &str, ty: Ty<'a>) -> Option<&'a str> {
    let typed = caseless_spelling(text);
    let mut near = names(ty).filter(|&(_, name)| {
        let name: Vec<char> = caseless_spelling(name);
        name.starts_with(&typed) || name.len() > 2 && is_one_slip(&typed, &name)
    });
    near.next().filter(|_| near.next().is_none()).map(|(_, name)| name)
}

/// Whether one letter was added, dropped or changed, or two were swapped.
fn is_one_slip(mut a: &[char], mut b: &[char]) -> bool {
    while let ([x, a_rest @ ..], [y, b_rest @ ..]) = (a, b)
        && x == y
    {
        (a, b) = (a_rest, b_rest);
    }
    while let ([a_rest @ .., x], [b_rest @ .., y]) = (a, b)
        && x == y
    {
        (a, b) = (a_rest, b_rest);
    }
    a.len() <= 1 && b.len() <= 1 || matches!((a, b), ([p, q], [r, s]) if p == s && q == r)
}
