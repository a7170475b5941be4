//! Everything before type checking: parsing each text of a request, and transforming its loops.

mod loops;
mod request;
mod transformed;

pub use request::{Entry, Request};
pub use transformed::TransformedText;

use crate::diagnostic::Diagnostics;
use crate::parse::{Parsed, parse_expression, parse_prelude, parse_program};
use crate::source::{FileId, Sources, Span};
use crate::syntax::{self, Item};
use crate::wording;
use rustc_hash::FxHashSet;

/// The syntax of one compilation, after the loop transformation.
pub struct Trees {
    pub program: FileId,
    /// The prelude, if any, and then the program.
    pub files: Vec<syntax::File>,
    pub entry: Option<syntax::Expr>,
    pub entry_is_broken: bool,
    /// An expression that gives each `input`, and whether it is broken.
    pub player: Option<(syntax::Expr, bool)>,
    pub comments: Vec<Span>,
    pub doubtful_names: FxHashSet<String>,
    pub diagnostics: Diagnostics,
}

impl Trees {
    fn new(program: FileId) -> Self {
        let (files, comments, doubtful_names, diagnostics) = Default::default();
        Self {
            program,
            files,
            entry: None,
            entry_is_broken: false,
            player: None,
            comments,
            doubtful_names,
            diagnostics,
        }
    }

    pub fn items(&self) -> impl Iterator<Item = &Item> {
        self.files.iter().flat_map(|file| &file.items)
    }

    pub fn game(&self) -> Option<&syntax::Name> {
        self.files.last()?.game.as_ref()
    }
}

pub fn read(sources: &Sources, request: &Request) -> Trees {
    read_with_player(sources, request, None)
}

pub fn read_with_player(sources: &Sources, request: &Request, player: Option<FileId>) -> Trees {
    fn take<T>(parsed: Parsed<T>, trees: &mut Trees) -> T {
        parsed.diagnostics.into_iter().for_each(|diagnostic| trees.diagnostics.push(diagnostic));
        trees.doubtful_names.extend(parsed.doubtful_names);
        trees.comments.extend(parsed.comments);
        parsed.tree
    }
    let mut trees = Trees::new(request.program);
    let prelude = request.prelude.map(|file| parse_prelude(sources, file));
    for parsed in prelude.into_iter().chain([parse_program(sources, request.program)]) {
        let file = take(parsed, &mut trees);
        trees.files.push(file);
    }
    if let Entry::Expression(file) | Entry::TypeOf(file) = request.entry {
        let parsed = parse_expression(sources, file);
        trees.entry_is_broken = !parsed.diagnostics.is_empty();
        trees.entry = Some(take(parsed, &mut trees));
    }
    if let Some(parsed) = player.map(|file| parse_expression(sources, file)) {
        let is_broken = !parsed.diagnostics.is_empty();
        trees.player = Some((take(parsed, &mut trees), is_broken));
    }
    if let Some(prelude) = request.prelude.filter(|_| request.strict) {
        let start = sources.whole(prelude).before();
        trees.diagnostics.push(wording::strict::beyond(start, wording::strict::Form::Prelude));
    }
    let transformed = trees.files.iter_mut().try_for_each(loops::transform_file);
    let mut expressions = trees.entry.iter_mut().chain(trees.player.as_mut().map(|(expr, _)| expr));
    if let Err(limit) = transformed.and(expressions.try_for_each(loops::transform_expression)) {
        trees.diagnostics.push(*limit);
        (trees.files, trees.entry, trees.player) = Default::default();
    }
    trees
}
