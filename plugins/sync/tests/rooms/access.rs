use std::fs;

use corbel_model::Code;
use corbel_sync::{Address, Server, Settings, sync};
use yrs::sync::Message;

use crate::office::*;

#[test]
fn an_address_that_others_can_reach_needs_a_good_token() {
    let office = Office::new();
    let refusal = |address, token: Option<&str>, read_token: Option<&str>| {
        let mut settings = Settings::default();
        (settings.token, settings.read_token) = (token.map(Into::into), read_token.map(Into::into));
        let bound = Server::bind(office.folder.path(), address, settings);
        bound.err().map(|it| it.code())
    };
    for address in ["0.0.0.0:0", "[::]:0"] {
        assert_eq!(refusal(address, None, None), Some(Code::ACCESS_DENIED));
    }
    for (token, read_token) in [("", None), ("short", None), (WRITER, Some(WRITER))] {
        let refusal = refusal("127.0.0.1:0", Some(token), read_token);
        assert_eq!(refusal, Some(Code::INVALID_PARAMETER));
    }
}

#[test]
fn a_token_is_taken_from_the_query_or_a_header_and_is_never_shown() {
    let office = Office::guarded();
    assert_eq!(office.knock("house", &[]).err(), Some(401));
    assert_eq!(
        office.knock(&format!("house?token={WRITER}x"), &[]).err(),
        Some(401)
    );
    assert!(
        office
            .knock(&format!("house?x=1&token={WRITER}"), &[])
            .is_ok()
    );
    let bearer = format!("Bearer {READER}");
    assert!(office.knock("house", &[("authorization", &bearer)]).is_ok());

    let error = sync(&office.path("a"), &office.room("house?token=hush")).unwrap_err();
    assert_eq!(error.code(), Code::ACCESS_DENIED);
    assert!(error.message().contains("token is wrong"), "{error}");
    assert!(!error.message().contains("hush") && !office.has_logged("hush"));
    assert!(!office.path("a").exists());
}

#[test]
fn a_reader_gets_everything_and_changes_nothing() {
    let office = Office::guarded();
    let [writer, reader] = [WRITER, READER].map(|it| office.room("house").with_token(it).unwrap());
    office.add("a", 1, 1);
    sync(&office.path("a"), &writer).unwrap();
    assert_eq!(sync(&office.path("b"), &reader).unwrap().received, 2);

    office.add("a", 2, 1);
    sync(&office.path("a"), &writer).unwrap();
    office.write("b", 1, None);
    let error = sync(&office.path("b"), &reader).unwrap_err();
    assert_eq!(error.code(), Code::ACCESS_DENIED);
    assert_eq!(office.notes("b"), [2]);

    let mut peer = office.knock(&format!("house?token={READER}"), &[]).unwrap();
    peer.catch_up();
    peer.send(peer.add(3));
    peer.hear_until(|it| matches!(it, Message::Auth(Some(_))));
    assert_eq!(office.notes("rooms/house"), [1, 2]);
}

#[test]
fn only_allowed_web_pages_connect() {
    let office = Office::with(|it| it.origins = vec!["https://plans.example/".into()]);
    let from = |origin| office.knock("house", &[("origin", origin)]).err();
    assert_eq!(from("https://plans.example"), None);
    for origin in [
        "https://plans.example.net",
        "http://plans.example",
        "null",
        "",
    ] {
        assert_eq!(from(origin), Some(403), "{origin}");
    }
    let origin = [("origin", "http://localhost")];
    assert_eq!(Office::new().knock("house", &origin).err(), Some(403));
}

#[test]
fn a_room_cannot_be_outside_the_folder_and_an_empty_one_leaves_no_file() {
    let (office, long) = (Office::new(), "a".repeat(101));
    let absolute = office.path("a").display().to_string();
    for name in [
        "..",
        "../a",
        "a/../../b",
        "%2e%2e%2fa",
        &absolute,
        ".a",
        "a%00",
        "a:b",
        &long,
    ] {
        assert_eq!(office.knock(name, &[]).err(), Some(400), "{name}");
    }
    office.join().catch_up();
    let count = |folder| {
        fs::read_dir(office.folder.path().join(folder))
            .unwrap()
            .count()
    };
    assert_eq!([count(""), count("rooms")], [1, 0]);
}

#[test]
fn an_address_names_a_server_and_a_room() {
    for text in ["ws://host/a", " wss://[::1]:8/team/a?token=x "] {
        assert_eq!(text.parse::<Address>().unwrap().room(), "a");
    }
    for text in [
        "",
        "a",
        "ws://host",
        "ws://host/",
        "http://host/a",
        "ws://host:99999/a",
        "ws://u:p@host/a",
    ] {
        assert!(text.parse::<Address>().is_err(), "{text}");
    }
}
