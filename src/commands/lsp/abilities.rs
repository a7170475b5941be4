//! What the editor says that it can do.

use serde_json::Value;

#[derive(Default)]
pub struct Abilities {
    pub reads_markdown: bool,
    pub nests_symbols: bool,
    pub has_code_actions: bool,
    pub prepares_rename: bool,
    pub shows_related_places: bool,
    /// An editor that lists the kinds it knows promises to cope with the others.
    pub knows_all_completion_kinds: bool,
    pub knows_all_symbol_kinds: bool,
}

impl Abilities {
    /// A client that says nothing about documents is a script, and is given everything.
    pub fn read(capabilities: &Value) -> Self {
        let declared = &capabilities["textDocument"];
        let has = |path: &str, holds: fn(&Value) -> bool| {
            declared.is_null() || declared.pointer(path).is_some_and(holds)
        };
        let is_on = |value: &Value| *value == true;
        Self {
            reads_markdown: has("/hover/contentFormat/0", |first| *first == "markdown"),
            nests_symbols: has("/documentSymbol/hierarchicalDocumentSymbolSupport", is_on),
            has_code_actions: has("/codeAction/codeActionLiteralSupport", Value::is_object),
            prepares_rename: has("/rename/prepareSupport", is_on),
            shows_related_places: has("/publishDiagnostics/relatedInformation", is_on),
            knows_all_completion_kinds: has(
                "/completion/completionItemKind/valueSet",
                Value::is_array,
            ),
            knows_all_symbol_kinds: has("/documentSymbol/symbolKind/valueSet", Value::is_array),
        }
    }
}
