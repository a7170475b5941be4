//! Tokens to the syntax tree.
//!
//! A mistake whose meaning is clear is reported and read as it was meant. After any other the
//! parser is *lost*: it sees no more tokens, so the tree is finished with `Error` nodes, and it
//! starts again at the next definition. Layout is consulted only once there is a mistake.

mod cursor;
mod expressions;
mod heads;
mod items;
mod lookahead;
mod mistakes;
mod operands;
mod show;
mod typecase;
mod types;

pub use cursor::integer_value;

use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::lex::{Lexed, Token, lex};
use crate::limits;
use crate::source::{FileId, Sources, Span};
use crate::syntax::{Expr, File};
use crate::wording;
use rustc_hash::FxHashSet;
use std::cell::OnceCell;

#[derive(Clone, Debug)]
pub struct Parsed<T> {
    pub tree: T,
    /// The last one is `End`.
    pub tokens: Vec<Token>,
    pub comments: Vec<Span>,
    /// Errors only, in the order of the source.
    pub diagnostics: Vec<Diagnostic>,
    /// Names that text which could not be read may define. A use of one is no further error.
    pub(crate) doubtful_names: FxHashSet<String>,
}

pub fn parse_program(sources: &Sources, file: FileId) -> Parsed<File> {
    parse(sources, file, Mode::Program, Parser::file)
}

/// Definitions with no `game` line.
pub fn parse_prelude(sources: &Sources, file: FileId) -> Parsed<File> {
    parse(sources, file, Mode::Prelude, Parser::file)
}

pub fn parse_expression(sources: &Sources, file: FileId) -> Parsed<Expr> {
    parse(sources, file, Mode::Expression, Parser::whole_expression)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    Program,
    Prelude,
    Expression,
}

struct Parser<'a> {
    text: &'a str,
    mode: Mode,
    tokens: Vec<Token>,
    at: usize,
    /// The first token of the item being read.
    item_start: usize,
    /// And of the one before it.
    previous_item: usize,
    depth: u32,
    lost: bool,
    /// The text was cut short, so reaching its end is no further error.
    truncated: bool,
    /// Where `typecase` is a keyword although a bracket or a sign follows.
    typecase_keywords: OnceCell<FxHashSet<usize>>,
    /// Names that are given arguments somewhere.
    called_names: OnceCell<FxHashSet<&'a str>>,
    /// Names that stand between braces somewhere.
    listed_symbols: OnceCell<FxHashSet<&'a str>>,
    doubtful_names: FxHashSet<String>,
    /// The item's last `=` in an expression: how many diagnostics came before, and its left side.
    single_equals: Option<(usize, Span)>,
    diagnostics: Diagnostics,
}

fn parse<'a, T>(
    sources: &'a Sources,
    file: FileId,
    mode: Mode,
    rule: impl FnOnce(&mut Parser<'a>) -> T,
) -> Parsed<T> {
    let too_large = sources.text(file).len() > limits::SOURCE_BYTES;
    let text = if too_large { "" } else { sources.text(file) };
    let Lexed { tokens, comments, unread, mut diagnostics } = lex(file, text);
    if too_large {
        diagnostics.push(wording::limits::source_size(tokens[0].span));
    }
    let words = unread
        .map_or("", |unread| &text[unread.range()])
        .split(|c: char| !c.is_alphanumeric() && c != '_' && c != '\'');
    let mut parser = Parser {
        text,
        mode,
        tokens,
        at: 0,
        item_start: 0,
        previous_item: 0,
        single_equals: None,
        depth: 0,
        lost: false,
        truncated: too_large || unread.is_some(),
        typecase_keywords: OnceCell::new(),
        called_names: OnceCell::new(),
        listed_symbols: OnceCell::new(),
        doubtful_names: words.filter(|word| !word.is_empty()).map(String::from).collect(),
        diagnostics,
    };
    let tree = rule(&mut parser);
    let Parser { tokens, diagnostics, doubtful_names, .. } = parser;
    Parsed { tree, tokens, comments, diagnostics: diagnostics.into_sorted(), doubtful_names }
}
