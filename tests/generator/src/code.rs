//! The text of expressions, with no more brackets than precedence asks for.

use crate::range::Range;
use std::fmt::{self, Display};

/// Lines are short so that a run-time error's line tells nearby operations apart.
const LINE: usize = 44;

/// Loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Precedence {
    /// `let`, `show`, `if`, `while` and `typecase` reach as far right as they can.
    Open,
    NotEqual,
    Equal,
    Compare,
    Sum,
    Product,
    Negation,
    Get,
    Projection,
    Atom,
}

#[derive(Clone, Debug)]
pub struct Code {
    text: String,
    precedence: Precedence,
    /// Means something only for an Int.
    pub range: Range,
}

impl Code {
    fn new(text: String, precedence: Precedence) -> Self {
        Self { text, precedence, range: Range::ANY }
    }

    pub fn atom(text: impl Into<String>) -> Self {
        Self::new(text.into(), Precedence::Atom)
    }

    pub fn int(value: i64) -> Self {
        let precedence = if value < 0 { Precedence::Negation } else { Precedence::Atom };
        Self::new(value.to_string(), precedence).within(Range::exactly(value))
    }

    pub fn within(self, range: Range) -> Self {
        Self { range, ..self }
    }

    pub fn commented(self, comment: &str) -> Self {
        Self { text: format!("{comment}{self}"), ..self }
    }

    /// One element stands for itself.
    pub fn tuple(mut elements: Vec<Self>) -> Self {
        if elements.len() == 1 { elements.remove(0) } else { Self::call("", elements) }
    }

    pub fn call(name: &str, arguments: impl IntoIterator<Item = Self>) -> Self {
        let texts: Vec<_> = arguments.into_iter().map(|argument| argument.text).collect();
        let fits = texts.iter().map(String::len).sum::<usize>() <= LINE;
        Self::atom(format!("{name}({})", indent(&texts.join(if fits { ", " } else { ",\n" }))))
    }

    pub fn binary(self, operator: &str, right: Self) -> Self {
        let precedence = match operator {
            "!" => Precedence::Get,
            "*" | "/" | "%" => Precedence::Product,
            "+" | "-" => Precedence::Sum,
            "==" => Precedence::Equal,
            "/=" => Precedence::NotEqual,
            _ => Precedence::Compare,
        };
        let range = self.range.apply(operator, right.range);
        let left = self.bracketed_unless(self.precedence >= precedence);
        let right = right.bracketed_unless(right.precedence > precedence);
        let text = lines(&[left, format!("{operator} {right}")]);
        Self::new(text, precedence).within(range)
    }

    /// `(left operator right)`, where a `let` or `if` on the right needs no brackets of its own.
    pub fn open_ended(self, operator: &str, right: Self) -> Self {
        let right = match right.precedence {
            Precedence::Open => Self { precedence: Precedence::Atom, ..right },
            _ => right,
        };
        let whole = self.binary(operator, right);
        Self::atom(whole.bracketed_unless(false)).within(whole.range)
    }

    pub fn plus(self, amount: i64) -> Self {
        match amount {
            0 => self,
            _ if amount > 0 || amount == i64::MIN => self.binary("+", Self::int(amount)),
            _ => self.binary("-", Self::int(-amount)),
        }
    }

    pub fn negated(self) -> Self {
        let operand = self.bracketed_unless(self.precedence > Precedence::Get);
        let range = Range::exactly(0).apply("-", self.range);
        Self::new(format!("-{operand}"), Precedence::Negation).within(range)
    }

    /// Indices count from 0.
    pub fn project(self, indices: &[usize]) -> Self {
        let indices = indices.iter().map(|index| Self::atom((index + 1).to_string())).collect();
        let tuple = self.bracketed_unless(self.precedence >= Precedence::Projection);
        Self::new(format!("{tuple} # {}", Self::tuple(indices)), Precedence::Projection)
    }

    pub fn conditional(condition: Self, then: Self, otherwise: Self) -> Self {
        let parts = [clause("if", &condition), clause("then", &then), clause("else", &otherwise)];
        Self::new(lines(&parts), Precedence::Open).within(then.range.hull(otherwise.range))
    }

    pub fn binding(names: &[String], value: Self, body: Self) -> Self {
        let pattern = Self::tuple(names.iter().map(Self::atom).collect());
        let head = clause(&format!("let {pattern} ="), &value) + " in";
        Self::new(lines(&[head, body.text]), Precedence::Open).within(body.range)
    }

    pub fn show(shown: &str, body: Self) -> Self {
        let head = clause("show", &shown) + " in";
        Self::new(lines(&[head, body.text]), Precedence::Open).within(body.range)
    }

    pub fn repetition(condition: Self, body: Self) -> Self {
        Self::new(lines(&[clause("while", &condition), clause("do", &body)]), Precedence::Open)
    }

    /// Each arm is its `name : Type` and its body.
    pub fn typecase(value: Self, arms: Vec<(String, Self)>) -> Self {
        let mut parts = vec![clause("typecase", &value) + " of"];
        for (head, body) in arms {
            let body = body.bracketed_unless(body.precedence > Precedence::Open);
            parts.push(clause(&format!("({head}) ->"), &body));
        }
        Self::new(lines(&parts), Precedence::Open)
    }

    fn bracketed_unless(&self, bare: bool) -> String {
        if bare { self.text.clone() } else { format!("({})", indent(&self.text)) }
    }
}

impl Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.text)
    }
}

pub fn clause(head: &str, body: &impl Display) -> String {
    format!("{head} {}", indent(&body.to_string()))
}

fn indent(text: &str) -> String {
    text.replace('\n', "\n  ")
}

fn lines(parts: &[String]) -> String {
    parts.join(if parts.iter().map(String::len).sum::<usize>() <= LINE { " " } else { "\n" })
}
