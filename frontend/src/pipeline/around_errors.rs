//! Checking what can still run in a program that has errors, by leaving out the rest.

use super::{Checked, check, check_trees};
use crate::check::analysis::NameKind;
use crate::check::{Checker, Dialect};
use crate::lex::{TokenKind, lex, normalise};
use crate::read::{Entry, Request, Trees, read};
use crate::source::{Sources, Span};
use crate::syntax::{Item, ItemKind, Name};
use crate::typed::builtins;
use rustc_hash::{FxHashMap, FxHashSet};

/// Like [`check`], but there is a program if the entry expression reaches no definition or type
/// that has an error. If it does reach one, that error comes first.
pub fn check_around_errors(sources: &Sources, request: &Request) -> Checked {
    let mut checked = check(sources, request);
    let (None, Entry::Expression(entry)) = (&checked.program, request.entry) else {
        return checked;
    };
    match program_without_faults(sources, request, sources.whole(entry)) {
        Ok(sound) => checked.program = sound.program,
        Err(error) => {
            let line = |span: Span| (span.file, sources.line(span));
            checked
                .diagnostics
                .sort_by_key(|each| !each.is_error() || line(each.span) != line(error));
        }
    }
    checked
}

/// Or else the place of the error that is in the way.
fn program_without_faults(
    sources: &Sources,
    request: &Request,
    entry: Span,
) -> Result<Checked, Span> {
    let mut trees = read(sources, request);
    let (words, mut errors) = Words::read(sources, &trees, request);
    let game = Name { text: "Game".into(), span: sources.whole(request.program).before() };
    trees.files.last_mut().into_iter().for_each(|file| _ = file.game.get_or_insert(game.clone()));
    (trees.diagnostics, trees.doubtful_names) = Default::default();
    let mut faulty = Faulty::default();
    // What a syntax error excused shows only once that is gone, so there may be several rounds.
    for round in 0.. {
        let known = faulty.len();
        words.blame(&trees, &errors, &mut faulty);
        let reached = words.within(entry).find_map(|word| faulty.get(word));
        if let Some(&error) = reached.or(errors.iter().find(|error| error.file == entry.file)) {
            return Err(error);
        }
        if round > 0 && faulty.len() == known {
            break;
        }
        for file in &mut trees.files {
            file.items.retain(|item| !faulty.contains_key(&item.name.text));
        }
        let (checked, findings) = check_trees(sources, &trees, request);
        errors =
            findings.reports.iter().filter(|each| each.is_error()).map(|each| each.span).collect();
        if errors.is_empty() {
            return Ok(checked);
        }
    }
    Err(errors[0])
}

/// Each name that cannot be used, with the error to blame.
type Faulty = FxHashMap<String, Span>;

/// The names in the text that are not local variables, in order.
struct Words<'a> {
    sources: &'a Sources,
    all: Vec<(Span, String)>,
    /// Those that stand in curly brackets, and so declare a symbol.
    listed: FxHashSet<Span>,
    /// Names that no definition has, but that text which could not be read may have been about.
    unread: FxHashSet<String>,
}

impl<'a> Words<'a> {
    /// With the places of all errors.
    fn read(sources: &'a Sources, trees: &Trees, request: &Request) -> (Self, Vec<Span>) {
        let mut checker = Checker::new(sources, trees, Dialect::new(request.strict));
        checker.start_index();
        checker.program(request.entry);
        let occurrences = checker.finish_index().occurrences.into_iter();
        let locals: FxHashSet<_> = occurrences
            .filter(|name| matches!(name.kind, NameKind::Parameter | NameKind::Variable))
            .map(|name| name.span)
            .collect();
        let (mut all, mut listed) = (Vec::new(), FxHashSet::default());
        for file in request.files() {
            let mut in_braces = false;
            for token in lex(file, sources.text(file)).tokens {
                in_braces = token.kind == TokenKind::OpenBrace
                    || in_braces && (token.kind.is_name() || token.kind == TokenKind::Comma);
                if token.kind.is_name() && !locals.contains(&token.span) {
                    all.push((token.span, normalise(sources.slice(token.span)).into_owned()));
                    listed.extend(in_braces.then_some(token.span));
                }
            }
        }
        all.sort();
        let mut unread = trees.doubtful_names.clone();
        unread.retain(|name| builtins::find(name).is_none_or(|builtin| builtin.may_be_hidden()));
        unread.retain(|name| !matches!(name.as_str(), "Int" | "Bool" | "Content"));
        trees.items().for_each(|item| _ = unread.remove(&item.name.text));
        let mut words = Self { sources, all, listed, unread };
        for (_, symbol) in words.all.iter().filter(|(span, _)| words.listed.contains(span)) {
            words.unread.remove(symbol);
        }
        let errors = checker.diagnostics.into_sorted().into_iter().filter(|each| each.is_error());
        (words, errors.map(|error| error.span).collect())
    }

    fn spanned_within(&self, span: Span) -> impl Iterator<Item = &(Span, String)> {
        let first = self.all.partition_point(|(word, _)| *word < span.before());
        self.all[first..].iter().take_while(move |(word, _)| *word < span.after())
    }

    /// The names that `span` needs. A built-in needs the type that it works on.
    fn within(&self, span: Span) -> impl Iterator<Item = &str> {
        self.spanned_within(span).flat_map(|(_, word)| {
            let needs = match builtins::find(word) {
                _ if matches!(word.as_str(), "Content" | "width" | "height") => Some("Board"),
                Some(builtin) => {
                    ["Board", "Input"].into_iter().find(|ty| builtin.signature.contains(ty))
                }
                None => None,
            };
            needs.into_iter().chain([word.as_str()])
        })
    }

    fn defined_by<'b>(&'b self, item: &'b Item) -> impl Iterator<Item = &'b str> {
        let symbols = self.spanned_within(item.span).filter(|(span, _)| self.listed.contains(span));
        let board = matches!(item.kind, ItemKind::BoardType { .. }).then_some("Board");
        symbols.map(|(_, word)| word.as_str()).chain(board).chain([item.name.text.as_str()])
    }

    /// Adds the names that `errors` spoil, and all that depend on those.
    fn blame(&self, trees: &Trees, errors: &[Span], faulty: &mut Faulty) {
        let mut users = FxHashMap::<&str, Vec<&Item>>::default();
        for item in trees.items() {
            self.within(item.span).for_each(|word| users.entry(word).or_default().push(item));
        }
        let mut pending: Vec<(&str, Span)> = Vec::new();
        for &error in errors.iter().rev() {
            let line = self.sources.whole_lines(error.before());
            let on_line = |item: &&Item| item.span.touches(line);
            let items = trees.items().filter(on_line).flat_map(|item| self.defined_by(item));
            // A line that could not be read may be one more equation for the name that starts it.
            let words = self.spanned_within(line).filter(|(span, word)| {
                self.unread.contains(word)
                    || span.start == line.start && word.starts_with(char::is_lowercase)
            });
            pending.extend(
                items.chain(words.map(|(_, word)| word.as_str())).map(|name| (name, error)),
            );
        }
        for item in trees.items().filter(|item| item.broken) {
            let error = errors.iter().find(|error| item.span.before() <= **error).or(errors.last());
            pending.splice(..0, error.map(|&error| (item.name.text.as_str(), error)));
        }
        while let Some((name, error)) = pending.pop() {
            faulty.entry(name.into()).or_insert(error);
            let spoilt =
                users.remove(name).into_iter().flatten().flat_map(|item| self.defined_by(item));
            pending.extend(spoilt.map(|name| (name, error)));
        }
    }
}
