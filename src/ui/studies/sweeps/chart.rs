//! One chart of a sweep, with hover values, points to choose, and downloads.

use std::rc::Rc;

use web_sys::Element;
use yew::prelude::*;

use crate::formats::sweep::{chart_csv, chart_svg};
use crate::study::sweep::Chart;
use crate::ui::browser::{download, file_name};

#[derive(PartialEq, Properties)]
pub(super) struct ChartProps {
    pub chart: Rc<Chart>,
    /// The start of a download's name.
    pub study: &'static str,
    pub opened: Option<usize>,
    pub onopen: Callback<usize>,
}

fn dot_under(event: &MouseEvent) -> Option<Element> {
    event.target_dyn_into::<Element>()?.closest(".dot").ok()?
}

#[component]
pub(super) fn ChartView(props: &ChartProps) -> Html {
    let figure = use_node_ref();
    let tip = use_state_eq(|| None::<(String, String)>);
    // The SVG has all text escaped, so these patterns can only match its own markup.
    let picture = use_memo((props.chart.clone(), props.opened), |(chart, opened)| {
        let svg = chart_svg(chart).replace("title>", "desc>");
        let point = opened.map(|point| format!("data-point=\"{point}\""));
        let svg = point.map(|point| svg.replace(&point, &format!("{point} data-opened"))).unwrap_or(svg);
        Html::from_html_unchecked(svg.into())
    });
    let onmousemove = {
        let (figure, tip) = (figure.clone(), tip.clone());
        move |event: MouseEvent| {
            tip.set(dot_under(&event).zip(figure.cast::<Element>()).map(|(dot, figure)| {
                let above = figure.get_bounding_client_rect().bottom() - dot.get_bounding_client_rect().top();
                (dot.text_content().unwrap_or_default(), format!("bottom:{:.0}px", above + 4.0))
            }));
        }
    };
    let onmouseleave = {
        let tip = tip.clone();
        move |_| tip.set(None)
    };
    let onclick = {
        let onopen = props.onopen.clone();
        move |event: MouseEvent| {
            if let Some(point) =
                dot_under(&event).and_then(|dot| dot.get_attribute("data-point")?.parse().ok())
            {
                onopen.emit(point);
            }
        }
    };
    let save = |kind: &'static str, media_type: &'static str, write: fn(&Chart) -> String| {
        let chart = props.chart.clone();
        let name = file_name(props.study, &format!("{}.{}", chart.key, kind.to_ascii_lowercase()));
        let label = format!("Download {} as {kind}", chart.title);
        let onclick = move |_| download(&name, media_type, write(&chart));
        html! { <button type="button" class="link-button small" aria-label={label} {onclick}>{ kind }</button> }
    };
    html! {
        <figure class="sweep-figure" ref={figure}>
            <div {onmousemove} {onmouseleave} {onclick}>{ Html::clone(&picture) }</div>
            <div class="sweep-downloads row">{ save("SVG", "image/svg+xml", chart_svg) }{ save("CSV", "text/csv", chart_csv) }</div>
            if let Some((words, style)) = Option::clone(&tip) { <p class="sweep-tip island small" role="tooltip" {style}>{ words }</p> }
        </figure>
    }
}
