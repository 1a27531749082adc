//! One graph of streets for many patterns: a pattern follows the track that is there, and lays
//! new track only where there is none.

use super::geometry::{Xy, cosine, distance, fermat, resampled};
use super::schedule::{Pattern, Schedule};
use std::collections::{BTreeMap, BinaryHeap, HashMap};

/// Shapes are followed in steps of this.
const STEP_M: f64 = 15.0;
/// A shape joins track that is this near and parallel, and stays on it until it is further than the second.
const JOIN_M: f64 = 28.0;
const LEAVE_M: f64 = 45.0;
/// The shapes of a metro or railway are coarse, and its lines do not share streets by chance.
const LEAVE_OWN_WAY_M: f64 = 150.0;
/// A shape that strays for no more steps than this has not left the track.
const STRAY_STEPS: usize = 6;

#[derive(Default)]
pub struct Streets {
    pub points: Vec<Xy>,
    /// For each node, its neighbours with the length to each.
    pub links: Vec<BTreeMap<usize, f64>>,
    tiles: HashMap<(i32, i32), Vec<usize>>,
    node_of_platform: HashMap<usize, usize>,
    node_of_station: HashMap<usize, usize>,
}

/// A pattern's way over the streets, and the position in it of each stop.
#[derive(Clone, Debug, Default)]
pub struct Walk {
    pub nodes: Vec<usize>,
    pub stops: Vec<usize>,
}

fn tile(at: Xy) -> (i32, i32) {
    ((at.0 / 64.0).floor() as i32, (at.1 / 64.0).floor() as i32)
}

impl Streets {
    fn add(&mut self, at: Xy) -> usize {
        self.tiles.entry(tile(at)).or_default().push(self.points.len());
        self.points.push(at);
        self.links.push(BTreeMap::new());
        self.points.len() - 1
    }

    fn link(&mut self, a: usize, b: usize, stretch: f64) {
        let length_m = (stretch * distance(self.points[a], self.points[b])).max(1.0);
        if a != b {
            self.links[a].insert(b, length_m);
            self.links[b].insert(a, length_m);
        }
    }

    fn unlink(&mut self, a: usize, b: usize) {
        self.links[a].remove(&b);
        self.links[b].remove(&a);
    }

    /// The nodes within 64 m of a point, and some beyond.
    fn near(&self, at: Xy) -> impl Iterator<Item = usize> + '_ {
        let (x, y) = tile(at);
        (0..9)
            .filter_map(move |i| self.tiles.get(&(x + i % 3 - 1, y + i / 3 - 1)))
            .flatten()
            .copied()
    }

    fn nearest(&self, at: Xy, nodes: impl Iterator<Item = usize>, within_m: f64) -> Option<usize> {
        let away = |node: &usize| distance(self.points[*node], at);
        nodes.filter(|node| away(node) <= within_m).min_by(|a, b| away(a).total_cmp(&away(b)))
    }

    /// For each node within reach, the node before it on the shortest way there.
    fn reach(&self, from: usize, most_m: f64) -> BTreeMap<usize, usize> {
        let (mut before, mut open) = (BTreeMap::new(), BinaryHeap::from([(0_i64, from, from)]));
        while let Some((minus_mm, node, previous)) = open.pop() {
            if -minus_mm as f64 <= 1000.0 * most_m && !before.contains_key(&node) {
                before.insert(node, previous);
                open.extend(
                    self.links[node]
                        .iter()
                        .map(|(next, metres)| (minus_mm - (1000.0 * metres) as i64, *next, node)),
                );
            }
        }
        before
    }

    /// The nodes after the start, up to and with `to`.
    fn way(before: &BTreeMap<usize, usize>, to: usize) -> Vec<usize> {
        let mut nodes: Vec<usize> = std::iter::successors(Some(to), |node| {
            before.get(node).copied().filter(|previous| previous != node)
        })
        .collect();
        nodes.pop();
        nodes.reverse();
        nodes
    }

    /// `None` if the pattern has no shape that passes its stops.
    pub fn follow_shape(&mut self, pattern: &Pattern, schedule: &Schedule) -> Option<Walk> {
        let stops: Vec<Xy> =
            pattern.platforms.iter().map(|platform| schedule.platforms[*platform].at).collect();
        let length_m: f64 = pattern.shape.windows(2).map(|pair| distance(pair[0], pair[1])).sum();
        let forward = resampled(Some(&pattern.shape).filter(|_| length_m < 1e6)?, STEP_M);
        let backward = forward.iter().rev().copied().collect();
        let fits = [forward, backward]
            .into_iter()
            .filter_map(|samples| Some((locate(&stops, &samples)?, samples)));
        let ((_, at_samples), samples) = fits.min_by(|a, b| a.0.0.total_cmp(&b.0.0))?;
        let (nodes, positions) = self.trace(
            &samples[at_samples[0]..=at_samples[stops.len() - 1]],
            if pattern.mode == super::Mode::Tram { LEAVE_M } else { LEAVE_OWN_WAY_M },
        );
        let mut marks: Vec<usize> = Vec::new();
        for (platform, sample) in pattern.platforms.iter().zip(&at_samples) {
            // A platform stays where the first pattern put it.
            let (own, least) =
                (positions[sample - at_samples[0]], marks.last().copied().unwrap_or(0));
            let known = *self.node_of_platform.entry(*platform).or_insert(nodes[own]);
            marks.push(
                (own.saturating_sub(8)..nodes.len().min(own + 9))
                    .filter(|i| nodes[*i] == known)
                    .min_by_key(|i| i.abs_diff(own))
                    .unwrap_or(own)
                    .max(least),
            );
        }
        let mut walk = Walk { nodes: vec![nodes[marks[0]]], stops: vec![0] };
        for hop in marks.windows(2) {
            // Going back over the same link between two stops is an artefact of the matching.
            let start = walk.nodes.len() - 1;
            for node in &nodes[hop[0] + 1..=hop[1]] {
                if walk.nodes.len() > start + 1 && walk.nodes[walk.nodes.len() - 2] == *node {
                    walk.nodes.pop();
                } else {
                    walk.nodes.push(*node);
                }
            }
            walk.stops.push(walk.nodes.len() - 1);
        }
        Some(walk)
    }

    /// The nodes along the samples, and for each sample its position among them.
    fn trace(&mut self, samples: &[Xy], leave_m: f64) -> (Vec<usize>, Vec<usize>) {
        let (mut nodes, mut positions, mut on_track): (Vec<usize>, Vec<usize>, bool) =
            (Vec::new(), Vec::new(), false);
        for (i, at) in samples.iter().enumerate() {
            let strayed = i - positions.len();
            let reachable = nodes
                .last()
                .map(|last| self.reach(*last, 80.0 + 1.5 * STEP_M * strayed as f64))
                .unwrap_or_default();
            let staying =
                self.nearest(*at, reachable.keys().copied(), leave_m).filter(|_| on_track);
            let joining = || {
                // What was laid just now is no track to join; nor is one that is only crossed.
                let matched = |k: usize| {
                    self.parallel(samples, k, |node| on_track || !reachable.contains_key(node))
                };
                matched(i)
                    .filter(|_| (i + 1..samples.len().min(i + 4)).all(|k| matched(k).is_some()))
            };
            let found = staying.or_else(joining);
            if let Some(node) = found.filter(|node| on_track && reachable.contains_key(node)) {
                nodes.extend(Self::way(&reachable, node));
            } else if found.is_some() || !on_track || strayed >= STRAY_STEPS {
                for (k, sample) in samples[..=i].iter().enumerate().skip(positions.len()) {
                    let node = found.filter(|_| k == i).unwrap_or_else(|| self.add(*sample));
                    nodes.last().into_iter().for_each(|last| self.link(*last, node, 1.0));
                    nodes.push(node);
                    positions.push(nodes.len() - 1);
                }
                on_track = found.is_some();
            } else {
                continue;
            }
            positions.resize(i + 1, nodes.len() - 1);
        }
        positions.resize(samples.len(), nodes.len() - 1);
        (nodes, positions)
    }

    fn parallel(
        &self,
        samples: &[Xy],
        i: usize,
        allowed: impl Fn(&usize) -> bool,
    ) -> Option<usize> {
        let heading = [samples[i.saturating_sub(1)], samples[(i + 1).min(samples.len() - 1)]];
        let runs_along = |node: &usize| {
            self.links[*node]
                .keys()
                .any(|next| cosine(heading, [self.points[*node], self.points[*next]]).abs() > 0.8)
        };
        self.nearest(samples[i], self.near(samples[i]).filter(allowed).filter(runs_along), JOIN_M)
    }

    /// Lays straight track between stations, the short hops first, so that a trip which skips
    /// stops finds the street already there.
    pub fn connect_stops(&mut self, patterns: &[&Pattern], schedule: &Schedule) {
        let first_new = self.points.len();
        let mut hops: BTreeMap<(usize, usize), Option<f64>> = BTreeMap::new();
        for pattern in patterns {
            let nodes: Vec<usize> = pattern
                .platforms
                .iter()
                .map(|platform| {
                    self.station_node(schedule.station_of[*platform], schedule, first_new)
                })
                .collect();
            for (pair, given_m) in nodes.windows(2).zip(&pattern.hops_m) {
                let known = hops.entry((pair[0].min(pair[1]), pair[0].max(pair[1]))).or_default();
                *known = known.or(*given_m);
            }
        }
        let mut hops: Vec<_> = hops
            .into_iter()
            .map(|((a, b), given_m)| (distance(self.points[a], self.points[b]), a, b, given_m))
            .collect();
        hops.sort_by(|x, y| x.0.total_cmp(&y.0));
        for (straight_m, a, b, given_m) in hops {
            let detour_m = (1.3 * straight_m + 80.0).max(
                given_m
                    .map_or(if straight_m > 1500.0 { 1.6 * straight_m } else { 0.0 }, |metres| {
                        1.15 * metres + 80.0
                    }),
            );
            if !self.reach(a, detour_m).contains_key(&b) {
                self.link(
                    a,
                    b,
                    given_m.map_or(1.0, |metres| (metres / straight_m).clamp(1.0, 1.6)),
                );
            }
        }
        (first_new..self.points.len()).for_each(|node| while self.share_street(node, first_new) {});
    }

    fn station_node(&mut self, station: usize, schedule: &Schedule, first_new: usize) -> usize {
        let at = schedule.stations[station].at;
        let known = self
            .node_of_station
            .get(&station)
            .copied()
            .or_else(|| self.nearest(at, self.near(at).filter(|node| *node < first_new), 60.0));
        let node = known.unwrap_or_else(|| self.add(at));
        *self.node_of_station.entry(station).or_insert(node)
    }

    /// Where two links leave a station at a sharp angle, or three stations form a small triangle,
    /// there is one street with a junction between the stops.
    fn share_street(&mut self, node: usize, first_new: usize) -> bool {
        let (at, neighbours) = (
            self.points[node],
            self.links[node]
                .keys()
                .copied()
                .filter(|other| *other >= first_new)
                .collect::<Vec<_>>(),
        );
        let pairs = neighbours
            .iter()
            .enumerate()
            .flat_map(|(i, a)| neighbours[..i].iter().map(move |b| (*a, *b)));
        let sharpness =
            |&(a, b): &(usize, usize)| cosine([at, self.points[a]], [at, self.points[b]]);
        let is_triangle = |&(a, b): &(usize, usize)| {
            [(a, b), (node, a), (node, b)]
                .iter()
                .all(|(x, y)| self.links[*x].get(y).is_some_and(|metres| *metres < 1500.0))
        };
        let Some((a, b)) = pairs
            .filter(|pair| is_triangle(pair) || sharpness(pair) > 0.8)
            .max_by(|x, y| sharpness(x).total_cmp(&sharpness(y)))
        else {
            return false;
        };
        let meeting = fermat([node, a, b].map(|corner| self.points[corner]));
        let hub = self.nearest(meeting, [node, a, b].into_iter(), 40.0);
        if hub == Some(node) && !self.links[a].contains_key(&b) {
            return false;
        }
        let hub = hub.unwrap_or_else(|| self.add(meeting));
        [(a, b), (node, a), (node, b)]
            .into_iter()
            .filter(|pair| pair.0 != hub && pair.1 != hub)
            .for_each(|(x, y)| self.unlink(x, y));
        [node, a, b]
            .into_iter()
            .filter(|corner| !self.links[hub].contains_key(corner))
            .collect::<Vec<_>>()
            .into_iter()
            .for_each(|corner| self.link(hub, corner, 1.0));
        true
    }

    /// After [`Self::connect_stops`].
    pub fn follow_stops(&self, pattern: &Pattern, schedule: &Schedule) -> Walk {
        let nodes: Vec<usize> = pattern
            .platforms
            .iter()
            .map(|platform| self.node_of_station[&schedule.station_of[*platform]])
            .collect();
        let mut walk = Walk { nodes: vec![nodes[0]], stops: vec![0] };
        for pair in nodes.windows(2) {
            let reaches = [2.0, 8.0, f64::INFINITY].map(|times| {
                times * (distance(self.points[pair[0]], self.points[pair[1]]) + 300.0)
            });
            let before = reaches
                .into_iter()
                .map(|most_m| self.reach(pair[0], most_m))
                .find(|before| before.contains_key(&pair[1]))
                .unwrap_or_default();
            walk.nodes.extend(Self::way(&before, pair[1]));
            walk.stops.push(walk.nodes.len() - 1);
        }
        walk
    }
}

/// The samples nearest to the stops, in order, and the sum of their distances. `None` if a stop
/// lies far off the shape.
fn locate(stops: &[Xy], samples: &[Xy]) -> Option<(f64, Vec<usize>)> {
    let mut costs = vec![0.0; samples.len()];
    let mut choices: Vec<Vec<u32>> = Vec::new();
    for stop in stops {
        let mut best = (f64::INFINITY, 0);
        let step = |(i, cost): (usize, &mut f64)| {
            best = if *cost < best.0 { (*cost, i as u32) } else { best };
            *cost = best.0 + distance(*stop, samples[i]);
            best.1
        };
        choices.push(costs.iter_mut().enumerate().map(step).collect());
    }
    let last = (0..samples.len()).min_by(|a, b| costs[*a].total_cmp(&costs[*b]))?;
    let mut chosen: Vec<usize> = choices
        .iter()
        .rev()
        .scan(last, |sample, before| Some(std::mem::replace(sample, before[*sample] as usize)))
        .collect();
    chosen.reverse();
    (chosen[0] < last
        && chosen.iter().zip(stops).all(|(sample, stop)| distance(*stop, samples[*sample]) < 400.0))
    .then_some((costs[last], chosen))
}
