//! Workbooks that are written here part by part.

#![cfg(feature = "spreadsheets")]

use std::io::{Cursor, Write};

use helicity_table::{Error, MOST_UNPACKED_BYTES, Reader, Table, Text};
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

const OFFICE: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

/// Each sheet is a list of cells such as `r="A1"><v>1</v>`. The style 1 is a percentage.
fn workbook(sheets: &[&[&str]]) -> Vec<u8> {
    workbook_with(sheets, "")
}

/// The same, with `more` after the cells of each sheet.
fn workbook_with(sheets: &[&[&str]], more: &str) -> Vec<u8> {
    let each = |part: &dyn Fn(usize) -> String| (1..=sheets.len()).map(part).collect::<String>();
    let link = |n| {
        format!(
            r#"<Relationship Id="r{n}" Type="{OFFICE}/worksheet" Target="worksheets/{n}.xml"/>"#
        )
    };
    let listed = each(&|n| format!(r#"<sheet name="S{n}" sheetId="{n}" r:id="r{n}"/>"#));
    let root = format!(
        r#"<Relationship Id="r" Type="{OFFICE}/officeDocument" Target="xl/workbook.xml"/>"#
    );
    let mut parts = vec![
        ("_rels/.rels".to_owned(), format!("<Relationships>{root}</Relationships>")),
        (
            "xl/workbook.xml".to_owned(),
            format!(r#"<workbook xmlns:r="{OFFICE}"><sheets>{listed}</sheets></workbook>"#),
        ),
        (
            "xl/_rels/workbook.xml.rels".to_owned(),
            format!("<Relationships>{}</Relationships>", each(&link)),
        ),
        (
            "xl/styles.xml".to_owned(),
            r#"<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="9"/></cellXfs></styleSheet>"#
                .to_owned(),
        ),
    ];
    for (n, cells) in sheets.iter().enumerate() {
        let cells: String = cells.iter().map(|cell| format!("<c {cell}</c>")).collect();
        parts.push((
            format!("xl/worksheets/{}.xml", n + 1),
            format!("<worksheet><sheetData><row>{cells}</row></sheetData>{more}</worksheet>"),
        ));
    }
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, contents) in parts {
        archive.start_file(name, SimpleFileOptions::default()).unwrap();
        archive.write_all(contents.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

fn read(bytes: &[u8]) -> Result<Table, Error> {
    Reader::new().parse(&Text::decode("t.xlsx", bytes)?)
}

const TABLE: [&str; 6] = [
    r#"r="B2" t="inlineStr"><is><t>x</t></is>"#,
    r#"r="C2" t="inlineStr"><is><t>f, in part</t></is>"#,
    r#"r="B3"><v>0.30000000000000004</v>"#,
    r#"r="C3"><f>1+B3</f><v>1.234</v>"#,
    r#"r="B5"><v>1e-30</v>"#,
    r#"r="C5"><v>7</v>"#,
];

#[test]
fn numbers_keep_every_digit_and_rows_their_number() {
    let notes = [r#"r="A1" t="inlineStr"><is><t>Q2 = 4</t></is>"#];
    let table = read(&workbook(&[&notes, &TABLE])).unwrap();
    let column = |name| table.numbers(table.named(name).unwrap()).unwrap();
    assert_eq!([column("x"), column("f, in part")], [[0.1 + 0.2, 1e-30], [1.234, 7.0]]);
    assert_eq!(table.lines().collect::<Vec<_>>(), [3, 5]);
    assert_eq!(table.comments()[0].1.trim(), "Q2 = 4");
}

#[test]
fn a_cell_that_is_shown_in_percent_is_read_as_it_is_shown() {
    let table =
        read(&workbook(&[&[&TABLE[..5], &[r#"r="C5" s="1"><v>0.05</v>"#]].concat()])).unwrap();
    assert_eq!(table.texts(table.named("2").unwrap()).last(), Some("5%"));
}

#[test]
fn a_merged_cell_is_meant_for_each_of_its_rows() {
    let cells = [&TABLE[..4], &[r#"r="B4"><v>2</v>"#]].concat();
    let merged = r#"<mergeCells><mergeCell ref="C3:C4"/></mergeCells>"#;
    let table = read(&workbook_with(&[&cells], merged)).unwrap();
    assert_eq!(table.numbers(table.named("f, in part").unwrap()).unwrap(), [1.234, 1.234]);
}

#[test]
fn what_is_not_one_whole_table_is_refused() {
    let with = |cell| workbook(&[&[&TABLE[..], &[cell]].concat()]);
    for (bytes, message) in [
        (workbook(&[&TABLE, &TABLE]), "S1"),
        (with(r#"r="D5"><f>B5</f>"#), "formula with no value in row 5"),
        (
            workbook(&[&[&TABLE[..3], &[r#"r="C3"><x:f t="shared" si="0">B3</x:f>"#]].concat()]),
            "formula with no value in row 3",
        ),
        (with(r#"r="XFD1048576"><v>1</v>"#), "past the limit"),
    ] {
        let error = read(&bytes).unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
}

#[test]
fn the_size_that_an_archive_states_is_refused_or_held_to() {
    for (stated, message) in [(MOST_UNPACKED_BYTES as u32 + 1, "unpacks to more"), (10, "damaged")]
    {
        let mut bytes = workbook(&[&TABLE]);
        // The last entry of the central directory has its unpacked size 24 bytes in.
        let entry = bytes.windows(4).rposition(|start| start == b"PK\x01\x02").unwrap();
        bytes[entry + 24..entry + 28].copy_from_slice(&stated.to_le_bytes());
        let error = read(&bytes).unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
}
