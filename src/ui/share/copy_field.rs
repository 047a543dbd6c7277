//! A text with a button that copies it.

use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::HtmlInputElement;
use yew::prelude::*;

use crate::ui::browser::window;
use crate::ui::widgets::{Button, Icon};

#[derive(PartialEq, Properties)]
pub(super) struct CopyFieldProps {
    pub label: &'static str,
    /// What the text is, in small letters: "link".
    pub noun: &'static str,
    pub text: AttrValue,
    pub hint: &'static str,
    /// The dialog's main text, which is copied without being asked for.
    #[prop_or_default]
    pub is_main: bool,
}

#[component]
pub(super) fn CopyField(props: &CopyFieldProps) -> Html {
    let &CopyFieldProps { label, noun, ref text, hint, is_main } = props;
    let copied = use_state(|| None::<bool>);
    let copy = {
        let (text, copied) = (text.clone(), copied.setter());
        Callback::from(move |()| {
            // A page that is not served securely has no clipboard.
            let clipboard =
                Some(window().navigator().clipboard()).filter(|clipboard| !clipboard.is_undefined());
            let Some(writing) = clipboard.map(|clipboard| clipboard.write_text(&text)) else {
                return copied.set(Some(false));
            };
            let copied = copied.clone();
            spawn_local(async move { copied.set(Some(JsFuture::from(writing).await.is_ok())) });
        })
    };
    use_effect_with(text.clone(), {
        let (copy, copied) = (copy.clone(), copied.setter());
        move |_| if is_main { copy.emit(()) } else { copied.set(None) }
    });
    html! {
        <>
            <div class="field-row">
                <input type="text" readonly=true aria-label={label} value={text} data-autofocus={(*copied == Some(false)).then_some("")}
                    onfocus={|event: FocusEvent| event.target_unchecked_into::<HtmlInputElement>().select()} />
                <Button label={format!("Copy {noun}")} icon={Icon::COPY} class={classes!(is_main.then_some("primary"))} onclick={copy.reform(drop)} />
            </div>
            <p aria-live="polite">
                { match *copied {
                    Some(true) => html! { <b class="copied">{ format!("{}{} copied. ", noun[..1].to_ascii_uppercase(), &noun[1..]) }</b> },
                    Some(false) => html! { <b>{ format!("The browser would not copy it: select the {noun} and copy it yourself. ") }</b> },
                    None => Html::default(),
                } }
                <span class="muted">{ hint }</span>
            </p>
        </>
    }
}
