//! Joins the page's files and trims them, so that building boglc needs no JavaScript tool.
//!
//! It reads lines, not JavaScript, and so relies on how the files are written: laid out by
//! Prettier, with no name defined at the top of two modules, no renaming import, no template
//! literal that spans lines, and no `/*` but those that start comments.

/// ES modules as one classic script, which is all that a worker may run in a page from a file.
pub fn script(modules: &[&str]) -> String {
    let mut script = String::from("\"use strict\";{\n");
    let mut is_in_import = false;
    for line in modules.iter().flat_map(|module| code_lines(module)) {
        is_in_import |= line.starts_with("import ");
        if is_in_import {
            is_in_import = !line.ends_with(';');
            continue;
        }
        script += line.strip_prefix("export ").unwrap_or(&line);
        script += "\n";
    }
    script + "}\n"
}

pub fn style(sheet: &str) -> String {
    let join = |line: String| match line.as_bytes() {
        [.., b';'] => line.replacen(": ", ":", 1),
        [.., b' ', b'{'] => line.replace(" {", "{"),
        [.., b'}'] => line + "\n",
        _ => line + " ",
    };
    code_lines(sheet).map(join).collect()
}

/// Without indentation, comments or blank lines.
fn code_lines(source: &str) -> impl Iterator<Item = String> {
    let mut is_in_comment = false;
    source.lines().filter_map(move |line| {
        let (mut rest, mut code) = (line.trim(), String::new());
        while !rest.starts_with("//") {
            let marker = if is_in_comment { "*/" } else { "/*" };
            let (before, after) = rest.split_once(marker).unzip();
            if !is_in_comment {
                code += before.unwrap_or(rest);
            }
            let Some(after) = after else { break };
            (rest, is_in_comment) = (after.trim_start(), !is_in_comment);
        }
        Some(code).filter(|code| !code.is_empty())
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn modules_become_one_script() {
        let first = "// A /* note.\n/**\n * More.\n */\nexport const a = /** @type {A} */ (1);\n";
        let second = "import {\n  a,\n} from \"./a.js\";\n\nif (a) {\n  b(\"//\");\n}\n";
        let joined = "\"use strict\";{\nconst a = (1);\nif (a) {\nb(\"//\");\n}\n}\n";
        assert_eq!(script(&[first, second]), joined);
    }
}
