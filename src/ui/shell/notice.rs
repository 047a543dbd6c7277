//! Short messages at the foot of the page.

use std::panic::PanicHookInfo;

use gloo_timers::callback::Timeout;
use yew::prelude::*;

use crate::ui::browser::document;
use crate::ui::state::{Same, use_store};
use crate::ui::widgets::{Icon, IconButton, Tone};

const SHOWN_MS: u32 = 6000;

#[component]
pub(super) fn NoticeBar() -> Html {
    let store = use_store();
    let dismiss = store.action(|state| state.notice = None);
    use_effect_with(store.notice.as_ref().map(Same::of), {
        let dismiss = dismiss.clone();
        move |notice| {
            let passing = notice.as_ref().filter(|notice| notice.tone != Tone::Bad);
            let timer = passing.map(|_| Timeout::new(SHOWN_MS, move || dismiss.emit(())));
            move || drop(timer)
        }
    });
    let Some(notice) = &store.notice else { return Html::default() };
    let icon = if matches!(notice.tone, Tone::Bad | Tone::Warn) { Icon::WARNING } else { Icon::CHECK };
    html! {
        <div class="notice island" role="alert" style={notice.tone.style()}>
            { icon.view() }
            <p>{ &notice.text }</p>
            <IconButton label="Dismiss" icon={Icon::CLOSE} onclick={dismiss.reform(drop)} />
        </div>
    }
}

/// After a panic yew draws no more, so this message is written without it.
pub(crate) fn show_panic(panic: &PanicHookInfo) {
    web_sys::console::error_1(&panic.to_string().into());
    if let (Some(body), Ok(message)) = (document().body(), document().create_element("p")) {
        message.set_class_name("notice island panic");
        message.set_attribute("role", "alert").ok();
        message.set_text_content(Some(&format!(
            "The page has met a fault of its own. Please reload it.\n{panic}"
        )));
        body.append_child(&message).ok();
    }
}
