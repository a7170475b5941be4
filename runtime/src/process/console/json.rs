//! `--json`: one object a line, for a bot or another front end.

use alloc::{format, string::String};

use boglc_abi::Base;

use super::{Asked, Console, Prompt};
use crate::{
    literal::{describe::Expected, write},
    process::{
        game,
        problem::{Cause, Problem},
        stdout::Stdout,
    },
    schema::Ty,
    text::{Sink, lines::Lines},
    value::{Head, Reader, Value, part_types},
};

#[derive(Default)]
pub struct Json {
    lines: Lines,
}

impl Console for Json {
    fn is_interactive(&self) -> bool {
        true
    }

    fn is_typed_at(&self) -> bool {
        false
    }

    fn board(&mut self, board: Value) {
        Stdout.put(r#"{"type":"board","#);
        board_fields(board.ty, &mut board.reader());
        Stdout.put("}\n");
    }

    fn text(&mut self, text: &str) {
        Stdout.put(r#"{"type":"text""#);
        text_field("text", text);
        Stdout.put("}\n");
    }

    fn result(&mut self, result: Value) {
        Stdout.put(r#"{"type":"result","text":""#);
        write::literal(&mut Escaped, result.ty, &mut result.reader());
        Stdout.put(r#"","value":"#);
        value(result.ty, &mut result.reader());
        Stdout.put("}\n");
    }

    fn ask(&mut self, prompt: &Prompt, line: &mut String) -> Asked {
        if !prompt.after_blank {
            write!(Stdout, r#"{{"type":"prompt","moves":{}"#, prompt.moves);
            if let Some(name) = prompt.question.parameter {
                text_field("argument", name);
            }
            text_field("text", &format!("{}", Expected::brief(prompt.question.ty)));
            Stdout.put(r#","expects":"#);
            type_description(prompt.question.ty);
            Stdout.put("}\n");
        }
        super::read_line(&mut self.lines, line)
    }

    fn line_number(&self) -> u64 {
        self.lines.number()
    }

    /// The next prompt's `moves` says what a command did.
    fn note(&mut self, _: &str) {}

    fn refuse(&mut self, text: &str) {
        error(&Problem::new(Cause::Input, text.into()), false);
    }

    fn taken_back(&mut self, problem: &Problem, _: &str) {
        error(problem, false);
    }

    fn help(&mut self, _: &Prompt) {
        self.refuse(NO_SUCH_COMMAND);
    }

    /// A front end may pass on a stranger's lines, which must not write files.
    fn save(&mut self, _: &str, _: &str) {
        self.refuse(NO_SUCH_COMMAND);
    }

    fn fail(&mut self, problem: &Problem) -> u8 {
        error(problem, true);
        super::fail(problem)
    }
}

const NO_SUCH_COMMAND: &str = "With --json, the only commands are undo, restart and quit.";

fn error(problem: &Problem, is_fatal: bool) {
    write!(Stdout, r#"{{"type":"error","fatal":{is_fatal}"#);
    text_field("cause", problem.cause.name());
    text_field("message", &problem.message);
    if let Some((file, line)) = game::file_and_line(problem.site) {
        text_field("file", file);
        write!(Stdout, r#","line":{line}"#);
    }
    Stdout.put("}\n");
}

fn value(ty: Ty, words: &mut Reader) {
    match words.head(ty) {
        Head::Symbol(number) => string(ty.schema.symbol(number)),
        Head::Int(number) => write!(Stdout, "{number}"),
        Head::Bool(truth) => write!(Stdout, "{truth}"),
        Head::Tuple => array(&mut part_types(ty, Head::Tuple), &mut |part| value(part, words)),
        Head::Board => {
            Stdout.put("{");
            board_fields(ty, words);
            Stdout.put("}");
        }
    }
}

fn board_fields(ty: Ty, words: &mut Reader) {
    let (width, height) = (ty.schema.board_width, ty.schema.board_height);
    write!(Stdout, r#""width":{width},"height":{height},"rows":"#);
    array(&mut (0..height), &mut |_| {
        array(&mut (0..width), &mut |_| value(ty.schema.content(), words));
    });
}

fn type_description(ty: Ty) {
    Stdout.put(r#"{"symbols":"#);
    array(&mut ty.symbols().iter(), &mut |&number| string(ty.schema.symbol(number)));
    match ty.base() {
        Base::None => {}
        Base::Int => text_field("base", "Int"),
        Base::Bool => text_field("base", "Bool"),
        Base::Board => text_field("base", "Board"),
        Base::Tuple => {
            Stdout.put(r#","base":"tuple","elements":"#);
            array(&mut ty.elements(), &mut type_description);
        }
    }
    Stdout.put("}");
}

fn array<T>(items: &mut dyn Iterator<Item = T>, write_item: &mut dyn FnMut(T)) {
    Stdout.put("[");
    for (index, item) in items.enumerate() {
        if index > 0 {
            Stdout.put(",");
        }
        write_item(item);
    }
    Stdout.put("]");
}

fn text_field(name: &str, text: &str) {
    write!(Stdout, r#","{name}":"#);
    string(text);
}

fn string(text: &str) {
    Stdout.put("\"");
    Escaped.put(text);
    Stdout.put("\"");
}

/// Standard output, inside a JSON string.
struct Escaped;

impl Sink for Escaped {
    fn put(&mut self, text: &str) {
        for c in text.chars() {
            match c {
                '"' | '\\' => write!(Stdout, "\\{c}"),
                '\0'..' ' | '\u{7F}'..='\u{9F}' | '\u{2028}' | '\u{2029}' => {
                    write!(Stdout, "\\u{:04X}", u64::from(c));
                }
                _ => Stdout.put(c.encode_utf8(&mut [0; 4])),
            }
        }
    }
}
