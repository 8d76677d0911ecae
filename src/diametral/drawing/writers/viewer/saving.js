// Saving the whole figure as it has been moved, whatever part is shown and whichever node is chosen.
import {assign, html} from "./dom.js";
import {Figure} from "./figure.js";
import {viewBoxOf} from "./geometry.js";

const DOWNLOAD_TIME = 60_000;  // Milliseconds for which the file stays, while the browser asks where to put it.

export class Saving {
  // The SVG must still be as it came.
  constructor(svg, diagram, moves) {
    Object.assign(this, {original: svg.cloneNode(true), diagram, moves});
    addEventListener("beforeunload", event => { if (moves.areUnsaved) event.preventDefault(); });
  }

  saveLayout(marksFalse) {
    const layout = {...this.diagram.layout, show_false: marksFalse || undefined};
    download("diagram.json", "application/json", JSON.stringify(layout));
    this.moves.markSaved();
  }

  saveSvg(marksFalse) {
    const copy = new Figure(this.original.cloneNode(true), this.diagram);
    for (const node of new Set(this.moves.done.map(move => move.node))) copy.follow(node, this.moves);
    if (marksFalse) copy.markFalse(this.diagram.falsePairs());
    else copy.falseLayer.remove();
    const bounds = copy.bounds();
    assign(copy.svg.querySelector(".paper"), bounds);
    assign(copy.svg, {viewBox: viewBoxOf(bounds), width: `${bounds.width}pt`, height: `${bounds.height}pt`});
    download("diagram.svg", "image/svg+xml", new XMLSerializer().serializeToString(copy.svg));
  }
}

function download(name, type, text) {
  const href = URL.createObjectURL(new Blob([text], {type}));
  html("a", {href, download: name}).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_TIME);
}
