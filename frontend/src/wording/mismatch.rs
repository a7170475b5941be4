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

/// `whole` is the type that a signature could give to all the branches.
pub fn mismatch(found: Found, wanted: Wanted, whole: Option<String>) -> Diagnostic {
    let diagnostic = wanted
        .diagnostic(Code::TypeMismatch, &found, &found.clause())
        .with(wanted.meaning.as_ref(), |diagnostic, meaning| {
            diagnostic.note(format!("`{}` means `{meaning}`", wanted.ty))
        });
    let text = excerpt(found.text);
    match (wanted.reason, wanted.written.zip(whole)) {
        (Reason::Result(_), Some((written, whole))) => {
            diagnostic.help("if the value is right, change the signature").edit(written, whole)
        }
        (Reason::Condition(_), _) if found.ty == "Int" => {
            diagnostic.help("compare it with something").edit(found.span.after(), " /= 0")
        }
        (Reason::Condition(_), _) => {
            diagnostic.help(format!("compare it with something: `{text} == ...`"))
        }
        (Reason::Comparison(_), _) if found.ty == "Bool" && found.text.contains(['<', '>']) => {
            diagnostic.help("comparisons do not chain; for `a < b < c`, write `and(a < b, b < c)`")
        }
        (Reason::Comparison(_), _) => {
            diagnostic.help("only numbers have an order; compare other values with `==` or `/=`")
        }
        (Reason::Arithmetic(_), _) if found.ty == "Bool" => {
            diagnostic.help(format!("to count it as a number, write `(if {text} then 1 else 0)`"))
        }
        (Reason::Position, _) => diagnostic.help("give the column and the row: `board!(1, 2)`"),
        (Reason::Board, _) if found.ty.starts_with('(') => {
            diagnostic.help(format!("to take a part of a tuple, write `{text} # 1`"))
        }
        _ => diagnostic,
    }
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
