use crate::support::{self, Folder, Ran, terminal::Terminal};
use crate::{DOUBLE, ILL_TYPED, WARNED};

fn piped(source: &str, lines: &str) -> Ran {
    Folder::with_game(source).boglc_with_input(&["repl", "game.bgl"], lines)
}

#[test]
fn it_works_from_a_pipe_with_no_file() {
    let lines = "\u{FEFF}1 + 2\r\n\n-- a comment\n(not(True), -7 / 2)";
    let folder = Folder::empty();
    assert_eq!(folder.boglc_with_input(&["repl"], lines).succeeded(), "3\n(False, -4)\n");
    assert!(folder.entries().is_empty());
}

#[test]
fn an_expression_takes_only_the_input_that_it_needs() {
    let long = format!("{}5", " ".repeat(1000));
    let lines = format!("main\n4\n{long}\nmain + main\n1\n\n{long}\ndouble(6)\n");
    assert_eq!(piped(DOUBLE, &lines).succeeded(), "8\n5\n12\n12\n");
}

#[test]
fn mistakes_do_not_end_the_session() {
    let ran =
        piped(DOUBLE, "doubel(1)\n1 / double(0)\nmain\nRock\n:dance\n:t\n:l absent\ndouble(2)\n");
    assert_eq!(ran.succeeded(), "4\n");
    for complaint in ["doubel", "zero", "Rock", "`:dance`", "needs an expression", "`absent`"] {
        ran.failed(0, complaint);
    }
}

#[test]
fn a_definition_or_a_command_without_its_colon_gets_advice() {
    for definition in
        ["x = 3", "let x = 3", "f : Int", "f(a, b) = a", "b!(1, 1) = 2", "type T = {A}"]
    {
        assert!(piped(DOUBLE, definition).stderr.starts_with("error: Definitions go in a file"));
    }
    for expression in ["let x = 3 in y", "nope == 3", "if main = 3 then 1 else 2", "nope >= 1"] {
        assert!(!piped(DOUBLE, expression).stderr.contains("Definitions go"), "{expression}");
    }
    piped(DOUBLE, "exit").failed(0, "`:quit`");
    piped(DOUBLE, "help").failed(0, "`:help`");
}

#[test]
#[cfg_attr(windows, ignore = "needs a Unix shell")]
fn a_saved_script_may_be_in_any_encoding() {
    let folder = Folder::with_game("game G\ntype Input = {Café}\n");
    let utf_16 = "\u{FEFF}input\r\nCafé\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    for script in [utf_16, b"input\rCaf\xe9\r".to_vec()] {
        folder.write("script", script);
        assert_eq!(folder.shell("$BOGLC repl game.bgl <script").succeeded(), "Café\n");
    }
}

#[test]
fn types_are_shown_by_their_names_and_nothing_is_evaluated() {
    let source = "game G\ntype Hand = {Rock, Paper}\nf : (Hand, Int) -> Bool\nf(h, n) = True\n";
    let ran = piped(source, ":type (Rock, input)\n:t f\n:t not\n:t f(Rock, 1)\n");
    let types = "(Rock, input) : (Hand, Int)\nf : (Hand, Int) -> Bool\nnot : Bool -> Bool\n\
                 f(Rock, 1) : Bool\n";
    assert_eq!(ran.succeeded(), types);
}

#[test]
fn help_lists_the_commands_and_quit_leaves() {
    let ran = piped(DOUBLE, ":help\n:q\n777\n");
    assert!(ran.succeeded().contains(":reload") && !ran.stdout.contains("777"));
}

#[test]
fn a_programs_warnings_are_shown_once() {
    assert_eq!(piped(WARNED, "main\nmain\n").stderr.matches("game.bgl:4").count(), 1);
}

#[test]
fn a_file_that_does_not_load_leaves_the_definitions() {
    let folder = Folder::empty();
    folder.write("my game.bgl", DOUBLE);
    folder.write("wrong.bgl", ILL_TYPED);
    let lines = ":load '~/my game.bgl'\n:load wrong.bgl\ndouble(2)\n";
    let mut command = folder.boglc_command(&["repl"]);
    command.env("USERPROFILE", folder.root());
    let ran = support::run(command, lines);
    ran.failed(1, "wrong.bgl:4:8");
    assert_eq!(ran.stdout, "4\n");
    folder.boglc(&["repl", "absent.bgl"]).failed(2, "absent.bgl");
}

#[test]
fn it_ends_when_its_reader_leaves() {
    let folder = Folder::empty();
    folder.write("lines", "1\n2\n3\n");
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let lines = std::fs::File::open(folder.path("lines")).unwrap();
    let ended = folder.boglc_command(&["repl"]).stdin(lines).stdout(writer).output().unwrap();
    assert_eq!((ended.status.code(), &ended.stderr[..]), (Some(2), &b""[..]));
}

#[test]
fn a_prelude_needs_no_program() {
    let folder = Folder::empty();
    folder.write("prelude", "four : Int\nfour = 4\n");
    assert_eq!(
        folder.boglc_with_input(&["repl", "--prelude=prelude"], "four\n").succeeded(),
        "4\n"
    );
}

/// A session at a terminal.
struct Session(Terminal);

impl Session {
    fn start(folder: &Folder) -> Self {
        let mut session = Self(Terminal::start(&folder.boglc_command(&["repl", "game.bgl"])));
        session.wait_for_prompt("");
        session
    }

    #[track_caller]
    fn wait_for_prompt(&mut self, after: &str) {
        self.0.wait_until(after, |terminal| {
            let text = terminal.text();
            let (above, last) = text.rsplit_once('\n').unwrap_or_default();
            above.ends_with(after) && ["Double>", "BoGL>"].contains(&last)
        });
    }

    #[track_caller]
    fn ask(&mut self, keys: &str, answer: &str) {
        self.0.press(keys);
        self.wait_for_prompt(answer);
    }
}

#[test]
#[cfg_attr(windows, ignore = "needs a pseudo-terminal")]
fn lines_can_be_edited_completed_and_recalled_in_a_later_session() {
    let folder = Folder::with_game(DOUBLE);
    let mut session = Session::start(&folder);
    session.ask("dou\t(4)\x1b[D0\r", "Double> double(40)\n80");
    session.ask(":ty\t fore\t\r", "forever : Int -> Int");
    session.ask(":l g\t\r", ":l game.bgl\nLoaded game.bgl.");
    session.0.press("\x04");
    assert_eq!(session.0.finish(), 0);
    Session::start(&folder).ask("\x1b[A\x1b[A\x1b[A + 1\r", "double(40) + 1\n81");
}

#[test]
#[cfg_attr(windows, ignore = "needs a pseudo-terminal")]
fn an_expression_asks_for_its_input() {
    let mut session = Session::start(&Folder::with_game(DOUBLE));
    session.0.press("main\r");
    session.0.wait_for("number");
    session.ask("111\r", "222");
}

#[test]
#[cfg_attr(windows, ignore = "needs a pseudo-terminal")]
fn ctrl_c_returns_to_the_prompt() {
    let mut session = Session::start(&Folder::with_game(DOUBLE));
    session.0.press("half typed");
    session.0.wait_for("half typed");
    session.ask("\x03", "half typed");
    session.0.press("forever(input)\r");
    session.0.wait_for("number");
    session.0.press("123\r");
    session.0.wait_for("123");
    session.ask("\x03", "stopped");
    session.ask("double(4)\r", "8");
}

#[test]
#[cfg_attr(windows, ignore = "needs a pseudo-terminal")]
fn a_mended_file_is_reloaded() {
    let folder = Folder::with_game(ILL_TYPED);
    let mut session = Session::start(&folder);
    session.wait_for_prompt("Mend it, then type :reload.");
    folder.write("game.bgl", DOUBLE);
    session.ask(":r\r", "Loaded game.bgl.");
    session.ask("double(21)\r", "42");
}

#[test]
#[cfg_attr(windows, ignore = "needs a pseudo-terminal")]
fn lines_sent_together_are_each_answered_and_moves_go_to_the_game() {
    let lines = "double(100)\rmain + main\r1000\r2000\rdouble(200)\r";
    for keys in [lines.into(), lines.replace('\r', "\n"), format!("\x1b[200~{lines}\x1b[201~")] {
        let mut session = Session::start(&Folder::with_game(DOUBLE));
        session.ask(&keys, "\n400");
        let screen = session.0.text();
        assert!(screen.contains("\n200\n") && screen.contains("6000\n"), "{screen}");
        session.ask("double(7)\r", "14");
    }
}
