//! Programs that an optimiser can make slower: it may repeat a costly value where the source
//! works it out once, or choose a search that suits only a board that is nearly empty.

use crate::Generator;
use crate::boards::RUNS;
use crate::budget::Cost;
use crate::code::Code;
use crate::digest::mix;
use crate::range::Range;
use crate::scope::Variable;
use crate::types::Type;

const USES: i64 = 100;

impl Generator {
    /// A costly value that is bound once and used in a loop.
    pub(crate) fn define_reuse(&mut self) {
        let (name, board) = (self.new_name("f"), [self.new_variable(Type::BOARD)]);
        let reuse = self.function(&name, &board, &Type::INT, 1, |g| {
            let (value, once) = (g.costly(board[0].code()), g.new_name("once"));
            let uses = g.summed(Range::spanning(0, USES), |g, turn| {
                let (once, bound) = (Code::atom(&once), g.dice.pick(&[turn.clone(), Code::int(3)]));
                let test = once.clone().binary(g.dice.pick(&["<", ">=", "==", ">"]), bound);
                let rarely = turn.clone().binary("%", Code::int(3)).binary("==", Code::int(1));
                match g.dice.below(4) {
                    0 => Code::conditional(rarely, once, turn),
                    1 => Code::conditional(Code::call("and", [rarely, test]), turn, Code::int(1)),
                    _ => Code::conditional(test, turn, Code::int(1)),
                }
            });
            Code::binding(&[once], value, uses)
        });
        self.callees.push(reuse);
    }

    /// A costly value that the source seldom asks for, in a loop or in a sum over a recursion.
    pub(crate) fn define_rarity(&mut self) {
        let types = [Type::int(Range::spanning(USES / 2, USES)), Type::BOARD];
        let (name, parameters) = (self.new_name("f"), types.map(|ty| self.new_variable(ty)));
        let [count, board] = parameters.each_ref().map(Variable::code);
        let rarity = self.function(&name, &parameters, &Type::INT, 1, |g| {
            let (costly, when) = (g.costly(board.clone()), g.dice.pick(&[-1, 7, USES + 1]));
            let seldom = |turn: Code| {
                Code::conditional(turn.clone().binary("==", Code::int(when)), costly, turn)
            };
            if g.dice.percent(50) {
                return g.summed(Range::spanning(0, USES), |_, turn| seldom(turn));
            }
            g.repeated(USES * 8, |g| g.budget.spend(Cost::STEP));
            let rest = Code::call(&name, [count.clone().plus(-1), board]);
            let is_last = count.clone().binary("==", Code::int(0));
            Code::conditional(is_last, Code::int(0), seldom(count).binary("+", rest))
        });
        self.callees.push(rarity);
    }

    /// Asks for lines about as long as the board, where nearly every cell matches.
    pub(crate) fn define_full_board(&mut self) {
        let (full, piece) = (self.new_name("full"), self.favourites[0].clone());
        self.definitions.push(format!("{full} : Board\n{full}!(x, y) = {piece}"));
        let (name, extra) = (self.new_name("f"), [self.new_variable(Type::INT)]);
        let lines = self.function(&name, &extra, &Type::INT, 1, |g| {
            let board =
                if g.dice.percent(50) { g.place(Code::atom(full), 0) } else { Code::atom(full) };
            let mut length = Code::int(g.world.width.max(g.world.height) + g.dice.between(-1, 1));
            if g.dice.percent(40) {
                length = length.binary("+", extra[0].code().binary("%", Code::int(2)));
            }
            g.spend_on_board();
            let test = match g.dice.percent(50) {
                true => Code::call("inARow", [length, piece, board]),
                false => {
                    let run = Code::call(g.dice.pick(&RUNS), [piece, board]);
                    run.binary(g.dice.pick(&["==", ">=", "<"]), length)
                }
            };
            g.digest(test, &Type::BOOL)
        });
        self.callees.push(lines);
    }

    fn costly(&mut self, board: Code) -> Code {
        self.spend_on_board();
        match self.dice.below(5) {
            0 if let Some(call) = self.call(&Type::INT, 0) => call,
            1 => self.look_at(board),
            2 => self.summed(Range::spanning(0, USES), |_, turn| mix(turn.clone(), turn)),
            _ => Code::call(self.dice.pick(&RUNS), [self.content(0), board]),
        }
    }
}
