//! An import from start to end: read the files, build their network, add what is asked for, and appraise it.

use super::build::{Purpose, Reading, check_choices, check_kinds};
use super::complete;
use super::notes::{Fallible, Notes};
use super::report::{Findings, Found, Report};
use super::settings::{Settings, SourceFile};
use crate::scenario::Scenario;

/// Reads `network` as one network, takes each place in `sites` for an RU, and adds what `settings` ask for.
pub(crate) fn import(network: &[SourceFile], sites: &[SourceFile], settings: &Settings) -> Report {
    let (mut findings, mut notes) = (Findings::default(), Notes::default());
    let outcome = run(network, sites, settings, &mut findings, &mut notes);
    Report { findings, notes: notes.0, outcome }
}

fn run(
    network: &[SourceFile],
    sites: &[SourceFile],
    Settings { options, completion }: &Settings,
    findings: &mut Findings,
    notes: &mut Notes,
) -> Fallible<Scenario> {
    let has_sites = !sites.is_empty();
    let network = Reading::of(network, options, findings, notes)?;
    let sites = Reading::of(sites, options, findings, notes)?;
    check_choices(options, &findings.tables)?;

    let mut wish = completion.clone();
    findings.is_site_list = !has_sites && network.has_only_places();
    wish.the_rest |= wish.the_rest_for_sites && findings.is_site_list;
    let sites = has_sites.then(|| sites.build(Purpose::Sites, &[], options, findings, notes)).transpose()?;
    let site_spots: Vec<_> = sites.iter().flat_map(|sites| sites.spots.iter().flatten().copied()).collect();
    let wants_rus =
        findings.is_site_list && wish.adds_nodes() && wish.rus.is_none() && !network.has_rus(options);
    let purpose = if wants_rus { Purpose::Sites } else { Purpose::Network };
    let mut draft = network.build(purpose, &site_spots, options, findings, notes)?;
    check_kinds(options, findings, notes);
    findings.found = Found::in_scenario(&draft.scenario);

    complete::complete(&mut draft, sites, &wish, findings, notes)?;
    complete::appraise(&draft, findings, notes);
    Ok(draft.into_drawn_scenario(notes))
}
