//! Every code has a lesson, whose programs are what they claim to be, and a snapshot.

use crate::support::{Compiled, fenced};
use boglc_frontend::source::Sources;
use boglc_frontend::{Code, Entry, Request, check, examples};

const PAGE: &str = include_str!("../../../docs/errors.md");

fn compile(text: &str, code: Code) -> Compiled {
    let mut sources = Sources::default();
    let entry = if code == Code::NoEntry { Entry::Default } else { Entry::None };
    let request = Request {
        entry,
        strict: text.contains("--strict"),
        ..Request::new(sources.add("game.bgl", text))
    };
    let mut checked = check(&sources, &request);
    checked.diagnostics.extend(examples::near_misses(&sources, request.program));
    Compiled { checked, sources }
}

#[test]
fn the_wrong_program_gets_the_code_and_the_right_one_gets_nothing() {
    let sections: Vec<_> = PAGE.split("\n## ").skip(1).collect();
    assert_eq!(sections.len(), Code::ALL.len());
    for (&code, section) in Code::ALL.iter().zip(sections) {
        assert_eq!(section.lines().next(), Some(code.name()));
        let [wrong, right] = fenced(section, "bogl")[..] else { panic!("{section}") };
        assert!(wrong.lines().chain(right.lines()).all(|line| code.lesson().contains(line)));
        let wrong = compile(wrong, code);
        assert_eq!(wrong.codes(), [code.name()], "{}", wrong.report());
        assert_eq!(wrong.checked.program.is_none(), code.is_error());
        assert_eq!(compile(right, code).report(), "");
        insta::assert_snapshot!(code.name(), wrong.report());
    }
}

#[test]
fn a_code_is_found_by_its_name() {
    assert_eq!("Loop-Body".parse(), Ok(Code::LoopBody));
    assert!("loop-bdy".parse::<Code>().unwrap_err().ends_with("did you mean `loop-body`?"));
}
