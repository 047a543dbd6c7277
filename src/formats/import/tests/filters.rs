use super::*;

const NETWORK: &str = "id,status,lat,lon\nA,Live,50,8\nB,live,50.1,8\nC,planned,50.2,8\nD,built,52,8\n\nfrom,to\nA,B\nB,C\nB,D\n";

fn filter(column: &str, values: &str, keeps: bool) -> Options {
    Options {
        filters: vec![Filter { column: column.into(), values: values.into(), keeps }],
        ..Options::default()
    }
}

fn area(text: &str) -> Options {
    Options { area: Some(Area::parse(text).unwrap()), ..Options::default() }
}

#[test]
fn a_node_that_is_left_out_takes_its_links_with_it() {
    for (options, ids) in [
        (filter("Status", "live, built", true), ["A", "B", "D"]),
        (filter("status", "planned", false), ["A", "B", "D"]),
        (area("50.1, 8, 12"), ["A", "B", "C"]),
        (area("7, 49, 9, 51"), ["A", "B", "C"]),
    ] {
        let report = run_with(NETWORK, options);
        assert_eq!((report.ids(), report.links().len()), (ids.to_vec(), 2));
        report.assert_notes("leave out 1 of 4 rows");
    }
    run_with(NETWORK, filter("statos", "live", true)).assert_refuses(&["did you mean `status`?"]);
    run_with(NETWORK, filter("status", "gone", true)).assert_refuses(&["leave no row"]);
}

#[test]
fn a_register_too_large_as_a_whole_is_filtered_before_the_limit() {
    let row = |cell: u32| {
        format!(
            "{},262,{},1,{cell},0,8,{},1000,5,1,0,0,0\n",
            ["LTE", "GSM"][cell as usize % 2],
            cell % 5000,
            40.0 + f64::from(cell) / 1e3
        )
    };
    let register: String = (0..20_100).map(row).collect();
    assert_eq!(read(&register).asks(), Some(Setting::Filter));
    let report = run_with(&register, filter("net", "0", true));
    assert_eq!(report.ids(), ["0", "5000", "10000", "15000", "20000"]);
    report.assert_place("5000", 45.0, 8.0);
}
