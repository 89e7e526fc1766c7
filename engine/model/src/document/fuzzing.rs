//! The stored encodings, given what no Corbel wrote. `PROPTEST_CASES` asks for more cases.

use fastrand::Rng;
use serde_json::{Value, json};

use super::{Replica, Table, Write, layout, listing, reversal};
use crate::{Id, Param, Record, Schema, Schemas, ValueType};

const NOTE: Id = Id::from_u128(1);

fn seeds() -> impl Iterator<Item = Rng> {
    let cases = std::env::var("PROPTEST_CASES").map_or(2000, |it| it.parse().unwrap());
    (0..cases).map(Rng::with_seed)
}

fn schemas() -> Schemas {
    let text = || Box::new(ValueType::Text);
    let params = vec![
        Param::new("points", "", ValueType::Map(text())).optional(),
        Param::new("edges", "", ValueType::Union(text())).optional(),
    ];
    let mut schemas = Schemas::default();
    schemas.insert(Schema::new("note", params, &[]));
    schemas
}

/// A record in its stored form, whose names have the signs that keys are made with.
fn note(random: &mut Rng) -> Record {
    let mut words = || {
        let mut words = vec!["a", "b/c", "d+e", "[f]", "\"g\"", "é\\"];
        random.shuffle(&mut words);
        words.split_off(random.usize(2..=words.len()))
    };
    let mut record = Record::new("note", 1);
    record.mark = words().pop().map(str::to_owned);
    let points = Value::from_iter(words().into_iter().zip(words()));
    let groups = words().into_iter().zip([points.clone(), json!({"h": 1})]);
    record.set("properties", Value::from_iter(groups));
    record.set("points", points);
    record.set("edges", words().into());
    record.set("cuts", words().into());
    record.set("name", words().pop().into());
    let schemas = schemas();
    let points = record.params.remove("points").filter(|it| *it != json!({}));
    let schema = schemas.get("note").unwrap();
    (schema.conform(&mut record.params, &mut |_, _| Ok(()))).unwrap();
    record.set("points", points.into());
    record
}

/// A replica in which a note has been changed a few times, and what that should come to.
fn edited(random: &mut Rng) -> (Replica, Record) {
    let (mut replica, mut record) = (Replica::new(1), note(random));
    for _ in 0..random.u8(1..5) {
        record = note(random);
        let writes = super::plan(&replica, NOTE, Some(&record), &schemas()).unwrap();
        replica.write(&writes, Value::Null, None);
    }
    (replica, record)
}

fn spoil(bytes: &[u8], random: &mut Rng) -> Vec<u8> {
    let (mut bytes, at) = (bytes.to_vec(), random.usize(0..bytes.len()));
    match random.u8(0..4) {
        0 => bytes.truncate(at),
        1 => bytes[at] ^= 1 << random.u8(0..8),
        2 => _ = bytes.remove(at),
        _ => bytes.insert(at, *random.choice(b"/+[]{}\"\\,019").unwrap()),
    }
    bytes
}

#[test]
fn edits_and_listing_rows_give_back_the_record_that_was_written() {
    for mut random in seeds() {
        let (replica, record) = edited(&mut random);
        assert_eq!(replica.record(NOTE, &schemas()), Some(Ok(record.clone())));
        let row = listing::row(&replica, NOTE).unwrap();
        assert_eq!(listing::record(&row, &schemas()), Ok(record));
    }
}

#[test]
fn any_listing_row_is_refused_or_gives_a_record_that_can_be_stored() {
    for mut random in seeds() {
        let row = listing::row(&edited(&mut random).0, NOTE).unwrap();
        for _ in 0..8 {
            if let Ok(record) = listing::record(&spoil(&row, &mut random), &schemas()) {
                let entry = layout::first_entry(&record).unwrap();
                let again = layout::assemble(&entry, [].into_iter(), &schemas());
                assert_eq!(again, Ok(record));
            }
        }
    }
}

#[test]
fn a_damaged_reversal_is_never_carried_out() {
    for mut random in seeds() {
        let (mut replica, _) = edited(&mut random);
        let deletion = [Write {
            table: Table::Elements,
            key: NOTE.to_string().into(),
            text: None,
        }];
        let stored = reversal::record(&replica, &deletion, None).unwrap();
        replica.write(&deletion, Value::Null, None);
        assert_eq!(reversal::read(&replica, &stored).unwrap().writes.len(), 1);
        let spoilt = spoil(stored.as_bytes(), &mut random);
        assert!(reversal::read(&replica, &String::from_utf8_lossy(&spoilt)).is_none());
    }
}
