//! What the worker does for a playtest.

use boglc_playtest::Host;
use std::convert::Infallible;

#[link(wasm_import_module = "playtest")]
unsafe extern "C" {
    fn load(module: *const u8, length: usize);
    /// Gives the length of the response.
    fn send(request: *const u8, length: usize) -> usize;
    fn receive(response: *mut u8);
    safe fn seconds() -> f64;
}

pub struct Worker {
    response_length: usize,
}

impl Worker {
    pub fn load(module: &[u8]) -> Self {
        // SAFETY: the worker only reads these bytes, during the call.
        unsafe { load(module.as_ptr(), module.len()) };
        Self { response_length: 0 }
    }
}

impl Host for Worker {
    type Error = Infallible;

    fn lanes(&self) -> usize {
        1
    }

    fn send(&mut self, _: usize, request: &[u8]) -> Result<(), Infallible> {
        // SAFETY: the worker only reads these bytes, during the call.
        self.response_length = unsafe { send(request.as_ptr(), request.len()) };
        Ok(())
    }

    fn receive(&mut self, _: usize) -> Result<Vec<u8>, Infallible> {
        let mut response = vec![0; self.response_length];
        // SAFETY: the worker writes as many bytes as `send` last said.
        unsafe { receive(response.as_mut_ptr()) };
        Ok(response)
    }

    fn seconds(&self) -> f64 {
        seconds()
    }
}
