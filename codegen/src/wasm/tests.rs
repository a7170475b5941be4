//! Runs under Node.js what games seldom or never generate: tangled control flow, and each operation
//! at each width. The cases and the differential tester cover the rest.

use super::flow::Flow;
use super::function::{Links, translate};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I8, I16, I32, I64};
use cranelift_codegen::ir::{AbiParam, Function, InstBuilder, JumpTableData, Opcode, Type, Value};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use std::io::Write;
use std::process::{Command, Stdio};
use wasm_encoder::{
    CodeSection, ExportKind, ExportSection, FunctionSection, Module, TypeSection, ValType,
};

const NUMBERS: [i64; 9] =
    [0, 1, -1, 7, -128, 0x8000, 0x7FFF_FFFF, i64::MIN, -0x0123_4567_89AB_CDEF];

/// A function of two words, and what it should give.
struct Trial {
    function: Function,
    expected: Box<dyn Fn(i64, i64) -> i64>,
}

fn trial(
    write: impl FnOnce(&mut FunctionBuilder, Value, Value) -> Value,
    expected: impl Fn(i64, i64) -> i64 + 'static,
) -> Trial {
    let (mut function, mut context) = (Function::new(), FunctionBuilderContext::new());
    function.signature.params = vec![AbiParam::new(I64); 2];
    function.signature.returns = vec![AbiParam::new(I64)];
    let mut code = FunctionBuilder::new(&mut function, &mut context);
    let entry = code.create_block();
    code.append_block_params_for_function_params(entry);
    code.switch_to_block(entry);
    let (a, b) = (code.block_params(entry)[0], code.block_params(entry)[1]);
    let result = write(&mut code, a, b);
    code.ins().return_(&[result]);
    code.seal_all_blocks();
    function.dfg.resolve_all_aliases();
    Trial { function, expected: Box::new(expected) }
}

fn assemble(trials: &[Trial]) -> Vec<u8> {
    let (mut links, mut types) = (Links::default(), TypeSection::new());
    types.ty().function([ValType::I64; 2], [ValType::I64]);
    let (mut functions, mut exports, mut code) =
        (FunctionSection::new(), ExportSection::new(), CodeSection::new());
    for (Trial { function, .. }, index) in trials.iter().zip(0..) {
        let body = translate(function, &Flow::new(function), Some(index), &mut links);
        code.function(&body.unwrap().unwrap().function);
        functions.function(0);
        exports.export(&index.to_string(), ExportKind::Func, index);
    }
    let mut module = Module::new();
    module.section(&types).section(&functions).section(links.globals.section());
    module.section(&exports).section(&code);
    module.finish()
}

fn check(trials: &[Trial]) {
    let script = format!(
        "const {{ exports }} = new WebAssembly.Instance(new WebAssembly.Module(fs.readFileSync(0)));
         const numbers = {:?}.map(BigInt);
         for (const f of Object.values(exports))
             console.log(numbers.flatMap(a => numbers.map(b => f(a, b))).join(' '))",
        NUMBERS.map(|number| number.to_string())
    );
    let mut node = Command::new("node");
    let Ok(mut node) =
        node.args(["-e", &script]).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()
    else {
        assert_ne!(std::env::var("CI").as_deref(), Ok("true"), "CI skips nothing");
        return writeln!(std::io::stderr(), "SKIPPED: `node` is not installed").unwrap();
    };
    node.stdin.take().unwrap().write_all(&assemble(trials)).unwrap();
    let output = String::from_utf8(node.wait_with_output().unwrap().stdout).unwrap();
    assert_eq!(output.lines().count(), trials.len());
    for (Trial { function, expected }, line) in trials.iter().zip(output.lines()) {
        let pairs = NUMBERS.into_iter().flat_map(|a| NUMBERS.map(|b| (a, b)));
        for ((a, b), result) in pairs.zip(line.split(' ')) {
            assert_eq!(result, expected(a, b).to_string(), "for {a} and {b}: {function}");
        }
    }
}

/// A block that adds one variable to another, and goes on by the sum.
#[derive(Clone)]
struct Step {
    variables: [usize; 2],
    targets: Vec<usize>,
}

fn random_graph(seed: u64) -> Trial {
    const VARIABLES: usize = 4;
    const FUEL: i64 = 200;
    let mut state = seed;
    let mut below = |bound: usize| {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (state >> 33) as usize % bound
    };
    let count = 2 + below(10);
    let step = |_| Step {
        variables: [below(VARIABLES), below(VARIABLES)],
        targets: (0..[1, 2, 2, 4][below(4)]).map(|_| below(count)).collect(),
    };
    let steps: Vec<Step> = (0..count).map(step).collect();
    let model = steps.clone();
    let write = |code: &mut FunctionBuilder, a, b| {
        let (variables, fuel) =
            ([(); VARIABLES].map(|()| code.declare_var(I64)), code.declare_var(I64));
        let (blocks, exit) =
            (Vec::from_iter(steps.iter().map(|_| code.create_block())), code.create_block());
        variables
            .iter()
            .zip([a, b, a, b])
            .for_each(|(&variable, value)| code.def_var(variable, value));
        let full = code.ins().iconst(I64, FUEL);
        code.def_var(fuel, full);
        code.ins().jump(blocks[0], &[]);
        for (step, &block) in steps.iter().zip(&blocks) {
            code.switch_to_block(block);
            let (left, onward) = (code.use_var(fuel), code.create_block());
            code.ins().brif(left, onward, &[], exit, &[]);
            code.switch_to_block(onward);
            let left = code.ins().iadd_imm_s(left, -1);
            let [x, y] = step.variables.map(|index| code.use_var(variables[index]));
            let sum = code.ins().iadd(y, left);
            let sum = code.ins().iadd(x, sum);
            code.def_var(fuel, left);
            code.def_var(variables[step.variables[1]], x);
            code.def_var(variables[step.variables[0]], sum);
            let way = code.ins().band_imm_s(sum, step.targets.len() as i64 - 1);
            match Vec::from_iter(step.targets.iter().map(|&target| blocks[target]))[..] {
                [only] => code.ins().jump(only, &[]),
                [even, odd] => code.ins().brif(way, odd, &[], even, &[]),
                ref all => {
                    let edges =
                        Vec::from_iter(all.iter().map(|&to| code.func.dfg.block_call(to, &[])));
                    let table = code.create_jump_table(JumpTableData::new(edges[3], &edges[..3]));
                    let way = code.ins().ireduce(I32, way);
                    code.ins().br_table(way, table)
                }
            };
        }
        code.switch_to_block(exit);
        let values = variables.map(|variable| code.use_var(variable));
        values.into_iter().reduce(|x, y| code.ins().isub(x, y)).unwrap()
    };
    trial(write, move |a, b| {
        let (mut values, mut step) = ([a, b, a, b], &model[0]);
        for left in (0..FUEL).rev() {
            let [x, y] = step.variables.map(|index| values[index]);
            let sum = x.wrapping_add(y).wrapping_add(left);
            values[step.variables[1]] = x;
            values[step.variables[0]] = sum;
            step = &model[step.targets[sum as usize % step.targets.len()]];
        }
        values.into_iter().reduce(i64::wrapping_sub).unwrap()
    })
}

#[test]
fn any_graph_keeps_its_meaning() {
    let trials: Vec<Trial> = (0..400).map(random_graph).collect();
    let is_tangled =
        |trial: &&Trial| Flow::new(&trial.function).loops.iter().any(|it| it.has_dispatcher);
    assert!((50..350).contains(&trials.iter().filter(is_tangled).count()));
    check(&trials);
}

/// An operand as a signed and as an unsigned number, and its width.
#[derive(Clone, Copy)]
struct Operand {
    signed: i128,
    unsigned: i128,
    bits: u32,
}

/// Applies an operation to the low bits of the two words, alone or in each lane of a vector.
fn operation(
    ty: Type,
    write: impl FnOnce(&mut FunctionBuilder, Value, Value) -> Value,
    meaning: fn(Operand, Operand) -> i128,
) -> Trial {
    let (lane, bits) = (ty.lane_type(), ty.lane_bits());
    let mask = (1i128 << bits) - 1;
    let operand = move |word: i64| Operand {
        signed: (word << (64 - bits) >> (64 - bits)).into(),
        unsigned: i128::from(word) & mask,
        bits,
    };
    let write = |code: &mut FunctionBuilder, a, b| {
        let [a, b] = [a, b].map(|word| {
            let scalar = if lane == I64 { word } else { code.ins().ireduce(lane, word) };
            if ty.is_vector() { code.ins().splat(ty, scalar) } else { scalar }
        });
        let mut result = write(code, a, b);
        if code.func.dfg.value_type(result).is_vector() {
            result = code.ins().extractlane(result, 1);
        }
        if code.func.dfg.value_type(result) == I64 {
            result
        } else {
            code.ins().uextend(I64, result)
        }
    };
    trial(write, move |a, b| (meaning(operand(a), operand(b)) & mask) as i64)
}

#[test]
fn operations_mean_the_same_at_each_width() {
    let scalars = [I8, I16, I32, I64];
    let vectors = scalars.map(|lane| lane.by(128 / lane.bits()).unwrap());
    let (all, whole) = ([scalars, vectors].concat(), [I32, I64]);
    let ordered = &all[..7];
    type Meaning = fn(Operand, Operand) -> i128;
    fn amount(by: Operand) -> u32 {
        by.unsigned as u32 % by.bits
    }
    let binary: [(Opcode, &[Type], Meaning); 17] = [
        (Opcode::Iadd, &all, |a, b| a.signed + b.signed),
        (Opcode::Isub, &all, |a, b| a.signed - b.signed),
        (Opcode::Imul, &scalars, |a, b| a.signed * b.signed),
        (Opcode::Band, &all, |a, b| a.signed & b.signed),
        (Opcode::Bor, &all, |a, b| a.signed | b.signed),
        (Opcode::Bxor, &all, |a, b| a.signed ^ b.signed),
        (Opcode::Smin, ordered, |a, b| a.signed.min(b.signed)),
        (Opcode::Smax, ordered, |a, b| a.signed.max(b.signed)),
        (Opcode::Umin, ordered, |a, b| a.unsigned.min(b.unsigned)),
        (Opcode::Umax, ordered, |a, b| a.unsigned.max(b.unsigned)),
        (Opcode::Ishl, &scalars, |a, b| a.signed << amount(b)),
        (Opcode::Ushr, &scalars, |a, b| a.unsigned >> amount(b)),
        (Opcode::Sshr, &scalars, |a, b| a.signed >> amount(b)),
        (Opcode::Rotl, &whole, |a, b| a.unsigned << amount(b) | a.unsigned >> (a.bits - amount(b))),
        (Opcode::Rotr, &whole, |a, b| a.unsigned >> amount(b) | a.unsigned << (a.bits - amount(b))),
        (Opcode::Umulhi, &[I64], |a, b| a.unsigned.wrapping_mul(b.unsigned) >> 64),
        (Opcode::Smulhi, &[I64], |a, b| (a.signed * b.signed) >> 64),
    ];
    let unary: [(Opcode, &[Type], Meaning); 6] = [
        (Opcode::Ineg, &all, |a, _| -a.signed),
        (Opcode::Iabs, &all, |a, _| a.signed.abs()),
        (Opcode::Bnot, &all, |a, _| !a.signed),
        (Opcode::Popcnt, &all[..5], |a, _| a.unsigned.count_ones().into()),
        (Opcode::Ctz, &whole, |a, _| a.unsigned.trailing_zeros().min(a.bits).into()),
        (Opcode::Clz, &whole, |a, _| (a.unsigned.leading_zeros() + a.bits - 128).into()),
    ];
    let comparisons: [(IntCC, Meaning); 4] = [
        (IntCC::NotEqual, |a, b| if a.signed != b.signed { a.signed } else { !a.signed }),
        (IntCC::SignedLessThan, |a, b| if a.signed < b.signed { a.signed } else { !a.signed }),
        (
            IntCC::SignedGreaterThanOrEqual,
            |a, b| if a.signed >= b.signed { a.signed } else { !a.signed },
        ),
        (
            IntCC::UnsignedLessThan,
            |a, b| if a.unsigned < b.unsigned { a.signed } else { !a.signed },
        ),
    ];

    let mut trials = Vec::new();
    for (index, (opcode, types, meaning)) in binary.into_iter().chain(unary).enumerate() {
        trials.extend(types.iter().map(|&ty| {
            let write = |code: &mut FunctionBuilder, a, b| {
                let (instruction, dfg) = match index < binary.len() {
                    true => code.ins().Binary(opcode, ty, a, b),
                    false => code.ins().Unary(opcode, ty, a),
                };
                dfg.first_result(instruction)
            };
            operation(ty, write, meaning)
        }));
    }
    for (condition, meaning) in comparisons {
        trials.extend(ordered.iter().map(|&ty| {
            let write = |code: &mut FunctionBuilder, a, b| {
                let (holds, opposite) = (code.ins().icmp(condition, a, b), code.ins().bnot(a));
                match ty.is_vector() {
                    true => code.ins().bitselect(holds, a, opposite),
                    false => code.ins().select(holds, a, opposite),
                }
            };
            operation(ty, write, meaning)
        }));
    }
    check(&trials);
}
