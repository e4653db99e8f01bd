use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::*;
use crate::error::{Error, Result};

/// Enough work for any number of threads.
const LONG: usize = usize::MAX;

#[test]
fn results_keep_their_order_on_any_number_of_threads() {
    for threads in [1, 2, 7] {
        let ctx = Context::default().with_threads(threads);
        let squares = ctx.map(LONG, 0..100, |i| Ok(i * i));
        assert_eq!(squares, Ok(Vec::from_iter((0..100).map(|i| i * i))));
    }
}

#[test]
fn only_the_caller_polls_and_its_cancel_stops_the_workers() {
    let (caller, polls) = (std::thread::current().id(), Arc::new(AtomicUsize::new(0)));
    let ctx = Context::default().with_threads(3).with_cancel(move || {
        assert_eq!(std::thread::current().id(), caller);
        polls.fetch_add(1, Ordering::Relaxed) > 50
    });
    let outcome = ctx.for_each(LONG, 0..1000, |_| {
        while pool::on_worker() {
            ctx.check()?;
        }
        Ok(())
    });
    assert_eq!(outcome, Err(Error::Cancelled));
}

#[test]
fn the_first_error_is_reported_and_leaves_the_context_usable() {
    let ctx = Context::default().with_threads(2);
    let error = Error::argument("A", "is unfit");
    let outcome = ctx.for_each(LONG, 0..2, |i| {
        if i == 0 {
            loop {
                ctx.check()?;
            }
        }
        Err(error.clone())
    });
    assert_eq!(outcome, Err(error));
    assert_eq!(ctx.check(), Ok(()));
}

#[test]
#[should_panic(expected = "in a task")]
fn a_panic_keeps_its_message() {
    let _ = Context::default()
        .with_threads(2)
        .for_each(LONG, 0..8, |_| panic!("in a task"));
}

/// Ends once so many threads are in here at the same time.
fn meet(ctx: &Context, present: &AtomicUsize, count: usize) -> Result<()> {
    present.fetch_add(1, Ordering::Relaxed);
    while present.load(Ordering::Relaxed) < count {
        ctx.check()?;
        std::thread::yield_now();
    }
    Ok(())
}

#[test]
fn threads_that_run_out_of_tasks_join_a_loop_inside_another() {
    let ctx = &Context::default().with_threads(4);
    for round in 0..50 {
        let present = AtomicUsize::new(0);
        let outcome = ctx.for_each(LONG, 0..3, |i| match i == round % 3 {
            true => ctx.for_each(LONG, 0..4, |_| meet(ctx, &present, 4)),
            false => Ok(()),
        });
        assert_eq!(outcome, Ok(()));
    }
}

#[test]
fn an_error_ends_the_loops_inside_other_tasks() {
    let ctx = &Context::default().with_threads(4);
    let error = Error::argument("A", "is unfit");
    let present = AtomicUsize::new(0);
    let outcome = ctx.for_each(LONG, 0..2, |i| match i {
        0 => ctx.for_each(LONG, 0..3, |_| meet(ctx, &present, usize::MAX)),
        _ => meet(ctx, &present, 3).and(Err(error.clone())),
    });
    assert_eq!(outcome, Err(error));
}

#[test]
fn no_task_outlives_its_loop() {
    let ctx = &Context::default().with_threads(5);
    for round in 0..300 {
        let running = AtomicUsize::new(0);
        let task = |k: usize| {
            running.fetch_add(1, Ordering::Relaxed);
            std::thread::yield_now();
            running.fetch_sub(1, Ordering::Relaxed);
            (k != round % 40).then_some(()).ok_or(Error::Cancelled)
        };
        let outcome = ctx.for_each(LONG, 0..5, |i| ctx.for_each(LONG, 4 * i..4 * i + 4, task));
        assert_eq!(
            (outcome.is_ok(), running.into_inner()),
            (round % 40 >= 20, 0)
        );
    }
}

#[test]
fn bands_shrink_and_cover_all_rows() {
    let mut rows = Vec::from_iter(0..1001);
    for (threads, last_whole) in [(1, 64), (3, 16)] {
        let ctx = Context::default().with_threads(threads);
        let bands = Vec::from_iter(ctx.bands(LONG, &mut rows, (16, 64)));
        assert!(bands.iter().all(|(first, band)| band[0] == *first));
        let heights = Vec::from_iter(bands.iter().map(|(_, band)| band.len()));
        assert_eq!(heights.iter().sum::<usize>(), 1001);
        assert_eq!((heights[0], heights[heights.len() - 2]), (64, last_whole));
    }
}

#[test]
fn a_part_reports_its_share_of_the_whole() {
    let ctx = Context::default().with_progress(|_| ());
    let noted = || {
        let monitor = ctx.monitor.lock().unwrap();
        let monitor = monitor.as_ref().unwrap();
        (monitor.phase, monitor.done)
    };
    ctx.as_part("whole", (2, 4), || ctx.advance("part", 0.5))
        .unwrap();
    assert_eq!(noted(), ("whole", 0.625));
    ctx.advance("next", 0.25).unwrap();
    assert_eq!(noted(), ("next", 0.25));
}

/// Runs again in a child process, since the environment belongs to all tests.
#[test]
fn an_unfit_variable_is_an_error() {
    const NAMES: [&str; 2] = ["EDIM_NUM_THREADS", "EDIM_SIMD"];
    let is_unfit = |name: &&str| std::env::var(name).is_ok_and(|value| value == "auto");
    if let Some(name) = NAMES.into_iter().find(is_unfit) {
        let error = Context::from_env().err().unwrap();
        assert!(error.to_string().starts_with(&format!("<{name}> must")));
        return;
    }
    for name in NAMES {
        // `dev/test-arm` names its emulator.
        let runner = std::env::var_os("EDIM_TEST_RUNNER").unwrap_or("env".into());
        let child = std::process::Command::new(runner)
            .arg(std::env::current_exe().unwrap())
            .arg("an_unfit_variable_is_an_error")
            .env(name, "auto")
            .output();
        let report = String::from_utf8(child.unwrap().stdout).unwrap();
        assert!(report.contains("ok. 1 passed"), "{report}");
    }
}

#[test]
fn only_as_many_tasks_run_at_once_as_their_memory_allows() {
    for (threads, megabytes, most) in [(1, 1, 1), (4, 1, 4), (4, 30, 2), (4, 40, 1)] {
        let (running, peak) = (AtomicUsize::new(0), AtomicUsize::new(0));
        let ctx = Context::default().with_threads(threads);
        let squares = ctx.map_bounded((LONG, ctx.tasks_at_once(megabytes << 20)), 9, |i| {
            peak.fetch_max(running.fetch_add(1, Ordering::SeqCst) + 1, Ordering::SeqCst);
            std::thread::sleep(std::time::Duration::from_millis(2));
            running.fetch_sub(1, Ordering::SeqCst);
            Ok(i * i)
        });
        assert_eq!(squares, Ok(Vec::from_iter((0..9).map(|i| i * i))));
        assert!(peak.into_inner() <= most);
    }
}

#[test]
fn a_missing_term_fails_a_sum_on_any_number_of_threads() {
    for (threads, missing) in [(1, 3), (3, 0), (3, 8), (3, 9)] {
        let term = |index: usize| {
            let add: Term = Box::new(move |sums| {
                sums[0] += index as i64;
                Ok(())
            });
            Ok((index != missing).then_some(add))
        };
        let check = SumCheck {
            sums: &mut [0],
            terms: 9,
            term: &term,
            holds: &|sums| Ok(missing < 9 || sums == [36]),
        };
        let ctx = Context::default().with_threads(threads);
        assert_eq!(ctx.check_sum((LONG, 1), &|_| (), check), Ok(missing == 9));
    }
}

#[test]
fn an_impossible_buffer_is_an_error() {
    let refused = Context::default().with_capacity::<u64>(1 << 50);
    assert!(matches!(refused, Err(Error::Memory { needed, .. }) if needed >= 1 << 53));
}
