//! A command on a thread of its own, so that the caller's thread can notice Ctrl-C.
//!
//! The user's functions run on the caller's thread, where their exceptions, warnings and signals
//! behave as in any other Python code.

use std::sync::Mutex;
use std::sync::atomic::Ordering;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::{Duration, Instant};

use helicity_commands::evolution::Point;
use helicity_commands::{Command, Error, Report, Session};
use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use crate::convert;

/// How often signals are checked, and progress is shown.
const TICK: Duration = Duration::from_millis(50);

/// As much as a main thread has.
const STACK_BYTES: usize = 8 << 20;

enum Message {
    Progress(String),
    Call { function: usize, points: Vec<Point>, reply: Sender<Vec<f64>> },
    Done(Box<Result<Report, Error>>),
}

type Functions<'py> = [(Option<String>, Bound<'py, PyAny>)];

pub fn run(
    py: Python<'_>,
    command: Command,
    functions: &Functions,
    progress: Option<&Bound<PyAny>>,
) -> PyResult<Report> {
    let (sender, receiver) = mpsc::channel();
    let session = session(&sender, functions, progress.is_some());
    let (cancelled, tidy) = (session.cancelled(), session.tidy());
    thread::Builder::new().stack_size(STACK_BYTES).spawn(move || {
        let _ = sender.send(Message::Done(command.run(&session).into()));
    })?;
    serve(py, receiver, functions, progress).inspect_err(|_| {
        // The thread ends by itself. Only a temporary file is worth waiting for.
        cancelled.store(true, Ordering::SeqCst);
        py.detach(|| {
            while !tidy.load(Ordering::SeqCst) {
                thread::sleep(TICK / 50);
            }
        });
    })
}

/// A session whose progress and functions are messages to the caller's thread.
fn session(sender: &Sender<Message>, functions: &Functions, shows_progress: bool) -> Session {
    let mut session = Session::new();
    if shows_progress {
        let (sender, last) = (sender.clone(), Mutex::new(None::<Instant>));
        session = session.with_progress(move |activity| {
            if let Ok(mut last) = last.try_lock()
                && last.is_none_or(|then| then.elapsed() > TICK)
            {
                *last = Some(Instant::now());
                let _ = sender.send(Message::Progress(activity.to_owned()));
            }
        });
    }
    for (function, (amplitude, _)) in functions.iter().enumerate() {
        let sender = sender.clone();
        session = session.with_initial(amplitude.as_deref(), move |points| {
            let (reply, answer) = mpsc::channel();
            let _ = sender.send(Message::Call { function, points: points.to_vec(), reply });
            answer.recv().map_err(|_| "it raised an exception".to_owned())
        });
    }
    session
}

fn serve(
    py: Python<'_>,
    mut receiver: Receiver<Message>,
    functions: &Functions,
    progress: Option<&Bound<PyAny>>,
) -> PyResult<Report> {
    loop {
        let waiting = &mut receiver;
        let message = py.detach(move || waiting.recv_timeout(TICK));
        py.check_signals()?;
        match message {
            Ok(Message::Done(result)) => return result.map_err(convert::error),
            Ok(Message::Progress(activity)) => {
                progress.map(|show| show.call1((activity,))).transpose()?;
            }
            Ok(Message::Call { function, points, reply }) => {
                let array =
                    |of: fn(Point) -> f64| PyArray1::from_iter(py, points.iter().copied().map(of));
                let values = functions[function].1.call1((array(Point::s10), array(Point::eta)))?;
                // A view would misread a stride that is no multiple of 8 bytes, and a slice refuses it.
                let _ = reply.send(values.extract::<PyReadonlyArray1<f64>>()?.as_slice()?.to_vec());
            }
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => {
                return Err(PyRuntimeError::new_err("helicity stopped on an internal error"));
            }
        }
    }
}
