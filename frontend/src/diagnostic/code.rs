//! The stable name of each kind of error and warning.

use std::str::FromStr;

macro_rules! codes {
    (errors { $($error:ident $error_name:literal,)* } warnings { $($warning:ident $warning_name:literal,)* }
     advice { $($advice:ident $advice_name:literal,)* }) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Code { $($error,)* $($warning,)* $($advice,)* }

        impl Code {
            pub const ALL: &[Code] = &[$(Code::$error,)* $(Code::$warning,)* $(Code::$advice,)*];

            pub fn name(self) -> &'static str {
                match self {
                    $(Code::$error => $error_name,)*
                    $(Code::$warning => $warning_name,)*
                    $(Code::$advice => $advice_name,)*
                }
            }

            pub fn is_error(self) -> bool {
                matches!(self, $(Code::$error)|*)
            }

            /// Whether it is a warning that never makes a check fail, even with `--deny-warnings`.
            pub fn is_advice(self) -> bool {
                matches!(self, $(Code::$advice)|*)
            }
        }
    };
}

codes! {
    errors {
        StrayCharacter "stray-character",
        TypographicCharacter "typographic-character",
        ForeignComment "foreign-comment",
        ForeignOperator "foreign-operator",
        UnclosedComment "unclosed-comment",
        String "string",
        Decimal "decimal",
        NumberTooLarge "number-too-large",

        Syntax "syntax",
        GameLine "game-line",
        MissingKeyword "missing-keyword",
        UnclosedBracket "unclosed-bracket",
        SingleEquals "single-equals",
        InfixLogic "infix-logic",
        CallBrackets "call-brackets",
        SquareBrackets "square-brackets",
        NameCase "name-case",
        ReservedName "reserved-name",

        UnknownType "unknown-type",
        DefinedTwice "defined-twice",
        CyclicType "cyclic-type",
        BadExtension "bad-extension",
        BoardType "board-type",
        TypeInSignature "type-in-signature",
        MissingSignature "missing-signature",
        MissingEquation "missing-equation",
        EquationName "equation-name",
        ParameterCount "parameter-count",
        RepeatedName "repeated-name",
        BoardEquation "board-equation",
        UncoveredCells "uncovered-cells",
        OutsideBoard "outside-board",
        NoEntry "no-entry",

        UnknownName "unknown-name",
        TypeMismatch "type-mismatch",
        NeedsNarrowing "needs-narrowing",
        ArgumentCount "argument-count",
        ArgumentOrder "argument-order",
        NotAFunction "not-a-function",
        MissingArguments "missing-arguments",
        NoCommonType "no-common-type",
        TupleShape "tuple-shape",
        LoopWithoutState "loop-without-state",
        LoopBody "loop-body",
        IncompleteTypecase "incomplete-typecase",

        BeyondThesis "beyond-thesis",
        Limit "limit",
    }
    warnings {
        ConstantCondition "constant-condition",
        LoopRestarts "loop-restarts",
        SymbolAgain "symbol-again",
        AlwaysOutside "always-outside",
        ZeroDivisor "zero-divisor",
        PositionName "position-name",
        HiddenInput "hidden-input",
        Hole "hole",
    }
    advice {
        UnusedValue "unused-value",
        InputTwice "input-twice",
        MistypedExample "mistyped-example",
    }
}

impl FromStr for Code {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let found = Self::ALL.iter().find(|code| code.name().eq_ignore_ascii_case(name));
        found.copied().ok_or_else(|| {
            let names = || Self::ALL.iter().map(|code| code.name());
            let advice = match crate::wording::spelling::closest(name, names()) {
                Some(closest) => format!("did you mean `{closest}`?"),
                None => format!("the codes are {}", names().collect::<Vec<_>>().join(", ")),
            };
            format!("no error or warning has the code `{}`; {advice}", name.escape_debug())
        })
    }
}
