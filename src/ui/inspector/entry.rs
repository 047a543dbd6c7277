//! One editable value of the scenario, with its label, its unit and its fault.

use std::rc::Rc;

use gloo_events::{EventListener, EventListenerOptions};
use web_sys::HtmlInputElement;
use yew::prelude::*;

use crate::scenario::edit::Edit;
use crate::ui::browser::document;

/// Turns what was typed or chosen into an edit, or says what is wrong with it.
pub(crate) type Reader = Rc<dyn Fn(&str) -> Result<Edit, String>>;

/// Makes an edit, or says why not.
pub(crate) type Apply = Callback<Edit, Result<(), String>>;

struct Refusal {
    text: String,
    cause: String,
}

#[derive(Clone, PartialEq)]
pub(crate) enum Control {
    /// Free text, with the id of a `<datalist>` of suggestions.
    Text(Option<&'static str>),
    Number,
    /// May be negative, which a phone's number pad cannot type.
    SignedNumber,
    /// Values, each with its label.
    Choice(Vec<(String, String)>),
    /// The value is `true` or `false`.
    Tick,
}

#[derive(Clone, Properties)]
pub(crate) struct Field {
    /// The key in the scenario's file, by which a fault finds its field.
    pub name: AttrValue,
    pub label: AttrValue,
    pub unit: Option<&'static str>,
    pub control: Control,
    /// `None` where the selected things differ.
    pub value: Option<String>,
    /// What holds while the field is empty.
    pub placeholder: Option<String>,
    pub fault: Option<String>,
    /// In a table, the label that screen readers get in place of a visible one.
    pub cell_label: Option<String>,
    pub read: Reader,
    pub apply: Apply,
}

/// The reader is made anew for each drawing, and may hold other indices.
impl PartialEq for Field {
    fn eq(&self, _: &Self) -> bool {
        false
    }
}

impl Field {
    pub fn view(self) -> Html {
        let key = self.name.to_string();
        html! { <Entry {key} ..self /> }
    }
}

#[component]
fn Entry(field: &Field) -> Html {
    // What is typed stays here until it is accepted, so that a redraw cannot wipe it.
    let typed = use_mut_ref(|| None::<String>);
    let refusal = use_state(|| None::<Refusal>);
    let node = use_node_ref();
    let commit = {
        let (typed, refusal, read, apply) =
            (typed.clone(), refusal.clone(), field.read.clone(), field.apply.clone());
        Callback::from(move |()| {
            let Some(text) = typed.take() else { return };
            let made = read(text.trim()).and_then(|edit| apply.emit(edit));
            refusal.set(made.err().map(|cause| Refusal { text, cause }));
        })
    };
    // A refusal is forgotten once the value changes some other way, such as by undo.
    use_effect_with(field.value.clone(), {
        let refusal = refusal.clone();
        move |_| {
            if refusal.is_some() {
                refusal.set(None);
            }
        }
    });
    use_effect({
        let (node, commit, is_typing) = (node.clone(), commit.clone(), typed.borrow().is_some());
        let value = field.value.clone();
        move || {
            if let Some(select) =
                node.cast::<web_sys::HtmlSelectElement>().filter(|it| it.tag_name() == "SELECT")
            {
                select.set_value(value.as_deref().unwrap_or_default());
            } else if let Some(input) = node.cast::<HtmlInputElement>() {
                input.set_indeterminate(value.is_none());
            }
            // A press on the map takes this field away before the browser says that it changed.
            let listener = is_typing.then(|| {
                let early = EventListenerOptions::run_in_capture_phase();
                EventListener::new_with_options(&document(), "pointerdown", early, move |event| {
                    if event.target() != node.get().map(Into::into) {
                        commit.emit(());
                    }
                })
            });
            move || drop(listener)
        }
    });

    let cause = refusal.as_ref().map(|refusal| refusal.cause.as_str());
    let problem = cause.map(str::to_owned).or(field.fault.clone());
    let invalid = problem.is_some().then_some("true");
    let (name, aria_label) = (field.name.clone(), field.cell_label.clone());
    let title = problem.clone().filter(|_| aria_label.is_some());
    let choose = {
        let (typed, commit) = (typed.clone(), commit.clone());
        move |value: String| {
            typed.replace(Some(value));
            commit.emit(());
        }
    };
    let input_of = |event: &Event| event.target_unchecked_into::<HtmlInputElement>();
    let control = match &field.control {
        Control::Choice(options) => html! {
            <select ref={node} {name} {title} aria-label={aria_label} aria-invalid={invalid}
                onchange={move |event| choose(input_of(&event).value())}>
                if field.value.is_none() { <option value="" disabled=true>{ "mixed" }</option> }
                for (value, label) in options { <option value={value.clone()}>{ label }</option> }
            </select>
        },
        Control::Tick => html! {
            <input ref={node} type="checkbox" {name} {title} aria-label={aria_label} aria-invalid={invalid}
                checked={field.value.as_deref() == Some("true")}
                onchange={move |event| choose(input_of(&event).checked().to_string())} />
        },
        control => {
            let oninput = {
                let (typed, refusal) = (typed.clone(), refusal.clone());
                move |event: InputEvent| {
                    typed.replace(Some(input_of(&event).value()));
                    refusal.set(None);
                }
            };
            let onkeydown = {
                let (typed, refusal, commit) = (typed.clone(), refusal.clone(), commit.clone());
                move |event: KeyboardEvent| match event.key().as_str() {
                    "Enter" if !event.is_composing() => commit.emit(()),
                    "Escape" if typed.take().is_some() || refusal.is_some() => {
                        event.prevent_default();
                        event.stop_propagation();
                        refusal.set(None);
                    }
                    _ => {}
                }
            };
            let list = if let Control::Text(list) = control { *list } else { None };
            let placeholder =
                if field.value.is_none() { Some("mixed".into()) } else { field.placeholder.clone() };
            let refused = refusal.as_ref().map(|refusal| refusal.text.clone());
            let value = typed.borrow().clone().or(refused).or(field.value.clone()).unwrap_or_default();
            html! {
                <input ref={node} type="text" {name} {list} {value} {placeholder} {title} autocomplete="off"
                    autocapitalize="off" spellcheck="false" aria-label={aria_label} aria-invalid={invalid}
                    inputmode={(*control == Control::Number).then_some("decimal")}
                    {oninput} {onkeydown} onchange={commit.reform(drop)} onblur={commit.reform(drop)} />
            }
        }
    };
    if field.cell_label.is_some() {
        return html! { <>{ control }{ view_problem(cause) }</> };
    }
    let label = html! { <>{ &field.label }{ field.unit.map(|unit| format!(" ({unit})")) }</> };
    html! {
        <div class="entry">
            if field.control == Control::Tick {
                <label class="check">{ control }{ label }</label>
            } else {
                <label class="field"><span class="field-label">{ label }</span>{ control }</label>
            }
            { view_problem(problem.as_deref()) }
        </div>
    }
}

/// It is there even when empty, so that screen readers notice it fill.
fn view_problem(problem: Option<&str>) -> Html {
    html! { <p class="field-error" aria-live="polite">if let Some(problem) = problem { { problem } }</p> }
}
