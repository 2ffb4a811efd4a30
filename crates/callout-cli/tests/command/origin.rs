//! A small web server on loopback, for specs to fetch from.

use std::{
    io::{BufRead, BufReader, Write},
    net::{TcpListener, TcpStream},
    sync::{Arc, Mutex},
    thread,
    time::Duration,
};

use crate::sandbox::RAIN;

/// It answers by the path's end: `rain.csv`, `slow.csv`, `endless.csv`, `silent.csv`, `loop` or `go?LOCATION`.
pub struct Origin {
    pub url: String,
    asked: Arc<Mutex<Vec<String>>>,
}

impl Origin {
    pub fn start() -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let origin = Self { url: format!("http://{}", listener.local_addr().unwrap()), asked: Arc::default() };
        let asked = origin.asked.clone();
        thread::spawn(move || {
            for stream in listener.incoming().flatten() {
                let asked = asked.clone();
                thread::spawn(move || answer(&stream, &asked));
            }
        });
        origin
    }

    /// The paths that were asked for so far.
    pub fn asked(&self) -> Vec<String> {
        self.asked.lock().unwrap().clone()
    }
}

fn answer(mut stream: &TcpStream, asked: &Mutex<Vec<String>>) -> std::io::Result<()> {
    let head: Vec<String> =
        BufReader::new(stream).lines().map_while(Result::ok).take_while(|line| !line.is_empty()).collect();
    let path = head[0].split(' ').nth(1).unwrap();
    asked.lock().unwrap().push(path.into());
    let mut send = |status: &str, body: &str| write!(stream, "HTTP/1.1 {status}\r\nConnection: close\r\n\r\n{body}");
    let redirect = |location| format!("302 Found\r\nContent-Length: 0\r\nLocation: {location}");
    if let Some((_, location)) = path.split_once("/go?") {
        return send(&redirect(location), "");
    }
    match path.rsplit('/').next().unwrap() {
        "rain.csv" => send("200 OK", RAIN),
        "loop" => send(&redirect("loop"), ""),
        "slow.csv" => {
            thread::sleep(Duration::from_secs(1));
            send("200 OK", RAIN)
        }
        "silent.csv" => std::io::copy(&mut stream, &mut std::io::sink()).map(drop),
        "endless.csv" => {
            send("200 OK", RAIN)?;
            loop {
                stream.write_all(RAIN.as_bytes())?;
            }
        }
        _ => send("404 Not Found", ""),
    }
}
