//! What the parser finds.

use super::excerpt;
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::wording::spelling::{capitalised, flip_case};

/// Where the parser stopped: at some text, or just after the last text of a definition.
#[derive(Clone, Copy)]
pub enum Found<'a> {
    Text(Span, &'a str),
    EndAfter(Span, &'a str),
}

impl Found<'_> {
    fn span(self) -> Span {
        match self {
            Found::Text(span, _) => span,
            Found::EndAfter(span, _) => span.after(),
        }
    }
}

pub fn expected(found: Found, wanted: &str) -> Diagnostic {
    let message = match found {
        Found::Text(_, text) => format!("I expected {wanted} here, but found `{}`", excerpt(text)),
        Found::EndAfter(_, "") => format!("I expected {wanted}, but there is nothing here"),
        Found::EndAfter(_, text) => format!("I expected {wanted} after `{}`", excerpt(text)),
    };
    Diagnostic::new(Code::Syntax, found.span(), message)
}

/// `example` shows the whole form that was being read.
pub fn expected_in(found: Found, wanted: &str, example: &str) -> Diagnostic {
    expected(found, wanted).help(format!("it should look like this: `{example}`"))
}

pub fn expected_definition(found: Found) -> Diagnostic {
    expected(found, "a definition")
        .help("a definition starts with `type`, or with a signature such as `score : Int`")
}

/// `after` is the word before the gap.
pub fn missing_value(found: Found, after: &str) -> Diagnostic {
    let help = match after {
        "in" => "after `in`, write the value to give",
        "then" | "else" => "each branch of an `if` must give a value",
        "do" => "after `do`, write the next value of the loop's variables",
        "=" => "write the value after the `=`, or `?` to fill it in later",
        "if" | "while" => "write a condition, such as `n > 0`",
        "," | "(" => "write a value here, or remove the `,` or the brackets",
        _ => "write a value here, or remove the operator that has none",
    };
    expected(found, "a value").help(help)
}

pub fn signature_goes_on(found: Found) -> Diagnostic {
    expected_in(found, "the end of the signature", "add : (Int, Int) -> Int")
}

pub fn type_goes_on(found: Found) -> Diagnostic {
    expected(found, "the end of the type").help(
        "a type lists symbols, `{X, O}`, or parts, `(Int, Int)`, or adds symbols, `Int & {None}`",
    )
}

pub fn second_value(span: Span, previous: Span) -> Diagnostic {
    Diagnostic::new(Code::Syntax, span, "this line comes after a value that is already complete")
        .related(previous, "the definition could end after this")
        .note("a definition gives one value; it is not a list of steps")
        .help("to use the first value here, name it: `let first = ... in`")
}

/// Removing it would compile, and change what the operator after it works on.
pub fn unopened_bracket(span: Span) -> Diagnostic {
    Diagnostic::new(Code::Syntax, span, "this `)` has no `(`")
        .help("put `(` at the start of what is to be worked out first, as in `(a + b) / 2`")
}

pub fn left_over(span: Span, text: &str, previous: Span) -> Diagnostic {
    let message = format!("I did not expect `{}` here", excerpt(text));
    let diagnostic = Diagnostic::new(Code::Syntax, span, message);
    match text {
        ")" | "}" | "]" => diagnostic.label("this closes nothing").help("remove it").edit(span, ""),
        "else" => {
            diagnostic.help("only an `if` has an `else`, and only one; for more cases, write `else if ... then ...`")
        }
        "then" => diagnostic.help("it belongs in `if ... then ... else ...`, but no `if` is open"),
        "in" => diagnostic.help("it belongs in `let x = ... in ...`, but no `let` is open"),
        "do" => diagnostic.help("it belongs in `while ... do ...`, but no `while` is open"),
        "," => {
            diagnostic.help("to make a tuple, put round brackets around all its parts: `(1, 2)`")
        }
        ":" => diagnostic.help("a signature stands at the start of a definition, in a file"),
        _ => diagnostic
            .related(previous, "the definition could end after this")
            .help("is an operator such as `+`, or a comma, missing between the two?"),
    }
}

pub fn missing_type_keyword(name: Span) -> Diagnostic {
    Diagnostic::new(Code::MissingKeyword, name, "the definition of a type starts with `type`")
        .help("add `type`")
        .edit(name.before(), "type ")
}

pub fn missing_colon(name: Span) -> Diagnostic {
    Diagnostic::new(
        Code::Syntax,
        name.after(),
        "a signature needs a `:` between the name and the type",
    )
    .help("add it")
    .edit(name.after(), " :")
}

pub fn missing_equals(found: Found, previous: Span, value_follows: bool) -> Diagnostic {
    match found {
        Found::Text(span, "==" | ":" | "->") => {
            expected(found, "`=`").help("an equation has a single `=`").edit(span, "=")
        }
        _ if value_follows => expected(found, "`=`").help("add it").edit(previous.after(), " ="),
        _ => expected_in(found, "`=`", "double(n) = 2 * n"),
    }
}

pub fn missing_game_line(first: Span) -> Diagnostic {
    Diagnostic::new(Code::GameLine, first, "a program starts with a `game` line")
        .help("give your game a name")
        .edit(first.before(), "game MyGame\n")
}

pub fn misplaced_game_line(line: Span, in_prelude: bool) -> Diagnostic {
    let message = match in_prelude {
        true => "a prelude has no `game` line",
        false => "a program has one `game` line, at the very top",
    };
    Diagnostic::new(Code::GameLine, line, message).help("remove this one").edit(line, "")
}

pub fn game_name_of_several_words(span: Span, words: &str) -> Diagnostic {
    Diagnostic::new(Code::GameLine, span, "the name of a game is one word")
        .help("join the words")
        .edit(span, words.split([' ', '-']).map(capitalised).collect::<String>())
}

pub fn keyword_case(span: Span, keyword: &str) -> Diagnostic {
    let size =
        if keyword.starts_with(char::is_lowercase) { "small letters" } else { "a capital letter" };
    Diagnostic::new(Code::NameCase, span, format!("`{keyword}` is written with {size}"))
        .help(format!("write `{keyword}`"))
        .edit(span, keyword)
}

/// `role` says what the name is of: "a type", "a parameter".
pub fn name_case(span: Span, name: &str, role: &str) -> Diagnostic {
    let is_shouted = name.len() > 1 && !name.contains(char::is_lowercase);
    let better = if is_shouted { name.to_lowercase() } else { flip_case(name) };
    let size = if name.starts_with(char::is_lowercase) { "capital" } else { "small" };
    Diagnostic::new(Code::NameCase, span, format!("the name of {role} starts with a {size} letter"))
        .help(format!("write `{}`, here and wherever you use it", excerpt(&better)))
        .edit(span, better)
}

pub fn keyword_as_name(span: Span, keyword: &str, role: &str) -> Diagnostic {
    let message =
        format!("`{keyword}` is one of BoGL's own words, so it cannot be the name of {role}");
    Diagnostic::new(Code::ReservedName, span, message)
        .help(format!("choose another name, such as `{keyword}1`"))
        .edit(span, format!("{keyword}1"))
}

pub fn value_as_parameter(found: Found) -> Diagnostic {
    expected(found, "the name of a parameter")
        .note("a function has one equation, which covers all its cases")
        .help("give the parameter a name and test it: `f(n) = if n == 0 then ... else ...`")
}

pub fn number_too_large(span: Span) -> Diagnostic {
    Diagnostic::new(Code::NumberTooLarge, span, "this number does not fit in an `Int`")
        .note(format!("an `Int` goes from {} to {}", i64::MIN, i64::MAX))
}

pub struct MissingKeyword<'a> {
    pub keyword: &'a str,
    pub opener: (Span, &'a str),
    /// The last token before the gap.
    pub previous: Span,
    pub found: Found<'a>,
    pub value_follows: bool,
}

pub fn missing_keyword(missing: MissingKeyword) -> Diagnostic {
    let MissingKeyword { keyword, opener: (opener, form), previous, found, value_follows } =
        missing;
    let shape = match keyword {
        "then" => "write `if condition then value else value`",
        "else" => "add `else` and the value to give when the condition is `False`",
        "in" if form == "show" => "write `in` after what is shown, and then the value to give",
        "in" => "write `let name = value in`, and then what you want to do with the name",
        "do" => "write `while condition do nextState`",
        _ => "write `typecase value of (name : Type) -> result`",
    };
    let diagnostic = Diagnostic::new(
        Code::MissingKeyword,
        previous.after(),
        format!("this `{form}` has no `{keyword}`"),
    )
    .label(format!("I expected `{keyword}` here"))
    .related(opener, format!("the `{form}` starts here"))
    .with((keyword == "else").then_some(()), |diagnostic, ()| {
        diagnostic.note("an `if` always gives a value, so it needs both branches")
    });
    let instead = |span: Span, words: &str| {
        let space = if span.start == previous.end { " " } else { "" };
        Diagnostic { span, ..diagnostic.clone() }
            .help(format!("write `{words}`"))
            .edit(span, format!("{space}{words}"))
    };
    match found {
        Found::Text(span, ":" | "do" | "then") if matches!(keyword, "then" | "do") => {
            instead(span, keyword)
        }
        Found::Text(span, text) if crate::wording::spelling::closest(text, [keyword]).is_some() => {
            instead(span, keyword)
        }
        _ if value_follows => diagnostic
            .help(format!("add `{keyword}`"))
            .edit(previous.after(), format!(" {keyword}")),
        _ => diagnostic.help(shape),
    }
}

pub fn missing_let(name: Span, keyword: Span) -> Diagnostic {
    Diagnostic::new(Code::MissingKeyword, name, "to give a value a name, start with `let`")
        .related(keyword, "this `in` has no `let`")
        .help("add `let`")
        .edit(name.before(), "let ")
}

/// `end` is the comma after the first value, or the place for one.
pub fn second_binding(end: Span, name: Span) -> Diagnostic {
    Diagnostic::new(Code::MissingKeyword, name, "each name needs a `let` and an `in` of its own")
        .help("add `in let`")
        .edit(end, " in")
        .edit(name.before(), "let ")
}

pub fn unclosed_bracket(opener: Span, closer: &str, last: Span) -> Diagnostic {
    Diagnostic::new(Code::UnclosedBracket, opener, "this bracket is never closed")
        .label(format!("it needs a `{closer}`"))
        .help(format!("add `{closer}`, perhaps here"))
        .edit(last.after(), closer)
}

pub fn unfinished_list(
    found: Found,
    opener: Span,
    closer: &str,
    comma_after: Option<Span>,
) -> Diagnostic {
    expected(found, &format!("`,` or `{closer}`"))
        .related(opener, "inside this bracket")
        .with(comma_after, |diagnostic, last| {
            diagnostic.help("put a comma between the parts").edit(last.after(), ",")
        })
}

pub fn bar_in_type(found: Found) -> Diagnostic {
    expected(found, "`,` or `&`")
        .help("list symbols as `{X, O}`, and join types as `Player & {Empty}`")
}

pub fn several_arrows(span: Span, parameters: Span, types: &[&str]) -> Diagnostic {
    Diagnostic::new(Code::Syntax, span, "a signature has only one `->`")
        .help("put the types of the parameters in one pair of brackets")
        .edit(parameters, format!("({})", types.join(", ")))
}

pub fn parameter_types_without_brackets(comma: Span, parameters: Span) -> Diagnostic {
    Diagnostic::new(Code::Syntax, comma, "several types need round brackets around them")
        .help("add the brackets")
        .edit(parameters.before(), "(")
        .edit(parameters.after(), ")")
}

pub fn equation_inside_signature(equals: Span, name: &str) -> Diagnostic {
    Diagnostic::new(Code::Syntax, equals, "a signature and its equation are written apart")
        .help("start the equation with the name again")
        .edit(equals.before(), format!("\n{name} "))
}

pub fn single_equals(span: Span) -> Diagnostic {
    Diagnostic::new(Code::SingleEquals, span, "to compare two values, write `==`")
        .label("a single `=` only defines a name")
        .help("write `==`")
        .edit(span, "==")
}

pub fn assignment(span: Span) -> Diagnostic {
    Diagnostic::new(Code::SingleEquals, span, "BoGL cannot change a variable with `=`")
        .note("the body of a loop is simply the next state: `while n < 10 do n + 1`")
        .help("write only the new value")
        .edit(span, "")
}

pub fn infix_logic(
    span: Span,
    written: &str,
    function: &str,
    [left, right]: [Span; 2],
    is_one_line: bool,
) -> Diagnostic {
    let message = match written == function {
        true => format!("`{function}` is a function, so it goes before its two values"),
        false => format!("BoGL has no `{written}`; it has the function `{function}`"),
    };
    // Between two lines there may be a comment.
    let (replaced, comma) = if is_one_line { (left.gap_to(right), ", ") } else { (span, ",") };
    Diagnostic::new(Code::InfixLogic, span, message)
        .help(format!("write `{function}(a, b)`"))
        .edit(left.before(), format!("{function}("))
        .edit(replaced, comma)
        .edit(right.after(), ")")
}

pub fn prefix_bang(span: Span, operand: Span, has_brackets: bool) -> Diagnostic {
    let (open, close) = if has_brackets { ("not", "") } else { ("not(", ")") };
    Diagnostic::new(Code::InfixLogic, span, "BoGL writes \"not\" as `not(...)`, not `!`")
        .help("call `not`")
        .edit(span.to(operand.before()), open)
        .edit(operand.after(), close)
}

/// `parts` are the arguments, or the parameters, that follow the function's name.
pub fn call_brackets(name: Span, function: &str, parts: &[Span]) -> Diagnostic {
    let last = parts.last().copied().unwrap_or(name);
    let message = format!("`{}` needs round brackets around what it is given", excerpt(function));
    let help = if parts.len() > 1 { "add brackets and commas" } else { "add the brackets" };
    let mut diagnostic = Diagnostic::new(Code::CallBrackets, name.to(last), message).help(help);
    let mut previous = name;
    for &part in parts {
        diagnostic =
            diagnostic.edit(previous.gap_to(part), if previous == name { "(" } else { ", " });
        previous = part;
    }
    diagnostic.edit(last.after(), ")")
}

pub fn empty_brackets(span: Span) -> Diagnostic {
    Diagnostic::new(Code::CallBrackets, span, "there is nothing between these brackets")
        .note("something that takes no arguments is a value, and is written without brackets")
        .help("remove them")
        .edit(span, "")
}

pub fn square_brackets(span: Span, coordinates: &[&str]) -> Diagnostic {
    Diagnostic::new(Code::SquareBrackets, span, "a cell of a board is written `board!(x, y)`")
        .label("BoGL has no square brackets")
        .help("write `!` and round brackets")
        .edit(span, format!("!({})", coordinates.join(", ")))
}

pub fn list(span: Span) -> Diagnostic {
    Diagnostic::new(Code::SquareBrackets, span, "BoGL has no lists")
        .help("use a tuple such as `(1, 2, 3)`, or a board")
}

pub fn projection_index(found: Found) -> Diagnostic {
    expected(found, "a number")
        .note("`#` takes a part of a tuple, as in `pair # 1`, and the number must be written out")
        .help("if you meant a comment, start it with `--`")
}
