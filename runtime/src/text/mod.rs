//! Text on its way in and out.

pub mod lines;
pub mod unicode;

use alloc::string::String;
use core::fmt::{self, Display, Write as _};

/// A place for text that cannot refuse it, so `write!` has no result to check.
pub trait Sink {
    fn put(&mut self, text: &str);

    fn write_fmt(&mut self, arguments: fmt::Arguments) {
        struct Adapter<'a, S: ?Sized>(&'a mut S);
        impl<S: Sink + ?Sized> fmt::Write for Adapter<'_, S> {
            fn write_str(&mut self, text: &str) -> fmt::Result {
                self.0.put(text);
                Ok(())
            }
        }
        let _ = fmt::write(&mut Adapter(self), arguments);
    }
}

impl Sink for String {
    fn put(&mut self, text: &str) {
        self.push_str(text);
    }
}

// The next two stand in for functions of `core` that would add a kilobyte to every game.

/// With U+FFFD for whatever is not UTF-8.
pub fn lossy(bytes: &[u8]) -> String {
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        text.put(chunk.valid());
        text.put(if chunk.invalid().is_empty() { "" } else { "\u{FFFD}" });
    }
    text
}

pub fn utf8(bytes: &[u8]) -> Option<&str> {
    let valid = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
    (valid.len() == bytes.len()).then_some(valid)
}

/// Someone else's text, with whatever a terminal would obey spelt out.
pub struct Printable<'a>(pub &'a str);

impl Display for Printable<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.chars().try_for_each(|c| match c {
            '\t' => f.write_char(' '),
            '\0'..' ' | '\u{7F}'..='\u{9F}' | '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}' => {
                write!(f, "<U+{:04X}>", u64::from(c))
            }
            _ => f.write_char(c),
        })
    }
}

/// The start of something typed, in backticks.
pub struct Quoted<'a>(pub &'a str);

impl Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        const MOST_CHARACTERS: usize = 40;
        match self.0.char_indices().nth(MOST_CHARACTERS) {
            Some((end, _)) => write!(f, "`{}...`", Printable(&self.0[..end])),
            None => write!(f, "`{}`", Printable(self.0)),
        }
    }
}

/// `1 move`, `2 moves`.
pub struct Count(pub usize, pub &'static str);

impl Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} {}{}", self.0, self.1, if self.0 == 1 { "" } else { "s" })
    }
}
