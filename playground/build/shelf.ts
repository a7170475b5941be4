import { readFileSync } from "node:fs";
import { join } from "node:path";
import { lexer, type Tokens } from "marked";

/** The games in the table of `examples/README.md`, in its order. */
export function shelf(folder: string): typeof SHELF {
  const tables = lexer(readFileSync(join(folder, "README.md"), "utf8")).filter(
    (token): token is Tokens.Table => token.type === "table",
  );
  return tables
    .flatMap((table) => table.rows)
    .map((row) => {
      const [link = "", players = "", shows = ""] = row.map((cell) => cell.text);
      const name = /\((.*)\.bgl\)/.exec(link)?.[1];
      if (!name) throw new Error(`examples/README.md: no game is named by ${link}`);
      return { name, players, shows, program: readFileSync(join(folder, `${name}.bgl`), "utf8") };
    });
}
