//! Writes a function, instruction by instruction. It does no folding.

use super::*;

/// Shorthands for whatever can add arithmetic to a function.
pub trait Emit {
    fn function(&self) -> &Function;

    /// Adds an instruction with one result.
    fn typed(&mut self, op: Op, arguments: &[Value], result: Ty) -> Value;

    /// The same, where the result's type follows from the operation.
    fn emit(&mut self, op: Op, arguments: &[Value]) -> Value {
        self.typed(op, arguments, self.function().result_type(op, arguments))
    }

    /// Any scalar as an Int.
    fn number(&mut self, scalar: Value) -> Value {
        match self.function().type_of(scalar) {
            Ty::Int => scalar,
            _ => self.emit(Op::Number, &[scalar]),
        }
    }

    /// The scalar that has this number.
    fn as_type(&mut self, number: Value, ty: Ty) -> Value {
        match ty {
            Ty::Bool => self.is_nonzero(number),
            Ty::Tag => self.emit(Op::Tag, &[number]),
            _ => number,
        }
    }

    fn greater(&mut self, left: Value, right: Value) -> Value {
        let is_less = self.compare(Comparison::Less, left, right);
        self.select(is_less, right, left)
    }

    fn binary(&mut self, op: Binary, left: Value, right: Value) -> Value {
        self.emit(Op::Binary(op), &[left, right])
    }

    fn with_int(&mut self, op: Binary, left: Value, right: i64) -> Value {
        self.binary(op, left, Value::int(right))
    }

    fn compare(&mut self, comparison: Comparison, left: Value, right: Value) -> Value {
        self.emit(Op::Compare(comparison), &[left, right])
    }

    fn equal(&mut self, left: Value, right: Value) -> Value {
        self.compare(Comparison::Equal, left, right)
    }

    fn is_nonzero(&mut self, word: Value) -> Value {
        self.compare(Comparison::NotEqual, word, Value::int(0))
    }

    fn select(&mut self, condition: Value, if_true: Value, if_false: Value) -> Value {
        self.emit(Op::Select, &[condition, if_true, if_false])
    }

    fn not(&mut self, condition: Value) -> Value {
        self.binary(Binary::Xor, condition, Value::TRUE)
    }

    /// Joins the values with an associative operation; `neutral` if there are none.
    fn combine(&mut self, op: Binary, values: &[Value], neutral: Value) -> Value {
        match values {
            [] => neutral,
            [only] => *only,
            _ => {
                let (left, right) = values.split_at(values.len() / 2);
                let left = self.combine(op, left, neutral);
                let right = self.combine(op, right, neutral);
                self.binary(op, left, right)
            }
        }
    }
}

pub struct Builder {
    pub function: Function,
    /// Given to each instruction that is added.
    pub site: Site,
    block: Block,
}

impl Emit for Builder {
    fn function(&self) -> &Function {
        &self.function
    }

    fn typed(&mut self, op: Op, arguments: &[Value], result: Ty) -> Value {
        self.instruction(op, arguments, &[result])[0]
    }
}

impl Builder {
    pub fn new(name: &str, site: Site, parameters: &[Ty], results: &[Ty]) -> Self {
        let (name, results) = (name.to_owned(), results.to_vec());
        let mut function = Function { name, site, results, ..Function::default() };
        let block = function.add_block(parameters.iter().copied());
        Self { function, site, block }
    }

    pub fn parameters(&self) -> Values {
        self.function.parameter_values(Function::ENTRY)
    }

    pub fn instruction(&mut self, op: Op, arguments: &[Value], results: &[Ty]) -> Values {
        let results = results.iter().map(|&ty| self.function.variables.push(ty)).collect();
        let instruction = Instruction { op, arguments: arguments.into(), results, site: self.site };
        let values = instruction.result_values();
        self.function.blocks[self.block].instructions.push(instruction);
        values
    }

    pub fn effect(&mut self, op: Op, arguments: &[Value]) {
        self.instruction(op, arguments, &[]);
    }

    pub fn check(&mut self, fault: Fault, holds: Value) {
        self.effect(Op::Check(fault), &[holds, Value::int(0), Value::int(0)]);
    }

    pub fn add_block(&mut self, parameters: &[Ty]) -> Block {
        self.function.add_block(parameters.iter().copied())
    }

    /// Goes on in `block`, and gives its parameters.
    pub fn enter(&mut self, block: Block) -> Values {
        self.block = block;
        self.function.parameter_values(block)
    }

    pub fn exit(&mut self, exit: Exit) {
        let block = &mut self.function.blocks[self.block];
        (block.exit, block.exit_site) = (exit, self.site);
    }

    pub fn jump(&mut self, target: Block, arguments: &[Value]) {
        self.exit(Exit::jump(target, arguments));
    }

    /// Goes on where the condition holds, and gives the block for where it does not.
    pub fn branch(&mut self, condition: Value) -> Block {
        let [then, otherwise] = [(); 2].map(|()| self.add_block(&[]));
        self.exit(Exit::Branch(condition, [then, otherwise].map(|to| Edge::new(to, &[]))));
        self.enter(then);
        otherwise
    }

    /// Goes on where the condition holds, and gives the block at which to [`Self::join`].
    /// Where it does not hold, that block gets `otherwise`.
    pub fn when(&mut self, condition: Value, otherwise: &[Value]) -> Block {
        let (then, join) = (self.add_block(&[]), self.block_like(otherwise));
        self.exit(Exit::Branch(condition, [Edge::new(then, &[]), Edge::new(join, otherwise)]));
        self.enter(then);
        join
    }

    pub fn return_if(&mut self, condition: Value, result: Value) {
        let otherwise = self.branch(condition);
        self.exit(Exit::Return([result][..].into()));
        self.enter(otherwise);
    }

    pub fn join(&mut self, block: Block, values: &[Value]) -> Values {
        self.jump(block, values);
        self.enter(block)
    }

    /// Starts a loop, and gives its header and state.
    pub fn begin_loop(&mut self, start: &[Value], trip_limit: Option<u64>) -> (Block, Values) {
        let header = self.block_like(start);
        self.function.blocks[header].trip_limit = trip_limit;
        (header, self.join(header, start))
    }

    /// Starts a loop that threads a state through the numbers from `first` to `last`.
    pub fn begin_count(&mut self, (first, last): (i64, i64), start: &[Value]) -> Count {
        let start = [&[Value::int(first)], start].concat();
        let (header, state) = self.begin_loop(&start, Some((last - first + 2) as u64));
        let more = self.compare(Comparison::Less, state[0], Value::int(last + 1));
        let done = self.branch(more);
        Count { header, done, counter: state[0], state: state[1..].into() }
    }

    pub fn end_count(&mut self, count: Count, next: &[Value]) -> Values {
        let counter = self.with_int(Binary::Add, count.counter, 1);
        self.jump(count.header, &[&[counter], next].concat());
        self.enter(count.done);
        count.state
    }

    pub fn finish(mut self, results: &[Value]) -> Function {
        self.exit(Exit::Return(results.into()));
        self.function
    }

    fn block_like(&mut self, values: &[Value]) -> Block {
        let types: Vec<Ty> = values.iter().map(|&value| self.function.type_of(value)).collect();
        self.add_block(&types)
    }
}

/// A counting loop whose body is being written.
pub struct Count {
    header: Block,
    done: Block,
    pub counter: Value,
    pub state: Values,
}

/// Adds to the end of a block of a finished function.
pub struct Appender<'a> {
    pub function: &'a mut Function,
    pub block: Block,
    pub site: Site,
}

impl Appender<'_> {
    /// Defines a variable whose own instruction has been taken out.
    pub fn define_as(&mut self, variable: Variable, value: Value) {
        let mut copy = Instruction::without_result(Op::Select, &[], self.site);
        copy.become_copy_of(value);
        copy.results.push(variable);
        self.function.blocks[self.block].instructions.push(copy);
    }
}

impl Emit for Appender<'_> {
    fn function(&self) -> &Function {
        self.function
    }

    fn typed(&mut self, op: Op, arguments: &[Value], result: Ty) -> Value {
        let instruction = self.function.define(op, arguments, result, self.site);
        let result = instruction.results[0].into();
        self.function.blocks[self.block].instructions.push(instruction);
        result
    }
}
