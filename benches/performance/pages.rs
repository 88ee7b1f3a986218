//! The tables in the docs. Each stands between the lines `<!-- bench: NAME -->` and `<!-- end -->`.

use crate::{
    plot,
    results::{Figures, Results, density},
    rows::{COMPARED, ENGINES, Group, OPEN_CORES, RATIO_TARGETS, Row, SWEEP_LANES, TRANSFORM_STAGES, Target},
};
use anyhow::{Context, Result};
use cyclors::{Code, Config, Engine, Options};
use std::{collections::BTreeSet, fs};

const PLOT: &str = "docs/throughput.svg";
const END: &str = "<!-- end -->";
const MISSING: &str = "–";

pub fn rewrite(rows: &[Row], results: &Results) -> Result<()> {
    let tools = BTreeSet::from_iter(results.values().flat_map(|figures| figures.tools.clone()));
    let sweep = ENGINES.map(Group::Sweep);
    let tables = [
        ("cores", cores(rows, results, &[Group::Cores])),
        ("headline", headline(rows, results)),
        ("auto", auto(results)?),
        ("targets", targets(rows, results)),
        ("engines", engines(results)?),
        ("domains", cores(rows, results, &[Group::Domains])),
        ("sweep", cores(rows, results, &sweep)),
        ("open cores", open_cores()),
        ("tools", format!("Measured with {}.\n", Vec::from_iter(tools).join(", "))),
    ];
    let mut docs = fs::read_dir("docs")?.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    docs.push("README.md".into());
    for path in docs.iter().filter(|path| path.extension().is_some_and(|ending| ending == "md")) {
        let (page, original) = (path.display(), fs::read_to_string(path)?);
        let mut text = original.clone();
        for (name, table) in &tables {
            let marker = format!("<!-- bench: {name} -->");
            let Some(start) = text.find(&marker).map(|start| start + marker.len()) else { continue };
            let length = text[start..].find(END).with_context(|| format!("{page}: {marker} has no {END}"))?;
            text.replace_range(start..start + length, &format!("\n{table}"));
        }
        if text != original {
            fs::write(path, text)?;
        }
    }
    Ok(fs::write(PLOT, plot::draw(rows, results)?)?)
}

/// Columns after the first `text_columns` hold numbers. Short rows are filled up as missing.
fn table(headings: &[&str], text_columns: usize, rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let rules = (0..headings.len()).map(|column| if column < text_columns { "---" } else { "--:" });
    let mut text = format!("| {} |\n|{}|\n", headings.join(" | "), Vec::from_iter(rules).join("|"));
    for mut cells in rows {
        cells.resize(headings.len(), MISSING.into());
        text += &format!("| {} |\n", cells.join(" | "));
    }
    text
}

fn thousands(number: usize) -> String {
    if number < 1000 {
        number.to_string()
    } else {
        format!("{},{:03}", thousands(number / 1000), number % 1000)
    }
}

fn rounded(figure: Option<f64>, decimals: usize) -> String {
    match figure {
        Some(figure) if decimals == 0 => thousands(figure.round() as usize),
        Some(figure) => format!("{figure:.decimals$}"),
        None => MISSING.into(),
    }
}

fn verdict(met: Option<bool>) -> String {
    met.map_or("not measured", |met| if met { "met" } else { "**missed**" }).into()
}

fn cores(rows: &[Row], results: &Results, groups: &[Group]) -> String {
    let headings = [
        "Core",
        "Engine",
        "LUT4",
        "Flip-flops",
        "Block RAMs",
        "Cycles per word",
        "Latency",
        "MHz",
        "Gbit/s",
        "Mbit/s per 1,000 LUT4",
    ];
    let line = |row: &Row| {
        let mut cells = vec![format!("`{}`", row.flags)];
        if let Some(found) = results.get(&row.name) {
            cells.push(found.engine.clone());
            let counts =
                [found.luts, found.flip_flops, found.block_rams, found.cycles_per_frame, found.latency];
            cells.extend(counts.map(thousands));
            cells.extend([
                rounded(found.mhz, 0),
                rounded(found.gbit_per_second, 2),
                rounded(found.density(), 0),
            ]);
        }
        cells
    };
    let columns = if groups == [Group::Domains] { headings.len() - 3 } else { headings.len() };
    table(&headings[..columns], 2, rows.iter().filter(|row| groups.contains(&row.group)).map(line))
}

/// The routed cores that have targets, in short.
fn headline(rows: &[Row], results: &Results) -> String {
    let line = |row: &Row| {
        let Figures { luts, mhz, gbit_per_second, .. } = results.get(&row.name)?;
        Some(vec![
            format!("`{}`", row.flags),
            thousands(*luts),
            rounded(*mhz, 0),
            rounded(*gbit_per_second, 1),
        ])
    };
    table(
        &["Core", "LUT4", "MHz", "Gbit/s"],
        1,
        rows.iter().filter(|row| row.is_routed() && !row.targets.is_empty()).filter_map(line),
    )
}

/// The engine that the estimate picks, wherever both have been synthesised.
fn auto(results: &Results) -> Result<String> {
    let sweep =
        SWEEP_LANES.map(|lanes| ("g709", lanes, ENGINES.map(|engine| format!("sweep-{engine}-{lanes}"))));
    let mut lines = Vec::new();
    for (preset, lanes, names) in sweep.into_iter().chain([("paper-255", 32, COMPARED.map(String::from))]) {
        let [Some(cfft), Some(horner)] = names.map(|name| results.get(&name)) else { continue };
        let mut options = Options::default();
        options.lanes = lanes;
        let picked = Config::new(Code::preset(preset)?, options)?.options().engine;
        let is_smaller = (picked == Engine::Cfft) == (cfft.luts < horner.luts);
        let choice = format!("`{picked}`, the {}", if is_smaller { "smaller" } else { "**larger**" });
        lines.push(vec![
            format!("`--code {preset} --lanes {lanes}`"),
            choice,
            thousands(cfft.luts),
            thousands(horner.luts),
        ]);
    }
    Ok(table(&["Core", "`auto` picks", "LUT4 with `cfft`", "LUT4 with `horner`"], 2, lines))
}

fn targets(rows: &[Row], results: &Results) -> String {
    let line = |row: &Row, target: Target| {
        let figures = results.get(&row.name);
        let (goal, unit, decimals, found) = match target {
            Target::Gbit(goal) => (goal, "Gbit/s", 1, figures.and_then(|figures| figures.gbit_per_second)),
            Target::Density(goal) => (goal, "Mbit/s per 1,000 LUT4", 0, figures.and_then(Figures::density)),
            Target::Mhz(goal) => (goal, "MHz", 0, figures.and_then(|figures| figures.mhz)),
            Target::Luts(goal) => (goal as f64, "LUT4", 0, figures.map(|figures| figures.luts as f64)),
        };
        let is_ceiling = matches!(target, Target::Luts(_));
        let met = found.map(|found| if is_ceiling { found <= goal } else { found >= goal });
        let goal = format!("{} {} {unit}", if is_ceiling { "≤" } else { "≥" }, rounded(Some(goal), decimals));
        let result = match met {
            None if !row.is_routed() => "**missed**: it does not route".into(),
            met => verdict(met),
        };
        vec![format!("`{}`", row.flags), goal, result, rounded(found, decimals)]
    };
    let lines = rows.iter().flat_map(|row| row.targets.iter().map(move |&target| line(row, target)));
    table(&["Core", "Target", "Result", "Measured"], 3, lines)
}

fn engines(results: &Results) -> Result<String> {
    let headings = ["LUT4 in", "`cfft`", "`horner`", "Ratio", "Target"];
    let [Some(cfft), Some(horner)] = COMPARED.map(|name| results.get(name)) else {
        return Ok("Not measured.\n".into());
    };
    let line = |name: &str, [cfft, horner]: [usize; 2], goal: Option<f64>| {
        let ratio = cfft as f64 / horner as f64;
        let goal = goal.map(|goal| format!("≤ {goal}: {}", verdict(Some(ratio <= goal))));
        vec![name.into(), thousands(cfft), thousands(horner), format!("{ratio:.2}"), goal.unwrap_or_default()]
    };
    let (mut lines, mut transforms) = (Vec::new(), [0, 0]);
    for name in TRANSFORM_STAGES {
        let luts = |figures: &Figures| figures.stages.get(name).map(|stage| stage.luts);
        let (cfft, horner) =
            luts(cfft).zip(luts(horner)).with_context(|| format!("no stage is named {name}"))?;
        transforms = [transforms[0] + cfft, transforms[1] + horner];
        lines.push(line(name, [cfft, horner], None));
    }
    lines.push(line("the transform stages", transforms, Some(RATIO_TARGETS[0])));
    lines.push(line("the whole core", [cfft.luts, horner.luts], Some(RATIO_TARGETS[1])));
    Ok(table(&headings, 1, lines))
}

fn open_cores() -> String {
    let lines = ('A'..).zip(&OPEN_CORES).map(|(mark, core)| {
        vec![
            mark.into(),
            format!("{} `{}`", core.name, core.commit),
            core.code.into(),
            if core.erasures { "yes" } else { "no" }.into(),
            thousands(core.luts),
            rounded(Some(core.mhz), 0),
            rounded(Some(core.gbit), 2),
            rounded(Some(density(core.gbit, core.luts)), 0),
        ]
    });
    table(&["Mark", "Core", "Code", "Erasures", "LUT4", "MHz", "Gbit/s", "Mbit/s per 1,000 LUT4"], 4, lines)
}
