//! The report page and `results.json`.

use serde_json::{Map, Value, json};

use crate::part::RenderedItem;
use crate::{check, markup};

const FORMAT_VERSION: u32 = 1;

const HEAD: &str = r#"<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Helicity at small x: arXiv:2005.07285 recomputed</title>
<style>
body { font: 16px/1.5 Georgia, serif; max-width: 60rem; margin: 2rem auto; padding: 0 1rem; background: #fff; color: #111 }
h1 + p { margin-bottom: 2rem }
h2 { margin-top: 3rem; border-bottom: 2px solid #111 }
h3 { margin-top: 2.2rem }
nav { columns: 2 22rem; font-size: 15px }
nav a { display: block }
img { max-width: 100% }
table { border-collapse: collapse; margin: 1rem 0; font: 14px/1.4 system-ui, sans-serif; font-variant-numeric: tabular-nums; display: block; overflow-x: auto }
th, td { padding: 0.2rem 0.7rem; text-align: left; border-bottom: 1px solid #ddd }
th { border-bottom: 1px solid #111 }
</style>
<h1>Helicity at small <i>x</i>, recomputed</h1>
"#;

pub(crate) fn html(parts: &[RenderedItem], tally: &str) -> String {
    let version = env!("CARGO_PKG_VERSION");
    let mut page = format!(
        "{HEAD}<p>The tables and figures of Kovchegov and Tawabutr, \
         <a href=\"https://arxiv.org/abs/2005.07285\">arXiv:2005.07285</a>, from helicity {version}. \
         {tally} A number agrees when it differs from the published one by no more than the two errors \
         added, plus half a unit of the last published digit. Our error counts only up to its documented \
         size. Where the paper gives no error, the note \
         says what the tolerance is made of. 2.297(3) means 2.297 ± 0.003.</p>\n"
    );
    let link = |part: &RenderedItem| {
        format!("<a href=\"#{}\">{}</a>\n", part.item.name, markup::html(part.item.title))
    };
    page += &format!("<nav>\n{}</nav>\n", parts.iter().map(link).collect::<String>());
    for group in parts.chunk_by(|a, b| a.is_beyond == b.is_beyond) {
        page +=
            if group[0].is_beyond { "<h2>Beyond the paper</h2>\n" } else { "<h2>The paper</h2>\n" };
        page.extend(group.iter().map(section));
    }
    page + "</html>\n"
}

fn section(part: &RenderedItem) -> String {
    let (name, title) = (part.item.name, markup::html(part.item.title));
    let mut html = format!("<h3 id=\"{name}\">{title}</h3>\n");
    if part.files.iter().any(|(file, _)| file.ends_with(".svg")) {
        html += &format!("<img src=\"{name}.svg\" alt=\"{}\">\n", markup::plain(part.item.title));
    }
    html += &format!("<p>{}</p>\n", markup::html(part.text));
    html.extend(part.tables.iter().map(|table| table.html()));
    if !part.checks.is_empty() {
        html += &check::table(&part.checks).html();
    }
    let links: Vec<_> =
        part.files.iter().map(|(file, _)| format!("<a href=\"{file}\">{file}</a>")).collect();
    html + &format!("<p><small>{}</small></p>\n", links.join(" · "))
}

pub(crate) fn json(parts: &[RenderedItem]) -> String {
    let tables = parts.iter().flat_map(|part| &part.tables);
    let results = json!({
        "format_version": FORMAT_VERSION,
        "version": env!("CARGO_PKG_VERSION"),
        "settings": {
            "names": parts.iter().map(|part| part.item.name).collect::<Vec<_>>(),
            "steps": crate::settings::STEPS,
            "eta_max": crate::settings::RANGES,
            "alpha_s": crate::settings::ALPHA_S,
        },
        "checks": parts.iter().flat_map(|part| &part.checks).collect::<Vec<_>>(),
        "tables": tables.map(|table| (table.name.to_owned(), json!(table.records()))).collect::<Map<_, Value>>(),
    });
    format!("{results:#}\n")
}
