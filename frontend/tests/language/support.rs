//! Checking and running a program given as text.

use boglc_frontend::eval::{self, Limits, Outcome};
use boglc_frontend::source::Sources;
use boglc_frontend::typed::Program;
use boglc_frontend::{Checked, Diagnostic, Entry, Request, check, examples, limits};

pub fn on_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    std::thread::scope(|scope| {
        let builder = std::thread::Builder::new().stack_size(limits::STACK_BYTES);
        builder
            .spawn_scoped(scope, work)
            .unwrap()
            .join()
            .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

pub struct Compiled {
    pub sources: Sources,
    pub checked: Checked,
}

pub fn compile(text: &str, entry: Option<&str>, strict: bool) -> Compiled {
    let mut sources = Sources::default();
    let program = sources.add("game.bgl", text);
    let entry = entry.map_or(Entry::None, |entry| Entry::Expression(sources.add("<entry>", entry)));
    let checked =
        on_large_stack(|| check(&sources, &Request { entry, strict, ..Request::new(program) }));
    Compiled { sources, checked }
}

impl Compiled {
    pub fn report(&self) -> String {
        let render = |diagnostic: &Diagnostic| diagnostic.human(&self.sources, false) + "\n";
        self.checked.diagnostics.iter().map(render).collect::<Vec<_>>().join("\n")
    }

    pub fn codes(&self) -> Vec<&'static str> {
        self.checked.diagnostics.iter().map(|diagnostic| diagnostic.code.name()).collect()
    }

    pub fn program(&self) -> &Program {
        self.checked.program.as_ref().unwrap_or_else(|| panic!("refused:\n{}", self.report()))
    }

    /// `None` if an input is not a literal of the right type.
    pub fn run(&self, inputs: &[String], limits: Limits) -> Option<Outcome> {
        let program = self.program();
        let inputs: Option<Vec<_>> =
            inputs.iter().map(|text| eval::parse_literal(program, program.input, text)).collect();
        inputs.map(|inputs| on_large_stack(|| eval::run(program, &[], &inputs, limits)))
    }
}

/// Runs the examples in the comments of `text`, and says how many there were.
pub fn assert_examples_hold(text: &str, strict: bool) -> usize {
    let examples = examples::find(text);
    for example in &examples {
        let compiled = compile(text, Some(&example.expression), strict);
        let actual =
            match compiled.run(&example.inputs, Limits::default()).map(|outcome| outcome.result) {
                Some(Ok(value)) => Ok(value.display(compiled.program()).to_string()),
                Some(Err(error)) => Err(error.kind.to_string()),
                None => Err("bad input".into()),
            };
        let holds = example.expected.accepts(actual.as_deref().map_err(String::as_str));
        assert!(holds, "{}: expected {}, got {actual:?}", example.expression, example.expected);
    }
    examples.len()
}

/// The text of each fenced block that is marked with `language`.
pub fn fenced<'a>(markdown: &'a str, language: &str) -> Vec<&'a str> {
    let blocks = markdown.split("```").skip(1).step_by(2);
    blocks.filter_map(|block| block.strip_prefix(language)?.strip_prefix('\n')).collect()
}

/// `text` after the fixes of all its messages.
pub fn mended(text: &str, compiled: &Compiled) -> String {
    let mut edits: Vec<_> =
        compiled.checked.diagnostics.iter().flat_map(|each| &each.edits).collect();
    edits.sort_by_key(|edit| edit.span);
    let mut text = text.to_owned();
    edits.iter().rev().for_each(|edit| text.replace_range(edit.span.range(), &edit.replacement));
    text
}
