// The tutorial and the manual, from the Markdown in docs/.

import { lexer, Marked, type Tokens } from "marked";
import { type Colourer, escape } from "./colours.ts";

/** Where a link to another file of the project leads in the page. Other links become plain text. */
const LINKS: [RegExp, string][] = [
  [/^language\.md/, "manual"],
  [/^tutorial\.md/, "tutorial"],
  [/^\.\.\/examples/, "shelf"],
];

const COMMANDS: Record<string, [action: string, label: string]> = {
  run: ["play", "Try the game"],
  test: ["examples", "Check the examples"],
  playtest: ["playtest", "Test the game"],
};

/** `block` gives the HTML for a block of code. */
function render(markdown: string, block: (code: Tokens.Code) => string): string {
  const marked = new Marked({
    renderer: {
      code: block,
      heading({ depth, text, tokens }) {
        const id = text
          .toLowerCase()
          .replace(/[^\w -]/g, "")
          .replace(/ /g, "-");
        return `<h${depth + 1} id="on-${id}">${this.parser.parseInline(tokens)}</h${depth + 1}>`;
      },
      link({ href, tokens }) {
        const words = this.parser.parseInline(tokens);
        if (href.startsWith("#")) return `<a href="#on-${escape(href.slice(1))}">${words}</a>`;
        const action = LINKS.find(([pattern]) => pattern.test(href))?.[1];
        return action ? `<button class="link" data-action="${action}">${words}</button>` : words;
      },
      image: () => "",
    },
  });
  const forBrowsers = markdown.replace(/<!-- terminal -->[^]*?<!-- \/terminal -->/g, "");
  return marked.parse(forBrowsers, { async: false });
}

export function manual(markdown: string, colour: Colourer): string {
  return render(markdown, ({ lang, text }) =>
    figure(lang === "bogl" ? colour(text, text) : escape(text)),
  );
}

/** The tutorial's programs add up to one game, and its commands become buttons. */
export function tutorial(markdown: string, colour: Colourer): string {
  const blocks = lexer(markdown).filter((token): token is Tokens.Code => token.type === "code");
  const game = blocks.flatMap(({ lang, text }) => (lang === "bogl" ? text : [])).join("\n\n");
  return render(markdown, ({ lang, text }) => {
    if (lang === "console")
      return text
        .split(/^(?=\$ )/m)
        .map(command)
        .join("");
    if (lang !== "bogl") return figure(escape(text));
    const control = /^game /m.test(text)
      ? button("begin", "Start a new program with this", text)
      : button("append", "Add this to my program", text);
    return figure(colour(text, game), control);
  });
}

function command(text: string): string {
  const [, expression, answer = ""] = /^\$ boglc run \S+ '(.*)'\n?([^]*)/.exec(text) ?? [];
  if (expression) {
    const asked = `<span class="asked">${escape(expression)}</span>`;
    return figure(
      `${asked}\n${escape(answer.trimEnd())}`,
      button("evaluate", "Try it", expression),
    );
  }
  const known = COMMANDS[/^\$ boglc (\w+) /.exec(text)?.[1] ?? ""];
  return known ? `<p>${button(...known)}</p>` : figure(escape(text.trimEnd()));
}

function figure(code: string, control = ""): string {
  return `<figure><pre>${code}</pre>${control}</figure>`;
}

function button(action: string, label: string, text = ""): string {
  return `<button data-action="${action}" data-text="${escape(text)}">${label}</button>`;
}
