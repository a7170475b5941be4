//! The type checker (thesis 4.2). Search for a rule's name, such as T-WHILE, to find it.
//!
//! What has an error gets the empty type, which fits anywhere, and an expectation of the empty
//! type accepts anything. So checking goes on, and one mistake makes one message.

mod advice;
pub mod analysis;
mod board_type;
mod boards;
mod calls;
mod entry;
mod equations;
mod expect;
mod expressions;
mod guess;
mod index;
mod join;
mod lints;
mod loops;
mod names;
mod operators;
mod record;
mod refine;
mod scope;
mod signatures;
mod suggest;
mod symbols;
mod type_definitions;
mod type_names;

use crate::check::analysis::Analysis;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::limits;
use crate::read::Entry;
use crate::read::Trees;
use crate::source::{Sources, Span};
use crate::typed::{self, DefinitionId};
use crate::types::{TypeId, Types};
use crate::wording::{self, guesses::Fix, strict::Form};
use cranelift_entity::PrimaryMap;
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Clone, Copy)]
pub struct Dialect {
    pub strict: bool,
    pub refines: bool,
}

impl Dialect {
    pub fn new(strict: bool) -> Self {
        Self { strict, refines: !strict }
    }
}

pub struct Checker<'a> {
    pub sources: &'a Sources,
    pub trees: &'a Trees,
    pub diagnostics: Diagnostics,
    /// Reports again, with fixes that may be what was meant.
    pub guesses: Vec<Diagnostic>,
    dialect: Dialect,
    types: Types,
    /// Δ
    named: type_definitions::NamedTypes<'a>,
    /// Γ: the symbols, the top-level names and the local ones.
    symbols: symbols::Symbols<'a>,
    globals: PrimaryMap<DefinitionId, signatures::Global<'a>>,
    global_ids: FxHashMap<&'a str, DefinitionId>,
    scope: scope::Scope<'a>,
    /// Of the equation that is being checked.
    body: Option<Span>,
    widening: loops::Widening,
    nameable: FxHashMap<TypeId, bool>,
    /// The declared types of the variables that this definition has narrowed.
    narrowed: FxHashSet<TypeId>,
    /// Set under a condition with an error, which may have been meant to narrow.
    narrowing_is_unsure: bool,
    /// Names whose definition has had its error.
    excused: FxHashSet<&'a str>,
    /// Set while checking what a syntax error cut short.
    muted: bool,
    /// A limit was passed, and nothing more is checked.
    gave_up: Option<Diagnostic>,
    searched_names: usize,
    index: Option<Analysis>,
    recorder: Option<record::Recorder<'a>>,
}

impl<'a> Checker<'a> {
    pub fn new(sources: &'a Sources, trees: &'a Trees, dialect: Dialect) -> Self {
        Self {
            sources,
            trees,
            diagnostics: trees.diagnostics.clone(),
            guesses: Vec::new(),
            body: None,
            dialect,
            types: Types::default(),
            named: Default::default(),
            symbols: Default::default(),
            globals: PrimaryMap::new(),
            global_ids: FxHashMap::default(),
            scope: Default::default(),
            widening: Default::default(),
            nameable: FxHashMap::default(),
            narrowed: FxHashSet::default(),
            narrowing_is_unsure: false,
            excused: trees.doubtful_names.iter().map(String::as_str).collect(),
            muted: false,
            gave_up: None,
            searched_names: 0,
            index: None,
            recorder: None,
        }
    }

    /// Figure 24. The results mean something only if there are no errors.
    pub fn program(&mut self, entry: Entry) -> (Option<typed::Program>, Option<String>) {
        self.define_types();
        self.declare_globals();
        let mut definitions: PrimaryMap<_, _> =
            self.globals.keys().map(|id| self.definition(id)).collect();
        let (entry, entry_type) = self.entry(entry, &mut definitions);
        definitions.extend(self.player());
        lints::check(self.sources, &definitions, self.diagnostics.errors() == 0)
            .into_iter()
            .for_each(|warning| self.report(warning));
        if let Some(limit) = self.gave_up.take() {
            self.diagnostics.push(limit);
        }
        let program = self.trees.game().map(|game| typed::Program {
            name: game.text.clone(),
            types: self.types.clone(),
            symbols: self.symbols.all.values().map(|symbol| symbol.name.text.clone()).collect(),
            board: self.named.board,
            input: self.named.input,
            definitions,
            entry,
        });
        (program, entry_type)
    }

    /// What the check cost beyond reading the text once.
    pub fn work(&self) -> usize {
        self.widening.repeated_steps + self.searched_names + self.types.parts()
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        self.report_guessing(diagnostic, |_| Vec::new());
    }

    /// `guess` gives the fixes that may be what was meant, likeliest first.
    fn report_guessing(&mut self, diagnostic: Diagnostic, guess: impl FnOnce(&Self) -> Vec<Fix>) {
        if !self.muted && self.gave_up.is_none() {
            if diagnostic.is_error()
                && self.diagnostics.errors() < limits::DIAGNOSTICS
                && self.may_search()
            {
                let fixes = self.input_types(&diagnostic).into_iter().chain(guess(self));
                self.guesses.extend(fixes.map(|fix| fix.apply_to(diagnostic.clone())));
            }
            self.record_error(&diagnostic);
            self.diagnostics.push(diagnostic);
        }
    }

    /// Notes a form that the thesis's language does not have.
    fn beyond_thesis(&mut self, span: Span, form: Form) {
        if self.dialect.strict {
            self.report(wording::strict::beyond(span, form));
        }
    }

    fn give_up(&mut self, limit: Diagnostic) {
        self.gave_up.get_or_insert(limit);
    }

    /// `ty`, which was just made for `span`, unless it is too large.
    fn within_limits(&mut self, ty: TypeId, span: Span) -> TypeId {
        if self.types.parts() > limits::TYPE_PARTS {
            self.give_up(wording::limits::type_parts(span));
        } else if self.types.scalars(ty) > limits::TYPE_SCALARS {
            self.give_up(wording::limits::type_scalars(span));
        } else {
            return ty;
        }
        Types::EMPTY
    }

    fn text(&self, span: Span) -> &'a str {
        self.sources.slice(span)
    }
}
