//! Functions that call themselves and each other, in tail position and not.

use crate::Generator;
use crate::code::Code;
use crate::counter::Counter;
use crate::definitions::Callee;
use crate::scope::{Variable, tuple_type};
use crate::types::Type;

/// Functions that share a counter and a result type.
struct Group {
    counter: Counter,
    /// Each function's name and parameters.
    members: Vec<(String, Vec<Variable>)>,
    result: Type,
    shape: Shape,
}

#[derive(Clone, Copy, PartialEq)]
enum Shape {
    Tail,
    Nested,
    /// A nested call and then a tail call, as in a search that backtracks.
    Branching,
}

impl Generator {
    pub(crate) fn define_recursive_group(&mut self, size: u32) {
        let (group, cost) = self.definition(|g| {
            let group = g.group(size);
            let turns = group.counter.turns;
            let calls = if group.shape == Shape::Branching { 2 << turns } else { turns + 1 };
            let size = size / group.members.len() as u32;
            for (name, parameters) in &group.members {
                let body = g.repeated(calls, |g| g.member_body(&group, parameters, size));
                g.write_function(name, parameters, &group.result, &body);
            }
            group
        });
        for (name, parameters) in group.members {
            let (parameter, result) = (Some(tuple_type(&parameters)), group.result.clone());
            self.callees.push(Callee { name, parameter, result, cost });
        }
    }

    fn group(&mut self, size: u32) -> Group {
        let shape = self.dice.pick(&[Shape::Tail, Shape::Tail, Shape::Nested, Shape::Branching]);
        let most = if shape == Shape::Branching { Some(4) } else { self.affordable_turns(size) };
        let counter = self.counter(most.unwrap_or(2));
        let result = self.result_type();
        let mut shared = [counter.variables(), self.some_variables(0)].concat();
        shared.push(self.new_variable(result.clone()));
        let count = self.dice.pick(&[1, 1, 1, 2, 2, 3]);
        let member = |_| {
            let mut parameters = shared.clone();
            if self.dice.percent(40) {
                parameters.extend(self.some_variables(1));
            }
            self.dice.shuffle(&mut parameters);
            (self.new_name("f"), parameters)
        };
        Group { members: (0..count).map(member).collect(), counter, result, shape }
    }

    fn member_body(&mut self, group: &Group, parameters: &[Variable], size: u32) -> Code {
        let counter = &group.counter;
        let stop = self.binding(&counter.untested(parameters), |g| {
            let size = g.dice.pick(&[0, 0, size / 4]);
            g.expression(&group.result, size)
        });
        let go = self.binding(&counter.running(parameters), |g| {
            let mut go = g.leading_to(size, &|g, size| g.recursive_step(group, size));
            for _ in 0..g.dice.pick(&[0, 0, 0, 1, 2]) {
                let early_exit = g.expression(&group.result, 0);
                go = Code::conditional(g.condition(1).code, early_exit, go);
            }
            go
        });
        match self.dice.percent(70) {
            true => Code::conditional(self.counter_test(counter, false), stop, go),
            false => Code::conditional(self.counter_test(counter, true), go, stop),
        }
    }

    fn recursive_step(&mut self, group: &Group, size: u32) -> Code {
        let result = &group.result;
        if self.dice.percent(8) {
            return self.expression(result, size);
        }
        let call = self.recursive_call(group, size / 2);
        match group.shape {
            Shape::Tail => call,
            Shape::Nested => self.consume(call, result, result, size / 2),
            Shape::Branching => self.bind(call, result, |g| g.recursive_call(group, size / 2)),
        }
    }

    fn recursive_call(&mut self, group: &Group, size: u32) -> Code {
        let (name, parameters) = &group.members[self.dice.below(group.members.len())];
        Code::call(name, self.next_state(parameters, size, &|each| group.counter.next(each)))
    }
}
