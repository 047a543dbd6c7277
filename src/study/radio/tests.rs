use super::*;
use crate::scenario::Direction::{Down, Up};

fn preset(name: &str) -> Radio {
    RADIO_PRESETS.iter().find(|preset| preset.name == name).unwrap().radio.unwrap()
}

#[test]
fn the_fronthaul_payload_matches_the_check_value() {
    assert_eq!(rounded(Radio::USUAL.fronthaul_payload(273, Down).0, 3), 7.534);
    // The uplink carries no control plane: 7.534 / 1.1.
    assert_eq!(rounded(Radio::USUAL.fronthaul_payload(273, Up).0, 3), 6.849);
}

#[test]
fn the_user_payload_matches_both_check_values() {
    for (name, prb, gbps) in [("tdd-100", 273, 1.836), ("mmwave-400", 264, 3.386)] {
        assert_eq!(preset(name).resource_blocks(), Ok(prb));
        assert_eq!(rounded(preset(name).user_payload(prb, Down).0, 3), gbps);
    }
}

#[test]
fn a_payload_is_rounded_up_to_whole_frames() {
    // 7.534 Gb/s for 66.6 µs is 41.8 frames of 1500 bytes; 42 × 1542 × 8 / 66.6 µs = 7.779 Gb/s.
    // The uplink's packets: 2.7175 Gb/s × 0.92 × 3/14 = 0.536 Gb/s, which is 2.97 frames.
    let rates = Radio::USUAL.rates(1542.0).unwrap();
    assert_eq!(rates.fronthaul.map(|traffic| traffic.frames), [39, 42]);
    assert_eq!(rates.packets.map(|traffic| traffic.frames), [3, 11]);
    assert_eq!(rounded(rates.fronthaul[1].gbps, 3), 7.779);
}

#[test]
fn a_payload_that_fills_its_frames_exactly_gains_none() {
    let radio = Radio { period_us: 100.0, ..Radio::USUAL };
    for frames in 1..200 {
        let traffic = radio.in_frames("", 0.12 * f64::from(frames), 1542.0, &mut Vec::new()).unwrap();
        assert_eq!(traffic.frames, frames);
    }
}

#[test]
fn every_carrier_fills_most_of_its_bandwidth_and_no_more() {
    for range in Range::ALL {
        for &spacing in range.spacings_khz() {
            for &(mhz, prb) in range.carriers(spacing) {
                let filled = f64::from(prb * 12 * spacing) / f64::from(mhz * 1000);
                assert!((0.79..0.99).contains(&filled), "{mhz} MHz at {spacing} kHz");
            }
        }
    }
}

#[test]
fn applying_a_radio_keeps_the_loads_and_priorities() {
    let mut before = ProfilePatch { du_load: Some(7.0), ..ProfilePatch::default() };
    before.fronthaul.priority = Some(9.0);
    let after = Radio::USUAL.rates(1542.0).unwrap().applied_to(before, Some(75.0)).over(Profile::PAPER);
    assert_eq!((after.du_load, after.fronthaul.priority, after.fronthaul.limit_us), (7.0, 9.0, 75.0));
    assert_eq!((after.fronthaul.down.frames, after.midhaul.down.frames), (42, 11));
    assert_eq!(Rates::paper().applied_to(ProfilePatch::default(), None).over(after).backhaul.up.gbps, 1.111);
}

#[test]
fn a_radio_that_cannot_be_is_refused_with_the_cause() {
    let refusal = |radio: Radio| radio.rates(1542.0).unwrap_err();
    assert!(refusal(Radio { bandwidth_mhz: 55, ..Radio::USUAL }).contains("no carrier of 55 MHz at 30 kHz"));
    assert!(refusal(Radio { spacing_khz: 0, ..Radio::USUAL }).contains("only 15, 30, 60"));
    assert!(refusal(Radio { period_us: f64::NAN, ..Radio::USUAL }).contains("period"));
    assert!(refusal(Radio { prb: Some(u32::MAX), ..Radio::USUAL }).contains("1,000,000 frames"));
    assert!(Radio::USUAL.rates(42.0).is_err());
    assert!(Radio { bandwidth_mhz: 55, prb: Some(150), ..Radio::USUAL }.rates(1542.0).is_ok());
}

#[test]
fn shares_read_as_fractions_or_decimals() {
    assert_eq!(parse_share(" 11 / 14").map(share_text).unwrap(), "11/14");
    assert_eq!(parse_share("0.75"), Ok(0.75));
    assert!(["0", "3/0", "0/0", "1.5", "half", ""].iter().all(|text| parse_share(text).is_err()));
}
