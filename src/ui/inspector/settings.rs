//! What belongs to the whole scenario: its name, profiles, physics and pins.

use yew::prelude::*;

use super::entry::{Control, Field};
use super::fields::{Form, Key, optional_number, profile_names, spelt};
use super::selected::pool_choices;
use super::{Source, use_source};
use crate::scenario::edit::Edit;
use crate::scenario::{
    DEFAULT_PROFILE, Direction, Kind, LatencyModel, MOST_ROUTES, Node, PhysicsPatch, Place, ProfilePatch,
    Section,
};
use crate::ui::format::count;
use crate::ui::widgets::{Button, Icon, Panel, SelectField, Tabs};
use crate::words::capitalised;

#[component]
pub(crate) fn NameField() -> Html {
    let source = use_source();
    let read = |name: &str| Ok(Edit::SetName(name.to_owned()));
    let field = source.form().field(("name", "Name of this network", None), Control::Text(None), read);
    Field { value: Some(source.scenario.name.clone()), placeholder: Some("Untitled network".into()), ..field }
        .view()
}

#[derive(PartialEq, Properties)]
pub(crate) struct SettingsPanelProps {
    /// What to show first.
    pub place: Place,
}

#[component]
pub(crate) fn SettingsPanel(props: &SettingsPanelProps) -> Html {
    let source = use_source();
    super::faults::use_wanted_field();
    let (first_tab, first_profile) = match &props.place {
        Place::Physics => (1, DEFAULT_PROFILE),
        Place::Pin(_) => (2, DEFAULT_PROFILE),
        Place::Profile(name) => (0, name.as_str()),
        _ => (0, DEFAULT_PROFILE),
    };
    let (tab, profile) = (use_state(|| first_tab), use_state(|| first_profile.to_owned()));
    let set_tab = tab.setter();
    html! {
        <Panel title="Profiles and physics" class="settings">
            <Tabs label="Settings" options={vec!["Profiles".into(), "Physics".into(), "Pins".into()]} chosen={*tab}
                onchoose={move |tab| set_tab.set(tab)} />
            { match *tab {
                0 => profiles(&source, &profile),
                1 => physics(&source.form()),
                _ => pins(&source.form()),
            } }
        </Panel>
    }
}

fn profiles(source: &Source, chosen: &UseStateHandle<String>) -> Html {
    let form = source.form();
    let names = profile_names(form.scenario);
    let at = names.iter().position(|name| *name == **chosen).unwrap_or(0);
    let name = names[at].clone();
    let profile = ProfileForm { form: &form, name: &name };
    let uses =
        |node: &&Node| node.kind == Kind::Ru && node.profile.as_deref().unwrap_or(DEFAULT_PROFILE) == name;
    let users = count(form.scenario.nodes.iter().filter(uses).count(), "RU");
    // Makes an edit, and shows the profile that is named.
    let then_show = {
        let (apply, chosen) = (source.apply.clone(), chosen.setter());
        move |edit: Edit, shown: String| apply.emit(edit).map(|()| chosen.set(shown))
    };
    let add = {
        let then_show = then_show.clone();
        let fresh = (2..)
            .map(|number| format!("profile {number}"))
            .find(|name| !names.contains(name))
            .unwrap_or_default();
        move |_| drop(then_show(Edit::SetProfile(fresh.clone(), Box::default()), fresh.clone()))
    };
    let remove = {
        let (then_show, name) = (then_show.clone(), name.clone());
        move |_| drop(then_show(Edit::RemoveProfile(name.clone()), DEFAULT_PROFILE.into()))
    };
    let from = name.clone();
    let read_name = move |to: &str| Ok(Edit::RenameProfile { from: from.clone(), to: to.to_owned() });
    let rename = Field {
        value: Some(name.clone()),
        apply: Callback::from(move |edit: Edit| match &edit {
            Edit::RenameProfile { to, .. } => then_show(edit.clone(), to.clone()),
            _ => Ok(()),
        }),
        ..form.field(("profile-name", "Name", None), Control::Text(None), read_name)
    };
    let (options, chosen) = (names.iter().cloned().map(AttrValue::from).collect::<Vec<_>>(), chosen.setter());
    let is_default = at == 0;
    html! {
        <>
            <div class="field-row">
                <SelectField label="Profile" {options} chosen={at} onchoose={move |at: usize| chosen.set(names[at].clone())} />
                <Button label="New profile" icon={Icon::PLUS} onclick={add} />
            </div>
            if !is_default {
                <div class="field-row">
                    { rename.view() }
                    <Button label="Delete profile" icon={Icon::TRASH} class="danger" onclick={remove} />
                </div>
            }
            <p class="muted small">
                { format!("Used by {users}. Empty a field to take it from ") }
                { if is_default { "the paper." } else { "the default profile." } }
            </p>
            { profile.view() }
        </>
    }
}

struct ProfileForm<'a> {
    form: &'a Form<'a>,
    name: &'a str,
}

impl ProfileForm<'_> {
    fn view(&self) -> Html {
        let profile = self.form.scenario.resolved_profile(self.name);
        let du_load =
            self.field("", ("du_load", "DU load per demand", Some("PU")), profile.du_load, |patch, value| {
                patch.du_load = value
            });
        let cu_load =
            self.field("", ("cu_load", "CU load per demand", Some("PU")), profile.cu_load, |patch, value| {
                patch.cu_load = value
            });
        let titles = ["Fronthaul: RU to DU", "Midhaul: DU to CU", "Backhaul: CU to DC"];
        html! {
            <div class="stack" key={self.name.to_owned()}>
                <div class="field-pairs">{ du_load }{ cu_load }</div>
                for (section, title) in Section::ALL.into_iter().zip(titles) {
                    <fieldset><legend>{ title }</legend><div class="field-pairs">{ for self.section(section) }</div></fieldset>
                }
                <p class="muted small">{ "A larger priority is served first. Each RU has two demands, one up and one down." }</p>
            </div>
        }
    }

    fn section(&self, section: Section) -> Vec<Html> {
        let service = *self.form.scenario.resolved_profile(self.name).service(section);
        let path = format!("{}.", section.name());
        let mut fields = vec![
            self.field(
                &path,
                ("limit_us", "Latency limit", Some("µs")),
                service.limit_us,
                move |patch, value| {
                    patch.service_mut(section).limit_us = value;
                },
            ),
            self.field(&path, ("priority", "Priority", None), service.priority, move |patch, value| {
                patch.service_mut(section).priority = value;
            }),
        ];
        let labels = [("Uplink rate", "Uplink burst"), ("Downlink rate", "Downlink burst")];
        for (direction, (rate, burst)) in Direction::ALL.into_iter().zip(labels) {
            let (path, traffic) = (format!("{path}{}.", direction.name()), service.traffic(direction));
            fields.push(self.field(
                &path,
                ("gbps", rate, Some("Gb/s")),
                traffic.gbps,
                move |patch, value| {
                    patch.service_mut(section).traffic_mut(direction).gbps = value;
                },
            ));
            fields.push(self.field(
                &path,
                ("frames", burst, Some("frames")),
                traffic.frames.into(),
                move |patch, value| {
                    patch.service_mut(section).traffic_mut(direction).frames =
                        value.map(|frames| frames as u32);
                },
            ));
        }
        fields
    }

    fn field(
        &self,
        path: &str,
        key: Key,
        value: f64,
        set: impl Fn(&mut ProfilePatch, Option<f64>) + 'static,
    ) -> Html {
        let (name, full_key) = (self.name.to_owned(), format!("{path}{}", key.0));
        let place = Place::Profile(name.clone());
        let patch = self.form.scenario.profiles.get(&name).copied().unwrap_or_default();
        let read = move |text: &str| {
            let (mut patch, value) = (patch, optional_number(text)?);
            if key.0 == "frames"
                && value.is_some_and(|frames| frames < 1.0 || f64::from(frames as u32) != frames)
            {
                return Err("Enter a whole number from 1.".into());
            }
            set(&mut patch, value);
            let is_the_papers = name == DEFAULT_PROFILE && patch == ProfilePatch::default();
            Ok(if is_the_papers {
                Edit::RemoveProfile(name.clone())
            } else {
                Edit::SetProfile(name.clone(), Box::new(patch))
            })
        };
        let fault = self.form.fault(&full_key, |other| *other == place);
        let field = self.form.field((full_key, key.1, key.2), Control::Number, read);
        Field { value: Some(spelt(Some(value))), fault, ..field }.view()
    }
}

fn routes(form: &Form) -> Field {
    let choices =
        Control::Choice((1..=MOST_ROUTES).map(|count| (count.to_string(), count.to_string())).collect());
    let read = |text: &str| text.parse().map(Edit::SetRoutes).map_err(|_| "Choose a number.".to_owned());
    let field = form.field(("routes", "Routes that a flow may choose from", None), choices, read);
    Field { value: Some(form.scenario.resolved_routes().to_string()), ..field }
}

fn latency_model(form: &Form) -> Field {
    let choices = LatencyModel::ALL.map(|model| (model.name().to_owned(), capitalised(model.title())));
    let read = |text: &str| {
        let model = LatencyModel::ALL.into_iter().find(|model| model.name() == text);
        model.map(Edit::SetLatencyModel).ok_or_else(|| "Choose one of these.".to_owned())
    };
    let field = form.field(("latency_model", "Latency", None), Control::Choice(choices.into()), read);
    Field { value: Some(form.scenario.latency_model.name().to_owned()), ..field }
}

fn physics(form: &Form) -> Html {
    let (patch, physics) = (form.scenario.physics, form.scenario.resolved_physics());
    let field = |key: Key, value: f64, slot: fn(&mut PhysicsPatch) -> &mut Option<f64>| {
        let read = move |text: &str| {
            let mut patch = patch;
            *slot(&mut patch) = optional_number(text)?;
            Ok(Edit::SetPhysics(patch))
        };
        let fault = form.fault(key.0, |place| *place == Place::Physics);
        Field { value: Some(spelt(Some(value))), fault, ..form.field(key, Control::Number, read) }.view()
    };
    html! {
        <div class="stack">
            { field(("us_per_km", "Propagation in fibre", Some("µs/km")), physics.us_per_km, |patch| &mut patch.us_per_km) }
            { field(("switch_us", "Delay in each switch", Some("µs")), physics.switch_us, |patch| &mut patch.switch_us) }
            { field(("frame_bytes", "Frame size", Some("bytes")), physics.frame_bytes, |patch| &mut patch.frame_bytes) }
            { routes(form).view() }
            { latency_model(form).view() }
            <p class="muted small">{ "Empty a field to take it from the paper." }</p>
        </div>
    }
}

fn pins(form: &Form) -> Html {
    let pin = |(cluster, pool): (&String, &String)| {
        let (name, place) = (cluster.clone(), Place::Pin(cluster.clone()));
        let read = move |pool: &str| {
            Ok(Edit::Pin { cluster: name.clone(), pool: (!pool.is_empty()).then(|| pool.into()) })
        };
        let fault =
            form.faults.iter().find(|fault| fault.place == place).map(|fault| fault.message.replace('`', ""));
        let field = form.field((format!("pin {cluster}"), "", None), pool_choices(form, Some(pool)), read);
        Field {
            label: format!("DUs of cluster {cluster} run in").into(),
            value: Some(pool.clone()),
            fault,
            ..field
        }
        .view()
    };
    html! {
        <div class="stack">
            { for form.scenario.pins.iter().map(pin) }
            <p class="muted small">{ "A pin holds a cluster’s DUs in one pool. To add one, select an RU on the map and choose the pool." }</p>
        </div>
    }
}
