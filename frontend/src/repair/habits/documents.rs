//! What comes along when a program is pasted from a document, a mail or a web page.

use super::{Habit, Reach, SYNTAX, last, maybe, sure};
use crate::diagnostic::Code::*;

/// Tried first, since such text may hold anything.
#[rustfmt::skip]
pub const BEFORE_CODE: &[Habit] = &[
    sure("<break> ``` ?bogl|bgl|haskell|text", &[""],
        "these marks only set off code in a chat or a document",
        "remove the line")
        .reaching(Reach::EveryMatch),
    maybe("<margin> << $number ?.|:|) >>", &[""],
        "line numbers are not a part of the program",
        "remove the number at the start of each line")
        .on(SYNTAX).reaching(Reach::EveryMatch),
    maybe("<margin> << >|•|*|◦ >>", &[""],
        "this mark at the start of the line is not a part of the program",
        "remove it from each line")
        .reaching(Reach::EveryMatch),
    sure("$heading", &["$heading:comment"],
        "only comments may stand above the `game` line",
        "to keep this text as a comment, put `--` before it"),
    sure("& <joined> gt <joined> ;", &[">"],
        "a web page has turned `>` into `&gt;`",
        "write `>`")
        .reaching(Reach::EveryMatch),
    sure("& <joined> lt <joined> ;", &["<"],
        "a web page has turned `<` into `&lt;`",
        "write `<`")
        .reaching(Reach::EveryMatch),
    sure("& <joined> amp <joined> ;", &["&"],
        "a web page has turned `&` into `&amp;`",
        "write `&`")
        .reaching(Reach::EveryMatch),
    sure("<break> ?$ boglc $line <break>", &["-- boglc $line"],
        "this is a command for the terminal, not a part of the program",
        "remove it, or make it a comment"),
];

/// Remarks that are not marked as comments.
#[rustfmt::skip]
pub const PROSE: &[Habit] = &[
    maybe("<break> << $number .|) >> $word :|=|(", &[""],
        "the number of an exercise is not a part of the program",
        "remove it, or put it in a comment on the line above"),
    maybe("<< - >> $prose", &["--"],
        "a comment starts with two dashes",
        "write `--`"),
    maybe("{|( ?* $line ?* }|) <break>", &["$line:remark"],
        "these brackets make no comment in BoGL",
        "start a comment with `--`")
        .on(SYNTAX),
    last("<break> <no:game|type> $prose", &["$prose:comment"],
        "this line is not BoGL",
        "if it is a remark, make it a comment: every line of a comment starts with `--`"),
    last("( $prose", &["-- ($prose"],
        "these words are not BoGL",
        "if they are a remark, make them a comment with `--`")
        .on(SYNTAX),
    last("$atom << $prose >>", &["$prose:comment"],
        "these words are not BoGL",
        "if they are a remark, make them a comment with `--`")
        .on(SYNTAX),
    maybe("<< .|, >> <break>", &[""],
        "a line needs nothing at its end",
        "remove it")
        .on(&[Syntax, StrayCharacter, MissingKeyword]),
];
