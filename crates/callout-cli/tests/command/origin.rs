//! A small web server on loopback, for specs to fetch from. It also plays a proxy.

use std::{
    io::{self, BufRead, BufReader, Read, Write},
    net::{TcpListener, TcpStream},
    sync::{Arc, Mutex},
    thread,
    time::Duration,
};

use rustls::{ServerConfig, ServerConnection, StreamOwned, pki_types::PrivateKeyDer};

use crate::sandbox::RAIN;

/// The lines of each request so far.
type Log = Arc<Mutex<Vec<Vec<String>>>>;

/// It answers by the path's end: `rain.csv`, `slow.csv`, `endless.csv`, `silent.csv`, `loop`, `abroad` or
/// `go?LOCATION`. It opens tunnels to loopback.
pub struct Origin {
    pub url: String,
    log: Log,
}

impl Origin {
    pub fn start() -> Self {
        Self::listen("http", |stream, log| answer(&stream, log, Some(&stream)))
    }

    /// An origin that speaks https, and its certificate as PEM.
    pub fn start_secure() -> (Self, String) {
        let made = rcgen::generate_simple_self_signed(["127.0.0.1".into()]).unwrap();
        let key = PrivateKeyDer::Pkcs8(made.signing_key.serialize_der().into());
        #[allow(deprecated, reason = "it is the provider that callout itself uses")]
        let builder = ServerConfig::builder_with_provider(rustls::crypto::ring::default_provider().into());
        let builder = builder.with_safe_default_protocol_versions().unwrap().with_no_client_auth();
        let config = Arc::new(builder.with_single_cert(vec![made.cert.der().clone()], key).unwrap());
        let origin = Self::listen("https", move |stream, log| {
            let mut stream = StreamOwned::new(ServerConnection::new(config.clone()).unwrap(), stream);
            answer(&mut stream, log, None)?;
            stream.conn.send_close_notify();
            stream.flush()
        });
        (origin, made.cert.pem())
    }

    fn listen(scheme: &str, serve: impl Fn(TcpStream, &Log) -> io::Result<()> + Clone + Send + 'static) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let origin = Self { url: format!("{scheme}://{}", listener.local_addr().unwrap()), log: Log::default() };
        let log = origin.log.clone();
        thread::spawn(move || {
            for stream in listener.incoming().flatten() {
                let serve = serve.clone();
                let log = log.clone();
                thread::spawn(move || serve(stream, &log));
            }
        });
        origin
    }

    /// The paths that were asked for so far.
    pub fn asked(&self) -> Vec<String> {
        self.log.lock().unwrap().iter().map(|head| target(head).into()).collect()
    }

    /// The value of a header in the last request.
    pub fn header(&self, name: &str) -> Option<String> {
        let log = self.log.lock().unwrap();
        let mut headers = log.last()?.iter().filter_map(|line| line.split_once(": "));
        headers.find(|(key, _)| key.eq_ignore_ascii_case(name)).map(|(_, value)| value.into())
    }
}

fn target(head: &[String]) -> &str {
    head[0].split(' ').nth(1).unwrap()
}

fn answer(mut stream: impl Read + Write, log: &Log, socket: Option<&TcpStream>) -> io::Result<()> {
    let head: Vec<String> =
        BufReader::new(&mut stream).lines().map_while(Result::ok).take_while(|line| !line.is_empty()).collect();
    if head.is_empty() {
        return Ok(());
    }
    let path = target(&head);
    log.lock().unwrap().push(head.clone());
    if let Some(socket) = socket.filter(|_| head[0].starts_with("CONNECT 127.0.0.1:")) {
        return tunnel(socket, path);
    }
    let mut send = |status: &str, body: &str| write!(stream, "HTTP/1.1 {status}\r\nConnection: close\r\n\r\n{body}");
    let redirect = |location| format!("302 Found\r\nContent-Length: 0\r\nLocation: {location}");
    if let Some((_, location)) = path.split_once("/go?") {
        return send(&redirect(location), "");
    }
    match path.split('?').next().unwrap().rsplit('/').next().unwrap() {
        "rain.csv" => send("200 OK", RAIN),
        "loop" => send(&redirect("loop"), ""),
        "abroad" => send(&redirect("/Tromsø [1]/100%/rain.csv"), ""),
        "slow.csv" => {
            thread::sleep(Duration::from_secs(1));
            send("200 OK", RAIN)
        }
        "silent.csv" => io::copy(&mut stream, &mut io::sink()).map(drop),
        "endless.csv" => {
            send("200 OK", RAIN)?;
            loop {
                stream.write_all(RAIN.as_bytes())?;
            }
        }
        _ => send("404 Not Found", ""),
    }
}

fn tunnel(mut client: &TcpStream, address: &str) -> io::Result<()> {
    let server = TcpStream::connect(address)?;
    client.write_all(b"HTTP/1.1 200 OK\r\n\r\n")?;
    thread::scope(|scope| {
        scope.spawn(|| io::copy(&mut { client }, &mut &server));
        io::copy(&mut &server, &mut { client }).map(drop)
    })
}
