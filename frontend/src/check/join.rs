//! The common type of two expressions, for T-IF, T-EQ and T-WHILE.

use super::Checker;
use super::expect::Hint;
use super::signatures::Declared;
use crate::source::Span;
use crate::typed::{Expr, ExprKind};
use crate::types::{TypeId, Types};
use crate::wording::expressions::{self as words, NewType};
use crate::wording::mismatch::Reason;

impl<'a> Checker<'a> {
    /// The union, if one side includes the other or a signature could name a type around it.
    pub(super) fn join(&mut self, a: TypeId, b: TypeId) -> Option<TypeId> {
        let union = self.types.union(a, b)?;
        (union == a || union == b || self.is_nameable(union) || self.was_narrowed_from(union))
            .then_some(union)
    }

    fn is_nameable(&mut self, ty: TypeId) -> bool {
        if self.named.names.contains_key(&ty) {
            return true;
        }
        if let Some(&known) = self.nameable.get(&ty) {
            return known;
        }
        let elements = self.types.elements(ty).map(<[_]>::to_vec);
        let is_nameable = elements.is_some_and(|elements| elements.into_iter().all(|e| self.is_nameable(e)))
            // A definition with an error might have been the one.
            || self.named.all.iter().any(|named| self.fits(ty, named.ty));
        self.nameable.insert(ty, is_nameable);
        is_nameable
    }

    /// Refinement must not take away a common type that a variable's own type gave.
    fn was_narrowed_from(&self, ty: TypeId) -> bool {
        self.narrowed.iter().any(|&declared| self.types.is_subtype(ty, declared))
    }

    /// `ty` as a signature would have it, if one can.
    pub(super) fn nameable_text(&self, ty: TypeId) -> Option<String> {
        let text = self.describe(ty);
        (!text.contains(['&', '{', '?', '.'])).then_some(text)
    }

    pub(super) fn join_sides(&mut self, left: &Expr, right: &Expr, operator: Span) -> TypeId {
        if let Some(common) = self.join(left.ty, right.ty) {
            [left, right]
                .into_iter()
                .for_each(|side| self.record_subsumption(side, Declared::unwritten(common)));
            return self.within_limits(common, operator);
        }
        let is_symbol = |side: &Expr| matches!(side.kind, ExprKind::Symbol(_));
        let new_type =
            self.type_for_both(left.ty, right.ty).filter(|_| is_symbol(left) && is_symbol(right));
        let subject = if left.children().is_empty()
            && !matches!(left.kind, ExprKind::Local(_) | ExprKind::Input)
        {
            right
        } else {
            left
        };
        let symbols = self.symbol_names(subject.ty);
        self.report(words::incomparable(
            operator,
            self.found(left),
            self.found(right),
            &symbols,
            new_type,
        ));
        Types::EMPTY
    }

    /// `form` is the keyword of the expression whose branches these are.
    pub(super) fn join_branches(
        &mut self,
        branches: &[&Expr],
        form: &str,
        hint: Hint<'a>,
    ) -> TypeId {
        let mut common = Types::EMPTY;
        for (position, branch) in branches.iter().enumerate() {
            match self.join(common, branch.ty) {
                Some(wider) => common = self.within_limits(wider, branch.span),
                None => {
                    self.branches_differ(&branches[..position], common, branch, form, hint);
                    return Types::EMPTY;
                }
            }
        }
        branches
            .iter()
            .for_each(|branch| self.record_subsumption(branch, Declared::unwritten(common)));
        common
    }

    fn branches_differ(
        &mut self,
        earlier: &[&Expr],
        common: TypeId,
        branch: &Expr,
        form: &str,
        hint: Hint<'a>,
    ) {
        let clashes =
            |checker: &mut Self, other: &Expr| checker.join(other.ty, branch.ty).is_none();
        let other = earlier.iter().find(|other| clashes(self, other)).unwrap_or(&earlier[0]);
        let [first, second] = [*other, branch].map(|side| self.found(last_result(side)));
        let Some(expected) =
            hint.filter(|hint| !matches!(hint.reason, Reason::LoopBody | Reason::Equality))
        else {
            let new_type = self.type_for_both(common, branch.ty);
            return self.report(words::branches_differ(form, first, second, new_type));
        };
        // The context can tell which branch is the odd one out.
        let wanted = expected.declared.ty;
        let [first_fits, second_fits] = [common, branch.ty].map(|ty| self.fits(ty, wanted));
        let new_type = match (first_fits, second_fits) {
            (true, false) => self.type_for_both(wanted, branch.ty),
            (false, true) => self.type_for_both(wanted, common),
            _ => self.type_for_both(common, branch.ty),
        };
        // A symbol among numbers may be meant. A number among symbols is more likely a slip.
        let odd = if second_fits && !first_fits { common } else { branch.ty };
        let new_type = new_type.filter(|_| {
            first_fits == second_fits
                || self.types[odd].base.is_none() && wanted != Types::BOARD && wanted != Types::BOOL
        });
        if new_type.is_none() && !(first_fits && second_fits) {
            return earlier.iter().chain([&branch]).for_each(|side| self.subsume(side, expected));
        }
        let is_result =
            matches!(expected.reason, Reason::Result(_)) && self.types.elements(common).is_none();
        let signature = expected.declared.written.filter(|_| is_result).map(|written| written.span);
        let new_type = new_type.map(|new_type| NewType { signature, ..new_type });
        let (usual, odd) =
            if second_fits && !first_fits { (second, first) } else { (first, second) };
        self.report(words::branches_differ(form, usual, odd, new_type));
    }

    /// The definition that would give `a` and `b` a common type.
    pub(super) fn type_for_both(&mut self, a: TypeId, b: TypeId) -> Option<NewType> {
        let mut union = self.types.union(a, b)?;
        while let Some(elements) = self.types.elements(union).map(<[_]>::to_vec) {
            union = elements.into_iter().find(|&element| !self.is_nameable(element))?;
        }
        let definition = self.describe(union);
        let words = definition.split(" & ").filter(|part| part.chars().all(char::is_alphanumeric));
        let name = match words.collect::<Vec<_>>()[..] {
            [first, second] => format!("{first}Or{second}"),
            _ => "Either".into(),
        };
        Some(NewType {
            name: self.unused_type_name(&name),
            definition,
            place: self.place_for_type(),
            signature: None,
        })
    }
}

/// The body of a `let` or a `show`, which is where its value comes from.
fn last_result(expr: &Expr) -> &Expr {
    match &expr.kind {
        ExprKind::Let { body, .. } | ExprKind::Show { body, .. } => last_result(body),
        _ => expr,
    }
}
