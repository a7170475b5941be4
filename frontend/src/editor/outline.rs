//! The definitions of a file, as a table of contents.

use super::Document;
use crate::check::analysis::NameKind;
use crate::source::Span;
use crate::syntax::{Head, Item, ItemKind, Name, Type, TypeKind};

#[derive(Clone, Debug)]
pub struct Heading {
    pub name: Name,
    pub kind: NameKind,
    pub ty: String,
    /// The whole definition: a signature with its equations.
    pub span: Span,
    /// The symbols that a type lists.
    pub parts: Vec<Heading>,
}

impl Document {
    pub fn outline(&self) -> Vec<Heading> {
        let continues = |one: &Item, next: &Item| {
            one.name.text == next.name.text && matches!(next.kind, ItemKind::Equation(_))
        };
        self.parsed
            .tree
            .items
            .chunk_by(continues)
            .map(|items| self.definition_heading(items))
            .collect()
    }

    fn definition_heading(&self, items: &[Item]) -> Heading {
        let (first, last) = (&items[0], &items[items.len() - 1]);
        let mut parts = Vec::new();
        let kind = match &first.kind {
            ItemKind::Type(ty) | ItemKind::BoardType { content: ty, .. } => {
                self.symbol_headings(ty, &mut parts);
                NameKind::Type
            }
            ItemKind::Signature { parameter: Some(_), .. } => NameKind::Function,
            ItemKind::Equation(equation) if matches!(equation.head, Head::Function(_)) => {
                NameKind::Function
            }
            _ => NameKind::Value,
        };
        Heading { span: first.span.to(last.span), parts, ..self.heading(&first.name, kind) }
    }

    fn symbol_headings(&self, ty: &Type, headings: &mut Vec<Heading>) {
        match &ty.kind {
            TypeKind::Enumeration(names) => {
                headings.extend(names.iter().map(|name| self.heading(name, NameKind::Symbol)));
            }
            TypeKind::Tuple(parts) | TypeKind::Extended(parts) => {
                parts.iter().for_each(|part| self.symbol_headings(part, headings));
            }
            TypeKind::Name(_) | TypeKind::Error => {}
        }
    }

    fn heading(&self, name: &Name, kind: NameKind) -> Heading {
        let ty = self.name_of(name.span).map(|known| known.ty.clone()).unwrap_or_default();
        Heading { name: name.clone(), kind, ty, span: name.span, parts: Vec::new() }
    }
}
