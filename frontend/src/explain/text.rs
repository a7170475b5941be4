//! A derivation as an indented tree, each conclusion above its premises.

use super::{Derivation, Explanation, Status};
use crate::wording::printable;

impl Explanation {
    /// It ends with a line break, unless there is no derivation.
    pub fn text(&self) -> String {
        let tree = |derivation| {
            let mut out = String::new();
            write(derivation, "", &mut out);
            out
        };
        let notice = self.cut_notice().map(|notice| notice + "\n");
        printable(&self.derivations.iter().map(tree).chain(notice).collect::<Vec<_>>().join("\n"))
    }
}

fn write(derivation: &Derivation, margin: &str, out: &mut String) {
    let Derivation { rule, conclusion, premises, status } = derivation;
    let cross = if *status == Status::Fails { "✗ " } else { "" };
    let gap = if rule.is_empty() { "" } else { "  " };
    let verdict = if derivation.is_culprit() { "   ← this premise fails" } else { "" };
    out.extend([cross, rule, gap, conclusion, verdict, "\n"]);
    for (position, premise) in premises.iter().enumerate() {
        let (branch, below) =
            if position + 1 < premises.len() { ("├─ ", "│  ") } else { ("└─ ", "   ") };
        out.extend([margin, branch]);
        write(premise, &format!("{margin}{below}"), out);
    }
}
