
// The page: pan, zoom, search, selection, parts of the order, dragging and saving. Users' text enters it only as textContent.
(() => {
  const byId = id => document.getElementById(id);
  const diagram = new Diagram(JSON.parse(byId("layout").textContent));
  const {nodes, layout} = diagram;
  const svg = document.querySelector("#stage svg");
  const circles = [...svg.querySelectorAll(".nodes circle")];
  const lines = [...svg.querySelectorAll(".edges > *")];
  const plates = [...svg.querySelectorAll(".plate")];
  const ownerOf = element => Number(element.closest("[data-node]").dataset.node);
  const isFixed = layout.layout === "flow";  // A box cannot move without its neighbours and their routes.
  const labels = [...svg.querySelectorAll(".labels > g")];
  const owned = [...labels, ...svg.querySelectorAll(".frames rect")];
  const edgeLabels = [...svg.querySelectorAll(".edge-labels > g")];
  const boxes = [...svg.querySelectorAll(".groups rect")];
  const legend = svg.querySelector(".legend");
  const overview = new Overview(byId("overview"), diagram, centreOn);
  const LEGIBLE = 11;  // Pixels, for the type when the page opens.
  const radius = circles.length ? circles[0].r.baseVal.value : 0;
  const falseLayer = document.createElementNS(svg.namespaceURI, "g");
  falseLayer.setAttribute("class", "false");
  svg.insertBefore(falseLayer, svg.querySelector(".labels"));
  const MOST_FALSE_LINES = 5000;
  let chosen = null;
  let matches = [];
  let view;
  let gesture = null;

  // The part that is shown: the nodes in a scope around an anchor, with at least some support. A small one gets a close-up.
  const WHOLE = {scope: null, anchor: null, least: 0};
  const closeLayer = svg.appendChild(document.createElementNS(svg.namespaceURI, "g"));
  closeLayer.setAttribute("class", "closeup");
  const history = [];
  let part = WHOLE;
  let shown = new Set(nodes.keys());
  let closeUp = null;
  let farther = 0;
  const supportOf = i => nodes[i].extent?.length ?? 0;
  const supports = [...new Set([...nodes.keys()].map(supportOf))].sort((a, b) => a - b);

  const legendBoxes = (legend ? [legend.getBBox()] : []).map(({x, y, width, height}) => [x, -y - height, x + width, -y]);

  function bounds() {
    let box = nodes.length ? [Infinity, Infinity, -Infinity, -Infinity] : [0, 0, 0, 0];
    const others = nodes.flatMap(node => [[node.x, node.y, node.x, node.y], ...node.labels.map(label => label.box)]);
    const turns = (layout.routes ?? []).flatMap(({points}) => points.map(point => [...point, ...point]));
    for (const other of [...others, ...turns, ...diagram.edgeLabels.map(({label}) => label.box), ...diagram.groups.map(({group}) => group.box), ...legendBoxes])
      box = box.map((value, k) => (k < 2 ? Math.min : Math.max)(value, other[k]));
    const margin = radius + 6;
    return [box[0] - margin, -box[3] - margin, box[2] - box[0] + 2 * margin, box[3] - box[1] + 2 * margin];
  }

  function look(box) {
    view = box;
    svg.setAttribute("viewBox", box.join(" "));
    const stage = byId("stage");
    const scale = Math.min(stage.clientWidth / box[2], stage.clientHeight / box[3]);
    const width = stage.clientWidth / scale;
    const height = stage.clientHeight / scale;
    overview.frame(closeUp ? null : [box[0] + (box[2] - width) / 2, box[1] + (box[3] - height) / 2, width, height]);
  }

  function centreOn({x, y}) {
    look([x - view[2] / 2, y - view[3] / 2, view[2], view[3]]);
  }

  // The whole figure, if its labels can be read so; or else as much as can be, around a node near the middle of all.
  function open() {
    overview.draw(bounds());
    fit();
    const stage = byId("stage");
    const scale = LEGIBLE / layout.style.font_size;
    if (!labels.length || svg.getScreenCTM().a >= scale) return;
    const [left, top, width, height] = bounds();
    const sides = [stage.clientWidth / scale, stage.clientHeight / scale];
    const named = nodes.filter(node => node.labels.length);
    const [x, y] = ["x", "y"].map(key => named.map(node => node[key]).sort((a, b) => a - b)[named.length >> 1]);
    const away = node => Math.hypot(node.x - x, node.y - y);
    const middle = named.reduce((best, node) => away(node) < away(best) ? node : best);
    const start = (centre, low, size, side) =>
      size <= side ? low + (size - side) / 2 : Math.max(low, Math.min(centre - side / 2, low + size - side));
    look([start(middle.x, left, width, sides[0]), start(-middle.y, top, height, sides[1]), ...sides]);
  }

  // A close-up is never shown smaller than its own size, at which it is legible; the rest is reached by panning.
  function fitCloseUp() {
    const [x, y, width, height] = closeUp.bounds();
    const stage = byId("stage");
    const middle = (closeUp.boxes.get(part.anchor)?.y ?? y) - stage.clientHeight / 2;
    const top = height <= stage.clientHeight ? y + (height - stage.clientHeight) / 2
                                             : Math.max(y, Math.min(middle, y + height - stage.clientHeight));
    look([x + (width - stage.clientWidth) / 2, top, stage.clientWidth, stage.clientHeight]);
  }

  function fit() {
    if (closeUp) return fitCloseUp();
    const [x, y, width, height] = bounds();
    const side = value => Math.max(value, 300);
    look([x + (width - side(width)) / 2, y + (height - side(height)) / 2, side(width), side(height)]);
  }

  const pointOf = event => new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM().inverse());

  function join(line, i, j) {
    const a = diagram.end(i, j);
    const b = diagram.end(j, i);
    for (const [key, value] of Object.entries({x1: a.x, y1: -a.y, x2: b.x, y2: -b.y})) line.setAttribute(key, value);
  }

  // A straight edge is a line, or a group with a line and perhaps an arrowhead.
  function lead(edge, i, j) {
    const line = edge.querySelector("line") ?? edge;
    const head = edge.querySelector("polygon");
    join(line, i, j);
    if (!head) return;
    const angle = Math.atan2(nodes[i].y - nodes[j].y, nodes[j].x - nodes[i].x);
    const end = diagram.end(j, i);
    const behind = (length, aside = 0) =>
      [end.x - length * Math.cos(angle) - aside * Math.sin(angle), -end.y - length * Math.sin(angle) + aside * Math.cos(angle)];
    const [tip, one, other] = head.points;
    const half = Math.hypot(one.x - other.x, one.y - other.y) / 2;
    const length = Math.hypot((one.x + other.x) / 2 - tip.x, (one.y + other.y) / 2 - tip.y);
    const dot = end === nodes[j] ? radius + svg.querySelector(".nodes").getAttribute("stroke-width") / 2 : 0;
    head.setAttribute("points", [behind(dot), behind(dot + length, half), behind(dot + length, -half)].join(" "));
    behind(dot + length / 2).forEach((value, k) => line.setAttribute(["x2", "y2"][k], value));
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
    for (const [a, b] of diagram.betweenLeaders(pairs.filter(ends => ends.every(i => shown.has(i)))))
      join(falseLayer.appendChild(document.createElementNS(svg.namespaceURI, "line")), a, b);
    const count = value => value.toLocaleString("en");
    const parts = [`${count(nodes.length)} elements`, `false comparabilities: ${count(layout.false_comparabilities)}`];
    if (!diagram.slope) parts[1] += " (of the pair; rows have no cones)";
    else if (layout.optimal) parts.push("the fewest possible");
    if (byId("false").checked && chosen === null && layout.false_comparabilities > MOST_FALSE_LINES)
      parts.push("click a node to see its own");
    if (shown.size < nodes.length) parts[0] = `${count(shown.size)} of ${parts[0]}`;
    if (farther) parts.push(`${count(farther)} farther ones left out`);
    if (shown.size < nodes.length && !closeUp) parts.push(`up to ${CloseUp.MOST_NODES} get a close-up`);
    if (byId("search").value.trim()) parts.unshift(`${count(matches.length)} found`);
    byId("status").textContent = parts.join(" · ");
  }

  function choose(i) {
    chosen = i;
    const up = i === null ? new Set() : diagram.upset(i);
    const down = i === null ? new Set() : diagram.downset(i);
    const related = j => ({chosen: j === i, up: j !== i && up.has(j), down: j !== i && down.has(j)});
    const mark = (element, states) => { for (const name in states) element?.classList.toggle(name, states[name]); };
    const faded = j => i !== null && !up.has(j) && !down.has(j);
    if (closeUp) {
      for (const group of closeLayer.querySelectorAll("g")) mark(group, related(Number(group.dataset.node)));
      closeLayer.querySelectorAll("line").forEach((line, e) => mark(line, {lit: closeUp.edges[e].includes(i)}));
    } else {
      circles.forEach((circle, j) => mark(circle, {...related(j), faded: faded(j)}));
      const pathOf = ([a, b]) => {
        const path = {up: diagram.fellows(a).some(j => up.has(j)), down: diagram.fellows(b).some(j => down.has(j))};
        return {...path, faded: i !== null && !path.up && !path.down};
      };
      diagram.edgeLabels.forEach(({ends}, k) => mark(edgeLabels[k], {faded: pathOf(ends).faded}));
      diagram.drawnEdges.forEach((ends, e) => {
        const path = pathOf(ends);
        mark(lines[e], path);
        if (isFixed && (path.up || path.down)) lines[e].parentNode.append(lines[e]);  // Over the others in its trunk.
      });
      for (const element of owned) mark(element, {faded: faded(ownerOf(element))});
      for (const plate of plates) mark(plate, related(ownerOf(plate)));
    }
    for (const button of byId("scopes").children) button.disabled = i === null;

    const details = byId("details");
    details.replaceChildren();
    if (i === null) {
      add(details, "p", "Click a node to see what is above and below it; double-click it to see only its neighbours. " +
        (isFixed ? "" : "Drag a node to move it, as far as the order allows. ") + "Drag the background to pan, and scroll to zoom.");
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

  // In a scope, the nearest to the anchor come first.
  function nodesOf({scope, anchor, least}) {
    const scopes = {
      neighbours: () => [anchor, ...diagram.above[anchor], ...diagram.below[anchor]],
      upset: () => diagram.upset(anchor),
      downset: () => diagram.downset(anchor),
    };
    return [...(scope ? scopes[scope]() : nodes.keys())].filter(i => i === anchor || supportOf(i) >= least);
  }

  function show(wanted) {
    const all = nodesOf(part = wanted);
    const wasClose = closeUp !== null;
    const kept = all.slice(0, part.scope ? CloseUp.MOST_AROUND : Infinity).sort((a, b) => a - b);
    farther = all.length - kept.length;
    shown = new Set(kept);
    const isPart = part.scope !== null || kept.length < nodes.length;
    closeUp = part.scope || (isPart && kept.length <= CloseUp.MOST_NODES)
      ? new CloseUp(diagram, kept, byId("stage").clientWidth) : null;
    svg.classList.toggle("close", closeUp !== null);
    if (closeUp) closeUp.drawInto(closeLayer);
    else {
      closeLayer.replaceChildren();
      circles.forEach((circle, i) => circle.classList.toggle("gone", !shown.has(i)));
      const isGone = i => !diagram.fellows(i).some(j => shown.has(j));
      diagram.drawnEdges.forEach((ends, e) => lines[e].classList.toggle("gone", ends.some(isGone)));
      diagram.edgeLabels.forEach(({ends}, k) => edgeLabels[k].classList.toggle("gone", ends.some(isGone)));
      diagram.groups.forEach(({members}, k) => boxes[k].classList.toggle("gone", isGone(members[0])));
      for (const element of owned) element.classList.toggle("gone", !shown.has(ownerOf(element)));
      svg.querySelector(".rules")?.classList.toggle("gone", isPart);
    }
    byId("support").value = Math.max(0, supports.findIndex(value => value >= part.least));
    byId("least").textContent = `≥ ${supports[byId("support").value]?.toLocaleString("en")}`;
    byId("back").disabled = !history.length;
    byId("whole").disabled = !isPart;
    choose(shown.has(chosen) ? chosen : null);
    markMatches();
    if (closeUp || wasClose) fit();
  }

  const remember = () => history.push({part, chosen, view});

  function go(wanted) {
    remember();
    show(wanted);
  }

  function back() {
    if (!history.length) return;
    const before = history.pop();
    chosen = before.chosen;
    show(before.part);
    look(before.view);
  }

  function markMatches() {
    const found = new Set(matches);
    circles.forEach((circle, i) => circle.classList.toggle("match", found.has(i)));
    for (const plate of plates) plate.classList.toggle("match", found.has(ownerOf(plate)));
    for (const group of closeLayer.querySelectorAll("g")) group.classList.toggle("match", found.has(Number(group.dataset.node)));
  }

  function shift(element, x, y, [right, up]) {
    element.setAttribute(x, Number(element.getAttribute(x)) + right);
    element.setAttribute(y, Number(element.getAttribute(y)) - up);
  }

  function slide(element, [right, up]) {
    const old = element.transform.baseVal.consolidate()?.matrix ?? {e: 0, f: 0};
    element.setAttribute("transform", `translate(${old.e + right} ${old.f - up})`);
  }

  function drag(i, x, y) {
    const shares = diagram.edgeLabels.map(own => diagram.shareOf(own));
    const step = diagram.move(i, {x, y}, 2 * radius + 1);
    const moved = diagram.fellows(i);
    if (!step) return;
    for (const j of moved) shift(circles[j], "cx", "cy", step);
    if (moved.length > 1) shift(boxes[diagram.groupOf.get(i)], "x", "y", step);
    diagram.drawnEdges.forEach(([a, b], e) => { if (a === moved[0] || b === moved[0]) lead(lines[e], ...(layout.points_back ? [b, a] : [a, b])); });
    for (const label of labels.filter(own => moved.includes(Number(own.dataset.node)))) slide(label, step);
    diagram.edgeLabels.forEach(({label, ends}, k) => {
      if (!ends.some(j => moved.includes(j))) return;
      const own = step.map(way => way * (moved.includes(ends[1]) ? shares[k] : 1 - shares[k]));
      label.box = label.box.map((value, side) => value + own[side % 2]);
      slide(edgeLabels[k], own);
    });
  }

  // The node under the pointer, or within some pixels of it: in a large diagram nodes are tiny.
  function nodeAt(point) {
    if (closeUp) return closeUp.nodeAt(point);
    let found = null;
    let least = Math.max(radius + 1, 8 / svg.getScreenCTM().a);
    nodes.forEach((node, i) => {
      const box = diagram.plate(i);
      const inside = box && box[0] < point.x && point.x < box[2] && box[1] < -point.y && -point.y < box[3];
      const distance = inside ? 0 : box && diagram.groupOf.has(i) ? Infinity : Math.hypot(node.x - point.x, node.y + point.y);
      if (distance < least && shown.has(i)) [found, least] = [i, distance];
    });
    return found;
  }

  svg.addEventListener("pointerdown", event => {
    if (event.button) return;
    const start = pointOf(event);
    gesture = {node: nodeAt(start), start, x: event.clientX, y: event.clientY, moved: false};
    // A group is held by the name that was pressed, and not by its centre.
    const {x, y} = diagram.groupOf.has(gesture.node) ? nodes[gesture.node] : {x: start.x, y: -start.y};
    gesture.hold = {x: x - start.x, y: y + start.y};
    svg.setPointerCapture(event.pointerId);
  });
  svg.addEventListener("pointermove", event => {
    if (!gesture) return;
    gesture.moved ||= Math.hypot(event.clientX - gesture.x, event.clientY - gesture.y) > 3;
    if (!gesture.moved) return;
    const point = pointOf(event);
    if (gesture.node !== null && !closeUp && !isFixed) drag(gesture.node, point.x + gesture.hold.x, gesture.hold.y - point.y);
    else look([view[0] + gesture.start.x - point.x, view[1] + gesture.start.y - point.y, view[2], view[3]]);
  });
  for (const type of ["pointerup", "pointercancel"])
    svg.addEventListener(type, () => {
      if (gesture && !gesture.moved) choose(gesture.node);
      else if (gesture && gesture.node !== null && !closeUp) {
        diagram.recount();
        overview.draw(bounds());
        showFalse();
      }
      gesture = null;
    });
  svg.addEventListener("wheel", event => {
    event.preventDefault();
    const {x, y} = pointOf(event);
    const factor = Math.exp(Math.max(-0.5, Math.min(0.5, event.deltaY * (event.deltaMode ? 0.05 : 0.002))));
    look([x + (view[0] - x) * factor, y + (view[1] - y) * factor, view[2] * factor, view[3] * factor]);
  }, {passive: false});

  byId("search").addEventListener("input", event => {
    const wanted = event.target.value.trim().toLowerCase();
    const texts = node => [node.label ?? "", ...(node.extent ? [...node.objects, ...node.attributes] : [node.id])];
    const found = nodes.map(node => wanted !== "" && texts(node).some(text => text.toLowerCase().includes(wanted)));
    matches = [...nodes.keys()].filter(i => found[i]);
    markMatches();
    showFalse();
  });
  byId("search").addEventListener("keydown", event => {
    if (event.key !== "Enter" || !matches.length) return;
    const next = matches[(matches.indexOf(chosen) + 1) % matches.length];
    if (!shown.has(next)) go(WHOLE);
    choose(next);
    const circle = circles[next];
    centreOn(closeUp ? closeUp.boxes.get(next) : {x: circle.cx.baseVal.value, y: circle.cy.baseVal.value});
  });
  document.addEventListener("keydown", event => {
    if (event.key === "Escape") choose(null);
    if (event.key === "Backspace" && event.target !== byId("search")) back();
  });

  for (const button of byId("scopes").children)
    button.addEventListener("click", () => go({...part, scope: button.id, anchor: chosen}));
  svg.addEventListener("dblclick", () => { if (chosen !== null) go({...part, scope: "neighbours", anchor: chosen}); });
  byId("back").addEventListener("click", back);
  byId("whole").addEventListener("click", () => go(WHOLE));

  // One pull of the slider is one step of the history, and is drawn once a frame.
  let sliding = false;
  let frame = 0;
  byId("supports").hidden = supports.length < 2;
  byId("support").max = supports.length - 1;
  byId("support").addEventListener("input", () => {
    if (!sliding) remember();
    sliding = true;
    cancelAnimationFrame(frame);
    frame = requestAnimationFrame(() => show({...part, least: supports[byId("support").value]}));
  });
  byId("support").addEventListener("change", () => { sliding = false; });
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
    const copy = svg.cloneNode(true);
    const [x, y, width, height] = bounds();
    for (const layer of copy.querySelectorAll(".false, .closeup")) layer.remove();
    const marked = copy.querySelector(".marked");  // Nodes may have moved, so these are drawn anew.
    marked?.replaceChildren();
    const pairs = marked ? [...nodes.keys()].flatMap(i => diagram.falseFrom(i, 1).map(j => [i, j])) : [];
    for (const [a, b] of diagram.betweenLeaders(pairs))
      join(marked.appendChild(document.createElementNS(svg.namespaceURI, "line")), a, b);
    copy.classList.remove("close");
    for (const shape of copy.querySelectorAll("circle, line, .edges > g")) shape.removeAttribute("class");
    for (const shape of copy.querySelectorAll(".faded, .gone")) shape.classList.remove("faded", "gone");
    for (const shape of copy.querySelectorAll(".plate")) shape.classList.remove("chosen", "up", "down", "match");
    for (const [key, value] of Object.entries({x, y, width, height})) copy.querySelector(".paper").setAttribute(key, value);
    for (const [key, value] of Object.entries({viewBox: [x, y, width, height].join(" "), width: `${width}pt`, height: `${height}pt`}))
      copy.setAttribute(key, value);
    save("diagram.svg", "image/svg+xml", new XMLSerializer().serializeToString(copy));
  });

  byId("false").checked = Boolean(layout.show_false);
  show(WHOLE);
  open();
})();
