//! One train on its trip.

use super::plan::Plan;
use super::stages::Stage;
use super::whereabouts::Whereabouts;
use crate::study::{Draw, Drive, OperatingPoint, Service, Study, Train};
use crate::traffic::slice::{Demand, taper_of_stock};
use crate::traffic::train_run::{Course, Driver, Feed, Motion, Progress, Style};

/// A series motor's voltage has settled if a new solution moves it by no more than this share.
const SETTLED_SHARE: f64 = 0.002;
/// A train that gets within this of what it asked for has got it all.
const SHORTFALL_W: f64 = 1.0;

/// How a trip really went, where trains feel the voltage.
#[derive(Clone, Debug, Default)]
pub struct TripLog {
    pub trip: usize,
    /// At the last stop that it reached, or where it was when the window ended.
    pub delay_s: f64,
    /// At each arrival and departure, and at either end of the window.
    pub path: Vec<PathPoint>,
}

/// A moment of a trip.
#[derive(Clone, Copy, Debug)]
pub struct PathPoint {
    pub stage: usize,
    pub time_s: f64,
    /// Into the stage.
    pub distance_m: f64,
}

/// Where a train is in its trip.
#[derive(Clone, Copy)]
struct State {
    stage: usize,
    /// When it began this stage; the times of `motion` count from here.
    left_s: f64,
    /// When it would have at nominal voltage.
    due_s: f64,
    motion: Motion,
    has_arrived: bool,
    /// It would have stalled, so it no longer coasts on this stage.
    hurries: bool,
}

impl State {
    fn leaving(stage: usize, left_s: f64, due_s: f64) -> Self {
        Self { stage, left_s, due_s, motion: Motion::default(), has_arrived: false, hurries: false }
    }

    /// How far its motion has got. Once it has arrived, that is when it did.
    fn time_s(&self) -> f64 {
        self.left_s + self.motion.time_s
    }

    fn start(&self) -> Start {
        Start { stage: self.stage, left_s: self.left_s, distance_m: self.motion.distance_m }
    }

    fn point_at(&self, time_s: f64) -> PathPoint {
        PathPoint { stage: self.stage, time_s, distance_m: self.motion.distance_m }
    }
}

/// Where a train was when a slice began.
#[derive(Clone, Copy)]
struct Start {
    stage: usize,
    left_s: f64,
    distance_m: f64,
}

/// A train's slice, if it gets all the power that it wants.
struct Wish {
    after: State,
    /// Its arrivals and departures on the way.
    path: Vec<PathPoint>,
}

/// What stays the same throughout a trip.
struct Itinerary<'a> {
    train: &'a Train,
    stages: &'a [Stage],
    /// After each stage.
    dwells_s: Vec<f64>,
}

pub struct Running<'a> {
    /// Among the trips of the plan.
    trip: usize,
    /// Among the names of the source.
    vehicle: u32,
    service_index: usize,
    service: &'a Service,
    itinerary: Itinerary<'a>,
    state: State,
    whereabouts: Whereabouts,
    /// For the present slice, if trains feel the voltage.
    wish: Option<Wish>,
    /// The voltage of its series motors, once it has been told one.
    line_v: Option<f64>,
    path: Vec<PathPoint>,
}

impl<'a> Running<'a> {
    /// The train of a trip in the slice that starts at `from_s`. One that is under way by then has
    /// run to time so far.
    pub fn enter(study: &'a Study, plan: &'a Plan, trip: usize, repeat: u32, from_s: f64) -> Self {
        let service_index = plan.trips[trip].service;
        let service = &study.services[service_index];
        let times = plan.timing(study, &plan.trips[trip], repeat);
        let stages = &plan.stages[service_index];
        let itinerary = Itinerary { train: study.train(service), stages, dwells_s: times.dwells_s };
        let mut state = State::leaving(0, times.departure_s, times.departure_s);
        itinerary.advance(&mut state, from_s, None, &mut Vec::new());

        Self {
            trip,
            vehicle: (study.point_loads.len() + trip) as u32,
            service_index,
            service,
            itinerary,
            state,
            whereabouts: Whereabouts::new(service, stages, state.stage, state.motion.distance_m),
            wish: None,
            line_v: None,
            path: vec![state.point_at(from_s.max(times.departure_s))],
        }
    }

    /// When it leaves the network; infinite until it has reached its last stop.
    #[inline]
    pub fn ends_s(&self) -> f64 {
        self.itinerary.ends_s(&self.state)
    }

    /// Follows the nominal run through the slice between two times, and gives its mean demand.
    #[inline]
    pub fn follow(&mut self, from_s: f64, to_s: f64) -> Demand {
        let before = self.state.start();
        let drawn = self.itinerary.advance(&mut self.state, to_s, None, &mut Vec::new());
        let draw = self.itinerary.mean_draw(before, &self.state, drawn, [from_s, to_s]);
        self.demand(before, self.state.start(), draw)
    }

    /// Its mean demand between two times if it gets all the power that it wants. It does not move.
    pub fn wish(&mut self, from_s: f64, to_s: f64) -> Demand {
        let before = self.state.start();
        let feed = Feed { share: 1.0, line_v: self.line_v };
        let mut after = self.state;
        let mut path = Vec::new();
        let drawn = self.itinerary.advance(&mut after, to_s, Some(feed), &mut path);
        self.wish = Some(Wish { after, path });

        let draw = self.itinerary.mean_draw(before, &after, drawn, [from_s, to_s]);
        self.demand(before, after.start(), draw)
    }

    /// It stands in the middle of its way to the next slice, as far as that lies in the later stage.
    #[inline(always)]
    fn demand(&mut self, this: Start, next: Start, draw: Draw) -> Demand {
        let from_m = if next.stage == this.stage { this.distance_m } else { 0.0 };
        let middle_m = (from_m + next.distance_m) / 2.0;
        Demand {
            vehicle: self.vehicle,
            taper: taper_of_stock(self.service.stock),
            line: self.service_index as u32,
            place: self.whereabouts.go_to(
                self.service,
                self.itinerary.stages,
                next.stage,
                middle_m,
            ),
            draw,
        }
    }

    /// Moves the voltage of series motors halfway to that of a solution. False if it has settled.
    pub fn feel(&mut self, volts: f64) -> bool {
        let is_series = matches!(self.itinerary.train.drive, Drive::Series { .. });
        let has_moved = |known_v: f64| (known_v - volts).abs() > SETTLED_SHARE * volts;
        if !is_series || !self.line_v.is_none_or(has_moved) {
            return false;
        }

        self.wish = None;
        self.line_v = Some(self.line_v.map_or(volts, |known_v| f64::midpoint(known_v, volts)));
        true
    }

    /// Moves on until `to_s` with the power that it got.
    pub fn move_with(&mut self, asked: Draw, served: OperatingPoint, to_s: f64) {
        let share = self.share_served(asked, served).max(0.0);
        if let Some(wish) = self.wish.take()
            && share == 1.0
        {
            self.state = wish.after;
            self.path.extend(wish.path);
        } else {
            let feed = Feed { share, line_v: self.line_v };
            self.itinerary.advance(&mut self.state, to_s, Some(feed), &mut self.path);
        }
    }

    /// Of what the drive asked for. The auxiliaries are served first.
    fn share_served(&self, asked: Draw, served: OperatingPoint) -> f64 {
        let Draw::Kw(asked_kw) = asked else { return 1.0 };
        let asked_w = asked_kw * 1000.0;
        let served_w = served.volts * served.amps;
        let auxiliaries_w = self.itinerary.train.auxiliaries_w;

        if asked_w > served_w + SHORTFALL_W && asked_w > auxiliaries_w {
            (served_w - auxiliaries_w) / (asked_w - auxiliaries_w)
        } else {
            1.0
        }
    }

    /// When the trip or the window has ended.
    pub fn into_log(mut self, time_s: f64) -> TripLog {
        let delay_s = self.state.time_s() - self.state.due_s - self.nominal_s();
        self.path.push(self.state.point_at(time_s));
        TripLog { trip: self.trip, delay_s, path: self.path }
    }

    /// How long the nominal run takes to get as far into the stage as the train is.
    fn nominal_s(&self) -> f64 {
        let hop = &self.itinerary.stages[self.state.stage].hop;
        if self.state.has_arrived {
            return hop.end.time_s;
        }

        let Motion { distance_m, time_s, .. } = self.state.motion;
        let passed =
            hop.samples.partition_point(|sample| f64::from(sample.distance_m) < distance_m);
        (passed as f64 * hop.interval_s).min(time_s)
    }
}

impl Itinerary<'_> {
    #[inline]
    fn ends_s(&self, state: &State) -> f64 {
        if state.has_arrived && state.stage + 1 == self.stages.len() {
            state.time_s() + self.dwells_s[state.stage]
        } else {
            f64::INFINITY
        }
    }

    /// Over a slice in which the drive has `drawn` this much. The auxiliaries run for as much of it
    /// as the train is on the network.
    #[inline(always)]
    fn mean_draw(
        &self,
        before: Start,
        after: &State,
        drawn: f64,
        [from_s, to_s]: [f64; 2],
    ) -> Draw {
        let enters_s = if before.stage == 0 { from_s.max(before.left_s) } else { from_s };
        let present_s = self.ends_s(after).min(to_s) - enters_s;
        self.train.draw((drawn + self.train.auxiliaries_drawn() * present_s) / (to_s - from_s))
    }

    /// To the time `to_s`, over as many stops as lie on the way. With a `feed` it is driven, and
    /// its arrivals and departures are added to `path`. With none it follows the nominal run.
    /// Gives what the drive draws on the way, as [`Motion::drawn`].
    #[inline(always)]
    fn advance(
        &self,
        state: &mut State,
        to_s: f64,
        feed: Option<Feed>,
        path: &mut Vec<PathPoint>,
    ) -> f64 {
        let mut drawn = 0.0;
        loop {
            let stage = &self.stages[state.stage];
            if !state.has_arrived {
                let until_s = to_s - state.left_s;
                drawn -= state.motion.drawn;
                if let (Some(feed), Some(course)) = (feed, &stage.course) {
                    self.drive(state, course, until_s, feed);
                    if state.has_arrived {
                        path.push(state.point_at(state.time_s()));
                    }
                } else {
                    state.motion = stage.hop.at(until_s);
                    state.has_arrived = until_s >= stage.hop.end.time_s;
                }
                drawn += state.motion.drawn;
            }

            let dwell_s = self.dwells_s[state.stage];
            let leaves_s = state.time_s() + dwell_s;
            if !state.has_arrived || leaves_s >= to_s || state.stage + 1 == self.stages.len() {
                return drawn;
            }

            let due_s = state.due_s + stage.hop.end.time_s + dwell_s;
            *state = State::leaving(state.stage + 1, leaves_s, due_s);
            if feed.is_some() {
                path.push(state.point_at(leaves_s));
            }
        }
    }

    /// Until the time `until_s` of its stage. A train that stalls stands until then.
    fn drive(&self, state: &mut State, course: &Course, until_s: f64, feed: Feed) {
        let style =
            if state.hurries { Style::FLAT_OUT } else { self.stages[state.stage].hop.style };
        let driver = Driver { train: self.train, course, style };
        match driver.advance(&mut state.motion, until_s, feed) {
            Progress::Running => {}
            Progress::Arrived => state.has_arrived = true,
            Progress::Stalled => {
                state.hurries = true;
                state.motion.time_s = until_s;
            }
        }
    }
}
