// Ties the buttons, the editor, the draft and the runtime together.
import contents from "./contents.js";
import { Editor } from "./editor.js";
import { element, figure } from "./elements.js";
import { fragmentFor, scriptIn } from "./links.js";
import { Runtime } from "./runtime.js";

const DRAFT = "lps-playground-draft";
const LOADING = "Loading lps. The first visit fetches about 20 MB.";

const part = (id) => document.getElementById(id);
const say = (text) => (part("status").textContent = text);
const editor = new Editor(part("script"), part("lines"));
let cards = []; // one for each value of this run
let startedAt = 0;
let verdict = "";

function addCard(className, ...children) {
  return part("details").appendChild(element("article", `card ${className}`, ...children));
}

function complain(message) {
  editor.note(message);
  addCard(message.kind, element("pre", "", message.whole ?? message.text));
  if (message.kind === "error") verdict = message.line ? `There is an error at line ${message.line}.` : "There is an error.";
}

function illustrate({ kind, index, element: given }) {
  const card = cards[index], made = figure(given);
  card.classList.remove("plain");
  if (kind === "picture") return card.append(made);
  card.querySelector("pre").before(made);
  if (card.scrollWidth > card.clientWidth) card.classList.add("wide");
}

const HANDLERS = {
  ready() {
    startedAt = performance.now();
    if (runtime.isBusy) say("Running.");
    else if (part("status").textContent === LOADING) say("Ready. Ctrl+Enter runs the script.");
  },
  progress: (message) => say(`Running: ${message.text}`),
  value(message) {
    const title = element("h2", "", `${message.line}: ${message.query}`);
    cards[message.index] = addCard(editor.note(message) ? "plain" : "", title, element("pre", "", message.text));
  },
  error: complain,
  warning: complain,
  typeset: illustrate,
  picture: illustrate,
  answered() {
    verdict ||= `Done in ${((performance.now() - startedAt) / 1000).toFixed(1)} s.`;
    say("Drawing.");
  },
  done: () => say(verdict),
  died(message) {
    const hint = "A browser has less room for recursion and less memory than an installed lps.";
    complain({ kind: "error", text: `The runtime died: ${message.text}\n${hint}` });
    say("The runtime died and was started again. Your script is kept.");
  },
  failed: (message) => say(`lps could not be loaded. Run tries again. ${message.text}`),
};

const runtime = new Runtime((message) => {
  HANDLERS[message.kind](message);
  part("stop").disabled = !runtime.isBusy;
});

function run() {
  editor.clear();
  part("details").replaceChildren();
  [cards, verdict, startedAt] = [[], "", performance.now()];
  runtime.run(editor.text);
  part("stop").disabled = false;
  say(runtime.isReady ? "Running." : LOADING);
}

// A browser may forbid storage, and the page works without it.
function stored(action) {
  try {
    return action(localStorage);
  } catch {
    return null;
  }
}

// A link or an example leaves the draft as it is, until it is edited.
function followLink() {
  try {
    const text = scriptIn(location.hash);
    if (text === null) return false;
    editor.text = text;
    run();
    return true;
  } catch {
    say("This link is damaged: it holds no script.");
    return false;
  }
}

function showDraft() {
  editor.text = stored((storage) => storage.getItem(DRAFT)) ?? Object.values(contents.examples)[0];
  part("details").replaceChildren();
}

part("run").onclick = run;
part("stop").onclick = () => {
  runtime.restart();
  part("stop").disabled = true;
  say("Stopped.");
};
part("share").onclick = async () => {
  history.replaceState(null, "", fragmentFor(editor.text));
  try {
    await navigator.clipboard.writeText(location.href);
    say("The link is copied. It carries this script, and runs it.");
  } catch {
    say("Copy the link from the address bar. It carries this script, and runs it.");
  }
};
part("examples").onchange = ({ target }) => {
  location.hash = fragmentFor(contents.examples[target.value]); // so that Back returns to the draft
  target.value = "";
};
part("script").addEventListener("input", () => {
  stored((storage) => storage.setItem(DRAFT, editor.text));
  if (location.hash) history.replaceState(null, "", location.pathname + location.search);
});
addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  run();
});
addEventListener("hashchange", () => {
  if (followLink()) return;
  if (runtime.isBusy) part("stop").click();
  showDraft();
});

part("version").textContent = contents.version;
for (const name of Object.keys(contents.examples)) part("examples").append(new Option(name, name));
say(LOADING);
if (!followLink()) showDraft();
