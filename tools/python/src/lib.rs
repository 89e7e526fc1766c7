//! `corbel._native`: a session behind JSON text. The typed interface is written in Python.

use std::{ffi::OsString, path::PathBuf};

use corbel::{
    CorbelPlugins,
    agent::{self, ElementMesh, Settings, Worker},
    elements::default_library,
    kernel::modeller::WorkerPool,
    model::{Code, Error, Result, Value, read_text},
    sync::Address,
};
use pyo3::{
    prelude::*,
    types::{PyByteArray, PyBytes, PyDict},
};

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add_function(wrap_pyfunction!(use_interpreter, module)?)?;
    module.add_function(wrap_pyfunction!(serve, module)?)?;
    module.add_class::<Session>()
}

/// Says how to start a process that loads `library`, which is this module, and calls `serve`.
#[pyfunction]
fn use_interpreter(interpreter: OsString, arguments: Vec<OsString>, library: PathBuf) {
    WorkerPool::use_interpreter(interpreter, arguments, library);
}

/// Runs OpenCascade for the process that started this one, and never returns.
#[pyfunction]
fn serve() {
    WorkerPool::serve()
}

/// An open project. Its methods let other Python threads run while they wait.
#[pyclass(frozen, module = "corbel._native")]
struct Session(Worker);

#[pymethods]
impl Session {
    #[new]
    fn new(
        py: Python<'_>,
        file: Option<PathBuf>,
        create: bool,
        author: Option<String>,
        room: Option<String>,
        token: String,
    ) -> PyResult<Self> {
        let open = move || {
            let room = room.map(|it| it.parse::<Address>()?.with_token(&token));
            let mut settings = Settings::default();
            (settings.file, settings.create) = (file, create);
            (settings.author, settings.room) = (author, room.transpose()?);
            agent::Session::open(CorbelPlugins, settings)
        };
        let started = py.detach(|| Worker::start(open));
        started.map(Self).map_err(|error| exception(py, &error))
    }

    fn call<'py>(
        &self,
        py: Python<'py>,
        tool: String,
        arguments: String,
    ) -> PyResult<(String, Option<Bound<'py, PyBytes>>)> {
        let (data, png) = self.wait(py, move |session| {
            let reply = session.call(&tool, &parse(&arguments)?)?;
            Ok((reply.data.to_string(), reply.png))
        })?;
        Ok((data, png.map(|png| PyBytes::new(py, &png))))
    }

    fn meshes<'py>(&self, py: Python<'py>, filter: String) -> PyResult<Vec<Bound<'py, PyDict>>> {
        let meshes = self.wait(py, move |session| session.meshes(&parse(&filter)?))?;
        meshes.into_iter().map(|it| fields(py, it)).collect()
    }

    fn run(&self, py: Python<'_>, script: PathBuf) -> PyResult<String> {
        self.wait(py, move |session| {
            let script = session.parse(&read_text(&script)?)?;
            Ok(session.run(&script)?.data.to_string())
        })
    }

    fn add_defaults(&self, py: Python<'_>) -> PyResult<()> {
        self.wait(py, |session| {
            let mut project = session.engine()?.project_mut();
            project.execute(&default_library()?)?;
            project.forget_undo()
        })
    }

    fn close(&self, py: Python<'_>) -> PyResult<()> {
        (py.detach(|| self.0.close())).map_err(|error| exception(py, &error))
    }
}

impl Session {
    /// Ctrl+C stops the work if it can be stopped, and is raised in any case.
    fn wait<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&mut agent::Session) -> Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let (ticket, mut signal) = (self.0.send(work), Ok(()));
        let answer = py.detach(|| {
            ticket.wait(|| {
                if signal.is_ok() {
                    signal = Python::attach(|py| py.check_signals());
                }
                signal.is_err()
            })
        });
        signal?;
        answer.map_err(|error| exception(py, &error))
    }
}

fn parse(json: &str) -> Result<Value> {
    serde_json::from_str(json).map_err(|cause| Error::new(Code::BAD_COMMAND, cause.to_string()))
}

fn exception(py: Python<'_>, error: &Error) -> PyErr {
    let arguments = (error.code().as_str(), error.message());
    let made = (py.import("corbel._refusal")).and_then(|it| it.call_method1("Refusal", arguments));
    made.map_or_else(|failure| failure, PyErr::from_value)
}

fn fields(py: Python<'_>, mesh: ElementMesh) -> PyResult<Bound<'_, PyDict>> {
    let positions = mesh
        .positions
        .as_flattened()
        .iter()
        .flat_map(|it| it.to_ne_bytes());
    let triangles = mesh
        .triangles
        .as_flattened()
        .iter()
        .flat_map(|it| it.to_ne_bytes());
    let parts = mesh.parts.iter().map(|part| {
        let material = part.material.map(|id| id.to_string());
        (
            part.slot,
            material,
            part.triangles.start,
            part.triangles.end,
        )
    });
    let fields = PyDict::new(py);
    fields.set_item("id", mesh.identity.id.to_string())?;
    fields.set_item("kind", &*mesh.identity.kind)?;
    fields.set_item("mark", mesh.identity.mark.as_deref())?;
    fields.set_item(
        "positions",
        PyByteArray::new(py, &Vec::from_iter(positions)),
    )?;
    fields.set_item(
        "triangles",
        PyByteArray::new(py, &Vec::from_iter(triangles)),
    )?;
    fields.set_item("parts", Vec::from_iter(parts))?;
    Ok(fields)
}
