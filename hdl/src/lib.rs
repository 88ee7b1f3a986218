//! The RustHDL blocks of cyclors, and their export as Verilog.
//!
//! ```
//! use cyclors_algebra::Code;
//! use cyclors_hdl::{Config, Core, Options};
//!
//! let mut options = Options::default();
//! options.lanes = 4;
//! let core = Core::new(&Config::new(Code::preset("paper-31")?, options)?);
//! assert_eq!(core.facts().cycles_per_frame, 8);
//! assert!(core.verilog("decoder")?.contains("module decoder ("));
//! # anyhow::Ok(())
//! ```

// A kernel may hold only what `#[hdl_gen]` can translate: no iterators, no `let`, no compound assignment.
#![allow(clippy::needless_range_loop, clippy::assign_op_pattern)]

#[doc(hidden)]
pub mod board;
mod config;
mod control;
mod core;
mod decoder;
mod embedded;
mod encoder;
mod export;
mod field;
mod interleave;
pub mod kit;
mod linear;
pub mod stream;
mod transform;

pub use config::{Config, Domain, Engine, Options};
pub use core::{Core, Facts, PortFacts};
pub use decoder::{Operations, capacity, extension_operations, solver_operations};
pub use embedded::Embedded;
pub use export::check_name;
pub use transform::TransformCore;
