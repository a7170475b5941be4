//! Recording `e ⇓ v` as the evaluator runs, within bounds.
//!
//! Iterations and displays have an allowance of their own, so they are still shown inside
//! steps that are cut.

use super::{Bounds, Derivation, Status};
use crate::eval::{Error, Event, Observer, Value};
use crate::read::TransformedText;
use crate::typed::{Builtin, Expr, ExprKind, Program};
use crate::wording::shorten;
use std::fmt::{self, Write};

const LONGEST_VALUE: usize = 100;
const LONGEST_BOARD: usize = 600;

pub struct Recorder<'a> {
    program: &'a Program,
    text: &'a TransformedText<'a>,
    depth: usize,
    steps_left: usize,
    milestones_left: usize,
    /// The steps that are shown and not finished, below one that only collects the root.
    open: Vec<Step>,
    /// How many unfinished steps inside those are not shown.
    hidden: u64,
    /// For each running loop, the level of its iterations and how many it has had.
    loops: Vec<(u64, u64)>,
}

#[derive(Default)]
struct Step {
    /// Empty for an iteration, whose rule depends on its condition.
    rule: &'static str,
    subject: String,
    premises: Vec<Derivation>,
    /// Premises begun, shown or not.
    begun: usize,
    is_cut: bool,
}

impl<'a> Recorder<'a> {
    pub fn new(program: &'a Program, text: &'a TransformedText<'a>, bounds: Bounds) -> Self {
        let Bounds { depth, steps } = bounds;
        let (open, loops) = (vec![Step::default()], Vec::new());
        Self {
            program,
            text,
            depth,
            steps_left: steps,
            milestones_left: steps,
            open,
            hidden: 0,
            loops,
        }
    }

    pub fn finish(mut self) -> Vec<Derivation> {
        self.open.swap_remove(0).premises
    }

    fn innermost(&mut self) -> &mut Step {
        let last = self.open.len() - 1;
        &mut self.open[last]
    }

    fn level(&self) -> u64 {
        self.open.len() as u64 + self.hidden
    }

    /// Starts a step, and says whether it is shown.
    fn begin(&mut self, rule: &'static str, subject: impl FnOnce(&Self) -> String) -> bool {
        if self.hidden == 0 {
            self.innermost().begun += 1;
        }
        let is_shown = self.hidden == 0 && self.open.len() <= self.depth && self.steps_left > 0;
        if is_shown {
            self.steps_left -= 1;
            self.open.push(Step { rule, subject: subject(self), ..Step::default() });
        } else {
            self.hidden += 1;
            self.mark_cut();
        }
        is_shown
    }

    fn mark_cut(&mut self) {
        let step = self.innermost();
        if !std::mem::replace(&mut step.is_cut, true) {
            step.premises.push(Derivation::cut());
        }
    }

    fn milestone(&mut self, text: impl FnOnce(&Self) -> String) {
        if self.milestones_left == 0 {
            return self.mark_cut();
        }
        self.milestones_left -= 1;
        let (fact, more_may_follow) = (Derivation::fact(text(self)), self.milestones_left > 0);
        let step = self.innermost();
        step.premises.push(fact);
        // What is dropped after the last one gets a mark of its own.
        step.is_cut &= more_may_follow;
    }

    fn board_milestone(&mut self, verb: &str, board: &Value) {
        self.milestone(|recorder| {
            format!("board {verb}: {}", recorder.value(board, LONGEST_BOARD))
        });
    }

    fn value(&self, value: &Value, longest: usize) -> String {
        let mut text = Bounded(String::new(), longest);
        let is_whole = write!(text, "{}", value.display(self.program)).is_ok();
        text.0 + if is_whole { "" } else { "..." }
    }

    fn end(&mut self, result: Result<&Value, &Error>) {
        let Some(Step { rule, subject, premises, begun, .. }) = self.open.pop() else { return };
        let rule = match rule {
            "" if begun > 1 => "E-WHILE-TRUE",
            "" if result.is_ok() => "E-WHILE-FALSE",
            "" => "E-WHILE",
            rule => rule,
        };
        let (outcome, status) = match result {
            Ok(value) => (self.value(value, LONGEST_VALUE), Status::Holds),
            Err(error) => (format!("error: {}", error.kind), Status::Fails),
        };
        let conclusion = format!("{subject} ⇓ {outcome}");
        self.innermost().premises.push(Derivation { rule, conclusion, premises, status });
    }
}

impl Observer for Recorder<'_> {
    fn event(&mut self, event: Event) {
        match event {
            Event::Placed(board) => self.board_milestone("placed", &board),
            Event::ShownBoard(board) => self.board_milestone("shown", &board),
            Event::ShownText(line) => {
                self.milestone(|_| format!("shown: {}", shorten(&line, LONGEST_BOARD)))
            }
            Event::Read => {}
        }
    }

    fn enter(&mut self, expr: &Expr) {
        // `1 ⇓ 1` tells nothing.
        if self.hidden == 0 && self.open.len() > 1 && is_literal(expr) {
            self.innermost().begun += 1;
            self.hidden += 1;
        } else {
            self.begin(rule(expr), |recorder| recorder.text.short(expr.span));
        }
    }

    fn enter_round(&mut self, start: &Expr, state: &Value) {
        let level = self.level();
        let number =
            self.loops.pop_if(|running| running.0 == level).map_or(1, |running| running.1 + 1);
        self.loops.push((level, number));
        let subject = |recorder: &Self| {
            let names = recorder.text.state_names(start.span);
            format!("iteration {number}, from {names} = {}", recorder.value(state, LONGEST_VALUE))
        };
        if !self.begin("", subject) {
            self.milestone(subject);
        }
    }

    fn leave(&mut self, count: u64, result: Result<&Value, &Error>) {
        let hidden = count.min(self.hidden);
        self.hidden -= hidden;
        (hidden..count).for_each(|_| self.end(result));
        let level = self.level();
        while self.loops.pop_if(|running| running.0 > level).is_some() {}
    }
}

fn is_literal(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Int(_) | ExprKind::Bool(_) | ExprKind::Symbol(_) => true,
        ExprKind::Tuple(elements) => elements.iter().all(is_literal),
        _ => false,
    }
}

/// The thesis names no evaluation rules, so these follow its typing rules.
fn rule(expr: &Expr) -> &'static str {
    match expr.kind {
        ExprKind::Int(_) | ExprKind::Bool(_) | ExprKind::Symbol(_) => "E-LITERAL",
        ExprKind::Local(_) | ExprKind::Value(_) => "E-VAR",
        ExprKind::Input => "E-INPUT",
        ExprKind::Builtin(Builtin::Place, _) => "E-PLACE",
        ExprKind::Builtin(Builtin::Random, _) => "E-RANDOM",
        ExprKind::Show { .. } => "E-SHOW",
        ExprKind::Call(..) | ExprKind::Builtin(..) => "E-APP",
        ExprKind::Tuple(_) => "E-TUPLE",
        ExprKind::Project(..) => "E-PROJECT",
        ExprKind::Arithmetic(..) => "E-ARITHMETIC",
        ExprKind::Negate(_) => "E-NEGATE",
        ExprKind::Compare(..) => "E-COMPARE",
        ExprKind::Equal { .. } => "E-EQ",
        ExprKind::Get { .. } => "E-GET",
        ExprKind::Let { .. } => "E-LET",
        ExprKind::If { .. } => "E-IF",
        ExprKind::While { .. } => "E-WHILE",
        ExprKind::Is(..) => "E-IS",
        ExprKind::Typecase(..) => "E-TYPECASE",
        ExprKind::Hole => "E-HOLE",
    }
}

/// Takes text up to a length, so that a large board is not written out only to be cut.
struct Bounded(String, usize);

impl Write for Bounded {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        if self.0.len() + text.len() > self.1 {
            return Err(fmt::Error);
        }
        self.0.write_str(text)
    }
}
