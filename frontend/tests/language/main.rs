//! The front end through its public interface.

mod cases;
mod support;
