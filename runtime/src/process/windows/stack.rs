//! The game's stack is a fiber's, since Windows delivers exceptions only on a stack that it knows.
//! It is reserved whole, and the system commits it page by page until it raises an overflow.

use core::{
    arch::{asm, naked_asm},
    ops::Range,
    sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed},
};

use windows_sys::Win32::{
    Foundation::EXCEPTION_STACK_OVERFLOW,
    System::Diagnostics::Debug::{
        CONTEXT, EXCEPTION_CONTINUE_EXECUTION, EXCEPTION_CONTINUE_SEARCH, EXCEPTION_POINTERS,
    },
};

use super::{available_memory, kernel32::*};
use crate::process::{
    freestanding::Global,
    machine::{self, Place},
};

const UNIT: usize = 1 << 20;
const FIRST_COMMITTED: usize = 64 << 10;
/// What the system keeps back for handling an overflow.
const GUARANTEED: usize = 64 << 10;

static RUNTIME_FIBER: AtomicUsize = AtomicUsize::new(0);
static GAME_FIBER: AtomicUsize = AtomicUsize::new(0);
static USABLE: AtomicUsize = AtomicUsize::new(0);
/// Where the fiber's own first frame ends; 0 until it has started.
static TOP: AtomicUsize = AtomicUsize::new(0);
static ENTRY: AtomicUsize = AtomicUsize::new(0);
static IS_REWOUND: AtomicBool = AtomicBool::new(false);
static OVERFLOW: Global<Option<Place>> = Global::new(None);

/// As much of `wanted` as the system gives. The first [`enter`] calls `entry` on it.
pub fn create(wanted: usize, entry: extern "C" fn() -> !) -> bool {
    if RUNTIME_FIBER.load(Relaxed) == 0 {
        let fiber = ConvertThreadToFiber(Omitted::Null);
        if fiber == 0 || AddVectoredExceptionHandler(1, on_exception) == 0 {
            return false;
        }
        RUNTIME_FIBER.store(fiber, Relaxed);
    }
    ENTRY.store(entry as usize, Relaxed);
    let mut units = wanted.min(available_memory() / 8 * 7).div_ceil(UNIT).max(1);
    while units > 0 {
        let fiber = CreateFiberEx(FIRST_COMMITTED, (units + 1) * UNIT, 0, start, Omitted::Null);
        if fiber != 0 {
            GAME_FIBER.store(fiber, Relaxed);
            USABLE.store((units + 1) * UNIT - GUARANTEED, Relaxed);
            return true;
        }
        units /= 2;
    }
    false
}

/// # Safety
///
/// For this and the next two: the stack must exist, and the caller be on the runtime's.
pub unsafe fn destroy() {
    TOP.store(0, Relaxed);
    // SAFETY: the caller's promise.
    unsafe { DeleteFiber(GAME_FIBER.load(Relaxed)) };
}

/// Makes the next [`enter`] start afresh. A stack that has overflowed has lost its guard page,
/// and must be destroyed instead.
pub unsafe fn rewind() {
    IS_REWOUND.store(true, Relaxed);
}

/// Runs the game until it calls [`leave`].
pub unsafe fn enter() {
    // SAFETY: the caller's promise.
    unsafe { SwitchToFiber(GAME_FIBER.load(Relaxed)) };
}

/// # Safety
///
/// The caller must be running for [`enter`].
pub unsafe fn leave() {
    // SAFETY: the runtime's fiber is waiting in `enter`.
    unsafe { SwitchToFiber(RUNTIME_FIBER.load(Relaxed)) };
    if IS_REWOUND.load(Relaxed) {
        run_from_top();
    }
}

/// It can be read from any stack pointer within it to its end.
pub fn extent() -> Range<usize> {
    let top = TOP.load(Relaxed);
    top.saturating_sub(USABLE.load(Relaxed))..top
}

extern "win64" fn start() -> ! {
    SetThreadStackGuarantee(&mut (GUARANTEED as u32));
    let top: usize;
    // SAFETY: it only reads a register.
    unsafe { asm!("mov {}, rsp", out(reg) top, options(nomem, nostack)) };
    TOP.store(top & !15, Relaxed);
    run_from_top()
}

fn run_from_top() -> ! {
    IS_REWOUND.store(false, Relaxed);
    // SAFETY: this is the game's fiber, and nothing on its stack is needed again. A function may
    // write to the 32 bytes above its return address.
    unsafe {
        asm!(
            "lea rsp, [rcx - 32]; xor ebp, ebp; call rax",
            in("rcx") TOP.load(Relaxed), in("rax") ENTRY.load(Relaxed), options(noreturn),
        )
    }
}

pub(super) fn place(context: &CONTEXT) -> Place {
    Place {
        instruction: context.Rip as usize,
        stack_pointer: context.Rsp as usize,
        frame_pointer: context.Rbp as usize,
    }
}

/// Returns to the system before the fiber is left, so that the exception is properly over.
extern "win64" fn on_exception(exception: &EXCEPTION_POINTERS) -> i32 {
    // SAFETY: the system passes both records, and lets a handler change the context.
    let (record, context) = unsafe { (&*exception.ExceptionRecord, &mut *exception.ContextRecord) };
    let (place, extent) = (place(context), extent());
    let is_ours =
        (extent.start.saturating_sub(GUARANTEED)..extent.end).contains(&place.stack_pointer);
    if record.ExceptionCode != EXCEPTION_STACK_OVERFLOW || !is_ours {
        return EXCEPTION_CONTINUE_SEARCH;
    }
    // SAFETY: only `overflowed` reads it, after this has returned.
    unsafe { *OVERFLOW.get() = Some(place) };
    context.Rsp = (context.Rsp & !15) - 40;
    context.Rip = overflowed as *const () as u64;
    EXCEPTION_CONTINUE_EXECUTION
}

extern "win64" fn overflowed() -> ! {
    // SAFETY: the handler has finished with it.
    machine::overflow(unsafe { OVERFLOW.get() }.take().unwrap())
}

/// Touches each page of a new frame of `rax` bytes in turn, and changes no register. Rust's
/// Windows targets call it by one of two names; its Linux target does the same inline.
#[unsafe(naked)]
#[unsafe(no_mangle)]
extern "win64" fn __chkstk() {
    naked_asm!(
        "push rax; push rcx; lea rcx, [rsp + 24]",
        "2: cmp rax, 4096; jb 3f",
        "sub rcx, 4096; test [rcx], rcx; sub rax, 4096; jmp 2b",
        "3: sub rcx, rax; test [rcx], rcx",
        "pop rcx; pop rax; ret",
    )
}

#[unsafe(naked)]
#[unsafe(no_mangle)]
extern "win64" fn ___chkstk_ms() {
    naked_asm!("jmp {}", sym __chkstk)
}
