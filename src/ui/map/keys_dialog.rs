//! The list of keys and gestures.

use yew::prelude::*;

use crate::ui::browser::window;
use crate::ui::widgets::Dialog;

const KEYS: [(&str, &[(&str, &str)]); 4] = [
    (
        "Draw",
        &[
            ("Switch, RU, pool or DC tool", "S, R, P, D"),
            ("Use the tool: on the selected switch, or in the middle", "Enter"),
            ("Link tool, or link two selected nodes", "L"),
            ("Link by pointer", "Drag onto a node"),
            ("Add a switch", "Double-click"),
            ("Put the tool down", "Esc, V"),
        ],
    ),
    (
        "Select",
        &[
            ("Next or previous node or link", "N, Shift N"),
            ("Find by id", "/"),
            ("Add to the selection", "Shift click"),
            ("Select by box", "Shift drag, B"),
            ("Select all", "Ctrl A"),
        ],
    ),
    (
        "Edit",
        &[
            ("Undo, redo", "Ctrl Z, Ctrl Shift Z"),
            ("Copy, cut, paste", "Ctrl C, Ctrl X, Ctrl V"),
            ("Duplicate", "Ctrl D"),
            ("Rename", "F2"),
            ("Move a little, or far", "Arrows, Shift Arrows"),
            ("Delete", "Delete"),
        ],
    ),
    (
        "View",
        &[
            ("Pan, with nothing selected", "Arrows, Drag"),
            ("Zoom", "+, −, Wheel"),
            ("Fit the network", "F"),
            ("Tidy the layout", "T"),
            ("This list", "?"),
        ],
    ),
];

#[component]
pub(crate) fn KeysDialog() -> Html {
    let is_mac = window().navigator().platform().is_ok_and(|platform| platform.starts_with("Mac"));
    let spelt = |key: &str| if is_mac { key.replace("Ctrl", "⌘") } else { key.to_owned() };
    html! {
        <Dialog title="Keys and gestures" wide=true>
            <div class="key-groups">
                for (group, keys) in KEYS {
                    <section>
                        <h3>{ group }</h3>
                        <dl>
                            for (action, keys) in keys {
                                <div><dt>{ *action }</dt><dd>for key in keys.split(", ") { <kbd>{ spelt(key) }</kbd> }</dd></div>
                            }
                        </dl>
                    </section>
                }
            </div>
        </Dialog>
    }
}
