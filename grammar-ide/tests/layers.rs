//! Imports point one way: down the groups of modules that `lib.rs` lists.

use std::fs;
use std::path::{Path, PathBuf};

#[test]
fn a_module_imports_only_from_the_groups_above_it() {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let root = fs::read_to_string(source.join("lib.rs")).unwrap();
    let root = root.replace("\r\n", "\n");
    let mut above = Vec::new();
    for group in root.split("\n\n") {
        let declared = group.lines().filter_map(|line| {
            let name = line.trim_start_matches("pub ").strip_prefix("mod ")?;
            name.strip_suffix(';')
        });
        let modules: Vec<_> = declared.collect();
        for &module in &modules {
            for file in files_of(&source.join(module)) {
                let text = fs::read_to_string(&file).unwrap();
                // A module's own tests may drive the whole crate.
                let code = text.split("#[cfg(test)]").next().unwrap();
                for path in code.split("crate::").skip(1) {
                    let used = path
                        .split(|c: char| !c.is_alphanumeric() && c != '_')
                        .next();
                    let used = used.unwrap();
                    assert!(
                        used == module || above.contains(&used),
                        "{} imports `crate::{used}`",
                        file.display()
                    );
                }
                let is_top =
                    file.parent() == Some(&source) || file == source.join(module).join("mod.rs");
                assert!(
                    !(is_top && code.contains("super::")),
                    "{} hides an import behind `super`",
                    file.display()
                );
            }
        }
        above.extend(modules);
    }
    assert!(above.contains(&"document") && above.contains(&"diagnostics"));
}

fn files_of(module: &Path) -> Vec<PathBuf> {
    let Ok(entries) = fs::read_dir(module) else {
        let file = module.with_extension("rs");
        return Vec::from_iter((!file.ends_with("tests.rs")).then_some(file));
    };
    let paths = entries.map(|entry| entry.unwrap().path());
    paths.flat_map(|path| files_of(&path)).collect()
}
