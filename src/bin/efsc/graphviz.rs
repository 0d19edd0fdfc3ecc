//! Laying out a picture: by Graphviz's `dot` where it is installed, and else by the embedded layout.
//! A syntax diagram is laid out already, and `rsvg-convert` makes PNG or PDF of it.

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
    let dot = picture.to_drawing();
    let size = dot.lines().filter(|line| line.ends_with(';')).count();
    if size > LARGEST_PICTURE {
        let (size, most) = (Grouped(size as u64), Grouped(LARGEST_PICTURE as u64));
        let message = format!(
            "the picture has about {size} nodes and edges, and {most} is the most to lay out"
        );
        return Err(Failure::Message(Status::Undecided, format!("{message}\n{ADVICE}")));
    }
    picture.warning_with(&session.options).inspect(|warning| session.terminal.warning(warning));
    let format = OutputFormat::Image(image);
    let mut command = Command::new("dot");
    command.arg(format!("-T{format}"));
    if size > LARGE_PICTURE {
        command.args(["-Gnslimit=1", "-Gnslimit1=1", "-Gmclimit=0.1", "-Gsplines=line"]);
    } else if image == Image::Png {
        command.arg("-Gdpi=144");
    }
    match spawn(&mut command) {
        Ok(child) => run(child, "`dot`", dot, ADVICE),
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

pub fn convert(svg: String, image: Image) -> Result<Vec<u8>, Failure> {
    let format = OutputFormat::Image(image);
    if image == Image::Svg {
        return Ok(svg.into_bytes());
    }
    let advice = "draw one rule with --start, or use --format svg";
    match spawn(Command::new("rsvg-convert").args(["--format", format.name()])) {
        Ok(child) => run(child, "`rsvg-convert`", svg, advice).map_err(|failure| match failure {
            // Its usual complaint is that all the rules are too tall for one image.
            Failure::Message(status, message) if status != Status::Undecided => {
                Failure::Message(status, format!("{message}\n{advice}"))
            }
            failure => failure,
        }),
        Err(error) if error.kind() != io::ErrorKind::NotFound => {
            Err(Failure::io("run", "`rsvg-convert`", &error))
        }
        Err(_) => Err(Failure::usage(format!(
            "a syntax diagram as {format} needs `rsvg-convert`, which is not on PATH\n\
             install it (`apt install librsvg2-bin`, `brew install librsvg`), or use --format svg"
        ))),
    }
}

fn spawn(command: &mut Command) -> io::Result<Child> {
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()
}

/// What `program` makes of `input`. The `advice` is for when it takes too long.
fn run(mut child: Child, program: &str, input: String, advice: &str) -> Result<Vec<u8>, Failure> {
    signals::kill_on_exit(Some(child.id()));
    let (stdin, stdout, stderr) = (child.stdin.take(), child.stdout.take(), child.stderr.take());
    let (sender, receiver) = mpsc::channel();
    // If it stops reading, its exit status says why.
    std::thread::spawn(move || stdin.map(|mut stdin| stdin.write_all(input.as_bytes())));
    std::thread::spawn(move || sender.send(read_all(stdout)));
    let complaints = std::thread::spawn(move || read_all(stderr));
    let picture = receiver.recv_timeout(LONGEST_LAYOUT);
    if picture.is_err() {
        let _ = child.kill();
    }
    let status = child.wait();
    signals::kill_on_exit(None);
    let Ok(picture) = picture else {
        let message =
            format!("{program} did not finish in {} s\n{advice}", LONGEST_LAYOUT.as_secs());
        return Err(Failure::Message(Status::Undecided, message));
    };
    let status = status.map_err(|error| Failure::io("run", program, &error))?;
    if status.success() && !picture.is_empty() {
        return Ok(picture);
    }
    let complaints = complaints.join().unwrap_or_default();
    let message = format!("{program} failed ({status})\n{}", String::from_utf8_lossy(&complaints));
    Err(Failure::usage(message.trim_end()))
}

fn read_all(pipe: Option<impl Read>) -> Vec<u8> {
    let mut bytes = Vec::new();
    let is_whole = pipe.is_some_and(|mut pipe| pipe.read_to_end(&mut bytes).is_ok());
    if is_whole { bytes } else { Vec::new() }
}
