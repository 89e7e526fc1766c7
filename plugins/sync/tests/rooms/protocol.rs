use std::{collections::HashMap, fs};

use corbel_model::Code;
use yrs::{
    ClientID,
    sync::{AwarenessUpdate, Message, SyncMessage, awareness::AwarenessUpdateEntry},
};

use crate::office::*;

fn is_update(message: &Message) -> bool {
    matches!(message, Message::Sync(SyncMessage::Update(_)))
}

#[test]
fn an_update_is_in_the_file_before_anyone_hears_of_it() {
    let office = Office::new();
    let [mut writer, mut reader] = [office.join(), office.join()];
    for number in 1..=20 {
        writer.send(writer.add(number));
        reader.hear_until(is_update);
        assert_eq!(office.notes("rooms/house").last(), Some(&number));
    }
    assert_eq!(reader.notes(), 20);
}

#[test]
fn an_early_update_is_neither_stored_nor_passed_on_until_its_sender_fills_the_gap() {
    let office = Office::new();
    let [mut writer, mut reader] = [office.join(), office.join()];
    let [_lost, early] = [1, 2].map(|number| writer.add(number));
    writer.catch_up();
    writer.send(early);
    // The server's question is left unread for now.
    writer.socket.get_ref().peek(&mut [0]).unwrap();
    reader.catch_up();
    assert_eq!((reader.notes(), office.notes("rooms/house")), (0, vec![]));

    writer.hear_until(is_update);
    reader.hear_until(is_update);
    assert_eq!(
        (reader.notes(), office.notes("rooms/house")),
        (2, vec![1, 2])
    );
}

#[test]
fn a_yjs_client_gets_a_large_room_and_its_deletions() {
    let office = Office::new();
    (1..=4).for_each(|number| office.add("a", number, 3 << 20));
    office.sync("a").unwrap();
    let mut peer = office.join();
    assert_eq!(peer.notes(), 4);

    let doc = peer.doc;
    office.write("a", 2, None);
    office.sync("a").unwrap();
    peer = office.knock("house", &[]).unwrap();
    peer.doc = doc;
    peer.catch_up();
    assert_eq!(peer.notes(), 3);
}

#[test]
fn what_another_program_writes_to_a_rooms_file_is_passed_on() {
    let office = Office::new();
    let mut peer = office.join();
    office.add("rooms/house", 1, 1);
    while peer.notes() == 0 {
        peer.hear().unwrap();
    }
    assert_eq!(office.sync("a").unwrap().received, 2);
}

#[test]
fn a_rooms_file_that_is_no_project_is_left_alone_and_its_path_is_kept_from_clients() {
    let office = Office::new();
    fs::write(office.path("rooms/house"), "Dear client,").unwrap();
    office.add("a", 1, 1);
    let error = office.sync("a").unwrap_err();
    assert_eq!(error.code(), Code::CONNECTION_FAILED);
    assert!(error.message().ends_with("its log says why"), "{error}");
    wait_for("the cause", || office.has_logged("is not a Corbel project"));
    assert_eq!(
        fs::read(office.path("rooms/house")).unwrap(),
        b"Dear client,"
    );
    corbel_sync::sync(&office.path("a"), &office.room("other")).unwrap();
}

#[test]
fn presence_reaches_latecomers_and_ends_with_its_connection() {
    let (office, client) = (Office::new(), ClientID::new(7));
    let presence = |clock, json: &str| {
        let json = json.into();
        let clients = HashMap::from([(client, AwarenessUpdateEntry { clock, json })]);
        Message::Awareness(AwarenessUpdate { clients })
    };
    let is_presence = |it: &Message| matches!(it, Message::Awareness(_));
    let mut first = office.join();
    first.send(presence(1, "{}"));
    assert_eq!(first.hear_until(is_presence), presence(1, "{}"));

    let mut second = office.knock("house", &[]).unwrap();
    assert_eq!(second.hear_until(is_presence), presence(1, "{}"));
    second.send(presence(1, "null"));
    second.send(Message::AwarenessQuery);
    assert_eq!(second.hear_until(is_presence), presence(1, "{}"));
    drop(first);
    assert_eq!(second.hear_until(is_presence), presence(1, "null"));
}
