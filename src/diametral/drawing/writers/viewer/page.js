
// The page: pan, zoom, search, selection, dragging and saving. Users' text enters it only as textContent.
(() => {
  const byId = id => document.getElementById(id);
  const diagram = new Diagram(JSON.parse(byId("layout").textContent));
  const {nodes, layout} = diagram;
  const svg = document.querySelector("#stage svg");
  const circles = [...svg.querySelectorAll(".nodes circle")], lines = [...svg.querySelectorAll(".edges line")];
  const labels = [...svg.querySelectorAll(".labels > g")];
  const radius = circles.length ? circles[0].r.baseVal.value : 0;
  const falseLayer = document.createElementNS(svg.namespaceURI, "g");
  falseLayer.setAttribute("class", "false");
  svg.insertBefore(falseLayer, svg.querySelector(".labels"));
  const MOST_FALSE_LINES = 5000;
  let chosen = null, matches = [], view, gesture = null;

  function bounds() {
    let box = nodes.length ? [Infinity, Infinity, -Infinity, -Infinity] : [0, 0, 0, 0];
    for (const node of nodes)
      for (const other of [[node.x, node.y, node.x, node.y], ...node.labels.map(label => label.box)])
        box = box.map((value, k) => (k < 2 ? Math.min : Math.max)(value, other[k]));
    const margin = radius + 6;
    return [box[0] - margin, -box[3] - margin, box[2] - box[0] + 2 * margin, box[3] - box[1] + 2 * margin];
  }

  function look(box) {
    view = box;
    svg.setAttribute("viewBox", box.join(" "));
  }

  function fit() {
    const [x, y, width, height] = bounds(), side = value => Math.max(value, 300);
    look([x + (width - side(width)) / 2, y + (height - side(height)) / 2, side(width), side(height)]);
  }

  const pointOf = event => new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM().inverse());

  function join(line, i, j) {
    const a = diagram.end(i, j), b = diagram.end(j, i);
    for (const [key, value] of Object.entries({x1: a.x, y1: -a.y, x2: b.x, y2: -b.y})) line.setAttribute(key, value);
  }

  function add(parent, tag, text) {
    const element = parent.appendChild(document.createElement(tag));
    element.textContent = text;
    return element;
  }

  const nameOf = i => nodes[i].label || nodes[i].id;

  function showFalse() {
    const pairs = [];
    if (byId("false").checked && chosen !== null)
      for (const direction of [1, -1]) for (const j of diagram.falseFrom(chosen, direction)) pairs.push([chosen, j]);
    else if (byId("false").checked && layout.false_comparabilities <= MOST_FALSE_LINES)
      for (const i of nodes.keys()) for (const j of diagram.falseFrom(i, 1)) pairs.push([i, j]);
    falseLayer.replaceChildren();
    for (const [a, b] of pairs)
      join(falseLayer.appendChild(document.createElementNS(svg.namespaceURI, "line")), a, b);
    const count = value => value.toLocaleString("en");
    const parts = [`${count(nodes.length)} elements`, `false comparabilities: ${count(layout.false_comparabilities)}`];
    if (!diagram.slope) parts[1] += " (of the pair; rows have no cones)";
    else if (layout.optimal) parts.push("the fewest possible");
    if (byId("false").checked && chosen === null && layout.false_comparabilities > MOST_FALSE_LINES)
      parts.push("click a node to see its own");
    if (byId("search").value.trim()) parts.unshift(`${count(matches.length)} found`);
    byId("status").textContent = parts.join(" · ");
  }

  function choose(i) {
    chosen = i;
    const up = i === null ? new Set() : diagram.upset(i), down = i === null ? new Set() : diagram.downset(i);
    const faded = j => i !== null && !up.has(j) && !down.has(j);
    circles.forEach((circle, j) => {
      const states = {chosen: j === i, up: j !== i && up.has(j), down: j !== i && down.has(j), faded: faded(j)};
      for (const [name, on] of Object.entries(states)) circle.classList.toggle(name, on);
    });
    diagram.edges.forEach(([a, b], e) => lines[e].classList.toggle("faded", i !== null && !up.has(a) && !down.has(b)));
    for (const label of labels) {
      const j = Number(label.dataset.node), states = {chosen: j === i, up: j !== i && up.has(j), down: j !== i && down.has(j)};
      label.classList.toggle("faded", faded(j));
      for (const [name, on] of Object.entries(states)) label.querySelector(".plate")?.classList.toggle(name, on);
    }

    const details = byId("details");
    details.replaceChildren();
    if (i === null) {
      add(details, "p", "Click a node to see what is above and below it. Drag a node to move it, as far as the order " +
        "allows. Drag the background to pan, and scroll to zoom.");
    } else {
      const node = nodes[i];
      add(details, "h2", node.extent && !node.label ? "Concept" : nameOf(i));
      const lists = node.extent ? {Intent: node.intent, Extent: node.extent}
                                : {Upset: [...up].map(nameOf), Downset: [...down].map(nameOf)};
      for (const [title, names] of Object.entries(lists)) {
        add(details, "h3", `${title} (${names.length})`);
        const list = add(details, "ul", "");
        for (const name of names) add(list, "li", name);
      }
    }
    showFalse();
  }

  function drag(i, x, y) {
    if (!diagram.move(i, x, y, 2 * radius + 1)) return;
    const node = nodes[i], circle = circles[i];
    const shift = [node.x - Number(circle.getAttribute("cx")), -node.y - Number(circle.getAttribute("cy"))];
    circle.setAttribute("cx", node.x);
    circle.setAttribute("cy", -node.y);
    diagram.edges.forEach(([a, b], e) => { if (a === i || b === i) join(lines[e], a, b); });
    for (const label of labels.filter(own => Number(own.dataset.node) === i)) {
      const old = label.transform.baseVal.consolidate()?.matrix ?? {e: 0, f: 0};
      label.setAttribute("transform", `translate(${old.e + shift[0]} ${old.f + shift[1]})`);
    }
  }

  // The node under the pointer, or within some pixels of it: in a large diagram nodes are tiny.
  function nodeAt(point) {
    let found = null, least = Math.max(radius + 1, 8 / svg.getScreenCTM().a);
    nodes.forEach((node, i) => {
      const box = diagram.plate(i), inside = box && box[0] < point.x && point.x < box[2] && box[1] < -point.y && -point.y < box[3];
      const distance = inside ? 0 : Math.hypot(node.x - point.x, node.y + point.y);
      if (distance < least) [found, least] = [i, distance];
    });
    return found;
  }

  svg.addEventListener("pointerdown", event => {
    if (event.button) return;
    const start = pointOf(event);
    gesture = {node: nodeAt(start), start, x: event.clientX, y: event.clientY, moved: false};
    svg.setPointerCapture(event.pointerId);
  });
  svg.addEventListener("pointermove", event => {
    if (!gesture) return;
    gesture.moved ||= Math.hypot(event.clientX - gesture.x, event.clientY - gesture.y) > 3;
    if (!gesture.moved) return;
    const point = pointOf(event);
    if (gesture.node !== null) drag(gesture.node, point.x, -point.y);
    else look([view[0] + gesture.start.x - point.x, view[1] + gesture.start.y - point.y, view[2], view[3]]);
  });
  for (const type of ["pointerup", "pointercancel"])
    svg.addEventListener(type, () => {
      if (gesture && !gesture.moved) choose(gesture.node);
      else if (gesture && gesture.node !== null) {
        diagram.recount();
        showFalse();
      }
      gesture = null;
    });
  svg.addEventListener("wheel", event => {
    event.preventDefault();
    const {x, y} = pointOf(event), factor = Math.exp(Math.max(-0.5, Math.min(0.5, event.deltaY * (event.deltaMode ? 0.05 : 0.002))));
    look([x + (view[0] - x) * factor, y + (view[1] - y) * factor, view[2] * factor, view[3] * factor]);
  }, {passive: false});

  byId("search").addEventListener("input", event => {
    const wanted = event.target.value.trim().toLowerCase();
    const texts = node => [node.label ?? "", ...(node.extent ? [...node.objects, ...node.attributes] : [node.id])];
    const found = nodes.map(node => wanted !== "" && texts(node).some(text => text.toLowerCase().includes(wanted)));
    matches = [...nodes.keys()].filter(i => found[i]);
    circles.forEach((circle, i) => circle.classList.toggle("match", found[i]));
    for (const label of labels) label.querySelector(".plate")?.classList.toggle("match", found[label.dataset.node]);
    showFalse();
  });
  byId("search").addEventListener("keydown", event => {
    if (event.key !== "Enter" || !matches.length) return;
    choose(matches[(matches.indexOf(chosen) + 1) % matches.length]);
    look([nodes[chosen].x - view[2] / 2, -nodes[chosen].y - view[3] / 2, view[2], view[3]]);
  });
  document.addEventListener("keydown", event => { if (event.key === "Escape") choose(null); });
  byId("false").addEventListener("change", showFalse);
  byId("fit").addEventListener("click", fit);

  function save(name, type, text) {
    const link = document.createElement("a");
    link.href = URL.createObjectURL(new Blob([text], {type}));
    link.download = name;
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60000);
  }

  byId("save-json").addEventListener("click", () => save("diagram.json", "application/json", JSON.stringify(layout)));
  byId("save-svg").addEventListener("click", () => {
    const copy = svg.cloneNode(true), [x, y, width, height] = bounds();
    copy.querySelector(".false").remove();
    for (const part of copy.querySelectorAll("circle, line")) part.removeAttribute("class");
    for (const part of copy.querySelectorAll(".faded")) part.classList.remove("faded");
    for (const part of copy.querySelectorAll(".plate")) part.classList.remove("chosen", "up", "down", "match");
    for (const [key, value] of Object.entries({x, y, width, height})) copy.querySelector(".paper").setAttribute(key, value);
    for (const [key, value] of Object.entries({viewBox: [x, y, width, height].join(" "), width: `${width}pt`, height: `${height}pt`}))
      copy.setAttribute(key, value);
    save("diagram.svg", "image/svg+xml", new XMLSerializer().serializeToString(copy));
  });

  fit();
  choose(null);
})();
