//! The syntax tree: a file as it was written, brackets and mistakes included.

use crate::source::Span;
use crate::typed::{Arithmetic, Comparison};

pub use crate::lex::{Token, TokenKind};
pub use crate::parse::{Parsed, parse_expression, parse_prelude, parse_program};

#[derive(Clone, Debug)]
pub struct Name {
    /// With composed accents and without invisible characters.
    pub text: String,
    pub span: Span,
}

#[derive(Clone, Debug, Default)]
pub struct File {
    pub game: Option<Name>,
    pub items: Vec<Item>,
}

#[derive(Clone, Debug)]
pub struct Item {
    pub name: Name,
    pub kind: ItemKind,
    pub span: Span,
    /// A syntax error cut it short. What was not read is an `Error` node, or absent.
    pub broken: bool,
}

#[derive(Clone, Debug)]
pub enum ItemKind {
    /// `type Name = type`
    Type(Type),
    /// `type Board = Array (width, height) of content`
    BoardType {
        width: Integer,
        height: Integer,
        content: Type,
    },
    /// `name : result` or `name : parameter -> result`
    Signature {
        parameter: Option<Type>,
        result: Type,
    },
    Equation(Equation),
}

#[derive(Clone, Debug)]
pub struct Equation {
    pub head: Head,
    pub body: Expr,
}

/// What stands between an equation's name and its `=`.
#[derive(Clone, Debug)]
pub enum Head {
    Value,
    Function(Pattern),
    /// `!(column, row)`
    Cells(Position, Position),
}

/// `x` or `(x, y)`
#[derive(Clone, Debug)]
pub struct Pattern {
    pub names: Vec<Name>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Position {
    At(Integer),
    Every(Name),
}

#[derive(Clone, Copy, Debug)]
pub struct Integer {
    pub value: i64,
    /// With the sign.
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Type {
    pub kind: TypeKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum TypeKind {
    Name(Name),
    /// With one element, only brackets.
    Tuple(Vec<Type>),
    Enumeration(Vec<Name>),
    /// Two or more types joined by `&`.
    Extended(Vec<Type>),
    Error,
}

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
    pub(crate) height: u32,
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    Int(i64),
    Bool(bool),
    Symbol(Name),
    Variable(Name),
    /// `?` or `?name`
    Hole,
    Bracketed(Box<Expr>),
    Tuple(Vec<Expr>),
    /// The argument is a `Tuple` or is `Bracketed`.
    Call(Name, Box<Expr>),
    /// `e # 1` or `e #(2, 1)`
    Project(Box<Expr>, Vec<Integer>),
    Negate(Box<Expr>),
    Binary {
        operator: Operator,
        operator_span: Span,
        left: Box<Expr>,
        right: Box<Expr>,
    },
    Is(Box<Expr>, Type),
    Let {
        pattern: Pattern,
        value: Box<Expr>,
        body: Box<Expr>,
    },
    If {
        condition: Box<Expr>,
        then: Box<Expr>,
        otherwise: Box<Expr>,
    },
    While {
        /// `None` until the loop transformation.
        state: Option<Box<LoopState>>,
        condition: Box<Expr>,
        body: Box<Expr>,
    },
    Typecase(Box<Expr>, Vec<Arm>),
    Error,
    Show {
        shown: Box<Shown>,
        body: Box<Expr>,
    },
}

/// What stands between `show` and `in`.
#[derive(Clone, Debug)]
pub struct Shown {
    /// The characters of a text around its values. None for an expression.
    pub pieces: Vec<String>,
    pub values: Vec<Expr>,
    pub span: Span,
}

/// `let pattern = start in`, around a loop. Its spans are those of the binding context.
#[derive(Clone, Debug)]
pub struct LoopState {
    pub pattern: Pattern,
    pub start: Expr,
}

/// `(name : test) -> body`
#[derive(Clone, Debug)]
pub struct Arm {
    pub name: Name,
    pub test: Type,
    pub body: Expr,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Arithmetic(Arithmetic),
    Compare(Comparison),
    Equal,
    NotEqual,
    Get,
}

impl Expr {
    /// Visits each direct subexpression, left to right.
    pub fn for_each_child<'a>(&'a self, mut visit: impl FnMut(&'a Expr)) {
        use ExprKind::*;
        match &self.kind {
            Int(_) | Bool(_) | Symbol(_) | Variable(_) | Hole | Error => {}
            Bracketed(e) | Call(_, e) | Project(e, _) | Negate(e) | Is(e, _) => visit(e),
            Tuple(elements) => elements.iter().for_each(visit),
            Binary { left: a, right: b, .. }
            | Let { value: a, body: b, .. }
            | While { condition: a, body: b, .. } => [a, b].into_iter().for_each(|e| visit(e)),
            If { condition, then, otherwise } => {
                [condition, then, otherwise].into_iter().for_each(|e| visit(e));
            }
            Show { shown, body } => shown.values.iter().chain([&**body]).for_each(visit),
            Typecase(subject, arms) => {
                visit(subject);
                arms.iter().for_each(|arm| visit(&arm.body));
            }
        }
    }

    pub fn without_brackets(&self) -> &Expr {
        match &self.kind {
            ExprKind::Bracketed(inner) => inner.without_brackets(),
            _ => self,
        }
    }
}
