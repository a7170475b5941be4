//! The same value written at two types. Equality compares every scalar, so a widening that leaves
//! rubbish in the unused ones shows only when two such values meet.

use crate::Generator;
use crate::code::Code;
use crate::definitions::Callee;
use crate::scope::Variable;
use crate::types::Type;

const VALUES: i64 = 3;

impl Generator {
    pub(crate) fn define_twins(&mut self) {
        let types = || self.world.named.iter().map(|(_, ty)| ty);
        let pairs = types().flat_map(|wide| types().map(move |narrow| (wide, narrow)));
        let pairs = pairs.filter(|(wide, narrow)| wide != narrow && wide.includes(narrow));
        let (tuples, others): (Vec<_>, Vec<_>) = pairs.partition(|(_, narrow)| narrow.leaves() > 1);
        let chosen = self.dice.any(tuples).or_else(|| self.dice.any(others));
        let Some((wide, narrow)) = chosen.map(|(wide, narrow)| (wide.clone(), narrow.clone()))
        else {
            return;
        };
        let choice = Variable::new("choice", Type::INT);
        let (body, cost) = self.definition(|g| {
            let last = g.literal(&narrow);
            let value = (1..VALUES).fold(last, |others, case| {
                let index = choice.code().binary("%", Code::int(VALUES));
                Code::conditional(index.binary("==", Code::int(case)), g.literal(&narrow), others)
            });
            let [widened, direct] = [&narrow, &wide].map(|ty| {
                let name = g.new_name("f");
                g.write_function(&name, std::slice::from_ref(&choice), ty, &value);
                name
            });
            let call = |name: &str, offset| Code::call(name, [choice.code().plus(offset)]);
            let meet = |(left, right)| call(&widened, left).binary("==", call(&direct, right));
            Code::tuple([(0, 0), (1, 1), (2, 2), (0, 1)].map(meet).into())
        });
        let (name, result) = (self.new_name("f"), Type::tuple(vec![Type::BOOL; 4]));
        self.write_function(&name, &[choice], &result, &body);
        self.callees.push(Callee { name, parameter: Some(Type::INT), result, cost });
    }
}
