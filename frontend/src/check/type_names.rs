//! Types in the program's own names, for messages.

use super::Checker;
use super::signatures::Declared;
use crate::source::Span;
use crate::syntax::{self, TypeKind};
use crate::typed::{Expr, ExprKind};
use crate::types::{Base, TypeId, Types};
use crate::wording::shorten;

/// A longer tuple is called by its name, if it has one.
const LONGEST_UNNAMED: u32 = 8;
const LONGEST_TEXT: usize = 300;

impl<'a> Checker<'a> {
    /// Each type gets its first name; `Content` and `Input` only if it has no other.
    pub(super) fn name_types(&mut self) {
        let (general, own): (Vec<_>, Vec<_>) =
            self.named.all.iter().partition(|named| matches!(named.name, "Content" | "Input"));
        let mut names = rustc_hash::FxHashMap::from_iter([
            (Types::EMPTY, "?"),
            (Types::INT, "Int"),
            (Types::BOOL, "Bool"),
            (Types::BOARD, "Board"),
        ]);
        for named in own.into_iter().chain(general) {
            names.entry(named.ty).or_insert(named.name);
        }
        self.named.names = names;
    }

    pub(super) fn describe(&self, ty: TypeId) -> String {
        let mut text = String::new();
        self.spell(ty, &mut text);
        shorten(&text, LONGEST_TEXT)
    }

    fn spell(&self, ty: TypeId, out: &mut String) {
        let is_plain =
            self.types.elements(ty).is_some() && self.types.scalars(ty) <= LONGEST_UNNAMED;
        match self.named.names.get(&ty) {
            _ if out.len() > 4 * LONGEST_TEXT => {}
            Some(name) if !is_plain => out.push_str(name),
            _ => self.spell_parts(ty, out),
        }
    }

    /// A type expression for `ty`. A symbol is listed only if the type that declares it is not
    /// wholly inside.
    fn spell_parts(&self, id: TypeId, out: &mut String) {
        let ty = &self.types[id];
        let (mut names, mut loose, mut covered) = (Vec::new(), Vec::new(), Vec::<TypeId>::new());
        let mut base_is_named = false;
        for &symbol in &ty.symbols {
            if covered.iter().any(|&part| self.types[part].has(symbol))
                || loose.len() + names.len() > LONGEST_TEXT
            {
                continue;
            }
            let part = self.symbols.all[symbol].ty;
            let has_base = self.types[part].base.is_some();
            let may_join = !has_base || !base_is_named && self.types[part].base == ty.base;
            match self.named.names.get(&part) {
                Some(&name)
                    if may_join && part != Types::EMPTY && self.types.is_subtype(part, id) =>
                {
                    names.insert(if has_base { 0 } else { names.len() }, name.to_string());
                    base_is_named |= has_base;
                    covered.push(part);
                }
                _ => loose.push(self.symbols.all[symbol].name.text.as_str()),
            }
        }
        if !loose.is_empty() {
            names.push(format!("{{{}}}", loose.join(", ")));
        }
        if let Some(base) = ty.base.as_ref().filter(|_| !base_is_named) {
            self.spell_base(base, out);
            out.push_str(if names.is_empty() { "" } else { " & " });
        }
        out.push_str(&names.join(" & "));
    }

    fn spell_base(&self, base: &Base, out: &mut String) {
        match base {
            Base::Int => out.push_str("Int"),
            Base::Bool => out.push_str("Bool"),
            Base::Board => out.push_str("Board"),
            Base::Tuple(elements) => {
                for (position, &element) in elements.iter().enumerate() {
                    out.push_str(if position == 0 { "(" } else { ", " });
                    self.spell(element, out);
                }
                out.push(')');
            }
        }
    }

    /// The element at `position`, whose type is `ty`, of a tuple type or of a synonym for one.
    pub(super) fn declared_element(
        &self,
        tuple: Declared<'a>,
        position: usize,
        ty: TypeId,
    ) -> Declared<'a> {
        let written = tuple.written.and_then(|written| match &written.kind {
            TypeKind::Name(name) => Some(self.named.get(&name.text)?.written),
            _ => Some(written),
        });
        let written = written.and_then(|written| match &written.kind {
            TypeKind::Tuple(elements) if elements.len() > 1 => elements.get(position),
            _ => None,
        });
        Declared { ty, written }
    }

    /// A written type on one line.
    pub(super) fn written_text(&self, span: Span) -> String {
        shorten(self.text(span), LONGEST_TEXT)
    }

    /// The signature's text that gives `expr` its type, if one does.
    pub(super) fn written_type_of(&self, expr: &Expr) -> Option<&'a syntax::Type> {
        match expr.kind {
            ExprKind::Value(id) | ExprKind::Call(id, _) => self.globals[id].result.written,
            ExprKind::Local(id) => {
                self.scope[id].written.filter(|_| self.scope[id].declared == expr.ty)
            }
            _ => None,
        }
    }

    pub(super) fn describe_type_of(&self, expr: &Expr) -> String {
        self.describe_written(expr.ty, self.written_type_of(expr))
    }

    pub(super) fn describe_written(&self, ty: TypeId, written: Option<&syntax::Type>) -> String {
        written.map_or_else(|| self.describe(ty), |written| self.written_text(written.span))
    }
}
