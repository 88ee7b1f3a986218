//! Loading a bitstream into a board, with openFPGALoader.

use crate::{Board, Family, OPEN_FPGA_LOADER};
use anyhow::{Context, Result, ensure};
use std::{ffi::OsString, fmt, fs::File, io::Read, path::Path};

/// A bitstream's comments and its preamble are within this many bytes of its start.
const HEAD: u64 = 4096;

/// Where a bitstream goes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Memory {
    /// The FPGA's own memory, which forgets it at power-off.
    #[default]
    Sram,
    /// The board's flash, in place of what that held.
    Flash,
}

/// A call of openFPGALoader. It prints as a line for a shell.
#[derive(Clone, Debug)]
pub struct Load {
    arguments: Vec<OsString>,
}

impl Load {
    /// Checks that `file` is a bitstream for the board's family, and for its die if the file names one.
    pub fn new(board: &Board, file: &Path, memory: Option<Memory>) -> Result<Self> {
        let usual =
            board.memory().with_context(|| format!("the board {} names no `loader`", board.name()))?;
        check(board, file).with_context(|| format!("cannot load {}", file.display()))?;
        let memory = match memory.unwrap_or(usual) {
            Memory::Sram => "--write-sram",
            Memory::Flash => "--write-flash",
        };
        // openFPGALoader would take the type from the file's name.
        let flags = [memory, "--file-type", board.device().family.bitstream_extension(), "--bitstream"];
        let flags = board.loader_flags().into_iter().chain(flags).map(OsString::from);
        Ok(Self { arguments: flags.chain([file.into()]).collect() })
    }

    /// Runs it, with its output on this process's.
    pub fn run(&self) -> Result<()> {
        let program = OPEN_FPGA_LOADER.find()?;
        let status = program.command().args(&self.arguments).status();
        let status = status.with_context(|| format!("cannot run {}", program.path.display()))?;
        ensure!(
            status.success(),
            "openFPGALoader failed ({status}): check that the board is plugged in, and that you may use its USB device"
        );
        Ok(())
    }
}

impl fmt::Display for Load {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(OPEN_FPGA_LOADER.name)?;
        for argument in self.arguments.iter().map(|argument| argument.to_string_lossy()) {
            match argument.chars().all(|letter| letter.is_alphanumeric() || "_-./:".contains(letter)) {
                true => write!(formatter, " {argument}")?,
                false => write!(formatter, " '{}'", argument.replace('\'', r"'\''"))?,
            }
        }
        Ok(())
    }
}

fn check(board: &Board, file: &Path) -> Result<()> {
    let mut head = Vec::new();
    File::open(file)?.take(HEAD).read_to_end(&mut head)?;
    let device = board.device();
    let (family, preamble) = match device.family {
        Family::Ice40 => ("iCE40", [0x7e, 0xaa, 0x99, 0x7e]),
        Family::Ecp5 => ("ECP5", [0xff, 0xff, 0xbd, 0xb3]),
    };
    let start = head.windows(preamble.len()).position(|bytes| bytes == preamble);
    let start =
        start.with_context(|| format!("it is no {family} bitstream, which {} needs", board.name()))?;
    // ecppack writes a comment such as `Part: LFE5U-85F-6CABGA381`.
    if let Some((_, part)) = String::from_utf8_lossy(&head[..start]).split_once("Part: LFE5") {
        let die = part.split_inclusive('F').next().unwrap_or_default();
        let name = format!("ecp5-{}", die.strip_prefix("U-").unwrap_or(die).replace('F', "k"));
        ensure!(
            name.eq_ignore_ascii_case(device.name),
            "it is for an LFE5{die}, and {} has an {}",
            board.name(),
            device.name
        );
    }
    Ok(())
}
