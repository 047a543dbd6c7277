//! The report's HTML. All text is escaped here.

use crate::formats::markup::escaped;
use crate::scenario::Node;

pub(super) struct Document(String);

impl Document {
    pub fn new(title: &str, byline: &str) -> Self {
        let (title, byline, styles) = (escaped(title), escaped(byline), include_str!("report.css"));
        Self(format!(
            "<!doctype html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <title>{title}</title>\n<style>\n{styles}</style>\n</head>\n<body>\n<main>\n\
             <h1>{title}</h1>\n<p class=\"byline\">{byline}</p>\n"
        ))
    }

    pub fn finish(self) -> String {
        self.0 + "</main>\n</body>\n</html>\n"
    }

    /// Markup of our own, with any text in it escaped already.
    pub fn markup(&mut self, markup: &str) {
        self.0.extend([markup, "\n"]);
    }

    pub fn heading(&mut self, text: &str) {
        self.markup(&format!("<h2>{}</h2>", escaped(text)));
    }

    pub fn paragraph(&mut self, text: &str) {
        self.markup(&format!("<p>{}</p>", escaped(text)));
    }

    /// `class` is `lead`, `caution` or `small`.
    pub fn styled(&mut self, class: &str, text: &str) {
        self.markup(&format!("<p class=\"{class}\">{}</p>", escaped(text)));
    }

    /// Figures side by side, each under its name.
    pub fn figures(&mut self, figures: &[(&str, String)]) {
        let item = |(name, figure): &(&str, String)| {
            format!("<div><dt>{name}</dt><dd>{}</dd></div>", escaped(figure))
        };
        self.markup(&format!("<dl>{}</dl>", figures.iter().map(item).collect::<String>()));
    }

    /// A head that starts with `>` is over figures. A column that is empty throughout is left out.
    pub fn table<const N: usize>(&mut self, heads: [&str; N], rows: impl IntoIterator<Item = [String; N]>) {
        self.coloured_table(heads, rows.into_iter().map(|row| (None, row)));
    }

    /// The same, with a swatch before each row that has a colour.
    pub fn coloured_table<const N: usize>(
        &mut self,
        heads: [&str; N],
        rows: impl Iterator<Item = (Option<&'static str>, [String; N])>,
    ) {
        let rows: Vec<_> = rows.collect();
        if rows.is_empty() {
            return self.paragraph("None.");
        }
        let columns: Vec<usize> =
            (0..N).filter(|&at| rows.iter().any(|(_, row)| !row[at].is_empty())).collect();
        let class = |at: usize| if heads[at].starts_with('>') { " class=\"figure\"" } else { "" };
        let head = |&at: &usize| {
            format!("<th scope=\"col\"{}>{}</th>", class(at), heads[at].trim_start_matches('>'))
        };
        self.markup(&format!(
            "<table>\n<thead><tr>{}</tr></thead>\n<tbody>",
            columns.iter().map(head).collect::<String>()
        ));
        for (colour, row) in rows {
            let mut swatch = colour.map(|colour| format!("<i style=\"background:{colour}\"></i>"));
            let cell = |&at: &usize| {
                format!("<td{}>{}{}</td>", class(at), swatch.take().unwrap_or_default(), escaped(&row[at]))
            };
            self.markup(&format!("<tr>{}</tr>", columns.iter().map(cell).collect::<String>()));
        }
        self.markup("</tbody>\n</table>");
    }
}

/// "Harbour Street (p3)", or the id alone.
pub(super) fn known_as(node: &Node) -> String {
    match node.label() {
        name if name == node.id => node.id.clone(),
        name => format!("{name} ({})", node.id),
    }
}

/// A clause of the checker's, which quotes ids in backticks, as a sentence.
pub(super) fn told(clause: &str) -> String {
    crate::words::sentence(&clause.trim_end_matches('.').replace('`', ""))
}
