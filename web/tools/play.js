// Plays a bare module as a native game plays in a pipe:
//
//     node play.js game.wasm [--seed N] [--input FILE] [ARGUMENT...]
//
// With `--batch` alone, it plays one for each line of its input, {"module", "arguments", "input"},
// and answers each with a line, {"status", "stdout", "stderr"}.

import { readFileSync, readSync, writeSync } from "node:fs";
import { isatty } from "node:tty";
import { Worker, isMainThread } from "node:worker_threads";
import { playInPipe } from "./pipe.js";

const BUFFER_BYTES = 1 << 16;
/** Enough for the million calls that a native game is promised. Only a thread can be given it. */
const STACK_MEBIBYTES = 512;

/**
 * @param {number} descriptor
 * @param {string} text
 */
function writeAll(descriptor, text) {
  for (let bytes = Buffer.from(text); bytes.length > 0;) {
    try {
      bytes = bytes.subarray(writeSync(descriptor, bytes));
    } catch (error) {
      const { code } = /** @type {NodeJS.ErrnoException} */ (error);
      if (code !== "EAGAIN") process.exit(code === "EPIPE" ? 0 : 1);
    }
  }
}

/**
 * @param {string} path
 * @param {string[]} words
 */
function playOne(path, words) {
  let unwritten = "";
  const flush = () => {
    writeAll(1, unwritten);
    unwritten = "";
  };
  const { status, stderr } = playInPipe(path, words, {
    readAll: () => (flush(), readFileSync(0)),
    write: (text) => (unwritten += text).length > BUFFER_BYTES && flush(),
    isTerminal: isatty(0),
  });
  flush();
  writeAll(2, stderr);
  process.exit(status);
}

function playBatch() {
  const [buffer, decoder] = [Buffer.alloc(BUFFER_BYTES), new TextDecoder()];
  let unread = "";
  for (let count; (count = readSync(0, buffer)) > 0;) {
    const lines = (unread + decoder.decode(buffer.subarray(0, count), { stream: true })).split(
      "\n",
    );
    unread = lines.pop() ?? "";
    for (const line of lines) {
      const request = JSON.parse(line);
      let stdout = "";
      const ending = playInPipe(request.module, request.arguments ?? [], {
        readAll: () => Buffer.from(request.input ?? ""),
        write: (text) => (stdout += text),
        isTerminal: false,
      });
      writeAll(1, `${JSON.stringify({ ...ending, stdout })}\n`);
    }
  }
}

const argv = process.argv.slice(2);
if (isMainThread) {
  const resourceLimits = { stackSizeMb: STACK_MEBIBYTES };
  const thread = new Worker(new URL(import.meta.url), { argv, resourceLimits });
  thread.on("exit", (status) => (process.exitCode = status));
} else if (argv[0] === "--batch") playBatch();
else playOne(argv[0], argv.slice(1));
