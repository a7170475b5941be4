//! Semantic tokens.

use super::requests::{Query, Reply};
use super::workspace::Checked;
use boglc_frontend::analysis::NameKind;
use boglc_frontend::editor::Colour;
use lsp_types::{
    Position, Range, SemanticToken, SemanticTokenModifier, SemanticTokenType, SemanticTokens,
    SemanticTokensLegend,
};
use serde_json::json;

const TYPES: [SemanticTokenType; 10] = [
    SemanticTokenType::COMMENT,
    SemanticTokenType::KEYWORD,
    SemanticTokenType::NUMBER,
    SemanticTokenType::OPERATOR,
    SemanticTokenType::TYPE,
    SemanticTokenType::ENUM_MEMBER,
    SemanticTokenType::FUNCTION,
    SemanticTokenType::PARAMETER,
    SemanticTokenType::VARIABLE,
    SemanticTokenType::STRING,
];

pub fn legend() -> SemanticTokensLegend {
    let modifiers = [SemanticTokenModifier::DECLARATION, SemanticTokenModifier::DEFAULT_LIBRARY];
    SemanticTokensLegend { token_types: TYPES.into(), token_modifiers: modifiers.into() }
}

/// A place in [`TYPES`].
fn type_of(colour: Colour) -> u32 {
    match colour {
        Colour::Comment => 0,
        Colour::Keyword => 1,
        Colour::Number => 2,
        Colour::Operator => 3,
        Colour::Name(NameKind::Type) => 4,
        Colour::Name(NameKind::Symbol) => 5,
        Colour::Name(NameKind::Function) => 6,
        Colour::Name(NameKind::Parameter) => 7,
        Colour::Name(NameKind::Value | NameKind::Variable) => 8,
        Colour::Text => 9,
    }
}

pub fn tokens(file: &Checked, _: &Query<'_>) -> Reply {
    let (mut data, mut last) = (Vec::new(), Position::default());
    for coloured in file.document.colours() {
        let pieces = file.source.text.ranges_by_line(coloured.span);
        for Range { start, end } in pieces.filter(|piece| piece.start != piece.end) {
            data.push(SemanticToken {
                delta_line: start.line - last.line,
                delta_start: start.character
                    - if start.line == last.line { last.character } else { 0 },
                length: end.character - start.character,
                token_type: type_of(coloured.colour),
                token_modifiers_bitset: u32::from(coloured.is_definition)
                    | u32::from(coloured.is_builtin) << 1,
            });
            last = start;
        }
    }
    Ok(json!(SemanticTokens { result_id: None, data }))
}
