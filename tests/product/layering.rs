//! The table of modules in `docs/architecture.md` is the order of their imports.

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::project;

/// The files of the product itself; tests may use any module.
fn product_files(path: &Path) -> Vec<PathBuf> {
    match path.file_stem().and_then(|stem| stem.to_str()) {
        Some("tests" | "testing") => Vec::new(),
        _ if path.is_dir() => {
            fs::read_dir(path).unwrap().flat_map(|entry| product_files(&entry.unwrap().path())).collect()
        }
        _ => path.extension().filter(|extension| *extension == "rs").map(|_| path.into()).into_iter().collect(),
    }
}

/// The modules that follow `crate::`, alone or in braces.
fn imports(text: &str) -> Vec<&str> {
    let code = text.lines().filter(|line| !line.trim_start().starts_with("//"));
    let paths = code.flat_map(|line| line.split("crate::").skip(1));
    let names = paths.flat_map(|path| path.strip_prefix('{').map_or(vec![path], |list| list.split(", ").collect()));
    names.filter_map(|name| name.split(|c: char| !c.is_alphanumeric() && c != '_').next()).collect()
}

#[test]
fn a_module_uses_only_those_above_it() {
    let page = fs::read_to_string(project("docs/architecture.md")).unwrap();
    let rows = page.lines().skip_while(|line| !line.starts_with("| module |")).take_while(|line| line.starts_with('|'));
    let order: Vec<_> = rows.flat_map(|row| row.split('|').nth(1).unwrap().split('`').skip(1).step_by(2)).collect();
    let source = PathBuf::from(project("src"));
    for file in product_files(&source) {
        let module = Path::new(file.strip_prefix(&source).unwrap().iter().next().unwrap()).file_stem().unwrap();
        let Some(place) = order.iter().position(|name| module == *name) else {
            assert!(module == "lib" || module == "main", "the table lacks {module:?}");
            continue;
        };
        let text = fs::read_to_string(&file).unwrap();
        let below: Vec<_> = imports(&text).into_iter().filter(|name| order[place + 1..].contains(name)).collect();
        assert!(below.is_empty(), "{} uses {below:?}", file.display());
    }
    assert_eq!(imports("use crate::{heap, limits};\nuse crate::engine::Vm;"), ["heap", "limits", "engine"]);
}
