// Starts `boglc lsp` for BoGL files.

import { type ExtensionContext, window, workspace } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

let client: LanguageClient | undefined;

export async function activate(context: ExtensionContext): Promise<void> {
  context.subscriptions.push(
    workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("bogl")) {
        await deactivate();
        await start();
      }
    }),
  );
  await start();
}

export async function deactivate(): Promise<void> {
  if (client?.isRunning()) {
    await client.stop();
  }
}

async function start(): Promise<void> {
  const settings = workspace.getConfiguration("bogl");
  const command = settings.get<string>("path") || "boglc";
  client = new LanguageClient(
    "bogl",
    "BoGL",
    { command, args: ["lsp"] },
    {
      documentSelector: [{ language: "bogl" }],
      initializationOptions: { prelude: settings.get("prelude"), strict: settings.get("strict") },
    },
  );
  try {
    await client.start();
  } catch {
    void window.showErrorMessage(
      `Cannot start "${command}". Install boglc, or put its full path in the setting bogl.path.`,
    );
  }
}
