//! The Möbius (Reed–Muller) butterfly, which needs no subgroup.
//!
//! A coordinate of x^k is a Boolean function of the coordinates of x, and its degree is the number of ones in k. After
//! the butterfly, a row reads only the monomials up to that degree.

use super::{
    BinaryPart, Shape,
    stages::{Gathering, Stages},
};
use crate::{
    matrix::Matrix,
    span::{Basis, subfield},
    xor,
};
use cyclors_algebra::{Symbol, gcd};
use rand::Rng;

/// The unit whose multiples of the leaders have the lowest degrees, and the entries that are then not surely zero.
fn best_unit(part: &BinaryPart) -> (usize, usize) {
    let order = part.field.order();
    let monomials = monomials(part.field.m());
    let entries = |unit: usize| {
        let degree = |leader: usize| (leader * unit % order).count_ones() as usize;
        part.cosets.iter().map(|coset| coset.basis.degree() * monomials[degree(coset.leader)]).sum::<usize>()
    };
    let units = (1..order).step_by(2).filter(|&unit| gcd(unit, order) == 1);
    units.map(|unit| (unit, entries(unit))).min_by_key(|&(_, entries)| entries).unwrap_or((1, 0))
}

/// How many monomials in `variables` variables have at most each degree.
fn monomials(variables: usize) -> Vec<usize> {
    let count =
        |degree| (0..1usize << variables).filter(|monomial| monomial.count_ones() as usize <= degree).count();
    (0..=variables).map(count).collect()
}

/// The lowest variable and the size of the block of each stage. Two variables at once fill a LUT4.
fn passes(variables: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..variables).step_by(2).map(move |first| (first, 1 << (variables - first).min(2)))
}

pub(super) fn shapes(part: &BinaryPart) -> Vec<Vec<Shape>> {
    let m = part.field.m();
    let columns = best_unit(part).1 / part.rows().max(1);
    // One output of each block is a bare input, and low degrees leave part of the later passes unread.
    let share = if columns * 4 < 1 << m { 2 } else { 3 };
    let pass = |(_, size)| vec![Shape { rows: size, columns: size, copies: (1 << m) / size * share / 4 }];
    passes(m).map(pass).chain([vec![Shape { rows: part.rows(), columns, copies: 1 }]]).collect()
}

/// The algebraic normal form of x^(unit·leader) for each coset, with x in `basis`.
fn normal_forms(part: &BinaryPart, unit: usize, basis: &Basis) -> Vec<Vec<Symbol>> {
    let field = part.field;
    let form = |leader: usize| {
        let mut values: Vec<_> = basis.sums.iter().map(|&x| field.pow(x, unit * leader)).collect();
        for half in (0..field.m()).map(|variable| 1 << variable) {
            for pair in values.chunks_mut(2 * half) {
                let (without, with) = pair.split_at_mut(half);
                with.iter_mut().zip(without).for_each(|(with, without)| *with ^= *without);
            }
        }
        values
    };
    part.cosets.iter().map(|coset| form(coset.leader)).collect()
}

/// Climbs from the polynomial basis to one whose normal forms have few ones.
fn sparse_basis(part: &BinaryPart, unit: usize, goal: xor::Goal) -> Basis {
    let (field, m) = (part.field, part.field.m());
    let ones = |basis: &Basis| -> u32 {
        let forms = part.cosets.iter().zip(normal_forms(part, unit, basis));
        forms
            .flat_map(|(coset, form)| form.into_iter().map(|term| coset.basis.coordinates(term).count_ones()))
            .sum()
    };
    let mut random = xor::stream(goal.seed, 0);
    let mut basis = Basis::among(field, m, subfield(field, m));
    let mut fewest = ones(&basis);
    for _ in 0..goal.work / ((20 * part.cosets.len().max(1)) << m) {
        let mut elements = basis.elements.clone();
        elements.swap(0, random.gen_range(0..m as u32) as usize);
        elements[0] = basis.sums[random.gen_range(1..1u32 << m) as usize];
        let trial = Basis::among(field, m, elements.into_iter().chain(basis.elements.iter().copied()));
        let count = ones(&trial);
        if count <= fewest {
            (basis, fewest) = (trial, count);
        }
    }
    basis
}

pub(super) fn factor(part: &BinaryPart, stages: &mut Stages) {
    let (field, order) = (part.field, part.field.order());
    let (unit, _) = best_unit(part);
    // The passes are too small to need their share of the work.
    let basis = sparse_basis(part, unit, stages.next_goal());
    let slot = |mask: usize| field.log(basis.sums[mask]).map_or(order, |log| log * unit % order);
    for (first, size) in passes(field.m()) {
        let supersets = Matrix::from_fn(size, size, |row, column| column & row == row);
        let graph = stages.solve(&supersets, xor::Goal { work: 0, ..stages.next_goal() });
        let starts = (0..=order).filter(|mask| (mask >> first).is_multiple_of(size));
        stages.push(
            graph,
            size,
            starts.map(|start| (0..size).map(|digit| slot(start | digit << first)).collect()),
        );
    }
    let forms = normal_forms(part, unit, &basis);
    let read: Vec<_> = (0..=order).filter(|&monomial| forms.iter().any(|form| form[monomial] != 0)).collect();
    let weights = forms.iter().map(|form| read.iter().map(|&monomial| form[monomial]).collect()).enumerate();
    stages.gather(vec![Gathering {
        slots: read.iter().copied().map(slot).collect(),
        weights: weights.collect(),
    }]);
}
