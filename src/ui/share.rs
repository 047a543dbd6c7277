//! The Share button: it copies a link that holds the whole scenario, and shows it with its QR code.

use std::fmt::Write;

use qrcodegen::{QrCode, QrCodeEcc};
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::HtmlInputElement;
use yew::prelude::*;

use super::browser::window;
use super::downloads::download_scenario;
use super::format::number;
use super::state::{DialogKind, Same};
use super::store::use_store;
use super::widgets::{Button, Dialog, Icon};
use crate::formats::link;

const SHARE: Icon = Icon("M12 15V4M7.5 8.5L12 4l4.5 4.5M5 13v5a2 2 0 002 2h10a2 2 0 002-2v-5");
/// The white border that scanners need, in modules.
const QUIET_ZONE: i32 = 4;

#[component]
pub(crate) fn ShareButton() -> Html {
    let onclick = use_store().action(|state| state.open_dialog(DialogKind::Share(None)));
    html! { <Button label="Share" icon={SHARE} class="primary share-button" {onclick} /> }
}

#[derive(PartialEq, Properties)]
pub(crate) struct ShareDialogProps {
    /// How the link asks the page to open it.
    #[prop_or_default]
    pub mode: Option<AttrValue>,
}

#[component]
pub(crate) fn ShareDialog(props: &ShareDialogProps) -> Html {
    let store = use_store();
    // The plan as it was when the dialog opened: a link that is copied must not change under the user.
    let fragments = use_memo((Same::of(&store.scenario), props.mode.clone()), |(_, mode)| {
        [false, mode.is_none()].map(|with_plan| store.link_fragment(mode.as_deref(), with_plan))
    });
    let page = window().location().href().unwrap_or_default();
    let fits = |fragment: &str| link::join(&page, fragment).len() <= link::SAFE_LENGTH;
    let with_plan = use_state(|| fits(&fragments[0]) == fits(&fragments[1]));
    let made = use_memo(link::join(&page, &fragments[usize::from(*with_plan)]), |link| {
        (qr_code(link), AttrValue::from(link.clone()))
    });
    let (code, link) = &*made;
    let copied = use_state(|| None::<bool>);
    let copy = {
        let (link, copied) = (link.clone(), copied.setter());
        Callback::from(move |()| {
            let (link, copied) = (link.clone(), copied.clone());
            // A page that is not served securely has no clipboard.
            let clipboard =
                Some(window().navigator().clipboard()).filter(|clipboard| !clipboard.is_undefined());
            let Some(writing) = clipboard.map(|clipboard| clipboard.write_text(&link)) else {
                return copied.set(Some(false));
            };
            spawn_local(async move { copied.set(Some(JsFuture::from(writing).await.is_ok())) });
        })
    };
    use_effect_with(link.clone(), {
        let copy = copy.clone();
        move |_| copy.emit(())
    });
    let download = store.action(|state| download_scenario(&state.scenario));
    html! {
        <Dialog title="Share this network">
            <div class="field-row">
                <input type="text" readonly=true aria-label="Link" value={link} data-autofocus={(*copied == Some(false)).then_some("")}
                    onfocus={|event: FocusEvent| event.target_unchecked_into::<HtmlInputElement>().select()} />
                <Button label="Copy link" icon={Icon::COPY} class="primary" onclick={copy.reform(drop)} />
            </div>
            <p aria-live="polite">
                { match *copied {
                    Some(true) => html! { <b class="copied">{ "Link copied. " }</b> },
                    Some(false) => html! { <b>{ "The browser would not copy it: select the link and copy it yourself. " }</b> },
                    None => Html::default(),
                } }
                <span class="muted">{ "It holds the whole network as it is now; nothing is uploaded." }</span>
            </p>
            if fragments[0] != fragments[1] {
                <label class="check">
                    <input type="checkbox" checked={*with_plan} onchange={move |_| with_plan.set(!*with_plan)} />
                    { "Include the plan" }<span class="muted small">{ "It is checked when the link is opened." }</span>
                </label>
            }
            if link.len() > link::SAFE_LENGTH {
                <div class="note tone-warn stack">
                    <p>{ format!("This link has {} characters. Chat tools may cut it, so the file is safer.", number(link.len() as f64, 0)) }</p>
                    <div><Button label="Download the file" icon={Icon::DOWNLOAD} onclick={download} /></div>
                </div>
            }
            { code.clone().unwrap_or_default() }
        </Dialog>
    }
}

/// `None` for a link too long for any QR code.
fn qr_code(link: &str) -> Option<Html> {
    let code = QrCode::encode_text(link, QrCodeEcc::Low).ok()?;
    let mut modules = String::new();
    for (x, y) in (0..code.size().pow(2)).map(|at| (at % code.size(), at / code.size())) {
        if code.get_module(x, y) {
            write!(modules, "M{} {}h1v1h-1z", x + QUIET_ZONE, y + QUIET_ZONE).ok()?;
        }
    }
    let side = code.size() + 2 * QUIET_ZONE;
    Some(html! {
        <svg class="qr-code" role="img" aria-label="QR code of the link" viewBox={format!("0 0 {side} {side}")}>
            <path d={modules} />
        </svg>
    })
}
