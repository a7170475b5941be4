//! A game's input, through the runtime.

use boglc_abi::Base;
use boglc_runtime::{Lines, Parser, Schema, Ty, Type, Words};
use std::io::Read;

/// Any bytes, as lines of input for a type of each kind.
pub fn literal(mut data: &[u8]) {
    let (schema, mut parser) = (schema(), Parser::default());
    let (mut lines, mut line) = (Lines::default(), String::new());
    let chunk = 1 + data.len() as u64 % 7;
    while lines.read_line(&mut line, &mut |buffer| (&mut data).take(chunk).read(buffer)).is_ok() {
        for index in 0..schema.types.len() as u64 {
            read_and_write_back(&mut parser, &line, schema.ty(index));
        }
    }
}

fn read_and_write_back(parser: &mut Parser, line: &str, ty: Ty) {
    let (mut words, mut again) = (Words::new(), Words::new());
    if let Err(mistake) = parser.parse(line, ty, &mut words) {
        let message = mistake.to_string();
        assert!(!message.contains('\x1b'), "the input's escapes reach the terminal: {message:?}");
        return;
    }
    let written = words.as_value(ty).to_string();
    assert!(parser.parse(&written, ty, &mut again).is_ok() && again == words, "{written}");
}

fn schema() -> Schema {
    let symbols = ["X", "O", "Empty", "Épée", "Ab", "AB", "Pass"];
    let types: [(Base, &[u64], &[u64]); 9] = [
        (Base::Int, &[], &[]),
        (Base::Bool, &[], &[]),
        (Base::None, &[], &[0, 1, 2, 3, 4, 5]),
        (Base::Int, &[], &[0, 2]),
        (Base::Board, &[], &[]),
        (Base::Tuple, &[0, 0], &[]),
        (Base::Tuple, &[5, 2], &[6]),
        (Base::Tuple, &[1, 6, 3], &[]),
        (Base::Tuple, &[4, 0], &[0]),
    ];
    let describe = |(base, elements, symbols): (Base, &[u64], &[u64])| Type {
        base,
        elements: elements.into(),
        symbols: symbols.into(),
    };
    Schema {
        symbols: symbols.map(String::from).into(),
        base_tag: symbols.len() as u64,
        types: types.map(describe).into(),
        content_type: 3,
        board_width: 2,
        board_height: 2,
    }
}
