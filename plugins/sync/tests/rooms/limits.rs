use std::{
    io::Read,
    net::TcpStream,
    thread,
    time::{Duration, Instant},
};

use corbel_model::Code;
use tokio_tungstenite::tungstenite::Message as Frame;
use yrs::{
    sync::{Message, SyncMessage},
    updates::encoder::Encode,
};

use crate::office::*;

#[test]
fn a_malformed_message_costs_only_its_connection() {
    let office = Office::new();
    let mut bystander = office.join();
    let update = |bytes: &[u8]| Message::Sync(SyncMessage::Update(bytes.into())).encode_v1();
    let Message::Sync(SyncMessage::Update(whole)) = office.join().add(9) else {
        unreachable!()
    };
    let nested = [
        b"\x01\x01\x09\x00\x28\x01\x01m\x01k\x01",
        &[117, 1].repeat(50_000)[..],
    ]
    .concat();
    let frames: [(Frame, u16); 8] = [
        ("hello".into(), 4400),
        (vec![].into(), 4400),
        (vec![0, 7].into(), 4400),
        (vec![0, 0, 2, 0xff, 0xff].into(), 4400),
        (b"\x01\x05\x01\x01\x01\x01{".to_vec().into(), 4400),
        (update(&whole[..whole.len() - 1]).into(), 4400),
        (update(&[0xff; 64]).into(), 4400),
        (update(&nested).into(), 4413),
    ];
    for (frame, code) in frames {
        let mut vandal = office.join();
        vandal.socket.send(frame.clone()).unwrap();
        assert_eq!(vandal.close_code(), code, "{frame:?}");
    }
    bystander.send(bystander.add(1));
    bystander.catch_up();
    assert_eq!(office.notes("rooms/house"), [1]);
}

#[test]
fn a_value_larger_than_a_message_is_refused_with_the_remedy() {
    let office = Office::with(|it| it.largest_message = 1 << 20);
    office.add("a", 1, 1 << 20);
    let error = office.sync("a").unwrap_err();
    assert_eq!(error.code(), Code::LIMIT_EXCEEDED);
    assert!(error.message().contains("--max-message"), "{error}");

    let mut peer = office.join();
    peer.socket.send(vec![0; (1 << 20) + 1].into()).ok();
    wait_for("the refusal", || office.has_logged("too long"));
}

#[test]
fn a_client_that_stops_reading_holds_nobody_up_and_is_dropped() {
    let office = Office::with(|it| it.patience = Duration::from_secs(3));
    let _stalled = office.join();
    // More than the system buffers for a socket.
    (1..=4).for_each(|number| office.add("a", number, 4 << 20));
    office.sync("a").unwrap();
    office.sync("b").unwrap();
    assert_eq!(office.notes("b"), [1, 2, 3, 4]);
    wait_for("the drop", || office.has_logged("left: timed out"));
}

#[test]
fn a_quiet_client_that_answers_pings_stays() {
    let patience = Duration::from_secs(3);
    let office = Office::with(|it| it.patience = patience);
    let (mut quiet, mut other) = (office.join(), office.join());
    let listening = thread::spawn(move || {
        quiet.hear_until(|it| matches!(it, Message::Sync(SyncMessage::Update(_))))
    });
    (0..4).for_each(|_| assert!(other.socket.read().unwrap().is_ping()));
    other.send(other.add(1));
    listening.join().unwrap();
}

#[test]
fn connections_are_counted_and_one_that_says_nothing_gives_up_its_place() {
    let office =
        Office::with(|it| (it.most_connections, it.patience) = (1, Duration::from_secs(3)));
    let mut mute = TcpStream::connect(office.server).unwrap();
    assert_eq!(office.knock("house", &[]).err(), Some(503));
    mute.read_to_end(&mut Vec::new()).ok();
    wait_for("a place", || office.knock("house", &[]).is_ok());
}

#[test]
fn a_client_beyond_its_rate_is_slowed_and_loses_nothing() {
    let office = Office::with(|it| it.message_rate = 1000);
    let (mut peer, started) = (office.knock("house", &[]).unwrap(), Instant::now());
    // Each counts as 1,000 messages, and ten seconds' worth may come at once.
    (0..12).for_each(|_| peer.catch_up());
    peer.send(peer.add(1));
    peer.catch_up();
    assert!(started.elapsed() >= Duration::from_secs(2));
    assert_eq!(office.notes("rooms/house"), [1]);
}
