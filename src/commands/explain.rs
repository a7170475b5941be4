//! `boglc explain FILE EXPR`

use crate::failure::{Failure, Outcome, cause, printable};
use crate::load::{self, Checked, Entry, Loaded, Texts};
use crate::report::Reporter;
use crate::{input, output, pointers, standard};
use boglc_frontend::eval::{self, ErrorKind, Value};
use boglc_frontend::explain::{self, Bounds, Explanation};
use clap::ValueHint;
use clap::builder::RangedU64ValueParser;
use std::io::{self, BufRead, BufReader, IsTerminal, Read};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Arguments {
    /// The program
    #[arg(value_hint = ValueHint::FilePath)]
    file: PathBuf,
    /// An expression, or the name of a function
    #[arg(value_name = "EXPR", allow_hyphen_values = true)]
    expression: String,
    /// Show how it is evaluated, instead of how it is typed
    #[arg(long)]
    eval: bool,
    /// Write proof trees for pdflatex
    #[arg(long)]
    latex: bool,
    /// What `input` reads, one literal a line [default: standard input]
    #[arg(long, value_name = "FILE", requires = "eval", value_hint = ValueHint::FilePath)]
    input: Option<PathBuf>,
    /// Where `random` starts
    #[arg(long, value_name = "N", default_value_t = eval::DEFAULT_SEED)]
    seed: u64,
    /// The most levels to show
    #[arg(long, value_name = "N", default_value = "30", value_parser = up_to(500))]
    depth: usize,
    /// The most steps to show
    #[arg(long, value_name = "N", default_value = "200", value_parser = up_to(100_000))]
    steps: usize,
    /// Write to this file, not to standard output
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    output: Option<PathBuf>,
    #[command(flatten)]
    language: load::Language,
}

fn up_to(most: u64) -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(1..=most)
}

pub fn execute(arguments: Arguments, reporter: Reporter) -> Outcome {
    let texts = arguments.language.read(&arguments.file)?;
    if let Some(pointer) = pointers::for_lesson(&arguments.expression)
        && arguments.expression.contains('-')
        && texts.check(Entry::TypeOf(&arguments.expression)).result.entry_type().is_none()
    {
        reporter.remark(&format!("note: {pointer}\n"));
    }
    if let Some(path) = &arguments.output {
        let sources =
            [Some(&*arguments.file), arguments.language.prelude(), arguments.input.as_deref()];
        output::spare_sources(path, sources.into_iter().flatten())?;
        output::spare_programs(path)?;
    }
    if arguments.eval {
        evaluation(&arguments, &texts, reporter)
    } else {
        typing(&arguments, &texts, reporter)
    }
}

impl Arguments {
    fn bounds(&self) -> Bounds {
        Bounds { depth: self.depth, steps: self.steps }
    }

    fn show(&self, explanation: &Explanation) -> Outcome {
        let text = if self.latex { explanation.latex() } else { explanation.text() };
        match &self.output {
            _ if explanation.is_empty() => Ok(()),
            Some(path) => output::write(path, text.as_bytes(), output::Kind::Text),
            None => output::print(text),
        }
    }
}

fn typing(arguments: &Arguments, texts: &Texts, reporter: Reporter) -> Outcome {
    let checked = texts.check(Entry::TypeOf(&arguments.expression));
    let Checked { sources, request, .. } = &checked;
    arguments.show(&explain::typing(sources, request, arguments.bounds()))?;
    checked.report(reporter).map(drop)
}

/// The seed fixes every draw, so when the input runs out it starts again with more.
fn evaluation(arguments: &Arguments, texts: &Texts, reporter: Reporter) -> Outcome {
    let loaded = texts.load(Entry::Expression(&arguments.expression), reporter)?;
    let Loaded { sources, request, program } = &loaded;
    let mut queue = Queue::default();
    if let Some(path) = &arguments.input {
        queue.add(&input::read(path)?.text, &loaded, path)?;
    }
    loop {
        let (explanation, result) = explain::evaluation_seeded(
            sources,
            request,
            program,
            &queue.values,
            arguments.bounds(),
            arguments.seed,
        );
        let error = result.err();
        let wants_more = error.is_some_and(|error| error.kind == ErrorKind::OutOfInput);
        if wants_more && arguments.input.is_none() && queue.ask(&loaded)? {
            continue;
        }
        arguments.show(&explanation)?;
        return match error.filter(|error| error.kind != ErrorKind::OutOfFuel) {
            Some(eval::Error { kind, span }) => {
                let file = printable(sources.name(span.file));
                reporter.remark(&format!("error: {file}:{}: {kind}", sources.line(span)));
                Err(Failure::Refused)
            }
            None => Ok(()),
        };
    }
}

#[derive(Default)]
struct Queue {
    values: Vec<Value>,
    lines_read: usize,
}

impl Queue {
    /// Takes a line from a terminal, or all of a pipe. False if there was nothing left.
    fn ask(&mut self, loaded: &Loaded) -> Outcome<bool> {
        let name = Path::new("standard input");
        let mut bytes = Vec::new();
        let read = if io::stdin().is_terminal() {
            standard::write_error("input> ");
            BufReader::new(standard::input()).read_until(b'\n', &mut bytes)
        } else {
            standard::input().take(input::MOST_BYTES as u64).read_to_end(&mut bytes)
        };
        read.map_err(|error| Failure::reading(name, cause(&error)))?;
        self.add(&boglc_frontend::decode(&bytes), loaded, name)?;
        Ok(!bytes.is_empty())
    }

    fn add(&mut self, text: &str, Loaded { program, .. }: &Loaded, origin: &Path) -> Outcome {
        for line in text.lines().map(str::trim) {
            self.lines_read += 1;
            if line.is_empty() || line.starts_with("--") {
                continue;
            }
            let parse = |text: &str| eval::parse_literal(program, program.input, text);
            let value = parse(line).or_else(|| parse(&format!("({line})"))).ok_or_else(|| {
                Failure::reading(
                    origin,
                    format!("line {} is not a literal of the type `Input`", self.lines_read),
                )
            })?;
            self.values.push(value);
        }
        Ok(())
    }
}
