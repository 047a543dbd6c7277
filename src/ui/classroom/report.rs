//! A report that prints on one page: the map, the figures and the tables.

use yew::prelude::*;

use crate::network::{ArcId, PoolId};
use crate::scenario::Section;
use crate::ui::browser::window;
use crate::ui::explain::{PoolCountNote, with_terms};
use crate::ui::format::{cost, count, number, percent, short};
use crate::ui::map::Thumbnail;
use crate::ui::results::headline;
use crate::ui::state::{DialogKind, Planned, Same};
use crate::ui::store::use_store;
use crate::ui::widgets::{Button, Dialog, Icon, MenuItem, swatch};
use crate::words::sentence;

const PRINTER: Icon =
    Icon("M7 9V4h10v5M7 17H5a1 1 0 01-1-1v-6a1 1 0 011-1h14a1 1 0 011 1v6a1 1 0 01-1 1h-2M7 14h10v6H7z");

/// The rows that fit the page.
const MOST_POOLS: usize = 10;
const MOST_OTHERS: usize = 6;

#[component]
pub(crate) fn ReportItem() -> Html {
    let store = use_store();
    let onclick = store.action(|state| state.open_dialog(DialogKind::Report));
    html! { <MenuItem label="Printable report…" icon={PRINTER} disabled={store.current().is_none()} {onclick} /> }
}

#[component]
pub(crate) fn ReportDialog() -> Html {
    let store = use_store();
    let tables =
        use_memo(store.current().map(Same::of), |planned| planned.as_ref().map(|planned| tables(planned)));
    let name = if store.scenario.name.is_empty() { "Plan" } else { &store.scenario.name };
    html! {
        <Dialog title="Report" wide=true class="report-dialog">
            <div class="row end report-tools">
                <Button label="Print or save as PDF" class="primary" icon={PRINTER} onclick={|_| drop(window().print())} />
            </div>
            if let Some(planned) = store.current() {
                <article class="report">
                    <div>
                        <h3 class="report-title">{ name }</h3>
                        <p>{ format!("{}. {} in {}.", headline(&store).0, count(planned.network.rus.len(), "RU"),
                            count(planned.network.clusters.len(), "cluster")) }</p>
                        <PoolCountNote />
                        for warning in store.plan.iter().flat_map(|plan| &plan.warnings) {
                            <p>{ sentence(warning.trim_end_matches('.')) }</p>
                        }
                    </div>
                    { headline_figures(planned) }
                    <div class="report-map">
                        <Thumbnail scenario={Same::of(&store.scenario)} planned={Same::of(planned)} size={(1100.0, 600.0)} />
                    </div>
                    { Option::clone(&tables) }
                    <p class="muted">{ "Made with Xhaul Planner. Triangles are RUs, circles switches and squares pools; \
                        an RU has the colour of its DUs' pool. Latencies are worst cases." }</p>
                </article>
            }
        </Dialog>
    }
}

/// The plan's main figures, with the worst latency of each section that has flows.
fn headline_figures(planned: &Planned) -> Html {
    let evaluation = &planned.evaluation;
    let worst = Section::ALL.iter().filter_map(|&section| evaluation.worst(section)).map(|flow| {
        let limit = format!("of {} µs", short(flow.limit_us, 1));
        (format!("Worst {}", flow.section.name()), number(flow.latency_us(), 1), limit)
    });
    let main = [
        ("Pools in use".into(), evaluation.pools.to_string(), format!("of {}", planned.network.pools.len())),
        ("Total latency".into(), number(evaluation.latency_us, 1), "µs".into()),
        ("DU with CU".into(), percent(evaluation.together_share), String::new()),
    ];
    let paid = planned.network.costs_differ.then(|| ("Cost".into(), cost(evaluation.cost), String::new()));
    html! {
        <dl class="headlines">
            for (name, value, unit) in paid.into_iter().chain(main).chain(worst) {
                <div><dt>{ with_terms(&name) }</dt><dd><strong>{ value }</strong>{ " " }{ unit }</dd></div>
            }
        </dl>
    }
}

fn tables(planned: &Planned) -> Html {
    let (network, evaluation) = (&planned.network, &planned.evaluation);
    let pools = network
        .pools
        .indices()
        .filter(|&pool| evaluation.pool_use[pool].in_use())
        .map(|pool| pool_row(planned, pool));
    let links = network.arcs.indices().step_by(2).map(|id: ArcId| {
        let (arc, gbps) = (network.arcs[id], evaluation.arc_gbps[id].max(evaluation.arc_gbps[id.reversed()]));
        let name = format!("{} – {}", network.nodes[arc.from].id, network.nodes[arc.to].id);
        (gbps / arc.gbps, vec![name.into(), number(gbps, 1).into(), short(arc.gbps, 1).into()])
    });
    let flows = evaluation.flows.iter().map(|flow| {
        let name = format!("{} {} {}", network.ru_name(flow.ru), flow.section.name(), flow.direction.name());
        let cells = vec![name.into(), number(flow.latency_us(), 1).into(), short(flow.limit_us, 1).into()];
        (flow.latency_us() / flow.limit_us, cells)
    });
    html! {
        <div class="report-tables">
            { table("Pools in use", &["Pool and its clusters", "DUs", "CUs", "Load, PU", "Capacity"], pools.collect(), MOST_POOLS) }
            { table("Links", &["Link", "Gb/s", "Rate"], links.collect(), MOST_OTHERS) }
            { table("Flows", &["Flow", "µs", "Limit"], flows.collect(), MOST_OTHERS) }
        </div>
    }
}

fn pool_row(planned: &Planned, pool: PoolId) -> (f64, Vec<Html>) {
    let (network, used) = (&planned.network, planned.evaluation.pool_use[pool]);
    let clusters = network.clusters.iter().filter(|cluster| planned.placement.0[cluster.rus[0]].du == pool);
    let clusters = clusters.map(|cluster| cluster.name.as_str()).collect::<Vec<_>>().join(", ");
    let price = network.costs_differ.then(|| format!(", cost {}:", cost(network.pools[pool].cost)));
    let name = html! { <>{ swatch(planned.tone(pool)) }<b>{ network.pool_name(pool) }</b>{ price }{ " " }{ clusters }</> };
    let figures = [used.dus as f64 / 2.0, used.cus as f64 / 2.0, used.load, network.pools[pool].capacity];
    (planned.fill(pool), [name].into_iter().chain(figures.map(|value| short(value, 1).into())).collect())
}

/// Each row comes with the share of its limit that it uses, and the fullest are shown.
fn table(title: &str, heads: &[&'static str], mut rows: Vec<(f64, Vec<Html>)>, most: usize) -> Html {
    rows.sort_by(|a, b| b.0.total_cmp(&a.0));
    let cut = (rows.len() > most)
        .then(|| format!(": the {most} nearest their limit, of {}", number(rows.len() as f64, 0)));
    let class = |column: usize| (column > 0).then_some("number");
    html! {
        <table class="table">
            <caption><b>{ title }</b>{ cut }</caption>
            <thead><tr>
                for (column, head) in heads.iter().chain(&["Use"]).enumerate() { <th scope="col" class={class(column)}>{ *head }</th> }
            </tr></thead>
            <tbody>
                for (share, cells) in rows.into_iter().take(most) {
                    <tr>for (column, cell) in cells.into_iter().chain([percent(share).into()]).enumerate() { <td class={class(column)}>{ cell }</td> }</tr>
                }
            </tbody>
        </table>
    }
}
