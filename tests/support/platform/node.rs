//! WebAssembly modules under Node. Starting Node costs far more than a game, so each process
//! plays many.

use super::{PATIENCE, Ran};
use serde_json::{Value, json};
use std::io::{self, BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::Mutex;
use std::sync::mpsc::{self, Receiver};

/// They end when this process does, and closes their input.
static IDLE: Mutex<Vec<Player>> = Mutex::new(Vec::new());

struct Player {
    process: Child,
    requests: ChildStdin,
    answers: Receiver<String>,
}

pub fn play(module: &Path, arguments: &[&str], input: &str) -> io::Result<Ran> {
    let idle = IDLE.lock().unwrap().pop();
    let mut player = idle.map_or_else(Player::start, Ok)?;
    let request = json!({ "module": module, "arguments": arguments, "input": input });
    player.requests.write_all(format!("{request}\n").as_bytes())?;
    let Ok(answer) = player.answers.recv_timeout(PATIENCE) else {
        player.process.kill()?;
        let stderr = format!("Node gave no answer: {}", player.process.wait()?);
        return Ok(Ran { status: None, stdout: String::new(), stderr });
    };
    IDLE.lock().unwrap().push(player);
    let answer: Value = serde_json::from_str(&answer)?;
    let text = |field: &str| answer[field].as_str().unwrap_or_default().to_owned();
    let status = answer["status"].as_i64().map(|status| status as i32);
    Ok(Ran { status, stdout: text("stdout"), stderr: text("stderr") })
}

impl Player {
    fn start() -> io::Result<Self> {
        let mut node = Command::new("node");
        node.arg(super::repository().join("web/tools/play.js")).arg("--batch");
        let mut process = node.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let requests = process.stdin.take().expect("a pipe");
        let lines = BufReader::new(process.stdout.take().expect("a pipe")).lines();
        let (sender, answers) = mpsc::channel();
        std::thread::spawn(move || {
            lines.map_while(Result::ok).try_for_each(|line| sender.send(line))
        });
        Ok(Self { process, requests, answers })
    }
}
