//! Does many tasks on all threads, and hands their results over in order.
//!
//! There are no batches: each task that ends starts the next. No thread ever blocks, so a task may
//! itself use all threads, and a thread that has no task of its own helps with those of the others.

use super::progress::Progress;
use crate::error::Result;
use crate::simulation::{Control, go_on};
use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// Tasks that run, and results that wait for an earlier one, are together at most this many for
/// each thread. That bounds the memory, and lets threads run on past a slow task.
const AHEAD_PER_THREAD: usize = 4;

/// Gives `take` the result of `work` for each number below `count`, in that order, until it breaks.
/// An error takes its turn as a result does, so the outcome is the same on any number of threads.
pub fn in_order<T: Send>(
    count: usize,
    control: Control,
    work: impl Fn(usize, Control) -> Result<T> + Sync,
    take: impl FnMut(T) -> ControlFlow<()> + Send,
) -> Result<()> {
    let state = State {
        started: 0,
        running: 0,
        taken: 0,
        waiting: BTreeMap::new(),
        take: Some(take),
        early_end: None,
    };
    let progress = Progress::in_equal_parts(control, count);
    let queue = Queue { count, work, progress, state: Mutex::new(state) };

    rayon::scope(|scope| queue.start_tasks(scope));
    queue.state().early_end.take().unwrap_or(Ok(()))
}

struct Queue<'a, T, Work, Take> {
    count: usize,
    work: Work,
    progress: Progress<'a>,
    state: Mutex<State<T, Take>>,
}

struct State<T, Take> {
    started: usize,
    running: usize,
    taken: usize,
    /// By their numbers.
    waiting: BTreeMap<usize, Result<T>>,
    /// `None` while a thread is handing results over.
    take: Option<Take>,
    early_end: Option<Result<()>>,
}

impl<T, Work, Take> Queue<'_, T, Work, Take>
where
    T: Send,
    Work: Fn(usize, Control) -> Result<T> + Sync,
    Take: FnMut(T) -> ControlFlow<()> + Send,
{
    /// No more run than there are threads, since a thread that waits within one task would take up
    /// a spare one, and hold up its own.
    fn start_tasks<'scope>(&'scope self, scope: &rayon::Scope<'scope>) {
        let threads = rayon::current_num_threads();
        let mut state = self.state();
        let end = self.count.min(state.taken + AHEAD_PER_THREAD * threads);

        while state.started < end && state.running < threads && state.early_end.is_none() {
            let number = state.started;
            state.started += 1;
            state.running += 1;
            scope.spawn(move |scope| {
                let result = self.run(number);
                self.hand_over(number, result);
                self.start_tasks(scope);
            });
        }
    }

    fn run(&self, number: usize) -> Result<T> {
        let control = self.progress.part(number);
        go_on(&control, 0.0)?;
        let result = (self.work)(number, &control)?;
        go_on(&control, 1.0)?;
        Ok(result)
    }

    /// Adds a result, and hands over all whose turn has come, unless another thread is at that.
    fn hand_over(&self, number: usize, result: Result<T>) {
        let mut state = self.state();
        state.running -= 1;
        state.waiting.insert(number, result);
        let Some(mut take) = state.take.take() else { return };

        while let Some(result) = state.next_in_turn() {
            drop(state);
            let flow = result.map(&mut take);

            state = self.state();
            state.taken += 1;
            if !matches!(flow, Ok(ControlFlow::Continue(()))) {
                state.early_end = Some(flow.map(|_| ()));
                self.progress.stop();
                return;
            }
        }
        state.take = Some(take);
    }

    fn state(&self) -> MutexGuard<'_, State<T, Take>> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl<T, Take> State<T, Take> {
    fn next_in_turn(&mut self) -> Option<Result<T>> {
        self.waiting.remove(&self.taken)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::error::{Diagnostic, ErrorKind};
    use rayon::prelude::*;
    use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
    use std::sync::mpsc;

    fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(work)
    }

    /// The numbers that are taken from `work`, and how it ends.
    fn taken(
        count: usize,
        control: Control,
        work: impl Fn(usize, Control) -> Result<usize> + Sync,
    ) -> (Vec<usize>, Result<()>) {
        let mut numbers = Vec::new();
        let end = in_order(count, control, work, |number| {
            numbers.push(number);
            ControlFlow::Continue(())
        });
        (numbers, end)
    }

    /// Against a plain loop.
    #[test]
    fn tasks_that_use_all_threads_come_in_order() {
        let sum_below = |number: usize| (0..number * 37 % 1000).into_par_iter().sum::<usize>();
        let expected: Vec<usize> = (0..200).map(sum_below).collect();
        for threads in [1, 2, 5] {
            let work = |number, _: Control| Ok(sum_below(number));
            let (found, end) = on_threads(threads, || taken(200, &|_| true, work));
            assert_eq!(found, expected);
            assert!(end.is_ok());
        }
    }

    /// The first task ends only when the last that may run ahead of it has.
    #[test]
    fn threads_run_on_past_a_slow_task_but_not_far() {
        let most_ahead = 2 * AHEAD_PER_THREAD;
        let (sender, receiver) = mpsc::channel();
        let receiver = Mutex::new(receiver);
        let taken = AtomicUsize::new(0);

        let work = |number: usize, _: Control| {
            assert!(number < taken.load(SeqCst) + most_ahead);
            if number == 0 {
                receiver.lock().unwrap().recv().unwrap();
            } else if number == most_ahead - 1 {
                sender.send(()).unwrap();
            }
            Ok(())
        };
        let take = |()| {
            taken.fetch_add(1, SeqCst);
            ControlFlow::Continue(())
        };
        on_threads(2, || in_order(50, &|_| true, work, take)).unwrap();
        assert_eq!(taken.into_inner(), 50);
    }

    #[test]
    fn the_earliest_error_ends_it() {
        let work = |number: usize, _: Control| match number {
            0..3 => Ok(number),
            _ => Err(Diagnostic::new(number.to_string(), "").into()),
        };
        let (found, end) = on_threads(4, || taken(50, &|_| true, work));
        assert_eq!(found, [0, 1, 2]);
        assert_eq!(end.unwrap_err().cause(), "3");
    }

    #[test]
    fn no_task_starts_after_a_break_or_an_interruption() {
        let started = AtomicUsize::new(0);
        let work = |_, _: Control| Ok(started.fetch_add(1, SeqCst));

        let end = on_threads(1, || in_order(8, &|_| true, work, |_| ControlFlow::Break(())));
        assert!(end.is_ok());
        assert_eq!(started.swap(0, SeqCst), 1);

        let (_, end) = on_threads(1, || taken(8, &|done| done < 0.5, work));
        assert_eq!(end.unwrap_err().kind(), ErrorKind::Interrupted);
        assert_eq!(started.into_inner(), 4);
    }
}
