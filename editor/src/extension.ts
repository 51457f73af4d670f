// Starts `nibproof lsp` once an assembly file is open. The server does the rest, watching of files included.
import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { commands, languages, window, workspace } from "vscode";
import type { ExtensionContext, TextDocument } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

const pathSetting = "nibproof.path";
const probeTimeoutMs = 10_000;

// The pattern takes in the ca65 and ACME files whose language belongs to another extension.
const documentSelector = [
  { scheme: "file", language: "nibproof-asm" },
  { scheme: "file", pattern: "**/*.{s,S,asm,a,a65,inc,src}" },
];

let client: LanguageClient | undefined;
/** Starts and stops take turns, so that two quick changes of the setting leave one server. */
let lastTurn: Promise<void> = Promise.resolve();

function inTurn(step: () => Promise<void>): Promise<void> {
  lastTurn = lastTurn.then(step, step);
  return lastTurn;
}

async function reportFailure(command: string, error: unknown): Promise<void> {
  const { code, stderr, message } = error as { code?: unknown; stderr?: string; message?: string };
  const reason = code === "ENOENT" ? "the command was not found" : (stderr || message || "").split("\n")[0];
  const choice = await window.showErrorMessage(
    `Cannot start "${command} lsp": ${reason}. Install nibproof, or set ${pathSetting} to its full path.`,
    "Open settings",
  );
  if (choice) await commands.executeCommand("workbench.action.openSettings", pathSetting);
}

async function stop(): Promise<void> {
  const old = client;
  client = undefined;
  // This rejects if the server has died, which leaves nothing to stop.
  await old?.dispose().catch(() => {});
}

async function restart(): Promise<void> {
  await stop();
  const command = workspace.getConfiguration().get<string>(pathSetting) || "nibproof";
  const cwd = workspace.workspaceFolders?.find((folder) => folder.uri.scheme === "file")?.uri.fsPath;
  try {
    // Left to itself, the client would report a missing or outdated command as a broken connection.
    await promisify(execFile)(command, ["lsp", "--help"], { cwd, timeout: probeTimeoutMs });
    const server = { command, args: ["lsp"], options: { cwd } };
    client = new LanguageClient("nibproof", "nibproof", server, { documentSelector });
    await client.start();
  } catch (error) {
    void reportFailure(command, error);
  }
}

export async function activate(context: ExtensionContext): Promise<void> {
  let wanted = false;
  const opened = async (document: TextDocument): Promise<void> => {
    if (wanted || !languages.match(documentSelector, document)) return;
    wanted = true;
    await inTurn(restart);
  };
  context.subscriptions.push(
    workspace.onDidOpenTextDocument(opened),
    workspace.onDidChangeConfiguration(async (change) => {
      if (wanted && change.affectsConfiguration(pathSetting)) await inTurn(restart);
    }),
  );
  await Promise.all(workspace.textDocuments.map(opened));
}

export function deactivate(): Promise<void> {
  return inTurn(stop);
}
