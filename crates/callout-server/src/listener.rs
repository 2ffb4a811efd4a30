//! Accepts connections, times out slow ones, and lets the open ones finish at shutdown.

use std::{
    io,
    net::{SocketAddr, TcpListener, ToSocketAddrs},
    sync::Arc,
    thread,
    time::Duration,
};

use callout_threads::STACK_BYTES;
use hyper::server::conn::http1;
use hyper_util::{
    rt::{TokioIo, TokioTimer},
    server::graceful::GracefulShutdown,
    service::TowerToHyperService,
};
use tokio::{
    runtime::{Builder, Runtime},
    sync::{Notify, Semaphore},
};
use tokio_io_timeout::TimeoutWriter;

use crate::{Config, service};

const PAUSE_AFTER_FAILED_ACCEPT: Duration = Duration::from_millis(50);

/// A server that has its socket.
#[derive(Debug)]
pub struct Server {
    listener: TcpListener,
    config: Config,
    stop: StopHandle,
}

/// Stops a server from another thread, as SIGTERM does.
#[derive(Clone, Debug, Default)]
pub struct StopHandle(Arc<Notify>);

impl StopHandle {
    /// Makes the server take no more connections, and return once the requests in flight are answered.
    pub fn stop(&self) {
        self.0.notify_one();
    }
}

impl Server {
    /// Listens on `address`. Port 0 takes any free port.
    pub fn bind(address: impl ToSocketAddrs, config: Config) -> io::Result<Self> {
        let listener = TcpListener::bind(address)?;
        listener.set_nonblocking(true)?;
        Ok(Self { listener, config, stop: StopHandle::default() })
    }

    /// The address that the server listens on.
    pub fn local_addr(&self) -> io::Result<SocketAddr> {
        self.listener.local_addr()
    }

    /// A handle that stops this server.
    pub fn stop_handle(&self) -> StopHandle {
        self.stop.clone()
    }

    /// Serves until SIGTERM, an interrupt or [`StopHandle::stop`], then finishes the requests in flight.
    pub fn run(self) -> io::Result<()> {
        let runtime = self.runtime()?;
        let served = runtime.block_on(self.serve());
        // Only cancelled renders can be left, and nobody waits for those.
        runtime.shutdown_background();
        served
    }

    fn runtime(&self) -> io::Result<Runtime> {
        let threads = self.config.workers.get().div_ceil(8);
        // The calling thread can be the only one. Tokio panics if it cannot start the first of several.
        let can_start =
            || thread::Builder::new().stack_size(STACK_BYTES).spawn(|| ()).is_ok_and(|it| it.join().is_ok());
        let mut builder =
            if threads > 1 && can_start() { Builder::new_multi_thread() } else { Builder::new_current_thread() };
        builder.worker_threads(threads).thread_stack_size(STACK_BYTES).enable_all().build()
    }

    async fn serve(self) -> io::Result<()> {
        let Self { listener, config, stop } = self;
        let listener = tokio::net::TcpListener::from_std(listener)?;
        let mut signalled = std::pin::pin!(stop_signal()?);
        let client_timeout = config.client_timeout;
        let slots = Arc::new(Semaphore::new(config.connections.get().min(Semaphore::MAX_PERMITS)));
        let service = TowerToHyperService::new(service::router(config));
        let mut http = http1::Builder::new();
        http.timer(TokioTimer::new()).header_read_timeout(client_timeout).max_buf_size(64 << 10);
        let open = GracefulShutdown::new();
        tracing::info!(url = format!("http://{}/", listener.local_addr()?), "listening");
        loop {
            let (slot, accepted) = tokio::select! {
                next = async { (slots.clone().acquire_owned().await, listener.accept().await) } => next,
                () = &mut signalled => break,
                () = stop.0.notified() => break,
            };
            let stream = match accepted {
                Ok((stream, _)) => stream,
                Err(error) => {
                    tracing::warn!(%error, "cannot accept a connection");
                    tokio::time::sleep(PAUSE_AFTER_FAILED_ACCEPT).await;
                    continue;
                }
            };
            // Without it an answer is only slower.
            stream.set_nodelay(true).ok();
            let mut stream = TimeoutWriter::new(stream);
            stream.set_timeout(Some(client_timeout));
            let connection = open.watch(http.serve_connection(TokioIo::new(Box::pin(stream)), service.clone()));
            tokio::spawn(async move {
                // A client that hangs up or stalls is no fault of the server's.
                connection.await.ok();
                drop(slot);
            });
        }
        drop(listener);
        tracing::info!("finishing the requests in flight");
        open.shutdown().await;
        Ok(())
    }
}

/// Starts to listen for the signals at once, so that none is missed before the first poll.
#[cfg(unix)]
fn stop_signal() -> io::Result<impl Future<Output = ()>> {
    use tokio::signal::unix::{SignalKind, signal};
    let (mut terminate, mut interrupt) = (signal(SignalKind::terminate())?, signal(SignalKind::interrupt())?);
    Ok(async move {
        tokio::select! {
            _ = terminate.recv() => {}
            _ = interrupt.recv() => {}
        }
    })
}

#[cfg(windows)]
fn stop_signal() -> io::Result<impl Future<Output = ()>> {
    let mut interrupt = tokio::signal::windows::ctrl_c()?;
    Ok(async move {
        interrupt.recv().await;
    })
}
