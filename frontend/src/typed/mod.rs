//! The typed program: what the checker makes, and the evaluator and `lower` read.
//!
//! Names are resolved and loops carry their state. Subsumption is implicit: an expression's type
//! is included in the type that its context needs, and `lower` makes the coercion explicit.

pub(crate) mod builtins;
mod print;

use crate::source::Span;
use crate::types::{Base, SymbolId, TypeId, Types};
use cranelift_entity::{PrimaryMap, entity_impl};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct DefinitionId(u32);
entity_impl!(DefinitionId);

/// A variable of one definition. Each is bound in one place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LocalId(u32);
entity_impl!(LocalId);

#[derive(Clone, Debug)]
pub struct Program {
    pub name: String,
    pub types: Types,
    pub symbols: PrimaryMap<SymbolId, String>,
    pub board: BoardType,
    pub input: TypeId,
    pub definitions: PrimaryMap<DefinitionId, Definition>,
    /// What the game runs: a value, or a function whose arguments the player gives.
    /// An entry expression becomes a value of its own. `None` when no entry was asked for.
    pub entry: Option<DefinitionId>,
}

#[derive(Clone, Copy, Debug)]
pub struct BoardType {
    pub width: u32,
    pub height: u32,
    pub content: TypeId,
}

#[derive(Clone, Debug)]
pub struct Definition {
    pub name: String,
    /// The name in the (first) equation.
    pub span: Span,
    /// `None` for a value.
    pub parameters: Option<Pattern>,
    pub result: TypeId,
    pub locals: PrimaryMap<LocalId, Local>,
    pub body: Body,
}

#[derive(Clone, Debug)]
pub struct Local {
    pub name: String,
    pub ty: TypeId,
    pub span: Span,
}

/// Binds a value of type `ty`: one local takes it whole, and several take a tuple's elements.
#[derive(Clone, Debug)]
pub struct Pattern {
    pub locals: Vec<LocalId>,
    pub ty: TypeId,
}

#[derive(Clone, Debug)]
pub enum Body {
    Expression(Expr),
    /// Applied top down; together they cover the board.
    Board(Vec<BoardEquation>),
}

#[derive(Clone, Debug)]
pub struct BoardEquation {
    pub column: Position,
    pub row: Position,
    /// Evaluated per cell, row by row, if a position binds a local; otherwise once.
    pub value: Expr,
}

#[derive(Clone, Copy, Debug)]
pub enum Position {
    /// From 1, and inside the board.
    At(u32),
    /// Every column or row. It binds a local only if the value uses the name.
    Every(Option<LocalId>),
}

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    /// Empty only for a hole or where control never arrives.
    pub ty: TypeId,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    /// `width` and `height` too.
    Int(i64),
    Bool(bool),
    Symbol(SymbolId),
    /// Refinement may make the expression's type narrower than the local's.
    Local(LocalId),
    Value(DefinitionId),
    Input,
    /// Several arguments are one tuple.
    Call(DefinitionId, Box<Expr>),
    Builtin(Builtin, Box<Expr>),
    Tuple(Vec<Expr>),
    /// Indices count from 0. One index gives the element, and several give a tuple.
    Project(Box<Expr>, Vec<usize>),
    /// Both operands have the result's type: Int, or a tuple worked on position by position.
    Arithmetic(Arithmetic, Box<Expr>, Box<Expr>),
    /// The operand has the result's type.
    Negate(Box<Expr>),
    Compare(Comparison, Box<Expr>, Box<Expr>),
    /// `==` or `/=`; `common` includes the types of both sides.
    Equal {
        negated: bool,
        common: TypeId,
        left: Box<Expr>,
        right: Box<Expr>,
    },
    Get {
        board: Box<Expr>,
        position: Box<Expr>,
    },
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
    /// `let state = start in while condition do body`; `state.ty` includes `start` and `body`.
    While {
        state: Pattern,
        start: Box<Expr>,
        condition: Box<Expr>,
        body: Box<Expr>,
    },
    Is(Box<Expr>, TypeId),
    Typecase(Box<Expr>, Vec<Arm>),
    Hole,
    /// Displays, and then is `body`, which is in tail position if the whole is.
    Show {
        shown: Box<Shown>,
        body: Box<Expr>,
    },
}

/// A text has one more piece than it has values. An expression is one value, and has no pieces.
#[derive(Clone, Debug)]
pub struct Shown {
    pub pieces: Vec<String>,
    /// All are evaluated, left to right, before anything is displayed.
    pub values: Vec<Expr>,
}

impl Shown {
    /// What is shown, unless that is a text.
    pub fn expression(&self) -> Option<&Expr> {
        self.values.first().filter(|_| self.pieces.is_empty())
    }
}

impl Program {
    /// Whether some `show` has an expression whose base is `Board`. Such a program takes over the
    /// display.
    pub fn shows_boards(&self) -> bool {
        let is_board = |expr: &Expr| self.types[expr.ty].base == Some(Base::Board);
        self.definitions.values().flat_map(Definition::expressions).any(|expr| {
            matches!(&expr.kind, ExprKind::Show { shown, .. } if shown.expression().is_some_and(is_board))
        })
    }
}

impl Definition {
    /// Its body, or the value of each of its board equations.
    pub fn bodies(&self) -> impl Iterator<Item = &Expr> {
        let (expr, equations) = match &self.body {
            Body::Expression(expr) => (Some(expr), &[][..]),
            Body::Board(equations) => (None, &equations[..]),
        };
        expr.into_iter().chain(equations.iter().map(|equation| &equation.value))
    }

    /// Every expression in it, however deep.
    pub fn expressions(&self) -> impl Iterator<Item = &Expr> {
        self.bodies().flat_map(Expr::descendants)
    }
}

impl Expr {
    /// Itself and every expression inside it, each before its children, left to right.
    pub fn descendants(&self) -> impl Iterator<Item = &Expr> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            pending.pop().inspect(|expr| pending.extend(expr.children().into_iter().rev()))
        })
    }

    /// The direct subexpressions, left to right.
    pub fn children(&self) -> Vec<&Expr> {
        use ExprKind::*;
        match &self.kind {
            Int(_) | Bool(_) | Symbol(_) | Local(_) | Value(_) | Input | Hole => Vec::new(),
            Call(_, e) | Builtin(_, e) | Project(e, _) | Negate(e) | Is(e, _) => vec![e],
            Tuple(elements) => elements.iter().collect(),
            Arithmetic(_, a, b)
            | Compare(_, a, b)
            | Equal { left: a, right: b, .. }
            | Get { board: a, position: b }
            | Let { value: a, body: b, .. } => vec![a, b],
            If { condition: a, then: b, otherwise: c }
            | While { start: a, condition: b, body: c, .. } => vec![a, b, c],
            Show { shown, body } => shown.values.iter().chain([&**body]).collect(),
            Typecase(subject, arms) => {
                std::iter::once(&**subject).chain(arms.iter().map(|arm| &arm.body)).collect()
            }
        }
    }
}

/// Taken when the value belongs to `test`. The local's type then holds the value.
#[derive(Clone, Debug)]
pub struct Arm {
    pub test: TypeId,
    pub local: LocalId,
    pub body: Expr,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Builtin {
    Not,
    And,
    Or,
    Place,
    /// `countBoard` too.
    Count,
    LongestRow,
    CountRow,
    CountColumn,
    CountDiagonal,
    InARow,
    IsFull,
    /// A number from 1 to its argument. Like `input`, it is an effect.
    Random,
}
