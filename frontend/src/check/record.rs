//! Recording the derivation as the rules are applied. It is off in an ordinary compile.

use super::Checker;
use super::signatures::Declared;
use crate::derivation::{Derivation, Status, Subtyping};
use crate::diagnostic::Diagnostic;
use crate::read::TransformedText;
use crate::source::Span;
use crate::syntax::{self, ExprKind as Syntax, Head, Item, Operator};
use crate::typed::builtins;
use crate::typed::{Expr, ExprKind};
use crate::types::Types;
use crate::wording::shorten;

/// The innermost variables of Γ that a judgment shows.
const SHOWN_VARIABLES: usize = 3;
const LONGEST_TYPE: usize = 60;
/// For all the subtyping proofs together.
const SUBTYPING_STEPS: usize = 5_000;

pub struct Recorder<'a> {
    text: TransformedText<'a>,
    /// The premises so far of each rule that is being applied. Empty while nothing is recorded.
    open: Vec<Vec<Premise>>,
    finished: Vec<Derivation>,
    subtyping_steps: usize,
}

struct Premise {
    derivation: Derivation,
    /// For `Γ ⊢ e : b`: the span of `e`, the text before the colon, and the text of `b`.
    judgment: Option<(Span, String, String)>,
}

impl<'a> Checker<'a> {
    pub fn start_recording(&mut self) {
        let text = TransformedText::without_comments(self.sources, self.trees);
        self.recorder = Some(Recorder {
            text,
            open: Vec::new(),
            finished: Vec::new(),
            subtyping_steps: SUBTYPING_STEPS,
        });
    }

    /// The entry's derivation first.
    pub fn finish_recording(&mut self) -> Vec<Derivation> {
        self.recorder.take().map_or(Vec::new(), |recorder| recorder.finished)
    }

    pub(super) fn is_recording(&self) -> bool {
        self.recorder.as_ref().is_some_and(|recorder| !recorder.open.is_empty())
    }

    fn premises(&mut self) -> Option<&mut Vec<Premise>> {
        self.recorder.as_mut()?.open.last_mut()
    }

    /// Starts on the premises of a rule.
    pub(super) fn open_rule(&mut self) {
        self.recorder
            .iter_mut()
            .filter(|_| !self.muted)
            .for_each(|recorder| recorder.open.push(Vec::new()));
    }

    fn close_rule(&mut self) -> Vec<Derivation> {
        let premises = self.recorder.as_mut().and_then(|recorder| recorder.open.pop());
        premises.into_iter().flatten().map(|premise| premise.derivation).collect()
    }

    /// Forgets the premises of a loop that will be checked again.
    pub(super) fn rewind_rule(&mut self) {
        self.premises().into_iter().for_each(Vec::clear);
    }

    pub(super) fn conclude_entry(&mut self) {
        let derivations = self.close_rule();
        if let Some(recorder) = &mut self.recorder {
            recorder.finished.splice(..0, derivations);
        }
    }

    /// An equation is recorded if the entry is just its name.
    pub(super) fn open_equation(&mut self, item: &Item) {
        let entry = self.trees.entry.as_ref().map(|entry| &entry.kind);
        if self.recorder.is_some()
            && matches!(entry, Some(Syntax::Variable(name)) if name.text == item.name.text)
        {
            self.open_rule();
        }
    }

    pub(super) fn conclude_equation(&mut self, item: &Item, head: &Head) {
        if !self.is_recording() {
            return;
        }
        let rule = match head {
            Head::Function(_) => "ENV-FEQ",
            Head::Value => "ENV-VEQ",
            Head::Cells(..) => "ENV-BEQ",
        };
        let premises =
            self.typing_in_gamma(&item.name.text).into_iter().chain(self.close_rule()).collect();
        if let Some(recorder) = &mut self.recorder {
            let conclusion = format!("Γ ⊢ {}", recorder.text.short(item.span));
            recorder.finished.push(Derivation::new(rule, conclusion, premises));
        }
    }

    /// Ends the rule that gave `written` its type.
    pub(super) fn conclude(&mut self, written: &syntax::Expr, typed: &Expr) {
        let ty = shorten(&self.describe_type_of(typed), LONGEST_TYPE);
        let lookup = match (&written.kind, &typed.kind) {
            (_, ExprKind::Hole) => None,
            (Syntax::Variable(name) | Syntax::Symbol(name), _) => {
                Some(Derivation::fact(format!("{} : {ty} ∈ Γ", name.text)))
            }
            (Syntax::Call(name, _), _) => self.typing_in_gamma(&name.text),
            _ => None,
        };
        let premises = lookup.into_iter().chain(self.close_rule()).collect();
        let Some(recorder) = &self.recorder else { return };
        let subject = format!("{} ⊢ {}", self.gamma(), recorder.text.short(written.span));
        let derivation = Derivation::new(rule(written), format!("{subject} : {ty}"), premises);
        let premise = Premise { derivation, judgment: Some((written.span, subject, ty)) };
        if let Some(premises) = self.premises() {
            premises.push(premise);
        }
    }

    fn typing_in_gamma(&self, name: &str) -> Option<Derivation> {
        let own = self.global_ids.get(name).map(|&id| self.describe_global(id));
        let ty = own.or_else(|| Some(builtins::find(name)?.signature.into()))?;
        Some(Derivation::fact(format!("{name} : {ty} ∈ Γ")))
    }

    fn gamma(&self) -> String {
        let variable = |local: &super::scope::Variable| {
            let ty = self.describe_written(
                local.current,
                local.written.filter(|_| local.current == local.declared),
            );
            format!("{} : {}", local.name.text, shorten(&ty, LONGEST_TYPE))
        };
        let mut shown: Vec<_> =
            self.scope.reachable().take(SHOWN_VARIABLES + 1).map(variable).collect();
        shown.get_mut(SHOWN_VARIABLES).into_iter().for_each(|more| *more = "...".into());
        shown.push("Γ".into());
        shown.reverse();
        shown.join(", ")
    }

    /// Puts T-SUBSUMPTION under the premise for `expr`, unless that has the type `to` already.
    pub(super) fn record_subsumption(&mut self, expr: &Expr, to: Declared) {
        if !self.is_recording() || expr.ty == to.ty || [expr.ty, to.ty].contains(&Types::EMPTY) {
            return;
        }
        let wider = shorten(&self.describe_written(to.ty, to.written), LONGEST_TYPE);
        let Some(recorder) = &mut self.recorder else { return };
        let symbol = |id| (self.symbols.all[id].name.text.as_str(), self.symbols.all[id].list);
        let mut subtyping =
            Subtyping { types: &self.types, symbol: &symbol, steps: recorder.subtyping_steps };
        for premise in recorder.open.last_mut().into_iter().flatten() {
            let Some((_, subject, name)) =
                premise.judgment.take_if(|judgment| judgment.0 == expr.span)
            else {
                continue;
            };
            let expansions = [
                (name, subtyping.expansion(expr.ty, to.ty)),
                (wider.clone(), subtyping.expansion(to.ty, expr.ty)),
            ];
            let expansions = expansions.into_iter().filter(|(name, expansion)| name != expansion);
            let mut premises = vec![std::mem::replace(&mut premise.derivation, Derivation::cut())];
            premises
                .extend(expansions.map(|(name, expansion)| {
                    Derivation::fact(format!("Δ*({name}) = {expansion}"))
                }));
            premises.push(subtyping.derive(expr.ty, to.ty));
            premise.derivation =
                Derivation::new("T-SUBSUMPTION", format!("{subject} : {wider}"), premises);
        }
        recorder.subtyping_steps = subtyping.steps;
    }

    /// An error is the premise that fails, unless a subsumption has just shown that.
    pub(super) fn record_error(&mut self, error: &Diagnostic) {
        let Some(premises) = self.premises().filter(|_| error.is_error()) else { return };
        let shows_it = |p: &Premise| {
            p.derivation.status == Status::Fails && p.derivation.rule == "T-SUBSUMPTION"
        };
        if !premises.iter().any(shows_it) {
            premises.push(Premise {
                derivation: Derivation::failure(error.message.clone()),
                judgment: None,
            });
        }
    }
}

fn rule(expr: &syntax::Expr) -> &'static str {
    match &expr.kind {
        Syntax::Int(_) => "T-INT",
        Syntax::Bool(_) | Syntax::Symbol(_) => "T-SYMBOL",
        Syntax::Variable(_) => "T-VAR",
        Syntax::Tuple(_) => "T-TUPLE",
        Syntax::Call(..) => "T-APP",
        Syntax::Project(..) => "T-PROJECT",
        Syntax::Binary { operator: Operator::Arithmetic(_), .. } => "T-ARITHMETIC",
        Syntax::Binary { operator: Operator::Compare(_), .. } => "T-COMPARE",
        Syntax::Binary { operator: Operator::Equal | Operator::NotEqual, .. } => "T-EQ",
        Syntax::Binary { operator: Operator::Get, .. } => "T-GET",
        Syntax::Let { .. } => "T-LET",
        Syntax::If { .. } => "T-IF",
        Syntax::While { .. } => "T-WHILE",
        Syntax::Negate(_) => "T-NEGATE",
        Syntax::Is(..) => "T-IS",
        Syntax::Typecase(..) => "T-TYPECASE",
        Syntax::Show { .. } => "T-SHOW",
        Syntax::Hole => "T-HOLE",
        Syntax::Bracketed(_) | Syntax::Error => "",
    }
}
