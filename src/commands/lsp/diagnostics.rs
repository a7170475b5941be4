//! Errors and warnings, and their fixes as code actions.

use super::requests::edit_of;
use super::workspace::Checked;
use boglc_frontend as frontend;
use lsp_types::{
    CodeAction, CodeActionKind, CodeActionOrCommand, CodeActionParams, CodeActionResponse,
    Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, NumberOrString,
    PublishDiagnosticsParams, Range, TextEdit,
};

pub fn all(file: &Checked) -> PublishDiagnosticsParams {
    let unreadable = file.prelude.as_ref().err().map(|why| Diagnostic {
        severity: Some(DiagnosticSeverity::ERROR),
        ..at_top("file", format!("the prelude: {why}"))
    });
    let found = file.document.diagnostics().iter();
    let shown = found.filter(|found| found.is_error() || file.document.owns(found.span));
    let diagnostics = unreadable.into_iter().chain(shown.map(|found| convert(file, found)));
    PublishDiagnosticsParams::new(
        file.source.uri.clone(),
        diagnostics.collect(),
        Some(file.version),
    )
}

pub fn fixes(
    file: &Checked,
    params: CodeActionParams,
) -> Result<Option<CodeActionResponse>, String> {
    let asked = params.range;
    let fix = |found: &frontend::Diagnostic| {
        let owned = |span| file.document.owns(span).then(|| file.source.text.range(span));
        let place = owned(found.span)?;
        // A beginner should not have to hit the very word.
        if place.end.line < asked.start.line || asked.end.line < place.start.line {
            return None;
        }
        let edit = |edit: &frontend::Edit| {
            Some(TextEdit::new(owned(edit.span)?, edit.replacement.clone()))
        };
        let edits = found.edits.iter().map(edit).collect::<Option<_>>()?;
        let title = found.help.as_ref().unwrap_or(&found.message);
        Some(CodeActionOrCommand::CodeAction(CodeAction {
            title: title.split_whitespace().collect::<Vec<_>>().join(" "),
            kind: Some(CodeActionKind::QUICKFIX),
            diagnostics: Some(vec![convert(file, found)]),
            edit: Some(edit_of(file, edits)),
            ..CodeAction::default()
        }))
    };
    let fixable = file.document.diagnostics().iter().filter(|found| !found.edits.is_empty());
    Ok(Some(fixable.filter_map(fix).collect()))
}

fn convert(file: &Checked, found: &frontend::Diagnostic) -> Diagnostic {
    let relate = |span, message: &str| DiagnosticRelatedInformation {
        location: file.location(span),
        message: message.into(),
    };
    let mut related: Vec<_> =
        found.related.iter().map(|(span, label)| relate(*span, label)).collect();
    let mut shown = at_top(found.code.name(), message(found));
    if file.document.owns(found.span) {
        shown.range = file.source.text.range(found.span);
    } else {
        shown.message.insert_str(0, "in the prelude: ");
        related.insert(0, relate(found.span, &found.message));
    }
    let severity =
        if found.is_error() { DiagnosticSeverity::ERROR } else { DiagnosticSeverity::WARNING };
    Diagnostic { severity: Some(severity), related_information: Some(related), ..shown }
}

fn at_top(code: &str, message: String) -> Diagnostic {
    Diagnostic {
        code: Some(NumberOrString::String(code.into())),
        source: Some("boglc".into()),
        ..Diagnostic::new_simple(Range::default(), message)
    }
}

fn message(found: &frontend::Diagnostic) -> String {
    let heading = [&found.message, &found.label].into_iter().filter(|line| !line.is_empty());
    let notes = found.notes.iter().map(|note| format!("note: {note}"));
    let help = found.help.iter().map(|help| format!("help: {help}"));
    heading.cloned().chain(notes).chain(help).collect::<Vec<_>>().join("\n")
}
