//! Habits from Scratch, and from pseudocode.

use super::{Habit, Reach, SYNTAX, maybe, sure};
use crate::diagnostic::Code::*;

#[rustfmt::skip]
pub const HABITS: &[Habit] = &[
    sure("<step> set|Set $word to|= $value", &["let $word = $value in", "$value"],
        "BoGL has no `set`",
        "to name a value, write `let $word = $value in`, and then what you want to do with it"),
    sure("<top> set|Set $word to $value", &["$word = $value"],
        "BoGL has no `set`",
        "write a signature such as `$word : Int`, and under it `$word = $value`"),
    sure("change|Change|increase $word by $sum", &["$word + $sum", "let $word = $word + $sum in"],
        "BoGL cannot change a variable",
        "write the new value: `$word + $sum`"),
    sure("?repeat until $value ?do|:", &["while not($value) do "],
        "BoGL's loop is `while`, which goes on as long as its condition holds",
        "write `while not($value) do ...`, and after `do` the next value")
        .on(SYNTAX),
    sure("<step> << repeat|Repeat >> $atom", &[],
        "BoGL has no `repeat`; its loop is `while`",
        "count the rounds yourself: `let (i, total) = (0, 0) in while i < $atom do (i + 1, total + 1)`"),
    sure("<step> << forever|loop >> <any> $word", &[],
        "BoGL has no `forever`; its loop is `while`",
        "write `while condition do nextValue`, with a condition that says when to go on")
        .on(SYNTAX),
    sure("<break> when|When $line clicked|pressed|starts", &[],
        "BoGL has no events: a game starts at `main`",
        "write a signature such as `main : Int`, and under it `main = ...`"),
    sure("pick random ?from ?( 1 ?) to ?( $atom ?)", &["random($atom)"],
        "BoGL writes this as `random($atom)`",
        "`random($atom)` draws a number from 1 to $atom"),
    sure("pick random ?from $atom to $atom2", &["($atom - 1 + random($atom2 - $atom + 1))"],
        "BoGL has `random(n)`, which draws a number from 1 to `n`",
        "add to it to start at $atom"),
    sure("ask $text ?and ?wait", &["show $text:text in"],
        "BoGL has no `ask`",
        "display the question with `show`; then `input` is the answer"),
    maybe("answer", &["input"],
        "BoGL calls the player's answer `input`",
        "write `input`")
        .on(&[UnknownName]),
    sure("$atom << mod|MOD|modulo|rem >> $atom2", &["%"],
        "BoGL writes the remainder as `%`",
        "write `$atom % $atom2`")
        .on(SYNTAX),
    sure("$atom << div|DIV >> $atom2", &["/"],
        "BoGL divides whole numbers with `/`",
        "write `$atom / $atom2`")
        .on(SYNTAX),
    maybe("$atom << AND|And >> <any> $atom2", &["and"],
        "`and` is written with small letters",
        "write `and(a, b)`"),
    maybe("$atom << OR|Or >> <any> $atom2", &["or"],
        "`or` is written with small letters",
        "write `or(a, b)`"),
    maybe("end|End|END|endif|ENDIF|fi|done|endwhile|ENDWHILE|wend ?if|while <break>", &[""],
        "BoGL needs no word to end an `if`, a loop or a definition",
        "remove it")
        .on(SYNTAX),
    maybe("if|while << < $sum $line > >> then|do", &["$sum $line"],
        "a condition needs no pointed brackets",
        "remove them"),
    maybe("let $atom << be|to|==|: >>", &[" ="],
        "a `let` has a single `=`",
        "write `=`")
        .on(SYNTAX),
    maybe("$atom << not =|==|equal ?to >>", &["/="],
        "BoGL writes \"is not equal to\" as `/=`",
        "write `/=`"),
    maybe("$atom << ?is greater|bigger|more than >>", &[">"],
        "BoGL writes this as `>`",
        "write `>`"),
    maybe("$atom << ?is less|smaller than >>", &["<"],
        "BoGL writes this as `<`",
        "write `<`"),
    maybe("<expression> $atom <any> << otherwise >>", &["else"],
        "BoGL's word for this is `else`",
        "write `else`"),
    maybe("<top> << $spaced >> :|=|(", &["$spaced:camel"],
        "a name is one word, with no spaces or dashes",
        "write `$spaced:camel`, here and wherever you use it")
        .reaching(Reach::SameWords),
    maybe("let|(|, << $spaced >> =|,|)", &["$spaced:camel"],
        "a name is one word, with no spaces or dashes",
        "write `$spaced:camel`, here and wherever you use it")
        .on(SYNTAX).reaching(Reach::SameWords),
    maybe("type << $spaced >> =", &["$spaced:Camel"],
        "a name is one word, with no spaces or dashes",
        "write `$spaced:Camel`, here and wherever you use it")
        .reaching(Reach::SameWords),
    maybe("<expression> $spaced", &["$spaced:camel", "$spaced:Camel"],
        "a name is one word, with no spaces or dashes",
        "write it as it is defined")
        .on(&[Syntax, MissingKeyword, UnknownName, CallBrackets]),
];
