//! `E; e ⇓ v`

use super::{Error, ErrorKind, Event, Limits, Observer, Value, primitives};
use crate::limits::STACK_BYTES;
use crate::source::Span;
use crate::typed::{
    BoardEquation, Body, Builtin, DefinitionId, Expr, ExprKind, LocalId, Pattern, Position,
    Program, Shown,
};
use cranelift_entity::EntityRef;

/// Recursion is also too deep when it has taken this much of the stack, or holds this many locals.
const MOST_STACK: usize = STACK_BYTES - (16 << 20);
const MOST_LOCALS: usize = 1 << 25;

/// Boxing the error keeps the recursive functions' frames small.
type Evaluated<T = Value> = Result<T, Box<Error>>;

/// Where the locals of one call start.
type Frame = usize;

struct Machine<'a, O> {
    program: &'a Program,
    inputs: std::slice::Iter<'a, Value>,
    locals: Vec<Value>,
    generator: u64,
    /// What is left of each limit.
    fuel: u64,
    depth: u32,
    stack_start: usize,
    observer: &'a mut O,
}

/// What is left to do once an expression's own work is done.
enum Next<'a> {
    Done(Value),
    /// Evaluate this in its place.
    Tail(&'a Expr),
    Call(DefinitionId, Option<Value>),
}

pub(crate) fn observe(
    program: &Program,
    arguments: &[Value],
    inputs: &[Value],
    limits: Limits,
    seed: u64,
    observer: &mut impl Observer,
) -> Result<Value, Error> {
    let entry = program.entry.expect("a program to run has an entry");
    let argument = match arguments {
        [] | [_] => arguments.first().cloned(),
        _ => Some(Value::Tuple(arguments.to_vec().into())),
    };
    let (fuel, depth, stack_start) =
        (limits.fuel.unwrap_or(u64::MAX), limits.depth, stack_position());
    let mut machine = Machine {
        program,
        inputs: inputs.iter(),
        locals: Vec::new(),
        generator: seed,
        fuel,
        depth,
        stack_start,
        observer,
    };
    let result = match machine.call(entry, argument, 0) {
        Ok(Next::Tail(body)) => machine.evaluate(body, 0),
        Ok(Next::Done(board)) => Ok(board),
        Ok(Next::Call(..)) => unreachable!("a call goes on with a body"),
        Err(error) => Err(error),
    };
    result.map_err(|error| *error)
}

fn stack_position() -> usize {
    let marker = 0_u8;
    (&raw const marker).addr()
}

fn fail(span: Span) -> impl Fn(ErrorKind) -> Box<Error> {
    move |kind| Box::new(Error { kind, span })
}

impl<'a, O: Observer> Machine<'a, O> {
    /// Follows tail positions in a loop, so that they take no stack.
    fn evaluate(&mut self, mut expr: &'a Expr, mut frame: Frame) -> Evaluated {
        let (top, depth) = (self.locals.len(), self.depth);
        let mut entered = 0;
        let result = loop {
            self.observer.enter(expr);
            entered += 1;
            let mut next = self.step(expr, frame);
            if let Ok(Next::Call(callee, argument)) = next {
                (frame, self.depth) = (top, depth.saturating_sub(1));
                next = if self.is_too_deep(depth) {
                    Err(fail(expr.span)(ErrorKind::Recursion))
                } else {
                    self.call(callee, argument, frame)
                };
            }
            match next {
                Ok(Next::Tail(tail)) => expr = tail,
                Ok(Next::Done(value)) => break Ok(value),
                Ok(Next::Call(..)) => unreachable!("a call goes on with a body"),
                Err(error) => break Err(error),
            }
        };
        self.locals.truncate(top);
        self.depth = depth;
        self.observer.leave(entered, result.as_ref().map_err(|error| &**error));
        result
    }

    fn is_too_deep(&self, depth: u32) -> bool {
        depth == 0
            || self.locals.len() > MOST_LOCALS
            || self.stack_start.abs_diff(stack_position()) > MOST_STACK
    }

    fn spend(&mut self, fuel: u64, span: Span) -> Evaluated<()> {
        self.fuel = self.fuel.checked_sub(fuel).ok_or(ErrorKind::OutOfFuel).map_err(fail(span))?;
        Ok(())
    }

    /// Gives the callee its locals at `frame`, in place of any that were there.
    #[inline(never)]
    fn call(
        &mut self,
        callee: DefinitionId,
        argument: Option<Value>,
        frame: Frame,
    ) -> Evaluated<Next<'a>> {
        let definition = &self.program.definitions[callee];
        self.locals.truncate(frame);
        self.locals.resize(frame + definition.locals.len(), Value::Int(0));
        if let Some((parameters, argument)) = definition.parameters.as_ref().zip(argument) {
            self.bind(parameters, argument, frame);
        }
        match &definition.body {
            Body::Expression(body) => Ok(Next::Tail(body)),
            Body::Board(equations) => self.board(equations, frame).map(Next::Done),
        }
    }

    fn set(&mut self, local: LocalId, value: Value, frame: Frame) {
        self.locals[frame + local.index()] = value;
    }

    fn bind(&mut self, pattern: &Pattern, value: Value, frame: Frame) {
        match pattern.locals[..] {
            [whole] => self.set(whole, value, frame),
            _ => pattern
                .locals
                .iter()
                .zip(value.elements())
                .for_each(|(&local, element)| self.set(local, element.clone(), frame)),
        }
    }

    fn step(&mut self, expr: &'a Expr, frame: Frame) -> Evaluated<Next<'a>> {
        self.spend(1, expr.span)?;
        Ok(Next::Done(match &expr.kind {
            ExprKind::Int(value) => Value::Int(*value),
            ExprKind::Bool(value) => Value::Bool(*value),
            ExprKind::Symbol(symbol) => Value::Symbol(*symbol),
            ExprKind::Local(local) => self.locals[frame + local.index()].clone(),
            ExprKind::Input => self.read(expr.span)?,
            ExprKind::Hole => return Err(fail(expr.span)(ErrorKind::Hole)),
            ExprKind::Value(id) => return Ok(Next::Call(*id, None)),
            ExprKind::Call(id, argument) => {
                return Ok(Next::Call(*id, Some(self.evaluate(argument, frame)?)));
            }
            ExprKind::Let { pattern, value, body } => {
                let value = self.evaluate(value, frame)?;
                self.bind(pattern, value, frame);
                return Ok(Next::Tail(body));
            }
            ExprKind::Show { shown, body } => {
                self.show(shown, expr.span, frame)?;
                return Ok(Next::Tail(body));
            }
            ExprKind::If { condition, then, otherwise } => {
                return Ok(Next::Tail(if self.evaluate(condition, frame)?.bool() {
                    then
                } else {
                    otherwise
                }));
            }
            ExprKind::Typecase(subject, arms) => {
                let value = self.evaluate(subject, frame)?;
                let arm = arms.iter().find(|arm| value.belongs_to(arm.test, &self.program.types));
                let arm = arm.unwrap_or_else(|| value.stuck("in any case"));
                self.set(arm.local, value, frame);
                return Ok(Next::Tail(&arm.body));
            }
            ExprKind::While { state, start, condition, body } => {
                self.repeat(state, start, condition, body, frame)?
            }
            ExprKind::Tuple(elements) => self.tuple(elements, frame)?,
            ExprKind::Builtin(_, operand)
            | ExprKind::Project(operand, _)
            | ExprKind::Negate(operand)
            | ExprKind::Is(operand, _) => {
                let operand = self.evaluate(operand, frame)?;
                self.unary(expr, operand)?
            }
            ExprKind::Arithmetic(_, left, right)
            | ExprKind::Compare(_, left, right)
            | ExprKind::Equal { left, right, .. }
            | ExprKind::Get { board: left, position: right } => {
                let (left, right) = (self.evaluate(left, frame)?, self.evaluate(right, frame)?);
                self.binary(expr, left, right)?
            }
        }))
    }

    #[inline(never)]
    fn tuple(&mut self, elements: &'a [Expr], frame: Frame) -> Evaluated {
        let mut values = Vec::with_capacity(elements.len());
        for element in elements {
            values.push(self.evaluate(element, frame)?);
        }
        Ok(Value::Tuple(values.into()))
    }

    #[inline(never)]
    fn show(&mut self, shown: &'a Shown, span: Span, frame: Frame) -> Evaluated<()> {
        let values = self.tuple(&shown.values, frame)?;
        let event = match values.elements() {
            [board @ Value::Board(_)] if shown.pieces.is_empty() => {
                Event::ShownBoard(board.clone())
            }
            values => {
                let mut pieces = shown.pieces.iter().map(String::as_str);
                let mut line = String::from(pieces.next().unwrap_or_default());
                for value in values {
                    line += &value.display(self.program).to_string();
                    line.extend(pieces.next());
                }
                self.spend(line.len() as u64, span)?;
                Event::ShownText(line)
            }
        };
        self.observer.event(event);
        Ok(())
    }

    #[inline(never)]
    fn read(&mut self, span: Span) -> Evaluated {
        self.observer.event(Event::Read);
        self.inputs.next().cloned().ok_or(ErrorKind::OutOfInput).map_err(fail(span))
    }

    #[inline(never)]
    fn unary(&mut self, expr: &Expr, operand: Value) -> Evaluated {
        Ok(match &expr.kind {
            ExprKind::Project(_, indices) => primitives::project(&operand, indices),
            ExprKind::Is(_, test) => Value::Bool(operand.belongs_to(*test, &self.program.types)),
            ExprKind::Builtin(builtin, _) => {
                if !matches!(builtin, Builtin::Not | Builtin::And | Builtin::Or | Builtin::Random) {
                    self.spend(self.cell_count(), expr.span)?;
                }
                let result =
                    primitives::builtin(self.program, *builtin, &operand, &mut self.generator)
                        .map_err(fail(expr.span))?;
                if *builtin == Builtin::Place {
                    self.observer.event(Event::Placed(result.clone()));
                }
                result
            }
            _ => primitives::negate(&operand),
        })
    }

    #[inline(never)]
    fn binary(&mut self, expr: &Expr, left: Value, right: Value) -> Evaluated {
        match expr.kind {
            ExprKind::Arithmetic(operator, ..) => primitives::arithmetic(operator, &left, &right),
            ExprKind::Compare(comparison, ..) => {
                Ok(Value::Bool(primitives::compare(comparison, left.int(), right.int())))
            }
            ExprKind::Equal { negated, .. } => Ok(Value::Bool((left == right) != negated)),
            _ => primitives::get(self.program.board, &left, &right),
        }
        .map_err(fail(expr.span))
    }

    /// Figure 7
    #[inline(never)]
    fn repeat(
        &mut self,
        state: &Pattern,
        start: &'a Expr,
        condition: &'a Expr,
        body: &'a Expr,
        frame: Frame,
    ) -> Evaluated {
        let mut value = self.evaluate(start, frame)?;
        loop {
            self.bind(state, value.clone(), frame);
            self.observer.enter_round(start, &value);
            let next = match self.evaluate(condition, frame) {
                Ok(holds) if holds.bool() => self.evaluate(body, frame).map(Some),
                other => other.map(|_| None),
            };
            let shown = next.as_ref().map(|next| next.as_ref().unwrap_or(&value));
            self.observer.leave(1, shown.map_err(|error| &**error));
            match next? {
                Some(next) => value = next,
                None => return Ok(value),
            }
        }
    }

    fn cell_count(&self) -> u64 {
        u64::from(self.program.board.width) * u64::from(self.program.board.height)
    }

    #[inline(never)]
    fn board(&mut self, equations: &'a [BoardEquation], frame: Frame) -> Evaluated {
        let (width, height) = (self.program.board.width, self.program.board.height);
        let range =
            |position, last| if let Position::At(at) = position { at..=at } else { 1..=last };
        let name = |position| if let Position::Every(local) = position { local } else { None };
        self.spend(self.cell_count(), equations[0].value.span)?;
        // The cells are made last, so that a board defined by itself fills the stack and not memory.
        let mut writes = Vec::new();
        for &BoardEquation { column, row, ref value } in equations {
            if name(column).or(name(row)).is_none() {
                writes.push((
                    range(column, width),
                    range(row, height),
                    self.evaluate(value, frame)?,
                ));
                continue;
            }
            for (x, y) in range(row, height).flat_map(|y| range(column, width).map(move |x| (x, y)))
            {
                for (local, coordinate) in [(name(column), x), (name(row), y)] {
                    local
                        .into_iter()
                        .for_each(|local| self.set(local, Value::Int(coordinate.into()), frame));
                }
                writes.push((x..=x, y..=y, self.evaluate(value, frame)?));
            }
        }
        let mut cells = vec![Value::Int(0); self.cell_count() as usize];
        for (columns, rows, value) in writes {
            for (x, y) in rows.flat_map(|y| columns.clone().map(move |x| (x, y))) {
                cells[((y - 1) * width + x - 1) as usize] = value.clone();
            }
        }
        Ok(Value::Board(cells.into()))
    }
}
