//! The floating-point environment: rounding mode, treatment of subnormals, traps and sticky flags.
//!
//! The engine's error bounds, and the compiler, assume IEEE 754's defaults. A host may have set
//! others, as interval libraries do. So every entry switches to the defaults, and back.

use std::cell::Cell;

use super::finally::Finally;

thread_local! {
    /// The host's environment, while this thread runs the engine.
    static HOST: Cell<Option<FloatEnvironment>> = const { Cell::new(None) };
}

/// Runs `work` in the default environment, and then restores the caller's, flags included.
#[inline]
pub(crate) fn with_default_floats<T>(work: impl FnOnce() -> T) -> T {
    let before = enter();
    let _leave = Finally(|| {
        if let Some(host) = HOST.replace(before) {
            host.install();
        }
    });
    out_of_line(work)
}

/// Runs a host's `callback` in the host's environment. What it changes there, the host keeps.
#[inline]
pub(crate) fn with_host_floats<T>(callback: impl FnOnce() -> T) -> T {
    let _return = HOST.take().map(|host| {
        host.install();
        Finally(|| _ = enter())
    });
    out_of_line(callback)
}

/// Notes the present environment as the host's, and returns the one that was noted before.
fn enter() -> Option<FloatEnvironment> {
    let host = FloatEnvironment::current();
    // Nothing reads the flags, so the usual host needs no write here.
    if host.control != registers::DEFAULT_CONTROL {
        registers::write(registers::DEFAULT_CONTROL, host.flags);
    }
    HOST.replace(Some(host))
}

/// The compiler may move arithmetic across a switch of the environment, but not out of a call.
#[inline(never)]
fn out_of_line<T>(work: impl FnOnce() -> T) -> T {
    work()
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct FloatEnvironment {
    control: u64,
    flags: u64,
}

impl FloatEnvironment {
    /// Rounds upwards and flushes subnormals to zero. No flag is raised.
    #[cfg(test)]
    pub const DIRECTED: Self = Self {
        control: if cfg!(target_arch = "x86_64") {
            0xDFC0
        } else {
            0x140_0000
        },
        flags: 0,
    };

    pub fn current() -> Self {
        let (control, flags) = registers::read();
        Self { control, flags }
    }

    /// This writes without looking: to read a flag that was just raised takes 170 ns on a Xeon.
    pub fn install(self) {
        registers::write(self.control, self.flags);
    }
}

/// One register holds it all. The x87 unit has its own, but the engine never uses that unit.
#[cfg(target_arch = "x86_64")]
mod registers {
    use std::arch::asm;

    pub const DEFAULT_CONTROL: u64 = 0x1F80;
    const FLAGS: u64 = 0x3F;

    pub fn read() -> (u64, u64) {
        let mut mxcsr = 0u32;
        // SAFETY: this writes four bytes, to `mxcsr`.
        unsafe { asm!("stmxcsr [{}]", in(reg) &raw mut mxcsr, options(nostack)) };
        (u64::from(mxcsr) & !FLAGS, u64::from(mxcsr) & FLAGS)
    }

    pub fn write(control: u64, flags: u64) {
        let mxcsr = (control | flags) as u32;
        // SAFETY: the value is the default, or the one that the host's code ran with before.
        unsafe { asm!("ldmxcsr [{}]", in(reg) &raw const mxcsr, options(nostack)) };
    }
}

#[cfg(target_arch = "aarch64")]
mod registers {
    use std::arch::asm;

    pub const DEFAULT_CONTROL: u64 = 0;

    pub fn read() -> (u64, u64) {
        let (control, flags);
        // SAFETY: this only reads two registers that every program may read.
        unsafe {
            asm!("mrs {}, fpcr", "mrs {}, fpsr", out(reg) control, out(reg) flags, options(nostack))
        };
        (control, flags)
    }

    pub fn write(control: u64, flags: u64) {
        // A write to the control register stalls the pipeline, and is seldom needed.
        if control != read().0 {
            // SAFETY: the value is the default, or the one that the host's code ran with before.
            unsafe { asm!("msr fpcr, {}", in(reg) control, options(nostack)) };
        }
        // SAFETY: the flags change no result.
        unsafe { asm!("msr fpsr, {}", in(reg) flags, options(nostack)) };
    }
}

/// On other processors C's `fenv.h` sets the rounding mode, on which the error bounds depend.
#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
mod registers {
    use std::ffi::c_int;

    /// This is `FE_TONEAREST`.
    pub const DEFAULT_CONTROL: u64 = 0;

    unsafe extern "C" {
        /// cbindgen:ignore
        safe fn fegetround() -> c_int;
        /// cbindgen:ignore
        safe fn fesetround(mode: c_int) -> c_int;
    }

    pub fn read() -> (u64, u64) {
        (fegetround() as u64, 0)
    }

    pub fn write(control: u64, _: u64) {
        fesetround(control as c_int);
    }
}
