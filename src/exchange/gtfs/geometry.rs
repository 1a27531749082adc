//! Points on a local plane, in metres.

pub type Xy = (f64, f64);

pub fn distance(a: Xy, b: Xy) -> f64 {
    ((a.0 - b.0).powi(2) + (a.1 - b.1).powi(2)).sqrt()
}

pub fn between(a: Xy, b: Xy, share: f64) -> Xy {
    (a.0 + share * (b.0 - a.0), a.1 + share * (b.1 - a.1))
}

/// The cosine of the angle between two directions, each from its first point to its second.
pub fn cosine([a, b]: [Xy; 2], [c, d]: [Xy; 2]) -> f64 {
    ((b.0 - a.0) * (d.0 - c.0) + (b.1 - a.1) * (d.1 - c.1))
        / (distance(a, b) * distance(c, d)).max(1e-9)
}

/// The share of the way from a to b that comes closest to the point, and how close.
pub fn foot(point: Xy, a: Xy, b: Xy) -> (f64, f64) {
    let share = (cosine([a, b], [a, point]) * distance(a, point) / distance(a, b).max(1e-9))
        .clamp(0.0, 1.0);
    (share, distance(point, between(a, b, share)))
}

/// An equirectangular projection, true to a few parts in a thousand across a city.
#[derive(Clone, Copy, Debug)]
pub struct Plane {
    pub latitude: f64,
    pub longitude: f64,
}

impl Plane {
    pub fn xy(&self, latitude: f64, longitude: f64) -> Xy {
        const METRES_PER_DEGREE: f64 = 111_195.0;
        let east = (longitude - self.longitude + 540.0).rem_euclid(360.0) - 180.0;
        (
            east * METRES_PER_DEGREE * self.latitude.to_radians().cos(),
            (latitude - self.latitude) * METRES_PER_DEGREE,
        )
    }
}

/// Points at even steps along a line, with both of its ends.
pub fn resampled(line: &[Xy], step_m: f64) -> Vec<Xy> {
    let (mut points, mut next_m) = (Vec::new(), 0.0);
    for pair in line.windows(2) {
        let length_m = distance(pair[0], pair[1]);
        while next_m < length_m {
            points.push(between(pair[0], pair[1], next_m / length_m));
            next_m += step_m;
        }
        next_m -= length_m;
    }
    points.extend(line.last().filter(|_| next_m < step_m / 2.0));
    points
}

/// The inner points that keep a line within `tolerance_m` of itself (Douglas and Peucker).
pub fn bends(line: &[Xy], tolerance_m: f64) -> Vec<Xy> {
    let (mut kept, mut open) = (Vec::new(), vec![(0, line.len() - 1)]);
    while let Some((first, last)) = open.pop() {
        let off = (first + 1..last)
            .map(|i| (i, foot(line[i], line[first], line[last]).1))
            .max_by(|a, b| a.1.total_cmp(&b.1));
        if let Some((furthest, _)) = off.filter(|off| off.1 > tolerance_m) {
            kept.push(furthest);
            open.extend([(first, furthest), (furthest, last)]);
        }
    }
    kept.sort_unstable();
    kept.into_iter().map(|i| line[i]).collect()
}

/// The point with the least sum of distances to three others (Weiszfeld's iteration).
pub fn fermat(corners: [Xy; 3]) -> Xy {
    let mean = |weights: [f64; 3]| {
        let total: f64 = weights.iter().sum();
        corners.iter().zip(weights).fold((0.0, 0.0), |sum, (corner, w)| {
            (sum.0 + corner.0 * w / total, sum.1 + corner.1 * w / total)
        })
    };
    (0..100).fold(mean([1.0; 3]), |point, _| {
        mean(corners.map(|corner| 1.0 / distance(point, corner).max(0.1)))
    })
}
