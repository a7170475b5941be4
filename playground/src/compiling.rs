//! From a program to a game.

use crate::{PRELUDE_FILE, Work};
use boglc_codegen::wasm;
use boglc_frontend::source::{FileId, Sources};
use boglc_frontend::typed::Program;
use boglc_frontend::{Checked, Code, Entry, Request, check, decode, editor};
use boglc_lower::{Boards, ir, lower};
use serde::Serialize;
use serde_json::{Value, json};

/// The first error, in one sentence and as a terminal shows it.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Refusal {
    message: String,
    report: String,
    is_definition: bool,
}

pub fn type_of(work: &Work, expression: &str) -> Result<Value, Refusal> {
    let (_, checked) = accept(work, Some(expression), Entry::TypeOf)?;
    Ok(json!({ "type": checked.entry_type() }))
}

pub fn module(work: &Work, expression: Option<&str>) -> Result<Value, Refusal> {
    Ok(json!({ "module": encode(&lowered(work, expression)?)? }))
}

pub fn page(work: &Work) -> Result<Value, Refusal> {
    let module = lowered(work, None)?;
    Ok(json!({ "page": boglc_web::page(&module.interface.name, &encode(&module)?) }))
}

/// Without an expression, the game starts where `boglc run` would start it.
fn accept(
    work: &Work,
    expression: Option<&str>,
    entry: fn(FileId) -> Entry,
) -> Result<(Sources, Checked), Refusal> {
    let mut sources = Sources::default();
    let mut add = |name: &str, text: &str| sources.add(name, decode(text.as_bytes()));
    let prelude = (!work.prelude.is_empty()).then(|| add(PRELUDE_FILE, &work.prelude));
    let is_bare_expression = expression.is_some() && work.program.trim().is_empty();
    let program =
        add(&work.file_name(), if is_bare_expression { "game BoGL" } else { &work.program });
    let entry = expression.map_or(Entry::Default, |text| entry(add("<expression>", text)));
    let checked = check(&sources, &Request { prelude, entry, ..Request::new(program) });
    let Some(mut error) = checked.diagnostics.iter().find(|each| each.is_error()).cloned() else {
        return Ok((sources, checked));
    };
    if error.code == Code::NoEntry && error.edits.is_empty() {
        // The usual advice names an option of the command line.
        error.help = Some("define `play`, or type what to run in the line below".into());
    }
    let is_in_expression = error.span.file > program;
    Err(Refusal {
        report: error.human(&sources, false),
        message: error.message,
        is_definition: is_in_expression && expression.is_some_and(editor::looks_like_definition),
    })
}

pub fn typed(work: &Work, expression: Option<&str>) -> Result<(Sources, Program), Refusal> {
    let (sources, checked) = accept(work, expression, Entry::Expression)?;
    Ok((sources, checked.program.expect("a program without errors is typed")))
}

fn lowered(work: &Work, expression: Option<&str>) -> Result<ir::Module, Refusal> {
    let (sources, program) = typed(work, expression)?;
    let boards = if program.shows_boards() { Boards::None } else { Boards::Last };
    Ok(lower(&program, &sources, &boglc_lower::Options { optimise: true, boards }))
}

pub fn encode(module: &ir::Module) -> Result<Vec<u8>, Refusal> {
    wasm::module(module, &wasm::Options { optimise: true, check_memory: false }).map_err(|error| {
        Refusal { message: error.to_string(), report: error.to_string(), is_definition: false }
    })
}
