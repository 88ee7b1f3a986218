//! Networks of XOR gates, one LUT4 each.

use crate::{
    Program,
    bits::Multipliers,
    graph::Graph,
    matrix::{Matrix, ones},
    packing::{LUT, levels_for},
    xor::{self, Goal},
};
use cyclors_algebra::{Field, Symbol};
use rayon::prelude::*;

/// The work for each entry of a matrix, and for the whole of a large one.
const WORK: usize = 5000;
const MOST_WORK: usize = 400_000_000;
/// The most entries of a matrix that gets the least depth, whatever it costs.
const SMALL: usize = 1024;

/// XOR gates of 2 to 4 operands (one LUT4 each), in topological order, with no dead gates.
///
/// Node i is input i while i < `inputs()`, and node `inputs() + g` is gate g. Every network has been proved on all
/// unit vectors, and the same arguments always give the same one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Network {
    inputs: usize,
    gates: Vec<Vec<usize>>,
    outputs: Vec<Option<usize>>,
}

/// Few LUT4s for `matrix`, in few levels.
pub(crate) fn shallow_graph(matrix: &Matrix) -> Graph {
    // Sharing takes the levels that rows twice as wide would need. A small matrix has too little to gain by them.
    let room = if matrix.entries() <= SMALL { 1 } else { 2 };
    let depth = Some(levels_for(room * matrix.widest_row(), LUT));
    xor::solve(matrix, Goal { depth, ..Goal::new(LUT, (WORK * matrix.entries()).min(MOST_WORK)) })
}

/// The places of the ones in some symbols of `width` bits, laid side by side.
pub(crate) fn set_bits(width: usize, symbols: impl Iterator<Item = Symbol>) -> Vec<usize> {
    let bits = |(index, symbol): (usize, Symbol)| ones(symbol.into()).map(move |bit| index * width + bit);
    symbols.enumerate().flat_map(bits).collect()
}

/// The outputs of a transform to `exponents` when the input at `point` is α^`power` and the others are zero.
pub(crate) fn response(
    field: &Field,
    point: usize,
    power: usize,
    exponents: &[usize],
) -> impl Iterator<Item = Symbol> {
    exponents.iter().map(move |exponent| field.exp(point * exponent + power))
}

impl Network {
    /// The network whose output o is the XOR of the inputs listed in `rows[o]`.
    ///
    /// It shares subexpressions for the fewest LUT4s. Up to 1,024 entries (rows times inputs) it is as shallow as
    /// its widest row allows, and past that at most one gate deeper.
    ///
    /// # Panics
    ///
    /// If a row lists an input that is not below `inputs`.
    pub fn from_rows(inputs: usize, rows: &[Vec<usize>]) -> Network {
        let matrix = Matrix::from_rows(inputs, rows);
        let columns = matrix.transposed().rows;
        Self::proved(shallow_graph(&matrix), |input| columns[input].clone())
    }

    /// A word-level program expanded to bits and packed into LUT4s. Bit b of symbol s is bit s·m + b on both sides.
    pub fn from_program(program: &Program) -> Network {
        let (field, m) = (program.field(), program.field().m());
        Self::proved(Multipliers::new(field).expand(&program.graph), |input| {
            set_bits(m, response(field, program.inputs()[input / m], input % m, program.outputs()))
        })
    }

    /// The network of a packed graph, checked against `column`: the outputs that each input alone must set.
    pub(crate) fn proved(graph: Graph, column: impl Fn(usize) -> Vec<usize> + Sync) -> Network {
        let gates: Vec<_> = graph.nodes.iter().map(|node| node.operands().to_vec()).collect();
        assert!(gates.iter().all(|gate| (2..=LUT).contains(&gate.len())), "a gate does not fit a LUT4");
        let Graph { inputs, outputs, .. } = graph;
        let is_right = |pass: usize| {
            let (mut values, mut expected) = (vec![0u128; inputs], vec![0; outputs.len()]);
            for (lane, input) in (pass * 128..inputs).take(128).enumerate() {
                values[input] = 1 << lane;
                column(input).into_iter().for_each(|output| expected[output] |= 1 << lane);
            }
            for gate in &gates {
                values.push(gate.iter().fold(0, |sum, &node| sum ^ values[node]));
            }
            outputs.iter().map(|output| output.map_or(0, |node| values[node])).eq(expected)
        };
        assert!((0..inputs.div_ceil(128)).into_par_iter().all(is_right), "a network differs from its matrix");
        Network { inputs, gates, outputs }
    }

    /// The number of input bits.
    pub fn inputs(&self) -> usize {
        self.inputs
    }

    /// The operands of each gate.
    pub fn gates(&self) -> &[Vec<usize>] {
        &self.gates
    }

    /// The node of each output, or `None` for constant zero. It may be an input, and two outputs may name one node.
    pub fn outputs(&self) -> &[Option<usize>] {
        &self.outputs
    }

    /// The gates on the longest path.
    pub fn depth(&self) -> usize {
        self.levels().into_iter().max().unwrap_or(0)
    }

    /// The gates on the longest path to each node.
    pub(crate) fn levels(&self) -> Vec<usize> {
        let mut levels = vec![0; self.inputs];
        for gate in &self.gates {
            levels.push(1 + gate.iter().map(|&node| levels[node]).max().unwrap_or(0));
        }
        levels
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    #[should_panic(expected = "differs from its matrix")]
    fn proof_refuses_a_network_that_misses_one_late_input() {
        let matrix = Matrix { columns: 200, rows: vec![(0..199).collect()] };
        Network::proved(shallow_graph(&matrix), |_| vec![0]);
    }
}
