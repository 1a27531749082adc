//! Where the substations go: where a file says, or else by spacing and load.

use super::corridors::Plan;
use super::geometry::{Plane, distance};
use super::stops::Station;
use crate::error::{Log, Origin, Result};
use crate::limits;
use crate::study::input::{Dialect, Files, Sheet};
use petgraph::graph::{NodeIndex, UnGraph};
use std::collections::{BinaryHeap, HashMap};
use std::path::Path;

#[derive(Clone, Debug)]
pub struct Site {
    pub name: String,
    /// (corridor, chainage); a substation where lines cross feeds each of them.
    pub places: Vec<(usize, f64)>,
    pub is_proposed: bool,
}

/// Reads names and coordinates, and snaps them to the tracks.
pub fn given(path: &Path, plane: Plane, plan: &Plan, log: &mut Log) -> Result<Vec<Site>> {
    const SPELLINGS: [&[&str]; 3] =
        [&["name", "id", "substation"], &["lat", "latitude"], &["lon", "longitude", "lng"]];
    let file = Files::default().open(
        &path.to_string_lossy(),
        None,
        limits::TABLE_BYTES,
        &Origin::default(),
        log,
    )?;
    let known: Vec<_> = SPELLINGS
        .iter()
        .enumerate()
        .flat_map(|(i, keys)| keys.iter().map(move |key| (key.to_string(), i > 0)))
        .collect();
    let mut sheet = Sheet::open(&file, &Dialect::default(), &known)?;
    let [Some(name), Some(lat), Some(lon)] = SPELLINGS
        .map(|keys| keys.iter().find_map(|key| sheet.columns.iter().position(|own| own == key)))
    else {
        return Err(sheet
            .header
            .says(
                "a column is missing",
                "give each substation a `name`, a `lat` and a `lon` in degrees",
            )
            .into());
    };
    let (mut sites, networks) = (Vec::<Site>::new(), networks(plan));
    while sheet.advance()? && !log.is_full() {
        let read = sheet.check_width().and_then(|()| {
            Ok((
                sheet.text(name).into_owned(),
                sheet.number(lat, "lat")?.zip(sheet.number(lon, "lon")?),
            ))
        });
        let Some((name, degrees)) = log.keep(read) else { continue };
        let Some((latitude, longitude)) =
            degrees.filter(|_| !name.is_empty() && sites.iter().all(|site| site.name != name))
        else {
            log.error(sheet.origin().says(
                "this row has no coordinates, or no name of its own",
                "give each substation a different name, a `lat` and a `lon`",
            ));
            continue;
        };
        let mut near: Vec<_> = plan
            .corridors
            .iter()
            .enumerate()
            .map(|(index, corridor)| (corridor.closest(plane.xy(latitude, longitude)), index))
            .collect();
        near.sort_by(|a, b| a.0.0.total_cmp(&b.0.0));
        let away_m = near[0].0.0;
        if away_m > 2000.0 {
            log.error(sheet.origin().says(
                format!("`{name}` lies {:.1} km from the nearest track", away_m / 1000.0),
                "check that `lat` and `lon` are in degrees and not swapped",
            ));
        }
        let mut places: Vec<(usize, f64)> = Vec::new();
        for ((_, at_m), corridor) in near.into_iter().take_while(|place| place.0.0 < away_m + 50.0)
        {
            places.extend(
                places
                    .iter()
                    .all(|known| networks[known.0] != networks[corridor])
                    .then_some((corridor, at_m)),
            );
        }
        sites.push(Site { name, places, is_proposed: false });
    }
    log.check().map(|()| sites)
}

/// For each corridor, a label of all that are connected with it.
fn networks(plan: &Plan) -> Vec<usize> {
    let mut same = petgraph::unionfind::UnionFind::new(plan.junctions.len());
    plan.corridors
        .iter()
        .for_each(|corridor| _ = same.union(corridor.junctions[0], corridor.junctions[1]));
    plan.corridors.iter().map(|corridor| same.find(corridor.junctions[0])).collect()
}

/// Proposes substations for each network that has none, until no place is further from one than
/// its corridor's `reaches_m`. Each covers the worst place left, and as much else as it can.
pub fn propose(plan: &Plan, reaches_m: &[f64], stations: &[Station], sites: &mut Vec<Site>) {
    let networks = networks(plan);
    let served: Vec<usize> =
        sites.iter().flat_map(|site| &site.places).map(|place| networks[place.0]).collect();
    // Nodes are the junctions and a point every 100 m; a link weighs its share of the reach.
    let mut graph = UnGraph::<Option<(usize, f64)>, f64>::default();
    plan.junctions.iter().for_each(|_| _ = graph.add_node(None));
    for (index, corridor) in
        plan.corridors.iter().enumerate().filter(|corridor| !served.contains(&networks[corridor.0]))
    {
        let steps = (corridor.length_m() / 100.0).ceil().max(2.0);
        let inner: Vec<_> = (1..steps as usize)
            .map(|i| {
                graph.add_node(Some((index, (corridor.length_m() * i as f64 / steps).round())))
            })
            .collect();
        let chain = [
            vec![NodeIndex::new(corridor.junctions[0])],
            inner,
            vec![NodeIndex::new(corridor.junctions[1])],
        ]
        .concat();
        chain.windows(2).for_each(|pair| {
            _ = graph.add_edge(pair[0], pair[1], corridor.length_m() / steps / reaches_m[index])
        });
    }
    let mut gaps: Vec<f64> = graph
        .node_indices()
        .map(|node| if graph.neighbors(node).next().is_some() { f64::MAX } else { 0.0 })
        .collect();
    // The end of a line is fed from one side only, so it needs a substation sooner.
    let is_end = |node: usize| graph.neighbors(NodeIndex::new(node)).count() == 1;
    let lack =
        |gaps: &[f64], node: usize| gaps[node].min(1e6) - if is_end(node) { 0.6 } else { 1.0 };
    loop {
        let uncovered = (0..gaps.len()).filter(|node| lack(&gaps, *node) > 0.0);
        // Ends first, and then outwards from what is covered, which leaves no slivers between.
        let Some(worst) = uncovered
            .min_by(|a, b| is_end(*b).cmp(&is_end(*a)).then(gaps[*a].total_cmp(&gaps[*b])))
        else {
            break;
        };
        let gain = |node: usize| {
            within(&graph, node, 1.0).into_iter().filter(|other| lack(&gaps, other.0) > 0.0).count()
        };
        let options = within(&graph, worst, if is_end(worst) { 0.5 } else { 0.95 })
            .into_keys()
            .filter_map(|node| Some((node, graph[NodeIndex::new(node)]?)));
        let Some((node, (corridor, at_m))) =
            options.max_by_key(|option| (gain(option.0), option.0))
        else {
            gaps[worst] = 0.0;
            continue;
        };
        within(&graph, node, 4.0)
            .into_iter()
            .for_each(|(other, share)| gaps[other] = gaps[other].min(share));
        let at = plan.corridors[corridor].point_at(at_m);
        let nearest = stations
            .iter()
            .min_by(|a, b| distance(a.at, at).total_cmp(&distance(b.at, at)))
            .map_or("S", |station| &station.name);
        let mut names =
            (1..).map(|n| if n == 1 { nearest.into() } else { format!("{nearest} {n}") });
        let name = names
            .find(|name: &String| sites.iter().all(|site| site.name != *name))
            .unwrap_or_default();
        sites.push(Site { name, places: vec![(corridor, at_m)], is_proposed: true });
    }
}

/// The nodes within `most` of one, with their distances.
fn within<N>(graph: &UnGraph<N, f64>, from: usize, most: f64) -> HashMap<usize, f64> {
    use petgraph::visit::EdgeRef;
    let (mut found, mut open) = (HashMap::new(), BinaryHeap::from([(0_i64, from)]));
    while let Some((minus_millionths, node)) = open.pop() {
        let share = -minus_millionths as f64 / 1e6;
        if share <= most && !found.contains_key(&node) {
            found.insert(node, share);
            open.extend(graph.edges(NodeIndex::new(node)).map(|edge| {
                (minus_millionths - (1e6 * edge.weight()) as i64, edge.target().index())
            }));
        }
    }
    found
}
