//! One HTML file that holds a game's WebAssembly module and the code that plays it.

mod bundle;

use base64::prelude::{BASE64_STANDARD, Engine};

macro_rules! page_files {
    ($($name:literal),*) => { &[$(include_str!(concat!("../page/", $name))),*] };
}

/// Each module comes after those that it imports.
const WORKER: &[&str] = page_files!("description.js", "machine.js", "worker.js");
const PAGE: &[&str] = page_files!(
    "description.js",
    "values.js",
    "wording.js",
    "literals.js",
    "problems.js",
    "saved.js",
    "session.js",
    "dom.js",
    "pieces.js",
    "board.js",
    "log.js",
    "controls.js",
    "view.js",
    "game.js",
    "main.js"
);

/// The page for a module from `boglc_codegen::wasm::module`.
pub fn page(title: &str, module: &[u8]) -> String {
    let scripts = format!(
        "<script type=\"text/plain\" id=\"module\">{}</script>\n\
         <script type=\"text/plain\" id=\"worker\">\n{}</script>\n\
         <script>\n{}</script>",
        BASE64_STANDARD.encode(module),
        bundle::script(WORKER),
        bundle::script(PAGE),
    );
    let lines: Vec<&str> = include_str!("../page/page.html").lines().map(str::trim).collect();
    (lines.join("\n") + "\n")
        .replace("/* {{style}} */", &bundle::style(include_str!("../page/game.css")))
        .replace("<!-- {{scripts}} -->", &scripts)
        // Last, so that nothing in the title is taken for a gap.
        .replace("{{title}}", &title.replace('&', "&amp;").replace('<', "&lt;"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_title_stays_text() {
        let page = page("</title><script>&amp;<!-- {{scripts}} -->", b"");
        let title = "<title>&lt;/title>&lt;script>&amp;amp;&lt;!-- {{scripts}} --></title>";
        assert!(page.contains(title));
    }

    #[test]
    fn no_script_ends_early() {
        let page = page("Game", b"</script><!--");
        assert_eq!(page.matches("</script").count(), 3);
        assert!(!page.contains("<!--"));
    }
}
