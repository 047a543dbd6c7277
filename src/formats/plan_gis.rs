//! A plan by the user's own ids, names and places: a table for a spreadsheet, and GeoJSON for a GIS.

use serde_json::{Value, json};

use super::csv::{self, Cell};
use crate::network::{ArcId, Network, NodeId, PoolId, RuId};
use crate::plan::{Evaluation, Placement};
use crate::scenario::{Assumed, Kind, Node, Scenario, Section, layout};
use crate::words::rounded;

/// A checked placement, with the scenario that its network was made from.
#[derive(Clone, Copy)]
pub(crate) struct Deployment<'a> {
    pub scenario: &'a Scenario,
    pub network: &'a Network,
    pub placement: &'a Placement,
    pub evaluation: &'a Evaluation,
}

type Fields = Vec<(&'static str, Cell)>;

impl<'a> Deployment<'a> {
    pub fn node(&self, node: NodeId) -> &'a Node {
        &self.scenario.nodes[node.index()]
    }

    pub fn pool(&self, pool: PoolId) -> &'a Node {
        self.node(self.network.pools[pool].node)
    }

    /// The traffic in the link's busier direction.
    pub fn link_gbps(&self, link: usize) -> f64 {
        let arc = ArcId::new(2 * link);
        self.evaluation.arc_gbps[arc].max(self.evaluation.arc_gbps[arc.reversed()])
    }

    /// The latency of the slower of the RU's two fronthaul flows.
    pub fn fronthaul_us(&self, ru: RuId) -> Option<f64> {
        let flows = &self.evaluation.flows[self.evaluation.flows.partition_point(|flow| flow.ru < ru)..];
        let own =
            flows.iter().take_while(|flow| flow.ru == ru).filter(|flow| flow.section == Section::Fronthaul);
        own.map(|flow| flow.latency_us()).reduce(f64::max)
    }

    fn ru_fields(&self, ru: RuId) -> Fields {
        let (network, hosts) = (self.network, self.placement.0[ru]);
        let id = |pool| Cell::from(network.pool_name(pool));
        let mut fields = vec![
            ("cluster", network.clusters[network.rus[ru].cluster].name.as_str().into()),
            ("du_pool", id(hosts.du)),
            ("du_pool_name", self.pool(hosts.du).name.clone().into()),
            ("cu_up_pool", id(hosts.cu[0])),
            ("cu_down_pool", id(hosts.cu[1])),
            ("fronthaul_us", self.fronthaul_us(ru).map(|us| rounded(us, 6)).into()),
            ("fronthaul_limit_us", network.profile_of(ru).fronthaul.limit_us.into()),
        ];
        if network.has_standbys {
            let keys = ["standby_du_pool", "standby_cu_up_pool", "standby_cu_down_pool"];
            fields.extend(
                (0..3).map(|unit| (keys[unit], hosts.standby.map(|units| id(units.pools()[unit])).into())),
            );
        }
        fields
    }

    fn pool_fields(&self, id: PoolId) -> Fields {
        let (pool, used) = (self.network.pools[id], self.evaluation.pool_use[id]);
        vec![
            ("in_use", if used.in_use() { "yes" } else { "no" }.into()),
            ("load_pu", rounded(used.load, 6).into()),
            ("capacity_pu", pool.capacity.into()),
            ("cost", pool.cost.into()),
        ]
    }

    /// A row for each RU.
    pub fn table(&self) -> String {
        let row = |ru: RuId| {
            let node = self.node(self.network.rus[ru].node);
            let own = [
                ("ru", node.id.as_str().into()),
                ("name", node.name.clone().into()),
                ("lat", node.lat.into()),
                ("lon", node.lon.into()),
            ];
            own.into_iter().chain(self.ru_fields(ru)).unzip::<_, Cell, Vec<_>, Vec<_>>()
        };
        let header = self.network.rus.indices().next().map_or(vec!["ru"], |ru| row(ru).0);
        csv::write(&header, self.network.rus.indices().map(|ru| row(ru).1))
    }

    /// Each node and link, and a line from each RU to its DUs' pool. An RU or a pool with no place takes its switch's.
    pub fn geojson(&self) -> Result<String, String> {
        let (nodes, network) = (&self.scenario.nodes, self.network);
        if nodes.iter().all(|node| node.place().is_none()) {
            return Err("no node has `lat` and `lon`, so the plan cannot be written as GeoJSON".into());
        }
        let hubs = layout::hubs(self.scenario);
        let place = |node: NodeId| {
            let hub = hubs[node.index()].filter(|_| self.node(node).kind != Kind::Dc);
            self.node(node).place().or_else(|| nodes[hub?].place())
        };
        let line =
            |a, b| place(a).zip(place(b)).map(|(a, b)| json!({"type": "LineString", "coordinates": [a, b]}));
        let id = |node| Cell::from(self.node(node).id.as_str());

        let points = network.nodes.indices().map(|at| {
            let node = self.node(at);
            let kind = ["switch", "pool", "ru", "dc"][node.kind as usize];
            let mut fields = vec![
                ("id", id(at)),
                ("kind", kind.into()),
                ("name", node.name.clone().into()),
                assumed(&node.assumed),
            ];
            fields.extend(network.ru_at(at).into_iter().flat_map(|ru| self.ru_fields(ru)));
            fields.extend(network.pool_at(at).into_iter().flat_map(|pool| self.pool_fields(pool)));
            feature(fields, place(at).map(|place| json!({"type": "Point", "coordinates": place})))
        });
        let links = self.scenario.links.iter().enumerate().map(|(index, link)| {
            let arc = network.arcs[2 * index];
            let fields = vec![
                ("kind", "link".into()),
                ("a", id(arc.from)),
                ("b", id(arc.to)),
                ("km", link.km.into()),
                ("rate_gbps", link.gbps.into()),
                ("traffic_gbps", rounded(self.link_gbps(index), 6).into()),
                assumed(&link.assumed),
            ];
            feature(fields, line(arc.from, arc.to))
        });
        let homings = self.placement.0.iter_enumerated().map(|(ru, hosts)| {
            let (ru, pool) = (network.rus[ru].node, network.pools[hosts.du].node);
            feature(vec![("kind", "homing".into()), ("ru", id(ru)), ("du_pool", id(pool))], line(ru, pool))
        });
        let features = points.chain(links).chain(homings).collect::<Vec<_>>().join(",\n");
        Ok(format!(
            "{{\"type\":\"FeatureCollection\",\"name\":{},\"features\":[\n{features}\n]}}\n",
            json!(self.scenario.name)
        ))
    }
}

fn assumed(record: &Assumed) -> (&'static str, Cell) {
    let words: Vec<_> = record.iter().map(|assumption| assumption.name()).collect();
    ("assumed", (!words.is_empty()).then(|| words.join(" ")).into())
}

fn feature(fields: Fields, geometry: Option<Value>) -> String {
    let property = |(key, cell)| match cell {
        Cell::Text(text) => Some(format!("\"{key}\":{}", json!(text))),
        Cell::Number(number) => Some(format!("\"{key}\":{}", json!(number))),
        Cell::Empty => None,
    };
    let properties = fields.into_iter().filter_map(property).collect::<Vec<_>>().join(",");
    format!("{{\"type\":\"Feature\",\"properties\":{{{properties}}},\"geometry\":{}}}", json!(geometry))
}
