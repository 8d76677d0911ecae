// Finding nodes. Each word may stand anywhere in a node's names, and neither case nor accents count.
import {byName} from "./names.js";

const folded = text => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase().replace(/\s+/g, " ").trim();
const wordsIn = text => text.split(/[^\p{L}\p{N}]+/u).filter(Boolean);
const phrase = text => ` ${wordsIn(text).join(" ")} `;

export class Search {
  matches = [];  // The best first.
  #index;
  #intents;

  constructor(names) { this.names = names; }

  find(query) {
    this.query = query.trim();
    const wanted = folded(query);
    const words = wanted.split(" ");
    this.#index ??= this.names.diagram.nodes.map((_, i) => this.#entry(i));
    const found = wanted ? this.#index.filter(({all}) => words.every(word => all.includes(word))) : [];
    this.matches = found.map(entry => ({entry, grade: this.#grade(entry, wanted)}))
      .toSorted((a, b) => a.grade - b.grade || byName(a.entry.name, b.entry.name))
      .map(({entry}) => entry.node);
    if (wanted && !found.length && this.names.diagram.hasConcepts) this.matches = this.#byIntent(words);
  }

  // The concepts whose attributes have all these words between them, the most general first.
  #byIntent(words) {
    const {diagram} = this.names;
    this.#intents ??= diagram.nodes.map(node => folded(this.names.plain(node.intent.flatMap(name => [name, " "]))));
    return [...diagram.nodes.keys()].filter(i => words.every(word => this.#intents[i].includes(word.replace(/,$/, ""))))
      .toSorted((a, b) => diagram.support(b) - diagram.support(a));
  }

  // A formula is found as it is shown and as it is typed. A word may have been broken over two lines.
  #entry(node) {
    const {id, attributes, objects} = this.names.diagram.nodes[node];
    const own = [...this.names.own(node), ...attributes ?? [], ...objects ?? []];
    const written = [...own, ...own.map(text => this.names.plain([text]))];
    const hidden = [...own.map(text => text.replaceAll("\n", "")), attributes ? "" : id].map(folded);
    const shown = written.map(folded);
    const name = this.names.plain(this.names.of(node));
    return {node, name, written, shown, id: attributes ? null : id, all: [...shown, ...hidden].join(" ")};
  }

  // The lower, the better.
  #grade({written, shown, id}, wanted) {
    const own = new Set(shown.flatMap(wordsIn));
    const tests = [
      written.includes(this.query),
      shown.includes(wanted),
      id === this.query,
      shown.some(name => phrase(name).includes(phrase(wanted))),
      wordsIn(wanted).every(word => own.has(word)),
      shown.some(name => name.startsWith(wanted)),
      shown.some(name => name.includes(wanted)),
      true,
    ];
    return tests.indexOf(true);
  }
}
