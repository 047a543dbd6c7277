//! Small parts of the studies' forms.

use web_sys::HtmlInputElement;
use yew::prelude::*;

use crate::words::sentence;

/// A field of free text that reports every change.
pub(super) fn text_field(label: &'static str, value: &str, onchange: Callback<String>) -> Html {
    let oninput =
        onchange.reform(|event: InputEvent| event.target_unchecked_into::<HtmlInputElement>().value());
    html! {
        <label class="field">
            <span class="field-label">{ label }</span>
            <input type="text" autocomplete="off" spellcheck="false" value={value.to_owned()} {oninput} />
        </label>
    }
}

pub(super) fn checkbox(label: &str, checked: bool, onchange: Callback<bool>) -> Html {
    let onchange =
        onchange.reform(|event: Event| event.target_unchecked_into::<HtmlInputElement>().checked());
    html! { <label class="check"><input type="checkbox" {checked} {onchange} />{ label }</label> }
}

pub(super) fn options(names: impl IntoIterator<Item = impl ToString>) -> Vec<AttrValue> {
    names.into_iter().map(|name| name.to_string().into()).collect()
}

pub(super) fn refusal(cause: &str) -> Html {
    html! { <p class="note tone-bad" role="alert">{ sentence(cause) }</p> }
}

/// A callback that changes part of a form by the value that it is given.
pub(super) fn setter<F: Clone + 'static, V>(
    form: &UseStateHandle<F>,
    change: impl Fn(&mut F, V) + 'static,
) -> Callback<V> {
    let form = form.clone();
    Callback::from(move |value| {
        let mut changed = F::clone(&form);
        change(&mut changed, value);
        form.set(changed);
    })
}
