//! A bar chart of table sizes, as SVG. Each bar is relative to the grammar's LALR table, on a logarithmic axis.

use std::fmt::Write;

use crate::base::text::escape_markup;
use crate::{Method, Statistics};

/// A grammar's name, and each method's result: `None` if it stopped at the state limit.
pub(crate) type Series = (String, Vec<(Method, Option<Statistics>)>);

const LABEL_WIDTH: f64 = 190.0;
const PANEL_WIDTH: f64 = 300.0;
/// Room for the figure after a bar.
const GAP: f64 = 110.0;
const BAR: f64 = 13.0;
const TOP: f64 = 70.0;

type Measure = fn(&Statistics) -> usize;

fn colour(method: Method) -> &'static str {
    match method {
        Method::Nf3 => "#1f77d0",
        Method::Lalr => "#8a8f98",
        Method::Lr1 => "#e08214",
    }
}

fn baseline(results: &[(Method, Option<Statistics>)]) -> Option<Statistics> {
    let lalr = results.iter().filter(|(method, _)| *method == Method::Lalr);
    lalr.chain(results).find_map(|&(_, statistics)| statistics)
}

pub(crate) fn sizes(all: &[Series]) -> String {
    let bars: usize = all.iter().map(|(_, results)| results.len() + 1).sum();
    let (width, height) = (LABEL_WIDTH + 2.0 * (PANEL_WIDTH + GAP), TOP + bars as f64 * BAR + 10.0);
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"sizes\" role=\"img\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" font-family=\"sans-serif\" font-size=\"11\">\n\
         <title>States and bytes by construction</title>\n\
         <style>.sizes text{{fill:#222}}.sizes .paper{{fill:#fff}}.sizes line{{stroke:#8884}}\
         @media (prefers-color-scheme:dark){{.sizes text{{fill:#ddd}}.sizes .paper{{fill:#16181d}}}}</style>\n\
         <rect class=\"paper\" width=\"100%\" height=\"100%\"/>\n"
    );
    for (index, (method, _)) in all.first().into_iter().flat_map(|(_, results)| results).enumerate() {
        let x = LABEL_WIDTH + 70.0 * index as f64;
        let _ = writeln!(
            svg,
            "<rect x=\"{x}\" y=\"8\" width=\"11\" height=\"11\" fill=\"{}\"/><text x=\"{}\" y=\"18\">{method}</text>",
            colour(*method),
            x + 16.0
        );
    }
    let mut y = TOP;
    for (name, results) in all {
        let short: String = name.chars().rev().take(28).collect::<Vec<_>>().into_iter().rev().collect();
        let middle = y + results.len() as f64 * BAR / 2.0 + 3.0;
        let _ = writeln!(
            svg,
            "<text x=\"{}\" y=\"{middle}\" text-anchor=\"end\">{}</text>",
            LABEL_WIDTH - 10.0,
            escape_markup(&short)
        );
        y += (results.len() + 1) as f64 * BAR;
    }
    let measures: [(&str, Measure); 2] =
        [("States", |statistics| statistics.states), ("Bytes", |statistics| statistics.bytes)];
    for (index, (title, measure)) in measures.into_iter().enumerate() {
        panel(&mut svg, all, title, measure, LABEL_WIDTH + index as f64 * (PANEL_WIDTH + GAP), height);
    }
    svg + "</svg>\n"
}

fn panel(svg: &mut String, all: &[Series], title: &str, measure: Measure, left: f64, bottom: f64) {
    let doublings = |results: &[_], statistics: &Statistics| {
        baseline(results).map_or(0.0, |base| (measure(statistics) as f64 / measure(&base) as f64).log2())
    };
    let every = || {
        all.iter()
            .flat_map(|(_, results)| results.iter().filter_map(|(_, own)| Some(doublings(results, own.as_ref()?))))
    };
    let (low, high) = (every().fold(0.0, f64::min).floor() - 1.0, every().fold(1.0, f64::max).ceil());
    let x = |doublings: f64| left + (doublings - low) / (high - low) * PANEL_WIDTH;
    let base = all.first().and_then(|(_, results)| baseline(results)).map_or(Method::Lalr, |base| base.method);
    let _ = writeln!(
        svg,
        "<text x=\"{left}\" y=\"42\" font-weight=\"bold\">{title}, relative to {base} (logarithmic)</text>"
    );
    for tick in low as i32..=high as i32 {
        let (at, ratio) = (x(tick.into()), 2f64.powi(tick));
        let _ = writeln!(
            svg,
            "<line x1=\"{at:.1}\" x2=\"{at:.1}\" y1=\"64\" y2=\"{bottom}\"/><text x=\"{at:.1}\" y=\"60\" text-anchor=\"middle\">{ratio}×</text>"
        );
    }
    let mut y = TOP;
    for (_, results) in all {
        for (method, statistics) in results {
            let end = statistics.as_ref().map_or(left, |statistics| x(doublings(results, statistics)));
            let figure = statistics.as_ref().map_or_else(
                || format!("{method}: over the state limit"),
                |statistics| measure(statistics).to_string(),
            );
            let _ = write!(
                svg,
                "<rect x=\"{left}\" y=\"{y}\" width=\"{:.1}\" height=\"{}\" fill=\"{}\"/>",
                end - left,
                BAR - 2.0,
                colour(*method)
            );
            let _ = writeln!(svg, "<text x=\"{:.1}\" y=\"{}\">{figure}</text>", end + 4.0, y + BAR - 4.0);
            y += BAR;
        }
        y += BAR;
    }
}
