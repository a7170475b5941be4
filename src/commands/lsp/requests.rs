//! The questions about a place or a file, put into the protocol's terms.
//!
//! What holds a URI is plain JSON: `lsp_types` refuses URIs that editors send.

use super::abilities::Abilities;
use super::workspace::Checked;
use boglc_frontend::analysis::NameKind;
use boglc_frontend::editor::{Completion, Heading};
use boglc_frontend::format::{Refusal, format};
use lsp_server::ErrorCode;
use lsp_types::{CompletionItem, CompletionItemKind, DocumentSymbol, Position, Range};
use lsp_types::{SymbolKind, TextEdit};
use serde_json::{Value, from_value, json};

/// An error's text is a sentence for the editor to show.
pub type Reply<T = Value> = Result<T, (ErrorCode, String)>;

pub struct Query<'a> {
    pub params: &'a Value,
    pub abilities: &'a Abilities,
}

impl Query<'_> {
    pub fn position(&self, pointer: &str) -> Reply<Position> {
        let found = self.params.pointer(pointer).and_then(|value| from_value(value.clone()).ok());
        found.ok_or_else(|| (ErrorCode::InvalidParams, format!("`{pointer}` is not a position")))
    }

    fn offset(&self, file: &Checked) -> Reply<u32> {
        Ok(file.source.text.offset(self.position("/position")?))
    }
}

fn refusal(why: String) -> (ErrorCode, String) {
    (ErrorCode::RequestFailed, why)
}

pub fn edit_of(file: &Checked, edits: Vec<TextEdit>) -> Value {
    json!({ "changes": { file.source.uri.as_str(): edits } })
}

pub fn hover(file: &Checked, query: &Query<'_>) -> Reply {
    let Some(found) = file.document.hover(query.offset(file)?) else { return Ok(Value::Null) };
    let parts = [("bogl", &*found.code), ("text", &*found.remarks)];
    let written = parts.into_iter().filter(|(_, text)| !text.is_empty());
    let (kind, value): (_, String) = if query.abilities.reads_markdown {
        ("markdown", written.map(|(language, text)| fenced(language, text)).collect())
    } else {
        ("plaintext", written.map(|(_, text)| text).collect::<Vec<_>>().join("\n\n"))
    };
    let range = file.source.text.range(found.span);
    Ok(json!({ "contents": { "kind": kind, "value": value }, "range": range }))
}

/// A Markdown block that no text can close, so that a comment is never read as a link or an image.
fn fenced(language: &str, text: &str) -> String {
    let longest_run = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest_run.max(2) + 1);
    format!("{fence}{language}\n{text}\n{fence}\n")
}

pub fn definition(file: &Checked, query: &Query<'_>) -> Reply {
    Ok(file.document.definition(query.offset(file)?).map(|span| file.location(span)).into())
}

pub fn references(file: &Checked, query: &Query<'_>) -> Reply {
    let offset = query.offset(file)?;
    let wants_definition = query.params["context"]["includeDeclaration"] == true;
    let left_out = file.document.definition(offset).filter(|_| !wants_definition);
    let spans = file.document.references(offset).into_iter().filter(|&span| Some(span) != left_out);
    Ok(spans.map(|span| file.location(span)).collect())
}

pub fn highlights(file: &Checked, query: &Query<'_>) -> Reply {
    let spans = file.document.references(query.offset(file)?);
    let own = spans.into_iter().filter(|&span| file.document.owns(span));
    Ok(own.map(|span| json!({ "range": file.source.text.range(span) })).collect())
}

pub fn prepare_rename(file: &Checked, query: &Query<'_>) -> Reply {
    let span = file.document.renamable(query.offset(file)?).map_err(refusal)?;
    Ok(json!(file.source.text.range(span)))
}

pub fn rename(file: &Checked, query: &Query<'_>) -> Reply {
    let name = query.params["newName"].as_str();
    let name = name.ok_or((ErrorCode::InvalidParams, "`newName` is missing".into()))?;
    let spans = file.document.rename(query.offset(file)?, name).map_err(refusal)?;
    let edit = |span| TextEdit::new(file.source.text.range(span), name.into());
    Ok(edit_of(file, spans.into_iter().map(edit).collect()))
}

pub fn completion(file: &Checked, query: &Query<'_>) -> Reply {
    let knows_all = query.abilities.knows_all_completion_kinds;
    let item = |(rank, Completion { word, kind, ty })| CompletionItem {
        label: word,
        kind: Some(match kind {
            None => CompletionItemKind::KEYWORD,
            Some(NameKind::Type) => CompletionItemKind::CLASS,
            Some(NameKind::Symbol) if knows_all => CompletionItemKind::ENUM_MEMBER,
            Some(NameKind::Value) if knows_all => CompletionItemKind::CONSTANT,
            Some(NameKind::Symbol | NameKind::Value) => CompletionItemKind::VALUE,
            Some(NameKind::Function) => CompletionItemKind::FUNCTION,
            Some(NameKind::Parameter | NameKind::Variable) => CompletionItemKind::VARIABLE,
        }),
        detail: unless_empty(ty),
        sort_text: Some(format!("{rank:07}")),
        ..CompletionItem::default()
    };
    let words = file.document.completions(query.offset(file)?);
    Ok(json!(words.into_iter().enumerate().map(item).collect::<Vec<_>>()))
}

pub fn symbols(file: &Checked, query: &Query<'_>) -> Reply {
    let nested = nested_symbols(file, file.document.outline(), query.abilities);
    if query.abilities.nests_symbols {
        return Ok(json!(nested));
    }
    let flat = |symbol: &DocumentSymbol, container: &str| {
        json!({
            "name": symbol.name, "kind": symbol.kind, "containerName": container,
            "location": { "uri": file.source.uri.as_str(), "range": symbol.range },
        })
    };
    let with_parts = nested.iter().flat_map(|whole| {
        let parts = whole.children.iter().flatten().map(|part| flat(part, &whole.name));
        [flat(whole, "")].into_iter().chain(parts)
    });
    Ok(with_parts.collect())
}

#[expect(deprecated, reason = "the field must be given")]
fn nested_symbols(
    file: &Checked,
    headings: Vec<Heading>,
    abilities: &Abilities,
) -> Vec<DocumentSymbol> {
    let symbol = |heading: Heading| DocumentSymbol {
        name: heading.name.text,
        detail: unless_empty(heading.ty),
        kind: match heading.kind {
            NameKind::Type => SymbolKind::CLASS,
            NameKind::Symbol if abilities.knows_all_symbol_kinds => SymbolKind::ENUM_MEMBER,
            NameKind::Function => SymbolKind::FUNCTION,
            _ => SymbolKind::CONSTANT,
        },
        range: file.source.text.range(heading.span),
        selection_range: file.source.text.range(heading.name.span),
        children: Some(nested_symbols(file, heading.parts, abilities)),
        tags: None,
        deprecated: None,
    };
    headings.into_iter().map(symbol).collect()
}

/// Syntax errors are already marked, so saving such a file earns no further complaint.
pub fn formatting(file: &Checked, _: &Query<'_>) -> Reply {
    let text = &file.source.text;
    let new = match format("", text.as_str().as_bytes()) {
        Ok(new) => new,
        Err(Refusal::Syntax(..)) => return Ok(Value::Null),
        Err(why) => return Err(refusal(format!("cannot format this file: {why}"))),
    };
    // U+FFFD may stand for something else in the editor, so no edit covers one. The formatter
    // changes only white space, so each is still there.
    let (new, mark) = (String::from_utf8_lossy(&new), char::REPLACEMENT_CHARACTER);
    let (mut edits, mut start) = (Vec::new(), 0);
    for (old, new) in text.as_str().split(mark).zip(new.split(mark)) {
        let end = start + old.len() as u32;
        if old != new {
            let range = Range::new(text.position(start), text.position(end));
            edits.push(TextEdit::new(range, new.into()));
        }
        start = end + mark.len_utf8() as u32;
    }
    Ok(json!(edits))
}

fn unless_empty(text: String) -> Option<String> {
    (!text.is_empty()).then_some(text)
}
