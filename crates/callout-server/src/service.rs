//! The routing table, and what happens around every request.

use std::{sync::Arc, time::Instant};

use axum::{
    Router,
    body::HttpBody,
    extract::{MatchedPath, Request, State},
    http::{HeaderValue, header},
    middleware::{Next, from_fn_with_state},
    response::{IntoResponse, Response},
    routing::{get, post},
};
use callout::{Format, Renderer};
use subtle::ConstantTimeEq;

use crate::{Config, body::BodyReader, cors, editor, failure::Failure, metrics::Metrics, pool::Pool, routes};

/// The editor shows charts inline, so nothing but its own script may run and nothing may leave.
const CONTENT_POLICY: &str = "default-src 'none'; script-src 'self'; connect-src 'self'; font-src 'self'; \
    style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; base-uri 'none'; frame-ancestors 'none'";

pub struct Service {
    pub renderer: Renderer,
    pub pool: Pool,
    pub bodies: BodyReader,
    pub metrics: Metrics,
    token: Option<String>,
}

pub type Shared = State<Arc<Service>>;

pub fn router(config: Config) -> Router {
    let (pool, bodies) = (Pool::new(&config), BodyReader::new(&config));
    let Config { renderer, token, cors_origins, .. } = config;
    let service = Arc::new(Service { renderer, pool, bodies, metrics: Metrics::default(), token });
    let picture = |format| post(move |service, request| routes::picture(service, request, format));
    Router::new()
        .route("/vegalite/svg", picture(Format::Svg))
        .route("/vegalite/png", picture(Format::Png))
        .route("/vegalite/pdf", picture(Format::Pdf))
        .route("/vegalite/jpeg", picture(Format::Jpeg))
        .route("/report", post(routes::report))
        .route("/suggest", post(routes::suggest))
        .route("/adapt", post(routes::adapt))
        .route("/editor/ask", post(editor::ask))
        .route("/editor/file", post(editor::file))
        .route("/themes", get(routes::themes))
        .route("/themes/{name}", get(routes::theme))
        .route("/metrics", get(routes::metrics))
        .route_layer(from_fn_with_state(service.clone(), authorize))
        .route("/healthz", get(routes::health))
        .route("/readyz", get(routes::readiness))
        .route("/openapi.json", get(routes::openapi))
        .route("/api-doc/openapi.json", get(routes::openapi))
        .merge(editor::files())
        .fallback(async || Failure::NotFound)
        .method_not_allowed_fallback(async || Failure::WrongMethod)
        .layer(from_fn_with_state(Arc::from(cors_origins), cors::share))
        .layer(from_fn_with_state(service.clone(), observe))
        .with_state(service)
}

async fn authorize(State(service): Shared, request: Request, next: Next) -> Response {
    let credentials = request.headers().get(header::AUTHORIZATION).and_then(|value| value.to_str().ok());
    let bearer =
        credentials.and_then(|text| text.split_once(' ')).filter(|(how, _)| how.eq_ignore_ascii_case("bearer"));
    let is_right = |token: &String| bearer.is_some_and(|(_, given)| given.as_bytes().ct_eq(token.as_bytes()).into());
    match service.token.as_ref().is_none_or(is_right) {
        true => next.run(request).await,
        false => Failure::Unauthorized.into_response(),
    }
}

/// Logs and counts a request by its route's pattern. Paths, queries, bodies and messages may hold data.
async fn observe(State(service): Shared, request: Request, next: Next) -> Response {
    let started = Instant::now();
    let route = request.extensions().get::<MatchedPath>().cloned();
    let route = route.as_ref().map_or("other", MatchedPath::as_str);
    let received = request.body().size_hint().exact();
    let mut response = next.run(request).await;
    let (status, time) = (response.status().as_u16(), started.elapsed());
    service.metrics.record(route, status, time);
    let sent = response.body().size_hint().exact();
    tracing::info!(route, status, microseconds = time.as_micros() as u64, received, sent, "request");
    let headers = response.headers_mut();
    headers.insert(header::CONTENT_SECURITY_POLICY, HeaderValue::from_static(CONTENT_POLICY));
    headers.insert(header::X_CONTENT_TYPE_OPTIONS, HeaderValue::from_static("nosniff"));
    response
}
