//! Labelled fields for numbers and choices.

use web_sys::{HtmlInputElement, HtmlSelectElement};
use yew::prelude::*;

use crate::spelling::decimal;

/// A finite number as people type it, with a decimal point or a decimal comma.
pub(crate) fn parse_number(text: &str) -> Option<f64> {
    decimal(&text.trim().replace(',', ".")).filter(|number| number.is_finite())
}

#[derive(PartialEq, Properties)]
pub(crate) struct NumberFieldProps {
    pub label: AttrValue,
    pub value: f64,
    /// Called on Enter or on leaving the field, and only with a number that fits.
    pub onchange: Callback<f64>,
    #[prop_or_default]
    pub unit: Option<AttrValue>,
    #[prop_or(0.0)]
    pub min: f64,
    #[prop_or(f64::INFINITY)]
    pub max: f64,
    #[prop_or_default]
    pub whole: bool,
}

#[component]
pub(crate) fn NumberField(props: &NumberFieldProps) -> Html {
    // What is typed stays here until it is accepted, so that a redraw cannot wipe it.
    let typed = use_state(|| None::<String>);
    let refused = use_state(|| false);
    let &NumberFieldProps { min, max, whole, .. } = props;
    let text_of = |event: &Event| event.target_unchecked_into::<HtmlInputElement>().value();
    let oninput = {
        let typed = typed.clone();
        move |event: InputEvent| typed.set(Some(text_of(&event)))
    };
    let onchange = {
        let (typed, refused, accept) = (typed.clone(), refused.clone(), props.onchange.clone());
        move |event: Event| {
            let fits = |number: &f64| (min..=max).contains(number) && (!whole || number.fract() == 0.0);
            let number = parse_number(&text_of(&event)).filter(fits);
            refused.set(number.is_none());
            if let Some(number) = number {
                typed.set(None);
                accept.emit(number);
            }
        }
    };
    let noun = if whole { "a whole number" } else { "a number" };
    let upper = if max.is_finite() { format!(" to {max}") } else { String::new() };
    html! {
        <label class="field">
            <span class="field-label">
                { &props.label }{ props.unit.as_ref().map(|unit| format!(" ({unit})")) }
            </span>
            <input type="text" inputmode="decimal" autocomplete="off" aria-invalid={refused.to_string()}
                value={(*typed).clone().unwrap_or_else(|| props.value.to_string())} {oninput} {onchange} />
            if *refused {
                <span class="field-error">{ format!("Enter {noun} from {min}{upper}.") }</span>
            }
        </label>
    }
}

#[derive(PartialEq, Properties)]
pub(crate) struct SelectFieldProps {
    pub label: AttrValue,
    pub options: Vec<AttrValue>,
    pub chosen: usize,
    pub onchoose: Callback<usize>,
}

#[component]
pub(crate) fn SelectField(props: &SelectFieldProps) -> Html {
    // Once the user has chosen, a browser no longer heeds the `selected` attribute.
    let select = use_node_ref();
    use_effect({
        let (select, chosen) = (select.clone(), props.chosen as i32);
        move || select.cast::<HtmlSelectElement>().iter().for_each(|select| select.set_selected_index(chosen))
    });
    let onchange = (props.onchoose)
        .reform(|event: Event| event.target_unchecked_into::<HtmlSelectElement>().selected_index() as usize);
    html! {
        <label class="field">
            <span class="field-label">{ &props.label }</span>
            <select ref={select} {onchange}>
                for option in &props.options { <option>{ option }</option> }
            </select>
        </label>
    }
}
