//! The choice between light and dark. Until the user makes one, the system's holds.

use yew::prelude::*;

use crate::ui::browser::{Shelf, document, window};
use crate::ui::widgets::{Icon, IconButton};

const KEY: &str = "xhaul.theme";
const SUN: Icon = Icon(
    "M12 8a4 4 0 100 8 4 4 0 000-8zM12 3v1.5M12 19.5V21M3 12h1.5M19.5 12H21M5.6 5.6l1.1 1.1M17.3 17.3l1.1 1.1M5.6 18.4l1.1-1.1M17.3 6.7l1.1-1.1",
);
const MOON: Icon = Icon("M20 14.5A8.5 8.5 0 019.5 4 8.5 8.5 0 1020 14.5z");

#[component]
pub(super) fn ThemeButton() -> Html {
    let chosen = use_state(|| Shelf::Browser.get(KEY));
    use_effect_with(Option::clone(&chosen), |chosen| {
        document()
            .document_element()
            .zip(chosen.as_ref())
            .map(|(root, theme)| root.set_attribute("data-theme", theme));
    });
    let is_dark = chosen.as_ref().map_or_else(
        || {
            window()
                .match_media("(prefers-color-scheme: dark)")
                .ok()
                .flatten()
                .is_some_and(|query| query.matches())
        },
        |theme| theme == "dark",
    );
    let (other, label, icon) =
        if is_dark { ("light", "Light theme", SUN) } else { ("dark", "Dark theme", MOON) };
    let onclick = move |_| {
        Shelf::Browser.put(KEY, other);
        chosen.set(Some(other.to_owned()));
    };
    html! { <IconButton {label} {icon} {onclick} /> }
}
