//! The component of each panel and dialog that the state can name.

use yew::prelude::*;

use super::about::AboutDialog;
use super::gallery::GalleryDialog;
use super::generator::GeneratorDialog;
use super::milp::MilpDialog;
use crate::scenario::Place;
use crate::ui::classroom::{ChallengePanel, LessonPanel, LessonsDialog, ReportDialog};
use crate::ui::documents::{BadLinkDialog, SavedDialog};
use crate::ui::downloads::DownloadDialog;
use crate::ui::explain::WhatIfPanel;
use crate::ui::import::ImportDialog;
use crate::ui::inspector::{SettingsPanel, TablesPanel};
use crate::ui::map::{BaseMapDialog, FindDialog, KeysDialog};
use crate::ui::results::Results;
use crate::ui::share::ShareDialog;
use crate::ui::state::{DialogKind, PanelKind, State};
use crate::ui::studies::{FailuresPanel, PacketsPanel, RadioDialog, SweepsPanel, WorstCasePanel};
use crate::worker::Import;

pub(super) fn panel(state: &State) -> Html {
    match state.panel.clone() {
        None => html! { <Results /> },
        Some(PanelKind::Tables) => html! { <TablesPanel /> },
        Some(PanelKind::Settings(place)) => html! { <SettingsPanel place={place.unwrap_or(Place::Whole)} /> },
        Some(PanelKind::WhatIf) => html! { <WhatIfPanel /> },
        Some(PanelKind::Sweeps) => html! { <SweepsPanel /> },
        Some(PanelKind::Failures) => html! { <FailuresPanel /> },
        Some(PanelKind::Packets) => html! { <PacketsPanel /> },
        Some(PanelKind::WorstCase(flow)) => html! { <WorstCasePanel {flow} /> },
        Some(PanelKind::Lesson) => {
            html! { if let Some(place) = state.lesson { <LessonPanel key={state.document} {place} /> } }
        }
        Some(PanelKind::Challenge(stage)) => html! { <ChallengePanel {stage} /> },
    }
}

pub(super) fn dialog(kind: DialogKind) -> Html {
    match kind {
        DialogKind::Gallery => html! { <GalleryDialog /> },
        DialogKind::Generator => html! { <GeneratorDialog /> },
        DialogKind::Import(start) => html! { <ImportDialog start={Import::clone(&start)} /> },
        DialogKind::Saved => html! { <SavedDialog /> },
        DialogKind::BadLink(cause) => html! { <BadLinkDialog {cause} /> },
        DialogKind::Download => html! { <DownloadDialog /> },
        DialogKind::Milp => html! { <MilpDialog /> },
        DialogKind::Report => html! { <ReportDialog /> },
        DialogKind::Share(mode) => html! { <ShareDialog mode={mode.map(AttrValue::from)} /> },
        DialogKind::BaseMap => html! { <BaseMapDialog /> },
        DialogKind::Find => html! { <FindDialog /> },
        DialogKind::LinkFrom(node) => html! { <FindDialog link_from={node} /> },
        DialogKind::Radio => html! { <RadioDialog /> },
        DialogKind::Lessons => html! { <LessonsDialog /> },
        DialogKind::Keys => html! { <KeysDialog /> },
        DialogKind::About => html! { <AboutDialog /> },
    }
}
