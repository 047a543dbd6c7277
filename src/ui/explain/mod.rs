//! Why the plan is as it is, and what if it were otherwise. Their looks are in `www/styles/explain.css`.

mod baseline;
mod broken_rules;
mod by_hand;
mod no_plan;
mod offers;
mod pool_count;
mod reach;
mod terms;
mod tokens;
mod waterfall;
mod what_if;

pub(crate) use baseline::{Baseline, Comparison};
pub(crate) use by_hand::{ByHand, use_hand};
pub(crate) use no_plan::{Diagnoser, NoPlan};
pub(crate) use offers::SelectionOffers;
pub(crate) use pool_count::PoolCountNote;
pub(crate) use reach::ReachList;
pub(crate) use terms::{prose, with_terms};
pub(crate) use waterfall::{FlowCard, FlowWaterfall};
pub(crate) use what_if::{WhatIfItems, WhatIfPanel};
