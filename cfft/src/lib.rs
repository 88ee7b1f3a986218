//! The cyclotomic FFT planner of cyclors.
//!
//! A [`Planner`] turns a Fourier transform over GF(2^m), between any sets of inputs and outputs, into a straight-line
//! [`Program`]. A [`Network`] is the same kind of thing for bits, in LUT4s: [`partial_planes`] and [`dual_planes`] give
//! the ones that the decoders are built from. Everything is proved before it is returned.
//!
//! ```
//! use cyclors_algebra::Field;
//! use cyclors_cfft::{Network, Planner};
//!
//! // The six syndromes of a (31,25) code.
//! let field = Field::usual(5)?;
//! let word: Vec<usize> = (0..31).collect();
//! let program = Planner::default().plan(&field, &word, &word[..6])?.program;
//! assert!(program.multiplications() <= 18);
//! assert_eq!(program.evaluate(&[1; 31]), [1, 0, 0, 0, 0, 0]);
//! assert_eq!(Network::from_program(&program).outputs().len(), 6 * 5);
//! # anyhow::Ok(())
//! ```

mod binary;
mod bits;
mod cosets;
mod graph;
mod kernel;
mod matrix;
mod mesh;
mod network;
mod objective;
mod packing;
mod pipeline;
mod planes;
mod planner;
mod program;
mod progress;
mod span;
mod text;
mod variant;
mod xor;

pub use cosets::binary_rows;
pub use mesh::Mesh;
pub use network::Network;
pub use objective::Objective;
pub use planes::{dual_planes, partial_planes};
pub use planner::{Plan, Planner};
pub use program::Program;
pub use variant::Variant;
