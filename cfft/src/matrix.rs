//! Matrices over GF(2).

use crate::graph::{Graph, cancelled};
use std::ops::Range;

/// A binary matrix, as the sorted columns of the ones in each row.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Matrix {
    pub columns: usize,
    pub rows: Vec<Vec<usize>>,
}

/// The positions of the ones in `mask`, lowest first.
pub(crate) fn ones(mut mask: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let position = (mask != 0).then(|| mask.trailing_zeros() as usize);
        mask &= mask.wrapping_sub(1);
        position
    })
}

/// The fewest nearly equal ranges, none longer than `most`, that make up `length`.
pub(crate) fn cuts(length: usize, most: usize) -> impl Iterator<Item = Range<usize>> {
    let parts = length.div_ceil(most);
    (0..parts).map(move |part| part * length / parts..(part + 1) * length / parts)
}

impl Matrix {
    pub fn from_fn(rows: usize, columns: usize, entry: impl Fn(usize, usize) -> bool) -> Self {
        let row = |row| (0..columns).filter(|&column| entry(row, column)).collect();
        Self { columns, rows: (0..rows).map(row).collect() }
    }

    /// The matrix whose rows list their ones in any order. Two in one place cancel.
    pub fn from_rows(columns: usize, rows: &[Vec<usize>]) -> Self {
        assert!(
            rows.iter().flatten().all(|&input| input < columns),
            "a row lists an input not below {columns}"
        );
        Self { columns, rows: rows.iter().cloned().map(cancelled).collect() }
    }

    /// The part in these rows and columns.
    pub fn tile(&self, rows: &Range<usize>, columns: &Range<usize>) -> Matrix {
        let cut = |row: &Vec<usize>| {
            let [start, end] =
                [columns.start, columns.end].map(|edge| row.partition_point(|&column| column < edge));
            row[start..end].iter().map(|column| column - columns.start).collect()
        };
        Self { columns: columns.len(), rows: self.rows[rows.clone()].iter().map(cut).collect() }
    }

    pub fn transposed(&self) -> Matrix {
        let mut rows = vec![Vec::new(); self.columns];
        for (index, row) in self.rows.iter().enumerate() {
            row.iter().for_each(|&column| rows[column].push(index));
        }
        Matrix { columns: self.rows.len(), rows }
    }

    pub fn entries(&self) -> usize {
        self.rows.len() * self.columns
    }

    pub fn weight(&self) -> usize {
        self.rows.iter().map(Vec::len).sum()
    }

    pub fn widest_row(&self) -> usize {
        self.rows.iter().map(Vec::len).max().unwrap_or(0)
    }

    /// One sum per row, with nothing shared.
    pub fn plain_graph(&self) -> Graph {
        let mut graph = Graph::new(self.columns);
        graph.outputs = self.rows.iter().map(|row| graph.sum(row.iter().copied().map(Some))).collect();
        graph
    }
}
