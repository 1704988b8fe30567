//! The options of the commands that read rectangles, and their threaded stream.

use std::path::{Path, PathBuf};

use plr::{InputFormat, ReadOptions, Reader, Reading};

use crate::arguments::{self, one_of};
use crate::failure::{BAD_INPUT, Failure, LIMIT_OR_IO, Outcome, tell};
use crate::flags::with_flags;
use crate::job::JobArgs;

/// Cells in one batch of the stream.
const BATCH_CELLS: u64 = 1 << 19;

/// A batch is cut so finely that a few slow rectangles leave no thread idle for long.
const PIECES_A_THREAD: usize = 64;

/// What a rectangle counts for besides its cells, so that a batch of tiny ones is not too long.
const CELLS_A_RECTANGLE: u64 = 64;

#[derive(clap::Args)]
#[command(next_help_heading = "Input options")]
pub(crate) struct InputArgs {
    /// The rows, columns and symbols of every rectangle [default: as many symbols as the longer side]
    #[arg(long, num_args = 3, value_names = ["R", "S", "N"], value_parser = arguments::whole_number)]
    shape: Option<Vec<u64>>,

    /// What marks an empty cell; anything but 0 makes 0 a symbol
    #[arg(long, value_name = "TOKEN", allow_hyphen_values = true)]
    empty: Option<String>,

    /// What a line holds: a row of a grid, a whole rectangle, or an entry
    #[arg(long, default_value = "auto", value_parser = one_of(InputFormat::ALL, InputFormat::name))]
    input_format: InputFormat,

    /// Whether a grid has a row or a column of labels [default: detect it]
    #[arg(long, value_name = "yes|no", hide_possible_values = true, ignore_case = true, value_parser = ["yes", "no"])]
    headings: Option<String>,

    /// The fields of a long table that make an entry, by their headings or their positions from 1
    #[arg(long, value_name = "ROW,COLUMN,SYMBOL", value_parser = three_fields)]
    fields: Option<[String; 3]>,
}

fn three_fields(text: &str) -> Result<[String; 3], &'static str> {
    let fields: Vec<_> = text.split(',').map(str::to_owned).collect();
    (fields.try_into()).map_err(|_| "give three fields with commas between, such as row,col,trt")
}

#[derive(clap::Args)]
pub(crate) struct NamesArg {
    /// Print symbols as the input spelt them
    #[arg(long)]
    pub(crate) names: bool,
}

#[derive(clap::Args)]
pub(crate) struct FilesArg {
    /// Files of rectangles, - for standard input, or a rectangle such as 2x3x3:12./..1
    #[arg(required = true, value_name = "FILE")]
    pub(crate) files: Vec<PathBuf>,
}

impl InputArgs {
    pub(crate) fn open(&self, path: &Path) -> Outcome<Reader<'static>> {
        let mut options = ReadOptions::new().format(self.input_format);
        if let Some(sides) = &self.shape {
            options = options.shape(arguments::shape(sides)?);
        }
        if let Some(token) = &self.empty {
            options = options.empty(token);
        }
        if let Some(answer) = &self.headings {
            options = options.headings(answer.eq_ignore_ascii_case("yes"));
        }
        if let Some(fields) = &self.fields {
            options = options.fields(fields.each_ref().map(String::as_str));
        }
        let text = path.to_string_lossy().into_owned();
        let is_written_out =
            text.starts_with(|c: char| c.is_ascii_digit()) && text.contains(':') && !path.exists();
        Ok(if text == "-" {
            Reader::new(std::io::stdin(), "standard input", &options)?
        } else if is_written_out {
            Reader::new(std::io::Cursor::new(text), "the argument", &options)?
        } else if looks_like_cells(&text) && !path.exists() {
            let message = format!(
                "there is no file {text:?}: to give a rectangle itself, write RxSxN: before its rows, \
                 as in 2x3x3:12./..1, or give - and send it to standard input"
            );
            return Err(Failure::new(BAD_INPUT, message));
        } else {
            Reader::open(path, &options)?
        })
    }

    /// The one rectangle of a file, with its names.
    pub(crate) fn reading(&self, path: &Path, is_quiet: bool) -> Outcome<Reading> {
        let reading = self.open(path)?.only()?;
        Notes::new(path, is_quiet).tell(&reading);
        Ok(reading)
    }

    /// The rectangles of a file, with each kind of note told once. There must be at least one.
    pub(crate) fn all(
        &self,
        path: &Path,
        is_quiet: bool,
    ) -> Outcome<impl Iterator<Item = plr::Result<Reading>> + Send> {
        let mut readings = self.open(path)?.peekable();
        let mut notes = Notes::new(path, is_quiet);
        // An earlier command of a pipeline may rightly have found nothing.
        if readings.peek().is_none() && path != Path::new("-") {
            let message = format!(
                "{} holds no rectangle: give a grid, a row on each line",
                path.display()
            );
            return Err(Failure::new(BAD_INPUT, message));
        }
        Ok(readings.inspect(move |reading| {
            if let Ok(reading) = reading {
                notes.tell(reading);
            }
        }))
    }

    /// Passes `work` on each rectangle to `consume`, in order. One thread reads ahead meanwhile.
    pub(crate) fn stream<T: Send>(
        &self,
        files: &[PathBuf],
        job: &JobArgs,
        work: impl Fn(&Reading, bool) -> plr::Result<T> + Sync,
        mut consume: impl FnMut(T) -> Outcome,
    ) -> Outcome {
        let pool = rayon_core::ThreadPoolBuilder::new()
            .num_threads(job.settings().thread_count())
            .build();
        let pool = pool.map_err(|cause| {
            Failure::new(
                LIMIT_OR_IO,
                format!("cannot start the threads: {cause}; ask for fewer"),
            )
        })?;
        let counter = job.counter_of_rectangles();
        let mut is_first = true;
        for path in files {
            let mut readings = self.all(path, job.is_quiet())?;
            let mut next_batch = || {
                let mut batch = Vec::new();
                let mut cells = 0;
                while cells < BATCH_CELLS
                    && let Some(reading) = readings.next()
                {
                    let shape = reading.as_ref().map(|reading| reading.rectangle.shape());
                    cells +=
                        shape.map_or(0, |shape| shape.rows * shape.columns) + CELLS_A_RECTANGLE;
                    batch.push(reading);
                }
                batch
            };
            let mut batch = next_batch();
            while !batch.is_empty() {
                let process = |(position, reading): (usize, plr::Result<Reading>)| {
                    let reading = reading?;
                    work(&reading, is_first && position == 0)
                        .map_err(|error| error.at(&format!("{}:{}", path.display(), reading.line)))
                };
                let count = batch.len();
                let length = count.div_ceil(PIECES_A_THREAD * pool.current_num_threads());
                let mut pieces: Vec<Vec<_>> = Vec::new();
                pieces.resize_with(count.div_ceil(length), Vec::new);
                let mut numbered = batch.into_iter().enumerate();
                batch = pool.scope(|scope| {
                    for results in &mut pieces {
                        let piece: Vec<_> = numbered.by_ref().take(length).collect();
                        scope.spawn(move |_| results.extend(piece.into_iter().map(process)));
                    }
                    next_batch()
                });
                counter.inc(count as u64);
                for result in pieces.into_iter().flatten() {
                    consume(result?)?;
                }
                is_first = false;
            }
        }
        Ok(())
    }
}

/// Whether an argument is more like a rectangle than like the name of a file.
fn looks_like_cells(text: &str) -> bool {
    let has_no_name = !text.contains(char::is_alphabetic) && text.contains(char::is_numeric);
    has_no_name || text.contains('\n') || text.starts_with(['[', '{', '('])
}

struct Notes {
    file: String,
    is_quiet: bool,
    told: Vec<&'static str>,
}

impl Notes {
    fn new(path: &Path, is_quiet: bool) -> Self {
        Self {
            file: path.display().to_string(),
            is_quiet,
            told: Vec::new(),
        }
    }

    fn tell(&mut self, reading: &Reading) {
        for note in reading.notes() {
            if !self.is_quiet && !self.told.contains(note) {
                self.told.push(note);
                let note = with_flags(note);
                tell(format_args!("{}:{}: {note}", self.file, reading.line));
            }
        }
    }
}
