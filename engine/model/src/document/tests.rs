use std::{fs, path::PathBuf};

use serde_json::{Value, json};
use tempfile::TempDir;

use super::*;
use crate::{Code, Error, Migration, Param, Params, Schema, ValueType};

const NOTE: Id = Id::from_u128(1);

fn rename_size(params: &mut Params) -> Result<()> {
    let size = params.remove("size").unwrap_or_default();
    params.insert("width".into(), size);
    Ok(())
}

fn to_millimetres(params: &mut Params) -> Result<()> {
    let metres = params.get("width").and_then(Value::as_i64);
    let metres = metres.ok_or_else(|| Error::invalid("no width"))?;
    params.insert("width".into(), json!(metres * 1000));
    Ok(())
}

fn schemas(version: usize) -> Schemas {
    const MIGRATIONS: &[Migration] = &[rename_size, to_millimetres];
    let slots = ValueType::Slots(&["front", "back"], ValueType::Text.into());
    let params = vec![Param::new("sides", "", slots)];
    let mut schemas = Schemas::default();
    schemas.insert(Schema::new("note", params, &MIGRATIONS[..version - 1]));
    schemas
}

fn put(document: &mut Document, record: Option<&Record>, version: usize) {
    document.begin().unwrap();
    document
        .write("Edit", [(NOTE, record)], &schemas(version))
        .unwrap();
    document.commit().unwrap();
}

fn set(document: &mut Document, version: usize, params: Value) {
    document.catch_up().unwrap();
    let stored = document.record(NOTE, &schemas(version));
    let mut record = stored.map_or(Record::new("note", version as u32), Result::unwrap);
    for (name, value) in params.as_object().unwrap() {
        record.set(name, value.clone());
    }
    put(document, Some(&record), version);
}

fn undo(document: &mut Document) {
    document.begin().unwrap();
    document.undo().unwrap();
    document.commit().unwrap();
}

fn params(document: &Document, version: usize) -> Value {
    json!(
        document
            .record(NOTE, &schemas(version))
            .unwrap()
            .unwrap()
            .params
    )
}

/// Files that each hold one note with these parameters.
fn copies<const N: usize>(first: Value) -> (TempDir, [PathBuf; N]) {
    let (folder, mut document) = (TempDir::new().unwrap(), Document::in_memory().unwrap());
    set(&mut document, 1, first);
    let paths = std::array::from_fn(|n| folder.path().join(format!("copy {n}?%é.corbel")));
    paths
        .iter()
        .for_each(|path| document.save_copy(path).unwrap());
    (folder, paths)
}

fn open<const N: usize>(paths: &[PathBuf; N]) -> [Document; N] {
    paths.each_ref().map(|path| Document::open(path).unwrap())
}

fn exchange(a: &mut Document, b: &mut Document) {
    a.merge_into(b).unwrap();
    b.merge_into(a).unwrap();
    a.catch_up().unwrap();
    b.catch_up().unwrap();
}

fn damage(path: &Path, sql: &str) {
    rusqlite::Connection::open(path)
        .unwrap()
        .execute_batch(sql)
        .unwrap();
}

#[test]
fn copies_merge_by_parameter_slot_and_member() {
    let (_folder, paths) = copies(json!({"size": 1, "cuts": ["old"]}));
    let [mut a, mut b] = open(&paths);
    set(
        &mut a,
        1,
        json!({"size": 2, "sides": {"front": "red"}, "cuts": ["a", "old"]}),
    );
    set(
        &mut b,
        1,
        json!({"name": "B", "sides": {"back": "blue"}, "cuts": ["b"]}),
    );
    exchange(&mut a, &mut b);
    let both = json!({
        "size": 2, "name": "B", "sides": {"front": "red", "back": "blue"}, "cuts": ["a", "b"]
    });
    assert_eq!((params(&a, 1), params(&b, 1)), (both.clone(), both));
}

#[test]
fn undoing_a_delete_keeps_a_colleagues_edit() {
    let (_folder, paths) = copies(json!({"size": 1}));
    let [mut a, mut b] = open(&paths);
    put(&mut a, None, 1);
    set(&mut b, 1, json!({"size": 2}));
    exchange(&mut a, &mut b);
    assert!(b.ids().is_empty());
    undo(&mut a);
    assert_eq!(params(&a, 1), json!({"size": 2}));
}

#[test]
fn undo_leaves_what_a_colleague_changed_since() {
    let (_folder, [path]) = copies(json!({"size": 1}));
    let [mut a, mut b] = open(&[path.clone(), path]);
    b.set_author("someone else");
    set(&mut a, 1, json!({"size": 2, "name": "A"}));
    set(&mut b, 1, json!({"size": 3}));
    undo(&mut a);
    assert_eq!(params(&a, 1), json!({"size": 3}));
}

#[test]
fn undo_reaches_steps_made_before_reopening() {
    let (_folder, paths) = copies(json!({"size": 1}));
    set(&mut open(&paths)[0], 1, json!({"size": 2}));
    let [mut document] = open(&paths);
    undo(&mut document);
    assert_eq!(params(&document, 1), json!({"size": 1}));
}

#[test]
fn migrations_chain_and_take_in_an_older_programs_edit() {
    let (_folder, paths) = copies(json!({"size": 1}));
    let [mut old, mut new] = open(&paths);
    assert_eq!(params(&new, 3), json!({"width": 1000}));
    set(&mut old, 1, json!({"size": 2}));
    set(&mut new, 3, json!({"name": "N"}));
    exchange(&mut old, &mut new);
    assert_eq!(params(&new, 3), json!({"width": 2000, "name": "N"}));
    let seen_by_old = old.record(NOTE, &schemas(1)).unwrap().unwrap();
    assert_eq!(
        schemas(1).of(&seen_by_old).unwrap_err().code(),
        Code::NEWER_VERSION
    );
}

#[test]
fn an_id_used_again_has_none_of_its_old_edits() {
    let mut document = Document::in_memory().unwrap();
    set(&mut document, 1, json!({"size": 1}));
    set(&mut document, 1, json!({"size": 2}));
    put(&mut document, None, 1);
    set(&mut document, 1, json!({"name": "New"}));
    assert_eq!(params(&document, 1), json!({"name": "New"}));
}

#[test]
fn a_rollback_drops_steps_and_their_undo() {
    let (_folder, paths) = copies(json!({"size": 1}));
    let [mut document] = open(&paths);
    document.begin().unwrap();
    document
        .write("Delete", [(NOTE, None)], &schemas(1))
        .unwrap();
    assert_eq!(document.rollback().unwrap(), ChangeSet::from([NOTE]));
    assert_eq!(
        document.next_undo_and_redo().unwrap(),
        [Some("Edit".into()), None]
    );
    set(&mut document, 1, json!({"name": "Kept"}));
    assert_eq!(
        params(&open(&paths)[0], 1),
        json!({"size": 1, "name": "Kept"})
    );
}

#[test]
fn a_full_disk_loses_only_the_step_it_refuses() {
    let (_folder, paths) = copies(json!({"size": 1}));
    let [mut document] = open(&paths);
    document.store.limit_pages(1);
    let mut huge = Record::new("note", 1);
    huge.set("name", "x".repeat(60_000).into());
    document.begin().unwrap();
    let error = document
        .write("Grow", [(NOTE, Some(&huge))], &schemas(1))
        .unwrap_err();
    assert!(error.message().contains("disk is full"), "{error}");
    document.rollback().unwrap();
    assert_eq!(params(&document, 1), json!({"size": 1}));
    document.store.limit_pages(1000);
    set(&mut document, 1, json!({"size": 2}));
    assert_eq!(params(&open(&paths)[0], 1), json!({"size": 2}));
}

/// Long enough that a file with it has a listing.
fn essay() -> Value {
    "x".repeat(100_000).into()
}

#[test]
fn a_large_file_is_read_without_its_history_but_not_written() {
    let (_folder, paths) = copies(json!({"size": 1, "name": essay()}));
    set(&mut open(&paths)[0], 1, json!({"size": 2, "name": null}));
    damage(&paths[0], "UPDATE steps SET data = x'ff' WHERE step = 2");
    let [mut document] = open(&paths);
    document.prepare_to_write();
    assert_eq!(
        document.verify_history().unwrap_err().code(),
        Code::BAD_FILE
    );
    assert_eq!(document.begin().unwrap_err().code(), Code::BAD_FILE);
    assert_eq!(params(&document, 1), json!({"size": 2}));
}

#[test]
fn the_log_stands_in_for_a_damaged_listing_and_the_next_step_mends_it() {
    for sql in [
        "UPDATE relisted SET data = CAST(replace(CAST(data AS TEXT), 'size', 'sizf') AS BLOB)",
        "UPDATE relisted SET data = x'ff'",
        "UPDATE relisted SET id = x'ff'",
        "DELETE FROM relisted",
        "INSERT INTO listing VALUES (zeroblob(16), x'00')",
        "DROP TABLE listing",
        "DROP TABLE listed",
    ] {
        let (_folder, paths) = copies(json!({"size": 1, "name": essay()}));
        damage(&paths[0], sql);
        let [mut document] = open(&paths);
        assert_eq!(params(&document, 1)["size"], 1, "{sql}");
        set(&mut document, 1, json!({"name": null}));
        damage(&paths[0], "UPDATE steps SET data = x'ff'");
        assert_eq!(params(&open(&paths)[0], 1), json!({"size": 1}), "{sql}");
    }
}

#[test]
fn the_listing_takes_in_steps_that_were_merged_into_the_file() {
    const OTHER: Id = Id::from_u128(2);
    let (_folder, paths) = copies(json!({"size": 1, "name": essay()}));
    let [mut a, mut b] = open(&paths);
    set(&mut b, 1, json!({"size": 2}));
    b.merge_into(&a).unwrap();
    assert_eq!(params(&open(&paths)[0], 1)["size"], 2);
    a.begin().unwrap();
    a.write("Add", [(OTHER, Some(&Record::new("note", 1)))], &schemas(1))
        .unwrap();
    a.commit().unwrap();
    damage(&paths[0], "UPDATE steps SET data = x'ff'");
    let [listed, _] = open(&paths);
    assert_eq!(listed.ids(), [NOTE, OTHER]);
    assert_eq!(params(&listed, 1)["size"], 2);
}

#[test]
fn the_listing_follows_the_log_through_steps_small_and_large() {
    let (_folder, paths) = copies(json!({"name": essay()}));
    let [mut document] = open(&paths);
    // Each step changes some notes and deletes every seventh, so that rows pile up and are moved.
    for (step, count) in [300, 400, 5, 500, 2000, 3, 900].into_iter().enumerate() {
        let mut note = Record::new("note", 1);
        note.set("size", step.into());
        let id = |n: usize| Id::from_u128(2 + (n * (step + 1) % 2003) as u128);
        let records = (0..count).map(|n| (id(n), (n % 7 != 0).then_some(&note)));
        document.begin().unwrap();
        document.write("Edit", records, &schemas(1)).unwrap();
        document.commit().unwrap();

        let [listed] = open(&paths);
        assert!(listed.store.listing().is_some());
        let all = |it: &Document| {
            Vec::from_iter(
                it.ids()
                    .into_iter()
                    .map(|id| (id, it.record(id, &schemas(1)))),
            )
        };
        assert!(all(&listed) == all(&document), "after step {step}");
    }
}

#[test]
fn the_cache_gives_back_only_what_is_intact_and_kept() {
    let (_folder, paths) = copies(json!({}));
    let [document] = open(&paths);
    assert_eq!(document.cached(1), None);
    let entries = [1, 2, 3].map(|key| (key, vec![key as u8; 100]));
    assert!(document.update_cache(&entries, &[]));
    assert!(document.update_cache(&[], &[2]));
    damage(&paths[0], "UPDATE cache SET checksum = 0 WHERE rowid = 3");
    let [document] = open(&paths);
    let found = [1, 2, 3].map(|key| document.cached(key));
    assert_eq!(found, [Some(vec![1; 100]), None, None]);
    assert_eq!(document.cached_keys(), [1, 3]);
}

#[test]
fn the_cache_unpacks_nothing_beyond_its_limit() {
    let (_folder, paths) = copies(json!({}));
    let [document] = open(&paths);
    let huge = vec![0; (64 << 20) + 1];
    let packed = lz4_flex::compress_prepend_size(&huge);
    assert!(document.update_cache(&[(1, huge)], &[]));
    assert!(document.cached_keys().is_empty());
    let checksum = xxhash_rust::xxh3::xxh3_64(&packed).cast_signed();
    let row = (1_u128.to_be_bytes(), checksum, packed);
    let database = rusqlite::Connection::open(&paths[0]).unwrap();
    (database.execute("INSERT INTO cache VALUES (?, ?, ?)", row)).unwrap();
    assert!(document.cached(1).is_none());
}

#[test]
fn a_file_that_cannot_be_used_is_refused_and_left_alone() {
    let (folder, paths) = copies::<7>(json!({"size": 1}));
    damage(&paths[0], "PRAGMA user_version = 2");
    damage(
        &paths[1],
        "PRAGMA application_id = 0; PRAGMA journal_mode = WAL",
    );
    damage(
        &paths[2],
        "UPDATE steps SET data = x'ffffffff' WHERE step = 2",
    );
    damage(&paths[3], "DELETE FROM steps WHERE step = 1");
    fs::write(&paths[4], "Dear client,").unwrap();
    fs::write(&paths[5], "").unwrap();
    fs::write(&paths[6], &fs::read(&paths[6]).unwrap()[..5000]).unwrap();
    for (index, path) in paths.iter().enumerate() {
        let before = fs::read(path).unwrap();
        let expected = if index == 0 {
            Code::NEWER_VERSION
        } else {
            Code::BAD_FILE
        };
        assert_eq!(
            Document::open(path).err().map(|it| it.code()),
            Some(expected),
            "{index}"
        );
        assert_eq!(fs::read(path).unwrap(), before);
    }
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), paths.len());
}

#[test]
fn a_copy_never_replaces_a_file() {
    let (_folder, [path]) = copies(json!({"size": 1}));
    let error = Document::in_memory().unwrap().save_copy(&path).unwrap_err();
    assert_eq!(error.code(), Code::FILE_EXISTS);
    assert_eq!(open(&[path])[0].ids(), [NOTE]);
}
