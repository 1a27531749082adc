//! Streets, reduced to stretches of double track from junction to junction.

use super::geometry::{Xy, foot};
use super::schedule::Schedule;
use super::weave::{Streets, Walk};
use super::{Mode, Tally};
use petgraph::unionfind::UnionFind;
use std::collections::{BTreeMap, BTreeSet, HashMap};

/// Two tracks with one chainage: `a` is used with it, and `b` against it.
#[derive(Clone, Debug)]
pub struct Corridor {
    pub junctions: [usize; 2],
    pub mode: Mode,
    /// Each point with its chainage in whole metres.
    pub course: Vec<(Xy, f64)>,
}

impl Corridor {
    pub fn length_m(&self) -> f64 {
        self.course[self.course.len() - 1].1
    }

    /// The distance from a point, and the chainage that comes closest.
    pub fn closest(&self, point: Xy) -> (f64, f64) {
        let feet = self
            .course
            .windows(2)
            .map(|pair| (foot(point, pair[0].0, pair[1].0), pair[0].1, pair[1].1));
        feet.map(|((share, away_m), from_m, to_m)| {
            (away_m, (from_m + share * (to_m - from_m)).round())
        })
        .fold((f64::INFINITY, 0.0), |a, b| if b.0 < a.0 { b } else { a })
    }

    pub fn point_at(&self, at_m: f64) -> Xy {
        let next =
            self.course.partition_point(|point| point.1 < at_m).clamp(1, self.course.len() - 1);
        let (a, b) = (self.course[next - 1], self.course[next]);
        super::geometry::between(a.0, b.0, (at_m - a.1) / (b.1 - a.1))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Leg {
    pub corridor: usize,
    pub from_m: f64,
    pub to_m: f64,
}

impl Leg {
    pub fn track(&self) -> String {
        track_id(self.corridor, self.to_m < self.from_m)
    }
}

pub fn track_id(corridor: usize, is_against: bool) -> String {
    format!("T{}{}", corridor + 1, if is_against { 'b' } else { 'a' })
}

/// A pattern on the corridors.
#[derive(Clone, Debug, Default)]
pub struct Path {
    pub legs: Vec<Leg>,
    /// For each stop: its distance from the start, its track, and its chainage there.
    pub stops: Vec<(f64, String, f64)>,
}

#[derive(Default)]
pub struct Plan {
    pub junctions: Vec<Xy>,
    pub corridors: Vec<Corridor>,
    /// One for each pattern. It has no legs if the pattern goes nowhere.
    pub paths: Vec<Path>,
}

/// For each pattern, a label of those that it can share track with. Trams share any street; lines
/// of a metro or railway share track only if they run between the same two platforms.
fn layers(schedule: &Schedule) -> Vec<usize> {
    let (mut same, mut first_with) = (UnionFind::new(schedule.patterns.len()), HashMap::new());
    for (index, pattern) in schedule.patterns.iter().enumerate() {
        let hops = pattern
            .platforms
            .windows(2)
            .map(|pair| format!("{} {}", pair[0].min(pair[1]), pair[0].max(pair[1])));
        let keys = if pattern.mode == Mode::Tram {
            vec![String::new()]
        } else {
            hops.chain([format!("route {}", pattern.route_id)]).collect()
        };
        keys.into_iter().for_each(|key| {
            _ = same.union(index, *first_with.entry((pattern.mode, key)).or_insert(index))
        });
    }
    same.into_labeling()
}

impl Plan {
    pub fn new(schedule: &Schedule, tally: &mut Tally) -> Self {
        let (mut plan, mut members) = (
            Self { paths: vec![Path::default(); schedule.patterns.len()], ..Self::default() },
            BTreeMap::<usize, Vec<usize>>::new(),
        );
        layers(schedule)
            .into_iter()
            .enumerate()
            .for_each(|(pattern, layer)| members.entry(layer).or_default().push(pattern));
        for members in members.values() {
            let (mut streets, patterns) = (
                Streets::default(),
                members.iter().map(|index| &schedule.patterns[*index]).collect::<Vec<_>>(),
            );
            let shaped: Vec<Option<Walk>> =
                patterns.iter().map(|pattern| streets.follow_shape(pattern, schedule)).collect();
            let shapeless: Vec<_> = patterns
                .iter()
                .zip(&shaped)
                .filter(|pair| pair.1.is_none())
                .map(|pair| *pair.0)
                .collect();
            tally.add(
                "trips with no usable shape follow straight lines between stops",
                shapeless.iter().map(|pattern| pattern.trips()).sum(),
            );
            streets.connect_stops(&shapeless, schedule);
            let walks: Vec<Walk> = shaped
                .into_iter()
                .zip(&patterns)
                .map(|(walk, pattern)| {
                    walk.unwrap_or_else(|| streets.follow_stops(pattern, schedule))
                })
                .collect();
            let steps = plan.add_corridors(&streets, &walks, patterns[0].mode);
            members
                .iter()
                .zip(&walks)
                .for_each(|(pattern, walk)| plan.paths[*pattern] = path(walk, &steps));
        }
        plan
    }

    /// Gives the leg of each step from a node to the next.
    fn add_corridors(
        &mut self,
        streets: &Streets,
        walks: &[Walk],
        mode: Mode,
    ) -> HashMap<(usize, usize), Leg> {
        let mut used: BTreeMap<usize, BTreeSet<usize>> = BTreeMap::new();
        for pair in walks.iter().flat_map(|walk| walk.nodes.windows(2)) {
            used.entry(pair[0]).or_default().insert(pair[1]);
            used.entry(pair[1]).or_default().insert(pair[0]);
        }
        let reversals = walks
            .iter()
            .flat_map(|walk| walk.nodes.windows(3))
            .filter(|three| three[0] == three[2])
            .map(|three| three[1]);
        let mut cuts: BTreeSet<usize> = used
            .iter()
            .filter(|node| node.1.len() != 2)
            .map(|node| *node.0)
            .chain(reversals)
            .collect();
        let (mut steps, mut numbers) = (HashMap::new(), HashMap::new());
        // Junctions first; a ring that has none is opened at any node.
        for start in cuts.iter().chain(used.keys()).copied().collect::<Vec<_>>() {
            for second in used[&start].iter().copied() {
                if steps.contains_key(&(start, second)) {
                    continue;
                }
                cuts.insert(start);
                let mut chain = vec![start, second];
                while let [.., before, last] = chain[..]
                    && !cuts.contains(&last)
                {
                    chain.extend(used[&last].iter().find(|next| **next != before));
                }
                // A loop is cut in two, so that the ends of a track tell its direction.
                let middle = if chain[chain.len() - 1] == start { chain.len() / 2 } else { 0 };
                for part in
                    [&chain[..=middle], &chain[middle..]].into_iter().filter(|part| part.len() > 1)
                {
                    let junctions = [part[0], part[part.len() - 1]].map(|node| {
                        *numbers.entry(node).or_insert_with(|| {
                            self.junctions.push(streets.points[node]);
                            self.junctions.len() - 1
                        })
                    });
                    let (corridor, mut course, mut exact_m) =
                        (self.corridors.len(), vec![(streets.points[part[0]], 0.0)], 0.0);
                    for pair in part.windows(2) {
                        exact_m += streets.links[pair[0]][&pair[1]];
                        let from_m = course[course.len() - 1].1;
                        let to_m = f64::max(exact_m.round(), from_m + 1.0);
                        course.push((streets.points[pair[1]], to_m));
                        steps.extend([
                            ((pair[0], pair[1]), Leg { corridor, from_m, to_m }),
                            ((pair[1], pair[0]), Leg { corridor, from_m: to_m, to_m: from_m }),
                        ]);
                    }
                    self.corridors.push(Corridor { junctions, mode, course });
                }
            }
        }
        steps
    }

    pub fn length_km(&self) -> f64 {
        self.corridors.iter().map(Corridor::length_m).sum::<f64>() / 1000.0
    }
}

fn path(walk: &Walk, steps: &HashMap<(usize, usize), Leg>) -> Path {
    let (own, mut path) = (
        walk.nodes.windows(2).map(|pair| steps[&(pair[0], pair[1])]).collect::<Vec<_>>(),
        Path::default(),
    );
    let mut passed =
        own.first().map(|first| (0.0, first.track(), first.from_m)).into_iter().collect::<Vec<_>>();
    for step in own {
        passed.push((
            passed[passed.len() - 1].0 + (step.to_m - step.from_m).abs(),
            step.track(),
            step.to_m,
        ));
        match path
            .legs
            .last_mut()
            .filter(|last| last.track() == step.track() && last.to_m == step.from_m)
        {
            Some(last) => last.to_m = step.to_m,
            None => path.legs.push(step),
        }
    }
    path.stops = walk.stops.iter().filter_map(|position| passed.get(*position).cloned()).collect();
    path
}
