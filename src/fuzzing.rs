//! What must hold for any bytes at all. The targets in `fuzz/` and the seeded mutation tests call it.

use std::io::Write;

use base64::Engine;

use crate::formats::import::{Settings, SourceFile, import};
use crate::formats::{link, text};
use crate::plan::StatedPlan;
use crate::scenario::Scenario;

/// An import either says why it stops, or gives a draft that can be saved and opened again.
pub fn imported(bytes: &[u8]) {
    let mut settings = Settings::default();
    settings.completion.the_rest = bytes.len().is_multiple_of(4);
    settings.completion.rus = bytes.len().is_multiple_of(8).then_some(2);
    let files = [SourceFile { name: "input".into(), bytes: bytes.to_vec() }];
    match import(&files, &[], &settings).outcome {
        Ok(scenario) => {
            assert_reopens(&scenario);
            let is_ours = text::decode(bytes).is_ok_and(|file| {
                crate::formats::import::is_scenario(&file.text) || file.text.contains("#v")
            });
            let is_gap = |message: &str| message.contains("DC") || message.contains("`capacity` is missing");
            let faults = scenario.faults();
            assert!(is_ours || faults.iter().all(|fault| is_gap(&fault.message)), "{faults:?}");
        }
        Err(problem) => assert!(!problem.message.is_empty()),
    }
}

fn assert_reopens(scenario: &Scenario) {
    assert_eq!(Scenario::draft_from_json(&scenario.to_json()).as_ref(), Ok(scenario));
}

/// As a workbook whose parts are these bytes, parted by zeros, so that changes get past the zip's structure.
pub fn workbook(bytes: &[u8]) {
    let names = [
        "_rels/workbook.xml.rels",
        "workbook.xml",
        "sharedStrings.xml",
        "styles.xml",
        "worksheets/sheet2.xml",
    ];
    let names = names.map(|name| format!("xl/{name}"));
    let parts: Vec<(&str, &[u8])> =
        names.iter().map(String::as_str).zip(bytes.split(|byte| *byte == 0)).collect();
    imported(&if bytes.starts_with(b"PK") { bytes.to_vec() } else { zipped(&parts) });
}

/// As a shapefile whose `.prj`, `.dbf` and `.shp` are these bytes, parted by [`PART_MARK`].
pub fn shapefile(mut bytes: &[u8]) {
    let mut parts = Vec::new();
    for name in ["layer.prj", "layer.dbf"] {
        if let Some(at) = bytes.windows(PART_MARK.len()).position(|window| window == PART_MARK) {
            parts.push((name, &bytes[..at]));
            bytes = &bytes[at + PART_MARK.len()..];
        }
    }
    parts.push(("layer.shp", bytes));
    imported(&zipped(&parts));
}

pub(crate) const PART_MARK: &[u8] = b"<part>";

/// As a scenario file and as a plan file.
pub fn scenario_or_plan(bytes: &[u8]) {
    let Ok(file) = text::decode(bytes) else { return };
    let _ = StatedPlan::from_json(&file.text);
    if let Ok(scenario) = Scenario::draft_from_json(&file.text) {
        assert_reopens(&scenario);
        assert_eq!(scenario.faults().is_empty(), Scenario::from_json(&file.text).is_ok());
    }
}

/// As a share link, or else as what one holds, so that changes get past the checksum.
pub fn share_link(bytes: &[u8]) {
    let text = match bytes.first() {
        Some(b'#' | b'h') => String::from_utf8_lossy(bytes).into_owned(),
        _ => {
            let packed = miniz_oxide::deflate::compress_to_vec_zlib(bytes, 0);
            format!("#v1.{}", base64::engine::general_purpose::URL_SAFE_NO_PAD.encode(packed))
        }
    };
    if let Ok(shared) = link::read(&text) {
        let again = link::write_with_plan(&shared.scenario, shared.mode.as_deref(), &shared.placement);
        assert_eq!(link::read(&again), Ok(shared));
    }
}

/// A zip archive of these names and contents, stored as they are.
pub(crate) fn zipped(parts: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    let stored = zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    for (name, content) in parts {
        archive.start_file(*name, stored).expect("the names are distinct");
        archive.write_all(content).expect("memory takes any write");
    }
    archive.finish().expect("memory takes any write").into_inner()
}
