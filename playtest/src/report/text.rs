//! The report for people.

use super::{Fault, Lengths, Report};
use std::fmt::{self, Display, Formatter};

const MOST_ENDINGS: usize = 10;
const MOST_MOVES: usize = 60;
const MOST_UNREACHED: usize = 30;
const LONGEST_LABEL: usize = 32;
const LONGEST_LINE: usize = 80;
const LONGEST_BAR: f64 = 30.0;

impl Display for Report {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let games = Number(self.games).of("game");
        writeln!(out, "Played {games} of {}, with seed {}.", self.name, self.seed)?;
        if let Some(moves) = &self.moves {
            writeln!(out, "Moves: {}.", brief(moves, 2 * LONGEST_LINE))?;
        }
        writeln!(out)?;
        self.chart(out)?;
        if let Some(lengths) = self.lengths.filter(|_| self.moves.is_some()) {
            let which = if self.faults.is_empty() { "Games" } else { "The games that ended" };
            writeln!(out, "\n{which} took {lengths}.")?;
        }
        self.faults.iter().try_for_each(|fault| self.fault(out, fault))?;
        self.unreached(out)?;
        match self.faults.len() as u64 {
            0 if self.unreached.is_empty() => {
                writeln!(out, "\nNo fault was found, and every branch was reached.")
            }
            0 => writeln!(out, "\nNo fault was found."),
            faults => writeln!(out, "\nFound {}.", Number(faults).of("fault")),
        }
    }
}

impl Report {
    fn chart(&self, out: &mut Formatter) -> fmt::Result {
        let (listed, rest) = self.endings.split_at(self.endings.len().min(MOST_ENDINGS));
        let mut rows: Vec<_> = listed
            .iter()
            .map(|ending| (brief(&ending.result, LONGEST_LABEL), ending.games))
            .collect();
        let others = self.other_endings + rest.iter().map(|ending| ending.games).sum::<u64>();
        rows.push(("other results".to_owned(), others));
        rows.push(("a fault".to_owned(), self.faults.iter().map(|fault| fault.games).sum()));
        rows.retain(|&(_, games)| games > 0);
        let width = rows.iter().map(|(label, _)| label.chars().count()).max().unwrap_or(0);
        let most = rows.iter().map(|&(_, games)| games).max().unwrap_or(1);
        rows.iter().try_for_each(|(label, games)| {
            let bar = "█".repeat((*games as f64 / most as f64 * LONGEST_BAR).round() as usize);
            let row = format!("  {label:width$}  {:>6}  {bar}", self.share(*games));
            writeln!(out, "{}", row.trim_end())
        })
    }

    /// Rounding makes neither a few into none, nor most into all.
    fn share(&self, games: u64) -> String {
        match 100.0 * games as f64 / self.games as f64 {
            _ if games == self.games => "100%".to_owned(),
            ..0.05 => "<0.1%".to_owned(),
            99.95.. => ">99.9%".to_owned(),
            share => format!("{share:.1}%"),
        }
    }

    fn fault(&self, out: &mut Formatter, fault: &Fault) -> fmt::Result {
        let Fault { cause, file, line, message, games, .. } = fault;
        let kind = if matches!(&**cause, "stuck" | "endless") { cause } else { "error" };
        writeln!(out, "\n{}: {kind}: {message}", place(file, *line))?;
        let (share, games) = (self.share(*games), Number(*games).of("game"));
        let way = match fault.moves.len() as u64 {
            0 if cause == "stuck" => "and needs no particular moves.".to_owned(),
            0 => "before any move.".to_owned(),
            moves => format!("and after as few as {}:", Number(moves).of("move")),
        };
        writeln!(out, "  It happened in {games} ({share}), {way}")?;
        let listed = fault.moves.iter().take(MOST_MOVES).map(|each| brief(each, LONGEST_LINE));
        let more = (fault.moves.len() > MOST_MOVES).then(|| "...".to_owned());
        fill(out, listed.chain(more))?;
        for (name, literal) in &fault.arguments {
            writeln!(out, "  The argument `{name}` is {}.", brief(literal, LONGEST_LINE))?;
        }
        if let Some(seed) = fault.seed {
            writeln!(out, "  The game's own seed is {seed}.")?;
        }
        board(out, &fault.board)
    }

    fn unreached(&self, out: &mut Formatter) -> fmt::Result {
        let heading = match self.unreached.len() {
            0 => return Ok(()),
            1 => "this branch",
            _ => "these branches",
        };
        writeln!(out, "\nNo game reached {heading}:")?;
        for branch in self.unreached.iter().take(MOST_UNREACHED) {
            let text = brief(&branch.text, 2 * LONGEST_LABEL);
            writeln!(out, "  {}: {text}", place(&branch.file, branch.line))?;
        }
        match self.unreached.len().saturating_sub(MOST_UNREACHED) {
            0 => Ok(()),
            more => writeln!(out, "  and {} more", Number(more as u64)),
        }
    }
}

impl Display for Lengths {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let longest = Number(self.longest).of("move");
        if self.shortest == self.longest {
            return out.write_str(&longest);
        }
        write!(out, "{} to {longest}, {:.1} on average", Number(self.shortest), self.mean)
    }
}

fn place(file: &str, line: u32) -> String {
    let file = brief(file, usize::MAX);
    if line == 0 { file } else { format!("{file}:{line}") }
}

/// Writes as many words on each line as fit.
fn fill(out: &mut Formatter, words: impl Iterator<Item = String>) -> fmt::Result {
    let mut lines: Vec<String> = Vec::new();
    for word in words {
        match lines.last_mut().filter(|line| line.len() + word.len() + 2 <= LONGEST_LINE) {
            Some(line) => line.extend(["  ", &word]),
            None => lines.push(format!("    {word}")),
        }
    }
    lines.iter().try_for_each(|line| writeln!(out, "{line}"))
}

fn board(out: &mut Formatter, rows: &[Vec<String>]) -> fmt::Result {
    let Some(first) = rows.first() else { return Ok(()) };
    let label = |cell: &String| if cell == "Empty" { ".".to_owned() } else { cell.clone() };
    let numbers = (1..=first.len()).map(|column| column.to_string()).collect();
    let cells = rows.iter().map(|row| row.iter().map(label).collect());
    let table: Vec<Vec<String>> = std::iter::once(numbers).chain(cells).collect();
    let width = table.iter().flatten().map(|cell| cell.chars().count()).max().unwrap_or(0);
    writeln!(out, "  The last board:")?;
    table.iter().enumerate().try_for_each(|(number, row)| {
        let number = if number == 0 { String::new() } else { number.to_string() };
        let row: Vec<_> = row.iter().map(|cell| format!("{cell:width$}")).collect();
        writeln!(out, "   {number:>2}  {}", row.join(" ").trim_end())
    })
}

/// At most so many characters, none of which can steer a terminal.
fn brief(text: &str, most: usize) -> String {
    let safe = text.chars().map(|each| if each.is_control() { ' ' } else { each });
    match text.chars().nth(most) {
        None => safe.collect(),
        Some(_) => safe.take(most - 3).chain("...".chars()).collect(),
    }
}

/// It displays with commas between thousands.
#[derive(Clone, Copy)]
pub struct Number(pub u64);

impl Number {
    pub fn of(self, thing: &str) -> String {
        format!("{self} {thing}{}", if self.0 == 1 { "" } else { "s" })
    }
}

impl Display for Number {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        match self.0 / 1000 {
            0 => write!(out, "{}", self.0),
            thousands => write!(out, "{},{:03}", Self(thousands), self.0 % 1000),
        }
    }
}
