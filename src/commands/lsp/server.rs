//! The life of a session, and which code answers which message.

use super::abilities::Abilities;
use super::address::Address;
use super::requests::{Query, Reply};
use super::text::Text;
use super::transport::{self, Incoming};
use super::workspace::Workspace;
use super::{diagnostics, highlighting, requests};
use crate::failure::{Outcome, bug_message};
use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{self as notice, Notification as _};
use lsp_types::request::{self as ask, Request as _};
use serde_json::{Value, from_value, json};
use std::ops::ControlFlow;
use std::panic::{self, AssertUnwindSafe};

pub struct Server {
    workspace: Workspace,
    abilities: Abilities,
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
        Self { workspace, abilities: Abilities::default(), stage: Stage::Waiting }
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
                    send_diagnostics(json!({ "uri": closed.as_str(), "diagnostics": [] }))?;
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
            let all = |file| diagnostics::all(file, &self.abilities);
            if let Some(Some(found)) = guarded(|| self.workspace.checked(&uri).map(all)) {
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

    fn answer(&mut self, method: &str, params: Value) -> Reply {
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
            _ => self.query(method, &params),
        }
    }

    fn initialize(&mut self, params: &Value) -> Value {
        let roots = [&params["workspaceFolders"][0]["uri"], &params["rootUri"]];
        if let Some(root) = roots.into_iter().find_map(Address::read) {
            self.workspace.set_root(&root);
        }
        self.workspace.configure(&params["initializationOptions"]);
        self.abilities = Abilities::read(&params["capabilities"]);
        self.stage = Stage::Running;
        // The protocol allows these options only for an editor that has asked for them.
        let fixes = if self.abilities.has_code_actions {
            json!({ "codeActionKinds": ["quickfix"] })
        } else {
            json!(false)
        };
        let rename = if self.abilities.prepares_rename {
            json!({ "prepareProvider": true })
        } else {
            json!(true)
        };
        json!({
            "serverInfo": { "name": "boglc", "version": env!("CARGO_PKG_VERSION") },
            "capabilities": {
                "positionEncoding": "utf-16",
                "textDocumentSync": {
                    "openClose": true, "change": lsp_types::TextDocumentSyncKind::FULL, "save": true,
                },
                "codeActionProvider": fixes,
                "completionProvider": {},
                "definitionProvider": true,
                "documentFormattingProvider": true,
                "documentHighlightProvider": true,
                "documentSymbolProvider": true,
                "hoverProvider": true,
                "referencesProvider": true,
                "renameProvider": rename,
                "semanticTokensProvider": { "legend": highlighting::legend(), "full": true },
            },
        })
    }

    fn query(&self, method: &str, params: &Value) -> Reply {
        let handler = match method {
            ask::CodeActionRequest::METHOD => diagnostics::fixes,
            ask::Completion::METHOD => requests::completion,
            ask::DocumentHighlightRequest::METHOD => requests::highlights,
            ask::DocumentSymbolRequest::METHOD => requests::symbols,
            ask::Formatting::METHOD => requests::formatting,
            ask::GotoDefinition::METHOD => requests::definition,
            ask::HoverRequest::METHOD => requests::hover,
            ask::PrepareRenameRequest::METHOD => requests::prepare_rename,
            ask::References::METHOD => requests::references,
            ask::Rename::METHOD => requests::rename,
            ask::SemanticTokensFullRequest::METHOD => highlighting::tokens,
            _ => return Err((ErrorCode::MethodNotFound, format!("there is no method `{method}`"))),
        };
        let uri = Address::read(&params["textDocument"]["uri"]);
        let file = uri.and_then(|uri| self.workspace.checked(&uri));
        let unknown = "that file is not open, or a change to it could not be read";
        let file = file.ok_or((ErrorCode::InvalidParams, unknown.into()))?;
        handler(file, &Query { params, abilities: &self.abilities })
    }

    /// Gives the file that was closed, if one was.
    fn take_note(&mut self, Notification { method, mut params }: Notification) -> Option<Address> {
        let file = &params["textDocument"];
        let uri = Address::read(&file["uri"]);
        let version = file["version"].as_i64();
        match method.as_str() {
            notice::DidOpenTextDocument::METHOD => {
                self.workspace.open(uri?, version, Text::new(file["text"].as_str()?.into()));
            }
            notice::DidChangeTextDocument::METHOD => {
                let uri = uri?;
                match from_value(params["contentChanges"].take()) {
                    Ok(changes) => self.workspace.change(uri, version, changes),
                    Err(_) => self.workspace.lose_track(&uri),
                }
            }
            notice::DidCloseTextDocument::METHOD => {
                self.workspace.close(uri.as_ref()?);
                return uri;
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

fn send_diagnostics(params: Value) -> Outcome {
    transport::send(Notification::new(notice::PublishDiagnostics::METHOD.into(), params))
}

/// A bug that one text brings out is reported, and does not end the session.
fn guarded<T>(work: impl FnOnce() -> T) -> Option<T> {
    panic::catch_unwind(AssertUnwindSafe(work)).ok()
}
