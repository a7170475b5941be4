//! Expressions, evaluated left to right into scalars.

use super::{Routine, Translator};
use crate::ir::builder::Emit;
use crate::ir::{Binary, Block, Comparison, Exit, Fault, Op, Operands, Value, Values};
use boglc_frontend::typed::{
    self, Arithmetic, Arm, DefinitionId, Expr, ExprKind, LocalId, Pattern,
};
use boglc_frontend::types::{Base, TypeId, Types};
use smallvec::smallvec;

/// Where a value goes, and as what type: to a block, or back to the caller.
#[derive(Clone, Copy)]
pub(super) struct Destination {
    pub ty: TypeId,
    pub join: Option<Block>,
}

impl Translator<'_> {
    /// Evaluates `expr` and leaves the current block. Branches go straight to the destination,
    /// which is what puts a call in tail position.
    pub(super) fn deliver(&mut self, expr: &Expr, destination: Destination) {
        self.note_arrival(expr);
        self.code.site = self.site(expr.span);
        let is_tail_call = |this: &Self, callee: DefinitionId| {
            let result = this.program.definitions[callee].result;
            // Types only widen along tail calls, so a cycle of them never needs a coercion.
            destination.join.is_none() && this.is_same_representation(result, destination.ty)
        };
        match &expr.kind {
            ExprKind::Let { pattern, value, body } => {
                let values = self.value_as(value, pattern.ty);
                self.bind(pattern, &values);
                self.deliver(body, destination);
            }
            ExprKind::If { condition, then, otherwise } => {
                let skipped = self.branch_on(condition);
                self.deliver(then, destination);
                self.code.enter(skipped);
                self.deliver(otherwise, destination);
            }
            ExprKind::Show { shown, body } => {
                self.show(shown);
                self.deliver(body, destination);
            }
            ExprKind::Typecase(subject, arms) => self.typecase(subject, arms, destination),
            &ExprKind::Value(callee) if is_tail_call(self, callee) => self.tail_call(callee, &[]),
            ExprKind::Call(callee, argument) if is_tail_call(self, *callee) => {
                let arguments = self.arguments_for(*callee, argument);
                self.tail_call(*callee, &arguments);
            }
            _ => {
                let values = self.value(expr);
                self.send(&values, expr.ty, destination);
            }
        }
    }

    pub(super) fn send(&mut self, values: &[Value], ty: TypeId, destination: Destination) {
        let values = self.coerce(values, ty, destination.ty);
        match destination.join {
            Some(join) => self.code.jump(join, &values),
            None => self.code.exit(Exit::Return(values)),
        }
    }

    pub(super) fn value_as(&mut self, expr: &Expr, ty: TypeId) -> Values {
        let values = self.value(expr);
        self.coerce(&values, expr.ty, ty)
    }

    pub(super) fn value(&mut self, expr: &Expr) -> Values {
        let site = self.site(expr.span);
        let outer_site = std::mem::replace(&mut self.code.site, site);
        let values = self.value_here(expr);
        self.code.site = outer_site;
        if expr.ty == Types::EMPTY { Values::new() } else { values }
    }

    fn value_here(&mut self, expr: &Expr) -> Values {
        match &expr.kind {
            &ExprKind::Int(number) => smallvec![Value::int(number)],
            &ExprKind::Bool(truth) => smallvec![Value::bool(truth)],
            &ExprKind::Symbol(symbol) => self.symbol(symbol, expr.ty),
            ExprKind::Local(local) => {
                let (declared, values) = self.locals[local].clone();
                self.coerce(&values, declared, expr.ty)
            }
            &ExprKind::Value(id) => self.call(Routine::Definition(id), &[]),
            ExprKind::Input => {
                self.call(Routine::ReadInput, &[Value::int(self.code.site.0 as i64)])
            }
            ExprKind::Call(callee, argument) => {
                let arguments = self.arguments_for(*callee, argument);
                self.call(Routine::Definition(*callee), &arguments)
            }
            ExprKind::Builtin(builtin, argument) => self.builtin(*builtin, argument),
            ExprKind::Tuple(elements) => elements.iter().flat_map(|e| self.value(e)).collect(),
            ExprKind::Project(tuple, indices) => self.project(tuple, indices, expr.ty),
            ExprKind::Arithmetic(operator, left, right) => {
                let (left, right) = (self.value_as(left, expr.ty), self.value_as(right, expr.ty));
                left.iter().zip(right).map(|(&a, b)| self.arithmetic(*operator, a, b)).collect()
            }
            ExprKind::Negate(operand) => {
                let values = self.value_as(operand, expr.ty).into_iter();
                values.map(|n| self.code.binary(Binary::Subtract, Value::int(0), n)).collect()
            }
            ExprKind::Compare(operator, left, right) => {
                smallvec![self.order(*operator, left, right)]
            }
            ExprKind::Equal { negated, common, left, right } => {
                let [left, right] = [left, right].map(|side| self.value_as(side, *common));
                let equal = self.equal(&left, &right, *common);
                smallvec![if *negated { self.code.not(equal) } else { equal }]
            }
            ExprKind::Get { board, position } => {
                let board = self.value_as(board, Types::BOARD);
                let position = self.value_as(position, Types::POSITION);
                self.get(&board, &position)
            }
            ExprKind::While { state, start, condition, body } => {
                let end = self.while_loop(state, start, condition, body);
                self.coerce(&end, state.ty, expr.ty)
            }
            ExprKind::Is(subject, test) => {
                let values = self.value(subject);
                smallvec![self.belongs(&values, subject.ty, *test)]
            }
            ExprKind::Hole => {
                self.code.check(Fault::Hole, Value::FALSE);
                self.layout.zeros(expr.ty).collect()
            }
            ExprKind::Let { .. }
            | ExprKind::If { .. }
            | ExprKind::Typecase(..)
            | ExprKind::Show { .. } => {
                let join = self.code.add_block(&self.layout.scalars(expr.ty));
                self.deliver(expr, Destination { ty: expr.ty, join: Some(join) });
                self.code.enter(join)
            }
        }
    }

    pub(super) fn bind(&mut self, pattern: &Pattern, values: &[Value]) {
        if let [whole] = pattern.locals[..] {
            return self.bind_local(whole, values, pattern.ty);
        }
        let locals = &self.program.definitions[self.definition].locals;
        let types: Vec<TypeId> = pattern.locals.iter().map(|&local| locals[local].ty).collect();
        let elements = self.coerce_elements(values, pattern.ty, &types);
        self.locals.extend(pattern.locals.iter().copied().zip(types.into_iter().zip(elements)));
    }

    pub(super) fn bind_local(&mut self, local: LocalId, values: &[Value], ty: TypeId) {
        let declared = self.program.definitions[self.definition].locals[local].ty;
        let values = self.coerce(values, ty, declared);
        self.locals.insert(local, (declared, values));
    }

    fn branch_on(&mut self, condition: &Expr) -> Block {
        let holds = self.value_as(condition, Types::BOOL)[0];
        self.code.branch(holds)
    }

    fn arguments_for(&mut self, callee: DefinitionId, argument: &Expr) -> Values {
        let parameters = self.program.definitions[callee].parameters.as_ref();
        self.value_as(argument, parameters.expect("only functions are called").ty)
    }

    fn tail_call(&mut self, callee: DefinitionId, arguments: &[Value]) {
        let callee = self.id(Routine::Definition(callee));
        self.code.exit(Exit::TailCall(callee, arguments.into()));
    }

    fn project(&mut self, tuple: &Expr, indices: &[usize], ty: TypeId) -> Values {
        let values = self.value(tuple);
        let Some(Base::Tuple(elements)) = &self.program.types[tuple.ty].base else {
            return self.layout.zeros(ty).collect();
        };
        let parts = self.layout.split(elements, &values);
        indices.iter().flat_map(|&index| parts[index]).copied().collect()
    }

    fn while_loop(
        &mut self,
        state: &Pattern,
        start: &Expr,
        condition: &Expr,
        body: &Expr,
    ) -> Values {
        let start = self.value_as(start, state.ty);
        let (header, current) = self.code.begin_loop(&start, None);
        self.bind(state, &current);
        let done = self.branch_on(condition);
        self.deliver(body, Destination { ty: state.ty, join: Some(header) });
        self.code.enter(done);
        current
    }

    fn typecase(&mut self, subject: &Expr, arms: &[Arm], destination: Destination) {
        let values = self.value(subject);
        for (index, arm) in arms.iter().enumerate() {
            // The arms cover the type, so the last needs no test.
            let next_arm = (index + 1 < arms.len()).then(|| {
                let belongs = self.belongs(&values, subject.ty, arm.test);
                self.code.branch(belongs)
            });
            self.bind_local(arm.local, &values, subject.ty);
            self.deliver(&arm.body, destination);
            if let Some(next_arm) = next_arm {
                self.code.enter(next_arm);
            }
        }
    }

    fn order(&mut self, operator: typed::Comparison, left: &Expr, right: &Expr) -> Value {
        let (a, b) = (self.value_as(left, Types::INT)[0], self.value_as(right, Types::INT)[0]);
        match operator {
            typed::Comparison::Less => self.code.compare(Comparison::Less, a, b),
            typed::Comparison::Greater => self.code.compare(Comparison::Less, b, a),
            typed::Comparison::GreaterOrEqual => self.code.compare(Comparison::NotLess, a, b),
            typed::Comparison::LessOrEqual => self.code.compare(Comparison::NotLess, b, a),
        }
    }

    fn arithmetic(&mut self, operator: Arithmetic, left: Value, right: Value) -> Value {
        let code = &mut self.code;
        let op = match operator {
            Arithmetic::Add => return code.binary(Binary::Add, left, right),
            Arithmetic::Subtract => return code.binary(Binary::Subtract, left, right),
            Arithmetic::Multiply => return code.binary(Binary::Multiply, left, right),
            Arithmetic::Divide => Op::Quotient(Operands::Any),
            Arithmetic::Remainder => Op::Remainder(Operands::Any),
        };
        if right.constant().is_none_or(|divisor| divisor <= 0) {
            let nonzero = code.is_nonzero(right);
            code.check(Fault::ZeroDivisor, nonzero);
            if operator == Arithmetic::Divide {
                let not_least = code.compare(Comparison::NotEqual, left, Value::int(i64::MIN));
                let not_minus_one = code.compare(Comparison::NotEqual, right, Value::int(-1));
                let fits = code.binary(Binary::Or, not_least, not_minus_one);
                code.check(Fault::Overflow, fits);
            }
        }
        code.emit(op, &[left, right])
    }
}
