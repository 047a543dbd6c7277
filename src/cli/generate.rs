//! `xhaul generate`

use clap::ValueEnum;
use clap::builder::{PossibleValue, PossibleValuesParser};

use super::{Exit, Failure, Outcome, output};
use crate::scenario::{EXAMPLES, Example, Irregular, Recipe, Topology};

/// Write a scenario, drawn at random by the paper's rules, to standard output
#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
pub(super) struct Args {
    #[command(flatten)]
    drawing: Drawing,
    /// The same seed always gives the same network
    #[arg(long, default_value_t = Recipe::default().seed)]
    seed: u64,
    /// Write one of the page's examples instead
    #[arg(long, value_name = "NAME", exclusive = true, value_parser = example_names())]
    example: Option<String>,
}

// What to draw, whatever the seed. A doc comment here would replace the help of the command.
#[derive(clap::Args)]
pub(super) struct Drawing {
    /// The shape of the network
    #[arg(value_enum, default_value_t = Shape::Ring10, ignore_case = true)]
    topology: Shape,
    /// The number of RUs [default: 40, or 2.5 for each of --switches]
    #[arg(long, value_name = "N")]
    rus: Option<usize>,
    /// The size of a ring or mesh [default: one for every 2.5 RUs]
    #[arg(long, value_name = "N")]
    switches: Option<usize>,
    /// A pool holds the DUs of the largest cluster this many times
    #[arg(long, short = 'C', value_name = "C", default_value_t = Recipe::default().capacity_factor)]
    capacity_factor: f64,
    /// Multiplies every length
    #[arg(long, short = 'M', value_name = "M", default_value_t = Recipe::default().length_factor)]
    length_factor: f64,
    /// The number of links to the DC [default: as many as the backhaul needs]
    #[arg(long, value_name = "N")]
    dc_links: Option<usize>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Shape {
    /// The paper's ring of 10 switches
    #[value(alias = "ring-10")]
    Ring10,
    /// The paper's double ring of 16
    #[value(alias = "dring-16")]
    Dring16,
    /// The paper's mesh of 20
    #[value(alias = "mesh-20")]
    Mesh20,
    /// A ring of any size
    Ring,
    /// A mesh of any size
    Mesh,
    /// A small network with tight limits, mixed profiles, pins, bans and uneven pools. It has 6 to 14
    /// RUs unless --rus says otherwise, and often no plan
    Irregular,
}

fn example_names() -> PossibleValuesParser {
    PossibleValuesParser::new(
        EXAMPLES.iter().map(|example| PossibleValue::new(example.id).help(example.summary)),
    )
}

impl Args {
    pub fn run(self) -> Outcome {
        let scenario = match self.example.as_deref().and_then(Example::named) {
            Some(example) => example.scenario(),
            None if matches!(self.drawing.topology, Shape::Irregular) => {
                self.drawing.irregular(self.seed)?.generate().map_err(Failure::usage)?
            }
            None => {
                Recipe { seed: self.seed, ..self.drawing.recipe()? }.generate().map_err(Failure::usage)?
            }
        };
        output::print(&scenario.to_json())?;
        Ok(Exit::Done)
    }
}

impl Drawing {
    fn irregular(&self, seed: u64) -> Result<Irregular, Failure> {
        let usual = Recipe::default();
        let flags = [
            ("--switches", self.switches.is_some()),
            ("--capacity-factor", self.capacity_factor != usual.capacity_factor),
            ("--length-factor", self.length_factor != usual.length_factor),
            ("--dc-links", self.dc_links.is_some()),
        ];
        match flags.into_iter().find(|&(_, is_given)| is_given) {
            Some((flag, _)) => {
                Err(Failure::usage(format!("{flag} does not apply to the topology `irregular`")))
            }
            None => Ok(Irregular { rus: self.rus, seed }),
        }
    }

    pub fn recipe(&self) -> Result<Recipe, Failure> {
        let usual_rus =
            self.switches.map_or(Recipe::default().rus, |switches| switches.saturating_mul(5) / 2);
        let rus = self.rus.unwrap_or(usual_rus);
        let switches = self.switches.unwrap_or(Topology::usual_switches(rus));
        let topology = match self.topology {
            Shape::Ring => Topology::Ring(switches),
            Shape::Mesh => Topology::Mesh(switches),
            Shape::Irregular => {
                return Err(Failure::usage(
                    "a study cannot draw `irregular` networks: write one with `xhaul generate`, and pass it as --scenario",
                ));
            }
            _ if self.switches.is_some() => {
                return Err(Failure::usage("--switches needs the topology `ring` or `mesh`"));
            }
            Shape::Ring10 => Topology::Ring10,
            Shape::Dring16 => Topology::DoubleRing16,
            Shape::Mesh20 => Topology::Mesh20,
        };
        let Self { capacity_factor, length_factor, dc_links, .. } = *self;
        Ok(Recipe { topology, rus, capacity_factor, length_factor, dc_links, ..Recipe::default() })
    }
}
