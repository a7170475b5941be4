//! All that boglc assumes of an operating system. Each system's module offers the same names, and
//! nothing outside this folder asks which system it is on.

mod memory;

cfg_select! {
    target_os = "linux" => {
        mod linux;
        mod unix;
        pub use {linux::*, unix::*};
    }
    windows => {
        mod windows;
        pub use windows::*;
    }
    _ => {
        mod macos;
        mod unix;
        pub use {macos::*, unix::*};
    }
}

/// How a game ended.
pub enum Ending {
    /// By itself, having said what there is to say.
    Exited,
    Interrupted,
    /// With an explanation.
    Killed(String),
}

#[derive(Clone, Copy)]
pub enum Stream {
    Input,
    Output,
    Errors,
}
