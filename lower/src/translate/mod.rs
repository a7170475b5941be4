//! Typed program to plain IR: everything that the entry reaches, and nothing clever.

mod boards;
mod coercion;
mod equations;
mod expression;
mod interface;
mod planes;
pub mod playtest;
mod reach;
mod wire;

use crate::Boards;
use crate::analysis::columns::returns_column;
use crate::ir::Grid;
use crate::ir::builder::Builder;
use crate::ir::{Function, FunctionId, Module, Op, Role, Site, Ty, Value, Values};
use crate::layout::{BoardLayout, Layout};
use boglc_frontend::source::{FileId, Sources, Span};
use boglc_frontend::typed::{Body, DefinitionId, LocalId, Program};
use boglc_frontend::types::{TypeId, Types};
use cranelift_entity::{EntityRef, PrimaryMap};
use expression::Destination;
use rustc_hash::{FxHashMap, FxHashSet};

/// What a function of the IR is made from.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Routine {
    Definition(DefinitionId),
    Start(DefinitionId),
    ReadInput,
    ShowLast,
    PutBoard,
    TakeBoard,
}

struct Translator<'a> {
    program: &'a Program,
    sources: &'a Sources,
    boards: Boards,
    /// For a game that plays itself.
    plan: Option<&'a playtest::Plan>,
    layout: Layout<'a>,
    /// In the order of their ids.
    routines: Vec<Routine>,
    ids: FxHashMap<Routine, FunctionId>,
    constant_boards: Vec<Vec<i64>>,
    files: Vec<FileId>,
    shows: Vec<(Vec<String>, Vec<TypeId>)>,
    draws: bool,
    reached_outside_operands: FxHashSet<DefinitionId>,
    /// The function being written, and its variables with their declared types.
    code: Builder,
    locals: FxHashMap<LocalId, (TypeId, Values)>,
    definition: DefinitionId,
    /// Whether this code runs only within an argument of `and` or `or`.
    is_in_operand: bool,
}

pub fn translate(program: &Program, sources: &Sources, boards: Boards) -> Module {
    Translator::new(program, sources, boards).module()
}

impl<'a> Translator<'a> {
    fn new(program: &'a Program, sources: &'a Sources, boards: Boards) -> Self {
        let entry = program.entry.expect("a program to lower has an entry");
        Self {
            program,
            sources,
            boards,
            plan: None,
            layout: Layout::new(program),
            routines: Vec::new(),
            ids: FxHashMap::default(),
            constant_boards: vec![Vec::new()],
            files: Vec::new(),
            shows: Vec::new(),
            draws: reach::draws(program, entry),
            reached_outside_operands: reach::outside_operands(program, entry),
            code: Builder::new("", Site::default(), &[], &[]),
            locals: FxHashMap::default(),
            definition: entry,
            is_in_operand: false,
        }
    }

    fn module(mut self) -> Module {
        let played = self.definition;
        let entry = self.id(Routine::Start(played));
        let mut functions = PrimaryMap::new();
        while let Some(&routine) = self.routines.get(functions.len()) {
            functions.push(self.function(routine));
        }
        let mut module = Module {
            functions,
            entry,
            fields: self.layout.fields(),
            row_masks: 0,
            line_logs: 0,
            notes: self.draws.into(),
            interface: self.interface(played),
            grid: self.grid(),
            constant_boards: self.constant_boards,
        };
        module.interface.definitions = interface::definitions(&module);
        module.interface.reads_column =
            self.ids.get(&Routine::ReadInput).is_some_and(|&id| returns_column(&module, id));
        module
    }

    fn grid(&self) -> Grid {
        match self.layout.board {
            BoardLayout::Planes(planes) => planes.grid,
            BoardLayout::Block => Grid::tight(self.program.board.width, self.program.board.height),
        }
    }

    fn id(&mut self, routine: Routine) -> FunctionId {
        *self.ids.entry(routine).or_insert_with(|| {
            self.routines.push(routine);
            FunctionId::new(self.routines.len() - 1)
        })
    }

    fn signature(&self, routine: Routine) -> (Vec<Ty>, Vec<Ty>) {
        let scalars = |ty| self.layout.scalars(ty);
        match routine {
            Routine::Definition(id) => {
                let definition = &self.program.definitions[id];
                let parameters = definition.parameters.as_ref().map(|pattern| scalars(pattern.ty));
                (parameters.unwrap_or_default(), scalars(definition.result))
            }
            Routine::Start(_) | Routine::ShowLast => (vec![], vec![]),
            Routine::ReadInput => (vec![Ty::Int], scalars(self.program.input)),
            Routine::PutBoard => (scalars(Types::BOARD), vec![]),
            Routine::TakeBoard => (vec![], scalars(Types::BOARD)),
        }
    }

    fn call(&mut self, routine: Routine, arguments: &[Value]) -> Values {
        let (callee, results) = (self.id(routine), self.signature(routine).1);
        self.code.instruction(Op::Call(callee), arguments, &results)
    }

    fn function(&mut self, routine: Routine) -> Function {
        let (parameters, results) = self.signature(routine);
        self.code = Builder::new("", Site::default(), &parameters, &results);
        let parameters = self.code.parameters();
        let (name, role, results) = match routine {
            Routine::Definition(id) => return self.definition(id, &parameters),
            Routine::Start(id) if let Some(plan) = self.plan => {
                ("start", Role::Wire, self.start_playtest(plan, id))
            }
            Routine::Start(id) => ("start", Role::Wire, self.start(id)),
            Routine::ReadInput if let Some(plan) = self.plan => {
                ("choose_input", Role::Ordinary, self.choose_input(plan, parameters[0]))
            }
            Routine::ReadInput => ("read_input", Role::Wire, self.read_input(parameters[0])),
            Routine::ShowLast => ("show_last", Role::Wire, self.show_last()),
            Routine::PutBoard => ("put_board", Role::Wire, self.put_board(&parameters)),
            Routine::TakeBoard => ("take_board", Role::Wire, self.take_board()),
        };
        let code = std::mem::replace(&mut self.code, Builder::new("", Site::default(), &[], &[]));
        Function { name: format!("boglc.{name}"), role, ..code.finish(&results) }
    }

    fn definition(&mut self, id: DefinitionId, parameters: &[Value]) -> Function {
        let definition = &self.program.definitions[id];
        let site = self.site(definition.span);
        (self.definition, self.code.site) = (id, site);
        self.locals.clear();
        self.is_in_operand = !self.reached_outside_operands.contains(&id);
        if let Some(pattern) = &definition.parameters {
            self.bind(pattern, parameters);
        }
        let result = Destination { ty: definition.result, join: None };
        match &definition.body {
            Body::Expression(body) => self.deliver(body, result),
            Body::Board(equations) => {
                let board = self.board_from(equations);
                self.send(&board, Types::BOARD, result);
            }
        }
        Function { name: definition.name.clone(), site, ..std::mem::take(&mut self.code.function) }
    }

    fn site(&mut self, span: Span) -> Site {
        if !self.files.contains(&span.file) {
            self.files.push(span.file);
        }
        let file = self.files.iter().take_while(|&&file| file != span.file).count();
        Site::new(file as u32, self.sources.line(span))
    }
}
