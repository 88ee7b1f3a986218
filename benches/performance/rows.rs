//! The cores that are measured, and the figures that they are held against.

/// Where a row is shown.
#[derive(Clone, Copy, PartialEq)]
pub enum Group {
    /// The main table.
    Cores,
    /// The area of the two domains, which is not routed.
    Domains,
    /// The plot, for one engine.
    Sweep(&'static str),
}

/// A figure that a core should reach.
#[derive(Clone, Copy)]
pub enum Target {
    Gbit(f64),
    /// Mbit/s per 1,000 LUT4.
    Density(f64),
    Luts(usize),
    Mhz(f64),
}

pub struct Row {
    /// What selects it on the command line, and names its result.
    pub name: String,
    pub group: Group,
    /// Its code and core, as `cyclors synth` takes them.
    pub flags: String,
    pub targets: &'static [Target],
}

impl Row {
    /// Whether its speed is measured, as well as its area.
    pub fn is_routed(&self) -> bool {
        self.group != Group::Domains && !TOO_CONGESTED.contains(&&*self.name)
    }
}

use Target::{Density, Gbit, Luts, Mhz};

/// The main table. A line added here is a new row.
const CORES: &[(&str, &str, &[Target])] = &[
    ("wide-cfft", "--code paper-255 --lanes 32 --engine cfft", &[Gbit(25.0), Density(500.0)]),
    ("wide-horner", "--code paper-255 --lanes 32 --engine horner", &[]),
    ("g709-64", "--code g709 --lanes 64", &[Gbit(50.0)]),
    ("g709-128", "--code g709 --lanes 128", &[Gbit(100.0)]),
    ("kp4", "--code kp4 --lanes 32 --errors-only", &[Gbit(26.6)]),
    ("ccsds-erasures", "--code ccsds", &[Luts(4100), Mhz(160.0)]),
    ("ccsds-errors-only", "--code ccsds --errors-only", &[Luts(2800), Mhz(160.0)]),
];

/// The rows on which the router does not finish, and would hold up the others for ever.
const TOO_CONGESTED: &[&str] = &["g709-128"];

/// The two rows that differ only in their engine.
pub const COMPARED: [&str; 2] = ["wide-cfft", "wide-horner"];
/// The stages that an engine builds, with their corner turns.
pub const TRANSFORM_STAGES: [&str; 2] = ["syndromes", "search"];
/// The most that the CFFT may take of Horner's LUTs, in those stages and in the whole core.
pub const RATIO_TARGETS: [f64; 2] = [0.65, 0.9];

pub const ENGINES: [&str; 2] = ["cfft", "horner"];
pub const SWEEP_LANES: [usize; 5] = [1, 4, 16, 32, 64];

/// Every row, in the order of measuring.
pub fn all() -> Vec<Row> {
    let row = |name: String, group, flags: String| Row { name, group, flags, targets: &[] };
    let mut rows: Vec<Row> = (CORES.iter())
        .map(|&(name, flags, targets)| Row { targets, ..row(name.into(), Group::Cores, flags.into()) })
        .collect();
    for n in [31, 255] {
        for domain in ["time", "transform"] {
            let flags = format!("--code paper-{n} --domain {domain}");
            rows.push(row(format!("domain-{n}-{domain}"), Group::Domains, flags));
        }
    }
    for lanes in SWEEP_LANES {
        for engine in ENGINES {
            let flags = format!("--code g709 --lanes {lanes} --engine {engine}");
            rows.push(row(format!("sweep-{engine}-{lanes}"), Group::Sweep(engine), flags));
        }
    }
    rows
}

/// Someone else's decoder, routed for the same device. This bench does not measure these again.
pub struct OpenCore {
    pub name: &'static str,
    pub commit: &'static str,
    pub code: &'static str,
    pub erasures: bool,
    pub luts: usize,
    pub mhz: f64,
    pub gbit: f64,
}

const fn open(
    (name, commit): (&'static str, &'static str),
    code: &'static str,
    erasures: bool,
    (luts, mhz, gbit): (usize, f64, f64),
) -> OpenCore {
    OpenCore { name, commit, code, erasures, luts, mhz, gbit }
}

pub const OPEN_CORES: [OpenCore; 5] = [
    open(("dshekhalev/FEC rs_eras_dec", "717a94a"), "CCSDS (255,223)", true, (17_950, 106.0, 0.85)),
    open(("OpenCores RS codec generator", "7a21b43"), "(255,223)", true, (17_049, 81.0, 0.65)),
    open(("dshekhalev/FEC rs_dec", "717a94a"), "CCSDS (255,223)", false, (4_166, 158.0, 1.26)),
    open(("dshekhalev/FEC rs_dec", "717a94a"), "(255,239)", false, (2_425, 163.0, 1.31)),
    open(("OpenCores reed_solomon_decoder", "2d58167"), "(204,188)", false, (7_605, 129.0, 0.13)),
];
