//! The form that generates a network by the paper's rules.

use yew::prelude::*;

use super::gallery::outline;
use crate::scenario::{Recipe, Topology};
use crate::ui::store::use_store;
use crate::ui::widgets::{Button, Dialog, NumberField, SelectField};
use crate::words::capitalised;

const SHAPES: [&str; 5] = ["RING-10", "DRING-16", "MESH-20", "Ring of any size", "Mesh of any size"];

fn shapes(switches: usize) -> [Topology; 5] {
    [
        Topology::Ring10,
        Topology::DoubleRing16,
        Topology::Mesh20,
        Topology::Ring(switches),
        Topology::Mesh(switches),
    ]
}

#[component]
pub(super) fn GeneratorDialog() -> Html {
    let store = use_store();
    let recipe = use_state(Recipe::default);
    let made = use_memo(*recipe, |recipe| recipe.generate().map(|scenario| outline(&scenario)));
    let set = |change: fn(&mut Recipe, f64)| {
        let recipe = recipe.clone();
        Callback::from(move |value| {
            let mut changed = *recipe;
            change(&mut changed, value);
            recipe.set(changed);
        })
    };
    let switches = recipe.topology.switches();
    let shape = shapes(switches).iter().position(|&shape| shape == recipe.topology).unwrap_or_default();
    let set_shape = set(|recipe, shape| recipe.topology = shapes(recipe.topology.switches())[shape as usize]);
    let set_switches = set(|recipe, switches| {
        if let Topology::Ring(size) | Topology::Mesh(size) = &mut recipe.topology {
            *size = switches as usize;
        }
    });
    let open = {
        // The click may come before the field that it leaves has been drawn again.
        let recipe = recipe.clone();
        store.action(move |state| recipe.generate().map(|scenario| state.open(scenario)))
    };
    html! {
        <Dialog title="Generate a network">
            <div class="generator-preview">
                { match &*made {
                    Ok(outline) => outline.clone(),
                    Err(cause) => html! { <p class="note tone-bad" role="alert">{ capitalised(cause) }{ "." }</p> },
                } }
            </div>
            <div class="field-grid">
                <SelectField label="Topology" options={SHAPES.map(AttrValue::from).to_vec()} chosen={shape}
                    onchoose={set_shape.reform(|shape| shape as f64)} />
                if matches!(recipe.topology, Topology::Ring(_) | Topology::Mesh(_)) {
                    <NumberField label="Switches" whole=true min=1.0 value={switches as f64} onchange={set_switches} />
                }
                <NumberField label="RUs" whole=true value={recipe.rus as f64} onchange={set(|recipe, rus| recipe.rus = rus as usize)} />
                <NumberField label="Pool capacity C" value={recipe.capacity_factor} onchange={set(|recipe, factor| recipe.capacity_factor = factor)} />
                <NumberField label="Length multiplier M" value={recipe.length_factor} onchange={set(|recipe, factor| recipe.length_factor = factor)} />
                <NumberField label="DC links" unit="0: as needed" whole=true value={recipe.dc_links.unwrap_or(0) as f64}
                    onchange={set(|recipe, links| recipe.dc_links = (links > 0.0).then_some(links as usize))} />
                <NumberField label="Seed" whole=true max=1e15 value={recipe.seed as f64} onchange={set(|recipe, seed| recipe.seed = seed as u64)} />
            </div>
            <p class="muted small">
                { "Each switch gets a pool, which holds the DUs of the largest cluster C times over. \
                   M scales every length. A seed always gives the same network." }
            </p>
            <div class="row end"><Button label="Generate" class="primary" disabled={made.is_err()} onclick={open} /></div>
        </Dialog>
    }
}
