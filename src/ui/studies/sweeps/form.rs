//! The form for a sweep of the user's own.

use std::rc::Rc;

use serde::{Deserialize, Serialize};
use yew::prelude::*;

use crate::scenario::{Recipe, Scenario, Topology};
use crate::study::sweep::{Axis, Parameter, Source, Sweep, parse_seeds};
use crate::ui::studies::fields::{options, text_field};
use crate::ui::widgets::{NumberField, SelectField};

const TOPOLOGIES: [Topology; 3] = [Topology::Ring10, Topology::DoubleRing16, Topology::Mesh20];

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Form {
    /// `None` for the open network.
    topology: Option<Topology>,
    /// The open network as it was before any of the sweep's own points took its place.
    #[serde(skip)]
    pub open_network: Option<Rc<Scenario>>,
    recipe: Recipe,
    seeds: String,
    /// What goes along the foot of the charts and what gets a line each, with the values as typed.
    axes: [Option<(Parameter, String)>; 2],
}

impl Default for Form {
    fn default() -> Self {
        Self {
            topology: None,
            open_network: None,
            recipe: Recipe::new(Topology::Ring10, 30),
            seeds: "1:3".into(),
            axes: [Some(usual(Parameter::Capacity)), None],
        }
    }
}

fn usual(parameter: Parameter) -> (Parameter, String) {
    (parameter, parameter.usual_values().into())
}

impl Form {
    pub fn sweep(&mut self, open_network: &Scenario) -> Result<Sweep, String> {
        let open_network = self.open_network.get_or_insert_with(|| Rc::new(open_network.clone()));
        let (source, seeds) = match self.topology {
            Some(topology) => (
                Source::Generated(Recipe { topology, ..self.recipe }),
                parse_seeds(&self.seeds).map_err(|cause| format!("seeds: {cause}"))?,
            ),
            None => (Source::Given(Scenario::clone(open_network)), Vec::new()),
        };
        let axes = self.axes.iter().flatten().map(|(parameter, values)| {
            Axis::parse(*parameter, values).map_err(|cause| format!("{}: {cause}", parameter.title()))
        });
        Sweep::new(vec![source], axes.collect::<Result<_, _>>()?, &seeds)
    }

    fn setter<V>(&self, onchange: &Callback<Self>, change: impl Fn(&mut Self, V) + 'static) -> Callback<V>
    where
        V: 'static,
    {
        let form = self.clone();
        onchange.reform(move |value| {
            let mut changed = form.clone();
            change(&mut changed, value);
            changed
        })
    }

    pub fn view(&self, onchange: &Callback<Self>) -> Html {
        let networks =
            ["The open network".into()].into_iter().chain(TOPOLOGIES.iter().map(Topology::to_string));
        let network = TOPOLOGIES.iter().position(|&it| Some(it) == self.topology).map_or(0, |at| at + 1);
        let is_fixed =
            |parameter| self.topology.is_some() && self.axes.iter().flatten().all(|axis| axis.0 != parameter);
        let number = |change: fn(&mut Recipe, f64)| {
            self.setter(onchange, move |form, value| change(&mut form.recipe, value))
        };
        html! {
            <>
                <div class="field-grid">
                    <SelectField label="Network" options={options(networks)} chosen={network}
                        onchoose={self.setter(onchange, |form, chosen: usize| form.topology = chosen.checked_sub(1).map(|at| TOPOLOGIES[at]))} />
                    if self.topology.is_some() {
                        { text_field("Seeds", &self.seeds, self.setter(onchange, |form, seeds| form.seeds = seeds)) }
                    }
                    if is_fixed(Parameter::Rus) {
                        <NumberField label="RUs" whole=true min=1.0 value={self.recipe.rus as f64}
                            onchange={number(|recipe, rus| recipe.rus = rus as usize)} />
                    }
                    if is_fixed(Parameter::Capacity) {
                        <NumberField label={Parameter::Capacity.title()} value={self.recipe.capacity_factor}
                            onchange={number(|recipe, factor| recipe.capacity_factor = factor)} />
                    }
                    if is_fixed(Parameter::Length) {
                        <NumberField label={Parameter::Length.title()} value={self.recipe.length_factor}
                            onchange={number(|recipe, factor| recipe.length_factor = factor)} />
                    }
                </div>
                <div class="field-grid">
                    { self.axis(0, ["Vary", "Values"], onchange) }
                    { self.axis(1, ["A line for each", "Values of the lines"], onchange) }
                </div>
                <p class="muted small">
                    { "Values are a list, such as 1, 2, 4, or a range with its step, such as 1:3:0.5." }
                    if self.topology.is_none() { { " C multiplies each pool's capacity, and M each length." } }
                </p>
            </>
        }
    }

    /// The second axis may be left out.
    fn axis(&self, index: usize, labels: [&'static str; 2], onchange: &Callback<Self>) -> Html {
        let offered: Vec<Option<Parameter>> =
            (index > 0).then_some(None).into_iter().chain(Parameter::ALL.map(Some)).collect();
        let names = options(offered.iter().map(|parameter| parameter.map_or("Nothing", Parameter::title)));
        let chosen = offered.iter().position(|&it| it == self.axes[index].as_ref().map(|axis| axis.0));
        let onchoose =
            self.setter(onchange, move |form, chosen: usize| form.axes[index] = offered[chosen].map(usual));
        html! {
            <>
                <SelectField label={labels[0]} options={names} chosen={chosen.unwrap_or(0)} {onchoose} />
                if let Some((parameter, values)) = self.axes[index].clone() {
                    { text_field(labels[1], &values, self.setter(onchange, move |form, values| form.axes[index] = Some((parameter, values)))) }
                }
            </>
        }
    }
}
