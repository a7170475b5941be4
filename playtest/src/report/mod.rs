//! What a playtest found, as data.

mod json;
mod moves;
mod text;

use crate::shrink::Example;
use crate::tally::Tally;
use crate::tester::{Cause, Kind};
use crate::values::Decoder;
use crate::wire::Reader;
use crate::{Playtest, Settings};
use boglc_frontend::source::Span;
use boglc_lower::ir::Site;
use text::Number;

const STILL_CHANGING: &str = ". Its board was still changing, so it may only be too hard for \
    random play. If so, give it a limit or a way to give up, or try a larger `--moves`.";

/// It displays as the report for people.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    pub name: String,
    pub seed: u64,
    pub games: u64,
    /// What the moves were, in words, if the game reads any.
    pub moves: Option<String>,
    /// The commonest first.
    pub endings: Vec<Ending>,
    /// The games whose results were too many to tell apart.
    pub other_endings: u64,
    /// Of the games that ended, if any did.
    pub lengths: Option<Lengths>,
    /// Each of these two by file and line.
    pub faults: Vec<Fault>,
    pub unreached: Vec<Line>,
}

#[derive(Clone, Debug)]
pub struct Ending {
    /// A literal.
    pub result: String,
    pub games: u64,
}

/// In moves.
#[derive(Clone, Copy, Debug)]
pub struct Lengths {
    pub shortest: u64,
    pub longest: u64,
    pub mean: f64,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fault {
    /// `stuck`, `endless`, or that of a run-time error.
    pub cause: String,
    pub file: String,
    /// 0 if it is not known.
    pub line: u32,
    pub message: String,
    pub games: u64,
    /// The name and literal of each of the entry's parameters.
    pub arguments: Vec<(String, String)>,
    pub moves: Vec<String>,
    /// If the game draws.
    pub seed: Option<u64>,
    /// The literals of the last board's cells, by rows. Empty if there is none to show.
    pub board: Vec<Vec<String>>,
    pub saved_game: String,
}

impl Fault {
    pub const SAVED_GAME_HEADER: &str = "-- BoGL saved game, version ";
}

/// Where a branch starts.
#[derive(Clone, Debug)]
pub struct Line {
    pub file: String,
    pub line: u32,
    /// The part of the branch that is on that line.
    pub text: String,
}

struct Writer<'a> {
    playtest: &'a Playtest<'a>,
    settings: &'a Settings,
    decoder: Decoder<'a>,
}

/// There is an example for each of the tally's faults.
pub fn write(
    playtest: &Playtest,
    settings: &Settings,
    tally: &Tally,
    examples: Vec<Example>,
) -> Report {
    let decoder = Decoder::new(playtest.program, &playtest.module.interface);
    let writer = Writer { playtest, settings, decoder };
    let ended = tally.results.values().sum::<u64>() + tally.other_results;
    let faults = tally.faults.iter().zip(examples);
    Report {
        name: playtest.program.name.clone(),
        seed: settings.seed,
        games: tally.games,
        moves: writer.moves(),
        endings: writer.endings(tally),
        other_endings: tally.other_results,
        lengths: (ended > 0).then(|| Lengths {
            shortest: tally.fewest_moves,
            longest: tally.most_moves,
            mean: tally.all_moves as f64 / ended as f64,
        }),
        faults: faults.map(|((kind, found), it)| writer.fault(kind, found.games, it)).collect(),
        unreached: writer.unreached(tally),
    }
}

impl Writer<'_> {
    fn moves(&self) -> Option<String> {
        let Playtest { program, sources, planned, player, .. } = self.playtest;
        let drawn = planned.moves.as_ref()?;
        Some(match *player {
            Some(player) => sources.text(program.definitions[player].span.file).trim().to_owned(),
            None => moves::describe(program, drawn, program.input),
        })
    }

    fn endings(&self, tally: &Tally) -> Vec<Ending> {
        let literal = |words| self.decoder.literal(self.playtest.entry.result, words);
        let results = tally.results.iter();
        let mut endings: Vec<_> =
            results.map(|(words, &games)| Ending { result: literal(words), games }).collect();
        endings.sort_by(|a, b| b.games.cmp(&a.games).then_with(|| a.result.cmp(&b.result)));
        endings
    }

    fn fault(&self, kind: &Kind, games: u64, example: Example) -> Fault {
        let Playtest { program, entry, module, .. } = self.playtest;
        let parameters = entry.parameters.iter().flat_map(|pattern| &pattern.locals);
        let parameters = parameters.map(|&local| &entry.locals[local]);
        let arguments: Vec<_> = parameters
            .zip(&example.script.arguments)
            .map(|(local, words)| (local.name.clone(), self.decoder.literal(local.ty, words)))
            .collect();
        let moves = example.script.moves.iter();
        let moves: Vec<_> = moves.map(|words| self.decoder.literal(program.input, words)).collect();
        let (site, seed) = (Site(kind.site), module.interface.draws.then_some(example.seed));
        Fault {
            cause: kind.cause.name().to_owned(),
            file: module.interface.files[site.file() as usize].clone(),
            line: site.line(),
            message: match kind.cause {
                Cause::Stuck => {
                    let moves = Number(self.settings.moves.into()).of("move");
                    let advice = if example.freezes { "" } else { STILL_CHANGING };
                    format!("the game is still asking for input after {moves}{advice}")
                }
                Cause::Endless => "this goes round and round, and never finishes".to_owned(),
                Cause::Error(_) => example.message,
            },
            games,
            board: example.board.map(|words| self.rows(&words)).unwrap_or_default(),
            saved_game: saved_game(&program.name, seed, &arguments, &moves),
            arguments,
            moves,
            seed,
        }
    }

    fn rows(&self, board: &[u8]) -> Vec<Vec<String>> {
        let (mut words, ty) = (Reader(board), self.playtest.program.board);
        let mut cell =
            || self.decoder.literal(ty.content, self.decoder.skip(ty.content, &mut words));
        (0..ty.height).map(|_| (0..ty.width).map(|_| cell()).collect()).collect()
    }

    fn unreached(&self, tally: &Tally) -> Vec<Line> {
        let Playtest { sources, planned, .. } = self.playtest;
        let branches = planned.branches.iter().zip(&tally.is_reached);
        let mut spans: Vec<Span> =
            branches.filter(|(_, is)| !**is).map(|(&span, _)| span).collect();
        spans.sort_unstable();
        spans.dedup_by_key(|span| sources.line(*span));
        let line = |span: Span| Line {
            file: sources.name(span.file).rsplit(std::path::is_separator).take(1).collect(),
            line: sources.line(span),
            text: sources.slice(span).lines().take(1).collect(),
        };
        spans.into_iter().map(line).collect()
    }
}

fn saved_game(
    name: &str,
    seed: Option<u64>,
    arguments: &[(String, String)],
    moves: &[String],
) -> String {
    let version = if seed.is_some() { 2 } else { 1 };
    let mut lines = vec![format!("{}{version}: {name}", Fault::SAVED_GAME_HEADER)];
    lines.extend(seed.map(|seed| format!("-- seed: {seed}")));
    lines.extend(arguments.iter().map(|(name, literal)| format!("-- argument {name}: {literal}")));
    lines.extend_from_slice(moves);
    lines.join("\n") + "\n"
}
