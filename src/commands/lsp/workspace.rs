//! The files that the editor has open, the settings, and each file's latest check.

use super::address::Address;
use super::text::Text;
use crate::{input, programs, system};
use boglc_frontend::editor::{Context, Document};
use boglc_frontend::source::Span;
use lsp_types::TextDocumentContentChangeEvent;
use serde_json::{Value, json};
use std::cell::OnceCell;
use std::path::{self, Path, PathBuf};

pub struct Workspace {
    /// Where a prelude's relative path starts, if not in the current folder.
    root: PathBuf,
    prelude: Option<PathBuf>,
    strict: bool,
    files: Vec<OpenFile>,
}

struct OpenFile {
    source: Source,
    version: Option<i64>,
    checked: OnceCell<Checked>,
    is_published: bool,
    /// A change could not be understood, so the editor holds some other text.
    is_stale: bool,
}

#[derive(Clone)]
pub struct Source {
    pub uri: Address,
    pub text: Text,
}

pub struct Checked {
    pub source: Source,
    pub version: Option<i64>,
    pub document: Document,
    /// The prelude that it was checked with, or why that could not be read.
    pub prelude: Result<Option<Source>, String>,
}

impl Checked {
    pub fn location(&self, span: Span) -> Value {
        let source = match &self.prelude {
            Ok(Some(prelude)) if !self.document.owns(span) => prelude,
            _ => &self.source,
        };
        json!({ "uri": source.uri.as_str(), "range": source.text.range(span) })
    }
}

impl Workspace {
    pub fn new(prelude: Option<PathBuf>, strict: bool) -> Self {
        Self { root: PathBuf::new(), prelude, strict, files: Vec::new() }
    }

    pub fn set_root(&mut self, root: &Address) {
        self.root = root.file().map(Path::to_owned).unwrap_or_default();
    }

    /// Takes `prelude` and `strict`, alone or under `bogl`. What is absent stays as it is.
    pub fn configure(&mut self, settings: &Value) {
        let settings = settings.get("bogl").unwrap_or(settings);
        if let Some(prelude) = settings["prelude"].as_str() {
            self.prelude = (!prelude.is_empty()).then(|| prelude.into());
        }
        self.strict = settings["strict"].as_bool().unwrap_or(self.strict);
        self.forget_checks();
    }

    pub fn open(&mut self, uri: Address, version: Option<i64>, text: Text) {
        self.close(&uri);
        let source = Source { uri, text };
        self.files.push(OpenFile {
            source,
            version,
            checked: OnceCell::new(),
            is_published: false,
            is_stale: false,
        });
    }

    pub fn change(
        &mut self,
        uri: Address,
        version: Option<i64>,
        changes: Vec<TextDocumentContentChangeEvent>,
    ) {
        let Some(file) = self.file(&uri) else { return };
        let apply = |text: Text, change: TextDocumentContentChangeEvent| match change.range {
            Some(range) => text.edited(range, &change.text),
            None => Text::new(change.text),
        };
        if !file.is_stale || changes.iter().any(|change| change.range.is_none()) {
            self.open(uri, version, changes.into_iter().fold(file.source.text.clone(), apply));
        }
    }

    /// Until the editor sends the whole text again, nothing is known of the file.
    pub fn lose_track(&mut self, uri: &Address) {
        for file in self.files.iter_mut().filter(|file| file.source.uri == *uri) {
            file.is_stale = true;
        }
    }

    pub fn close(&mut self, uri: &Address) {
        self.files.retain(|file| file.source.uri != *uri);
        if self.is_prelude(uri.path()) {
            self.forget_checks();
        }
    }

    /// For when the prelude may have changed.
    pub fn forget_checks(&mut self) {
        for file in &mut self.files {
            (file.checked, file.is_published) = (OnceCell::new(), false);
        }
    }

    /// A file whose diagnostics the editor has not been sent. It now counts as sent.
    pub fn next_unpublished(&mut self) -> Option<Address> {
        let file = self.files.iter_mut().find(|file| !file.is_published)?;
        file.is_published = true;
        Some(file.source.uri.clone())
    }

    pub fn checked(&self, uri: &Address) -> Option<&Checked> {
        let file = self.file(uri).filter(|file| !file.is_stale)?;
        Some(file.checked.get_or_init(|| self.check(file)))
    }

    fn file(&self, uri: &Address) -> Option<&OpenFile> {
        self.files.iter().find(|file| file.source.uri == *uri)
    }

    fn check(&self, OpenFile { source, version, .. }: &OpenFile) -> Checked {
        let is_prelude =
            self.is_prelude(source.uri.path()) || programs::is_prelude(source.uri.path());
        let path = self.prelude_path().filter(|_| !is_prelude);
        let prelude = path.map(|path| self.read_prelude(&path)).transpose();
        let read = prelude.iter().flatten().next();
        let texts = read.map(|prelude| (prelude.uri.name(), prelude.text.as_str().into()));
        let context = Context { prelude: texts, is_prelude, strict: self.strict };
        let document = Document::new(&source.uri.name(), source.text.as_str(), context);
        Checked { source: source.clone(), version: *version, document, prelude }
    }

    fn prelude_path(&self) -> Option<PathBuf> {
        path::absolute(self.root.join(self.prelude.as_ref()?)).ok()
    }

    fn is_prelude(&self, path: &Path) -> bool {
        let prelude = self.prelude_path();
        prelude.is_some_and(|prelude| prelude == path || system::same_file(&prelude, path))
    }

    /// What the editor holds comes before what is on the disk. An old version of it does not.
    fn read_prelude(&self, path: &Path) -> Result<Source, String> {
        let mut open = self.files.iter().map(|file| &file.source);
        if let Some(source) = open.find(|s| s.uri.file().is_some_and(|f| self.is_prelude(f))) {
            return Ok(source.clone());
        }
        let read = input::read(path).map_err(|failure| failure.to_string())?;
        Ok(Source { uri: Address::of_file(path), text: Text::new(read.text) })
    }
}
