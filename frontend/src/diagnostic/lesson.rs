//! The lesson for each code.

use super::Code;

/// Each lesson is a heading `## code`, some prose, a wrong program and a right one.
const LESSONS: &str = include_str!("../../../docs/errors.md");

impl Code {
    /// Plain text that ends with a line break.
    pub fn lesson(self) -> String {
        let mut sections = LESSONS.split("\n## ").filter_map(|section| section.split_once('\n'));
        let body = sections.find(|(name, _)| *name == self.name()).map_or("", |section| section.1);
        let mut lesson = format!("{}\n\n", self.name());
        let mut in_program = false;
        for line in body.trim().lines() {
            if line.starts_with("```") {
                in_program = !in_program;
            } else {
                let indent = if in_program && !line.is_empty() { "    " } else { "" };
                lesson.extend([indent, line, "\n"]);
            }
        }
        lesson
    }
}
