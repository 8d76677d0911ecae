// The key: what the signs of this figure mean. It lists only those that the figure has.
import {byId, grouped, html, shape} from "./dom.js";
import {wordsFor} from "./words.js";

const SIGNS = {
  none: "",
  line: "M0 7H22",
  arrow: "M0 7H21M16 3L21 7L16 11",
  dot: "M7 7a4 4 0 1 0 8 0a4 4 0 1 0 -8 0",
  box: "M1 2H21V12H1Z",
  group: "M1 1H21V13H1ZM1 7H21",
  trunk: "M0 7H10L22 2M10 7L22 12",
};
// For each direction of a figure: the way on the screen in which the order rises, and that in which it falls.
const WAYS = {
  up: ["upward", "downward"],
  down: ["downward", "upward"],
  right: ["to the right", "to the left"],
  left: ["to the left", "to the right"],
};

function row(sign, text, style = null) {
  const drawn = shape("svg", {class: "sign", "aria-hidden": true, style}, shape("path", {d: SIGNS[sign]}));
  return html("li", {}, drawn, ...[text].flat());
}

export class Key {
  // `onMeaning` is called when the reader has said what the edges of a graph stand for.
  constructor(explorer, onMeaning) {
    const {diagram} = explorer;
    Object.assign(this, {explorer, diagram});
    this.question = diagram.layout.meaning === "graph" && !diagram.hasConcepts ? this.#ask(onMeaning) : null;
  }

  show() {
    const isAsking = document.activeElement === this.question;
    const rows = [this.#concepts(), this.#edge(), this.#choice(), this.#extras(), this.#colours(), this.#false()];
    byId("key").querySelector("ul").replaceChildren(...rows.flat());
    if (isAsking) this.question.focus();
  }

  // What an edge from A to B says.
  #says(meaning) {
    const {says} = wordsFor(this.diagram, meaning);
    return this.diagram.layout.points_back ? says("A", "B") : says("B", "A");
  }

  // Arrows lead to what is needed in some graphs, and away from it in others. The file does not tell which.
  #ask(onMeaning) {
    const options = ["graph", "needs", "needed by"].map(value => html("option", {value}, this.#says(value)));
    const select = html("select", {id: "meaning", "aria-label": "What an edge from A to B means"}, ...options);
    select.addEventListener("change", () => onMeaning(select.value));
    return select;
  }

  #edge() {
    const {hasArrows, layout} = this.diagram;
    const [sign, edge] = hasArrows ? ["arrow", "An arrow from A to B"] : ["line", "A line from A up to B"];
    const implied = layout.implied ? "Thin lines are implied by a path." : "Lines that a path implies are left out.";
    if (!this.question) return row(sign, `${edge}: ${this.#says()}. ${implied}`);
    const offer = "If one needs the other, say which, to get the lists “Needs” and “Needed by”.";
    return row(sign, [`${edge}:`, this.question, `${offer} ${implied}`]);
  }

  #concepts() {
    const {hasConcepts, isDual, layout} = this.diagram;
    if (!hasConcepts) return [];
    const ways = WAYS[layout.direction];
    const [general, specific] = isDual ? ways.toReversed() : ways;
    const counts = "and numbers count objects. A concept also has the attributes";
    const others = {
      reduced: `the others objects. A concept also has the attributes along its lines ${general}, ` +
        `and the objects along its lines ${specific}.`,
      full: "the others objects.",
      counts: `${counts} along its lines ${general}.`,
      shares: `${counts} along its lines ${general}.`,
      closeUp: `the others some of its objects. A concept also has the attributes along its lines ${general}.`,
    }[this.explorer.isCloseUp ? "closeUp" : layout.style.labels];
    const rows = [row(this.#node, "A concept: some objects, and all attributes that they share.")];
    const blue = html("span", {class: "attributes"}, "Blue names");
    return others ? [...rows, row("none", [blue, ` are attributes, ${others}`])] : rows;
  }

  #choice() {
    const {up, down, noun} = wordsFor(this.diagram);
    const bold = colour => `stroke: var(${colour}); stroke-width: 2.5`;
    if (document.body.classList.contains("coloured")) {
      return [row("line", `Bold: the paths through the ${noun} that you click.`, bold("--ink"))];
    }
    return [
      row("line", `Blue: “${up.title}”, seen from the ${noun} that you click.`, bold("--up")),
      row("line", `Orange: “${down.title}”.`, bold("--down")),
    ];
  }

  #extras() {
    const {layout, groups} = this.diagram;
    const rows = [];
    if (this.#hasBoxes) rows.push(row("trunk", "Lines join only if they share an end. Places say nothing."));
    if (groups.length) rows.push(row("group", "Names in one box are unrelated, and have the same neighbours."));
    if (layout.edge_styles?.some(({style, color}) => color || style !== "solid")) {
      const dashes = this.#hasDashes ? "stroke-dasharray: 4 3" : null;
      rows.push(row("line", `The colours ${dashes ? "and dashes " : ""}of lines are those of the input.`, dashes));
    }
    rows.push(row(this.#node, "Pink: found by the search.", "stroke: var(--found); stroke-width: 2"));
    if (layout.trimmed) {
      rows.push(row("none", `Left out, also from the lists: the ${Object.keys(layout.trimmed).join(" and the ")}.`));
    }
    return rows;
  }

  get #hasBoxes() { return this.diagram.isFlow || this.explorer.isCloseUp; }

  get #node() { return this.#hasBoxes ? "box" : "dot"; }

  get #hasDashes() { return this.diagram.layout.edge_styles?.some(({style}) => style !== "solid"); }

  #colours() {
    const {layout, nodes} = this.diagram;
    const tint = color => document.querySelector(`.frames [fill="${color}"]`)?.getAttribute("fill-opacity") ?? 1;
    if (layout.legend) {
      const paint = color => `fill: ${color}; fill-opacity: ${tint(color)}`;
      const {title, entries} = layout.legend;
      return entries.map(([text, color]) => row(this.#node, `${title}: ${text}`, paint(color)));
    }
    return nodes.some(node => node.color) ? [row("none", "The colours of nodes are those of the input.")] : [];
  }

  #false() {
    const {false_comparabilities: count, cone_slope: hasCones, optimal} = this.diagram.layout;
    if (this.explorer.isCloseUp || !(hasCones || count)) return [];
    const sentences = hasCones
      ? ["Unrelated pairs that look related: one lies in the other's cone, the wedge that holds all its paths."]
      : ["So many unrelated pairs would look related in the layout “page”. This layout does not place nodes that way."];
    if (count) sentences.push(optimal ? "It is proved that no fewer are possible." : "Fewer may be possible.");
    if (count) sentences.push(`The box of that name marks them${hasCones ? ", and a chosen node's cones" : ""}.`);
    const title = html("strong", {}, `False comparabilities: ${grouped(count)}. `);
    const dashes = this.#hasDashes ? "7 2 1.3 2" : "4 3";
    return row("line", [title, sentences.join(" ")], `stroke: var(--false); stroke-dasharray: ${dashes}`);
  }
}
