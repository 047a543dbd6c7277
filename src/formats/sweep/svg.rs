//! Draws a chart as SVG: the same picture on the page and in a file.
//!
//! Colours are plain attributes, so that any viewer shows them; the page's styles override them by
//! class. Each dot has its point's index in `data-point`, and its values in a `<title>`.

use super::scale::{Scale, round_step};
use crate::formats::markup::escaped;
use crate::study::sweep::{Chart, Dot, Mark, Measure, Series};

const WIDTH: f64 = 440.0;
const LEFT: f64 = 58.0;
const RIGHT: f64 = WIDTH - 16.0;
const TOP: f64 = 44.0;
const FOOT: f64 = 224.0;
const INK: &str = "#1f2933";
const FAINT: &str = "#5b6773";

/// Okabe and Ito's colours, which colour-blind people can tell apart; each has its own shape too.
const COLOURS: [&str; 6] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];
const SHAPES: [&str; 4] = [
    "M-4.5 0a4.5 4.5 0 1 0 9 0a4.5 4.5 0 1 0-9 0z",
    "M-4-4h8v8h-8z",
    "M0-5.5 5.2 4h-10.4z",
    "M0-5.5 5.5 0 0 5.5-5.5 0z",
];
const CROSS: &str = "M-4-4 4 4M4-4-4 4";
const QUESTION: &str = "M-3-3a3 3 0 1 1 4.5 2.6q-1.5 .8-1.5 2.4M0 4v1.8";

pub(crate) fn chart_svg(chart: &Chart) -> String {
    let xs: Vec<f64> = chart.series.iter().take(1).flat_map(|line| &line.stops).map(|stop| stop.x).collect();
    let (low, high) = (xs.first().copied().unwrap_or(0.0), xs.last().copied().unwrap_or(0.0));
    let x = Scale { low, high, from: LEFT + 24.0, to: RIGHT - 24.0 };
    let unit = chart.measure.names().2;
    let largest = if unit.starts_with('%') { 100.0 } else { chart.largest.max(1.0) };
    let step = round_step(largest).max(if chart.measure == Measure::Pools { 1.0 } else { 0.0 });
    let y = Scale { low: 0.0, high: (largest / step).ceil() * step, from: FOOT, to: TOP };

    let mut body = text(12.0, 22.0, "start", "title", &chart.title);
    for tick in y.ticks(step) {
        let at = y.position(tick);
        let (class, colour) = if tick == 0.0 { ("axis", FAINT) } else { ("grid", "#e1e5ea") };
        body += &format!(r#"<path class="{class}" d="M{LEFT} {at}H{RIGHT}" stroke="{colour}"/>"#);
        body += &text(LEFT - 7.0, at + 4.0, "end", "label", &tick.to_string());
    }
    let crowded = xs.windows(2).any(|pair| x.position(pair[1]) - x.position(pair[0]) < 30.0);
    for tick in if crowded { x.ticks(round_step(high - low)).collect() } else { xs } {
        let at = x.position(tick);
        body += &format!(r#"<path class="axis" d="M{at} {FOOT}v5" stroke="{FAINT}"/>"#);
        body += &text(at, FOOT + 20.0, "middle", "label", &tick.to_string());
    }
    body += &text((LEFT + RIGHT) / 2.0, FOOT + 38.0, "middle", "label", chart.x.title());
    let upright = text(-(TOP + FOOT) / 2.0, 18.0, "middle", "label", unit);
    body += &format!(r#"<g transform="rotate(-90)">{upright}</g>"#);
    let (lines, dots): (String, String) = chart
        .series
        .iter()
        .enumerate()
        .map(|(index, it)| series(it, index, chart.series.len(), &x, &y))
        .unzip();
    let (legend, height) = legend(chart);
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"sweep-chart\" viewBox=\"0 0 {WIDTH} {height}\" \
         width=\"{WIDTH}\" height=\"{height}\" font-family=\"system-ui, sans-serif\" font-size=\"12\" \
         role=\"group\" aria-label=\"{}\">\n<rect class=\"paper\" width=\"{WIDTH}\" height=\"{height}\" \
         fill=\"#fff\"/>\n{body}{lines}\n{dots}{legend}</svg>\n",
        escaped(&chart.title)
    )
}

fn text(x: f64, y: f64, anchor: &str, class: &str, words: &str) -> String {
    let look = match class {
        "title" => format!(r#"fill="{INK}" font-size="14" font-weight="600""#),
        _ => format!(r#"fill="{FAINT}""#),
    };
    format!(
        "<text class=\"{class}\" x=\"{x}\" y=\"{y}\" text-anchor=\"{anchor}\" {look}>{}</text>\n",
        escaped(words)
    )
}

/// Colours what it holds as the series does, or grey if it belongs to none.
fn tinted(series: Option<usize>, content: &str) -> String {
    let (class, colour) = series.map_or(("plain".into(), FAINT), |index| {
        (format!("series-{}", index % COLOURS.len()), COLOURS[index % COLOURS.len()])
    });
    format!(
        r#"<g class="{class}" color="{colour}" stroke="currentColor" stroke-width="1.8" fill="none">{content}</g>"#
    )
}

fn symbol(mark: Mark, series: usize) -> String {
    let shape = SHAPES[series % SHAPES.len()];
    match mark {
        Mark::Proved => format!(r#"<path class="proved" d="{shape}" fill="currentColor"/>"#),
        Mark::Unproved => format!(r##"<path class="unproved" d="{shape}" fill="#fff"/>"##),
        Mark::NoPlan => format!(r#"<path class="no-plan" d="{CROSS}"/>"#),
        Mark::Unknown => format!(r#"<path class="unknown" d="{QUESTION}"/>"#),
    }
}

fn ring(x: f64, y: f64) -> String {
    format!(r#"<circle class="best" cx="{x}" cy="{y}" r="9.5" stroke-width="1.2"/>"#)
}

/// A series' line through its means, and its dots. Series and seeds stand a little apart, as equal
/// values would hide each other.
fn series(series: &Series, index: usize, count: usize, x: &Scale, y: &Scale) -> (String, String) {
    let spread = |index: usize, count: usize, most: f64| {
        ((index as f64 - (count as f64 - 1.0) / 2.0) * (most / count as f64).min(10.0)).round()
    };
    let (mut path, mut rings, mut dots, mut joined) = (String::new(), String::new(), String::new(), false);
    for stop in &series.stops {
        let across = x.position(stop.x) + spread(index, count, 30.0);
        if let Some(mean) = stop.mean {
            path += &format!("{}{across} {}", if joined { "L" } else { "M" }, y.position(mean));
            rings.extend(stop.best_capacity.then(|| ring(across, y.position(mean))));
        }
        joined = stop.mean.is_some();
        let size = if stop.dots.len() > 1 { 0.7 } else { 1.0 };
        for (seed, Dot { point, value, mark, label, .. }) in stop.dots.iter().enumerate() {
            let (across, up) =
                (across + spread(seed, stop.dots.len(), 14.0), value.map_or(FOOT - 9.0, |it| y.position(it)));
            dots += &format!(
                "<g class=\"dot\" data-point=\"{point}\" transform=\"translate({across} {up}) scale({size})\">\
                 <title>{}</title><circle r=\"7\" stroke=\"none\" pointer-events=\"all\"/>{}</g>\n",
                escaped(label),
                symbol(*mark, index)
            );
        }
    }
    (tinted(Some(index), &format!(r#"<path class="line" d="{path}"/>{rings}"#)), tinted(Some(index), &dots))
}

/// The legend, and the height of the chart with it. It explains only the marks that are on the chart.
fn legend(chart: &Chart) -> (String, f64) {
    let stops = || chart.series.iter().flat_map(|series| &series.stops);
    let mut entries: Vec<(String, &str)> = (chart.series.iter().enumerate())
        .map(|(index, series)| (tinted(Some(index), &symbol(Mark::Proved, index)), &*series.name))
        .collect();
    for (mark, meaning) in
        [(Mark::Unproved, "not proved"), (Mark::NoPlan, "no plan"), (Mark::Unknown, "out of time")]
    {
        if stops().flat_map(|stop| &stop.dots).any(|dot| dot.mark == mark) {
            entries.push((tinted(None, &symbol(mark, 0)), meaning));
        }
    }
    if stops().any(|stop| stop.dots.len() > 1) {
        entries.push((tinted(None, r#"<path d="M-8 0H8"/>"#), "mean of the seeds"));
    }
    if stops().any(|stop| stop.best_capacity) {
        entries.push((tinted(None, &ring(0.0, 0.0)), "best C"));
    }
    let (mut legend, mut x, mut y) = (String::new(), 24.0, FOOT + 60.0);
    for (symbol, name) in entries {
        let name: String = name.chars().take(56).collect();
        let width = 38.0 + (6.4 * name.chars().count() as f64).round();
        if x + width > WIDTH + 24.0 && x > 24.0 {
            (x, y) = (24.0, y + 22.0);
        }
        legend += &format!(r#"<g transform="translate({x} {y})">{symbol}</g>"#);
        legend += &text(x + 13.0, y + 4.0, "start", "label", &name);
        x += width;
    }
    (legend, y + 16.0)
}
