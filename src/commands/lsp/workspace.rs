//! The files that the editor has open, the settings, and each file's latest check.

use super::text::Text;
use crate::failure::Failure;
use crate::{input, system};
use boglc_frontend::editor::{Context, Document};
use boglc_frontend::source::Span;
use lsp_types::{Location, TextDocumentContentChangeEvent, Uri};
use serde_json::Value;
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
    version: i32,
    checked: OnceCell<Checked>,
    is_published: bool,
}

#[derive(Clone)]
pub struct Source {
    pub uri: Uri,
    pub text: Text,
}

pub struct Checked {
    pub source: Source,
    pub version: i32,
    pub document: Document,
    /// The prelude that it was checked with, or why that could not be read.
    pub prelude: Result<Option<Source>, String>,
}

impl Checked {
    pub fn location(&self, span: Span) -> Location {
        let source = match &self.prelude {
            Ok(Some(prelude)) if !self.document.owns(span) => prelude,
            _ => &self.source,
        };
        Location::new(source.uri.clone(), source.text.range(span))
    }
}

impl Workspace {
    pub fn new(prelude: Option<PathBuf>, strict: bool) -> Self {
        Self { root: PathBuf::new(), prelude, strict, files: Vec::new() }
    }

    pub fn set_root(&mut self, root: &Uri) {
        self.root = path_of(root).unwrap_or_default();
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

    pub fn open(&mut self, uri: Uri, version: i32, text: Text) {
        self.close(&uri);
        let source = Source { uri, text };
        self.files.push(OpenFile {
            source,
            version,
            checked: OnceCell::new(),
            is_published: false,
        });
    }

    pub fn change(&mut self, uri: Uri, version: i32, changes: Vec<TextDocumentContentChangeEvent>) {
        let Some(file) = self.file(&uri) else { return };
        let apply = |text: Text, change: TextDocumentContentChangeEvent| match change.range {
            Some(range) => text.edited(range, &change.text),
            None => Text::new(change.text),
        };
        self.open(uri, version, changes.into_iter().fold(file.source.text.clone(), apply));
    }

    pub fn close(&mut self, uri: &Uri) {
        self.files.retain(|file| file.source.uri != *uri);
        if self.is_prelude(uri) {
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
    pub fn next_unpublished(&mut self) -> Option<Uri> {
        let file = self.files.iter_mut().find(|file| !file.is_published)?;
        file.is_published = true;
        Some(file.source.uri.clone())
    }

    pub fn checked(&self, uri: &Uri) -> Option<&Checked> {
        self.file(uri).map(|file| file.checked.get_or_init(|| self.check(file)))
    }

    fn file(&self, uri: &Uri) -> Option<&OpenFile> {
        self.files.iter().find(|file| file.source.uri == *uri)
    }

    fn check(&self, OpenFile { source, version, .. }: &OpenFile) -> Checked {
        let is_prelude = self.is_prelude(&source.uri) || source.uri.as_str().ends_with(".bglp");
        let path = self.prelude_path().filter(|_| !is_prelude);
        let prelude = path.map(|path| self.read_prelude(&path)).transpose();
        let read = prelude.iter().flatten().next();
        let texts = read.map(|prelude| (name_of(&prelude.uri), prelude.text.as_str().into()));
        let context = Context { prelude: texts, is_prelude, strict: self.strict };
        let document = Document::new(&name_of(&source.uri), source.text.as_str(), context);
        Checked { source: source.clone(), version: *version, document, prelude }
    }

    fn prelude_path(&self) -> Option<PathBuf> {
        path::absolute(self.root.join(self.prelude.as_ref()?)).ok()
    }

    fn is_prelude(&self, uri: &Uri) -> bool {
        let paths = self.prelude_path().zip(path_of(uri));
        paths.is_some_and(|(prelude, path)| prelude == path || system::same_file(&prelude, &path))
    }

    /// What the editor holds comes before what is on the disk.
    fn read_prelude(&self, path: &Path) -> Result<Source, String> {
        if let Some(open) = self.files.iter().find(|file| self.is_prelude(&file.source.uri)) {
            return Ok(open.source.clone());
        }
        let read = input::read(path).map_err(|failure| match failure {
            Failure::File { message, .. } => message,
            other => format!("{other:?}"),
        })?;
        Ok(Source { uri: uri_of(path)?, text: Text::new(read.text) })
    }
}

fn path_of(uri: &Uri) -> Option<PathBuf> {
    let is_file = uri.scheme()?.as_str().eq_ignore_ascii_case("file");
    is_file.then(|| uri.path().as_estr().decode().into_string_lossy().into_owned().into())
}

fn name_of(uri: &Uri) -> String {
    let path = path_of(uri).unwrap_or_default();
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

fn uri_of(path: &Path) -> Result<Uri, String> {
    let escape = |&byte: &u8| match byte.is_ascii_alphanumeric() || b"/-._~".contains(&byte) {
        true => char::from(byte).to_string(),
        false => format!("%{byte:02X}"),
    };
    let escaped: String = path.as_os_str().as_encoded_bytes().iter().map(escape).collect();
    format!("file://{escaped}").parse().map_err(|error| format!("{escaped}: {error}"))
}
