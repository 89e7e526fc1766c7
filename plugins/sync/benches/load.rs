//! How long an edit takes to reach the others in a busy room, and what the server then holds.
//!
//! The server is a process of its own. The clients share this one, and so one clock.
#![allow(clippy::unwrap_used, reason = "a benchmark fails by panicking")]

use std::{
    env, fs,
    io::{BufRead, BufReader},
    path::Path,
    process::{Command, Stdio},
    time::Duration,
};

use corbel_model::{Document, Id, Record, Schemas};
use corbel_sync::{Server, Settings};
use futures_util::{SinkExt, StreamExt};
use tokio::{
    net::TcpStream,
    task::JoinError,
    time::{Instant, interval_at, sleep_until},
};
use tokio_tungstenite::{
    MaybeTlsStream, WebSocketStream, connect_async_with_config, tungstenite::Message as Frame,
};
use yrs::{
    Doc, Map, StateVector, Transact,
    sync::{Awareness, Message, SyncMessage},
    updates::encoder::Encode,
};

const CLIENTS: u32 = 50;
const ELEMENTS: u32 = 10_000;
const SECONDS: u32 = 20;
const EDITS_PER_SECOND: u32 = 2;
const MOVES_PER_SECOND: u32 = 10;
/// It comes before the time at which an edit was sent, in microseconds.
const STAMP: &str = "sent at ";

type Socket = WebSocketStream<MaybeTlsStream<TcpStream>>;

fn main() {
    if let Some(folder) = env::var_os("CORBEL_BENCH_ROOMS") {
        let server = Server::bind(folder.as_ref(), "127.0.0.1:0", Settings::default()).unwrap();
        println!("{}", server.address());
        return server.run(|_| {}).unwrap();
    }
    // The system's temporary folder may be in memory, which would leave out the flush of the disk.
    let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
    fill(&folder.path().join("busy.corbel"));
    let mut server = Command::new(env::current_exe().unwrap());
    server.env("CORBEL_BENCH_ROOMS", folder.path());
    let mut server = server.stdout(Stdio::piped()).spawn().unwrap();
    let mut address = String::new();
    let mut output = BufReader::new(server.stdout.take().unwrap());
    output.read_line(&mut address).unwrap();
    let url = format!("ws://{}/busy", address.trim());

    let idle = memory(server.id(), "VmRSS");
    let delays = tokio::runtime::Runtime::new()
        .unwrap()
        .block_on(crowd(&url));
    let peak = memory(server.id(), "VmHWM");
    server.kill().unwrap();
    server.wait().unwrap();

    let mut delays = delays.unwrap();
    let edits = CLIENTS * SECONDS * EDITS_PER_SECOND;
    assert_eq!(
        delays.len() as u32,
        edits * (CLIENTS - 1),
        "not all arrived"
    );
    delays.sort();
    let at = |share: f64| delays[((delays.len() - 1) as f64 * share) as usize].as_secs_f64() * 1e3;
    println!("{CLIENTS} clients made {edits} edits in {SECONDS} s, to {ELEMENTS} elements");
    println!("delay, median    {:.1} ms", at(0.5));
    println!("delay, 99th      {:.1} ms", at(0.99));
    println!("delay, longest   {:.1} ms", at(1.0));
    println!("server, idle     {idle}");
    println!("server, peak     {peak}");
}

fn fill(path: &Path) {
    let mut wall = Record::new("wall", 1);
    for name in ["type", "level"] {
        wall.set(name, Id::random().to_string().into());
    }
    wall.set("start", [0.0, 0.0].into());
    wall.set("end", [5.0, 0.0].into());
    let mut document = Document::in_memory().unwrap();
    document.begin().unwrap();
    for number in 0..ELEMENTS {
        let record = [(Id::from_u128(number.into()), Some(&wall))];
        (document.write("Create wall", record, &Schemas::default())).unwrap();
    }
    document.commit().unwrap();
    document.save_copy(path).unwrap();
}

fn memory(process: u32, measure: &str) -> String {
    let status = fs::read_to_string(format!("/proc/{process}/status")).unwrap_or_default();
    let line = status.lines().find(|line| line.starts_with(measure));
    let kibibytes = line.and_then(|it| it.split_whitespace().nth(1)?.parse::<f64>().ok());
    kibibytes.map_or("unknown".into(), |it| format!("{:.1} MiB", it / 1024.0))
}

async fn crowd(url: &str) -> Result<Vec<Duration>, JoinError> {
    let mut sockets = Vec::new();
    for _ in 0..CLIENTS {
        sockets.push(join(url).await);
    }
    let (start, mut delays) = (Instant::now(), Vec::new());
    let clients =
        (sockets.into_iter().zip(0..)).map(|(socket, number)| client(socket, number, start));
    for client in Vec::from_iter(clients.map(tokio::spawn)) {
        delays.extend(client.await?);
    }
    Ok(delays)
}

/// Connects, and fetches the whole project.
async fn join(url: &str) -> Socket {
    const SYNC_STEP_2: &[u8] = &[0, 1];
    let (mut socket, _) = connect_async_with_config(url, None, true).await.unwrap();
    let greeting = Message::Sync(SyncMessage::SyncStep1(StateVector::default()));
    socket.send(greeting.encode_v1().into()).await.unwrap();
    while !(socket.next().await.unwrap().unwrap().into_data()).starts_with(SYNC_STEP_2) {}
    socket
}

/// Edits and points at a steady pace, and returns how late each of the others' edits came.
async fn client(mut socket: Socket, number: u32, start: Instant) -> Vec<Duration> {
    let doc = Doc::with_client_id(u64::from(number) + 1);
    let (edits, mut awareness) = (doc.get_or_insert_map("edits"), Awareness::new(doc.clone()));
    let pace = |per_second| {
        let period = Duration::from_secs(1) / per_second;
        interval_at(start + period * number / CLIENTS, period)
    };
    let (mut editing, mut moving) = (pace(EDITS_PER_SECOND), pace(MOVES_PER_SECOND));
    let (mut left, mut delays) = (SECONDS * EDITS_PER_SECOND, Vec::new());
    let expected = (left * (CLIENTS - 1)) as usize;
    let mut next: Option<Message> = None;
    loop {
        if let Some(message) = next.take() {
            socket.send(message.encode_v1().into()).await.unwrap();
        }
        if left == 0 && delays.len() == expected {
            socket.close(None).await.ok();
            return delays;
        }
        tokio::select! {
            frame = socket.next() => if let Frame::Binary(bytes) = frame.unwrap().unwrap() {
                let stamp = read_stamp(&bytes).filter(|&(_, sender)| sender != number);
                delays.extend(stamp.map(|(sent, _)| start.elapsed() - sent));
            },
            _ = editing.tick(), if left > 0 => {
                left -= 1;
                let key = format!("{}/1/name", Id::from_u128((number * 100 + left).into()));
                let name = format!("\"{STAMP}{} {number}\"", start.elapsed().as_micros());
                let mut transaction = doc.transact_mut();
                edits.insert(&mut transaction, key, name);
                next = Some(Message::Sync(SyncMessage::Update(transaction.encode_update_v1())));
            }
            _ = moving.tick() => {
                let x = start.elapsed().as_secs_f64();
                let state = serde_json::json!({"user": {"name": "Someone"}, "pointer": [x, 0, 0]});
                awareness.set_local_state_raw(state.to_string());
                next = Some(Message::Awareness(awareness.update().unwrap()));
            }
            () = sleep_until(start + Duration::from_secs(u64::from(SECONDS) * 3)) => return delays,
        }
    }
}

/// When an edit was sent, and by whom.
fn read_stamp(message: &[u8]) -> Option<(Duration, u32)> {
    let text = String::from_utf8_lossy(message.strip_prefix(&[0, 2])?);
    let (micros, sender) = text
        .split_once(STAMP)?
        .1
        .split_once('"')?
        .0
        .split_once(' ')?;
    Some((
        Duration::from_micros(micros.parse().ok()?),
        sender.parse().ok()?,
    ))
}
