//! What passes through a worker's two pipes: its greeting, and then one reply to each request.
//!
//! A request and a reply are two frames each: a small head, and the job's input or output.

use std::io::{self, BufRead, ErrorKind, Read, Write};
use std::time::Duration;

use super::job::Job;
use crate::GeometryError;
use crate::bytes::{Bytes, EDITION, read_whole};

const GREETING: &str = "Corbel's modeller, edition ";

/// A program that prints more than this without greeting is no worker.
const MOST_BEFORE_GREETING: u64 = 1 << 20;

/// How many letters of a failed worker's last line an error quotes.
const MOST_QUOTED: usize = 300;

/// What one job may use.
#[derive(Clone, Copy, Debug)]
pub(super) struct Limits {
    pub(super) processor_time: Duration,
    pub(super) memory_bytes: u64,
}

pub(super) struct Request {
    pub(super) job: Job,
    pub(super) limits: Limits,
    pub(super) input: Vec<u8>,
}

pub(super) struct Reply {
    pub(super) output: Result<Vec<u8>, GeometryError>,
    /// Whether the worker must not be given another job.
    pub(super) is_last: bool,
}

pub(super) fn greet(pipe: &mut impl Write) -> io::Result<()> {
    writeln!(pipe, "\n{GREETING}{EDITION}")?;
    pipe.flush()
}

/// Skips whatever a program prints while it starts. If it never greets, its last line is the error.
pub(super) fn await_greeting(pipe: &mut impl BufRead) -> io::Result<()> {
    let mut last = String::from("it ended without a message");
    for line in pipe.take(MOST_BEFORE_GREETING).split(b'\n') {
        let line = line?;
        let line = String::from_utf8_lossy(&line);
        match line.strip_prefix(GREETING) {
            Some(EDITION) => return Ok(()),
            Some(_) => return Err(io::Error::other("it is another version of Corbel")),
            None if line.trim().is_empty() => {}
            None => last = line.trim().chars().take(MOST_QUOTED).collect(),
        }
    }
    Err(io::Error::other(last))
}

impl Request {
    pub(super) fn send(&self, pipe: &mut impl Write) -> io::Result<()> {
        let millis = self.limits.processor_time.as_millis();
        let mut head = vec![self.job as u8];
        u64::try_from(millis).unwrap_or(u64::MAX).write(&mut head);
        self.limits.memory_bytes.write(&mut head);
        send(pipe, [&head, &self.input])
    }

    pub(super) fn receive(pipe: &mut impl Read) -> io::Result<Self> {
        let (head, input) = (receive(pipe)?, receive(pipe)?);
        let request = read_whole(&head, |head| {
            let job = *Job::ALL.get(usize::from(u8::read(head)?))?;
            let limits = Limits {
                processor_time: Duration::from_millis(u64::read(head)?),
                memory_bytes: u64::read(head)?,
            };
            Some(Self { job, limits, input })
        });
        request.ok_or(ErrorKind::InvalidData.into())
    }
}

impl Reply {
    pub(super) fn send(&self, pipe: &mut impl Write) -> io::Result<()> {
        let mut head = Vec::new();
        [self.is_last, self.output.is_ok()].write(&mut head);
        if let Err(error) = &self.output {
            error.write(&mut head);
        }
        send(pipe, [&head, self.output.as_deref().unwrap_or_default()])
    }

    pub(super) fn receive(pipe: &mut impl Read) -> io::Result<Self> {
        let (head, output) = (receive(pipe)?, receive(pipe)?);
        let reply = read_whole(&head, |head| {
            let [is_last, is_ok] = Bytes::read(head)?;
            let output = match is_ok {
                true => Ok(output),
                false => Err(GeometryError::read(head)?),
            };
            Some(Self { output, is_last })
        });
        reply.ok_or(ErrorKind::InvalidData.into())
    }
}

/// Writes each frame after its length.
fn send(pipe: &mut impl Write, frames: [&[u8]; 2]) -> io::Result<()> {
    for frame in frames {
        pipe.write_all(&(frame.len() as u64).to_le_bytes())?;
        pipe.write_all(frame)?;
    }
    pipe.flush()
}

/// Reads one frame. Memory is taken as bytes arrive, so a false length costs nothing.
fn receive(pipe: &mut impl Read) -> io::Result<Vec<u8>> {
    let (mut length, mut frame) = ([0; 8], Vec::new());
    pipe.read_exact(&mut length)?;
    let length = u64::from_le_bytes(length);
    match pipe.take(length).read_to_end(&mut frame)? as u64 == length {
        true => Ok(frame),
        false => Err(ErrorKind::UnexpectedEof.into()),
    }
}
