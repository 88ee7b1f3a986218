//! `cyclors synth`: the area of a core by stage, and its speed once routed.

use crate::{
    arguments::{AnyCoreArguments, CodeArguments, config_flags, number, positive},
    checked::Checked,
    terminal::{print, progress, row, table},
};
use anyhow::Result;
use cyclors_fpga::{Area, CriticalPath, Device, Flow, Resource, SynthesisOptions, YOSYS, synthesise};
use cyclors_hdl::{Config, Engine};
use serde::Serialize;
use std::{collections::BTreeMap, path::PathBuf, process::ExitCode};

const TOP: &str = "top";

/// Check a core in simulation, then report its area by stage and, once routed, its speed
#[derive(clap::Args)]
#[command(after_help = "Example:
  cyclors synth --code paper-31 --lanes 4 --device ice40-hx8k
  cyclors synth --code ccsds --device ecp5-85k --route --json")]
pub struct Arguments {
    /// ice40-hx1k, ice40-up5k, ice40-lp8k, ice40-hx8k, ecp5-25k, ecp5-45k, ecp5-85k or ecp5-um5g-85k
    #[arg(long, value_name = "D")]
    device: String,
    /// Place and route, for MHz, Gbit/s and the critical path
    #[arg(long)]
    route: bool,
    /// The placer's seed
    #[arg(long, default_value = "1", value_parser = number::<u32>, requires = "route")]
    seed: u32,
    /// Let an ECP5 join LUT4s into wider ones
    #[arg(long)]
    wide_luts: bool,
    /// How many levels of blocks to split the area by
    #[arg(long, default_value = "1", value_parser = positive)]
    levels: usize,
    /// Work in this folder, and leave the Verilog, the netlist and the tools' logs there
    #[arg(long, value_name = "DIR")]
    keep: Option<PathBuf>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    code: CodeArguments,
    #[command(flatten)]
    core: AnyCoreArguments,
}

#[derive(Serialize)]
struct Report {
    core: String,
    engine: Option<Engine>,
    device: &'static str,
    #[serde(flatten)]
    total: Area,
    stages: BTreeMap<String, Area>,
    resources: BTreeMap<String, Resource>,
    frames_checked: usize,
    cycles_per_frame: usize,
    latency: usize,
    #[serde(flatten)]
    speed: Option<Speed>,
    tools: Vec<String>,
}

#[derive(Serialize)]
struct Speed {
    mhz: f64,
    gbit_per_second: f64,
    critical_path: CriticalPath,
    seed: u32,
}

impl Report {
    fn text(&self, checked: &Checked) -> String {
        let line = |name: &str, area: &Area| row![name, area.luts, area.flip_flops, area.block_rams];
        let mut areas = vec![row!["stage", "LUT4", "flip-flops", "block RAMs"]];
        areas.extend(self.stages.iter().map(|(name, area)| line(name, area)));
        areas.push(line("total", &self.total));

        let mut facts = vec![row!["core", self.core]];
        facts.extend(checked.summary());
        facts.push(row![self.device, Resource::list(&self.resources)]);
        if let Some(Speed { mhz, gbit_per_second, critical_path, .. }) = &self.speed {
            let CriticalPath { from, to, logic_ns, routing_ns } = critical_path;
            let density = gbit_per_second * 1e6 / self.total.luts as f64;
            facts.extend([
                row!["clock", format!("{mhz:.1} MHz")],
                row![
                    "throughput",
                    format!("{gbit_per_second:.2} Gbit/s, {density:.0} Mbit/s per 1,000 LUT4")
                ],
                row!["critical path", format!("{logic_ns} ns in logic, {routing_ns} ns in routing")],
                row!["  from", from],
                row!["  to", to],
            ]);
        }
        facts.push(row!["tools", self.tools.join(", ")]);
        format!("{}\n\n{}", table(&areas), table(&facts))
    }
}

pub fn run(arguments: Arguments) -> Result<ExitCode> {
    let Arguments { device, route, seed, wide_luts, levels, keep, json, code, core } = arguments;
    let (config, device) = (Config::new(code.code()?, core.options())?, Device::find(&device)?);
    // A missing tool is named before a large core has been planned and simulated.
    YOSYS.find()?;
    route.then(|| device.family.nextpnr().find()).transpose()?;

    let spinner = progress(None);
    let show = |activity: &str| spinner.set_message(activity.to_owned());
    let flow = Flow::new(device, keep.as_deref(), &show)?;
    let checked = Checked::new(&config, &show)?;
    let options = SynthesisOptions { route, seed, wide_luts, depth: levels };
    let synthesis = synthesise(&flow, &checked.core.verilog(TOP)?, TOP, options)?;
    spinner.finish_and_clear();

    let report = Report {
        core: config_flags(&config),
        engine: (!config.options().encoder).then_some(config.options().engine),
        device: device.name,
        total: synthesis.total,
        stages: synthesis.stages,
        resources: synthesis.placement.map(|placement| placement.resources).unwrap_or_default(),
        frames_checked: checked.measured.frames,
        cycles_per_frame: checked.measured.cycles_per_frame,
        latency: checked.measured.latency,
        speed: synthesis.timing.map(|timing| Speed {
            mhz: timing.mhz,
            gbit_per_second: checked.bits_per_cycle() * timing.mhz / 1e3,
            critical_path: timing.critical_path,
            seed,
        }),
        tools: synthesis.tools,
    };
    print(if json { serde_json::to_string_pretty(&report)? } else { report.text(&checked) })?;
    Ok(ExitCode::SUCCESS)
}
