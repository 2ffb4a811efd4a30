//! Starts a server, and asks it things.

use std::{
    io::{Read, Write},
    net::{SocketAddr, TcpStream},
    thread,
    time::{Duration, Instant},
};

use callout_server::{Config, Server, StopHandle};
use serde_json::{Value, json};
use ureq::http::{HeaderMap, Request};

const PATIENCE: Duration = Duration::from_secs(60);

/// Invented rainfall, with a note on the wettest day.
pub fn bars() -> Value {
    json!({
        "data": {"values": [{"day": "Mon", "rain": 4}, {"day": "Tue", "rain": 1900}, {"day": "Wed", "rain": 7}]},
        "mark": "bar",
        "encoding": {"x": {"field": "day", "type": "ordinal"}, "y": {"field": "rain", "type": "quantitative"}},
        "annotations": [{"target": {"type": "data-extreme", "op": "max", "channel": "y"}, "text": "Storm"}]
    })
}

pub struct Client {
    address: SocketAddr,
    stop: StopHandle,
}

pub struct Answer {
    pub status: u16,
    pub body: Vec<u8>,
    headers: HeaderMap,
}

impl Client {
    pub fn start(configure: impl FnOnce(&mut Config)) -> Self {
        let mut config = Config::default();
        configure(&mut config);
        let server = Server::bind("127.0.0.1:0", config).unwrap();
        let client = Self { address: server.local_addr().unwrap(), stop: server.stop_handle() };
        thread::spawn(|| server.run().unwrap());
        client
    }

    pub fn get(&self, path: &str) -> Answer {
        self.ask("GET", path, &[], String::new())
    }

    pub fn post(&self, path: &str, body: &Value) -> Answer {
        self.ask("POST", path, &[], format!("{body:#}"))
    }

    pub fn ask(&self, method: &str, path: &str, headers: &[(&str, &str)], body: String) -> Answer {
        let request = Request::builder().method(method).uri(format!("http://{}{path}", self.address));
        let request = headers.iter().fold(request, |request, (name, value)| request.header(*name, *value));
        let agent = ureq::Agent::config_builder().http_status_as_error(false).proxy(None).build().new_agent();
        let (parts, mut body) = agent.run(request.body(body).unwrap()).unwrap().into_parts();
        Answer { status: parts.status.as_u16(), headers: parts.headers, body: body.read_to_vec().unwrap() }
    }

    /// Sends bytes as they are, and leaves the connection open.
    pub fn send_raw(&self, text: &str) -> TcpStream {
        let mut stream = TcpStream::connect(self.address).unwrap();
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        stream.write_all(text.as_bytes()).unwrap();
        stream
    }

    /// What the server says to `text` before it hangs up.
    pub fn last_words(&self, text: &str) -> String {
        let mut answer = String::new();
        self.send_raw(text).read_to_string(&mut answer).unwrap();
        answer
    }

    #[track_caller]
    pub fn wait_for_metric(&self, line: &str) {
        let started = Instant::now();
        while !self.get("/metrics").text().lines().any(|shown| shown == line) {
            assert!(started.elapsed() < PATIENCE, "never saw {line}");
            thread::sleep(Duration::from_millis(10));
        }
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        self.stop.stop();
    }
}

impl Answer {
    pub fn header(&self, name: &str) -> &str {
        self.headers.get(name).map_or("", |value| value.to_str().unwrap())
    }

    pub fn text(&self) -> String {
        String::from_utf8_lossy(&self.body).into_owned()
    }

    /// The body, which must be JSON and have come with `status`.
    #[track_caller]
    pub fn json(&self, status: u16) -> Value {
        assert_eq!((self.status, self.header("content-type")), (status, "application/json"), "{}", self.text());
        serde_json::from_slice(&self.body).unwrap()
    }
}
