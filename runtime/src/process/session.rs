//! Playing: passes answers to the game and what it shows to the console. A move is taken back by
//! playing again from the start without it.

use alloc::{format, string::String};

use super::{
    Stream,
    answers::{self, AnswerReader, Answers, Found, Refusal},
    console::{Console, Prompt},
    game::{Game, Question},
    machine::{Event, Machine},
    problem::Problem,
    replay::Replay,
    stdout, system,
};
use crate::{command::Command, text::Count, value::Value};

#[inline(never)]
pub fn play(game: &Game, answers: Answers, console: &mut dyn Console) -> Result<(), Problem> {
    let mut session = Session {
        game,
        console,
        answers,
        answered: 0,
        replay: None,
        reader: AnswerReader::default(),
        line: String::new(),
    };
    if game.draws() && session.answers.seed.is_none() && !Stream::Input.is_terminal() {
        stdout::hold_opening();
    }
    loop {
        let keep = match session.play_from_start() {
            Ok(()) | Err(Stop::Quit) => return Ok(()),
            Err(Stop::Rewind { keep }) => keep,
            Err(Stop::Restart) => {
                session.answers.reseed(None);
                session.answers.fixed
            }
            Err(Stop::Reseeded) => {
                stdout::discard();
                continue;
            }
            Err(Stop::Problem(problem)) => session.take_back(problem)?,
        };
        session.answers.truncate(keep);
        session.replay = Some(Replay::default());
    }
}

struct Session<'a> {
    game: &'a Game,
    console: &'a mut dyn Console,
    /// Grows only when the console is interactive, so that a piped game runs in flat memory.
    answers: Answers,
    answered: usize,
    replay: Option<Replay>,
    reader: AnswerReader,
    line: String,
}

enum Stop {
    Quit,
    Rewind {
        keep: usize,
    },
    Restart,
    /// The input turned out to be a saved game with another seed.
    Reseeded,
    Problem(Problem),
}

impl Session<'_> {
    fn play_from_start(&mut self) -> Result<(), Stop> {
        let game = self.game;
        let failed = |failure| Stop::Problem(Problem::from_failure(game, failure));
        self.answered = 0;
        if game.draws() {
            self.answers.seed.get_or_insert_with(system::random_word);
        }
        let seed = self.answers.seed.unwrap_or_default();
        let mut machine = Machine::start(game.raw, seed).map_err(failed)?;
        for _ in 0..game.parameter_count() {
            self.answer(&mut machine)?;
        }
        loop {
            match machine.resume().map_err(failed)? {
                Event::Input(site) => self.answer(&mut machine).map_err(|stop| match stop {
                    Stop::Problem(problem) => Stop::Problem(problem.at(site)),
                    other => other,
                })?,
                Event::Board => self.show(machine.output().as_value(game.schema.board()), false),
                Event::Show(index) => match game.shown(index, machine.output(), &mut self.line) {
                    Some(board) => self.show(board, true),
                    None if let Some(replay) = &mut self.replay => replay.text(&self.line),
                    None => self.console.text(&self.line),
                },
                Event::Finished => {
                    self.end_replay();
                    let ty = game.schema.ty(game.raw.result_type);
                    self.console.result(machine.output().as_value(ty));
                    return Ok(());
                }
            }
        }
    }

    fn show(&mut self, board: Value, is_from_show: bool) {
        match &mut self.replay {
            Some(replay) => replay.board(board, is_from_show),
            None => self.console.board(board),
        }
    }

    fn end_replay(&mut self) {
        if let Some(replay) = self.replay.take() {
            replay.finish(&self.game.schema, self.console);
        }
    }

    fn answer(&mut self, machine: &mut Machine) -> Result<(), Stop> {
        let question = self.game.question(self.answered);
        if self.answered < self.answers.len() {
            let value = self.answers.get(self.game, self.answered);
            if self.replay.is_none() && self.answered >= self.answers.fixed {
                self.console.replayed(question, value);
            }
            machine.give(value.bytes);
        } else {
            self.ask(question)?;
            if self.console.is_interactive() {
                self.answers.push(&self.reader.words.0);
            }
            machine.give(&self.reader.words.0);
        }
        if let Some(replay) = &mut self.replay {
            replay.read();
        }
        self.answered += 1;
        Ok(())
    }

    /// Leaves the answer in `self.reader`.
    #[inline(never)]
    fn ask(&mut self, question: Question) -> Result<(), Stop> {
        let is_interactive = self.console.is_interactive();
        if self.answers.from_file && !is_interactive {
            return Err(Stop::Problem(Problem::input_ran_out(question)));
        }
        self.end_replay();
        let moves = self.answered.saturating_sub(self.game.parameter_count());
        let mut prompt = Prompt { game: self.game, question, moves, after_blank: false };
        loop {
            let read = self.console.ask(&prompt, &mut self.line);
            let place = |console: &dyn Console| format!("input line {}", console.line_number());
            if let Err(error) = read {
                return Err(Stop::Problem(answers::no_line(error, &place(self.console), question)));
            }
            let command = is_interactive.then(|| Command::parse(self.line.trim())).flatten();
            // A whole symbol wins over a command, and a command over the start of a symbol.
            self.reader.parser.takes_starts = command.is_none() && self.console.is_typed_at();
            let refusal = match self.reader.read(self.game, question, &self.line) {
                Ok(Found::Answer) => return Ok(()),
                Ok(Found::Seed(seed)) if moves == 0 && self.answers.reseed(Some(seed)) => {
                    return Err(Stop::Reseeded);
                }
                Ok(_) => None,
                Err(refusal) => Some(refusal),
            };
            prompt.after_blank = refusal.is_none();
            match refusal {
                None => {}
                Some(Refusal::Mistake(mistake)) if is_interactive => match command {
                    Some(command) => obey(command, &prompt, &self.answers, self.console)?,
                    None => self.console.refuse(&format!("{mistake}")),
                },
                Some(refusal) => {
                    let problem = refusal.problem(&place(self.console), self.game, question);
                    return Err(Stop::Problem(problem));
                }
            }
        }
    }

    /// Takes back the move that led to a problem, if there is someone to try another.
    /// Gives the number of answers to keep.
    fn take_back(&mut self, problem: Problem) -> Result<usize, Problem> {
        let problem = match self.answers.seed {
            Some(seed) => problem.with_seed(seed),
            None => problem,
        };
        let can_retry = self.console.is_interactive() && self.answered > self.answers.fixed;
        if !can_retry || !problem.cause.follows_from_move() || self.replay.is_some() {
            self.end_replay();
            return Err(problem);
        }
        let keep = self.answered - 1;
        let mut note = format!("{} was taken back.", self.answers.get(self.game, keep));
        if self.answers.len() > self.answered {
            let rest = Count(self.answers.len() - self.answered, "move");
            note += &format!(" The rest of the file ({rest}) was not played.");
        }
        self.console.taken_back(&problem, &note);
        Ok(keep)
    }
}

fn obey(
    command: Command,
    prompt: &Prompt,
    answers: &Answers,
    console: &mut dyn Console,
) -> Result<(), Stop> {
    match command {
        Command::Quit => return Err(Stop::Quit),
        Command::Restart => {
            console.note("Starting again.");
            return Err(Stop::Restart);
        }
        Command::Undo if answers.len() > answers.fixed => {
            let keep = answers.len() - 1;
            console.note(&format!("{} was taken back.", answers.get(prompt.game, keep)));
            return Err(Stop::Rewind { keep });
        }
        Command::Undo => console.refuse("There is no move to take back."),
        Command::Save(path) => console.save(path, &answers.saved_form(prompt.game)),
        Command::Help => console.help(prompt),
    }
    Ok(())
}
