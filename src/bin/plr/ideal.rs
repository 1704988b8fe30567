//! `plr ideal`.

use std::io::Write;

use plr::{Export, Ideal};

use crate::arguments::{ShapeArg, WeightArg, one_of};
use crate::equivalent::PairArgs;
use crate::failure::Outcome;
use crate::fixed::ParatopismArgs;

/// Write an ideal of the algebraic method for another program
#[derive(clap::Args)]
#[command(after_help = "Example:\n  plr ideal count 3 --weight 9 --to singular")]
pub(crate) struct Args {
    #[command(subcommand)]
    model: Model,

    /// The language; a script prints the count, and a model has a solution for each object
    #[arg(long, global = true, default_value = "singular", value_parser = one_of(Export::ALL, Export::name))]
    to: Export,
}

#[derive(clap::Subcommand)]
enum Model {
    /// The rectangles of a shape
    #[command(after_help = "Example:\n  plr ideal count 2 3 3 --weight 4 --to cnf")]
    Count {
        #[command(flatten)]
        shape: ShapeArg,
        #[command(flatten)]
        weight: WeightArg,
    },
    /// The rectangles that have a given autoparatopism
    #[command(after_help = "Example:\n  plr ideal fixed 3 --parastrophe '(1 2 3)' --to macaulay2")]
    Fixed {
        #[command(flatten)]
        paratopism: ParatopismArgs,
        #[command(flatten)]
        weight: WeightArg,
    },
    /// The isotopisms from one rectangle to another
    #[command(after_help = "Example:\n  plr ideal isotopisms 2x2x2:12/2. 2x2x2:.1/12 --to minion")]
    Isotopisms(PairArgs),
}

impl Args {
    pub(crate) fn run(self, out: &mut impl Write) -> Outcome {
        let ideal = match self.model {
            Model::Count { shape, weight } => {
                Ideal::count(shape.shape()?)?.weights(weight.range())?
            }
            Model::Fixed { paratopism, weight } => {
                Ideal::fixed(&paratopism.paratopism()?)?.weights(weight.range())?
            }
            Model::Isotopisms(pair) => {
                let [from, to] = pair.read(false)?;
                Ideal::isotopisms(&from, &to)?
            }
        };
        Ok(out.write_all(ideal.export(self.to).as_bytes())?)
    }
}
