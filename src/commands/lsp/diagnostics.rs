//! Errors and warnings, and their fixes as code actions.

use super::abilities::Abilities;
use super::requests::{Query, Reply, edit_of};
use super::workspace::Checked;
use boglc_frontend as frontend;
use lsp_types::{DiagnosticSeverity, Range, TextEdit};
use serde_json::{Value, json};

pub fn all(file: &Checked, abilities: &Abilities) -> Value {
    let unreadable = file.prelude.as_ref().err();
    let unreadable = unreadable.map(|why| at_top("file", true, format!("the prelude: {why}")));
    let found = file.document.diagnostics().iter();
    let shown = found.filter(|found| found.is_error() || file.document.owns(found.span));
    let shown = shown.map(|found| convert(file, found, abilities));
    let diagnostics: Value = unreadable.into_iter().chain(shown).collect();
    let mut all = json!({ "uri": file.source.uri.as_str(), "diagnostics": diagnostics });
    if let Some(version) = file.version {
        all["version"] = version.into();
    }
    all
}

pub fn fixes(file: &Checked, query: &Query<'_>) -> Reply {
    let asked = Range::new(query.position("/range/start")?, query.position("/range/end")?);
    let kinds = query.params["context"]["only"].as_array();
    let is_wanted = query.abilities.has_code_actions
        && kinds.is_none_or(|kinds| kinds.iter().any(|kind| kind == "quickfix" || kind == ""));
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
        Some(json!({
            "title": title.split_whitespace().collect::<Vec<_>>().join(" "),
            "kind": "quickfix",
            "diagnostics": [convert(file, found, query.abilities)],
            "edit": edit_of(file, edits),
        }))
    };
    let all = file.document.diagnostics().iter();
    Ok(all.filter(|found| is_wanted && !found.edits.is_empty()).filter_map(fix).collect())
}

fn convert(file: &Checked, found: &frontend::Diagnostic, abilities: &Abilities) -> Value {
    let relate = |span, text: &str| json!({ "location": file.location(span), "message": text });
    let mut related: Vec<_> =
        found.related.iter().map(|(span, label)| relate(*span, label)).collect();
    let mut shown = at_top(found.code.name(), found.is_error(), message(found));
    if file.document.owns(found.span) {
        shown["range"] = json!(file.source.text.range(found.span));
    } else {
        shown["message"] = format!("in the prelude: {}", message(found)).into();
        related.insert(0, relate(found.span, &found.message));
    }
    if abilities.shows_related_places {
        shown["relatedInformation"] = related.into();
    }
    shown
}

fn at_top(code: &str, is_error: bool, message: String) -> Value {
    json!({
        "range": Range::default(),
        "severity": if is_error { DiagnosticSeverity::ERROR } else { DiagnosticSeverity::WARNING },
        "code": code,
        "source": "boglc",
        "message": message,
    })
}

fn message(found: &frontend::Diagnostic) -> String {
    let heading = [&found.message, &found.label].into_iter().filter(|line| !line.is_empty());
    let notes = found.notes.iter().map(|note| format!("note: {note}"));
    let help = found.help.iter().map(|help| format!("help: {help}"));
    heading.cloned().chain(notes).chain(help).collect::<Vec<_>>().join("\n")
}
