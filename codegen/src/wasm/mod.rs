//! CLIF to WebAssembly.
