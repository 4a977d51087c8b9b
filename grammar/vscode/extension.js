// Starts `lps lsp` for .lps files.
const { workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

exports.activate = () => {
  const [command, ...args] = workspace.getConfiguration("lps").get("command");
  client = new LanguageClient("lps", "lps", { command, args }, { documentSelector: [{ language: "lps" }] });
  return client.start();
};

exports.deactivate = () => client?.stop();
