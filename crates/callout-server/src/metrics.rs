//! Counts requests, and prints the counts for Prometheus.

use std::{
    collections::BTreeMap,
    fmt::{self, Display},
    sync::{Mutex, PoisonError},
    time::Duration,
};

use crate::pool::Pool;

const BUCKET_SECONDS: [f64; 12] = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1.0, 5.0, 30.0, f64::INFINITY];

/// By route pattern and never by path, so that clients cannot add series.
#[derive(Default)]
pub struct Metrics(Mutex<BTreeMap<String, Route>>);

#[derive(Default)]
struct Route {
    by_status: BTreeMap<u16, u64>,
    within_bucket: [u64; BUCKET_SECONDS.len()],
    seconds: f64,
}

impl Metrics {
    pub fn record(&self, route: &str, status: u16, time: Duration) {
        let mut routes = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let route = routes.entry(route.to_owned()).or_default();
        *route.by_status.entry(status).or_default() += 1;
        route.seconds += time.as_secs_f64();
        for (count, bound) in route.within_bucket.iter_mut().zip(BUCKET_SECONDS) {
            *count += u64::from(time.as_secs_f64() <= bound);
        }
    }

    pub fn exposition(&self, pool: &Pool) -> String {
        fmt::from_fn(|f| self.write(f, pool)).to_string()
    }

    fn write(&self, f: &mut fmt::Formatter<'_>, pool: &Pool) -> fmt::Result {
        let routes = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let name = family(f, "callout_requests_total", "counter", "Requests answered.")?;
        for (route, counts) in routes.iter() {
            for (status, count) in &counts.by_status {
                writeln!(f, "{name}{{route=\"{route}\",status=\"{status}\"}} {count}")?;
            }
        }
        let name = family(f, "callout_request_duration_seconds", "histogram", "Time from the headers to the answer.")?;
        for (route, counts) in routes.iter() {
            for (count, bound) in counts.within_bucket.iter().zip(&BUCKET_SECONDS) {
                let bound: &dyn Display = if bound.is_finite() { bound } else { &"+Inf" };
                writeln!(f, "{name}_bucket{{route=\"{route}\",le=\"{bound}\"}} {count}")?;
            }
            writeln!(f, "{name}_sum{{route=\"{route}\"}} {}", counts.seconds)?;
            writeln!(f, "{name}_count{{route=\"{route}\"}} {}", counts.by_status.values().sum::<u64>())?;
        }
        let name = family(f, "callout_renders_running", "gauge", "Charts being drawn.")?;
        writeln!(f, "{name} {}", pool.running())?;
        let name = family(f, "callout_renders_waiting", "gauge", "Requests that wait for a worker.")?;
        writeln!(f, "{name} {}", pool.waiting())
    }
}

fn family<'a>(f: &mut fmt::Formatter<'_>, name: &'a str, kind: &str, help: &str) -> Result<&'a str, fmt::Error> {
    writeln!(f, "# HELP {name} {help}\n# TYPE {name} {kind}").map(|()| name)
}
