//! Parsers that are made for JSON alone, as floors for the time that recognising it can take.

use std::io;
use std::process::Command;

use serde::de::IgnoredAny;

use crate::workload::{Contestant, Site, driver};

const VALIDATE: &str = "--validate-json";

/// A parser from Bison, and serde_json.
pub fn of_json(site: &Site, word: &str, answer: fn(&str) -> String) -> io::Result<Vec<Contestant>> {
    if site.has_peers {
        // If this fails, the table shows the parser as not installed.
        let script = "bison -o json.c \"$0\" && cc -O2 -o json json.c";
        let mut build = Command::new("sh");
        build.args(["-c", script]).arg(driver("json.y")).current_dir(site.path(".")).status()?;
    }
    let serde = [std::env::current_exe()?, VALIDATE.into(), word.into()];
    Ok(vec![
        Contestant::new("Bison", [site.path("json"), word.into()], answer),
        Contestant::new("serde_json", serde, answer),
    ])
}

/// Returns whether this process was started as serde_json's driver, and has done that work.
pub fn serve_as_validator() -> io::Result<bool> {
    let mut arguments = std::env::args().skip(1);
    let (Some(VALIDATE), Some(path)) = (arguments.next().as_deref(), arguments.next()) else {
        return Ok(false);
    };
    let is_json = serde_json::from_str::<IgnoredAny>(&std::fs::read_to_string(path)?).is_ok();
    println!("{}", if is_json { "yes" } else { "no" });
    Ok(true)
}
