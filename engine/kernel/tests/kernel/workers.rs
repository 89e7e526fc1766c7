//! OpenCascade runs in workers, and whatever happens to one costs at most one job.
//!
//! This test program depends on the kernel and does nothing for its workers, as any program would.

use std::f64::consts::PI;
use std::ffi::OsString;
use std::io::{self, BufRead, BufReader, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::Barrier;
use std::time::Duration;
use std::{env, fs, thread};

use corbel_kernel::modeller::WorkerPool;
use corbel_kernel::{GeometryError, Kernel, Modeller, Profile, Recipe, step};
use glam::{DAffine3, DVec2, dvec2};
use tempfile::TempDir;

use crate::inspect::assert_close;
use crate::modellers::column;

/// Rods that all cross each other, which take OpenCascade far longer than any test waits.
fn endless() -> Recipe {
    Recipe::union((0..400).map(f64::from).map(|n| {
        let profile = Profile::circle(dvec2(0.001 * n, 0.0), 1.0 + 0.001 * n);
        let turn = DAffine3::from_rotation_z(n) * DAffine3::from_rotation_x(0.3 * n);
        Recipe::extrusion(profile, -9.0, 9.0).placed(turn)
    }))
}

#[track_caller]
fn eventually<T>(mut find: impl FnMut() -> Option<T>) -> T {
    let tries = (0..6000).find_map(|_| {
        thread::sleep(Duration::from_millis(20));
        find()
    });
    tries.expect("it happens in the end")
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Process(u32);

impl Process {
    /// The fields after its name: the state, the parent, and so on.
    fn status(self) -> Vec<String> {
        let text = fs::read_to_string(format!("/proc/{}/stat", self.0)).unwrap_or_default();
        let fields = text.rsplit(')').next().unwrap_or_default();
        fields.split_whitespace().map(str::to_owned).collect()
    }

    fn is_alive(self) -> bool {
        self.status().first().is_some_and(|state| state != "Z")
    }

    fn children(self) -> Vec<Self> {
        let entries = fs::read_dir("/proc").expect("Linux has it").flatten();
        let all = entries.filter_map(|it| it.file_name().to_str()?.parse().ok().map(Self));
        all.filter(|it| it.status().get(1) == Some(&self.0.to_string()))
            .collect()
    }

    /// Waits until it has used more processor time than starting takes.
    fn in_mid_job(self) -> Self {
        let ticks = || self.status().get(11)?.parse::<u32>().ok();
        eventually(|| ticks().filter(|&it| it > 30));
        self
    }

    fn signal(self, name: &str) {
        let line = format!("kill -{name} {}", self.0);
        let status = Command::new("sh").args(["-c", &line]).status();
        assert!(status.is_ok_and(|it| it.success()));
    }
}

/// A pool whose workers note their ids and run a line of shell before they start.
struct Watched {
    pool: WorkerPool,
    folder: TempDir,
}

impl Watched {
    fn new(line: &str) -> Self {
        Self::of(WorkerPool::new(), line)
    }

    fn of(pool: WorkerPool, line: &str) -> Self {
        let folder = TempDir::new().expect("there is room");
        let script = format!("cd \"$1\"; echo $$ >>started; {line}\nexec \"$0\"");
        let program = env::current_exe().expect("it has a file");
        let arguments: [OsString; 4] = [
            "-c".into(),
            script.into(),
            program.into(),
            folder.path().into(),
        ];
        let pool = pool.with_command("sh", arguments);
        Self { pool, folder }
    }

    fn started(&self) -> Vec<Process> {
        let text = fs::read_to_string(self.folder.path().join("started")).unwrap_or_default();
        text.lines().flat_map(str::parse).map(Process).collect()
    }

    #[track_caller]
    fn builds_a_column(&self) {
        assert_close(
            self.pool.build(&column()).expect("it is valid").volume(),
            PI,
        );
    }

    /// The error of an endless job whose worker gets a signal.
    fn signalled(&self, name: &str) -> GeometryError {
        thread::scope(|scope| {
            let job = scope.spawn(|| self.pool.build(&endless()));
            let worker = eventually(|| self.started().pop());
            worker.in_mid_job().signal(name);
            let built = job.join().expect("it does not panic");
            built.expect_err("it cannot finish")
        })
    }
}

fn modelling(detail: &str) -> GeometryError {
    GeometryError::Modelling {
        detail: detail.into(),
    }
}

#[track_caller]
fn assert_unavailable(error: &GeometryError, why: &str) {
    let is_told = matches!(error, GeometryError::Unavailable { reason } if reason.contains(why));
    assert!(is_told, "{error:?}");
}

#[test]
fn a_worker_starts_when_needed_and_is_kept_until_its_pool_ends() {
    let watched = Watched::new("");
    assert_eq!(watched.started(), []);
    watched.builds_a_column();
    let flat = Recipe::extrusion(Profile::circle(DVec2::ZERO, 0.0), 0.0, 1.0);
    assert_eq!(watched.pool.build(&flat).err(), Some(GeometryError::NoArea));
    watched.builds_a_column();
    let started = watched.started();
    assert!(matches!(started[..], [only] if only.is_alive()));
    drop(watched);
    assert!(!started[0].is_alive());
}

#[test]
fn each_thread_that_has_a_job_has_a_worker() {
    // No worker is ready until there are three.
    let watched = Watched::new("until [ $(wc -l <started) -ge 3 ]; do sleep 0.05; done");
    let barrier = Barrier::new(3);
    thread::scope(|scope| {
        for _ in 0..3 {
            scope.spawn(|| {
                barrier.wait();
                (0..4).for_each(|_| watched.builds_a_column());
            });
        }
    });
    assert_eq!(watched.started().len(), 3);
}

#[test]
fn a_crash_is_an_error_and_the_next_job_gets_a_new_worker() {
    let watched = Watched::new("");
    assert_eq!(watched.signalled("SEGV"), modelling("OpenCascade crashed"));
    watched.builds_a_column();
    assert_eq!(watched.started().len(), 2);
}

#[test]
fn a_worker_that_the_system_kills_is_not_the_recipes_fault() {
    let watched = Watched::new("");
    assert_unavailable(&watched.signalled("KILL"), "SIGKILL");
    watched.builds_a_column();
}

#[test]
fn a_worker_that_is_killed_while_idle_costs_no_job() {
    let watched = Watched::new("");
    watched.builds_a_column();
    watched.started()[0].signal("KILL");
    watched.builds_a_column();
    assert_eq!(watched.started().len(), 2);
}

#[test]
fn ctrl_c_does_not_stop_a_job_but_its_time_limit_does() {
    let limited = WorkerPool::new().with_limits(Duration::from_secs(2), u64::MAX);
    let watched = Watched::of(limited, "");
    let overdue = modelling("OpenCascade did not finish within 2 s");
    assert_eq!(watched.signalled("INT"), overdue);
    assert!(!watched.started()[0].is_alive());
    watched.builds_a_column();
}

#[test]
fn too_much_memory_is_an_error() {
    let pool = WorkerPool::new().with_limits(Duration::MAX, 1 << 20);
    let error = pool.build(&endless()).err();
    assert_eq!(error, Some(modelling("OpenCascade took more than 1 MiB")));
}

#[test]
fn what_a_worker_prints_goes_nowhere() {
    let watched = Watched::new("echo one; echo two >&2; printf 'three \\377'");
    watched.builds_a_column();
    for stream in 0..=2 {
        let link = format!("/proc/{}/fd/{stream}", watched.started()[0].0);
        assert_eq!(fs::read_link(link).unwrap(), Path::new("/dev/null"));
    }
}

#[test]
fn a_failure_to_start_names_its_cause_and_passes() {
    let watched = Watched::new("[ -e mended ] || { echo libTKernel is missing >&2; exit 127; }");
    for _ in 0..100 {
        let error = watched.pool.build(&column()).unwrap_err();
        assert_unavailable(&error, "libTKernel is missing");
    }
    assert!(watched.started().len() < 100, "each job tried again");
    fs::write(watched.folder.path().join("mended"), "").unwrap();
    assert_close(
        eventually(|| watched.pool.build(&column()).ok()).volume(),
        PI,
    );
}

#[test]
fn a_command_that_makes_no_worker_is_an_error() {
    let folder = TempDir::new().unwrap();
    let missing = WorkerPool::new().with_command(folder.path().join("absent"), []);
    assert_unavailable(&missing.build(&column()).unwrap_err(), "No such file");
    for (line, why) in [
        ("exec yes endless", "could be started"),
        (
            "exec echo \"Corbel's modeller, edition 0\"",
            "another version",
        ),
    ] {
        assert_unavailable(&Watched::new(line).pool.build(&column()).unwrap_err(), why);
    }
}

#[test]
fn step_goes_out_and_in_through_workers() {
    let (recipe, kernel) = (column(), Kernel::default());
    let solid = kernel.build(&recipe).unwrap();
    let thing = |name| (name, DAffine3::IDENTITY, vec![(recipe.clone(), &*solid)]);
    let things = step::read(&step::write(&[thing("one"), thing("twö")]).unwrap()).unwrap();
    assert_eq!(
        Vec::from_iter(things.iter().map(|it| &it.0)),
        ["one", "twö"]
    );
    for (.., geometry) in things {
        assert_close(kernel.build(&geometry.recipe()).unwrap().volume(), PI);
    }
}

/// This test program, run again for nothing but [`builds_what_its_input_names`].
struct Program {
    child: Child,
    folder: TempDir,
}

impl Program {
    /// It runs from a file of its own, called `program`.
    fn start() -> Self {
        let own = env::current_exe().expect("it has a file");
        let folder = TempDir::new_in(own.parent().expect("it is in a folder"));
        let folder = folder.expect("there is room");
        let file = folder.path().join("program");
        fs::hard_link(&own, &file).expect("they are on one disk");
        let child = (Command::new(file))
            .args(["--ignored", "--nocapture", "builds_what_its_input_names"])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn();
        let child = child.expect("it starts");
        Self { child, folder }
    }

    fn ask(&mut self, name: &str) {
        let input = self.child.stdin.as_mut().expect("it is piped");
        writeln!(input, "{name}").expect("it is running");
    }

    fn await_column(&mut self) {
        let output = BufReader::new(self.child.stdout.as_mut().expect("it is piped"));
        let mut lines = output.lines().map_while(Result::ok);
        assert!(lines.any(|line| line.ends_with("volume 3.142")));
    }

    fn worker(&self) -> Process {
        eventually(|| Process(self.child.id()).children().pop())
    }
}

impl Drop for Program {
    fn drop(&mut self) {
        self.child.kill().and_then(|()| self.child.wait()).ok();
    }
}

#[test]
#[ignore = "other tests run it as a program"]
fn builds_what_its_input_names() {
    for line in io::stdin().lines().map_while(Result::ok) {
        let recipe = if line == "column" {
            column()
        } else {
            endless()
        };
        let solid = Kernel::default().build(&recipe).unwrap();
        println!("volume {:.3}", solid.volume());
    }
}

#[test]
fn a_busy_worker_ends_when_its_parent_is_killed() {
    let mut program = Program::start();
    program.ask("endless");
    let worker = program.worker().in_mid_job();
    // The time limit would end it too, after 6,000 ticks.
    let mut ticks = 0;
    drop(program);
    eventually(|| {
        ticks = (worker.status().get(11)).map_or(ticks, |it| it.parse().unwrap());
        (!worker.is_alive()).then_some(())
    });
    assert!(ticks < 3000);
}

#[test]
fn a_program_that_ends_leaves_no_worker() {
    let mut program = Program::start();
    program.ask("column");
    program.await_column();
    let worker = program.worker();
    assert!(program.child.wait().unwrap().success());
    assert_eq!(worker.status(), [""; 0]);
}

#[test]
fn a_program_whose_file_is_replaced_still_has_workers() {
    let mut program = Program::start();
    let file = program.folder.path().join("program");
    fs::remove_file(&file).unwrap();
    fs::write(&file, "#!/bin/sh\necho the wrong program\n").unwrap();
    fs::set_permissions(&file, fs::Permissions::from_mode(0o755)).unwrap();
    program.ask("column");
    program.await_column();
    assert!(program.worker().is_alive());
}
