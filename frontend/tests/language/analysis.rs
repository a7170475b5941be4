//! What editors and the REPL are told.

use boglc_frontend::analysis::NameKind;
use boglc_frontend::source::Sources;
use boglc_frontend::{Entry, Request, analyse, check};

const GAME: &str = "game G
type Maybe = Int & {None}
type Pair = (Int, Int)
origin : Pair
origin = (0, 0)
down : Maybe -> Maybe
down(m) = while m /= None do if m > 0 then m - 1 else ?rest
";

#[test]
fn names_are_resolved_even_in_a_broken_definition() {
    let mut sources = Sources::default();
    let file =
        sources.add("game.bgl", format!("{GAME}broken : Pair -> Int\nbroken(p) = down(p # 1 +"));
    let analysis = analyse(&sources, &Request::new(file));
    let on_line = |line| {
        let occurrences =
            analysis.occurrences.iter().filter(|each| sources.line(each.span) == line);
        let defined = |span| sources.line(span);
        let facts = occurrences.map(|each| {
            (sources.slice(each.span), each.kind, &*each.ty, each.definition.map(defined))
        });
        facts.collect::<Vec<_>>()
    };
    let down = ("down", NameKind::Function, "Maybe -> Maybe", Some(6));
    let m = |ty| ("m", NameKind::Parameter, ty, Some(7));
    let none = ("None", NameKind::Symbol, "Maybe", Some(2));
    assert_eq!(on_line(7), [down, m("Maybe"), m("Maybe"), none, m("Int"), m("Int")]);
    assert_eq!(on_line(9)[2..], [down, ("p", NameKind::Parameter, "Pair", Some(9))]);
    assert_eq!(analysis.loops[0].1, "m : Maybe");
    assert!(
        analysis.holes[0].1.starts_with("this hole needs a `Maybe`\nyou could use `m`, `None`")
    );
}

#[test]
fn an_expression_has_a_type_in_the_programs_own_names() {
    let type_of = |expression: &str| {
        let mut sources = Sources::default();
        let request = Request::new(sources.add("game.bgl", GAME));
        let entry = Entry::TypeOf(sources.add("<entry>", expression));
        check(&sources, &Request { entry, ..request }).entry_type()
    };
    let types = ["origin", "(None, 1)", "down", "not"].map(|each| type_of(each).unwrap());
    assert_eq!(types, ["Pair", "(Maybe, Int)", "Maybe -> Maybe", "Bool -> Bool"]);
    assert_eq!(type_of("down(True)"), None);
}
