//! A program on a real pseudo-terminal, and the screen that its user would see.

use super::PATIENCE;
use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};
use std::io::{Read, Write};
use std::process::Command;
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::Instant;

const ROWS: u16 = 60;
const COLUMNS: u16 = 100;

pub struct Terminal {
    child: Box<dyn Child + Send + Sync>,
    keys: Box<dyn Write + Send>,
    printed: Receiver<Vec<u8>>,
    parser: vt100::Parser,
    /// Every byte so far, escapes included.
    pub raw: Vec<u8>,
    pub master: Box<dyn MasterPty + Send>,
}

impl Terminal {
    pub fn start(command: &Command) -> Self {
        let size = PtySize { rows: ROWS, cols: COLUMNS, ..PtySize::default() };
        let pair = native_pty_system().openpty(size).expect("a pseudo-terminal");
        let child = pair.slave.spawn_command(builder(command)).expect("it should start");
        let mut reader = pair.master.try_clone_reader().unwrap();
        let (sender, printed) = mpsc::channel();
        thread::spawn(move || {
            let mut bytes = [0; 4096];
            while let Ok(length @ 1..) = reader.read(&mut bytes) {
                let _ = sender.send(bytes[..length].to_vec());
            }
        });
        let keys = pair.master.take_writer().unwrap();
        let parser = vt100::Parser::new(ROWS, COLUMNS, 0);
        Self { child, keys, printed, parser, raw: Vec::new(), master: pair.master }
    }

    /// Enter is `\r`.
    pub fn press(&mut self, keys: &str) {
        self.keys.write_all(keys.as_bytes()).unwrap();
    }

    pub fn screen(&self) -> &vt100::Screen {
        self.parser.screen()
    }

    /// The screen's text, without spaces at the ends of lines.
    pub fn text(&self) -> String {
        self.screen().contents().lines().map(str::trim_end).collect::<Vec<_>>().join("\n")
    }

    #[track_caller]
    pub fn wait_for(&mut self, text: &str) {
        self.wait_until(text, |terminal| terminal.text().contains(text));
    }

    #[track_caller]
    pub fn wait_until(&mut self, wanted: &str, holds: impl Fn(&Self) -> bool) {
        let deadline = Instant::now() + PATIENCE;
        while !holds(self) {
            assert!(self.receive(deadline), "never saw {wanted:?} on:\n{}", self.text());
        }
    }

    /// Waits for the program to end, and gives its exit status.
    #[track_caller]
    pub fn finish(&mut self) -> u32 {
        let deadline = Instant::now() + PATIENCE;
        while self.receive(deadline) {}
        assert!(Instant::now() < deadline, "still running at:\n{}", self.text());
        self.child.wait().unwrap().exit_code()
    }

    fn receive(&mut self, deadline: Instant) -> bool {
        let time_left = deadline.saturating_duration_since(Instant::now());
        let Ok(bytes) = self.printed.recv_timeout(time_left) else { return false };
        self.parser.process(&bytes);
        self.raw.extend(bytes);
        true
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        if matches!(self.child.try_wait(), Ok(None)) {
            let _ = self.child.kill();
        }
    }
}

fn builder(command: &Command) -> CommandBuilder {
    let mut builder = CommandBuilder::new(command.get_program());
    builder.args(command.get_args());
    if let Some(folder) = command.get_current_dir() {
        builder.cwd(folder);
    }
    for (name, value) in command.get_envs() {
        match value {
            Some(value) => builder.env(name, value),
            None => builder.env_remove(name),
        }
    }
    builder
}
