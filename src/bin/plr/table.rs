//! `plr table`.

use std::io::Write;
use std::path::PathBuf;

use plr::{Board, ErrorKind, SadeTable, Shard, TableBuilder, WideBoard, WideEntry};

use crate::failure::{BAD_INPUT, FAILED_CHECK, Failure, Outcome};
use crate::input::InputArgs;
use crate::job::JobArgs;

/// Build, check and read the tables of Sade's method
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    #[command(subcommand)]
    action: Action,
}

const EXAMPLES: &str = "\
Examples:
  plr table build 3 4 2 --work-dir work
  plr table lookup work/sade-3x4-level2.plrt 1100/0110/0011
  plr table build 9 9 4 --work-dir work";

const BUILD_EXAMPLES: &str = "\
Examples:
  plr table build 3 4 2 --work-dir work
  plr table build 7 7 3 --empty 1 --work-dir work
  plr table build 9 9 3 --shard 0/2 --work-dir work";

/// The longest side at which a table may hold boards of every weight.
const MAX_NARROW_SIDE: usize = 8;

#[derive(clap::Subcommand)]
enum Action {
    /// Build a level and those below it, and print the name of its file
    #[command(after_help = BUILD_EXAMPLES)]
    Build {
        /// Rows of the boards: the columns of the rectangles
        rows: usize,
        /// Columns of the boards: the symbols of the rectangles
        columns: usize,
        /// Rows of the rectangles
        level: u32,
        /// Only rectangles with at most D empty cells; 0 by default if a side is above 8
        #[arg(long, value_name = "D")]
        empty: Option<u32>,
        /// Do only part I of K (0 <= I < K) of such a level, for `plr merge`
        #[arg(long, value_name = "I/K")]
        shard: Option<Shard>,
        /// Keep the tables here
        #[arg(long, value_name = "DIR")]
        work_dir: PathBuf,
        #[command(flatten)]
        job: JobArgs,
    },
    /// Show what a table holds, from its header
    #[command(after_help = "Example:\n  plr table info work/sade-3x4-level2.plrt")]
    Info {
        /// A .plrt file from a work directory
        file: PathBuf,
    },
    /// Check every byte of some tables; exit with 1 if one is damaged
    #[command(after_help = "Example:\n  plr table verify work/sade-3x4-level2.plrt")]
    Verify {
        /// .plrt files from a work directory
        #[arg(required = true, value_name = "FILE")]
        files: Vec<PathBuf>,
        #[command(flatten)]
        job: JobArgs,
    },
    /// Print every entry, in tab-separated columns
    #[command(after_help = "Example:\n  plr table dump work/sade-3x4-level2.plrt")]
    Dump {
        /// A .plrt file from a work directory
        file: PathBuf,
    },
    /// Print the Sade multiplier of each board, or of the board of each rectangle
    #[command(after_help = "Example:\n  plr table lookup work/sade-3x4-level2.plrt 1100/0110/0011")]
    Lookup {
        /// A .plrt file from a work directory
        file: PathBuf,
        /// Rows of 0 and 1 joined by /, or a mask in hexadecimal such as 0x0c0603; or a file of
        /// rectangles, - for standard input, or a rectangle such as 2x3x4:123/234
        #[arg(required = true, value_name = "BOARD")]
        boards: Vec<String>,
        /// Print whole entries, as dump does
        #[arg(long)]
        entry: bool,
        #[command(flatten)]
        input: InputArgs,
    },
}

impl Args {
    pub(crate) fn run(self, out: &mut impl Write) -> Outcome {
        match self.action {
            Action::Build {
                rows,
                columns,
                level,
                empty,
                shard,
                work_dir,
                job,
            } => {
                let is_wide = rows.max(columns) > MAX_NARROW_SIDE;
                if empty.is_none() && !is_wide && shard.is_some() {
                    let message = "a table of all boards has no shards: \
                                   leave out --shard, or give --empty for the nearly full ones";
                    return Err(Failure::new(BAD_INPUT, message.to_owned()));
                }
                let full = TableBuilder::new(rows, columns, level).empty_cells(empty.unwrap_or(0));
                let path = job.run(Some(&work_dir), |job| -> plr::Result<PathBuf> {
                    let table = match shard {
                        Some(shard) => return full.run_shard(shard, job),
                        None if is_wide || empty.is_some() => full.run(job)?,
                        None => plr::build_sade_table(rows, columns, level, job)?,
                    };
                    Ok(table.path().to_owned())
                })?;
                Ok(writeln!(out, "{}", path.display())?)
            }
            Action::Info { file } => info(&SadeTable::open(file)?, out),
            Action::Verify { files, job } => verify(&files, &job, out),
            Action::Dump { file } => write_entries(SadeTable::open(file)?.wide_entries(0), out),
            Action::Lookup {
                file,
                boards,
                entry,
                input,
            } => {
                let table = SadeTable::open(file)?;
                let mut entries = Vec::new();
                for text in &boards {
                    if let Some(board) = read_board(&table, text)? {
                        entries.push(table.lookup_wide(board)?);
                        continue;
                    }
                    for reading in input.all(text.as_ref(), false)? {
                        entries.push(table.lookup_wide_rectangle(&reading?.rectangle)?);
                    }
                }
                if entry {
                    return write_entries(entries.into_iter().map(Ok), out);
                }
                for entry in &entries {
                    writeln!(out, "{}", entry.multiplier)?;
                }
                Ok(())
            }
        }
    }
}

fn info(table: &SadeTable, out: &mut impl Write) -> Outcome {
    writeln!(out, "format      {}", table.format_version())?;
    writeln!(out, "labeller    {}", table.labeller_version())?;
    writeln!(out, "rows        {}", table.rows())?;
    writeln!(out, "columns     {}", table.columns())?;
    writeln!(out, "level       {}", table.level())?;
    if table.format_version() > 1 {
        writeln!(out, "min_weight  {}", table.min_weight())?;
    }
    writeln!(out, "max_weight  {}", table.max_weight())?;
    writeln!(out, "entries     {}", table.entry_count())?;
    writeln!(out, "bytes       {}", table.file_size())?;
    Ok(())
}

fn verify(files: &[PathBuf], job: &JobArgs, out: &mut impl Write) -> Outcome {
    let verdicts = job.run(None, |job| {
        let verdict = |file| match SadeTable::open(file).and_then(|table| table.verify(job)) {
            Err(error) if error.kind() != ErrorKind::Damaged => Err(error),
            verdict => Ok(verdict),
        };
        files.iter().map(verdict).collect::<plr::Result<Vec<_>>>()
    })?;
    let mut report = String::new();
    let mut damage = Vec::new();
    for (file, verdict) in files.iter().zip(verdicts) {
        match verdict {
            Ok(()) => report += &format!("{}: ok\n", file.display()),
            Err(error) => damage.push(error.to_string()),
        }
    }
    // A closed pipe must not turn a failed check into success.
    let written = out.write_all(report.as_bytes());
    if !damage.is_empty() {
        return Err(Failure::new(FAILED_CHECK, damage.join("\nplr: ")));
    }
    Ok(written?)
}

/// The board, unless the text names rectangles.
fn read_board(table: &SadeTable, text: &str) -> Outcome<Option<WideBoard>> {
    let Some(digits) = text.strip_prefix("0x") else {
        let is_board = text.chars().all(|c| c.is_ascii_digit() || c == '/');
        return Ok(is_board.then(|| text.parse()).transpose()?);
    };
    let rows = table.rows();
    let columns = table.columns();
    let refusal = |most: usize| {
        let message =
            format!("{text:?} is not a mask: give up to {most} hexadecimal digits after 0x");
        Failure::new(BAD_INPUT, message)
    };
    if rows.max(columns) <= MAX_NARROW_SIDE {
        let mask = u64::from_str_radix(digits, 16).map_err(|_| refusal(16))?;
        return Ok(Some(Board::new(rows, columns, mask)?.into()));
    }
    let mut mask = [0; 16];
    let most = 4 * mask.len();
    if !(1..=most).contains(&digits.len()) {
        return Err(refusal(most));
    }
    for (place, digit) in digits.chars().rev().enumerate() {
        let value = digit.to_digit(16).ok_or_else(|| refusal(most))?;
        mask[place / 4] |= (value as u16) << (4 * (place % 4));
    }
    Ok(Some(WideBoard::new(rows, columns, mask)?))
}

/// The Sade number in hexadecimal. A row of a wide board has four digits.
fn sade_number(board: WideBoard) -> String {
    if let Some(narrow) = board.narrow() {
        return format!("{:#018x}", narrow.mask());
    }
    let rows = board.mask().into_iter().take(board.rows()).rev();
    rows.fold("0x".to_owned(), |text, row| text + &format!("{row:04x}"))
}

fn write_entries(
    entries: impl Iterator<Item = plr::Result<WideEntry>>,
    out: &mut impl Write,
) -> Outcome {
    let columns = "sade_number board weight automorphisms rectangles multiplier classes";
    writeln!(out, "{}", columns.replace(' ', "\t"))?;
    for entry in entries {
        let entry = entry?;
        writeln!(
            out,
            "{}\t{}\t{}\t{}\t{}\t{}\t{}",
            sade_number(entry.board),
            entry.board,
            entry.board.weight(),
            entry.automorphisms,
            entry.rectangles,
            entry.multiplier,
            1 + u8::from(entry.shared_with_transpose),
        )?;
    }
    Ok(())
}
