use std::io::{Read, Write};

use super::*;
use crate::fuzzing::zipped;

fn gzipped(bytes: &[u8]) -> Vec<u8> {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(bytes).unwrap();
    packer.finish().unwrap()
}

pub(super) fn shapefile_parts() -> Vec<SourceFile> {
    let mut archive =
        zip::ZipArchive::new(std::io::Cursor::new(sample("ring-shapefiles.zip").bytes)).unwrap();
    let part = |index| {
        let (mut entry, mut bytes) = (archive.by_index(index).unwrap(), Vec::new());
        entry.read_to_end(&mut bytes).unwrap();
        SourceFile { name: entry.name().unwrap().into(), bytes }
    };
    (0..10).map(part).collect()
}

#[test]
fn layers_in_different_systems_give_the_ring_in_its_true_place() {
    // The shapefiles' sites are on a grid whose datum lies 150 m from that of their lines.
    for files in [vec![sample("ring-shapefiles.zip")], shapefile_parts(), vec![sample("ring.gpkg")]] {
        let report = run(&files);
        assert_eq!(report.links(), RING);
        report.assert_place("Bühl", 50.1, 8.5);
    }
}

#[test]
fn a_shapefile_says_which_part_it_lacks() {
    let without =
        |lacking: &str| shapefile_parts().into_iter().filter(|part| part.name != lacking).collect::<Vec<_>>();
    run(&without("sites.dbf")).assert_notes("sites.shp: Its `.dbf` was not given");
    assert_eq!(run(&without("fibre.prj")).asks(), Some(Setting::Crs));
    let options = Options { crs: Some("25832".into()), ..Options::default() };
    assert_eq!(
        import(&without("fibre.prj"), &[], &Settings { options, ..Settings::default() }).links(),
        RING
    );
}

#[test]
fn a_deleted_record_takes_its_own_shape_with_it() {
    let mut parts: Vec<_> =
        shapefile_parts().into_iter().filter(|part| part.name.starts_with("sites")).collect();
    let table = &mut parts.iter_mut().find(|part| part.name == "sites.dbf").unwrap().bytes;
    let first = table.windows(3).position(|window| window == b"Aue").unwrap() - 1;
    table[first] = b'*';
    assert_eq!(run(&parts).ids(), ["Bühl", "Celle"]);
    run(&parts).assert_place("Celle", 50.1, 8.54);
}

#[test]
fn an_archive_is_the_files_in_it_and_names_those_that_it_passes_over() {
    let (nodes, links) = (sample("nodes.csv").bytes, sample("links.csv").bytes);
    assert_eq!(read(gzipped(&links)).links(), RING);
    let report = read(zipped(&[
        ("ring/nodes.csv.gz", &gzipped(&nodes)),
        ("ring/links.csv", &links),
        ("ring/README.txt", b"Dear colleague,\nthe files follow.\n"),
        ("ring/licence.pdf", b"%PDF\0\x01\x02\xFF\0\0"),
        ("__MACOSX/ring/._links.csv", b"\0\x05\x16"),
    ]));
    assert_eq!(report.links(), RING);
    report.assert_place("Aue", 50.0, 8.5);
    ["README.txt", "licence.pdf", "._links.csv"].into_iter().for_each(|name| report.assert_notes(name));
    read(zipped(&[("nodes.csv", &nodes), ("links.csv", b"from,to,km\nA,B,-1\n")]))
        .assert_refuses(&["in.txt/links.csv: line 2"]);
}

#[test]
fn a_kmz_may_keep_its_layers_in_files_of_their_own() {
    let index = |address| {
        format!(
            "<kml><Document><NetworkLink><Link><href>{address}</href></Link></NetworkLink></Document></kml>"
        )
    };
    let packed = |address| {
        read(zipped(&[
            ("doc.kml", index(address).as_bytes()),
            ("layers/a ring.kml", &sample("ring.kml").bytes),
        ]))
    };
    let report = packed("layers/a%20ring.kml");
    assert_eq!(report.links(), RING);
    assert!(report.notes.iter().all(|note| !note.text.contains("Did not follow")));
    packed("layers/other.kml")
        .assert_notes("Did not follow 1 network link to files that were not given: `layers/other.kml`");
}

#[test]
fn what_is_unpacked_keeps_the_limit_in_all() {
    let megabyte = gzipped(&vec![b' '; 1 << 20]);
    read(megabyte.repeat(65)).assert_refuses(&["unpacked", "64 MB"]);
    let half = megabyte.repeat(33);
    read(zipped(&[("a.gz", &half), ("b.gz", &half)])).assert_refuses(&["unpacked", "64 MB"]);
    read((0..6).fold(b"a,b\n".to_vec(), |bytes, _| gzipped(&bytes))).assert_refuses(&["too deep"]);
}
