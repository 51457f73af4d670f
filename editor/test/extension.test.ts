// Runs the extension against stand-ins for VS Code and the language client.
import assert from "node:assert/strict";
import Module from "node:module";
import { test } from "node:test";

type Listener = (event: unknown) => Promise<void>;

const events: string[] = [];
const listeners: Record<string, Listener> = {};
let command = "/no/such/nibproof";

const standIns: Record<string, unknown> = {
  vscode: {
    languages: { match: (_: unknown, document: string) => document.endsWith(".s") },
    window: { showErrorMessage: async (message: string) => void events.push(message) },
    workspace: {
      textDocuments: ["notes.txt"],
      getConfiguration: () => ({ get: () => command }),
      onDidOpenTextDocument: (listener: Listener) => (listeners.open = listener),
      onDidChangeConfiguration: (listener: Listener) => (listeners.change = listener),
    },
  },
  "vscode-languageclient/node": {
    LanguageClient: class {
      start = async () => events.push("start");
      dispose = async () => events.push("stop");
    },
  },
};
const realRequire = Module.prototype.require;
Module.prototype.require = function (this: Module, id: string) {
  return standIns[id] ?? realRequire.call(this, id);
} as NodeJS.Require;

test("one server runs, from the first assembly file on, and a missing command is explained", async () => {
  const { activate, deactivate } = require("../src/extension");
  await activate({ subscriptions: [] });
  assert.equal(events.length, 0);

  await listeners.open?.("a.s");
  await listeners.open?.("b.s");
  assert.deepEqual(events.splice(0), [
    'Cannot start "/no/such/nibproof lsp": the command was not found. ' +
      "Install nibproof, or set nibproof.path to its full path.",
  ]);

  command = "true";
  const change = { affectsConfiguration: () => true };
  await Promise.all([listeners.change?.(change), listeners.change?.(change)]);
  await deactivate();
  assert.deepEqual(events, ["start", "stop", "start", "stop"]);
});
