//! Entering translated code, and the two ways that it comes back to Rust before it leaves: to have
//! one instruction interpreted, and by a trap of the host's.

#![allow(unsafe_code)]

use super::{CodeSpace, Routines};
use crate::address::Address;
use crate::interpreter::Machine;
use crate::jit::frame;
use crate::jit::plan::Plan;
use crate::jit::x64::CodeOffset;
use libc::{c_int, c_void, siginfo_t};
use std::cell::Cell;
use std::sync::OnceLock;
use std::{mem, ptr};

/// Set in a PC, this matches no translation, and so makes translated code leave.
const MUST_LEAVE: u32 = 1 << 31;

/// How translated code ended.
pub enum Exit {
    /// By going to this address, between two instructions.
    Jump(Address),
    /// The instruction whose code includes this place could not be done. It has had no effect.
    Failure(CodeOffset),
    /// The interpreter was called for the instruction at this address, which trapped.
    Trap(Address),
}

/// What translated code returns, in RAX and RDX.
#[repr(C)]
struct Returned {
    /// A PC, or the complement of the place of a failure.
    outcome: i64,
    fuel: i64,
}

/// What the interpreter needs when translated code calls it.
#[repr(C)]
pub struct Context<'a> {
    /// First, for the routines that copy the accumulators.
    machine: &'a mut Machine,
    plan: &'a Plan,
    trap: Option<Address>,
}

/// The code that this thread is running.
#[derive(Clone, Copy)]
struct Running {
    start: usize,
    end: usize,
    failure_routine: usize,
}

thread_local! {
    static RUNNING: Cell<Option<Running>> = const { Cell::new(None) };
}

static EARLIER_HANDLER: OnceLock<libc::sigaction> = OnceLock::new();

/// Runs from `code` until about `fuel` instructions are done. Returns what fuel is left.
///
/// The machine's memory must be guarded, and the code made for it and for `plan`.
pub fn enter(
    machine: &mut Machine,
    plan: &Plan,
    space: &CodeSpace,
    routines: &Routines,
    code: CodeOffset,
    fuel: i64,
) -> (Exit, i64) {
    type Enter = unsafe extern "sysv64" fn(*mut u8, usize, i64, *mut Context) -> Returned;
    EARLIER_HANDLER.get_or_init(install_handler);
    let (start, end) = (space.addresses().start, space.addresses().end);
    let frame = machine.memory.mapping().scratch_pointer().wrapping_add(frame::BIAS);
    let mut context = Context { machine, plan, trap: None };

    RUNNING.set(Some(Running { start, end, failure_routine: start + routines.fail as usize }));
    // SAFETY: the routine has this signature and keeps the registers that it must. Translated code
    // reaches memory only at the frame plus an offset that is masked to lie within the mapping, and
    // jumps only to code that the translator made.
    let returned = unsafe {
        let routine = ptr::with_exposed_provenance::<u8>(start + routines.enter as usize);
        mem::transmute::<*const u8, Enter>(routine)(
            frame,
            start + code as usize,
            fuel,
            &mut context,
        )
    };
    RUNNING.set(None);

    let exit = match (context.trap, returned.outcome) {
        (Some(pc), _) => Exit::Trap(pc),
        (None, pc @ 0..) => Exit::Jump(Address::new(pc as u32)),
        (None, place) => Exit::Failure(!place as CodeOffset),
    };
    (exit, returned.fuel)
}

/// Interprets the instruction at `pc` for translated code, and returns the next PC.
pub extern "sysv64" fn interpret_one(context: &mut Context, pc: u32) -> u32 {
    let machine = &mut *context.machine;
    if machine.step(Address::new(pc)).is_none() {
        context.trap = Some(Address::new(pc));
        return MUST_LEAVE;
    }
    let can_go_on = !machine.memory.has_changes() && context.plan.holds(machine);
    machine.pc.bits() | if can_go_on { 0 } else { MUST_LEAVE }
}

fn install_handler() -> libc::sigaction {
    // SAFETY: zeros are a valid `sigaction`, and the handler has the signature for SA_SIGINFO.
    unsafe {
        let (mut new, mut old): (libc::sigaction, libc::sigaction) = mem::zeroed();
        new.sa_sigaction = on_host_trap as *const () as usize;
        new.sa_flags = libc::SA_SIGINFO | libc::SA_ONSTACK;
        libc::sigaction(libc::SIGSEGV, &new, &mut old);
        old
    }
}

/// Turns a refused reference of translated code into a failure of its instruction.
extern "C" fn on_host_trap(signal: c_int, info: *mut siginfo_t, context: *mut c_void) {
    // SAFETY: the kernel passes the interrupted thread's registers, for the handler to change.
    let registers = unsafe { &mut (*context.cast::<libc::ucontext_t>()).uc_mcontext.gregs };
    let at = registers[libc::REG_RIP as usize] as usize;
    match RUNNING.get() {
        Some(code) if (code.start..code.end).contains(&at) => {
            registers[libc::REG_RAX as usize] = (at - code.start) as i64;
            registers[libc::REG_RIP as usize] = code.failure_routine as i64;
        }
        _ => pass_on(signal, info, context),
    }
}

/// Gives a trap that is not ours to the earlier handler, such as Rust's for stack overflow.
fn pass_on(signal: c_int, info: *mut siginfo_t, context: *mut c_void) {
    type Handler = extern "C" fn(c_int, *mut siginfo_t, *mut c_void);
    match EARLIER_HANDLER.get() {
        Some(earlier)
            if earlier.sa_flags & libc::SA_SIGINFO != 0 && earlier.sa_sigaction > libc::SIG_IGN =>
        {
            // SAFETY: with SA_SIGINFO, the field holds a function of this type.
            let handler = unsafe { mem::transmute::<usize, Handler>(earlier.sa_sigaction) };
            handler(signal, info, context);
        }
        // SAFETY: a handler may call `signal`. The reference is then retried, and is fatal.
        _ => _ = unsafe { libc::signal(signal, libc::SIG_DFL) },
    }
}
