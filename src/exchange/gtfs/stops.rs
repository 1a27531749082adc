//! Platforms, gathered into stations.

use super::geometry::{Xy, between, distance};
use petgraph::unionfind::UnionFind;

#[derive(Clone, Debug)]
pub struct Platform {
    pub name: String,
    pub parent: Option<String>,
    pub at: Xy,
}

#[derive(Clone, Debug)]
pub struct Station {
    pub name: String,
    pub at: Xy,
}

/// Without what feeds add for a platform or a direction: "Main St (N)" is "Main St".
fn plain(name: &str) -> String {
    let name = name.split_whitespace().collect::<Vec<_>>().join(" ");
    match name.strip_suffix(')').and_then(|rest| rest.rsplit_once('(')) {
        Some((stem, mark)) if mark.chars().count() <= 3 && !stem.trim().is_empty() => {
            stem.trim().into()
        }
        _ => name,
    }
}

/// The stations, and the station of each platform.
pub fn stations(platforms: &[Platform]) -> (Vec<Station>, Vec<usize>) {
    let (names, mut same) = (
        platforms.iter().map(|platform| plain(&platform.name)).collect::<Vec<_>>(),
        UnionFind::new(platforms.len()),
    );
    for (i, a) in platforms.iter().enumerate() {
        for (j, b) in
            platforms[..i].iter().enumerate().filter(|(_, b)| (a.at.0 - b.at.0).abs() < 350.0)
        {
            let akin = names[i] == names[j] || a.parent.is_some() && a.parent == b.parent;
            if distance(a.at, b.at) < if akin { 350.0 } else { 30.0 } {
                same.union(i, j);
            }
        }
    }
    let (labels, mut numbers) = (same.into_labeling(), std::collections::HashMap::new());
    let (mut stations, mut counts) = (Vec::<Station>::new(), Vec::new());
    let mut station_of = |(i, platform): (usize, &Platform)| {
        let number = *numbers.entry(labels[i]).or_insert(stations.len());
        if number == stations.len() {
            stations.push(Station { name: names[i].clone(), at: platform.at });
            counts.push(0.0);
        }
        counts[number] += 1.0;
        stations[number].at = between(stations[number].at, platform.at, 1.0 / counts[number]);
        number
    };
    let of_platform = platforms.iter().enumerate().map(&mut station_of).collect();
    (stations, of_platform)
}
