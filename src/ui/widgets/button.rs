//! Buttons, alone and as a row of choices.

use yew::prelude::*;

use super::Icon;

#[derive(PartialEq, Properties)]
pub(crate) struct ButtonProps {
    pub label: AttrValue,
    pub onclick: Callback<MouseEvent>,
    #[prop_or_default]
    pub icon: Option<Icon>,
    /// `primary`, `quiet` or `danger`.
    #[prop_or_default]
    pub class: Classes,
    #[prop_or_default]
    pub disabled: bool,
}

#[component]
pub(crate) fn Button(props: &ButtonProps) -> Html {
    let class = classes!("button", props.class.clone());
    html! {
        <button type="button" {class} disabled={props.disabled} onclick={&props.onclick}>
            { props.icon.map(Icon::view) }<span>{ &props.label }</span>
        </button>
    }
}

#[derive(PartialEq, Properties)]
pub(crate) struct IconButtonProps {
    pub label: AttrValue,
    pub icon: Icon,
    pub onclick: Callback<MouseEvent>,
    /// The key that does the same, for the tooltip.
    #[prop_or_default]
    pub shortcut: Option<AttrValue>,
    #[prop_or_default]
    pub pressed: Option<bool>,
    #[prop_or_default]
    pub disabled: bool,
}

#[component]
pub(crate) fn IconButton(props: &IconButtonProps) -> Html {
    let title = match &props.shortcut {
        Some(key) => format!("{} ({key})", props.label),
        None => props.label.to_string(),
    };
    html! {
        <button type="button" class="button quiet square" aria-label={&props.label} {title}
            aria-pressed={props.pressed.map(|pressed| pressed.to_string())}
            disabled={props.disabled} onclick={&props.onclick}>
            { props.icon.view() }
        </button>
    }
}

#[derive(PartialEq, Properties)]
pub(crate) struct TabsProps {
    /// Names the group for screen readers.
    pub label: AttrValue,
    pub options: Vec<AttrValue>,
    pub chosen: usize,
    pub onchoose: Callback<usize>,
}

/// A few choices side by side, one of them chosen.
#[component]
pub(crate) fn Tabs(props: &TabsProps) -> Html {
    html! {
        <div class="tabs" role="group" aria-label={&props.label}>
            for (number, option) in props.options.iter().enumerate() {
                <button type="button" aria-pressed={(number == props.chosen).to_string()}
                    onclick={props.onchoose.reform(move |_| number)}>{ option }</button>
            }
        </div>
    }
}
