//! `xhaul report`, and the exports of a plan.

use serde_json::{Value, json};

use crate::run::{PLAN, Ran, SCENARIO, xhaul, xhaul_with};

/// Two switches in a line, each with an RU and a pool. `p1` costs 7 and `p2` costs 9.
const SITES: &str = "tests/cases/named-sites.json";

/// Both RUs wholly in one pool, with a claim to be the best.
fn all_in(pool: &str) -> String {
    let rows = ["r1", "r2"].map(|ru| json!({"ru": ru, "du": pool, "cu_up": pool, "cu_down": pool}));
    json!({"status": "optimal", "cost_bound": 9, "placement": rows}).to_string()
}

fn says(ran: &Ran, phrases: &[&str]) {
    let text = ran.out.replace("</td>", "|").replace("<td class=\"figure\">", "").replace("<td>", "");
    for phrase in phrases {
        assert!(text.contains(phrase), "{phrase}: {text}{}", ran.errors);
    }
}

#[test]
fn a_report_gives_the_answer_its_proof_the_failures_and_the_assumptions() {
    let ran =
        xhaul_with(&["report", SITES, "-", "--date", "2031-05-06", "--time-limit", "600"], all_in("p1"));
    assert_eq!(ran.code, 0);
    says(
        &ran,
        &[
            "1 processing pool can serve all 2 radio units (RUs) within every limit, at a cost of 7.",
            "It is proved that no plan costs less.",
            concat!("2031-05-06 · Xhaul Planner ", env!("CARGO_PKG_VERSION")),
            "Flinders exchange (p1)|2|2|24|24|100%|7|",
            // The trunk carries one RU's downlink fronthaul.
            "Parkville &lt;i&gt; (s2)|2.5|11.1|100|11%|",
            "Link s1 – s2|1|0|Cut off, whatever the plan: r2.|",
            "Pool Flinders exchange (p1)|2|0|Stopped by this plan: r1 and r2.|",
            "Pool p2|that it exists; 24 PU|",
            "Link s1 – s2|2.5 km|",
            "North is up.",
        ],
    );
    assert!(!ran.out.contains("<b>") && !ran.out.contains("<i>"));
}

#[test]
fn a_plans_own_claim_is_not_repeated() {
    let ran = xhaul_with(&["report", SITES, "-", "--time-limit", "600"], all_in("p2"));
    says(&ran, &["at a cost of 9.", "This plan is not the best: another costs 7."]);
    assert!(!ran.out.contains("It is proved"));
}

#[test]
fn a_broken_plans_report_says_so_first_and_exits_1() {
    let ran = xhaul_with(&["report", SCENARIO, "-"], crate::run::file(PLAN).replace("p1", "p2"));
    assert_eq!(ran.code, 1);
    says(&ran, &["This plan does not work: it breaks 2 rules.", "Pool p2 is forbidden"]);
    assert!(!ran.out.contains("can serve"));
}

#[test]
fn a_plan_is_exported_by_the_users_ids_names_and_places() {
    let export = |format| xhaul_with(&["export", SITES, "--format", format, "--plan", "-"], all_in("p1"));
    says(
        &export("placement"),
        &[
            "ru,name,lat,lon,cluster,du_pool,",
            "r1,'=Station roof,-37.818,144.967,s1,p1,Flinders exchange,p1,p1,",
            "r2,,,,s2,p1,",
        ],
    );

    let geojson = export("plan-geojson").json();
    let feature = |key: &str, value: &str| {
        geojson["features"]
            .as_array()
            .unwrap()
            .iter()
            .find(|feature| feature["properties"][key] == value)
            .unwrap()
    };
    assert_eq!(
        feature("ru", "r2")["geometry"]["coordinates"],
        json!([[144.9671, -37.7983], [144.9671, -37.8183]])
    );
    assert_eq!(feature("id", "p1")["properties"]["load_pu"], 24.0);
    assert_eq!(feature("id", "p2")["properties"]["assumed"], "node capacity");
    assert_eq!(feature("id", "dc")["geometry"], Value::Null);
}

#[test]
fn a_plans_export_needs_a_plan_and_no_other_takes_one() {
    for flags in [&["placement"][..], &["nodes", "--plan", PLAN]] {
        let ran = xhaul(&[&["export", SCENARIO, "--format"], flags].concat());
        assert!(ran.code != 0 && ran.errors.contains("--plan"), "{ran:?}");
    }
}
