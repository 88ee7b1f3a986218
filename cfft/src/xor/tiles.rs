//! Large matrices, a tile at a time.

use super::{
    Goal,
    draft::{Draft, Task},
    stream,
};
use crate::{
    graph::Graph,
    matrix::{Matrix, cuts},
    packing::levels_for,
};
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;
use std::ops::Range;

/// Cuts `matrix` into tiles of at most the given rows and columns, drafts each, and sums the results along each row.
pub(super) fn in_tiles(
    matrix: &Matrix,
    goal: Goal,
    (height, width): (usize, usize),
    method: impl Fn(&Task, usize, &mut ChaCha8Rng) -> Draft + Sync,
) -> Graph {
    let tiles: Vec<_> = cuts(matrix.rows.len(), height)
        .flat_map(|rows| cuts(matrix.columns, width).map(move |columns| (rows.clone(), columns)))
        .collect();
    let depth = goal.depth.map(|depth| depth.max(levels_for(matrix.widest_row(), goal.arity)));
    let capacity =
        depth.map_or(f64::INFINITY, |depth| (0..depth).fold(1.0, |load, _| load * goal.arity as f64));
    let draft = |(index, (rows, columns)): (usize, &(Range<usize>, Range<usize>))| {
        let (tile, rows) = (matrix.tile(rows, columns), &matrix.rows[rows.clone()]);
        // A row's capacity is shared among its tiles by their ones.
        let share = |(part, row): (&Vec<_>, &Vec<_>)| match part.len() {
            0 => 0.0,
            ones => (capacity * ones as f64 / row.len() as f64).floor(),
        };
        let capacities = tile.rows.iter().zip(rows).map(share).collect();
        let task =
            Task { whole: tile.columns == matrix.columns, matrix: tile, arity: goal.arity, capacities };
        method(&task, goal.work / tiles.len(), &mut stream(goal.seed, index)).graph(columns.len())
    };
    let drafts: Vec<Graph> = tiles.par_iter().enumerate().map(draft).collect();
    let mut graph = Graph::new(matrix.columns);
    let mut parts = vec![Vec::new(); matrix.rows.len()];
    for ((rows, columns), draft) in tiles.into_iter().zip(&drafts) {
        let wires = graph.embed(draft, &columns.map(Some).collect::<Vec<_>>());
        rows.zip(wires).for_each(|(row, wire)| parts[row].push(wire));
    }
    graph.outputs = parts.into_iter().map(|wires| graph.sum(wires)).collect();
    graph.packed(goal.arity)
}
