//! The custom section: as JSON, what [`boglc_abi::Game`] tells a native runtime.

use super::function::Links;
use super::{NAMESPACE, recursive_routines};
use crate::unit::Unit;
use boglc_lower::ir::Site;
use serde_json::{Map, Value, json};
use wasm_encoder::CustomSection;

pub fn section(unit: &Unit, links: &Links) -> CustomSection<'static> {
    let interface = &unit.module.interface;
    let types = interface.types.iter().map(|ty| {
        json!({ "base": format!("{:?}", ty.base), "elements": ty.elements, "symbols": ty.symbols })
    });
    let parameters =
        interface.parameters.iter().map(|(name, ty)| json!({ "name": name, "type": ty }));
    let shows =
        interface.shows.iter().map(|show| json!({ "pieces": show.pieces, "types": show.types }));
    let recursions = interface.recursions.iter().map(|(name, site)| culprit(name, *site));
    let recursive_functions = recursive_routines(unit).map(|(id, function)| {
        (links.functions[id].to_string(), culprit(function.source_name(), function.site))
    });
    let state = links.memory.addresses[unit.symbols.state_data];
    let description = json!({
        "name": interface.name,
        "symbols": interface.symbols,
        "types": Value::from_iter(types),
        "input": interface.input,
        "result": interface.result,
        "content": interface.content,
        "width": interface.board_width,
        "height": interface.board_height,
        "parameters": Value::from_iter(parameters),
        "shows": Value::from_iter(shows),
        "draws": interface.draws,
        "places": unit.module.placing_functions()[unit.module.entry],
        "readsColumn": interface.reads_column,
        "files": interface.files,
        "recursions": Value::from_iter(recursions),
        "recursiveFunctions": Map::from_iter(recursive_functions),
        "state": { "start": state, "end": state + unit.symbols.state.bytes as u32 },
        "heap": links.memory.heap(),
    });
    CustomSection { name: NAMESPACE.into(), data: description.to_string().into_bytes().into() }
}

fn culprit(name: &str, site: Site) -> Value {
    json!({ "name": name, "file": site.file(), "line": site.line() })
}
