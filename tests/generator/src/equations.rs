//! Boards defined by equations.

use crate::Generator;
use crate::budget::Cost;
use crate::code::{Code, clause};
use crate::definitions::Callee;
use crate::digest::mix;
use crate::literals::FIRST_BOARD;
use crate::scope::Variable;
use crate::types::Type;

impl Generator {
    pub(crate) fn define_first_board(&mut self) {
        let mut text = format!("{FIRST_BOARD} : Board");
        for index in 0..self.dice.between(1, 4) {
            let [x, y] = self.equation_position(index == 0).map(|(text, _)| text);
            text += &format!("\n{FIRST_BOARD}!({x}, {y}) = {}", self.dice.pick(&self.favourites));
        }
        self.definitions.push(text);
    }

    /// For the column and the row: its text, and its variable unless it is a number.
    fn equation_position(&mut self, everywhere: bool) -> [(String, Option<Variable>); 2] {
        [("x", self.world.columns()), ("y", self.world.rows())].map(|(name, side)| match everywhere
            || self.dice.percent(40)
        {
            true => (name.into(), Some(Variable::new(name, Type::int(side)))),
            false => (self.dice.within(side).to_string(), None),
        })
    }

    pub(crate) fn define_board(&mut self, size: u32) {
        let name = self.new_name("board");
        let (equations, cost) = self.definition(|g| {
            let count = g.dice.between(1, 3);
            (0..count).map(|index| g.board_equation(index == 0, size / 3)).collect::<Vec<_>>()
        });
        let equations: Vec<_> = equations.iter().map(|each| format!("{name}!{each}")).collect();
        self.definitions.push(format!("{name} : Board\n{}", equations.join("\n")));
        self.callees.push(Callee { name, parameter: None, result: Type::BOARD, cost });
    }

    fn board_equation(&mut self, everywhere: bool, size: u32) -> String {
        self.spend_on_board();
        let [(x, column), (y, row)] = self.equation_position(everywhere);
        let per_cell = self.dice.percent(70);
        self.scope.variables = column.into_iter().chain(row).filter(|_| per_cell).collect();
        let cells = |each: &Variable| each.ty.range().map_or(1, |side| side.high);
        let value = self.repeated(self.scope.variables.iter().map(cells).product(), |g| {
            match g.scope.variables.len() == 2 && g.dice.percent(60) {
                true => g.speckles(),
                false => g.expression(&g.world.content.clone(), size),
            }
        });
        clause(&format!("({x}, {y}) ="), &value)
    }

    /// An irregular board with one move made, so that it is not known at compile time.
    pub(crate) fn speckled_board(&mut self) -> Code {
        let (cell, cost) = self.definition(|g| g.repeated(g.world.cells(), Self::speckles));
        self.budget.spend(cost);
        self.definitions.push(format!("speckled : Board\n{}", clause("speckled!(x, y) =", &cell)));
        self.place(Code::atom("speckled"), 2)
    }

    /// A cell of an irregular pattern, with runs of many lengths.
    fn speckles(&mut self) -> Code {
        self.budget.spend(Cost { steps: 12, reads: 0 });
        let cell = mix(Code::atom("x"), Code::atom("y")).plus(self.dice.between(0, 999));
        let noise = cell.clone().binary("*", cell).binary("%", Code::int(101));
        let rest = match self.world.content.range() {
            Some(range) if self.dice.percent(50) => {
                let spread =
                    noise.clone().binary("*", Code::int(self.dice.pick(&[1, 3, 655, 1 << 25])));
                self.fit(spread, range)
            }
            _ => self.content(0),
        };
        let mut below = self.dice.between(30, 90);
        self.favourites.clone().into_iter().take(2).fold(rest, |rest, favourite| {
            let test = noise.clone().binary("<", Code::int(below));
            below = self.dice.between(below / 4, below * 3 / 4);
            Code::conditional(test, favourite, rest)
        })
    }
}
