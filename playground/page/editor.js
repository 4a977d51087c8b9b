// The editor: a plain text area over a coloured copy of its lines, with the values and errors beside them.
import contents from "./contents.js";
import { element } from "./elements.js";

const TOKENS = new RegExp(
  String.raw`(?<comment>#.*)|(?<string>"[^"]*"|'[^']*')|(?<number>\d[\d_]*(?:\.\d+)?)|` +
    String.raw`(?<keyword>(?:${contents.keywords.join("|")})\b)|(?<call>\p{L}[\p{L}\d_]*(?=\())|[\p{L}_][\p{L}\d_]*`,
  "gu",
);

function coloured(text) {
  const parts = document.createDocumentFragment();
  let done = 0;
  for (const found of text.matchAll(TOKENS)) {
    const kind = Object.keys(found.groups).find((name) => found.groups[name] !== undefined);
    if (!kind) continue;
    parts.append(text.slice(done, found.index), element("span", kind, found[0]));
    done = found.index + found[0].length;
  }
  parts.append(text.slice(done));
  return parts;
}

function lineOf(text, notes) {
  const complaint = notes.findLast((note) => note.column);
  let code = [coloured(text)];
  if (complaint) {
    const characters = [...text]; // as lps counts them
    const start = complaint.column - 1, end = start + complaint.width;
    const [before, marked, after] = [[0, start], [start, end], [end]].map((ends) => characters.slice(...ends).join(""));
    code = [coloured(before), element("mark", complaint.kind, coloured(marked)), coloured(after)];
  }
  const line = element("div", "line", element("div", "code", ...code));
  if (notes.length) {
    const kind = notes.at(-1).kind;
    const words = notes.filter((note) => note.kind === kind).map((note) => note.text).join("; ").slice(0, 500);
    line.append(Object.assign(element("div", `beside ${kind}`, words), { title: words }));
  }
  return line;
}

export class Editor {
  #area;
  #view;
  #lines = [];
  #notes = new Map(); // by the number of the line, from 1
  #untouched = 0; // the lines at the top that have not changed since the run began

  constructor(area, view) {
    [this.#area, this.#view] = [area, view];
    area.addEventListener("input", () => this.#follow());
  }

  get text() {
    return this.#area.value;
  }

  set text(text) {
    this.#area.value = text;
    this.clear();
  }

  // Removes the notes, for a new run of the present text.
  clear() {
    this.#notes.clear();
    this.#lines = this.text.split("\n");
    this.#untouched = this.#lines.length;
    this.#view.replaceChildren();
    for (const text of this.#lines) this.#view.append(lineOf(text, []));
  }

  // Shows a value, a warning or an error at its line, and returns whether all of it can be read there.
  note(note) {
    if (!(note.line <= this.#untouched)) return false;
    this.#notes.set(note.line, [...(this.#notes.get(note.line) ?? []), note]);
    const line = lineOf(this.#lines[note.line - 1], this.#notes.get(note.line));
    this.#view.children[note.line - 1].replaceWith(line);
    return line.lastChild.scrollWidth <= line.lastChild.clientWidth && !note.text.includes("\n");
  }

  // After an edit, the values from the first changed line on may be wrong, so they go.
  #follow() {
    const lines = this.text.split("\n");
    let same = 0;
    while (same < lines.length && lines[same] === this.#lines[same]) same++;
    while (this.#view.children.length > same) this.#view.lastChild.remove();
    for (const text of lines.slice(same)) this.#view.append(lineOf(text, []));
    [this.#lines, this.#untouched] = [lines, Math.min(this.#untouched, same)];
  }
}
