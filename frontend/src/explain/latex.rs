//! Derivations as proof trees, in a document that needs only LaTeX's base packages.
//!
//! A tree that would outgrow the page has subtrees moved out and numbered, as the thesis does
//! with its Figure 21.

use super::{Derivation, Explanation, Status};
use unicode_normalization::char::decompose_canonical;

/// In characters, and in lines.
const PAGE_WIDTH: usize = 150;
const PAGE_HEIGHT: usize = 16;
const GAP: usize = 4;

const PREAMBLE: &str = r"\documentclass[a4paper,landscape]{article}
\usepackage{graphicx}
\pdfpagewidth=\paperwidth \pdfpageheight=\paperheight
\textwidth=267mm \textheight=180mm \oddsidemargin=-10mm \topmargin=-23mm
\pagestyle{empty}
\parindent=0pt \frenchspacing
% \infer{rule}{conclusion}{rows of premises}
\newcommand{\infer}[3]{%
  \begin{tabular}[b]{@{}c@{}}#3\\\hline#2\end{tabular}\,\raisebox{1.6ex}{\scriptsize\textsf{#1}}}
% \tree{name}{derivation}, scaled down if it is wider than the page
\newsavebox{\treebox}
\newcommand{\tree}[2]{%
  \sbox{\treebox}{\small\renewcommand{\arraystretch}{1.3}#1\quad#2}%
  \begin{center}
  \ifdim\wd\treebox>\linewidth\resizebox{\linewidth}{!}{\usebox{\treebox}}\else\usebox{\treebox}\fi
  \end{center}\medskip}
\begin{document}
";

#[derive(Default)]
struct Block {
    latex: String,
    width: usize,
    height: usize,
}

impl Explanation {
    /// A whole document.
    pub fn latex(&self) -> String {
        let (mut out, mut moved) = (PREAMBLE.to_string(), Vec::new());
        for derivation in &self.derivations {
            let before = moved.len();
            out += &format!("\\tree{{}}{{{}}}\n", tree(derivation, &mut moved).latex);
            for (index, latex) in moved.iter().enumerate().skip(before).rev() {
                out += &format!("\\tree{{{} $=$}}{{{latex}}}\n", name(index));
            }
        }
        out.extend(self.cut_notice().map(|notice| code(&notice) + "\n"));
        out + "\\end{document}\n"
    }
}

fn name(index: usize) -> String {
    format!("$\\mathcal{{D}}_{{{}}}$", index + 1)
}

fn move_out(block: Block, moved: &mut Vec<String>) -> Block {
    moved.push(block.latex);
    Block { latex: name(moved.len() - 1), width: GAP, height: 1 }
}

fn tree(derivation: &Derivation, moved: &mut Vec<String>) -> Block {
    let mut conclusion = code(&derivation.conclusion);
    let mut width = derivation.conclusion.chars().count();
    if derivation.is_culprit() {
        conclusion = format!("\\fbox{{{conclusion}\\quad\\textbf{{fails}}}}");
        width += 2 * GAP;
    }
    if derivation.rule.is_empty() || derivation.status == Status::Cut {
        return Block { latex: conclusion, width, height: 1 };
    }
    let room = PAGE_WIDTH - derivation.rule.len();
    let blocks = derivation.premises.iter().map(|premise| tree(premise, moved)).collect();
    let premises = narrowed(blocks, room, moved);
    let above = stack(rows(premises, room), moved);
    Block {
        latex: format!("\\infer{{{}}}{{{conclusion}}}{{%\n{}}}", derivation.rule, above.latex),
        width: width.max(above.width) + derivation.rule.len(),
        // Above an axiom there is a line with nothing on it.
        height: above.height.max(1) + 1,
    }
}

/// Moves subtrees out, widest first, until the rest fit side by side. In a stack of rows it
/// would not be clear which line belongs to which rule.
fn narrowed(mut premises: Vec<Block>, room: usize, moved: &mut Vec<String>) -> Vec<Block> {
    let mut width: usize = premises.iter().map(|premise| premise.width + GAP).sum();
    let mut subtrees: Vec<_> = premises.iter_mut().filter(|premise| premise.height > 1).collect();
    subtrees.sort_by_key(|subtree| std::cmp::Reverse(subtree.width));
    for subtree in subtrees {
        if width > room || subtree.height >= PAGE_HEIGHT {
            width -= subtree.width - GAP;
            *subtree = move_out(std::mem::take(subtree), moved);
        }
    }
    premises
}

/// Side by side, as many as fit in `room`.
fn rows(premises: Vec<Block>, room: usize) -> Vec<Block> {
    let mut rows: Vec<Block> = Vec::new();
    for premise in premises {
        match rows.last_mut().filter(|row| row.width + GAP + premise.width <= room) {
            Some(row) => {
                row.latex.extend(["\\qquad\n", &premise.latex]);
                row.width += GAP + premise.width;
                row.height = row.height.max(premise.height);
            }
            None => rows.push(premise),
        }
    }
    rows
}

/// One above the other. Whenever they fill a page, those so far are moved out.
fn stack(rows: Vec<Block>, moved: &mut Vec<String>) -> Block {
    let mut all = Block::default();
    for row in rows {
        if all.height > 0 && all.height + row.height > PAGE_HEIGHT {
            all.latex =
                format!("\\begin{{tabular}}[b]{{@{{}}c@{{}}}}{}\\end{{tabular}}", all.latex);
            all = move_out(all, moved);
        }
        all.latex.extend([if all.height > 0 { "\\\\\n" } else { "" }, &row.latex]);
        (all.width, all.height) = (all.width.max(row.width), all.height + row.height);
    }
    all
}

/// `text` in typewriter type, with nothing in it that TeX would obey.
fn code(text: &str) -> String {
    let pieces = text.split("<:").map(|piece| piece.chars().map(character).collect::<String>());
    format!("\\texttt{{{}}}", pieces.collect::<Vec<_>>().join("$<:$"))
}

fn character(character: char) -> String {
    match character {
        '⊢' => "$\\vdash$".into(),
        '∈' => "$\\in$".into(),
        '⇓' => "$\\Downarrow$".into(),
        'Γ' => "$\\Gamma$".into(),
        'Δ' => "$\\Delta$".into(),
        'ß' => "\\ss{}".into(),
        '\\' | '{' | '}' | '$' | '&' | '#' | '^' | '_' | '%' | '~' | '`' | '"' => {
            format!("\\symbol{{{}}}", character as u32)
        }
        '-' | '!' | '?' => format!("{character}{{}}"),
        ' '..='~' => character.into(),
        _ => accented(character).unwrap_or_else(|| format!("<U+{:04X}>", character as u32)),
    }
}

/// A letter with one of the accents that pdflatex's default fonts have.
fn accented(character: char) -> Option<String> {
    let mut parts = Vec::new();
    decompose_canonical(character, |part| parts.push(part));
    let [letter @ ('a'..='z' | 'A'..='Z'), accent] = parts[..] else { return None };
    let command = match accent {
        '\u{300}' => '`',
        '\u{301}' => '\'',
        '\u{302}' => '^',
        '\u{303}' => '~',
        '\u{308}' => '"',
        '\u{30a}' => 'r',
        '\u{30c}' => 'v',
        '\u{327}' => 'c',
        _ => return None,
    };
    Some(format!("\\{command}{{{letter}}}"))
}
