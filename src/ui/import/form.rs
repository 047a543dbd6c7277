//! The dialog's choices, and the fields that several of its parts use.

use std::cell::RefCell;
use std::rc::Rc;

use web_sys::HtmlInputElement;
use yew::prelude::*;

use crate::formats::import::{Choice, Options};
use crate::ui::widgets::SelectField;
use crate::worker::Import;

/// What the user has given and chosen so far. Each change reads the files again.
#[derive(Clone)]
pub(super) struct Form {
    pub wish: Rc<RefCell<Import>>,
    pub redraw: UseForceUpdateHandle,
}

impl Form {
    pub fn now(&self) -> Import {
        self.wish.borrow().clone()
    }

    pub fn change(&self, change: impl FnOnce(&mut Import)) {
        change(&mut self.wish.borrow_mut());
        self.redraw.force_update();
    }

    pub fn on<T: 'static>(&self, change: impl Fn(&mut Import, T) + 'static) -> Callback<T> {
        let form = self.clone();
        Callback::from(move |value| form.change(|wish| change(wish, value)))
    }
}

pub(super) type Part<T> = fn(&mut Options) -> &mut Option<T>;

pub(super) fn labelled<C: Choice>() -> Vec<(C, &'static str)> {
    C::ALL.iter().map(|choice| (*choice, choice.label())).collect()
}

/// A select whose first entry leaves the matter to the reader.
pub(super) fn select<T: Clone + PartialEq + 'static>(
    form: &Form,
    label: &'static str,
    values: Vec<(T, &'static str)>,
    part: Part<T>,
) -> Html {
    let now = part(&mut form.now().settings.options).take();
    let chosen =
        values.iter().position(|(value, _)| Some(value) == now.as_ref()).map_or(0, |index| index + 1);
    let options: Vec<AttrValue> =
        ["As read"].into_iter().chain(values.iter().map(|(_, name)| *name)).map(Into::into).collect();
    let onchoose = form.on(move |wish, index: usize| {
        *part(&mut wish.settings.options) = index.checked_sub(1).map(|index| values[index].0.clone());
    });
    html! { <SelectField {label} {options} {chosen} {onchoose} /> }
}

pub(super) fn check(label: &'static str, checked: bool, onchange: Callback<Event>) -> Html {
    html! { <label class="check"><input type="checkbox" {checked} {onchange} />{ label }</label> }
}

#[derive(PartialEq, Properties)]
pub(super) struct TextFieldProps {
    pub label: AttrValue,
    pub placeholder: AttrValue,
    pub value: AttrValue,
    /// Called on Enter or on leaving the field. It may answer with why the text will not do.
    pub onchange: Callback<String, Result<(), String>>,
}

#[component]
pub(super) fn TextField(props: &TextFieldProps) -> Html {
    // What is typed stays here, so that a redraw cannot wipe it.
    let (typed, refusal) = (use_state(|| props.value.clone()), use_state(|| None::<String>));
    let oninput = {
        let typed = typed.clone();
        move |event: InputEvent| typed.set(event.target_unchecked_into::<HtmlInputElement>().value().into())
    };
    let onchange = {
        let (refusal, accept) = (refusal.clone(), props.onchange.clone());
        move |event: Event| {
            refusal.set(
                accept.emit(event.target_unchecked_into::<HtmlInputElement>().value().trim().into()).err(),
            )
        }
    };
    html! {
        <label class="field">
            <span class="field-label">{ &props.label }</span>
            <input type="text" autocomplete="off" spellcheck="false" placeholder={&props.placeholder}
                aria-invalid={refusal.is_some().to_string()} value={(*typed).clone()} {oninput} {onchange} />
            if let Some(refusal) = &*refusal { <span class="field-error">{ refusal }</span> }
        </label>
    }
}

/// For a [`TextField`] that takes any text.
pub(super) fn on_text(
    form: &Form,
    change: impl Fn(&mut Options, String) + 'static,
) -> Callback<String, Result<(), String>> {
    let take = form.on(move |wish, text| change(&mut wish.settings.options, text));
    Callback::from(move |text| {
        take.emit(text);
        Ok(())
    })
}
