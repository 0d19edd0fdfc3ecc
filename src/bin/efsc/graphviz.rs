//! Laying out a picture: by Graphviz's `dot` where it is installed, and else by the embedded layout.

use std::io::{self, Read, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc;
use std::time::Duration;

use efsc::text::Grouped;
use efsc::{Observer, Picture};

use crate::failure::Failure;
use crate::output_format::{Image, OutputFormat};
use crate::session::Session;
use crate::signals;
use crate::status::Status;

/// In nodes and edges. Nobody can read a larger picture, and `dot` would not finish it.
const LARGEST_PICTURE: usize = 10_000;
/// From this size on, `dot` is asked for speed before beauty.
const LARGE_PICTURE: usize = 400;
/// `dot` can run for hours on a dense graph, and a user should hear of it before giving up.
const LONGEST_LAYOUT: Duration = Duration::from_secs(60);
const ADVICE: &str = "write it with --format dot, and try Graphviz's sfdp on that";

pub fn lay_out(picture: &Picture, image: Image, session: &Session) -> Result<Vec<u8>, Failure> {
    session.terminal.pass_started("laying out the picture");
    let dot = picture.to_dot();
    let size = dot.lines().count();
    if size > LARGEST_PICTURE {
        let (size, most) = (Grouped(size as u64), Grouped(LARGEST_PICTURE as u64));
        let message = format!(
            "the picture has about {size} nodes and edges, and {most} is the most to lay out"
        );
        return Err(Failure::Message(Status::Undecided, format!("{message}\n{ADVICE}")));
    }
    let format = OutputFormat::Image(image);
    let mut command = Command::new("dot");
    command.arg(format!("-T{format}"));
    if size > LARGE_PICTURE {
        command.args(["-Gnslimit=1", "-Gnslimit1=1", "-Gmclimit=0.1", "-Gsplines=line"]);
    } else if image == Image::Png {
        command.arg("-Gdpi=144");
    }
    match command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn() {
        Ok(child) => run(child, dot),
        Err(error) if error.kind() != io::ErrorKind::NotFound => {
            Err(Failure::io("run", "`dot`", &error))
        }
        Err(_) if image == Image::Svg => Ok(picture.to_svg_with(&session.options)?.into_bytes()),
        Err(_) => Err(Failure::usage(format!(
            "{format} needs Graphviz, and its `dot` is not on PATH\n\
             install it (`apt install graphviz`, `brew install graphviz`), or use --format svg"
        ))),
    }
}

fn run(mut child: Child, dot: String) -> Result<Vec<u8>, Failure> {
    signals::kill_on_exit(Some(child.id()));
    let (stdin, stdout, stderr) = (child.stdin.take(), child.stdout.take(), child.stderr.take());
    let (sender, receiver) = mpsc::channel();
    // If `dot` stops reading, its exit status says why.
    std::thread::spawn(move || stdin.map(|mut stdin| stdin.write_all(dot.as_bytes())));
    std::thread::spawn(move || sender.send(read_all(stdout)));
    let complaints = std::thread::spawn(move || read_all(stderr));
    let picture = receiver.recv_timeout(LONGEST_LAYOUT);
    if picture.is_err() {
        let _ = child.kill();
    }
    let status = child.wait();
    signals::kill_on_exit(None);
    let Ok(picture) = picture else {
        let message = format!("`dot` did not finish in {} s\n{ADVICE}", LONGEST_LAYOUT.as_secs());
        return Err(Failure::Message(Status::Undecided, message));
    };
    let status = status.map_err(|error| Failure::io("run", "`dot`", &error))?;
    if status.success() && !picture.is_empty() {
        return Ok(picture);
    }
    let complaints = complaints.join().unwrap_or_default();
    let message = format!("`dot` failed ({status})\n{}", String::from_utf8_lossy(&complaints));
    Err(Failure::usage(message.trim_end()))
}

fn read_all(pipe: Option<impl Read>) -> Vec<u8> {
    let mut bytes = Vec::new();
    let is_whole = pipe.is_some_and(|mut pipe| pipe.read_to_end(&mut bytes).is_ok());
    if is_whole { bytes } else { Vec::new() }
}
