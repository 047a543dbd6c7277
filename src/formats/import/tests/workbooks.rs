use super::*;
use crate::fuzzing::zipped;

/// An xlsx file of rows such as `A|B|3`. A cell that starts with `<` is written as it stands.
fn workbook(rows: &[&str], after_rows: &str) -> Vec<u8> {
    let cell = |text: &str| match text {
        "" => "<c/>".into(),
        _ if text.starts_with('<') => text.into(),
        _ if text.parse::<f64>().is_ok() => format!("<c><v>{text}</v></c>"),
        _ => format!("<c t='inlineStr'><is><t>{text}</t></is></c>"),
    };
    let row = |row: &&str| {
        let hidden = if row.starts_with('~') { " hidden='1'" } else { "" };
        format!("<row{hidden}>{}</row>", row.trim_start_matches('~').split('|').map(cell).collect::<String>())
    };
    let rows: String = rows.iter().map(row).collect();
    let sheet = format!("<worksheet><sheetData>{rows}</sheetData>{after_rows}</worksheet>");
    let kind = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let relation = |name, target| {
        format!(
            "<Relationships><Relationship Id='r' Type='{kind}/{name}' Target='{target}'/></Relationships>"
        )
    };
    let styles = "<styleSheet><numFmts><numFmt numFmtId='164' formatCode='0 &quot;m&quot;'/></numFmts>\
        <cellXfs><xf numFmtId='0'/><xf numFmtId='16'/><xf numFmtId='164'/></cellXfs></styleSheet>";
    zipped(&[
        ("_rels/.rels", relation("officeDocument", "xl/workbook.xml").as_bytes()),
        ("xl/workbook.xml", b"<workbook><sheets><sheet name='Links' r:id='r'/></sheets></workbook>"),
        ("xl/_rels/workbook.xml.rels", relation("worksheet", "worksheets/s.xml").as_bytes()),
        ("xl/styles.xml", styles.as_bytes()),
        ("xl/worksheets/s.xml", sheet.as_bytes()),
    ])
}

fn merged(ranges: &[&str]) -> String {
    let cells: String = ranges.iter().map(|range| format!("<mergeCell ref='{range}'/>")).collect();
    format!("<mergeCells>{cells}</mergeCells>")
}

fn with_length(cell: &str) -> Vec<u8> {
    workbook(&["a|b|km", &format!("A|B|{cell}")], "")
}

#[test]
fn a_cell_that_holds_no_true_number_is_refused() {
    assert_eq!(read(with_length("1.125")).lengths(), [1.125]);
    assert_eq!(read(with_length("<c s='2'><v>1125</v></c>")).lengths(), [1.125]);
    read(with_length("<c s='1'><v>45413</v></c>")).assert_refuses(&["`Links`", "cell C2", "a date"]);
    read(with_length("<c t='e'><v>#REF!</v></c>")).assert_refuses(&["cell C2", "#REF!"]);
    let mut changed = with_length("1.125");
    let at = changed.windows(5).position(|window| window == b"1.125").unwrap();
    changed[at] = b'7';
    read(changed).assert_refuses(&["damaged"]);
}

#[test]
fn a_formula_that_was_never_calculated_is_refused_where_its_column_is_used() {
    let formula = |result| format!("<c><f>D2*2</f><v>{result}</v></c>");
    for result in ["", "0"] {
        read(with_length(&formula(result)))
            .assert_refuses(&["cell C2", "formula `=D2*2` was never calculated"]);
        read(workbook(&["a|b", &format!("A|{}", formula(result))], ""))
            .assert_refuses(&["cell B2", "formula"]);
        let aside = workbook(
            &["a|b|km|price", &format!("A|B|3|{}", formula(result)), &format!("Total||{}", formula(result))],
            "",
        );
        assert_eq!(read(aside).lengths(), [3.0]);
    }
    let calculated =
        workbook(&["a|b|km", &format!("A|B|{}", formula("0")), &format!("B|C|{}", formula("4"))], "");
    assert_eq!(read(calculated).lengths(), [0.0, 4.0]);
}

#[test]
fn merged_cells_fill_their_rows_and_hidden_rows_are_told_of_in_every_kind_of_workbook() {
    let rows =
        ["From|To|Length (km)|Rate (Gb/s)", "Aue|Bühl|14.25|100", "|Celle|12.75|400", "~Bühl|Celle|3.5|25"];
    for bytes in [
        workbook(&rows, &merged(&["A2:A3"])),
        sample("merged-and-hidden.xls").bytes,
        sample("merged-and-hidden.ods").bytes,
    ] {
        let report = read(&bytes);
        assert_eq!(report.links(), [RING[0], RING[2], RING[1]]);
        report.assert_notes("Read 1 row hidden by a filter or by hand: 4.");
        assert_eq!(
            run_with(&bytes, Options { visible_only: true, ..Options::default() }).links(),
            [RING[0], RING[2]]
        );
    }
}

#[test]
fn a_heading_may_take_two_rows() {
    for (rows, ranges) in [
        (["Site|Position", "|Lat|Long", "A|50.5|-8.25"], &["A1:A2", "B1:C1"][..]),
        (["Site|Position", "|Lat|Long", "A|50.5|-8.25"], &[]),
        (["|Latitude|Longitude", "Site|WGS 84|WGS 84", "A|50.5|-8.25"], &[]),
        (
            ["Site|Latitude|||Longitude", "|Deg|Min|N/S|Deg|Min|E/W", "A|50|30|N|8|15|W"],
            &["A1:A2", "B1:D1", "E1:G1"],
        ),
    ] {
        let report = read(workbook(&rows, &merged(ranges)));
        assert_eq!(report.ids(), ["A"], "{rows:?}");
        report.assert_place("A", 50.5, -8.25);
    }
    for (rows, ranges) in [
        (["From|To|Length", "||m", "A|B|1500"], &["A1:A2", "B1:B2"][..]),
        (
            ["A end|||B end|||Fibre", "Name|Lat|Lon|Name|Lat|Lon|Length (m)", "A|50|8|B|50.01|8|1500"],
            &["A1:C1", "D1:F1"],
        ),
        (["Link||Length", "From|To|m", "A|B|1500"], &["A1:B1"]),
    ] {
        assert_eq!(read(workbook(&rows, &merged(ranges))).links(), [("A", "B", 1.5, 100.0)], "{rows:?}");
    }
}

#[test]
fn repeats_that_stand_for_a_vast_sheet_are_refused() {
    let cell = "<table:table-cell table:number-columns-repeated='16000' office:value-type='float' office:value='1'/>";
    let content = format!(
        "<d><table:table><table:table-row table:number-rows-repeated='5000'>{cell}</table:table-row></table:table></d>"
    );
    read(zipped(&[("mimetype", b""), ("content.xml", content.as_bytes())]))
        .assert_refuses(&["unpacked", "64 MB"]);
}
