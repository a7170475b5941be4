//! Blocks, their exits, and checks.

use super::Writer;
use crate::symbols::{Routine, clif_type};
use boglc_lower::ir::{self, Exit, Fault, Role, Service, Site};
use cranelift_codegen::ir::{Block, InstBuilder, TrapCode};
use cranelift_entity::SecondaryMap;

/// Ends code that control cannot reach.
const UNREACHABLE: TrapCode = TrapCode::unwrap_user(1);

impl Writer<'_> {
    pub(super) fn function(&mut self, function: &ir::Function) {
        self.checks_uses = function.role != Role::Wire;
        self.set_site(function.site);
        let order = function.reverse_postorder();
        let mut blocks: SecondaryMap<ir::Block, Option<Block>> = SecondaryMap::new();
        for &block in &order {
            let types: Vec<_> =
                function.parameter_types(block).into_iter().map(clif_type).collect();
            blocks[block] = Some(self.new_block(&types));
        }
        let translated = |block: ir::Block| blocks[block].expect("edges lead to reachable blocks");
        for &block in &order {
            let data = &function.blocks[block];
            let parameters = self.enter(translated(block));
            self.define(&data.parameters, parameters);
            data.instructions
                .iter()
                .for_each(|instruction| self.instruction(function, instruction));
            self.set_site(data.exit_site);
            self.exit(&data.exit, translated);
        }
    }

    fn exit(&mut self, exit: &Exit, translated: impl Fn(ir::Block) -> Block) {
        match exit {
            Exit::Jump(edge) => {
                let arguments = self.values(&edge.arguments);
                self.jump(translated(edge.target), &arguments);
            }
            Exit::Branch(condition, [then, otherwise]) => {
                let condition = self.value(*condition);
                // Cranelift would put the first edge's moves in the way of the second, which falls through.
                let detour = self.new_block(&[]);
                let arguments = self.values(&otherwise.arguments);
                self.branch(condition, (detour, &[]), (translated(otherwise.target), &arguments));
                self.enter(detour);
                let arguments = self.values(&then.arguments);
                self.jump(translated(then.target), &arguments);
            }
            Exit::Return(values) => {
                let values = self.values(values);
                self.code.ins().return_(&values);
            }
            Exit::TailCall(callee, arguments) => {
                let arguments = self.values(arguments);
                let callee = self.import(self.game.symbols.routines[&Routine::Function(*callee)]);
                self.code.ins().return_call(callee, &arguments);
            }
            Exit::Unreachable => {
                self.code.ins().trap(UNREACHABLE);
            }
        }
    }

    pub(super) fn check(&mut self, fault: Fault, site: Site, operands: &[ir::Value]) {
        let (failed, passed) = (self.new_block(&[]), self.new_block(&[]));
        let holds = self.value(operands[0]);
        // Cranelift orders the first target last. There it does not cut each live range in two,
        // which makes register allocation quadratic.
        let fails = self.negated(holds);
        self.branch(fails, (failed, &[]), (passed, &[]));
        self.cold(failed, |this| {
            let [x, y] = [operands[1], operands[2]].map(|coordinate| {
                // Worked out again here, so that the hot code need not keep it.
                let (root, offset) = this.split_offset(coordinate);
                this.code.ins().iadd_imm_s(root, offset)
            });
            let (fault, site) = (this.word(fault as i64), this.word(site.0 as i64));
            this.serve(Service::Fail, &[fault, site, x, y]);
            this.code.ins().trap(UNREACHABLE);
        });
        self.enter(passed);
    }
}
