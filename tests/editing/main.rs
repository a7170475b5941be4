//! The formatter and the language server.

mod client;
mod fmt_command;
mod fmt_properties;
mod fmt_style;
mod lsp_editors;
mod lsp_features;
mod lsp_protocol;
mod lsp_rename;
mod neovim;
#[path = "../support/mod.rs"]
mod support;

use std::path::{Path, PathBuf};

/// The first block in `language` of the manual's page on editors.
fn manual_block(language: &str) -> String {
    let page = std::fs::read_to_string(support::repository("docs/editors.md")).unwrap();
    let (_, rest) = page.split_once(&format!("```{language}\n")).unwrap();
    rest.split_once("```").unwrap().0.into()
}

/// The text of every case and every example.
fn sample_programs() -> Vec<String> {
    fn search(path: &Path) -> Vec<PathBuf> {
        let Ok(entries) = path.read_dir() else { return vec![path.into()] };
        entries.flat_map(|entry| search(&entry.unwrap().path())).collect()
    }
    let mut paths =
        ["tests/cases", "examples"].map(|top| search(&support::repository(top))).concat();
    paths.retain(|path| path.extension().is_some_and(|ending| ending == "bgl"));
    paths.sort();
    assert!(paths.len() > 100);
    paths.iter().map(|path| boglc_frontend::decode(&std::fs::read(path).unwrap())).collect()
}
