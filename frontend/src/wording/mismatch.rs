//! An expression whose type is not the one that its place needs.

use super::{a, excerpt, listed};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;

const LONGEST_QUOTED: usize = 24;

/// Why a place needs its type.
#[derive(Clone, Copy)]
pub enum Reason<'a> {
    /// The body of this definition.
    Result(&'a str),
    /// `builtin` is the signature, if the program does not have it.
    Argument {
        function: &'a str,
        position: Option<usize>,
        builtin: Option<&'static str>,
    },
    /// An element of a tuple in the signature of this name.
    Part(&'a str),
    /// After this keyword.
    Condition(&'static str),
    Arithmetic(&'a str),
    Comparison(&'a str),
    Board,
    Position,
    Coordinate,
    Cell,
    /// A tuple is being taken apart.
    Parts,
    // The last two are only ever hints.
    Equality,
    LoopBody,
}

pub struct Found<'a> {
    pub span: Span,
    pub text: &'a str,
    pub ty: String,
    /// Where a signature gives it that type.
    pub written: Option<Span>,
}

impl Found<'_> {
    pub(super) fn label(&self) -> String {
        format!("this is {}", a(&self.ty))
    }

    /// Like the label, but quoting the expression if that is short.
    pub(super) fn clause(&self) -> String {
        match self.text.len() <= LONGEST_QUOTED && !self.text.contains('\n') {
            true => format!("`{}` is {}", self.text, a(&self.ty)),
            false => self.label(),
        }
    }
}

pub struct Wanted<'a> {
    pub ty: String,
    /// What `ty` stands for, if it is a name that the program defines.
    pub meaning: Option<String>,
    pub written: Option<Span>,
    pub reason: Reason<'a>,
    /// Some of the symbols of `ty`.
    pub symbols: Vec<&'a str>,
    /// The program has no `type Board`.
    pub lacks_board: bool,
}

impl Wanted<'_> {
    /// "`f` must give an `Int`"
    fn demand(&self) -> String {
        let ty = a(&self.ty);
        match self.reason {
            Reason::Result(name) => format!("`{name}` must give {ty}"),
            Reason::Argument { function, position: None, .. } => format!("`{function}` needs {ty}"),
            Reason::Argument { function, position: Some(position), .. } => {
                format!("argument {} of `{function}` must be {ty}", position + 1)
            }
            Reason::Part(name) => format!("`{name}` needs {ty} in this part of the tuple"),
            Reason::Condition(keyword) => format!("the condition after `{keyword}` must be {ty}"),
            Reason::Arithmetic(operator) | Reason::Comparison(operator) => {
                format!("`{operator}` needs {ty}")
            }
            Reason::Board => format!("`!` needs {ty} on its left"),
            Reason::Position => "`!` needs a position, `(column, row)`, on its right".into(),
            Reason::Coordinate => format!("a column or a row must be {ty}"),
            Reason::Cell => format!("a cell of the board must hold {ty}"),
            Reason::Parts => "only a tuple has parts".into(),
            Reason::Equality | Reason::LoopBody => format!("this place needs {ty}"),
        }
    }

    fn diagnostic(&self, code: Code, found: &Found, but: &str) -> Diagnostic {
        let diagnostic = Diagnostic::new(code, found.span, format!("{}, but {but}", self.demand()))
            .label(found.label())
            .with(self.written, |diagnostic, span| diagnostic.related(span, "asked for here"))
            .with(found.written.filter(|&span| Some(span) != self.written), |diagnostic, span| {
                diagnostic.related(span, format!("`{}` gets its type here", excerpt(found.text)))
            });
        match self.reason {
            Reason::Argument { function, builtin: Some(signature), .. } => {
                diagnostic.note(format!("its signature is `{function} : {signature}`"))
            }
            _ => diagnostic,
        }
    }
}

pub fn mismatch(found: Found, wanted: Wanted, is_loop: bool) -> Diagnostic {
    let diagnostic = wanted
        .diagnostic(Code::TypeMismatch, &found, &found.clause())
        .with(wanted.meaning.as_ref(), |diagnostic, meaning| {
            diagnostic.note(format!("`{}` means `{meaning}`", wanted.ty))
        });
    let text = excerpt(found.text);
    let is_cell = matches!(
        wanted.reason,
        Reason::Cell | Reason::Argument { builtin: Some(_), position: Some(0), .. }
    );
    let help = match (wanted.reason, found.ty.as_str(), wanted.ty.as_str()) {
        (_, _, "Int") if is_cell && wanted.lacks_board => {
            format!("say how large the board is and what it holds: `type Board = Array (3, 3) of {}`", found.ty)
        }
        (_, ty, _) if wanted.symbols.contains(&ty) => {
            format!("`{ty}` in curly brackets is a new symbol, not the type; to include the type, write `{ty} & {{...}}`")
        }
        (_, tuple, _) if is_loop && tuple.starts_with('(') => {
            "a loop gives all of its variables; take the one that you want, as in `(while ... do ...) # 2`".into()
        }
        (Reason::Condition(_), "Int", _) => {
            return diagnostic.help("compare it with something").edit(found.span.after(), " /= 0");
        }
        (Reason::Comparison(_), "Bool", _) if found.text.contains(['<', '>']) => {
            "comparisons do not chain; for `a < b < c`, write `and(a < b, b < c)`".into()
        }
        (Reason::Comparison(_) | Reason::Arithmetic(_), "Board", _) => {
            format!("to look at a cell, write `{text}!(x, y)`; to count cells, use `count`")
        }
        (Reason::Comparison(_), ..) => "only numbers have an order; compare other values with `==` or `/=`".into(),
        (Reason::Arithmetic(_), "Bool", _) => format!("to count it as a number, write `(if {text} then 1 else 0)`"),
        (Reason::Arithmetic(_), ..) => format!("only numbers can be calculated with; to choose by a symbol, write `if {text} == ... then ... else ...`"),
        (Reason::Position, ..) => "give the column and the row: `board!(1, 2)`".into(),
        (Reason::Board, tuple, _) if tuple.starts_with('(') => format!("to take a part of a tuple, write `{text} # 1`"),
        (_, "Int", "Bool") if found.text.parse::<i64>().is_ok() => "write `True` or `False`".into(),
        (Reason::Argument { function: "not", .. }, ..) if found.ty != "Int" => {
            format!("`not` only swaps `True` and `False`; test the value instead: `if {text} == ... then ... else ...`")
        }
        (_, _, "Bool") if found.text.starts_with(char::is_uppercase) => {
            format!("say what is to be `{text}`, as in `p == {text}`")
        }
        (_, _, "Bool") => format!("compare it with something: `{text} == ...`"),
        (Reason::Result(_), _, "Board") => "give a board: the old one as it is, or a changed one from `place(value, board, (x, y))`".into(),
        (_, "Board", _) => format!("to look at a cell, write `{text}!(x, y)`"),
        (_, "Int", "(Int, Int)") => format!("give both numbers, in brackets: `({text}, ...)`"),
        _ if wanted.symbols.is_empty() => format!("give {} here", a(&wanted.ty)),
        _ => format!("give {} here, such as {}", a(&wanted.ty), listed(&wanted.symbols, "or")),
    };
    diagnostic.help(help)
}

/// A symbol that the wanted type lists, although its own type is not within that one.
pub fn symbol_of_other_type(found: Found, wanted: Wanted, declaration: Span) -> Diagnostic {
    wanted
        .diagnostic(Code::TypeMismatch, &found, &found.clause())
        .related(declaration, "a symbol has the type that first lists it")
        .help(format!("give `{0}` a type of its own, `type Just{0} = {{{0}}}`, and join that to both with `&`", found.text))
}

/// A variable that could have fitted, before a test narrowed it.
pub fn narrowed_away(found: Found, wanted: Wanted) -> Diagnostic {
    let but = format!(
        "in this branch `{}` can only be {}",
        found.text,
        match found.ty.strip_prefix('{') {
            Some(symbols) =>
                listed(&symbols.trim_end_matches('}').split(", ").collect::<Vec<_>>(), "or"),
            None => a(&found.ty),
        }
    );
    wanted
        .diagnostic(Code::TypeMismatch, &found, &but)
        .help("is the test the wrong way round? Try swapping the two branches")
}

/// The symbols that a value might be, and must not.
pub struct Narrowing<'a> {
    pub symbols: Vec<&'a str>,
    /// A type of exactly those.
    pub their_type: Option<&'a str>,
    pub is_variable: bool,
    /// False under `--strict`.
    pub is_possible: bool,
}

pub fn needs_narrowing(found: Found, wanted: Wanted, narrowing: Narrowing) -> Diagnostic {
    let text = excerpt(found.text);
    let might_be = format!("`{text}` might be {}", listed(&narrowing.symbols, "or"));
    let mut diagnostic = wanted.diagnostic(Code::NeedsNarrowing, &found, &might_be);
    let is_enumeration =
        !matches!(wanted.ty.as_str(), "Int" | "Bool" | "Board") && !wanted.ty.starts_with('(');
    if is_enumeration && found.written.is_some() && narrowing.is_variable {
        diagnostic = diagnostic.note("the classroom interpreter can miss this mistake, because it forgets the `&` part of a parameter's type");
    }
    let (binding, name) = match narrowing.is_variable {
        true => (String::new(), text.as_str()),
        false => (format!("let it = {text} in "), "it"),
    };
    let test = match (&narrowing.symbols[..], narrowing.their_type) {
        ([only], _) => format!("{name} == {only}"),
        (_, Some(ty)) => format!("{name} is {ty}"),
        ([first, second], _) if !is_enumeration || wanted.ty.contains(['&', '{']) => {
            format!("or({name} == {first}, {name} == {second})")
        }
        _ if wanted.ty.starts_with('(') => format!("not({name} is ...)"),
        _ => format!("not({name} is {})", wanted.ty),
    };
    let first = if narrowing.is_variable { "test it first" } else { "name it and test it first" };
    let unless =
        if narrowing.is_possible { "" } else { " (this needs you to leave out `--strict`)" };
    diagnostic.help(format!(
        "{first}: `{binding}if {test} then ... else ...`\nafter the `else`, `{name}` is {}{unless}",
        a(&wanted.ty)
    ))
}
