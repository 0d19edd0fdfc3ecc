//! The library as a program without the command uses it.

#[path = "../common/mod.rs"]
mod common;

mod building;
mod messages;
mod offers;
mod results;

use efsc::{Language, Options};

/// Every fixture with its path, and what the command would pass for it.
fn fixtures() -> Vec<(String, Language)> {
    let mut paths: Vec<_> = common::root().join("fixtures").read_dir().unwrap().flatten().collect();
    paths.sort_by_key(|entry| entry.path());
    let read = paths.into_iter().filter_map(|entry| {
        let (path, mut options) = (entry.path(), Options::default());
        options.extension = Some(path.extension()?.to_str()?.to_owned());
        efsc::Format::from_extension(options.extension.as_ref()?)?;
        let language = Language::read_with(std::fs::read(&path).unwrap(), &options).unwrap();
        Some((path.to_str()?.to_owned(), language))
    });
    let fixtures: Vec<_> = read.collect();
    assert!(fixtures.len() > 15);
    fixtures
}
