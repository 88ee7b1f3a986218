//! Small counters that the stages share.

mod cadence;
mod pipe;
mod population;
mod rota;
mod sweep;

pub use cadence::Cadence;
pub use pipe::Pipe;
pub use population::Population;
pub use rota::Rota;
pub use sweep::Sweep;
