//! The Share button: a link that holds the whole scenario, with its QR code, or a frame, or a web page.

mod copy_field;

use std::fmt::Write;

use qrcodegen::{QrCode, QrCodeEcc};
use yew::prelude::*;

use copy_field::CopyField;

use super::browser::window;
use super::downloads::{WebPageButton, download_scenario};
use super::format::number;
use super::host::{is_embedded, public_address};
use super::state::{DialogKind, Same};
use super::store::use_store;
use super::widgets::{Button, Dialog, Icon, IconButton};
use crate::formats::{link, markup};

const SHARE: Icon = Icon("M12 15V4M7.5 8.5L12 4l4.5 4.5M5 13v5a2 2 0 002 2h10a2 2 0 002-2v-5");
const NEW_TAB: Icon = Icon("M14 4h6v6M20 4l-9 9M18 14v4a2 2 0 01-2 2H6a2 2 0 01-2-2V8a2 2 0 012-2h4");
/// The white border that scanners need, in modules.
const QUIET_ZONE: i32 = 4;

#[component]
pub(crate) fn ShareButton() -> Html {
    let store = use_store();
    if is_embedded() {
        let onclick = store.action(|state| {
            let mode = state.link_mode();
            let fragment = state.link_fragment(mode.as_deref(), mode.is_none());
            let link = link::join(&window().location().href().unwrap_or_default(), &fragment);
            window().open_with_url_and_target_and_features(&link, "_blank", "noopener").ok()
        });
        return html! { <IconButton label="Open in a new tab" icon={NEW_TAB} {onclick} /> };
    }
    let onclick = store.action(|state| state.open_dialog(DialogKind::Share(None)));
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
    let page = public_address();
    let fits = |fragment: &str| link::join(&page, fragment).len() <= link::SAFE_LENGTH;
    let with_plan = use_state(|| fits(&fragments[0]) == fits(&fragments[1]));
    let made = use_memo(link::join(&page, &fragments[usize::from(*with_plan)]), |link| {
        // A bare fragment leads a camera nowhere.
        (qr_code(link).filter(|_| !page.is_empty()), AttrValue::from(link.clone()))
    });
    let (code, link) = &*made;
    let (link_hint, frame_hint, framed) = if page.is_empty() {
        (
            "This copy of the planner is on no web site, so the link is opened by pasting it onto any copy. A web page is easier to pass on.",
            "Paste it into your page’s HTML, and put xhaul.html in the same folder.",
            format!("xhaul.html{link}"),
        )
    } else {
        (
            "It holds the whole network as it is now; nothing is uploaded.",
            "Paste it into your page’s HTML.",
            link.to_string(),
        )
    };
    let download = store.action(|state| download_scenario(&state.scenario));
    html! {
        <Dialog title="Share this network">
            <CopyField label="Link" noun="link" text={link} hint={link_hint} is_main=true />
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
            <WebPageButton mode={&props.mode} />
            <details class="embed-code">
                <summary>{ "Embed in another page" }</summary>
                <div class="stack">
                    <CopyField label="Code for a frame" noun="code" text={frame_code(&framed)} hint={frame_hint} />
                </div>
            </details>
        </Dialog>
    }
}

fn frame_code(link: &str) -> String {
    format!(
        r#"<iframe src="{}" title="Xhaul Planner" width="100%" height="560" style="border: 1px solid #8888" allow="clipboard-write; fullscreen"></iframe>"#,
        markup::escaped(link)
    )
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
