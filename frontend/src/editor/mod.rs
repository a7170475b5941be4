//! What an editor asks about a program, whether or not it has errors. Places are byte offsets.

mod colours;
mod completion;
mod hover;
mod outline;
mod rename;

pub use colours::{Colour, Coloured};
pub use completion::Completion;
pub use hover::Hover;
pub use outline::Heading;

use crate::check::analysis::{Analysis, NameKind, Occurrence};
use crate::lex::{TokenKind, lex, normalise};
use crate::source::{FileId, Sources, Span};
use crate::syntax::{File, Parsed, parse_prelude, parse_program};
use crate::{Diagnostic, Request, analyse};
use std::borrow::Cow;

/// How a text is to be read.
#[derive(Clone, Debug, Default)]
pub struct Context {
    /// The name and the text of a prelude to read first.
    pub prelude: Option<(String, String)>,
    /// The text is itself a prelude.
    pub is_prelude: bool,
    pub strict: bool,
}

/// One text, checked.
pub struct Document {
    context: Context,
    sources: Sources,
    file: FileId,
    parsed: Parsed<File>,
    analysis: Analysis,
}

impl Document {
    /// Spans count the bytes of `text` as it is given.
    pub fn new(name: &str, text: &str, context: Context) -> Self {
        let mut sources = Sources::default();
        let prelude = context.prelude.as_ref().map(|(name, text)| sources.add(name, plain(text)));
        let file = sources.add(name, plain(text));
        let (parsed, request) = if context.is_prelude {
            let empty = Request::new(sources.add("", "game Empty"));
            (parse_prelude(&sources, file), Request { prelude: Some(file), ..empty })
        } else {
            let request = Request { prelude, strict: context.strict, ..Request::new(file) };
            (parse_program(&sources, file), request)
        };
        let analysis = analyse(&sources, &request);
        Self { context, sources, file, parsed, analysis }
    }

    /// Whether `span` lies in this text, and not in its prelude.
    pub fn owns(&self, span: Span) -> bool {
        span.file == self.file
    }

    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.analysis.diagnostics
    }

    /// Where the name at `offset` is introduced.
    pub fn definition(&self, offset: u32) -> Option<Span> {
        let name = self.name_at(offset)?;
        name.definition.or_else(|| self.reserved_type_definition(name))
    }

    /// Every place that has the name at `offset` with the same meaning, in order.
    pub fn references(&self, offset: u32) -> Vec<Span> {
        let Some(name) = self.name_at(offset) else { return Vec::new() };
        let is_same = |other: &&Occurrence| {
            other.definition == name.definition
                && (name.definition.is_some() || self.word(other.span) == self.word(name.span))
        };
        let all = self.analysis.occurrences.iter();
        let mut spans: Vec<_> = all.filter(is_same).map(|other| other.span).collect();
        spans.dedup();
        spans
    }

    /// `Board` and `Input` are built in, but a program may say what they are.
    fn reserved_type_definition(&self, name: &Occurrence) -> Option<Span> {
        let word = self.word(name.span);
        let wanted = if word == "Content" { "Board" } else { &word };
        let mut items = self.parsed.tree.items.iter().filter(|_| name.kind == NameKind::Type);
        items.find(|item| item.name.text == wanted).map(|item| item.name.span)
    }

    /// A cursor just after a name is on it too.
    fn name_at(&self, offset: u32) -> Option<&Occurrence> {
        self.analysis.occurrences.iter().rfind(|name| self.touches(name.span, offset))
    }

    /// What the token at `span` means.
    fn name_of(&self, span: Span) -> Option<&Occurrence> {
        let all = &self.analysis.occurrences;
        all.binary_search_by_key(&span, |name| name.span).ok().map(|index| &all[index])
    }

    fn touches(&self, span: Span, offset: u32) -> bool {
        self.owns(span) && (span.start..=span.end).contains(&offset)
    }

    fn word(&self, span: Span) -> Cow<'_, str> {
        normalise(self.sources.slice(span))
    }

    fn text(&self) -> &str {
        self.sources.text(self.file)
    }
}

/// Whether a file's text is to be taken for a prelude: it has no `game` line.
pub fn is_prelude(text: &str) -> bool {
    lex(FileId::from_u32(0), text).tokens.iter().all(|token| token.kind != TokenKind::Game)
}

/// Whether a line that was typed where an expression belongs is a definition instead.
pub fn looks_like_definition(line: &str) -> bool {
    use TokenKind::*;
    let tokens = lex(FileId::from_u32(0), line).tokens;
    let kinds = || tokens.iter().map(|token| token.kind);
    let in_head = |kind: &TokenKind| {
        kind.is_name() || matches!(kind, OpenParen | CloseParen | Comma | Bang | Integer)
    };
    match tokens[0].kind {
        Type | Game => true,
        Let => kinds().all(|kind| kind != In),
        first => {
            first.is_name() && matches!(kinds().find(|kind| !in_head(kind)), Some(Equals | Colon))
        }
    }
}

/// The line breaks and the ending that [`crate::decode`] would give, with no byte moved.
fn plain(text: &str) -> String {
    let kept = text.trim_end_matches('\x1a');
    let breaks = [("\r\n", " \n"), ("\r", "\n"), ("\u{85}", " \n"), ("\u{2028}", "  \n")];
    let breaks = breaks.into_iter().chain([("\u{2029}", "  \n")]);
    breaks.fold(kept.to_owned(), |text, (written, meant)| text.replace(written, meant))
}
