//! A long call. It works on threads of its own, while the caller's waits without the GIL and alone
//! speaks to Python: so warnings point at the caller's line, and Ctrl-C is heard at any stage.

use std::io::{self, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use circ2lp::{CancelToken, Context, Event};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use pyo3::types::PyBytes;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::error::Result;
use crate::wording::worded;

/// How often signals are looked for, and progress is told.
const TICK: Duration = Duration::from_millis(50);

/// How long cancelled work is waited for, so that it can end the solvers that it has started.
const GRACE: Duration = Duration::from_secs(1);

/// The size of a main thread's stack, which the parsers' limits on nesting assume.
const STACK_BYTES: usize = 8 << 20;

const CHUNK_BYTES: usize = 1 << 20;
const QUEUED_MESSAGES: usize = 8;

enum Message {
    /// A severity or `detail`, and the text.
    Remark(&'static str, String),
    Chunk(Vec<u8>),
    Done,
}

/// Only the latest is kept, so that work never waits for the GIL to tell of it.
#[derive(Clone, Default)]
struct Progress {
    step: Option<(String, u64, u64)>,
    best: Option<String>,
    bound: Option<String>,
}

/// Where work writes a file. The caller's thread hands the bytes to Python.
pub struct Writer(SyncSender<Message>);

impl Write for Writer {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let chunk = &bytes[..bytes.len().min(CHUNK_BYTES)];
        self.0.send(Message::Chunk(chunk.to_vec())).map_err(|_| io::ErrorKind::BrokenPipe)?;
        Ok(chunk.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

type Job = Box<dyn FnOnce(Writer, &Context) + Send>;

/// It has its own pool, because rayon's global one would be dead in a process that `multiprocessing` forks.
#[pyclass(frozen, module = "circ2lp._native")]
pub struct Task {
    listener: Py<PyAny>,
    pool: ThreadPool,
    context: Context,
}

#[pymethods]
impl Task {
    #[new]
    fn new(listener: Py<PyAny>, threads: Option<usize>, time_limit: Option<f64>) -> PyResult<Self> {
        let pool = ThreadPoolBuilder::new().num_threads(threads.unwrap_or(0)).stack_size(STACK_BYTES).build();
        let pool = pool.map_err(|cause| PyRuntimeError::new_err(format!("cannot start threads: {cause}")))?;
        let context = match time_limit.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok()) {
            Some(limit) => Context::new().time_limit(limit),
            None => Context::new(),
        };
        Ok(Self { listener, pool, context })
    }
}

impl Task {
    /// For work that borrows from Python, and is too short to need interrupting.
    pub fn run_briefly<T: Send>(&self, py: Python<'_>, work: impl FnOnce(&Context) -> T + Send) -> T {
        py.detach(|| self.pool.install(|| work(&self.context)))
    }

    pub fn run<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&Context) -> std::result::Result<T, circ2lp::Error> + Send + 'static,
    ) -> Result<T> {
        self.finish(py, None, |_, context| work(context))
    }

    /// Calls `sink` with the bytes that `work` writes.
    pub fn write(
        &self,
        sink: &Bound<'_, PyAny>,
        work: impl FnOnce(&mut (dyn Write + Send), &Context) -> std::result::Result<(), circ2lp::Error> + Send + 'static,
    ) -> Result<()> {
        self.finish(sink.py(), Some(sink), |writer, context| {
            let mut out = io::BufWriter::with_capacity(CHUNK_BYTES, writer);
            work(&mut out, context)?;
            Ok(out.flush()?)
        })
    }

    fn finish<T: Send + 'static>(
        &self,
        py: Python<'_>,
        sink: Option<&Bound<'_, PyAny>>,
        work: impl FnOnce(Writer, &Context) -> std::result::Result<T, circ2lp::Error> + Send + 'static,
    ) -> Result<T> {
        let (sender, result) = mpsc::channel();
        self.supervise(py, sink, Box::new(move |writer, context| _ = sender.send(work(writer, context))))?;
        let panicked = |_| PyRuntimeError::new_err("circ2lp failed inside, which is a bug; standard error says where");
        Ok(result.try_recv().map_err(panicked)??)
    }

    fn supervise(&self, py: Python<'_>, sink: Option<&Bound<'_, PyAny>>, job: Job) -> PyResult<()> {
        let (sender, mut messages) = mpsc::sync_channel(QUEUED_MESSAGES);
        let (token, progress) = (CancelToken::new(), Arc::default());
        let context = self.context.clone().cancel_by(&token).on_event(relay(sender.clone(), Arc::clone(&progress)));
        self.pool.spawn(move || {
            _ = catch_unwind(AssertUnwindSafe(|| job(Writer(sender.clone()), &context)));
            _ = sender.send(Message::Done);
        });
        let served = self.serve(py, sink, &mut messages, &progress);
        if served.is_err() {
            token.cancel();
            py.detach(move || wait_for_end(&messages));
        }
        served?;
        self.tell(py, &progress)
    }

    fn serve(
        &self,
        py: Python<'_>,
        sink: Option<&Bound<'_, PyAny>>,
        messages: &mut Receiver<Message>,
        progress: &Mutex<Progress>,
    ) -> PyResult<()> {
        let mut told = Instant::now();
        loop {
            let messages = &mut *messages;
            match (py.detach(move || messages.recv_timeout(TICK)), sink) {
                (Ok(Message::Done), _) => return Ok(()),
                (Ok(Message::Remark(level, text)), _) => _ = self.listener.call_method1(py, "remark", (level, text))?,
                (Ok(Message::Chunk(bytes)), Some(sink)) => _ = sink.call1((PyBytes::new(py, &bytes),))?,
                _ => {}
            }
            py.check_signals()?;
            if told.elapsed() >= TICK {
                self.tell(py, progress)?;
                told = Instant::now();
            }
        }
    }

    fn tell(&self, py: Python<'_>, progress: &Mutex<Progress>) -> PyResult<()> {
        let Progress { step, best, bound } = progress.lock().unwrap_or_else(PoisonError::into_inner).clone();
        self.listener.call_method1(py, "advance", (step, best, bound)).map(drop)
    }
}

fn relay(sender: SyncSender<Message>, progress: Arc<Mutex<Progress>>) -> impl Fn(Event<'_>) + Send + Sync {
    move |event| {
        let progress = || progress.lock().unwrap_or_else(PoisonError::into_inner);
        match event {
            Event::Remark(remark) => _ = sender.send(Message::Remark(remark.severity().name(), worded(remark))),
            Event::Detail(detail) => _ = sender.send(Message::Remark("detail", detail.to_owned())),
            Event::Progress { label, done, total, .. } => progress().step = Some((label.to_owned(), done, total)),
            Event::Bounds { best, bound, .. } => {
                let mut progress = progress();
                (progress.best, progress.bound) = (best.map(str::to_owned), bound.map(str::to_owned));
            }
            _ => {}
        }
    }
}

/// Work that takes longer to notice is left behind, and ends by itself.
fn wait_for_end(messages: &Receiver<Message>) {
    let deadline = Instant::now() + GRACE;
    while let Some(left) = deadline.checked_duration_since(Instant::now()) {
        if let Ok(Message::Done) | Err(_) = messages.recv_timeout(left) {
            return;
        }
    }
}
