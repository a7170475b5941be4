//! Renaming. The renamed program is checked, and refused if any name has changed its meaning.

use super::Document;
use crate::check::analysis::{NameKind, Occurrence};
use crate::examples::{self, Expected};
use crate::lex::{TokenKind, lex, normalise};
use crate::source::{FileId, Span};

impl Document {
    /// The name at `offset`, or why it cannot be renamed.
    pub fn renamable(&self, offset: u32) -> Result<Span, String> {
        self.target(offset).map(|name| name.span)
    }

    /// The places to write `new`, those in the comments' examples included, or why not.
    pub fn rename(&self, offset: u32, new: &str) -> Result<Vec<Span>, String> {
        let name = self.target(offset)?;
        self.check_spelling(name.kind, new)?;
        let mut spans = self.references(offset);
        let renamed = self.with_replaced(&spans, new);
        if renamed.meanings() != self.meanings() || renamed.errors() > self.errors() {
            return Err(format!("`{new}` already means something else where this name is used"));
        }
        let old = self.word(name.span);
        if old != new && (old == "Empty" || new == "Empty") && self.uses_builtin("isFull") {
            return Err(
                "`isFull` looks for the symbol `Empty`, so it would change its answer".into()
            );
        }
        spans.extend(self.uses_in_examples(&old, name.kind));
        spans.sort();
        Ok(spans)
    }

    fn target(&self, offset: u32) -> Result<&Occurrence, String> {
        let name = self.name_at(offset).ok_or("there is no name to rename here")?;
        let word = self.word(name.span);
        let definition = name.definition.filter(|_| word != "Input");
        let definition = definition.ok_or_else(|| format!("`{word}` is built in"))?;
        let scope = self.name_of(definition).and_then(|defined| defined.scope);
        if !self.owns(definition) || self.context.is_prelude && scope.is_none() {
            return Err(format!("`{word}` belongs to the prelude, which other programs may use"));
        }
        if self.errors() > 0 && self.has_unread_use(&word, definition, scope.is_some()) {
            return Err(format!("an error hides a use of `{word}`; mend that first"));
        }
        Ok(name)
    }

    /// Whether `word` stands somewhere that the checker did not reach.
    fn has_unread_use(&self, word: &str, definition: Span, is_local: bool) -> bool {
        let mut starts = self.parsed.tree.items.iter().map(|item| item.span.start);
        let next_item = starts.find(|&start| start > definition.start).unwrap_or(u32::MAX);
        let reach = if is_local { definition.start..next_item } else { 0..u32::MAX };
        let game = self.parsed.tree.game.as_ref().map(|game| game.span);
        self.parsed.tokens.iter().map(|token| token.span).any(|span| {
            reach.contains(&span.start)
                && self.word(span) == word
                && Some(span) != game
                && self.name_of(span).is_none()
        })
    }

    fn check_spelling(&self, kind: NameKind, new: &str) -> Result<(), String> {
        let (wanted, letter) = match kind {
            NameKind::Type | NameKind::Symbol => (TokenKind::UpperName, "capital"),
            _ => (TokenKind::LowerName, "small"),
        };
        let lexed = lex(self.file, new);
        let first = lexed.tokens[0];
        let is_word = first.kind.is_name() || first.kind.is_keyword();
        if !is_word || first.span.range() != (0..new.len()) || lexed.diagnostics.errors() > 0 {
            Err("a name is a letter, and then letters, digits, `_` and `'`".into())
        } else if first.kind.is_keyword() {
            Err(format!("`{new}` is a keyword"))
        } else if first.kind != wanted {
            Err(format!("this name must start with a {letter} letter"))
        } else {
            Ok(())
        }
    }

    fn with_replaced(&self, spans: &[Span], new: &str) -> Self {
        let (mut text, mut copied) = (String::new(), 0);
        for span in spans.iter().filter(|&&span| self.owns(span)) {
            text.extend([&self.text()[copied..span.start as usize], new]);
            copied = span.end as usize;
        }
        Self::new("", &(text + &self.text()[copied..]), self.context.clone())
    }

    /// What each use of a name refers to, in a form that does not depend on the lengths of names.
    fn meanings(&self) -> Vec<Option<(FileId, usize)>> {
        let place = |span: Span| match self.owns(span) {
            true => (span.file, self.parsed.tokens.partition_point(|token| token.span < span)),
            false => (span.file, span.start as usize),
        };
        let uses =
            self.analysis.occurrences.iter().filter(|name| name.definition != Some(name.span));
        uses.map(|name| name.definition.map(place)).collect()
    }

    fn errors(&self) -> usize {
        self.diagnostics().iter().filter(|diagnostic| diagnostic.is_error()).count()
    }

    fn uses_builtin(&self, word: &str) -> bool {
        let mut all = self.analysis.occurrences.iter();
        all.any(|name| name.definition.is_none() && self.word(name.span) == word)
    }

    fn uses_in_examples(&self, old: &str, kind: NameKind) -> Vec<Span> {
        let lines: Vec<_> = self.text().split('\n').collect();
        let example_lines = examples::find(self.text()).into_iter().flat_map(|example| {
            let literals =
                example.inputs.len() + usize::from(matches!(example.expected, Expected::Value(_)));
            let count = match kind {
                NameKind::Parameter | NameKind::Variable => 0,
                NameKind::Symbol => 1 + literals,
                _ => 1,
            };
            &lines[example.line - 1..][..count]
        });
        let uses = example_lines.flat_map(|line| uses_in_line(line, old, kind == NameKind::Type));
        uses.map(|word| {
            let start = word.as_ptr().addr() - self.text().as_ptr().addr();
            Span { file: self.file, start: start as u32, end: (start + word.len()) as u32 }
        })
        .collect()
    }
}

/// A symbol may have a type's name. In an expression, a type follows `is` or `:`.
fn uses_in_line<'a>(line: &'a str, old: &str, is_type: bool) -> Vec<&'a str> {
    let is_in_name = |c: char| {
        c.is_alphanumeric() || "_'".contains(c) || unicode_normalization::char::is_combining_mark(c)
    };
    let is_use = |word: &&str| {
        let before = line[..word.as_ptr().addr() - line.as_ptr().addr()].trim_end();
        is_type == (before.ends_with(" is") || before.ends_with(':'))
    };
    line.split(|c| !is_in_name(c)).filter(|word| normalise(word) == old).filter(is_use).collect()
}
