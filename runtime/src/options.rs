//! A game's command line.

use alloc::{format, string::String, vec::Vec};

use crate::text::{Quoted, lossy};

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Options<'a> {
    pub help: bool,
    pub json: bool,
    /// A file name, which need not be UTF-8.
    pub input: Option<&'a [u8]>,
    pub seed: Option<u64>,
    pub arguments: Vec<String>,
}

impl<'a> Options<'a> {
    /// `words` leaves out the program's name.
    pub fn parse(words: &[&'a [u8]]) -> Result<Self, String> {
        let mut options = Self::default();
        let mut words = words.iter().copied();
        while let Some(word) = words.next() {
            let text = lossy(word);
            match &*text {
                "--help" | "-h" => options.help = true,
                "--json" => options.json = true,
                "--input" => options.set_input(words.next().unwrap_or_default())?,
                "--seed" => options.set_seed(words.next().unwrap_or_default())?,
                "--" => {}
                _ if let Some(seed) = word.strip_prefix(b"--seed=") => options.set_seed(seed)?,
                _ if let Some(file) = word.strip_prefix(b"--input=") => options.set_input(file)?,
                _ if matches!(word, [b'-', next, ..] if !next.is_ascii_digit()) => {
                    return Err(format!("there is no option {}", Quoted(&text)));
                }
                _ => options.arguments.push(text),
            }
        }
        Ok(options)
    }

    fn set_seed(&mut self, word: &[u8]) -> Result<(), String> {
        let seed = lossy(word).parse().ok();
        let seed = seed.ok_or_else(|| format!("--seed needs a number from 0 to {}", u64::MAX))?;
        match self.seed.replace(seed) {
            Some(_) => Err("--seed can be given only once".into()),
            None => Ok(()),
        }
    }

    fn set_input(&mut self, file: &'a [u8]) -> Result<(), String> {
        if file.is_empty() {
            return Err("--input needs the name of a file".into());
        }
        match self.input.replace(file) {
            Some(_) => Err("--input can be given only once".into()),
            None => Ok(()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_negative_number_is_an_argument() {
        let options = Options::parse(&[b"-3", b"--input=a b", b"Rock"]).unwrap();
        assert_eq!(options.arguments, ["-3", "Rock"]);
        assert_eq!(options.input, Some(&b"a b"[..]));
        assert_eq!(Options::parse(&[b"-x"]), Err("there is no option `-x`".into()));
    }

    #[test]
    fn a_seed_is_any_unsigned_word() {
        let seed = |word: &str| Options::parse(&[b"--seed", word.as_bytes()]).map(|o| o.seed);
        assert_eq!(seed("18446744073709551615"), Ok(Some(u64::MAX)));
        for wrong in ["18446744073709551616", "-1", "", "1.5"] {
            assert!(seed(wrong).is_err_and(|message| message.contains("from 0 to")), "{wrong}");
        }
    }
}
