//! The questions about a place or a file, put into the protocol's types.
//!
//! An error is a sentence for the editor to show.

use super::workspace::Checked;
use boglc_frontend::analysis::NameKind;
use boglc_frontend::editor::{Completion, Heading};
use boglc_frontend::format::{Refusal, format};
use lsp_types::*;

type Reply<T> = Result<Option<T>, String>;

fn offset(file: &Checked, place: &TextDocumentPositionParams) -> u32 {
    file.source.text.offset(place.position)
}

pub fn edit_of(file: &Checked, edits: Vec<TextEdit>) -> WorkspaceEdit {
    WorkspaceEdit::new([(file.source.uri.clone(), edits)].into())
}

pub fn hover(file: &Checked, params: HoverParams) -> Reply<Hover> {
    let found = file.document.hover(offset(file, &params.text_document_position_params));
    Ok(found.map(|found| {
        let parts = [("bogl", &found.code), ("text", &found.remarks)];
        let written = parts.into_iter().filter(|(_, text)| !text.is_empty());
        let value = written.map(|(language, text)| fenced(language, text)).collect();
        Hover {
            contents: HoverContents::Markup(MarkupContent { kind: MarkupKind::Markdown, value }),
            range: Some(file.source.text.range(found.span)),
        }
    }))
}

/// A Markdown block that no text can close, so that a comment is never read as a link or an image.
fn fenced(language: &str, text: &str) -> String {
    let longest_run = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest_run.max(2) + 1);
    format!("{fence}{language}\n{text}\n{fence}\n")
}

pub fn definition(file: &Checked, params: GotoDefinitionParams) -> Reply<GotoDefinitionResponse> {
    let span = file.document.definition(offset(file, &params.text_document_position_params));
    Ok(span.map(|span| file.location(span).into()))
}

pub fn references(file: &Checked, params: ReferenceParams) -> Reply<Vec<Location>> {
    let offset = offset(file, &params.text_document_position);
    let left_out = file.document.definition(offset).filter(|_| !params.context.include_declaration);
    let spans = file.document.references(offset).into_iter().filter(|&span| Some(span) != left_out);
    Ok(Some(spans.map(|span| file.location(span)).collect()))
}

pub fn highlights(
    file: &Checked,
    params: DocumentHighlightParams,
) -> Reply<Vec<DocumentHighlight>> {
    let spans = file.document.references(offset(file, &params.text_document_position_params));
    let own = spans.into_iter().filter(|&span| file.document.owns(span));
    Ok(Some(
        own.map(|span| DocumentHighlight { range: file.source.text.range(span), kind: None })
            .collect(),
    ))
}

pub fn prepare_rename(
    file: &Checked,
    place: TextDocumentPositionParams,
) -> Reply<PrepareRenameResponse> {
    let span = file.document.renamable(offset(file, &place))?;
    Ok(Some(PrepareRenameResponse::Range(file.source.text.range(span))))
}

pub fn rename(file: &Checked, params: RenameParams) -> Reply<WorkspaceEdit> {
    let spans =
        file.document.rename(offset(file, &params.text_document_position), &params.new_name)?;
    let edit = |span| TextEdit::new(file.source.text.range(span), params.new_name.clone());
    Ok(Some(edit_of(file, spans.into_iter().map(edit).collect())))
}

pub fn completion(file: &Checked, params: CompletionParams) -> Reply<CompletionResponse> {
    let item = |(rank, Completion { word, kind, ty })| CompletionItem {
        label: word,
        kind: Some(match kind {
            None => CompletionItemKind::KEYWORD,
            Some(NameKind::Type) => CompletionItemKind::CLASS,
            Some(NameKind::Symbol) => CompletionItemKind::ENUM_MEMBER,
            Some(NameKind::Value) => CompletionItemKind::CONSTANT,
            Some(NameKind::Function) => CompletionItemKind::FUNCTION,
            Some(NameKind::Parameter | NameKind::Variable) => CompletionItemKind::VARIABLE,
        }),
        detail: unless_empty(ty),
        sort_text: Some(format!("{rank:07}")),
        ..CompletionItem::default()
    };
    let words = file.document.completions(offset(file, &params.text_document_position));
    Ok(Some(CompletionResponse::Array(words.into_iter().enumerate().map(item).collect())))
}

pub fn symbols(file: &Checked, _: DocumentSymbolParams) -> Reply<DocumentSymbolResponse> {
    Ok(Some(DocumentSymbolResponse::Nested(nested_symbols(file, file.document.outline()))))
}

#[expect(deprecated, reason = "the field must be given")]
fn nested_symbols(file: &Checked, headings: Vec<Heading>) -> Vec<DocumentSymbol> {
    let symbol = |heading: Heading| DocumentSymbol {
        name: heading.name.text,
        detail: unless_empty(heading.ty),
        kind: match heading.kind {
            NameKind::Type => SymbolKind::CLASS,
            NameKind::Symbol => SymbolKind::ENUM_MEMBER,
            NameKind::Function => SymbolKind::FUNCTION,
            _ => SymbolKind::CONSTANT,
        },
        range: file.source.text.range(heading.span),
        selection_range: file.source.text.range(heading.name.span),
        children: Some(nested_symbols(file, heading.parts)),
        tags: None,
        deprecated: None,
    };
    headings.into_iter().map(symbol).collect()
}

/// Syntax errors are already marked, so saving such a file earns no further complaint.
pub fn formatting(file: &Checked, _: DocumentFormattingParams) -> Reply<Vec<TextEdit>> {
    let text = &file.source.text;
    match format("", text.as_str().as_bytes()) {
        Ok(same) if same == text.as_str().as_bytes() => Ok(Some(Vec::new())),
        Ok(new) => {
            Ok(Some(vec![TextEdit::new(text.whole(), String::from_utf8_lossy(&new).into())]))
        }
        Err(Refusal::Syntax(..)) => Ok(None),
        Err(refusal) => Err(format!("cannot format this file: {refusal}")),
    }
}

fn unless_empty(text: String) -> Option<String> {
    (!text.is_empty()).then_some(text)
}
