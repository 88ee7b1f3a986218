//! A quick estimate of a decoder's area, with no network planned.

use super::{Layout, SolverShape, search::Plan};
use crate::{Domain, Engine};
use cyclors_cfft::{Mesh, binary_rows};

/// LUT4s for a dense binary matrix after sharing subexpressions, which saves more the larger the matrix is.
fn dense(inputs: usize, outputs: usize) -> f64 {
    let entries = (inputs * outputs) as f64;
    1.05 * entries / entries.log2().max(5.0)
}

/// LUT4s for a matrix of Horner's rule or of the Chien search. The tiles of a mesh share nothing.
fn meshed(inputs: usize, outputs: usize) -> f64 {
    let (across, down) = Mesh::tiles(inputs, outputs).unwrap_or((1, 1));
    (across * down) as f64 * dense(inputs / across, outputs / down)
}

/// LUT4s for the binary matrix of a CFFT, for one plane.
fn cyclotomic(rows: usize, points: usize) -> f64 {
    0.56 * dense(rows, points)
}

impl Layout {
    /// LUT4s in the stages that the engine decides: the syndromes, and in the time domain the search.
    pub fn transform_luts(&self) -> usize {
        let (m, n, lanes, parity) = (self.m(), self.code.n(), self.lanes, self.code.parity());
        let (folding, in_time) = (self.folding(), self.domain == Domain::Time);
        let terms = parity + if in_time { self.coefficients() } else { 0 };
        if self.engine != Engine::Cfft {
            let searched = if in_time { 2.0 * meshed(self.capacity() * m, (lanes - 1) * m) } else { 0.0 };
            return (meshed((lanes - 1) * m, parity * m) + searched + terms as f64 * dense(m, m)) as usize;
        }
        let exponents: Vec<usize> = (0..parity).map(|j| self.code.fcr() + j).collect();
        let rows =
            binary_rows(self.field(), &exponents) + if in_time { Plan::new(self).binary_rows() } else { 0 };
        let turns = if in_time { 3 } else { 1 };
        let commutators = turns * folding.columns() * folding.column_bits() * folding.steps.ilog2() as usize;
        let gathering = if folding.group > 1 { turns * folding.columns() * m } else { 0 };
        (folding.planes as f64 * cyclotomic(rows, n)) as usize + commutators + gathering + 2 * n + terms * m
    }

    /// LUT4s in the whole decoder, roughly.
    pub fn luts(&self) -> usize {
        let (m, order) = (self.m(), self.field().order());
        let values = match self.domain {
            Domain::Time => self.lanes * m * m,
            Domain::Transform => {
                let planes = m.div_ceil(self.beats().min(m));
                self.extenders() * m * (self.capacity() * m + order)
                    + planes * cyclotomic(order, order) as usize
            }
        };
        self.transform_luts() + SolverShape::of(self).luts(self) + values + self.lanes * 4 * m
    }
}
