//! The shortcuts of planning on random lines. The expected values come from the plain path:
//! [`running_s`] drives the whole equation of motion over each hop's own course, in every trial.

use super::course::Course;
use super::motion::Style;
use super::pacing::{Pacing, running_s};
use super::stopwatch::Stopwatch;
use super::terrain::Terrain;
use crate::study::{Driving, Route, Study, Train};
use crate::traffic::Plan;
use fastrand::Rng;

const STOCK: [&str; 4] = ["tram", "metro", "unit-3kv", "podoski"];

/// A track of 6 km with gradients, speed limits and tunnels here and there.
fn random_study(random: &mut Rng, steepest_permille: i32, more: &str) -> Study {
    let stock = STOCK[random.usize(0..STOCK.len())];
    let mut text = format!(
        "format = 1\nname = 'x'\nnominal_v = 750\n\
         substation = {{ id = 'S', no_load_v = 750, internal_ohm = 0 }}\n\
         track = {{ id = 't', from = 'a', to = 'b', length_m = 6000, \
         line_ohm_per_km = 0.1, rail_ohm_per_km = 0.02 }}\n\
         stock = {{ id = 'x', type = '{stock}' }}\n{more}\n"
    );
    for start_m in (0..6000).step_by(500) {
        let keys = match random.u8(0..7) {
            0 | 1 => {
                let permille = random.i32(-steepest_permille..=steepest_permille);
                format!("gradient_permille = {permille}")
            }
            2 => format!("speed_limit_kmh = {}", 15 * random.u8(1..3)),
            3 => "tunnel = true".into(),
            _ => continue,
        };
        let from_m = start_m + 245 * random.i32(0..2);
        let to_m = start_m + 495;
        text += &format!("[[stretch]]\ntrack = 't'\nfrom_m = {from_m}\nto_m = {to_m}\n{keys}\n");
    }
    Study::from_toml(&text, "").unwrap()
}

fn driven_s(train: &Train, course: &Course, style: Style) -> f64 {
    running_s(train, course, style).unwrap_or(f64::INFINITY)
}

fn by_plain_bisection(train: &Train, course: &Course, target_s: f64) -> Style {
    let pacing = Pacing {
        length_m: course.length_m(),
        max_speed_m_per_s: train.max_speed_m_per_s,
        fastest_s: driven_s(train, course, Style::FLAT_OUT),
        target_s,
        running_s: |style| driven_s(train, course, style),
    };
    pacing.style()
}

#[test]
fn the_stopwatch_shows_the_time_that_driving_takes() {
    let mut random = Rng::with_seed(1);
    let mut arrivals = 0;
    let mut stalls = 0;
    for _ in 0..200 {
        let study = random_study(&mut random, 70, "");
        let train = study.stock.iter().find(|stock| stock.id == "x").unwrap().train.as_ref();
        let train = train.unwrap();
        let terrain = Terrain::new(&study, &Route::along(&study.tracks, 0.into()), train).unwrap();
        let from_m = 3000.0 * random.f64();
        let length_m = 1.0 + 2900.0 * random.f64().powi(2);
        let Ok(course) = Course::new(&terrain, train, from_m, from_m + length_m) else { continue };

        let mut stopwatch = Stopwatch::new(train, &course);
        for _ in 0..10 {
            let coasting = Style::coasting_from(1.1 * length_m * random.f64());
            let cruising = Style::cruising_at(train.max_speed_m_per_s * random.f64());
            for style in [Style::FLAT_OUT, coasting, cruising] {
                let expected_s = driven_s(train, &course, style);
                let shown_s = stopwatch.running_s(style);
                if expected_s.is_finite() {
                    arrivals += 1;
                    let error = (shown_s / expected_s - 1.0).abs();
                    assert!(error < 1e-6, "{style:?}: {shown_s} s against {expected_s} s");
                } else {
                    stalls += 1;
                    assert_eq!(shown_s, f64::INFINITY, "{style:?}");
                }
            }
        }
    }
    assert!(arrivals > 3000 && stalls > 100, "{arrivals} arrivals and {stalls} stalls");
}

/// The stops are 500 m apart, so that many hops have one shape, and others nearly so.
#[test]
fn shared_hops_are_paced_as_each_would_be_by_itself() {
    let mut random = Rng::with_seed(2);
    let stops_m: Vec<u32> = (500..6000).step_by(500).collect();
    for _ in 0..30 {
        let mut services = String::new();
        for id in 0..3 {
            let times_s: Vec<u32> = (0..12).map(|_| 40 + 6 * random.u32(0..12)).collect();
            services += &format!(
                "[[service]]\nid = 's{id}'\nroute = 't'\nstock = 'x'\nheadway_s = 600\n\
                 dwell_s = 20\nstops_m = {stops_m:?}\nrunning_s = {times_s:?}\n"
            );
        }
        let study = random_study(&mut random, 15, &services);
        let plan = Plan::new(&study).unwrap();

        for (service, stages) in study.services.iter().zip(&plan.stages) {
            let train = study.train(service);
            let journey = &service.journeys[0];
            let terrain = Terrain::new(&study, &journey.route, train).unwrap();
            for stage in stages.iter() {
                let [from, to] = stage.ends(service);
                let course = Course::new(&terrain, train, from.distance_m, to.distance_m).unwrap();
                let Driving::Take { seconds } = journey.driving[stage.stop] else {
                    panic!("each hop has a running time");
                };
                assert_eq!(stage.hop.style, by_plain_bisection(train, &course, seconds));
            }
        }
    }
}
