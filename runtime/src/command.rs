//! What a player may type instead of a move.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command<'a> {
    Undo,
    Restart,
    /// With a file name, which may be empty.
    Save(&'a str),
    Help,
    Quit,
}

impl<'a> Command<'a> {
    /// A leading `:` is optional. No literal starts with one, so it settles any clash.
    pub fn parse(line: &'a str) -> Option<Self> {
        let line = line.strip_prefix(':').unwrap_or(line);
        let (word, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        let is = |name: &str| word.eq_ignore_ascii_case(name);
        match rest.trim() {
            file if is("save") => Some(Self::Save(unquoted(file))),
            "" if is("undo") => Some(Self::Undo),
            "" if is("restart") => Some(Self::Restart),
            "" if is("help") || is("?") => Some(Self::Help),
            "" if is("quit") || is("exit") => Some(Self::Quit),
            _ => None,
        }
    }
}

fn unquoted(text: &str) -> &str {
    let inside = |quote| text.strip_prefix(quote)?.strip_suffix(quote);
    inside('"').or_else(|| inside('\'')).unwrap_or(text)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn commands_are_read_in_any_case_with_or_without_a_colon() {
        assert_eq!(Command::parse("UNDO"), Some(Command::Undo));
        assert_eq!(Command::parse(":quit"), Some(Command::Quit));
        assert_eq!(Command::parse("save  \"my game\""), Some(Command::Save("my game")));
        assert_eq!(Command::parse("undo 2"), None);
    }
}
