//! The parsers, given sound input that has been spoilt at random.

use std::sync::LazyLock;

use corbel::{
    model::{
        Code, Entry, LengthUnit, Record, Schemas, Stref, from_ron, parse_length,
        replication::{Heading, Holdings, Ledger, Reader, Step, Writer},
        to_ron,
    },
    prelude::*,
};
use proptest::{
    collection::{btree_map, vec},
    prelude::*,
    sample::{Index, select},
};
use serde_json::json;

use crate::{program::Desk, site::*};

/// Where to cut, how many bytes to take out, and which piece to put there.
type Cuts = Vec<(Index, usize, Index)>;

fn cuts() -> impl Strategy<Value = Cuts> {
    vec((any::<Index>(), 0..4_usize, any::<Index>()), 1..4)
}

fn spoil(sound: &[u8], cuts: &Cuts, pieces: &[impl AsRef<[u8]>]) -> Vec<u8> {
    let mut bytes = sound.to_vec();
    for (at, length, piece) in cuts {
        let at = at.index(bytes.len() + 1);
        let piece = piece.get(pieces).as_ref().iter().copied();
        bytes.splice(at..bytes.len().min(at + length), piece);
    }
    bytes
}

const PIECES: [&str; 32] = [
    "", "\"", "'", "\\", "/", "//", "/*", "*/", "r#", "r#\"", "(", ")", "[", "]", "{", "}", ":",
    ",", " ", "\n", "-", ".", "0", "9", "e9", "e-99", "é", "<", ">", "null", "params", "\u{feff}",
];

fn spoil_text(sound: &str, cuts: &Cuts) -> String {
    String::from_utf8_lossy(&spoil(sound.as_bytes(), cuts, &PIECES)).into_owned()
}

fn text() -> impl Strategy<Value = String> {
    vec(select(&PIECES[..]), 0..5).prop_map(|pieces| pieces.concat())
}

fn value() -> impl Strategy<Value = Value> {
    let leaf = prop_oneof![
        any::<Option<bool>>().prop_map(Value::from),
        any::<i64>().prop_map(Value::from),
        any::<f64>().prop_map(Value::from),
        text().prop_map(Value::from),
    ];
    leaf.prop_recursive(4, 24, 4, |inner| {
        prop_oneof![
            vec(inner.clone(), 0..4).prop_map(Value::from),
            btree_map(text(), inner, 0..4).prop_map(Value::from_iter),
        ]
    })
}

/// Every line makes sense after [`START`] and those before it.
const COMMANDS: [&str; 10] = [
    r#"{"op":"create","kind":"wall","mark":"w","params":{"type":"plain","level":"ground","start":[0,0],"end":["5 m",0.5]}}"#,
    r#"{"op":"create","kind":"window","params":{"type":"square","host":"w","position":0.5,"sill_height":"3' 2\""}}"#,
    r#"{"op":"create","kind":"floor","params":{"type":"slab","level":"ground","boundary":[{"wall":"w","end":"start"},[4,0.1],[2.5,3]]}}"#,
    r#"{"op":"set","element":"w","mark":"w","params":{"height":2.5,"properties":{"Fire":{"Rating":90}}}}"#,
    r#"{"op":"batch","commands":[{"op":"move","elements":["w"],"by":[0.1,"20cm"]}]}"#,
    r#"{"op":"rotate","elements":["w"],"about":[0.5,0],"degrees":1.5}"#,
    r#"{"op":"copy","elements":["w"],"by":[0,4.5],"level":"upper"}"#,
    r#"{"op":"insert","elements":[{"kind":"level","version":1,"params":{"elevation":6}}]}"#,
    r#"{"op":"name_version","name":"v","step":10}"#,
    r#"{"op":"rollback","to":12}"#,
];

/// A project's file, and the updates of the steps that a copy of it has made since.
static LOG: LazyLock<(Vec<u8>, Vec<Vec<u8>>)> = LazyLock::new(|| {
    let desk = Desk::new();
    desk.run("apply a -", START);
    let start = desk.get("a");
    desk.run("apply a -", &COMMANDS.join("\n"));
    let ledger = Ledger::open(&desk.0.path().join("a")).unwrap();
    let steps = ledger.read(10..=ledger.last_step()).unwrap();
    (start, steps.into_iter().map(|it| it.update).collect())
});

fn spoil_bytes(sound: &[u8], cuts: &Cuts) -> Vec<u8> {
    let mut pieces = Vec::from_iter((0..=255).map(|byte| vec![byte]));
    pieces.extend((0..64).map(|it| [vec![0xff; it % 8], vec![it as u8 / 8]].concat()));
    spoil(sound, cuts, &pieces)
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn a_length_is_read_as_it_was_meant(
        (whole, hundredths, inches, sixteenths) in (0..100_000_u32, 0..100_u32, 0..12_u32, 0..16_u32),
        (unit, metres) in select(&[("mm", 1e-3), (" CM", 1e-2), (" meters", 1.0), ("ft", 0.3048)][..]),
        (point, sign) in (select(&[".", ","][..]), select(&[("", 1.0), ("−", -1.0)][..])),
    ) {
        let read = |text: String| parse_length(&format!("{}{text}", sign.0), LengthUnit::Yard);
        let amount = f64::from(whole) + f64::from(hundredths) / 100.0;
        assert_near(read(format!("{whole}{point}{hundredths:02}{unit}"))?, sign.1 * amount * metres);
        let amount = f64::from(12 * whole + inches) + f64::from(sixteenths) / 16.0;
        assert_near(read(format!("{whole}'-{inches} {sixteenths}/16″"))?, sign.1 * amount * 0.0254);
    }

    #[test]
    fn any_text_is_refused_or_a_length_that_can_be_typed_again(
        sound in select(&["-10' 5 1/2\"", "1.200,5 mm", "1m 20cm", "2.5e-1", "4 in.", "5½″"][..]),
        cuts in cuts(),
    ) {
        match parse_length(&spoil_text(sound, &cuts), LengthUnit::Metre) {
            Ok(metres) => prop_assert_eq!(parse_length(&format!("{metres:e}"), LengthUnit::Metre), Ok(metres)),
            Err(error) => prop_assert_eq!(error.code(), Code::INVALID_PARAMETER),
        }
    }

    #[test]
    fn any_reference_that_is_read_keeps_its_meaning_as_text(cuts in cuts(), is_printed: bool) {
        let sound = json!({"of": "box", "edge": ["side.a", "<other>/split(<box>/cap.end)"]});
        let read = match is_printed {
            true => Stref::parse(&spoil_text(&Stref::read(&sound).unwrap().to_string(), &cuts)),
            false => (serde_json::from_str(&spoil_text(&sound.to_string(), &cuts)).ok())
                .and_then(|value| Stref::read(&value)),
        };
        if let Some(reference) = read {
            prop_assert_eq!(&reference.with_elements(|_| Ok(()))?, &reference);
            prop_assert_eq!(Stref::parse(&reference.to_string()), Some(reference));
        }
    }

    #[test]
    fn any_value_passes_through_a_script_and_ron_unchanged(name in text(), value in value()) {
        let mut record = Record::new(&name, 1);
        record.set(name, value);
        let entries = vec![Entry::new(Id::from_u128(1), record); 2];
        let read = from_ron(&to_ron(&entries)?)?;
        prop_assert_eq!(&read, &entries);
        prop_assert_eq!([read[0].line(), read[1].line()], [Some(4), Some(5)]);
        let command = Command::insert(entries);
        let script = Script::parse(&serde_json::to_string(&command)?)?;
        prop_assert_eq!(script.commands(), [command]);
    }

    #[test]
    fn any_ron_is_refused_by_line_or_can_be_written_again(cuts in cuts()) {
        let sound = r##"(format: 1, elements: [ // a
            (kind: "a", mark: r#"b"#, params: {"c": [1.5, 'd', None], "e": (f: "\u{e9}")}), /* g */
        ])"##;
        match from_ron(&spoil_text(sound, &cuts)) {
            Ok(entries) => {
                prop_assert!(entries.iter().all(|it| it.line().is_some()));
                prop_assert_eq!(from_ron(&to_ron(&entries)?)?, entries);
            }
            Err(error) => prop_assert!(
                error.code() == Code::NEWER_VERSION || error.message().starts_with("line "),
                "{error}"
            ),
        }
    }

    #[test]
    fn any_holdings_or_heading_that_is_read_can_be_passed_on(cuts in cuts()) {
        let (mut holdings, mut writer) = (Holdings::default(), Writer::default());
        holdings.add_state_vector(&[2, 1, 5, 2, 9])?;
        LOG.1.iter().try_for_each(|it| holdings.add_step(&Step::unsigned(it.clone())))?;
        holdings.write(&mut writer);
        Heading::unsigned().write(&mut writer);
        let read = |bytes: &[u8]| {
            let reader = &mut Reader(bytes);
            Ok::<_, Error>((Holdings::read(reader)?, Heading::read(reader)?))
        };
        if let Ok((holdings, heading)) = read(&spoil_bytes(&writer.0, &cuts)) {
            let mut again = Writer::default();
            holdings.write(&mut again);
            heading.write(&mut again);
            prop_assert_eq!(read(&again.0)?, (holdings, heading));
        }
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn any_line_is_refused_whole_or_leaves_a_sound_project(line in 0..COMMANDS.len(), cuts in vec(cuts(), 30)) {
        let start = [START, &COMMANDS[..line].join("\n")].concat();
        let mut site = Site(Engine::new(CorbelPlugins, Document::in_memory()?));
        site.0.project_mut().run(&Script::parse(&start)?)?;
        for cuts in &cuts {
            let script = Script::parse(&spoil_text(COMMANDS[line], &cuts[..1].to_vec()));
            let before = script.is_ok().then(|| site.report());
            if let Err(error) = script.and_then(|it| site.0.project_mut().run(&it)) {
                prop_assert!(error.message().starts_with("line "), "{error}");
                prop_assert!(before.is_none_or(|before| before == site.report()));
            }
        }
        site.assert_sound();
    }

    #[test]
    fn any_update_is_refused_or_leaves_a_log_that_reads_one_way(
        step in any::<Index>(),
        cuts in vec(cuts(), 10),
        // Most of an update is text, and its structure lies at the ends.
        end in select(&[0, 24, usize::MAX][..]),
    ) {
        let (desk, (start, updates)) = (Desk::new(), &*LOG);
        desk.put("a", start);
        let (path, step) = (desk.0.path().join("a"), step.index(updates.len()));
        let (mut ledger, mut follower) = (Ledger::open(&path)?, Document::open(&path)?);
        let sound = &updates[step];
        let parts = match end {
            0 => sound.split_at(sound.len().saturating_sub(12)),
            _ => sound.split_at(sound.len().min(end)),
        };
        let spoilt = cuts.iter().map(|cuts| match end {
            0 => [parts.0, &spoil_bytes(parts.1, cuts)].concat(),
            _ => [&spoil_bytes(parts.0, cuts), parts.1].concat(),
        });
        let (before, after) = updates.split_at(step);
        let all = before.iter().cloned().chain(spoilt).chain(after.iter().cloned());
        let steps = Vec::from_iter(all.map(Step::unsigned));
        for half in steps.chunks(step + 10) {
            ledger.take(&Vec::from_iter(half.chunks(1)))?;
            follower.catch_up()?;
        }
        let (opened, schemas) = (Document::open(&path)?, Schemas::default());
        prop_assert_eq!(opened.ids(), follower.ids());
        for id in opened.ids() {
            prop_assert_eq!(opened.record(id, &schemas), follower.record(id, &schemas));
        }
        opened.lost_values(0, &schemas)?;
        opened.past(&1.into(), None, &schemas)?;
        prop_assert_eq!(opened.history(&schemas)?.len() as i64, ledger.last_step());
    }
}
