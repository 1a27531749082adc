//! Train runs, gradients and delays.

use crate::output::{Cell, Table, row};
use crate::report::findings::trains::reference_v;
use crate::report::wording::values::yes_or_no;
use crate::simulation::RunResults;
use crate::study::{Service, Study};
use crate::traffic::{Plan, Stage, TUNNEL_GRIP};

const JOULES_PER_KWH: f64 = 3.6e6;

const RUN_COLUMNS: &str = "service, part, from, to, length_m, running_s, standing_s, energy_kwh, \
                           regenerated_kwh, kwh_per_km, wh_per_tonne_km, charge_as, wheel_kwh, \
                           brake_kwh, resistance_kwh, climb_kwh";
/// The position of `part` among them.
const PART_COLUMN: usize = 1;

const GRADIENT_COLUMNS: &str = "service, stock, mass_t, ruling_permille, ruling_tunnel_permille, \
                                steepest_permille, steepest_at, must_rush";
/// The position of `must_rush` among them.
const MUST_RUSH_COLUMN: usize = 7;

/// What a row of the runs covers.
#[derive(Clone, Copy)]
enum Part {
    /// From one stop to the next.
    Hop,
    /// All hops of a service, with its dwells.
    Trip,
}

impl Part {
    fn word(self) -> &'static str {
        match self {
            Self::Hop => "hop",
            Self::Trip => "trip",
        }
    }
}

/// A row for each hop, and one for each service as a whole.
pub fn runs(study: &Study, plan: &Plan) -> Table {
    let mut rows = Vec::new();
    for (service, stages) in study.services.iter().zip(&plan.stages) {
        for hop in stages.chunks(1) {
            rows.push(run_row(study, service, hop, Part::Hop));
        }
        rows.push(run_row(study, service, stages, Part::Trip));
    }
    Table::new(RUN_COLUMNS, rows)
}

/// The rows of [`runs`] that cover a whole trip.
pub fn whole_trips(runs: &Table) -> Table {
    let trip = Cell::from(Part::Trip.word());
    runs.filtered(|row| row[PART_COLUMN] == trip)
}

fn run_row(study: &Study, service: &Service, stages: &[Stage], part: Part) -> Vec<Cell> {
    let train = study.train(service);
    let [first_stop, _] = stages[0].ends(service);
    let [_, last_stop] = stages[stages.len() - 1].ends(service);

    let sum = |value: fn(&Stage) -> f64| stages.iter().map(value).sum::<f64>();
    let km = sum(|stage| stage.hop.end.distance_m) / 1000.0;
    let running_s = sum(|stage| stage.hop.end.time_s);
    let standing_s = match part {
        Part::Hop => 0.0,
        Part::Trip => sum(|stage| stage.dwell_s),
    };

    let drawn_j = sum(|stage| stage.hop.end.drawn) * train.watts_per_drawn();
    let net_j = drawn_j + train.auxiliaries_w * (running_s + standing_s);
    let kwh = net_j / JOULES_PER_KWH;
    let work_kwh = |joules: f64| Cell::Fixed(joules / JOULES_PER_KWH, 5);

    row![
        &service.id,
        part.word(),
        &first_stop.name,
        &last_stop.name,
        km * 1000.0,
        running_s,
        standing_s,
        kwh,
        sum(|stage| stage.hop.end.regenerated) / JOULES_PER_KWH,
        kwh / km,
        1e6 * kwh / km / train.mass_kg,
        net_j / reference_v(study, train),
        work_kwh(sum(|stage| stage.hop.end.work.traction)),
        work_kwh(sum(|stage| stage.hop.end.work.braking)),
        work_kwh(sum(|stage| stage.hop.end.work.resistance)),
        work_kwh(sum(|stage| stage.hop.end.work.climb)),
    ]
}

/// The steepest gradient of each service, against its train's ruling gradient.
pub fn gradients(study: &Study, plan: &Plan) -> Table {
    let services = study.services.iter().zip(&plan.stages);
    let rows = services.filter_map(|(service, stages)| gradient_row(study, service, stages));
    Table::new(GRADIENT_COLUMNS, rows)
}

/// The rows of [`gradients`] whose steepest gradient exceeds the ruling one.
pub fn gradients_to_rush(gradients: &Table) -> Table {
    gradients.filtered(|row| row[MUST_RUSH_COLUMN] == Cell::from("yes"))
}

fn gradient_row(study: &Study, service: &Service, stages: &[Stage]) -> Option<Vec<Cell>> {
    let permille = |stage: &Stage| stage.hop.steepest.permille;
    // Reversed, so that the first of equally steep ones is taken.
    let stage = stages.iter().rev().max_by(|a, b| permille(a).total_cmp(&permille(b)))?;
    let steepest_permille = stage.hop.steepest.permille;
    let at_m = stage.hop.steepest.distance_m;

    let train = study.train(service);
    let ruling_permille = train.ruling_gradient_permille();
    Some(row![
        &service.id,
        &study.stock[service.stock].id,
        train.mass_kg / 1000.0,
        ruling_permille,
        ruling_permille * TUNNEL_GRIP,
        steepest_permille,
        study.label(stage.place(service, at_m)),
        yes_or_no(steepest_permille > ruling_permille),
    ])
}

/// A row for each trip, in the order of the plan.
pub fn delays(study: &Study, plan: &Plan, results: &RunResults) -> Table {
    let mut logs: Vec<_> = results.trips.iter().collect();
    logs.sort_by_key(|log| log.trip);

    let rows = logs.iter().map(|log| {
        let trip = &plan.trips[log.trip];
        row![
            &study.services[trip.service].id,
            Cell::Exact(trip.departure_s),
            Cell::Fixed(log.delay_s, 1),
        ]
    });
    Table::new("service, departure_s, delay_s", rows)
}
