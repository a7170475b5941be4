//! What the editor asks as a program is written.

use crate::offsets::Offsets;
use crate::problem::problem;
use crate::{PRELUDE_FILE, Part, Work};
use boglc_frontend::editor::{self, Colour, Context, Document};
use boglc_frontend::format::{self, Refusal};
use serde_json::{Value, json};

fn document(work: &Work, part: Part) -> Document {
    let is_prelude = part == Part::Prelude;
    let prelude = (!is_prelude).then(|| (PRELUDE_FILE.to_owned(), work.prelude.clone()));
    let context = Context { prelude, is_prelude, ..Context::default() };
    Document::new(&work.file_name(), work.text(part), context)
}

pub fn analyse(work: &Work) -> Value {
    let (program, prelude) = (document(work, Part::Program), document(work, Part::Prelude));
    let (in_program, in_prelude) = (Offsets::new(&work.program), Offsets::new(&work.prelude));
    let place = |span| {
        let (part, [from, to]) = match program.owns(span) {
            true => (Part::Program, in_program.range(span)),
            false => (Part::Prelude, in_prelude.range(span)),
        };
        json!({ "part": part, "from": from, "to": to })
    };
    // An empty page is no mistake.
    let is_blank = work.program.trim().is_empty();
    let found = program.diagnostics().iter().filter(|each| !(is_blank && program.owns(each.span)));
    json!({
        "problems": Value::from_iter(found.map(|each| problem(each, place))),
        "colours": {
            "program": colours(&program, &in_program),
            "prelude": colours(&prelude, &in_prelude),
        },
    })
}

fn colours(document: &Document, offsets: &Offsets) -> Value {
    let colours = document.colours().into_iter().map(|coloured| {
        let [from, to] = offsets.range(coloured.span);
        let name = match coloured.colour {
            Colour::Name(kind) => format!("{kind:?}"),
            other => format!("{other:?}"),
        };
        json!([from, to, name.to_lowercase()])
    });
    colours.collect()
}

pub fn hover(work: &Work, part: Part, at: u32) -> Value {
    let offsets = Offsets::new(work.text(part));
    document(work, part).hover(offsets.bytes(at)).map_or(Value::Null, |hover| {
        let [from, to] = offsets.range(hover.span);
        json!({ "from": from, "to": to, "code": hover.code, "remarks": hover.remarks })
    })
}

pub fn complete(work: &Work, part: Part, at: u32) -> Value {
    let words = document(work, part).completions(Offsets::new(work.text(part)).bytes(at));
    words.iter().map(|each| json!({ "word": each.word, "type": each.ty })).collect()
}

pub fn format(text: &str) -> Value {
    match format::format("", text.as_bytes()) {
        Ok(bytes) => json!({ "text": String::from_utf8_lossy(&bytes) }),
        Err(Refusal::Syntax(sources, errors)) => {
            let line = sources.line(errors[0].span);
            json!({ "refusal": format!("mend the mistake on line {line} first") })
        }
        Err(refusal) => json!({ "refusal": refusal.to_string() }),
    }
}

pub fn decode(bytes: &[u8]) -> Value {
    if let Some(objection) = boglc_frontend::objection_to_file(bytes) {
        return json!({ "refusal": objection });
    }
    let text = boglc_frontend::decode(bytes);
    let kind = match editor::is_prelude(&text) {
        _ if text.starts_with(boglc_playtest::Fault::SAVED_GAME_HEADER) => "saved game",
        true => "prelude",
        false => "program",
    };
    json!({ "kind": kind, "text": text })
}
