//! The exported Verilog against RustHDL's simulation, in every bit of every cycle, with stalls and resets.

use crate::decoders::random_decoder;
use crate::{ARCHITECTURES, code, core, options};
use cyclors_algebra::Code;
use cyclors_hdl::{Core, Domain, Engine};
use cyclors_sim::{Device, Trace, Verilated, replay_in_icarus};

/// Panics unless both simulators repeat a trace of the core.
pub fn assert_simulators_agree(mut core: Core, runs: usize) {
    let name = format!("{}, {:?}", core.config().code(), core.config().options());
    let trace = Trace::record(&mut core, 1, runs).unwrap();
    let in_verilator =
        Verilated::new(&core).and_then(|mut device| trace.compare(&device.replay(&trace.inputs)?));
    in_verilator.unwrap_or_else(|error| panic!("Verilator, {name}: {error:#}"));
    let in_icarus = replay_in_icarus(&core, &trace.inputs).and_then(|outputs| trace.compare(&outputs));
    in_icarus.unwrap_or_else(|error| panic!("Icarus, {name}: {error:#}"));
}

#[test]
#[ignore = "needs Verilator and Icarus"]
fn every_architecture_exports_what_it_simulates() {
    for (architecture, lanes) in ARCHITECTURES.into_iter().zip([1, 4, 2, 31]) {
        assert_simulators_agree(core(&Code::preset("paper-31").unwrap(), options(lanes, architecture)), 6);
    }
}

/// Its syndromes are a matrix of 160 by 160 bits, and its evaluator's search another.
#[test]
#[ignore = "needs Verilator and Icarus"]
fn a_decoder_with_meshes_exports_what_it_simulates() {
    assert_simulators_agree(core(&code(200, 180), options(20, (Engine::Horner, Domain::Time))), 1);
}

#[test]
#[ignore = "needs Icarus"]
fn random_decoders_export_what_they_simulate_with_no_unknown_output() {
    for seed in 0..24 {
        let (code, options) = random_decoder(seed, 5);
        let mut core = core(&code, options);
        let trace = Trace::record(&mut core, seed, 3).unwrap();
        let outcome = replay_in_icarus(&core, &trace.inputs).and_then(|outputs| trace.compare(&outputs));
        outcome.unwrap_or_else(|error| panic!("{code}, {options:?}: {error:#}"));
    }
}

#[test]
#[ignore = "slow"]
fn long_the_32_lane_cfft_decoder_exports_what_it_simulates() {
    assert_simulators_agree(core(&code(255, 223), options(32, (Engine::Cfft, Domain::Time))), 3);
}
