//! An RU's DUs and CUs as tokens on the map, beside the pools that run them.

use yew::prelude::*;

use crate::explain::Piece;
use crate::network::{PoolId, RuId};
use crate::scenario::Direction;
use crate::scenario::layout::Point;
use crate::ui::map::translate;
use crate::ui::state::{MapView, Planned};

/// A token's size, and how near a pool it must be let go, in pixels.
const WIDTH: f64 = 50.0;
const HEIGHT: f64 = 22.0;
const DROP_REACH: f64 = 28.0;

pub(super) const SIZE: Point = Point { x: WIDTH, y: HEIGHT };
pub(super) const NAMES: [&str; 3] = ["DUs", "CU ↑", "CU ↓"];

/// What each of [`NAMES`] stands for.
pub(super) fn pieces(planned: &Planned, ru: RuId, with_cus: bool) -> [Piece; 3] {
    let cluster = planned.network.rus[ru].cluster;
    [Piece::Dus { cluster, with_cus }, Piece::Cu(ru, Direction::Up), Piece::Cu(ru, Direction::Down)]
}

/// The middle of each token. Those of one pool stand in a column at its side.
pub(super) fn places(view: &MapView, planned: &Planned, ru: RuId) -> [Point; 3] {
    let pools = pieces(planned, ru, false).map(|piece| piece.pool(&planned.network, &planned.placement));
    std::array::from_fn(|token| {
        let sharing = |pools: &[PoolId], pool| pools.iter().filter(|&&other| other == pool).count() as f64;
        let node = planned.network.pools[pools[token]].node.index();
        let outward = view.outward(node).x;
        let top_row = (1.0 - sharing(&pools, pools[token])) / 2.0;
        let row = top_row + sharing(&pools[..token], pools[token]);
        view.at(node)
            + Point::new((view.radius(node) + 6.0 + WIDTH / 2.0).copysign(outward), row * (HEIGHT + 2.0))
    })
}

pub(super) fn token_at(places: &[Point; 3], at: Point) -> Option<usize> {
    places
        .iter()
        .position(|&place| (at - place).x.abs() <= WIDTH / 2.0 && (at - place).y.abs() <= HEIGHT / 2.0 + 1.0)
}

pub(super) fn pool_near(view: &MapView, planned: &Planned, at: Point) -> Option<PoolId> {
    let off = |pool: PoolId| (view.at(planned.network.pools[pool].node.index()) - at).length();
    let near = planned.network.pools.indices().filter(|&pool| off(pool) <= DROP_REACH);
    near.min_by(|&a, &b| off(a).total_cmp(&off(b)))
}

pub(super) fn view(token: usize, at: Point) -> Html {
    html! {
        <g class="token" data-token={NAMES[token]} transform={translate(at)}>
            <rect x={(-WIDTH / 2.0).to_string()} y={(-HEIGHT / 2.0).to_string()} width={WIDTH.to_string()}
                height={HEIGHT.to_string()} rx="11" />
            <text>{ NAMES[token] }</text>
        </g>
    }
}
