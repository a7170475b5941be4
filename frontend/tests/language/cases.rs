use crate::support::*;

#[test]
fn cases() {
    for folder in
        std::fs::read_dir("../tests/cases").unwrap().flatten().filter(|f| f.path().is_dir())
    {
        for file in std::fs::read_dir(folder.path()).unwrap().flatten() {
            let text = std::fs::read_to_string(file.path()).unwrap();
            let modes: &[bool] = if text.contains("-- also strict") {
                &[false, true]
            } else if text.contains("--strict") {
                &[true]
            } else {
                &[false]
            };
            for &strict in modes {
                let t = std::time::Instant::now();
                assert_examples_hold(&text, strict);
                let c = compile(&text, None, strict);
                if strict == modes[0] {
                    println!("==== {:?} {:?}\n{}", file.file_name(), t.elapsed(), c.report());
                }
                let lines = |e: bool| {
                    c.checked
                        .diagnostics
                        .iter()
                        .filter(|d| d.is_error() == e)
                        .map(|d| c.sources.line(d.span) as usize)
                        .collect::<Vec<_>>()
                };
                for (n, l) in text.lines().enumerate() {
                    if l.ends_with("-- error here") {
                        assert_eq!(lines(true)[0], n + 1);
                    }
                    if l.ends_with("-- warning here") {
                        assert_eq!(lines(false), [n + 1]);
                    }
                }
            }
        }
    }
}
