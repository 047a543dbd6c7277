//! Short messages at the foot of the page.

use gloo_timers::callback::Timeout;
use yew::prelude::*;

use crate::ui::state::{Same, Tone};
use crate::ui::store::use_store;
use crate::ui::widgets::{Icon, IconButton};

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
