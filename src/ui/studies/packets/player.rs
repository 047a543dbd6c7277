//! Plays a trace: the clock with its pause, step and speed, and the choice of a port.

use std::rc::Rc;

use gloo_timers::callback::Interval;
use web_sys::HtmlInputElement;
use yew::prelude::*;

use super::bursts::Bursts;
use super::timeline::Timeline;
use super::{Replay, tone};
use crate::network::ArcId;
use crate::scenario::Section;
use crate::ui::browser::window;
use crate::ui::format;
use crate::ui::map::{use_map_handler, use_marks, use_shown_plan};
use crate::ui::state::{Gesture, MapEvent, Marks, Shown, Target, Tone};
use crate::ui::studies::fields::options;
use crate::ui::widgets::{Icon, IconButton, SelectField, swatch};
use crate::words::capitalised;

const PAUSE: Icon = Icon("M8.5 5.5v13M15.5 5.5v13");
const STEP: Icon = Icon("M6 6v12l9-6zM18 6v12");

/// Simulated µs in each second.
const SPEEDS: [f64; 5] = [1.0, 3.0, 10.0, 30.0, 100.0];
const TICK_MS: u32 = 25;

#[derive(PartialEq, Properties)]
pub(super) struct PlayerProps {
    pub replay: Replay,
    /// The port to show until another is picked; otherwise where the followed flow waits longest, or the busiest.
    pub port: Option<ArcId>,
}

#[component]
pub(super) fn Player(PlayerProps { replay, port: wanted }: &PlayerProps) -> Html {
    let network = &replay.subject.planned.network;
    let ends =
        |port: ArcId| [network.arcs[port].from, network.arcs[port].to].map(|node| &*network.nodes[node].id);
    let ports = use_memo(replay.trace.clone(), |trace| trace.busiest_ports());
    let picked = use_state_eq(|| None::<ArcId>);
    use_effect_with((replay.trace.clone(), *wanted), {
        let picked = picked.setter();
        move |_| picked.set(None)
    });
    let port = (picked.filter(|picked| ports.contains(picked)))
        .or(wanted.filter(|wanted| ports.contains(wanted)))
        .or_else(|| replay.trace.longest_wait(replay.flow?))
        .or(ports.first().copied());
    // A second click on a link turns to its other direction.
    use_map_handler({
        let (ports, picked) = (ports.clone(), picked.setter());
        Callback::from(move |event: MapEvent| {
            let (Gesture::Click, Some(Target::Link(link))) = (event.gesture, event.target) else {
                return false;
            };
            let next =
                ports.iter().copied().filter(|arc| arc.link() == link).min_by_key(|&arc| Some(arc) == port);
            next.inspect(|&next| picked.set(Some(next))).is_some()
        })
    });
    use_marks(Marks {
        links: port.map(|port| (port.link(), Tone::Accent)).into_iter().collect(),
        ..Marks::default()
    });
    use_shown_plan(Shown::Uncoloured(replay.subject.planned.clone()));
    let Some(port) = port else { return Html::default() };
    let names = options(ports.iter().map(|&port| ends(port).join(" → ")));
    let chosen = ports.iter().position(|&other| other == port).unwrap_or(0);
    html! {
        <Clock replay={replay.clone()} {port}>
            <ul class="key small" aria-label="Colours of the bursts">
                for section in Section::ALL { <li>{ swatch(Some(tone(section))) }{ capitalised(section.name()) }</li> }
                <li><span class="swatch waiting" />{ "Queued" }</li>
            </ul>
            <SelectField label="Timeline of the port (or choose a link on the map)" options={names} {chosen}
                onchoose={move |chosen: usize| picked.set(Some(ports[chosen]))} />
        </Clock>
    }
}

#[derive(PartialEq, Properties)]
struct ClockProps {
    replay: Replay,
    port: ArcId,
    /// What stands between the controls and the timeline.
    children: Html,
}

/// The only part that is drawn again on every tick.
#[component]
fn Clock(ClockProps { replay, port, children }: &ClockProps) -> Html {
    let trace = replay.trace.clone();
    let prefers_stillness = || {
        window().match_media("(prefers-reduced-motion: reduce)").ok().flatten().is_some_and(|it| it.matches())
    };
    let playing = use_state_eq(|| !prefers_stillness());
    let speed = use_state_eq(|| 2);
    let redraw = use_force_update();
    let clock = use_memo(trace.clone(), |trace| std::cell::Cell::new(trace.from_us));
    let set = {
        let clock = Rc::clone(&clock);
        Callback::from(move |at_us| {
            clock.set(at_us);
            redraw.force_update();
        })
    };
    use_effect_with((trace.clone(), *playing, *speed), {
        let (clock, set) = (Rc::clone(&clock), set.clone());
        move |(trace, playing, speed)| {
            let (trace, speed, mut last) = (trace.clone(), SPEEDS[*speed], web_time::Instant::now());
            let tick = move || {
                // A tab that was hidden goes on from where it stood.
                let seconds =
                    std::mem::replace(&mut last, web_time::Instant::now()).elapsed().as_secs_f64().min(0.2);
                let next_us = clock.get() + speed * seconds;
                set.emit(if next_us < trace.to_us { next_us } else { trace.from_us });
            };
            let ticker = playing.then(|| Interval::new(TICK_MS, tick));
            move || drop(ticker)
        }
    });
    let at_us = clock.get();
    let hold_at = {
        let playing = playing.setter();
        Callback::from(move |at_us| {
            playing.set(false);
            set.emit(at_us);
        })
    };
    let step = {
        let (trace, port) = (trace.clone(), *port);
        hold_at.reform(move |_| trace.next_event(at_us, port).unwrap_or(trace.from_us))
    };
    let oninput = hold_at
        .reform(|event: InputEvent| event.target_unchecked_into::<HtmlInputElement>().value_as_number());
    let (label, icon) = if *playing { ("Pause", PAUSE) } else { ("Play", Icon::PLAY) };
    html! {
        <div class="player stack">
            <Bursts replay={replay.clone()} {at_us} />
            <div class="player-controls">
                <IconButton {label} {icon} onclick={move |_| playing.set(!*playing)} />
                <IconButton label="Step to the port's next event" icon={STEP} onclick={step} />
                <label class="field">
                    <span class="field-label player-clock">{ format!("Time: {} µs", format::number(at_us, 2)) }</span>
                    <input type="range" aria-label="Time" min={trace.from_us.to_string()} max={trace.to_us.to_string()} step="any"
                        value={at_us.to_string()} {oninput} />
                </label>
                <SelectField label="Speed" options={options(SPEEDS.map(|speed| format!("{speed} µs/s")))} chosen={*speed}
                    onchoose={move |chosen| speed.set(chosen)} />
            </div>
            { children.clone() }
            <Timeline replay={replay.clone()} port={*port} {at_us} />
        </div>
    }
}
