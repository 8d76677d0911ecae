// The panel's lists: what a search has found, and what belongs to the chosen node. An entry leads to its node.
import {byId, grouped, html} from "./dom.js";
import {byName} from "./names.js";
import {wordsFor} from "./words.js";

const FIRST_ENTRIES = 200;  // The rest of a list is made on request, since thousands of entries take a while.

export class Panel {
  #described = null;
  #closed = new Set();  // The headings of the lists that the reader has folded. They stay so for the next node.

  constructor(names, onVisit) {
    Object.assign(this, {names, onVisit, diagram: names.diagram});
    this.lowerFirst = ["down", "right"].includes(this.diagram.layout.direction);  // As the figure is read.
    if (this.lowerFirst) byId("upset").before(byId("downset"));
    this.homes = {attributes: new Map(), objects: new Map()};  // The concept at which each name is written.
    this.diagram.nodes.forEach((node, i) => {
      for (const [kind, homes] of Object.entries(this.homes)) for (const name of node[kind] ?? []) homes.set(name, i);
    });
  }

  // With null, there is no list.
  showResults(matches) {
    const entries = matches?.map(node => ({node, name: this.names.of(node)}));
    byId("results").replaceChildren(...(entries ? [this.#list("Found", entries)] : []));
    if (entries) byId("panel").scrollTop = 0;
  }

  showNode(i) {
    if (i !== this.#described) byId("panel").scrollTop = 0;
    this.#described = i;
    byId("details").hidden = i === null;
    for (const button of byId("scopes").querySelectorAll("button")) button.disabled = i === null;
    const {up, down} = wordsFor(this.diagram);
    byId("upset").textContent = up.title;
    byId("downset").textContent = down.title;
    if (i === null) return;

    const {id, label, extent} = this.diagram.nodes[i];
    byId("name").replaceChildren(this.names.typeset(label ? [label] : this.names.of(i)));
    if (label && label !== id && !extent) byId("name").append(" ", html("small", {}, `id: ${id}`));
    const sides = [
      this.#list(up.title, this.#related(i, this.diagram.above), "up"),
      this.#list(down.title, this.#related(i, this.diagram.below), "down"),
    ];
    if (this.lowerFirst) sides.reverse();
    byId("lists").replaceChildren(...(extent ? this.#contents(i) : []), ...sides);
  }

  #contents(i) {
    const {intent, extent} = this.diagram.nodes[i];
    const list = (title, names, homes) =>
      this.#list(title, this.#sorted(names.map(name => ({name: [name], node: homes.get(name)}))));
    return [list("Attributes", intent, this.homes.attributes), list("Objects", extent, this.homes.objects)];
  }

  // A concept lists only its neighbours, since its attributes and objects say the rest.
  #related(i, covers) {
    const {diagram, names} = this;
    if (diagram.hasConcepts) return this.#sorted(covers[i].map(node => ({node, name: names.beside(node, i)})));
    const [direct, all] = [new Set(covers[i]), diagram.reach(i, covers)];
    all.delete(i);
    return this.#sorted([...all].map(node => ({node, name: names.of(node), isDirect: direct.has(node)})));
  }

  #sorted(entries) {
    const keys = new Map(entries.map(entry => [entry, this.names.plain(entry.name)]));
    return entries.toSorted((a, b) => byName(keys.get(a), keys.get(b)));
  }

  #list(title, entries, side = null) {
    const heading = `${title}${side && this.diagram.hasConcepts ? " neighbours" : ""} (${grouped(entries.length)})`;
    const items = html("ul", {}, ...entries.slice(0, FIRST_ENTRIES).map(entry => this.#item(entry)));
    const list = html("details", {}, html("summary", {class: side}, heading), items);
    list.open = !this.#closed.has(title);
    list.addEventListener("toggle", () => list.open ? this.#closed.delete(title) : this.#closed.add(title));
    if (entries.length > FIRST_ENTRIES) {
      const more = list.appendChild(html("button", {}, `Show the other ${grouped(entries.length - FIRST_ENTRIES)}`));
      more.addEventListener("click", () => {
        for (const entry of entries.slice(FIRST_ENTRIES)) items.append(this.#item(entry));
        items.children[FIRST_ENTRIES].firstChild.focus();
        more.remove();
      });
    }
    return list;
  }

  // A name has no node if its concept is trimmed.
  #item({name, node, isDirect}) {
    if (node === undefined) return html("li", {class: "entry"}, this.names.typeset(name));
    const entry = html("button", {class: isDirect ? "entry direct" : "entry"}, this.names.typeset(name));
    entry.addEventListener("click", () => this.onVisit(node));
    return html("li", {}, entry);
  }
}
