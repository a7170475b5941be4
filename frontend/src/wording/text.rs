//! What the lexer finds.

use super::excerpt;
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::wording::spelling::flip_case;

pub fn caseless_name(span: Span, name: &str) -> Diagnostic {
    let message =
        format!("the name `{}` must start with a small or a capital letter", excerpt(name));
    let rest = name.trim_start_matches('_');
    let better = match rest.chars().next() {
        None => "unused".to_string(),
        Some(first) if first.is_lowercase() => rest.to_string(),
        Some(_) => format!("x{rest}"),
    };
    Diagnostic::new(Code::NameCase, span, message)
        .note("the first letter tells BoGL whether a name is a value or a type")
        .help(format!("call it something like `{}`", excerpt(&better)))
        .edit(span, better)
}

pub fn open_comment(opener: Span, line_end: Span) -> Diagnostic {
    Diagnostic::new(Code::UnclosedComment, opener, "this comment is never closed")
        .label("everything from here to the end of the file is a comment")
        .note("each `{-` needs its own `-}`, even one inside another comment")
        .help("put `-}` where the comment should end")
        .edit(line_end, " -}")
}

pub fn decimal(span: Span) -> Diagnostic {
    Diagnostic::new(Code::Decimal, span, "BoGL has only whole numbers")
        .label("this number has a decimal point")
        .help("count in smaller steps, such as 150 cents instead of 1.5 dollars")
}

pub fn string(span: Span, inside: &str) -> Diagnostic {
    let is_word =
        inside.starts_with(char::is_alphabetic) && inside.chars().all(char::is_alphanumeric);
    let symbol = match inside {
        _ if !is_word => "Hello".to_string(),
        _ if inside.starts_with(char::is_lowercase) => flip_case(inside),
        _ => inside.to_string(),
    };
    let short = excerpt(&symbol);
    Diagnostic::new(Code::String, span, "a text in quotes is not a value")
        .note("a text can only be displayed: `show \"Hello\" in ...`")
        .help(format!("use a symbol: list it in a type, as in `type Word = {{{short}}}`, and write it without quotes"))
        .with(is_word.then_some(symbol), |diagnostic, symbol| diagnostic.edit(span, symbol))
}

pub fn foreign_operator(span: Span, found: &str, ours: &str) -> Diagnostic {
    let meaning = match ours {
        "/=" => "\"is not equal to\"",
        "==" => "\"is equal to\"",
        "<=" => "\"is at most\"",
        ">=" => "\"is at least\"",
        "/" => "division",
        "->" => "the arrow in a signature",
        ":" => "\"has the type\"",
        _ => "\"is defined as\"",
    };
    Diagnostic::new(
        Code::ForeignOperator,
        span,
        format!("BoGL writes {meaning} as `{ours}`, not `{found}`"),
    )
    .help(format!("write `{ours}`"))
    .edit(span, ours)
}

pub fn foreign_comment(span: Span, opener: &str) -> Diagnostic {
    Diagnostic::new(
        Code::ForeignComment,
        span,
        format!("a comment starts with `--`, not `{opener}`"),
    )
    .help("write `--`")
    .edit(span, "--")
}

pub fn foreign_block_comment(opener: Span, closer: Option<Span>) -> Diagnostic {
    Diagnostic::new(Code::ForeignComment, opener, "a long comment starts with `{-`, not `/*`")
        .help("put the comment between `{-` and `-}`")
        .edit(opener, "{-")
        .with(closer, |diagnostic, closer| diagnostic.edit(closer, "-}"))
}

pub fn lookalike(span: Span, character: char, name: &str, plain: &str) -> Diagnostic {
    let message =
        format!("`{character}` is {name} (U+{:04X}), but BoGL needs `{plain}`", character as u32);
    Diagnostic::new(Code::TypographicCharacter, span, message)
        .note("word processors and web pages often swap in characters like this one")
        .help(format!("type `{plain}` instead"))
        .edit(span, plain)
}

pub fn stray_character(span: Span, character: char) -> Diagnostic {
    let code = character as u32;
    let shown = match character {
        _ if character.is_ascii_graphic() => format!("`{character}`"),
        _ if character.escape_debug().len() > 1 => format!("the invisible character U+{code:04X}"),
        _ => format!("`{character}` (U+{code:04X})"),
    };
    let stray =
        Diagnostic::new(Code::StrayCharacter, span, format!("{shown} has no meaning in BoGL"));
    match character {
        '\0' => Diagnostic::new(Code::StrayCharacter, span, "this file is not plain text")
            .label("a zero byte")
            .help("in your editor or word processor, save the program as plain text"),
        ';' => stray.help("remove it: a line needs nothing at its end").edit(span, ""),
        '.' => {
            stray.help("BoGL has only whole numbers, and takes a part of a tuple with `pair # 1`")
        }
        '½' | '¼' | '¾' | 'π' => {
            stray.help("BoGL has only whole numbers; for half of `n`, write `n / 2`")
        }
        '^' => stray.help("there is no power operator; for a square, write `x * x`"),
        '\u{fffd}' => stray.help("a character was damaged when the file was saved; type it again"),
        _ => stray.help("remove it").edit(span, ""),
    }
}
