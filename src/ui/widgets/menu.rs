//! A button that drops down a list of actions.

use gloo_events::EventListener;
use wasm_bindgen::JsCast;
use web_sys::Element;
use yew::prelude::*;

use super::Icon;
use crate::ui::browser::{document, focus, step_focus};

const ITEMS: &str = "[role=menuitem]:enabled";

#[derive(PartialEq, Properties)]
pub(crate) struct MenuProps {
    pub label: AttrValue,
    /// Stands in for the label on a narrow screen.
    pub icon: Icon,
    pub children: Html,
}

#[component]
pub(crate) fn Menu(props: &MenuProps) -> Html {
    let open = use_state_eq(|| false);
    let (root, button) = (use_node_ref(), use_node_ref());
    use_effect_with(*open, {
        let (open, root) = (open.clone(), root.clone());
        move |&is_open| {
            let listener = root.cast::<Element>().filter(|_| is_open).map(|root| {
                step_focus(&root, ITEMS, 1);
                EventListener::new(&document(), "pointerdown", move |event| {
                    if !root.contains(event.target().as_ref().and_then(JsCast::dyn_ref)) {
                        open.set(false);
                    }
                })
            });
            move || drop(listener)
        }
    });
    let close = {
        let (open, button) = (open.clone(), button.clone());
        Callback::from(move |()| {
            focus(&button);
            open.set(false);
        })
    };
    let onkeydown = {
        let (open, root, close) = (open.clone(), root.clone(), close.clone());
        move |event: KeyboardEvent| {
            let Some(root) = root.cast::<Element>() else { return };
            match (event.key().as_str(), *open) {
                ("ArrowDown", false) => open.set(true),
                ("ArrowDown", true) => step_focus(&root, ITEMS, 1),
                ("ArrowUp", true) => step_focus(&root, ITEMS, -1),
                ("Escape", true) => close.emit(()),
                ("Tab", true) => return close.emit(()),
                _ => return,
            }
            event.prevent_default();
        }
    };
    let toggle = {
        let open = open.clone();
        move |_| open.set(!*open)
    };
    html! {
        <div class="menu" ref={root} {onkeydown}>
            <button type="button" class="button quiet" ref={button} aria-haspopup="menu"
                aria-label={&props.label} aria-expanded={open.to_string()} onclick={toggle}>
                <span class="narrow-only">{ props.icon.view() }</span>
                <span class="wide-only">{ &props.label }{ Icon::CHEVRON.view() }</span>
            </button>
            if *open {
                <div class="menu-list island" role="menu" aria-label={&props.label}>
                    <ContextProvider<CloseMenu> context={CloseMenu(close)}>
                        { props.children.clone() }
                    </ContextProvider<CloseMenu>>
                </div>
            }
        </div>
    }
}

#[derive(Clone, PartialEq)]
struct CloseMenu(Callback<()>);

#[derive(PartialEq, Properties)]
pub(crate) struct MenuItemProps {
    pub label: AttrValue,
    pub icon: Icon,
    pub onclick: Callback<MouseEvent>,
    /// A second, smaller line.
    #[prop_or_default]
    pub hint: Option<AttrValue>,
    #[prop_or_default]
    pub disabled: bool,
}

#[component]
pub(crate) fn MenuItem(props: &MenuItemProps) -> Html {
    let (close, act) = (use_context::<CloseMenu>(), props.onclick.clone());
    let onclick = move |event| {
        close.iter().for_each(|close| close.0.emit(()));
        act.emit(event);
    };
    html! {
        <button type="button" class="menu-item" role="menuitem" tabindex="-1" disabled={props.disabled} {onclick}>
            { props.icon.view() }
            <span>{ &props.label } if let Some(hint) = &props.hint { <small>{ hint }</small> }</span>
        </button>
    }
}
