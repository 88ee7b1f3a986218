//! Runs the tools in one folder. The YoWASP builds see little else, so every path they get is relative.

use crate::{Device, Family, Placement, Tool, YOSYS};
use anyhow::{Context, Result, bail};
use std::{
    collections::VecDeque,
    fs::{self, File},
    io::{self, BufRead, BufReader, Write},
    path::{Path, PathBuf},
    process::Stdio,
};
use tempfile::TempDir;

/// The netlist that yosys writes and nextpnr reads.
pub(crate) const NETLIST: &str = "netlist.json";
const LINES_SHOWN_ON_FAILURE: usize = 5;

/// A folder in which tools run for one device, each leaving a log.
pub struct Flow<'a> {
    device: Device<'a>,
    folder: PathBuf,
    temporary: Option<TempDir>,
    progress: &'a dyn Fn(&str),
}

impl<'a> Flow<'a> {
    /// Works in `keep`, or else in a temporary folder. `progress` hears what the running tool is doing.
    pub fn new(device: Device<'a>, keep: Option<&Path>, progress: &'a dyn Fn(&str)) -> Result<Self> {
        let (folder, temporary) = match keep {
            Some(folder) => {
                fs::create_dir_all(folder).with_context(|| format!("cannot create {}", folder.display()))?;
                (folder.to_owned(), None)
            }
            None => {
                let temporary =
                    TempDir::with_prefix("cyclors").context("cannot create a temporary folder")?;
                (temporary.path().to_owned(), Some(temporary))
            }
        };
        Ok(Self { device, folder, temporary, progress })
    }

    /// The device that the tools work for.
    pub fn device(&self) -> Device<'a> {
        self.device
    }

    /// Puts a file in the folder.
    pub fn write(&self, name: &str, contents: &str) -> Result<()> {
        let path = self.folder.join(name);
        fs::write(&path, contents).with_context(|| format!("cannot write {}", path.display()))
    }

    /// A file that a tool left in the folder.
    pub fn read(&self, name: &str) -> Result<Vec<u8>> {
        let path = self.folder.join(name);
        fs::read(&path).with_context(|| format!("cannot read {}", path.display()))
    }

    /// Synthesises the module `top` of `verilog`, flattened, to `netlist.json`.
    ///
    /// The yosys commands `edit` run before the netlist is written, and `then` after. `wide_luts` lets an
    /// ECP5 join LUTs with its slice multiplexers, which makes XOR networks larger.
    pub fn yosys(&self, verilog: &str, top: &str, wide_luts: bool, edit: &str, then: &str) -> Result<()> {
        let synth = match self.device.family {
            Family::Ice40 => "synth_ice40",
            Family::Ecp5 if wide_luts => "synth_ecp5",
            Family::Ecp5 => "synth_ecp5 -nowidelut",
        };
        self.write(&format!("{top}.v"), verilog)?;
        let script =
            format!("read_verilog {top}.v\n{synth} -top {top}\n{edit}\nwrite_json {NETLIST}\n{then}\n");
        self.write("synth.ys", &script)?;
        self.run(YOSYS, &["-s", "synth.ys"], "yosys.log")
    }

    /// Runs nextpnr on the netlist with further `flags`, and leaves `STEP.log` and `STEP.json`.
    pub fn nextpnr(&self, step: &str, flags: &[&str]) -> Result<Placement> {
        let (device, report) = (self.device.flags(), format!("{step}.json"));
        let mut arguments: Vec<&str> = device.iter().map(String::as_str).collect();
        arguments.extend(["--json", NETLIST, "--report", &report].iter().chain(flags));
        self.run(self.device.family.nextpnr(), &arguments, &format!("{step}.log"))?;
        Placement::parse(&self.read(&report)?)
    }

    /// Runs a tool in the folder, with all that it prints going to the file `log`.
    pub fn run(&self, tool: Tool, arguments: &[&str], log: &str) -> Result<()> {
        let (program, log_path) = (tool.find()?, self.folder.join(log));
        let mut log =
            File::create(&log_path).with_context(|| format!("cannot write {}", log_path.display()))?;
        (self.progress)(tool.name);
        let (printed, writer) = io::pipe()?;
        let mut child = program
            .command()
            .args(arguments)
            .current_dir(&self.folder)
            .stdin(Stdio::null())
            .stdout(writer.try_clone()?)
            .stderr(writer)
            .spawn()
            .with_context(|| format!("cannot run {}", program.path.display()))?;
        let last_lines = self.follow(tool, printed, &mut log);
        let status = child.wait()?;
        let last_lines = last_lines.with_context(|| format!("cannot write {}", log_path.display()))?;
        if !status.success() {
            let errors: Vec<String> =
                last_lines.iter().filter(|line| line.contains("ERROR")).cloned().collect();
            let cause = if errors.is_empty() { last_lines.into() } else { errors }.join("\n");
            let see = self.temporary.is_none().then(|| format!("; see {}", log_path.display()));
            bail!("{} failed ({status}{}): {cause}", tool.name, see.unwrap_or_default());
        }
        Ok(())
    }

    /// Logs what a tool prints until it ends, and returns its last lines.
    fn follow(&self, tool: Tool, printed: io::PipeReader, log: &mut File) -> io::Result<VecDeque<String>> {
        let mut last_lines = VecDeque::new();
        for line in BufReader::new(printed).split(b'\n') {
            let line = String::from_utf8_lossy(&line?).into_owned() + "\n";
            log.write_all(line.as_bytes())?;
            if let Some(activity) = activity(&line) {
                (self.progress)(&format!("{}: {activity}", tool.name));
            }
            if last_lines.len() == LINES_SHOWN_ON_FAILURE {
                last_lines.pop_front();
            }
            last_lines.push_back(line.trim().to_owned());
        }
        Ok(last_lines)
    }
}

/// What a line of a log says that the tool has started on.
fn activity(line: &str) -> Option<String> {
    if let Some((_, pass)) = line.split_once(". Executing ") {
        return pass.split_whitespace().next().map(str::to_lowercase);
    }
    let line = line.strip_prefix("Info: ")?;
    // The router's table: iterations | routed | change | arcs left | time.
    if let [_, _, _, left, ..] = line.split('|').collect::<Vec<_>>()[..] {
        return left.trim().parse::<usize>().ok().map(|left| format!("routing, {left} arcs left"));
    }
    let phases = [("Packing", "packing"), ("Running main analytical", "placing"), ("Routing", "routing")];
    phases.iter().find(|(start, _)| line.starts_with(start)).map(|&(_, phase)| phase.to_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn log_lines_tell_the_activity() {
        assert_eq!(activity("2.49. Executing AUTONAME pass.").unwrap(), "autoname");
        assert_eq!(activity("Info: Running main analytical placer.").unwrap(), "placing");
        let table_row =
            "Info:       1000 |       10        989 |   10   989 |      4242|       0.2       0.2|";
        assert_eq!(activity(table_row).unwrap(), "routing, 4242 arcs left");
        assert_eq!(activity("Info: Checksum: 0x6de528e6"), None);
    }
}
