//! The tools over the Model Context Protocol, on standard input and output.

mod stdio;

use std::sync::Arc;

use base64::{Engine, engine::general_purpose::STANDARD as BASE64};
use corbel_model::{Code, Error, Result};
use rmcp::{
    ErrorData, RoleServer, ServerHandler, ServiceExt,
    model::{
        CallToolRequestParams, CallToolResponse, CallToolResult, ContentBlock, Implementation,
        ListToolsResult, PaginatedRequestParams, ServerCapabilities, ServerConfig, Tool,
        ToolAnnotations,
    },
    service::{RequestContext, ServerInitializeError},
};
use serde_json::{Value, json};
use stdio::Output;

use crate::{Reply, Session, Worker, tools};

const INSTRUCTIONS: &str = "\
Corbel is a building modeller. An element is a kind and a few parameters, from which its solid is \
derived. Space is in metres with Z up; a length may also be text such as \"200mm\". Give each \
element that you create a short `mark`, and name it by that later. A wall needs a level and a \
wall_type, and so on for other kinds: see what there is with `status` and `report`, and create \
what is missing. `kinds` gives a kind's parameters; ask before you first create one. \
Walls whose ends meet are joined. Change the model with `apply`, read the \
diagnostics in its reply, and look with `snapshot`. Every change is saved at once and others may \
be editing too; `undo` takes back only your own.";

/// An error can quote what it was given.
const LONGEST_MESSAGE: usize = 2_000;

/// Serves a session until standard input ends. From the start, and for the rest of the process,
/// whatever else is written to standard output goes to standard error.
pub fn serve(open: impl FnOnce() -> Result<Session> + Send + 'static) -> Result<()> {
    let failed = |cause| Error::io("use", "standard output".as_ref(), &cause);
    let output = Output::take_over().map_err(failed)?;
    let worker = Arc::new(Worker::start(open)?);
    let server = Server {
        tools: worker.send(list).wait(|| false)?,
        worker: Arc::clone(&worker),
    };
    // On one thread, calls reach the worker in the order in which they came.
    let mut runtime = tokio::runtime::Builder::new_current_thread();
    let runtime = runtime.enable_time().build().map_err(failed)?;
    let served = runtime.block_on(async {
        let (writer, written) = output.open();
        let served = match server.serve((tokio::io::stdin(), writer)).await {
            Ok(running) => running
                .waiting()
                .await
                .map(drop)
                .map_err(|it| it.to_string()),
            Err(ServerInitializeError::ConnectionClosed(_)) => Ok(()),
            Err(cause) => Err(cause.to_string()),
        };
        written.await.ok();
        served
    });
    // A read of standard input cannot be cancelled.
    runtime.shutdown_background();
    let closed = worker.close();
    let advice = |it| format!("{it}; this command is for an MCP client to start");
    served
        .map_err(|cause| Error::new(Code::BAD_MESSAGE, advice(cause)))
        .and(closed)
}

struct Server {
    worker: Arc<Worker>,
    tools: Vec<Tool>,
}

fn list(session: &mut Session) -> Result<Vec<Tool>> {
    let project = session.engine.project_mut();
    let tool = |entry: &tools::ToolEntry| {
        let mut schema = (entry.schema)(project.view());
        let mut schema = schema
            .as_object_mut()
            .map(std::mem::take)
            .unwrap_or_default();
        let help = schema.remove("description").unwrap_or_default();
        let help = help.as_str().unwrap_or_default().replace('\n', " ");
        let hints = ToolAnnotations::new().read_only(!entry.writes);
        Tool::new(entry.name, help, schema).annotate(hints.open_world(false))
    };
    Ok(tools::ALL.iter().map(tool).collect())
}

impl ServerHandler for Server {
    fn get_info(&self) -> ServerConfig {
        ServerConfig::new(ServerCapabilities::builder().enable_tools().build())
            .with_server_info(Implementation::new("corbel", env!("CARGO_PKG_VERSION")))
            .with_instructions(INSTRUCTIONS)
    }

    async fn list_tools(
        &self,
        _: Option<PaginatedRequestParams>,
        _: RequestContext<RoleServer>,
    ) -> Result<ListToolsResult, ErrorData> {
        Ok(ListToolsResult::with_all_items(self.tools.clone()))
    }

    async fn call_tool(
        &self,
        request: CallToolRequestParams,
        context: RequestContext<RoleServer>,
    ) -> Result<CallToolResponse, ErrorData> {
        let tool = tools::named(&request.name);
        let tool = tool.map_err(|it| ErrorData::invalid_params(shortened(&it), None))?;
        let arguments = Value::from(request.arguments.unwrap_or_default());
        let ticket = self.worker.send(move |it| it.call(tool.name, &arguments));
        let wait = move || ticket.wait(|| context.ct.is_cancelled());
        let answer = tokio::task::spawn_blocking(wait).await;
        let answer = answer.map_err(|it| ErrorData::internal_error(it.to_string(), None))?;
        Ok(answer.map_or_else(refusal, success).into())
    }
}

/// Some clients show the model only the structured content, so a reply with a picture has none.
fn success(Reply { data, png }: Reply) -> CallToolResult {
    match png {
        Some(png) => CallToolResult::success(vec![
            ContentBlock::image(BASE64.encode(png), "image/png"),
            ContentBlock::text(data.to_string()),
        ]),
        None => CallToolResult::structured(data),
    }
}

/// It is a result and not a protocol error, so that the agent sees it.
fn refusal(error: Error) -> CallToolResult {
    let (code, message) = (error.code(), shortened(&error));
    let text = ContentBlock::text(format!("error[{code}]: {message}"));
    let mut result = CallToolResult::error(vec![text]);
    result.structured_content = Some(json!({"code": code, "message": message}));
    result
}

fn shortened(error: &Error) -> String {
    let message = error.message();
    match message.len() > LONGEST_MESSAGE {
        true => format!(
            "{}...",
            &message[..message.floor_char_boundary(LONGEST_MESSAGE)]
        ),
        false => message.to_owned(),
    }
}
