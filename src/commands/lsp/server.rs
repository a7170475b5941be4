//! The life of a session, and which code answers which message.

use super::text::Text;
use super::transport::{self, Incoming};
use super::workspace::{Checked, Workspace};
use super::{diagnostics, highlighting, requests};
use crate::failure::{Outcome, bug_message};
use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{self as notice, Notification as _};
use lsp_types::request::{self as ask, Request as _};
use lsp_types::{PublishDiagnosticsParams, Uri};
use serde_json::{Value, json};
use std::ops::ControlFlow;
use std::panic::{self, AssertUnwindSafe};

type Answer = Result<Value, (ErrorCode, String)>;

pub struct Server {
    workspace: Workspace,
    stage: Stage,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Waiting,
    Running,
    ShutDown,
}

impl Server {
    pub fn new(workspace: Workspace) -> Self {
        Self { workspace, stage: Stage::Waiting }
    }

    pub fn is_shut_down(&self) -> bool {
        self.stage == Stage::ShutDown
    }

    pub fn receive(&mut self, message: Incoming) -> Outcome<ControlFlow<()>> {
        match message {
            Ok(Message::Request(request)) => self.respond(request)?,
            Ok(Message::Notification(note)) if note.method == notice::Exit::METHOD => {
                return Ok(ControlFlow::Break(()));
            }
            Ok(Message::Notification(note)) if self.stage == Stage::Running => {
                if let Some(closed) = self.take_note(note) {
                    send_diagnostics(PublishDiagnosticsParams::new(closed, Vec::new(), None))?;
                }
            }
            Ok(_) => {}
            Err(code) => transport::reject(code)?,
        }
        Ok(ControlFlow::Continue(()))
    }

    /// Sends the diagnostics of each file that has changed.
    pub fn publish(&mut self) -> Outcome {
        while let Some(uri) = self.workspace.next_unpublished() {
            if let Some(Some(found)) =
                guarded(|| self.workspace.checked(&uri).map(diagnostics::all))
            {
                send_diagnostics(found)?;
            }
        }
        Ok(())
    }

    fn respond(&mut self, Request { id, method, params }: Request) -> Outcome {
        self.publish()?;
        let bug = || Err((ErrorCode::InternalError, bug_message(&method)));
        transport::send(match guarded(|| self.answer(&method, params)).unwrap_or_else(bug) {
            Ok(result) => Response::new_ok(id, result),
            Err((code, message)) => Response::new_err(id, code as i32, message),
        })
    }

    fn answer(&mut self, method: &str, params: Value) -> Answer {
        match (self.stage, method) {
            (Stage::Waiting, ask::Initialize::METHOD) => Ok(self.initialize(&params)),
            (Stage::Waiting, _) => {
                Err((ErrorCode::ServerNotInitialized, "`initialize` must come first".into()))
            }
            (Stage::ShutDown, _) | (_, ask::Initialize::METHOD) => {
                Err((ErrorCode::InvalidRequest, format!("it is too late for `{method}`")))
            }
            (_, ask::Shutdown::METHOD) => {
                self.stage = Stage::ShutDown;
                Ok(Value::Null)
            }
            _ => self.query(method, params),
        }
    }

    fn initialize(&mut self, params: &Value) -> Value {
        let roots = [&params["workspaceFolders"][0]["uri"], &params["rootUri"]];
        if let Some(root) = roots.into_iter().find_map(uri_in) {
            self.workspace.set_root(&root);
        }
        self.workspace.configure(&params["initializationOptions"]);
        self.stage = Stage::Running;
        json!({
            "serverInfo": { "name": "boglc", "version": env!("CARGO_PKG_VERSION") },
            "capabilities": {
                "positionEncoding": "utf-16",
                "textDocumentSync": {
                    "openClose": true, "change": lsp_types::TextDocumentSyncKind::FULL, "save": true,
                },
                "codeActionProvider": { "codeActionKinds": ["quickfix"] },
                "completionProvider": {},
                "definitionProvider": true,
                "documentFormattingProvider": true,
                "documentHighlightProvider": true,
                "documentSymbolProvider": true,
                "hoverProvider": true,
                "referencesProvider": true,
                "renameProvider": { "prepareProvider": true },
                "semanticTokensProvider": { "legend": highlighting::legend(), "full": true },
            },
        })
    }

    fn query(&self, method: &str, params: Value) -> Answer {
        macro_rules! route {
            ($($request:ident => $handler:path,)*) => {
                match method {
                    $(ask::$request::METHOD => self.about_file::<ask::$request>(params, $handler),)*
                    _ => Err((ErrorCode::MethodNotFound, format!("there is no method `{method}`"))),
                }
            };
        }
        route! {
            CodeActionRequest => diagnostics::fixes,
            Completion => requests::completion,
            DocumentHighlightRequest => requests::highlights,
            DocumentSymbolRequest => requests::symbols,
            Formatting => requests::formatting,
            GotoDefinition => requests::definition,
            HoverRequest => requests::hover,
            PrepareRenameRequest => requests::prepare_rename,
            References => requests::references,
            Rename => requests::rename,
            SemanticTokensFullRequest => highlighting::tokens,
        }
    }

    fn about_file<R: ask::Request>(
        &self,
        params: Value,
        handler: fn(&Checked, R::Params) -> Result<R::Result, String>,
    ) -> Answer {
        let uri = uri_in(&params["textDocument"]["uri"]);
        let params = serde_json::from_value(params)
            .map_err(|error| (ErrorCode::InvalidParams, error.to_string()))?;
        let file = uri.and_then(|uri| self.workspace.checked(&uri));
        let file = file.ok_or((ErrorCode::InvalidParams, "that file is not open".into()))?;
        let result = handler(file, params).map_err(|why| (ErrorCode::RequestFailed, why))?;
        Ok(json!(result))
    }

    /// Gives the file that was closed, if one was. A notification that is malformed has no effect.
    fn take_note(&mut self, Notification { method, params }: Notification) -> Option<Uri> {
        match method.as_str() {
            notice::DidOpenTextDocument::METHOD => {
                let file = read::<notice::DidOpenTextDocument>(params)?.text_document;
                self.workspace.open(file.uri, file.version, Text::new(file.text));
            }
            notice::DidChangeTextDocument::METHOD => {
                let change = read::<notice::DidChangeTextDocument>(params)?;
                let file = change.text_document;
                self.workspace.change(file.uri, file.version, change.content_changes);
            }
            notice::DidCloseTextDocument::METHOD => {
                let uri = read::<notice::DidCloseTextDocument>(params)?.text_document.uri;
                self.workspace.close(&uri);
                return Some(uri);
            }
            notice::DidSaveTextDocument::METHOD | notice::DidChangeWatchedFiles::METHOD => {
                self.workspace.forget_checks();
            }
            notice::DidChangeConfiguration::METHOD => self.workspace.configure(&params["settings"]),
            _ => {}
        }
        None
    }
}

fn read<N: notice::Notification>(params: Value) -> Option<N::Params> {
    serde_json::from_value(params).ok()
}

fn uri_in(value: &Value) -> Option<Uri> {
    value.as_str()?.parse().ok()
}

fn send_diagnostics(params: PublishDiagnosticsParams) -> Outcome {
    transport::send(Notification::new(notice::PublishDiagnostics::METHOD.into(), params))
}

/// A bug that one text brings out is reported, and does not end the session.
fn guarded<T>(work: impl FnOnce() -> T) -> Option<T> {
    panic::catch_unwind(AssertUnwindSafe(work)).ok()
}
