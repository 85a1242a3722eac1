//! Results go to standard output; errors, warnings and progress go to standard error.

use std::io::{self, ErrorKind, IsTerminal, Write};
use std::sync::Mutex;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

use fsm_compiler::__private::{Diagnostic, Progress};
use fsm_compiler::Error;

/// Quicker work shows no progress.
const TICK: Duration = Duration::from_millis(250);
/// A line that wraps could not be erased.
const LONGEST_STATUS: usize = 60;
const ERASE_LINE: &str = "\r\x1b[K";

/// A reader that has gone away has got all that it wanted.
pub fn print(text: &str) -> Result<(), Error> {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Error::new(format!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}

pub fn report(diagnostics: &[Diagnostic]) {
    // This stream drops the colours unless they are wanted.
    let mut stderr = anstream::stderr().lock();
    for (index, diagnostic) in diagnostics.iter().enumerate() {
        let gap = if index > 0 { "\n" } else { "" };
        _ = writeln!(stderr, "{gap}{}", diagnostic.render(true));
    }
}

/// Shows the status and the time on one line until `done` is closed, and then erases that.
fn show_status(status: &Mutex<String>, done: &Receiver<()>) {
    let (start, mut stderr) = (Instant::now(), anstream::AutoStream::always(io::stderr()));
    while done.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
        let status = status.lock().map(|status| status.clone()).unwrap_or_default();
        _ = write!(stderr, "{ERASE_LINE}{:>3} s  {status}", start.elapsed().as_secs());
    }
    if start.elapsed() >= TICK {
        _ = write!(stderr, "{ERASE_LINE}");
    }
}

/// Does `work`, and on a terminal shows meanwhile what it last said that it was doing.
pub fn with_progress<T>(work: impl FnOnce(Progress) -> T) -> T {
    if !io::stderr().is_terminal() || std::env::var_os("TERM").is_some_and(|term| term == "dumb") {
        return work(&|_| {});
    }
    let status = &Mutex::new(String::new());
    std::thread::scope(|scope| {
        let (_running, done) = mpsc::channel();
        scope.spawn(move || show_status(status, &done));
        work(&|now| {
            if let Ok(mut status) = status.lock() {
                *status = now.chars().filter(|c| !c.is_control()).take(LONGEST_STATUS).collect();
            }
        })
    })
}

/// Does `work`, and on a terminal shows meanwhile that it is under way.
pub fn with_status<T>(status: &str, work: impl FnOnce() -> T) -> T {
    with_progress(|progress| {
        progress(status);
        work()
    })
}

/// Tells someone at a terminal what is no part of the result.
pub fn remark(text: &str) {
    if io::stderr().is_terminal() {
        _ = writeln!(io::stderr(), "{text}");
    }
}
