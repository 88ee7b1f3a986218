//! The prime-factor idea, applied to the binary matrix alone so that it costs no products.
//!
//! Along a subgroup of order q, the weights α^(k·i) are a constant times the powers of a q-th root of unity. Those lie
//! in a subfield that depends only on the coset of k modulo q, its *class*. So a q×q binary transform of each coset of
//! the subgroup leaves, for each class, a few bits that serve all its leaders, and the rest of the matrix falls apart
//! into a block per class. Subgroups of coprime orders are transformed one after another.

use super::{
    BinaryPart, Shape,
    stages::{Gathering, Stages},
};
use crate::{
    cosets::{Touched, touched},
    graph::Graph,
    matrix::Matrix,
    span::{Basis, conjugate, subfield},
    xor::{self, Goal},
};
use cyclors_algebra::{Field, Symbol, gcd};
use rand::{Rng, RngCore, seq::SliceRandom};
use std::collections::{BTreeMap, BTreeSet};

/// A longer transform costs more than any split of the rest can save.
const LONGEST: usize = 93;
/// The work for one trial of new bases, for each entry of the transform.
const TRIAL_WORK: usize = 3000;

/// Every ascending list of pairwise coprime orders of proper subgroups, the empty list first.
pub(super) fn orders(group: usize) -> Vec<Vec<usize>> {
    let mut lists = vec![Vec::new()];
    for order in (3..group.min(LONGEST + 1)).filter(|&order| group.is_multiple_of(order)) {
        let coprime = lists.iter().filter(|list| gcd(list.iter().product(), order) == 1);
        lists.extend(coprime.map(|list| [list, &[order][..]].concat()).collect::<Vec<_>>());
    }
    lists
}

/// The classes of the leaders modulo `order`. A class's wanted places are cosets of the binary part.
fn classes(part: &BinaryPart, order: usize) -> Vec<Touched> {
    touched(order, &part.cosets.iter().map(|coset| coset.leader).collect::<Vec<_>>())
}

/// The cosets that share each combination of classes.
fn families(part: &BinaryPart, classes: &[Vec<Touched>]) -> BTreeMap<Vec<usize>, Vec<usize>> {
    let mut keys = vec![Vec::new(); part.cosets.len()];
    for (index, class) in classes.iter().flat_map(|classes| classes.iter().enumerate()) {
        class.wanted.iter().for_each(|&(_, coset)| keys[coset].push(index));
    }
    let mut families = BTreeMap::<_, Vec<_>>::new();
    keys.into_iter().enumerate().for_each(|(coset, key)| families.entry(key).or_default().push(coset));
    families
}

/// One point from each occupied coset of the subgroup of `order`.
fn residues(part: &BinaryPart, order: usize) -> BTreeSet<usize> {
    part.points.iter().map(|point| point % (part.field.order() / order)).collect()
}

pub(super) fn shapes(part: &BinaryPart, orders: &[usize]) -> Vec<Vec<Shape>> {
    let classes: Vec<_> = orders.iter().map(|&order| classes(part, order)).collect();
    let (mut stages, mut product, mut lanes) = (Vec::new(), 1, 1);
    for (&order, classes) in orders.iter().zip(&classes) {
        let rows = classes.iter().map(|class| class.members.len()).sum();
        product *= order;
        stages.push(vec![Shape { rows, columns: order, copies: lanes * residues(part, product).len() }]);
        lanes *= rows;
    }
    let residues = residues(part, product).len();
    let shape = |(key, cosets): (Vec<usize>, Vec<usize>)| {
        let bits: usize =
            key.iter().zip(&classes).map(|(&index, classes)| classes[index].members.len()).product();
        let rows = cosets.iter().map(|&coset| part.cosets[coset].basis.degree()).sum();
        Shape { rows, columns: residues * bits, copies: 1 }
    };
    stages.push(families(part, &classes).into_iter().map(shape).collect());
    stages
}

pub(super) fn factor(part: &BinaryPart, orders: &[usize], stages: &mut Stages) {
    let (field, group) = (part.field, part.field.order());
    let classes: Vec<_> = orders.iter().map(|&order| classes(part, order)).collect();
    let mut bases = Vec::new();
    for (&order, classes) in orders.iter().zip(&classes) {
        let transform = Transform { field, order, classes };
        let (chosen, graph) = transform.search(stages);
        // A point's digit for this subgroup must not disturb the others, so a group starts where that digit is 0.
        let others = orders.iter().filter(|&&other| other != order);
        let starts = others
            .fold(Vec::from_iter(0..group / orders.iter().product::<usize>()), |starts, &other| {
                starts.into_iter().flat_map(|start| along(group, other, start)).collect()
            });
        let rows = chosen.iter().map(Basis::degree).sum();
        stages.push(graph, rows, starts.into_iter().map(|start| along(group, order, start).collect()));
        bases.push(chosen);
    }
    let residues = residues(part, orders.iter().product());
    let gathering = |(key, cosets): (Vec<usize>, Vec<usize>)| {
        // Each slot that the family reads, and its weight for one coset.
        let terms = |coset: usize| {
            let start = |&residue: &usize| (residue, field.exp(residue * part.cosets[coset].leader));
            let mut terms: Vec<(usize, Symbol)> = residues.iter().map(start).collect();
            for (stage, &class) in key.iter().enumerate() {
                let first: usize = bases[stage][..class].iter().map(Basis::degree).sum();
                let wanted = classes[stage][class].wanted.iter().find(|&&(_, place)| place == coset);
                let doublings = wanted.map_or(0, |&(doublings, _)| doublings);
                let elements = &bases[stage][class].elements;
                let split = |(start, weight): (usize, Symbol)| {
                    let weigh = move |&element| field.mul(weight, conjugate(field, element, doublings));
                    along(group, orders[stage], start).skip(first).zip(elements.iter().map(weigh))
                };
                terms = terms.into_iter().flat_map(split).collect();
            }
            terms.into_iter().unzip::<_, _, Vec<_>, Vec<_>>()
        };
        Gathering {
            slots: terms(cosets[0]).0,
            weights: cosets.iter().map(|&coset| (coset, terms(coset).1)).collect(),
        }
    };
    stages.gather(families(part, &classes).into_iter().map(gathering).collect());
}

/// The coset through `start` of the subgroup of `order`.
fn along(group: usize, order: usize, start: usize) -> impl Iterator<Item = usize> {
    (0..order).map(move |digit| (start + digit * (group / order)) % group)
}

/// The binary transform along one subgroup. Any basis of each class's subfield will do.
struct Transform<'a> {
    field: &'a Field,
    order: usize,
    classes: &'a [Touched],
}

impl Transform<'_> {
    /// The powers of the root of unity of a class.
    fn powers(&self, class: usize) -> Vec<Symbol> {
        let leader = self.classes[class].members[0];
        along(self.field.order(), self.order, 0).map(|point| self.field.exp(point * leader)).collect()
    }

    fn matrix(&self, bases: &[Basis]) -> Matrix {
        let rows = bases.iter().enumerate().flat_map(|(class, basis)| {
            let powers = self.powers(class);
            Matrix::from_fn(basis.degree(), self.order, |row, column| {
                basis.coordinates(powers[column]) >> row & 1 == 1
            })
            .rows
        });
        Matrix { columns: self.order, rows: rows.collect() }
    }

    /// `basis` with one element, or one coordinate, exchanged at random.
    fn varied(&self, class: usize, basis: &Basis, random: &mut impl Rng) -> Basis {
        let mut elements = basis.elements.clone();
        elements.shuffle(random);
        if random.gen_bool(0.5) {
            // A root of unity in the basis makes one point's column a unit vector.
            let pool = if random.gen_bool(0.5) {
                self.powers(class)
            } else {
                subfield(self.field, basis.degree()).collect()
            };
            let newcomer = pool.choose(random).copied();
            return Basis::among(self.field, basis.degree(), newcomer.into_iter().chain(elements));
        }
        let pivot = elements[0];
        elements[1..].iter_mut().filter(|_| random.gen_bool(0.5)).for_each(|element| *element ^= pivot);
        Basis::new(self.field, elements)
    }

    /// Climbs to cheap bases. The block is repeated many times, so every gate counts many times.
    fn search(&self, stages: &Stages) -> (Vec<Basis>, Graph) {
        let goal = stages.next_goal();
        let mut random = xor::stream(goal.seed, self.order);
        let powers = |(index, class): (usize, &Touched)| {
            Basis::among(self.field, class.members.len(), self.powers(index).into_iter())
        };
        let mut bases: Vec<_> = self.classes.iter().enumerate().map(powers).collect();
        let trial_work = TRIAL_WORK * self.order * self.order;
        let brief = Goal { work: trial_work.min(goal.work / 4), restarts: 1, ..goal };
        let mut best = stages.solve(&self.matrix(&bases), brief);
        for _ in 0..(goal.work * 3 / 4 / trial_work).min(self.order.pow(3)) {
            let mut trial = bases.clone();
            let class = random.gen_range(0..bases.len() as u32) as usize;
            trial[class] = self.varied(class, &bases[class], &mut random);
            let graph = stages.solve(&self.matrix(&trial), Goal { seed: random.next_u64(), ..brief });
            if graph.nodes.len() <= best.nodes.len() {
                (bases, best) = (trial, graph);
            }
        }
        let thorough = Goal { work: (goal.work / 4).min(trial_work * self.order * self.order), ..goal };
        let thorough = stages.solve(&self.matrix(&bases), thorough);
        (bases, xor::smallest([best, thorough]))
    }
}
