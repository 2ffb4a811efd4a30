//! What keeps the server up when requests are too large, too slow, too many or fatal.

use std::{
    io::Read,
    net::TcpListener,
    num::NonZeroUsize,
    sync::{
        Arc, Mutex,
        atomic::{AtomicUsize, Ordering},
    },
    thread,
    time::Duration,
};

use callout::{HostWorld, LoadError, LoadRequest, Renderer, World};
use callout_server::Config;
use serde_json::{Value, json};

use crate::client::{Client, bars};

const POST: &str = "POST /vegalite/svg HTTP/1.1\r\nHost: test\r\n";
const LAYERS: usize = 400;

/// Calls a function for each file, which lets a test hold up or break a render.
struct Hooked<F>(F);

impl<F: Fn() + Send + Sync> World for Hooked<F> {
    fn load(&self, _: &LoadRequest<'_>) -> Result<Vec<u8>, LoadError> {
        self.0();
        Ok(b"[{}]".into())
    }
}

fn one_hooked_worker(config: &mut Config, hook: impl Fn() + Send + Sync + 'static) {
    config.renderer = Renderer::new().with_world(Hooked(hook));
    config.workers = NonZeroUsize::MIN;
}

fn loading(files: usize) -> Value {
    let layer = |n| json!({"data": {"url": format!("{n}.json")}, "mark": "point"});
    json!({"layer": (0..files).map(layer).collect::<Vec<_>>()})
}

/// A server on which each file takes a while, and a count of the files that it has loaded.
fn slow_server(deadline: Duration) -> (Client, Arc<AtomicUsize>) {
    let loads = Arc::new(AtomicUsize::new(0));
    let counter = loads.clone();
    let client = Client::start(|config| {
        config.deadline = deadline;
        one_hooked_worker(config, move || {
            counter.fetch_add(1, Ordering::Relaxed);
            thread::sleep(Duration::from_millis(50));
        });
    });
    (client, loads)
}

#[test]
fn a_body_past_the_cap_is_413_whether_stated_or_not() {
    let client = Client::start(|config| config.body_bytes = 1000);
    assert!(client.last_words(&format!("{POST}Content-Length: 1001\r\n\r\n")).starts_with("HTTP/1.1 413"));
    let chunked = format!("{POST}Transfer-Encoding: chunked\r\n\r\n3e9\r\n{:1001}\r\n", "");
    assert!(client.last_words(&chunked).contains("the body has more than 1000 bytes"));
    assert_eq!(client.ask("POST", "/vegalite/svg", &[], format!("{:1000}", bars().to_string())).status, 200);
}

#[test]
fn the_default_cap_is_32_mib() {
    let too_long = format!("{POST}Content-Length: {}\r\n\r\n", (32 << 20) + 1);
    assert!(Client::start(|_| {}).last_words(&too_long).contains("more than 33554432 bytes"));
}

#[test]
fn a_client_that_stalls_is_hung_up_on() {
    let client = Client::start(|config| config.client_timeout = Duration::from_millis(300));
    assert_eq!(client.last_words(POST), "");
    assert!(client.last_words(&format!("{POST}Content-Length: 10\r\n\r\n{{")).starts_with("HTTP/1.1 408"));
}

#[test]
fn a_client_that_stops_reading_is_hung_up_on() {
    // Together the answers are far more than the sockets can hold.
    const ASKED: usize = 200;
    let client = Client::start(|config| {
        config.client_timeout = Duration::from_millis(300);
        config.connections = NonZeroUsize::MIN;
    });
    let mut stalled = client.send_raw(&"GET /fonts/regular.ttf HTTP/1.1\r\nHost: test\r\n\r\n".repeat(ASKED));
    // This is answered only once the one connection is free.
    let font_bytes = client.get("/fonts/regular.ttf").body.len();
    let mut received = Vec::new();
    stalled.read_to_end(&mut received).ok();
    assert!(received.len() < ASKED * font_bytes / 2, "{} bytes came", received.len());
}

#[test]
fn bodies_past_the_shared_budget_are_503() {
    const CAP: usize = 16 << 20;
    let client = Client::start(|config| {
        config.body_bytes = CAP;
        config.workers = NonZeroUsize::MIN;
        config.client_timeout = Duration::from_secs(120);
    });
    let unfinished = |bytes| client.send_raw(&format!("{POST}Content-Length: {CAP}\r\n\r\n{}", " ".repeat(bytes)));
    let held = [CAP - 1, CAP - 1, CAP - 1, CAP - 1, 1000].map(unfinished);
    client.wait_for_metric("callout_requests_total{route=\"/vegalite/svg\",status=\"503\"} 1");
    drop(held);
    client.wait_for_metric("callout_requests_total{route=\"/vegalite/svg\",status=\"400\"} 4");
    assert_eq!(client.post("/vegalite/svg", &bars()).status, 200);
}

#[test]
fn a_connection_past_the_cap_waits_its_turn() {
    let client = Client::start(|config| config.connections = NonZeroUsize::MIN);
    let first = client.send_raw(POST);
    let mut second = client.send_raw("GET /healthz HTTP/1.1\r\nHost: test\r\n\r\n");
    let mut status = [0; 12];
    second.set_read_timeout(Some(Duration::from_millis(200))).unwrap();
    assert!(second.read(&mut status).is_err());
    drop(first);
    second.set_read_timeout(Some(Duration::from_secs(60))).unwrap();
    second.read_exact(&mut status).unwrap();
    assert_eq!(&status, b"HTTP/1.1 200");
}

#[test]
fn the_token_guards_all_but_the_health_checks_and_the_page() {
    let client = Client::start(|config| config.token = Some("sesame".into()));
    let status =
        |credentials| client.ask("POST", "/report", &[("authorization", credentials)], bars().to_string()).status;
    assert_eq!(
        ["Bearer sesame", "Bearer sesam", "Bearer sesame2", "Basic sesame", ""].map(status),
        [200, 401, 401, 401, 401]
    );
    assert_eq!(client.post("/vegalite/png", &bars()).header("www-authenticate"), "Bearer");
    assert_eq!(["/metrics", "/healthz", "/readyz", "/"].map(|path| client.get(path).status), [401, 200, 200, 200]);
}

#[test]
fn a_full_queue_is_503_until_it_drains() {
    let gate = Arc::new(Mutex::new(()));
    let (shut, waited_at) = (gate.lock().unwrap(), gate.clone());
    let client = Client::start(|config| {
        config.queue = 1;
        one_hooked_worker(config, move || drop(waited_at.lock()));
    });
    thread::scope(|scope| {
        let admitted = [(); 2].map(|()| scope.spawn(|| client.post("/vegalite/svg", &loading(1)).status));
        client.wait_for_metric("callout_renders_running 1");
        client.wait_for_metric("callout_renders_waiting 1");
        let refused = client.post("/vegalite/svg", &bars());
        let health = ["/readyz", "/healthz"].map(|path| client.get(path).status);
        drop(shut);
        assert_eq!((&refused.json(503)["kind"], refused.header("retry-after")), (&json!("overloaded"), "1"));
        assert_eq!(health, [503, 200]);
        assert_eq!(admitted.map(|request| request.join().unwrap()), [200, 200]);
    });
    assert_eq!(client.get("/readyz").status, 200);
}

#[test]
fn the_deadline_stops_the_work() {
    let (client, loads) = slow_server(Duration::from_millis(500));
    assert_eq!(client.post("/vegalite/svg", &loading(LAYERS)).json(503)["kind"], "deadline");
    client.wait_for_metric("callout_renders_running 0");
    assert!(loads.load(Ordering::Relaxed) < LAYERS);
}

#[test]
fn the_deadline_hangs_up_on_a_fetch() {
    let silent = TcpListener::bind("127.0.0.1:0").unwrap();
    let base = format!("http://{}", silent.local_addr().unwrap());
    let client = Client::start(|config| {
        let world = HostWorld::new().with_allowed_urls(base.parse()).with_fetch_timeout(Duration::from_secs(600));
        config.renderer = Renderer::new().with_world(world);
        config.deadline = Duration::from_secs(2);
    });
    let spec = json!({"data": {"url": format!("{base}/rain.csv")}, "mark": "point"});
    assert_eq!(client.post("/vegalite/svg", &spec).json(503)["kind"], "deadline");
    client.wait_for_metric("callout_renders_running 0");
    let (mut fetch, mut asked) = (silent.accept().unwrap().0, String::new());
    fetch.set_read_timeout(Some(Duration::from_secs(60))).unwrap();
    fetch.read_to_string(&mut asked).unwrap();
    assert!(asked.starts_with("GET /rain.csv"));
}

#[test]
fn a_client_that_hangs_up_stops_the_work() {
    let (client, loads) = slow_server(Duration::from_secs(600));
    let body = loading(LAYERS).to_string();
    let connection = client.send_raw(&format!("{POST}Content-Length: {}\r\n\r\n{body}", body.len()));
    client.wait_for_metric("callout_renders_running 1");
    drop(connection);
    client.wait_for_metric("callout_renders_running 0");
    assert!(loads.load(Ordering::Relaxed) < LAYERS);
}

#[test]
fn a_panic_fails_one_request() {
    let client = Client::start(|config| one_hooked_worker(config, || panic!("a world that breaks on purpose")));
    assert_eq!(client.post("/vegalite/svg", &loading(1)).json(500)["kind"], "internal");
    assert_eq!(client.post("/vegalite/svg", &bars()).status, 200);
}

#[test]
fn only_the_named_origins_may_call_from_a_browser() {
    const ALLOWED: &str = "access-control-allow-origin";
    let ask_first = |client: &Client, origin| {
        let headers = [("origin", origin), ("access-control-request-method", "POST")];
        client.ask("OPTIONS", "/vegalite/svg", &headers, String::new())
    };
    assert_eq!(ask_first(&Client::start(|_| {}), "https://app.example").header(ALLOWED), "");

    let client = Client::start(|config| {
        config.cors_origins = vec!["https://app.example".into()];
        config.token = Some("open".into());
    });
    let answer = ask_first(&client, "https://app.example");
    assert_eq!((answer.status, answer.header(ALLOWED)), (204, "https://app.example"));
    assert!(answer.header("access-control-allow-headers").contains("authorization"));
    assert_eq!(ask_first(&client, "https://app.example.other.example").header(ALLOWED), "");

    let post = |token| {
        let headers = [("origin", "https://app.example"), ("authorization", token)];
        let answer = client.ask("POST", "/vegalite/svg", &headers, bars().to_string());
        assert_eq!((answer.header(ALLOWED), answer.header("vary")), ("https://app.example", "origin"));
        answer.status
    };
    assert_eq!([post("Bearer open"), post("Bearer shut")], [200, 401]);
}
