//! The table of habits: what people bring from elsewhere, and what BoGL has for it.
//!
//! A row is a [pattern](super::pattern), the fixes to try in turn, the message and the help. The
//! last three are [templates](super::template). A row counts only where its match touches an
//! error, and the first row whose fix works wins, the sure ones first.

mod bogl;
mod documents;
mod haskell;
mod javascript;
mod library;
mod maths;
mod python;
mod scratch;

use super::pattern::Pattern;
use crate::diagnostic::Code;
use std::sync::LazyLock;

pub struct Habit {
    pattern: &'static str,
    pub fixes: &'static [&'static str],
    pub message: &'static str,
    pub help: &'static str,
    pub trust: Trust,
    pub reach: Reach,
    /// The errors that it can explain; if empty, any.
    codes: &'static [Code],
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Trust {
    /// The match can mean nothing else, so the words are shown even if no fix works.
    Sure,
    /// Only a fix that works shows that this was meant.
    Maybe,
    /// As `Sure`, once the report's own fix has failed.
    Otherwise,
    /// As `Maybe`, once all else has failed, since its fix would make any line pass.
    Last,
}

/// Where the fix is made.
#[derive(Clone, Copy)]
pub enum Reach {
    Here,
    SameWords,
    EveryMatch,
}

type Text = &'static str;

const fn sure(pattern: Text, fixes: &'static [Text], message: Text, help: Text) -> Habit {
    Habit { pattern, fixes, message, help, trust: Trust::Sure, reach: Reach::Here, codes: &[] }
}

const fn maybe(pattern: Text, fixes: &'static [Text], message: Text, help: Text) -> Habit {
    Habit { trust: Trust::Maybe, ..sure(pattern, fixes, message, help) }
}

const fn otherwise(pattern: Text, fixes: &'static [Text], message: Text, help: Text) -> Habit {
    Habit { trust: Trust::Otherwise, ..sure(pattern, fixes, message, help) }
}

const fn last(pattern: Text, fixes: &'static [Text], message: Text, help: Text) -> Habit {
    Habit { trust: Trust::Last, ..sure(pattern, fixes, message, help) }
}

impl Habit {
    const fn on(self, codes: &'static [Code]) -> Self {
        Self { codes, ..self }
    }

    const fn reaching(self, reach: Reach) -> Self {
        Self { reach, ..self }
    }

    pub fn is_about(&self, code: Code) -> bool {
        self.codes.is_empty() && code != Code::BeyondThesis || self.codes.contains(&code)
    }
}

const MISMATCH: &[Code] = &[Code::TypeMismatch, Code::NoCommonType];
const SYNTAX: &[Code] = &[Code::Syntax, Code::MissingKeyword, Code::UnclosedBracket];

pub fn all() -> &'static [(&'static Habit, Pattern)] {
    static ALL: LazyLock<Vec<(&Habit, Pattern)>> = LazyLock::new(|| {
        let tables = [
            documents::BEFORE_CODE,
            python::HABITS,
            javascript::HABITS,
            haskell::HABITS,
            scratch::HABITS,
            library::HABITS,
            maths::HABITS,
            bogl::HABITS,
            documents::PROSE,
        ];
        let mut all: Vec<_> = tables
            .into_iter()
            .flatten()
            .map(|habit| (habit, Pattern::new(habit.pattern)))
            .collect();
        all.sort_by_key(|(habit, _)| habit.trust != Trust::Sure);
        all
    });
    &ALL
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn templates_name_only_what_their_pattern_captures() {
        let names = |text: Text| {
            let name = |part: Text| part.split(|c: char| !c.is_ascii_alphanumeric()).next();
            text.split('$').skip(1).filter_map(name).filter(|name| !name.is_empty())
        };
        for (habit, _) in all() {
            for name in
                habit.fixes.iter().chain([&habit.message, &habit.help]).flat_map(|text| names(text))
            {
                assert!(names(habit.pattern).any(|captured| captured == name), "{}", habit.pattern);
            }
        }
    }
}
