//! Text that is not BoGL: habits from other languages, and characters from word processors.
//! Each is reported and then read as what was probably meant, so that checking can go on.

use super::{Lexer, TokenKind, word_length};
use crate::diagnostic::Diagnostic;
use crate::wording::{shown, text as wording};
use logos::Logos;

/// Operators of other languages, and BoGL's.
const SPELLINGS: [(&str, &str); 9] = [
    ("!==", "/="),
    ("!=", "/="),
    ("<>", "/="),
    ("~=", "/="),
    ("=/=", "/="),
    ("===", "=="),
    ("=<", "<="),
    ("::", ":"),
    (":=", "="),
];

/// A character, its name, and what to type for it.
const LOOKALIKES: [(char, &str, &str); 21] = [
    ('\u{2010}', "a typographic hyphen", "-"),
    ('\u{2011}', "a non-breaking hyphen", "-"),
    ('\u{2012}', "a figure dash", "-"),
    ('–', "an en dash", "-"),
    ('—', "an em dash", "-"),
    ('−', "a typographic minus sign", "-"),
    ('×', "a multiplication sign", "*"),
    ('·', "a middle dot", "*"),
    ('∗', "a typographic asterisk", "*"),
    ('÷', "a division sign", "/"),
    ('≤', "a less-than-or-equal sign", "<="),
    ('≥', "a greater-than-or-equal sign", ">="),
    ('≠', "a not-equal sign", "/="),
    ('→', "an arrow", "->"),
    ('\u{f0e0}', "a word processor's arrow", "->"),
    ('’', "a curly quote", "'"),
    ('‘', "a curly quote", "'"),
    ('′', "a prime", "'"),
    ('´', "an acute accent", "'"),
    ('“', "a curly double quote", "\""),
    ('”', "a curly double quote", "\""),
];

fn lookalike(character: char) -> Option<(&'static str, String)> {
    if let '！'..='～' = character {
        let plain = char::from_u32(character as u32 - '！' as u32 + '!' as u32)?;
        return Some(("a full-width character", plain.into()));
    }
    let (_, name, plain) = LOOKALIKES.iter().find(|(found, ..)| *found == character)?;
    Some((name, plain.to_string()))
}

fn kind_of(spelling: &str) -> TokenKind {
    TokenKind::lexer(spelling).next().and_then(Result::ok).unwrap_or(TokenKind::Invalid)
}

impl Lexer<'_> {
    /// Whether something foreign stood here; if so it has been reported and passed.
    pub(super) fn foreign(&mut self, kind: Option<TokenKind>, length: usize) -> bool {
        match kind {
            Some(TokenKind::LowerName) => false,
            Some(TokenKind::Integer) => self.decimal(length),
            Some(_) => self.texts.is_empty() && self.foreign_comment() || self.foreign_operator(),
            None => {
                self.starts_value() && self.decimal(0)
                    || self.foreign_operator()
                    || self.string()
                    || self.stray_character()
            }
        }
    }

    fn replace(&mut self, diagnostic: Diagnostic, kind: TokenKind, length: usize) -> bool {
        self.out.diagnostics.push(diagnostic);
        self.push(kind, length);
        true
    }

    fn starts_value(&self) -> bool {
        self.text[..self.at].ends_with([' ', '(', '*', '/', '+', '-'])
    }

    fn starts_line(&self) -> bool {
        let before = self.text[..self.at].trim_end_matches([' ', '\t']);
        before.is_empty() || before.ends_with(['\n', '\r', '\u{feff}'])
    }

    /// Whether two plain words follow the next `length` bytes, as they never do in a program.
    fn prose_follows(&self, length: usize) -> bool {
        let mut rest = &self.rest()[length..];
        (0..2).all(|_| {
            let word;
            rest = rest.trim_start_matches(' ');
            (word, rest) = rest.split_at(word_length(rest));
            !word.is_empty() && TokenKind::keyword(word).is_none()
        })
    }

    fn decimal(&mut self, whole: usize) -> bool {
        let Some(after) = self.rest()[whole..].strip_prefix('.') else { return false };
        let fraction = after.bytes().take_while(u8::is_ascii_digit).count();
        let length = whole + 1 + fraction;
        fraction > 0 && {
            let diagnostic = wording::decimal(self.span(length));
            self.replace(diagnostic, TokenKind::Invalid, length)
        }
    }

    fn foreign_operator(&mut self) -> bool {
        let rest = self.rest();
        let after_type = |rest: &str| rest.trim_start().starts_with(char::is_uppercase);
        let (found, ours) = match SPELLINGS.iter().find(|(found, _)| rest.starts_with(found)) {
            Some(&spelling) => spelling,
            None if rest.strip_prefix("=>").is_some_and(after_type) => ("=>", "->"),
            None if rest.starts_with("=>") => ("=>", ">="),
            None if rest.starts_with("//") => ("//", "/"),
            None => return false,
        };
        let diagnostic = wording::foreign_operator(self.span(found.len()), found, ours);
        self.replace(diagnostic, kind_of(ours), found.len())
    }

    fn foreign_comment(&mut self) -> bool {
        let rest = self.rest();
        let number_after = |length: usize, starts: &[char]| {
            rest[length..]
                .trim_start()
                .starts_with(|c: char| c.is_ascii_digit() || starts.contains(&c))
        };
        let opener = if rest.starts_with("/*") {
            return self.foreign_block_comment();
        } else if rest.starts_with("//") && (self.starts_line() || !number_after(2, &['('])) {
            "//"
        } else if rest.starts_with('#')
            && !number_after(1, &['(', '+', '-', '{'])
            && (self.starts_line() || self.prose_follows(1))
        {
            "#"
        } else {
            return false;
        };
        self.out.diagnostics.push(wording::foreign_comment(self.span(opener.len()), opener));
        self.push_comment(self.rest_of_line().len());
        true
    }

    fn foreign_block_comment(&mut self) -> bool {
        let closed = self.rest()[2..].find("*/").map(|inside| inside + 4);
        let closer = closed.map(|length| self.span(length - 2).gap_to(self.span(length).after()));
        self.out.diagnostics.push(wording::foreign_block_comment(self.span(2), closer));
        if closed.is_none() {
            self.out.unread = Some(self.span(self.rest().len()));
        }
        self.push_comment(closed.unwrap_or(self.rest().len()));
        true
    }

    fn string(&mut self) -> bool {
        let mut characters = self.rest().chars();
        let (opener, closers): (_, &[char]) = match characters.next() {
            Some(opener @ ('"' | '“' | '”')) => (opener, &['"', '“', '”']),
            Some(opener @ ('\'' | '‘')) if !self.follows_name() => (opener, &['\'', '’']),
            _ => return false,
        };
        let after = characters.as_str();
        let inside = after.find(|c| closers.contains(&c) || c == '\n').unwrap_or(after.len());
        let closer = after[inside..].chars().next().filter(|&c| c != '\n');
        let length = opener.len_utf8() + inside + closer.map_or(0, char::len_utf8);
        if opener == '\'' && closer.is_none() && after.starts_with(' ') && self.texts.is_empty() {
            self.out.diagnostics.push(wording::foreign_comment(self.span(1), "'"));
            self.push_comment(length);
            return true;
        }
        let diagnostic = match self.follows_show() {
            true => shown::single_quotes(self.span(length), &after[..inside]),
            false => wording::string(self.span(length), &after[..inside]),
        };
        self.replace(diagnostic, TokenKind::Invalid, length)
    }

    fn follows_name(&self) -> bool {
        let last = self.out.tokens.last();
        last.is_some_and(|token| token.kind.is_name() && token.span.end as usize == self.at)
    }

    fn stray_character(&mut self) -> bool {
        let Some(character) = self.rest().chars().next() else { return false };
        let length = character.len_utf8();
        let span = self.span(length);
        let Some((name, plain)) = lookalike(character) else {
            self.out.diagnostics.push(wording::stray_character(span, character));
            match character {
                ';' => self.at += length,

                _ => self.push(TokenKind::Invalid, self.run_of(character)),
            }
            return true;
        };
        // Word processors turn `--` into a dash.
        let opens_comment = plain == "-"
            && self.texts.is_empty()
            && (self.starts_line() || self.prose_follows(length));
        let plain = if opens_comment { "--" } else { &plain };
        self.out.diagnostics.push(wording::lookalike(span, character, name, plain));
        match plain {
            "--" => self.push_comment(self.rest_of_line().len()),
            "-" if self.rest()[length..].starts_with('>') => {
                self.push(TokenKind::Arrow, length + 1)
            }
            "'" if self.follows_name() => {
                self.at += length + word_length(&self.rest()[length..]);
                let end = self.at as u32;
                self.out.tokens.last_mut().into_iter().for_each(|name| name.span.end = end);
            }
            _ => self.push(kind_of(plain), length),
        }
        true
    }

    fn run_of(&self, character: char) -> usize {
        self.rest().len() - self.rest().trim_start_matches(character).len()
    }
}
