//! Who may enter which room.

use axum::{
    extract::Query,
    http::{HeaderMap, StatusCode, Uri, header},
};
use corbel_model::{Error, Result};
use serde::Deserialize;
use subtle::ConstantTimeEq;

use super::settings::Settings;

const SHORTEST_TOKEN: usize = 16;
const LONGEST_ROOM: usize = 100;

type Refusal = (StatusCode, &'static str);

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Permission {
    Read,
    Write,
}

pub(super) fn check_tokens(settings: &Settings) -> Result<()> {
    let tokens = [&settings.token, &settings.read_token];
    let is_fit =
        |it: &String| it.len() >= SHORTEST_TOKEN && it.bytes().all(|it| it.is_ascii_graphic());
    if !tokens.into_iter().flatten().all(is_fit) {
        return Err(Error::invalid(format!(
            "a token needs at least {SHORTEST_TOKEN} ASCII characters and no spaces; \
             `openssl rand -hex 16` makes one"
        )));
    }
    match tokens {
        [Some(write), Some(read)] if write == read => Err(Error::invalid(
            "the two tokens are the same, so every reader could write; change one",
        )),
        _ => Ok(()),
    }
}

pub(super) fn permission(
    settings: &Settings,
    uri: &Uri,
    headers: &HeaderMap,
) -> Result<Permission, Refusal> {
    // Any page that the user visits can ask their browser to connect here, loopback or not.
    let is_allowed = |origin: &[u8]| {
        let mut allowed = settings.origins.iter().map(|it| it.trim_end_matches('/'));
        allowed.any(|it| it.as_bytes().eq_ignore_ascii_case(origin))
    };
    let mut origins = headers.get_all(header::ORIGIN).iter();
    if !origins.all(|origin| is_allowed(origin.as_bytes())) {
        let reason = "this web page is not allowed; the server needs --allow-origin";
        return Err((StatusCode::FORBIDDEN, reason));
    }
    let given = token(uri, headers).unwrap_or_default();
    let fits = |token: &Option<String>| {
        (token.as_ref()).is_some_and(|it| it.as_bytes().ct_eq(given.as_bytes()).into())
    };
    if !settings.has_token() || fits(&settings.token) {
        Ok(Permission::Write)
    } else if fits(&settings.read_token) {
        Ok(Permission::Read)
    } else if given.is_empty() {
        Err((StatusCode::UNAUTHORIZED, "it needs an access token"))
    } else {
        Err((StatusCode::UNAUTHORIZED, "the access token is wrong"))
    }
}

/// Browsers cannot set headers, so it may be in the query.
fn token(uri: &Uri, headers: &HeaderMap) -> Option<String> {
    #[derive(Deserialize)]
    struct Given {
        token: String,
    }
    let bearer = || {
        let value = headers.get(header::AUTHORIZATION)?.to_str().ok()?;
        let (scheme, token) = value.split_once(' ')?;
        scheme
            .eq_ignore_ascii_case("bearer")
            .then(|| token.to_owned())
    };
    let query = Query::<Given>::try_from_uri(uri).ok();
    query.map(|it| it.0.token).or_else(bearer)
}

/// A room's name becomes a file's, so it can have nothing that means anything in a path.
pub(super) fn check_room(name: &str) -> Result<(), Refusal> {
    let is_plain = |letter: char| letter.is_ascii_alphanumeric() || "-_.".contains(letter);
    let starts_well = name.starts_with(|first: char| first.is_ascii_alphanumeric());
    if starts_well && name.len() <= LONGEST_ROOM && name.chars().all(is_plain) {
        return Ok(());
    }
    let rule = "a room's name is up to 100 of a-z, A-Z, 0-9, '-', '_' and '.', \
                and starts with a letter or digit";
    Err((StatusCode::BAD_REQUEST, rule))
}
