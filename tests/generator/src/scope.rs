//! The local variables in reach, and what is known of them.

use crate::Generator;
use crate::code::Code;
use crate::range::Range;
use crate::types::Type;

#[derive(Clone, Debug)]
pub struct Variable {
    pub name: String,
    /// A type that a signature can spell.
    pub declared: Type,
    /// After refinement.
    pub ty: Type,
    /// Never shadowed, because a loop or a recursion refers to it by name.
    pub pinned: bool,
}

impl Variable {
    pub fn new(name: impl Into<String>, ty: Type) -> Self {
        Self { name: name.into(), declared: ty.clone(), ty, pinned: true }
    }

    pub fn code(&self) -> Code {
        Code::atom(&self.name).within(self.ty.range().unwrap_or(Range::ANY))
    }
}

pub fn names(variables: &[Variable]) -> Vec<String> {
    variables.iter().map(|variable| variable.name.clone()).collect()
}

pub fn tuple_type(variables: &[Variable]) -> Type {
    Type::tuple(variables.iter().map(|variable| variable.declared.clone()).collect())
}

/// What a condition shows: variables' names, and types that hold their values.
pub type Facts = Vec<(String, Type)>;

#[derive(Clone, Debug, Default)]
pub struct Scope {
    /// Oldest first.
    pub variables: Vec<Variable>,
    /// The state that a `while` here would have (thesis 3.1).
    pub context: Vec<Variable>,
}

impl Generator {
    pub(crate) fn new_name(&mut self, stem: &str) -> String {
        self.names_made += 1;
        format!("{stem}{}", self.names_made)
    }

    pub(crate) fn new_variable(&mut self, ty: Type) -> Variable {
        let stem = self.dice.pick(&["a", "a", "a", "v", "v", "v", "a_", "v'", "é"]);
        Variable::new(self.new_name(stem), ty)
    }

    /// Runs `make` inside a binder of `variables`.
    pub(crate) fn binding<T>(
        &mut self,
        variables: &[Variable],
        make: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = self.scope.clone();
        self.scope.variables.retain(|old| variables.iter().all(|new| new.name != old.name));
        self.scope.variables.extend_from_slice(variables);
        self.scope.context = variables.to_vec();
        let made = make(self);
        self.scope = outer;
        made
    }

    pub(crate) fn knowing<T>(&mut self, facts: &Facts, make: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.scope.variables.clone();
        for (name, ty) in facts {
            for variable in self.scope.variables.iter_mut().filter(|each| each.name == *name) {
                let narrowed = variable.ty.meet(ty);
                if !narrowed.is_empty() {
                    variable.ty = narrowed;
                }
            }
        }
        let made = make(self);
        self.scope.variables = outer;
        made
    }

    /// Recent variables are likelier, so that little of a program is dead.
    pub(crate) fn variable_where(&mut self, wanted: impl Fn(&Type) -> bool) -> Option<Variable> {
        let fitting: Vec<_> = self.scope.variables.iter().filter(|each| wanted(&each.ty)).collect();
        let older = self.dice.any(0..fitting.len())?;
        Some(fitting[older.max(self.dice.below(fitting.len()))].clone())
    }

    /// A variable, or a part of one, that has type `ty`.
    pub(crate) fn variable(&mut self, ty: &Type) -> Option<Code> {
        let variable = self.variable_where(|whole| has_part(whole, ty))?;
        Some(self.part(variable.code(), &variable.ty, ty))
    }

    /// Projects a value of type `whole` down to a part of type `ty`, which it must have.
    pub(crate) fn part(&mut self, code: Code, whole: &Type, ty: &Type) -> Code {
        if ty.includes(whole) {
            return code.within(whole.range().unwrap_or(Range::ANY));
        }
        let elements = whole.elements().into_iter().flatten().enumerate();
        let fitting = elements.filter(|(_, element)| has_part(element, ty));
        let (index, element) = self.dice.any(fitting).expect("the type has such a part");
        self.part(code.project(&[index]), element, ty)
    }
}

pub fn has_part(whole: &Type, ty: &Type) -> bool {
    ty.includes(whole) || whole.elements().is_some_and(|all| all.iter().any(|e| has_part(e, ty)))
}
