//! What every block is written with: RustHDL, plus signals and storage whose widths are run-time values.
//!
//! `Bits<N>` would need a const generic for each counter and symbol width, and a copy of every block for each
//! field. A [`Bus`] carries its width instead, and plugs into the same traits and `#[hdl_gen]` kernels.
//!
//! Kernels may use `if`, `for`, [`Wires::join`], the operators of [`Value`], `get_bit`, `any`, `all` and `xor`.
//! Indices, shift distances and bit numbers are static: loop variables, literals and [`Param`]s. Each signal
//! must be assigned on every path, and nothing else may read it between two of its assignments. The export
//! refuses a kernel that breaks these rules.

mod bus;
mod clocking;
mod delay;
mod memory;
mod optional;
mod register;
mod stage;
mod value;

pub use bus::{Bus, Buses, Drive, Param, Wires};
pub use clocking::{ClockIn, rising_edge, settle};
pub use delay::{Delay, PulseDelay};
pub(crate) use memory::Table;
pub use memory::{Ram, Rom};
pub use optional::Optional;
pub use register::{FlagRegister, Register, Registers};
pub use rust_hdl::prelude::{
    Block, Constant, Direction, In, Local, Logic, LogicBlock, Out, Signal, Verilog, ast, block, clock,
    dff_setup, hdl_gen, logic, probe,
};
pub use stage::Stage;
pub(crate) use stage::{port_group, stage};
pub use value::{Value, bits_for, index_bits};

/// A one-bit control signal.
pub type Flag<D> = Signal<D, bool>;

/// A choice made when a block is built. A kernel's `if` on it leaves no logic.
pub type Switch = Constant<bool>;
