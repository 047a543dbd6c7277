use super::*;
use crate::fuzzing;
use crate::random::Random;

#[test]
fn an_error_names_the_file_the_place_and_the_cause() {
    for (text, words) in [
        ("from,to,km\nA,B,-3\n", ["line 2, cell C2", "negative"]),
        ("from,to,km\nA,B,inf\n", ["`km`", "`inf` is not a finite number"]),
        ("from,to,km\nA,B,1e308\n", ["`1e308`", "limit"]),
        ("from,to,km\nA,B,3-May\n", ["cell C2", "`3-May`"]),
        ("from,to,km\nA,B,1,5\n", ["line 2", "decimal comma"]),
        ("from,to,km\nA,,1\n", ["cell B2", "lacks this end"]),
        ("from,to,km\n\"A,B,1\nB,\"C\",2\n", ["line 2", "quote"]),
        ("id,lat,lon\nA,144.9,-37.8\n", ["line 2", "swapped"]),
        ("graph [\n node [ id 1 ]\n node [ id 1 ] ]", ["line 3", "repeated"]),
        ("graph [\n node [ id 1 ]\n edge [ source 1 target 2 ] ]", ["line 3", "no node `2`"]),
        ("graph [\n node [ id 1 ]", ["line 2", "cut short"]),
        ("<graphml><graph>\n<node id='a'/>", ["line 2", "cut short"]),
        ("<graphml><graph>\n<node/></graph></graphml>", ["line 2", "no `id`"]),
        (
            "{\"nodes\": [\"a\", \"b\"],\n\"links\": [{\"source\": \"a\", \"target\": \"b\", \"km\": Infinity}]}",
            ["line 2", "`Infinity`"],
        ),
        ("{\"nodes\": [{\"id\": 0}], \"adjacency\": [[{\"id\": 0}]]}", ["`adjacency`", "`links`"]),
        ("// Saved today\n{\n\"nodes\": [{\"id\": 0}]}", ["line 2", "comment"]),
        ("{\"type\": \"Point\", \"coordinates\": [\n    8\n]}", ["line 1", "`[ 8 ]`"]),
        ("<html><body>Not found</body></html>", ["line 1", "`html`"]),
        ("Dear colleague,\nthe file follows.\n", ["line 1", "columns"]),
        ("from,to\n", ["no nodes", "no links"]),
    ] {
        read(text).assert_refuses(&["in.txt: ", words[0], words[1]]);
    }
}

#[test]
fn the_limits_hold_in_every_format() {
    let many = |row: fn(usize) -> String| (0..=20_000).map(row).collect::<String>();
    read(format!("id\n{}", many(|node| format!("n{node}\n")))).assert_refuses(&["20,000"]);
    read(format!("a,b\n{}", many(|node| format!("hub,n{node}\n")))).assert_refuses(&["20,000"]);
    read(format!("graph [{}]", many(|node| format!("node [ id {node} ]")))).assert_refuses(&["20,000"]);
    for (opening, level) in
        [("graph [", "a ["), ("<kml>", "<Folder>"), ("{\"features\":", "["), ("NODES ( ) X (", "(")]
    {
        read(format!("{opening}{}", level.repeat(200))).assert_refuses(&["128 levels"]);
    }
}

#[test]
fn xml_entities_are_not_expanded() {
    let doctype = r#"<!DOCTYPE graphml [<!ENTITY a "ha"><!ENTITY b "&a;&a;&a;">]>"#;
    for node in [r#"<node id="&b;"/>"#, r#"<node id="n"><data key="label">&b;</data></node>"#] {
        read(format!("{doctype}<graphml><graph>{node}</graph></graphml>"))
            .assert_refuses(&["&b;", "not expanded"]);
    }
}

#[test]
fn a_structured_file_that_is_cut_short_is_never_taken_for_a_smaller_network() {
    for name in [
        "ring.gml",
        "ring.graphml",
        "ring.kml",
        "ring.n2p",
        "ring.geojson",
        "node-link.json",
        "sndlib.xml",
        "ring.xlsx",
        "ring.gpkg",
        "ring-shapefiles.zip",
    ] {
        let bytes = sample(name).bytes;
        for length in (bytes.len() / 4..bytes.len() - 30).step_by(7) {
            assert!(read(&bytes[..length]).outcome.is_err(), "{name} cut at {length}");
        }
    }
}

#[test]
fn mutated_files_are_read_soundly_or_refused() {
    let folder = format!("{}/tests/cases/import", env!("CARGO_MANIFEST_DIR"));
    let mut paths: Vec<_> = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    let mut random = Random::new(6);
    let parts = super::containers::shapefile_parts();
    let part = |name: String| parts.iter().find(|part| part.name == name).unwrap().bytes.clone();
    let layers = ["sites", "fibre"].map(|layer| {
        ["prj", "dbf", "shp"].map(|end| part(format!("{layer}.{end}"))).join(fuzzing::PART_MARK)
    });
    let files = paths.into_iter().map(|path| (std::fs::read(path).unwrap(), fuzzing::imported as fn(&[u8])));
    for (original, check) in files.chain(layers.map(|layer| (layer, fuzzing::shapefile as fn(&[u8])))) {
        for _ in 0..150 {
            let mut bytes = original.clone();
            for _ in 0..=random.below(3) {
                let (at, from) = (random.below(bytes.len()), random.below(original.len()));
                let end = (at + random.below(8)).min(bytes.len());
                let copied = &original[from..(from + random.below(20)).min(original.len())];
                let odd = random.pick(&["\"", ",", "\n", "]", "<", "-", "e400", "é", "\u{FEFF}"]).as_bytes();
                let new = random.pick(&[copied, odd]);
                // A binary file is lost at once if its parts are moved.
                let end = if original.contains(&0) { (at + new.len()).min(bytes.len()) } else { end };
                bytes.splice(at..end, new.iter().copied());
            }
            check(&bytes);
        }
    }
}
