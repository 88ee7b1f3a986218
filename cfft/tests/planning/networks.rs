//! Networks of LUT4s, checked against the formulas in their documentation.

use cyclors_algebra::{Field, Symbol};
use cyclors_cfft::{Mesh, Network, Planner, binary_rows, dual_planes, partial_planes};
use proptest::{collection::vec, prelude::*};
use std::collections::HashMap;

/// The outputs of a network whose every gate fits a LUT4 and is read.
fn run(network: &Network, inputs: &[bool]) -> Vec<bool> {
    assert_eq!(inputs.len(), network.inputs());
    let (mut values, mut is_read) = (inputs.to_vec(), vec![true; inputs.len()]);
    for gate in network.gates() {
        assert!((2..=4).contains(&gate.len()));
        gate.iter().for_each(|&node| is_read[node] = true);
        values.push(gate.iter().fold(false, |sum, &node| sum ^ values[node]));
        is_read.push(false);
    }
    network.outputs().iter().flatten().for_each(|&node| is_read[node] = true);
    assert!(!is_read.contains(&false), "a gate is dead");
    network.outputs().iter().map(|output| output.is_some_and(|node| values[node])).collect()
}

fn bits(symbols: &[Symbol], width: usize) -> Vec<bool> {
    symbols.iter().flat_map(|symbol| (0..width).map(move |bit| symbol >> bit & 1 == 1)).collect()
}

/// The matrix that takes `lanes` symbols to their share of `syndromes` syndromes.
fn horner_rows(field: &Field, lanes: usize, syndromes: usize) -> Vec<Vec<usize>> {
    let m = field.m();
    let holds =
        |row: usize, column: usize| field.exp(row / m * (column / m) + column % m) >> (row % m) & 1 == 1;
    (0..syndromes * m).map(|row| (0..lanes * m).filter(|&column| holds(row, column)).collect()).collect()
}

/// The flip-flops of a pipeline that registers its outputs.
fn registers(network: &Network, stages: &[usize]) -> usize {
    let made = [vec![0; network.inputs()], stages.to_vec()].concat();
    let mut last_read = made.clone();
    for (gate, &stage) in network.gates().iter().zip(stages) {
        gate.iter().for_each(|&node| last_read[node] = last_read[node].max(stage));
    }
    let end = stages.iter().max().map_or(0, |last| last + 1);
    network.outputs().iter().flatten().for_each(|&node| last_read[node] = end);
    made.iter().zip(last_read).map(|(made, read)| read - made).sum()
}

/// The number of inputs, and rows that may be empty or equal, or list an input twice.
fn matrices() -> impl Strategy<Value = (usize, Vec<Vec<usize>>)> {
    (1..70usize).prop_flat_map(|inputs| (Just(inputs), vec(vec(0..inputs, 0..2 * inputs), 0..50)))
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 150, rng_seed: prop::test_runner::RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn a_network_sums_its_rows_and_small_ones_at_the_least_depth(
        (inputs, rows) in matrices(),
        values in vec(any::<bool>(), 70),
    ) {
        let network = Network::from_rows(inputs, &rows);
        let sum = |row: &Vec<usize>| row.iter().fold(false, |sum, &input| sum ^ values[input]);
        prop_assert_eq!(run(&network, &values[..inputs]), rows.iter().map(sum).collect::<Vec<_>>());
        let is_odd = |row: &[usize], input| row.iter().filter(|&&listed| listed == input).count() % 2 == 1;
        let widest = rows.iter().map(|row| (0..inputs).filter(|&input| is_odd(row, input)).count()).max();
        let least = (0..).find(|&depth| 1 << (2 * depth) >= widest.unwrap_or(0)).unwrap();
        prop_assert!(network.depth() <= least + usize::from(inputs * rows.len() > 1024));
    }

    #[test]
    fn no_stage_is_deeper_than_asked_and_none_is_spare((inputs, rows) in matrices(), levels in 1..4usize) {
        let network = Network::from_rows(inputs, &rows);
        let stages = network.stages(levels);
        let mut places = vec![(0, 0); inputs];
        for (gate, &stage) in network.gates().iter().zip(&stages) {
            let (latest, level) = gate.iter().map(|&node| places[node]).max().unwrap();
            prop_assert!(latest <= stage);
            places.push((stage, if latest == stage { level + 1 } else { 1 }));
        }
        prop_assert!(places.iter().all(|&(_, level)| level <= levels));
        prop_assert_eq!(stages.iter().max().map_or(0, |last| last + 1), network.depth().div_ceil(levels));
    }

    #[test]
    fn plane_networks_follow_their_formulas_for_any_points_and_exponents(
        (m, planes) in (3..=6usize).prop_flat_map(|m| (Just(m), 1..=m)),
        points in vec(0..200usize, 0..70),
        exponents in vec(0..2000usize, 0..12),
        noise in vec(any::<Symbol>(), 70),
    ) {
        let field = Field::usual(m).unwrap();
        let symbols = |count: usize, width: usize| Vec::from_iter(noise[..count].iter().map(|noise| noise % (1 << width)));
        let transform = |symbols: &[Symbol], from: &[usize], to: &[usize]| -> Vec<Symbol> {
            let terms = |to: usize| symbols.iter().zip(from).map(move |(&symbol, from)| (symbol, from * to));
            to.iter().map(|&to| terms(to).fold(0, |sum, (symbol, power)| sum ^ field.mul(symbol, field.exp(power)))).collect()
        };

        let digits = symbols(points.len(), planes);
        let partial = run(&partial_planes(&field, &points, &exponents, planes), &bits(&digits, planes));
        prop_assert_eq!(partial, bits(&transform(&digits, &points, &exponents), m));

        let coefficients = symbols(exponents.len(), m);
        let dual = run(&dual_planes(&field, &exponents, &points, planes), &bits(&coefficients, m));
        let values = transform(&coefficients, &exponents, &points);
        let top_bit = |bit: usize| field.mul(values[bit / planes], 1 << (bit % planes)) >> (m - 1) == 1;
        let top_bits = (0..points.len() * planes).map(top_bit).collect();
        prop_assert_eq!(dual, if planes == m { bits(&values, m) } else { top_bits });
    }
}

#[test]
fn a_program_and_its_network_agree() {
    let field = Field::usual(6).unwrap();
    let program = Planner::default().plan(&field, &[9, 1, 2, 40, 21], &[5, 0, 62, 31]).unwrap().program;
    let symbols = [63, 1, 17, 40, 8];
    assert_eq!(
        run(&Network::from_program(&program), &bits(&symbols, 6)),
        bits(&program.evaluate(&symbols), 6)
    );
}

#[test]
fn horners_rule_for_32_lanes_is_a_mesh_of_under_5500_luts_whose_tiles_share_only_inputs_and_sums() {
    let mut rows = horner_rows(&Field::usual(8).unwrap(), 32, 32);
    // Rows that some tiles, or all, add nothing to.
    (rows[3], rows[100], rows[200]) = (vec![], vec![255], vec![0, 1, 1, 2]);
    let Mesh { network, stages } = Mesh::from_rows(256, &rows);
    assert_eq!((Mesh::tiles(256, 256), stages.iter().max()), (Some((3, 3)), Some(&4)));
    assert!(network.gates().len() < 5500, "{}", network.gates().len());
    let values = Vec::from_iter((0..256u32).map(|input| (input * input).count_ones() % 2 == 1));
    let sum = |row: &Vec<usize>| row.iter().fold(false, |sum, &input| sum ^ values[input]);
    assert_eq!(run(&network, &values), Vec::from_iter(rows.iter().map(sum)));

    let mut crossing = HashMap::new();
    for (gate, &stage) in network.gates().iter().zip(&stages) {
        for operand in
            gate.iter().filter_map(|node| node.checked_sub(256)).filter(|&gate| stages[gate] != stage)
        {
            assert_eq!(stages[operand] + 1, stage);
            *crossing.entry(operand).or_insert(0) += 1;
        }
    }
    // A sum for each row passes each of the two cuts between columns, to one gate.
    assert!(crossing.len() <= 2 * rows.len() && crossing.values().all(|&readers| readers == 1));
}

#[test]
fn stages_take_fewer_registers_than_cuts_by_depth() {
    let network = Network::from_rows(64, &horner_rows(&Field::usual(8).unwrap(), 8, 16));
    let mut depths = vec![0; network.inputs()];
    for gate in network.gates() {
        depths.push(1 + gate.iter().map(|&node| depths[node]).max().unwrap());
    }
    let by_depth: Vec<usize> = depths[network.inputs()..].iter().map(|depth| (depth - 1) / 2).collect();
    assert!(registers(&network, &network.stages(2)) < registers(&network, &by_depth));
}

#[test]
fn binary_rows_are_the_members_of_the_touched_cosets() {
    let field = Field::usual(8).unwrap();
    assert_eq!(binary_rows(&field, &Vec::from_iter(0..32)), 125);
    assert_eq!(binary_rows(&field, &Vec::from_iter((112..144).map(|root| 11 * root))), 208);
}
