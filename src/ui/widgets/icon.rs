//! Line icons, each one path on a grid of 24 by 24.

use yew::prelude::*;

/// An icon's path. A feature keeps the icons that only it uses in its own file.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Icon(pub &'static str);

impl Icon {
    pub const CHECK: Self = Self("M5 12.5l4.5 4.5L19 7.5");
    pub const CHEVRON: Self = Self("M7 10l5 5 5-5");
    pub const CLOSE: Self = Self("M6 6l12 12M18 6L6 18");
    pub const COPY: Self = Self(
        "M10 9h9a1 1 0 011 1v9a1 1 0 01-1 1h-9a1 1 0 01-1-1v-9a1 1 0 011-1zM5.5 15H5a1 1 0 01-1-1V5a1 1 0 011-1h9a1 1 0 011 1v.5",
    );
    pub const DOWNLOAD: Self = Self("M12 4v11M7.5 10.5L12 15l4.5-4.5M5 19.5h14");
    pub const FILE: Self = Self("M13.5 3H7a2 2 0 00-2 2v14a2 2 0 002 2h10a2 2 0 002-2V8.5zM13.5 3v5.5H19");
    pub const FOLDER: Self = Self("M3 7a2 2 0 012-2h4l2 2.5h8a2 2 0 012 2V17a2 2 0 01-2 2H5a2 2 0 01-2-2z");
    pub const GRID: Self = Self("M4 4h6.5v6.5H4zM13.5 4H20v6.5h-6.5zM4 13.5h6.5V20H4zM13.5 13.5H20V20h-6.5z");
    pub const HELP: Self =
        Self("M12 3a9 9 0 100 18 9 9 0 000-18zM9.5 9.5a2.5 2.5 0 114 2c-1 .7-1.5 1.1-1.5 2M12 16.8v.1");
    pub const MINUS: Self = Self("M5 12h14");
    pub const PENCIL: Self = Self("M4 20l1-4.5L16 4.5a2.4 2.4 0 013.5 3.5L8.5 19zM14 6.5l3.5 3.5");
    pub const PLAY: Self = Self("M8 5.5v13l10.5-6.5z");
    pub const PLUS: Self = Self("M12 5v14M5 12h14");
    pub const SEARCH: Self = Self("M10.5 4a6.5 6.5 0 100 13 6.5 6.5 0 000-13zM15.5 15.5L20 20");
    pub const STOP: Self =
        Self("M8 6.5h8A1.5 1.5 0 0117.5 8v8a1.5 1.5 0 01-1.5 1.5H8A1.5 1.5 0 016.5 16V8A1.5 1.5 0 018 6.5z");
    pub const TRASH: Self = Self("M4.5 7h15M9.5 7V4.5h5V7M6.5 7l.8 12.5h9.4L17.5 7M10.3 11v5M13.7 11v5");
    pub const WARNING: Self = Self("M12 4l9 15.5H3zM12 10v4M12 16.8v.1");

    pub fn view(self) -> Html {
        html! { <svg class="icon" viewBox="0 0 24 24" aria-hidden="true"><path d={self.0} /></svg> }
    }
}
