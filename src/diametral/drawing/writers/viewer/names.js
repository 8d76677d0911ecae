// What nodes are called: as elements with their formulas set, and as plain text for speech, search and sorting.
import {counted, html, shape} from "./dom.js";
import {tally} from "./lists.js";

const MOST_IN_A_NAME = 4;  // Of a concept's attributes or objects. The panel lists them all.

const {compare} = new Intl.Collator("en", {numeric: true});
const sizeOfSet = name => /^\{.*\}$/.test(name) ? name.split(",").length : 0;

// Numbers go by their values, and sets by their sizes.
export const byName = (a, b) => sizeOfSet(a) - sizeOfSet(b) || compare(a, b);

// The first few of some texts, with commas between them.
export function few(texts, most = MOST_IN_A_NAME) {
  const kept = texts.length > most ? texts.slice(0, most - 1) : texts;
  const pieces = kept.flatMap(text => [", ", text]).slice(1);
  return kept === texts ? pieces : [...pieces, ` and ${texts.length - kept.length} more`];
}

export class Names {
  // `formulas` lists the texts that have mathematics, with the pieces that `html.py` has set.
  constructor(diagram, formulas) {
    this.diagram = diagram;
    this.formulas = new Map(formulas);
    const objects = new Set(diagram.nodes.flatMap(node => node.objects ?? []));
    this.attributes = new Set(diagram.nodes.flatMap(node => node.attributes ?? []).filter(name => !objects.has(name)));
    this.uses = tally(diagram.nodes.map(node => node.label || node.id));
  }

  // The names that are written at a node. A concept may have several, or none.
  own(i) {
    const node = this.diagram.nodes[i];
    return node.extent && !node.label ? [...node.attributes, ...node.objects] : [node.label || node.id];
  }

  // A name is a list of texts, since each may have formulas of its own. Equal labels are told apart by ids.
  of(i, most = MOST_IN_A_NAME) {
    const {id, label, intent} = this.diagram.nodes[i];
    if (label && !intent && this.uses.get(label) > 1) return [label, ` (${id})`];
    if (this.own(i).length) return few(this.own(i), most);
    return intent.length ? ["concept with ", ...few(intent, most)] : ["concept with no attribute"];
  }

  // That of a concept as seen from its neighbour: by what they differ in, unless it has a name.
  beside(i, neighbour) {
    const [own, other] = [i, neighbour].map(j => this.diagram.nodes[j].intent);
    const size = ` (${counted(this.diagram.support(i), "object")})`;
    if (this.own(i).length) return [...this.of(i), size];
    const [more, fewer] = own.length > other.length ? [own, new Set(other)] : [other, new Set(own)];
    return [more === own ? "also " : "not required: ", ...few(more.filter(name => !fewer.has(name))), size];
  }

  // In the figure, those with mathematics have their TeX.
  tooltip(i) {
    const {id, label, intent, extent} = this.diagram.nodes[i];
    if (!intent) return [...new Set([label || id, id])].map(text => this.plain([text])).join("\n");
    const most = 200;  // More names would not fit on a screen.
    return `attributes: ${this.plain(few(intent, most))}\nobjects: ${this.plain(few(extent, most))}`;
  }

  plain(texts) { return this.#pieces(texts).map(piece => piece.text ?? piece).join(""); }

  typeset(texts) {
    const set = text => this.#pieces([text]).flatMap(piece => piece.path ? formula(piece) : breakable(piece));
    const inRole = text => this.attributes.has(text) ? html("span", {class: "attributes"}, ...set(text)) : set(text);
    return html("span", {}, ...texts.flatMap(inRole));
  }

  #pieces(texts) { return texts.flatMap(text => this.formulas.get(text) ?? [text]); }
}

// A long identifier or path may be broken after its punctuation.
const breakable = text => text.split(/([_/]+)/).flatMap((part, k) => k % 2 ? [part, html("wbr")] : part);

function formula({path, size, box: [left, bottom, right, top], text}) {
  return shape("svg", {
    class: "formula",
    role: "img",
    "aria-label": text,
    viewBox: `${left} ${-top} ${right - left} ${top - bottom}`,
    style: `width: ${right - left}em; height: ${top - bottom}em; vertical-align: ${bottom}em`,
  }, shape("path", {d: path, transform: `scale(${1 / size} ${-1 / size})`}));
}
