//! Why a request failed, and the answer that says so.

use std::time::Duration;

use axum::{
    http::{HeaderValue, StatusCode, header},
    response::{IntoResponse, Response},
};
use callout::{Error, ErrorKind, Origin, Warning};
use serde_json::{Value, json};

pub enum Failure {
    /// The library refused the spec, its data or an option.
    Chart(Error),
    /// There are warnings, and the request is strict.
    Strict(Vec<Warning>),
    /// One of the server's own members of the request is wrong, for the reason given.
    Member(&'static str, String),
    Unreadable,
    Unauthorized,
    NotFound,
    WrongMethod,
    SlowClient,
    TooLarge(usize),
    Panic,
    Overloaded,
    Deadline(Duration),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Chart(error)
    }
}

impl Failure {
    fn status_and_body(self) -> (StatusCode, Value) {
        let plain = |status, kind: &str, message: &str| (status, json!({"error": message, "kind": kind}));
        match self {
            Self::Chart(error) if error.kind() == ErrorKind::Syntax || error.origin() == Origin::Options => {
                (StatusCode::BAD_REQUEST, describe(&error))
            }
            Self::Chart(error) => (StatusCode::UNPROCESSABLE_ENTITY, describe(&error)),
            Self::Strict(warnings) => {
                let mut body = warnings.first().map(describe).unwrap_or_default();
                body["warnings"] = json!(warnings);
                (StatusCode::UNPROCESSABLE_ENTITY, body)
            }
            Self::Member(key, reason) => {
                let body = json!({"error": reason, "kind": "request", "origin": "options", "path": format!("/{key}")});
                (StatusCode::BAD_REQUEST, body)
            }
            Self::Unreadable => plain(StatusCode::BAD_REQUEST, "request", "the request could not be read"),
            Self::Unauthorized => plain(StatusCode::UNAUTHORIZED, "unauthorized", "a valid bearer token is needed"),
            Self::NotFound => plain(StatusCode::NOT_FOUND, "request", "no such endpoint; see /openapi.json"),
            Self::WrongMethod => plain(StatusCode::METHOD_NOT_ALLOWED, "request", "wrong method; see /openapi.json"),
            Self::SlowClient => plain(StatusCode::REQUEST_TIMEOUT, "request", "the body came too slowly"),
            Self::TooLarge(most) => {
                plain(StatusCode::PAYLOAD_TOO_LARGE, "limit", &format!("the body has more than {most} bytes"))
            }
            Self::Panic => plain(StatusCode::INTERNAL_SERVER_ERROR, "internal", "the renderer failed on this chart"),
            Self::Overloaded => plain(StatusCode::SERVICE_UNAVAILABLE, "overloaded", "the server is overloaded"),
            Self::Deadline(time) => {
                plain(StatusCode::SERVICE_UNAVAILABLE, "deadline", &format!("the chart was not drawn within {time:?}"))
            }
        }
    }
}

impl IntoResponse for Failure {
    fn into_response(self) -> Response {
        let (status, body) = self.status_and_body();
        let mut response = (status, crate::routes::json(&body)).into_response();
        let (name, value) = match status {
            StatusCode::SERVICE_UNAVAILABLE => (header::RETRY_AFTER, "1"),
            StatusCode::UNAUTHORIZED => (header::WWW_AUTHENTICATE, "Bearer"),
            StatusCode::REQUEST_TIMEOUT | StatusCode::PAYLOAD_TOO_LARGE => (header::CONNECTION, "close"),
            _ => return response,
        };
        response.headers_mut().insert(name, HeaderValue::from_static(value));
        response
    }
}

/// An error as JSON, with its message under `error`.
fn describe(error: &Error) -> Value {
    let mut described = json!(error);
    if let Some(members) = described.as_object_mut() {
        let message = members.shift_remove("message").unwrap_or_default();
        members.shift_insert(0, "error".into(), message);
    }
    described
}
