//! One standard input for the REPL and for the games that it starts.

use crate::system;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::process::Stdio;
use std::thread;

/// A read must have room for a whole packet. A longer line goes in several.
const PACKET_BYTES: u64 = 256;

/// Input, dealt out so that no read gets more than one line. A game then takes only the
/// lines that it needs, however it buffers, and leaves the rest to the REPL.
pub struct SharedInput {
    packets: BufReader<File>,
}

impl SharedInput {
    pub fn new(input: impl Read + Send + 'static) -> io::Result<Self> {
        let [reading, writing] = system::packet_pipe()?;
        thread::Builder::new().spawn(|| deal_lines(BufReader::new(input), writing))?;
        Ok(Self { packets: BufReader::new(reading) })
    }

    pub fn reader(&mut self) -> &mut impl BufRead {
        &mut self.packets
    }

    pub fn for_game(&self) -> io::Result<Stdio> {
        Ok(self.packets.get_ref().try_clone()?.into())
    }
}

fn deal_lines(mut input: impl BufRead, mut packets: File) -> io::Result<()> {
    let mut packet = Vec::new();
    while input.by_ref().take(PACKET_BYTES).read_until(b'\n', &mut packet)? > 0 {
        packets.write_all(&packet)?;
        packet.clear();
    }
    Ok(())
}
