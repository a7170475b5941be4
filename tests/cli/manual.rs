//! The pages that describe the commands say what the commands do.

use crate::support::{Folder, repository};

fn page(path: &str) -> String {
    std::fs::read_to_string(repository(path)).unwrap()
}

/// The language and the text of each fenced block.
fn blocks(page: &str) -> impl Iterator<Item = (&str, &str)> {
    page.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap())
}

/// Adds each `bogl` block to the file, and runs the command of each `console` block.
#[test]
#[cfg_attr(windows, ignore = "needs a Unix shell")]
fn the_tutorial_can_be_followed() {
    let (folder, tutorial) = (Folder::empty(), page("docs/tutorial.md"));
    let mut program = String::new();
    for (language, text) in blocks(&tutorial) {
        if language == "bogl" {
            program += text;
            folder.write("squeeze.bgl", &program);
            folder.boglc(&["check", "squeeze.bgl", "--deny-warnings"]).succeeded();
        } else {
            let (command, shown) = text.split_once('\n').unwrap();
            let ran = folder.shell(&command.replace("$ boglc", "$BOGLC"));
            assert_eq!((ran.stdout + &ran.stderr).trim_end(), shown.trim_end(), "{command}");
        }
    }
    assert_eq!(folder.play("squeeze", "1 1\n1 4\n4 1\n2 4\n1 2\n3 4\n").last_line(), "CatWins");
}

#[test]
fn the_manual_has_every_option() {
    let manual = page("docs/cli.md") + &page("docs/marking.md");
    for command in [&[][..], &["run"], &["check"], &["repl"], &["test"]] {
        let help = Folder::empty().boglc(&[command, &["-h"]].concat());
        let options = help.succeeded().split_whitespace().filter(|word| word.starts_with("--"));
        for option in options.filter(|option| !["--", "--help"].contains(option)) {
            assert!(manual.contains(option), "{option}");
        }
    }
}

#[test]
fn every_example_game_is_listed_and_passes_its_own_tests() {
    let (shelf, list) = (repository("examples"), page("examples/README.md"));
    let tested = Folder::empty().boglc(&["test", "--timeout=100", shelf.to_str().unwrap()]);
    let rows = tested.succeeded().lines().take_while(|line| !line.is_empty());
    for line in rows.filter(|line| !line.contains("README.md")) {
        let (path, _) = line.rsplit_once(": ").unwrap();
        let (_, name) = path.rsplit_once(std::path::is_separator).unwrap();
        assert!(line.starts_with("ok") && list.contains(&format!("({name})")), "{line}");
        Folder::empty().boglc(&[shelf.join(name).to_str().unwrap()]).succeeded();
    }
}
