//! The manual's table of rules says what the code says.

use std::path::Path;

use glasswork_model::Rule;

#[test]
fn every_rule_has_one_row_in_its_own_words() {
    let workspace = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    if !workspace.join("crates/glasswork-model").is_dir() {
        return eprintln!("the packaged crate has no manual to check");
    }
    let page = std::fs::read_to_string(workspace.join("docs/rules.md")).unwrap();
    let rows: Vec<_> = page.lines().filter(|line| line.starts_with("| `")).collect();
    for rule in Rule::ALL {
        let start = format!("| `{rule}` | {} | {} | ", rule.severity(), rule.summary());
        let end = format!(" | {} |", rule.remedy());
        let found = rows.iter().any(|row| row.starts_with(&start) && row.ends_with(&end));
        assert!(found, "docs/rules.md needs the row\n{start}...{end}");
    }
    assert_eq!(rows.len(), Rule::ALL.len(), "docs/rules.md has a row for no rule");
}
