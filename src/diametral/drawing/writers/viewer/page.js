// Joins the parts of the page, and its controls. `html.py` puts all that this imports into one script, where the
// modules share their names.
import {Camera} from "./camera.js";
import {Diagram} from "./diagram.js";
import {byId, shape} from "./dom.js";
import {Explorer, WHOLE} from "./explorer.js";
import {Figure} from "./figure.js";
import {Focus} from "./focus.js";
import {Gestures} from "./gestures.js";
import {highlightChoice, highlightMatches} from "./highlights.js";
import {Key} from "./key.js";
import {Keyboard, ZOOM_STEP} from "./keyboard.js";
import {nextInCycle} from "./lists.js";
import {Moves} from "./moves.js";
import {Names} from "./names.js";
import {Overview} from "./overview.js";
import {Panel} from "./panel.js";
import {Saving} from "./saving.js";
import {Search} from "./search.js";
import {Slider} from "./slider.js";
import {showNotice, showStatus} from "./status.js";

class Page {
  constructor(data, svg) {
    const layout = JSON.parse(data.textContent);
    this.mostMarked = Number(data.dataset.mostMarked);
    this.diagram = new Diagram(layout);
    this.moves = new Moves(this.diagram, node => this.#onShift(node), () => this.#onSettled());
    this.saving = new Saving(svg, this.diagram, this.moves);
    this.figure = new Figure(svg, this.diagram);
    this.camera = new Camera(svg, () => this.overview.follow());
    this.overview = new Overview(this.camera);
    const names = new Names(this.diagram, JSON.parse(data.dataset.formulas));
    this.explorer = new Explorer(this.figure, names, this.camera, {
      onPicture: () => this.#onPicture(), onChoice: () => this.#onChoice(),
    });
    this.search = new Search(names);
    this.panel = new Panel(names, node => this.#visit(node));
    this.key = new Key(this.explorer, meaning => this.#onMeaning(meaning));
    this.slider = new Slider(this.explorer);
    this.focus = new Focus(this.explorer);
    this.gestures = new Gestures(this.explorer, this.moves, node => this.#tap(node));
    this.keyboard = new Keyboard(this.explorer, this.focus, this.moves, {
      visit: node => this.#visit(node), undo: () => byId("undo").click(), redo: () => byId("redo").click(),
      letGo: () => this.#letGo(),
    });
    this.cone = shape("path", {class: "cone"});
  }

  open() {
    const {layout, nodes, isFlow} = this.diagram;
    const {names} = this.explorer;
    const {svg, lines, edgeLayer, falseLayer} = this.figure;
    document.body.classList.toggle("coloured", [...nodes, ...layout.edge_styles ?? []].some(each => each.color));
    for (const each of document.querySelectorAll("#moves, .moving")) each.hidden = isFlow;
    svg.style.setProperty("--edge", `${falseLayer.getAttribute("stroke-width")}px`);
    edgeLayer.before(this.cone);
    for (const line of lines.slice(this.diagram.firstImplied)) line.classList.add("implied");
    falseLayer.classList.add("false");
    byId("false").checked = Boolean(layout.show_false);
    for (const tip of edgeLayer.querySelectorAll("title")) tip.textContent = names.plain([tip.textContent]);
    this.#listenToButtons();
    this.#listenToSearch();
    this.explorer.show(WHOLE);
  }

  #listenToButtons() {
    const {explorer, camera, moves, saving} = this;
    const marksAll = () => byId("false").checked && !this.#hasTooMany;
    const clicks = {
      neighbours: () => explorer.narrow("neighbours"),
      upset: () => explorer.narrow("upset"),
      downset: () => explorer.narrow("downset"),
      back: () => this.#keepingFocus(() => explorer.back()),
      whole: () => this.#keepingFocus(() => explorer.go(WHOLE)),
      "zoom-in": () => camera.zoom(ZOOM_STEP),
      "zoom-out": () => camera.zoom(1 / ZOOM_STEP),
      fit: () => camera.fit(),
      undo: () => this.#replay(() => moves.undo()),
      redo: () => this.#replay(() => moves.redo()),
      false: () => this.#showFacts(),
      "save-svg": () => saving.saveSvg(marksAll()),
      "save-json": () => saving.saveLayout(marksAll()),
      menu: () => byId("menu").setAttribute("aria-expanded", byId("menu").getAttribute("aria-expanded") === "false"),
    };
    for (const [id, action] of Object.entries(clicks)) byId(id).addEventListener("click", action);
  }

  #listenToSearch() {
    const {search, explorer} = this;
    let isNew = false;
    byId("search").addEventListener("input", ({target}) => {
      search.find(target.value);
      isNew = true;
      highlightMatches(explorer.picture, search.matches);
      this.panel.showResults(search.query ? search.matches : null);
      showStatus(explorer, search);
    });
    byId("search").addEventListener("keydown", event => {
      const {key, shiftKey} = event;
      if (key === "Escape") {
        event.preventDefault();  // Some browsers would empty the field, and the matches are still to be seen.
        this.focus.node = explorer.chosen;
      }
      if (key !== "Enter" || !search.matches.length) return;
      explorer.visit(nextInCycle(search.matches, isNew ? null : explorer.chosen, shiftKey ? -1 : 1));
      isNew = false;
    });
  }

  #letGo() {
    byId("search").value = "";
    byId("search").dispatchEvent(new Event("input"));
    this.#visit(null);
  }

  #tap(node) {
    this.explorer.choose(node);
    this.focus.node = node;
  }

  #visit(node) {
    if (node === null) this.explorer.choose(null);
    else this.explorer.visit(node);
    this.focus.node = node;
    this.focus.drawRing();
  }

  // For an action that may hide the node or disable the button that has the focus.
  #keepingFocus(action) {
    const wasOnNode = this.focus.node !== null;
    const before = document.activeElement;
    action();
    if (wasOnNode || before.disabled) this.focus.node = this.explorer.chosen;
  }

  #replay(action) {
    if (this.gestures.isMoving) return;
    this.#keepingFocus(() => {
      const node = action();
      if (this.explorer.shown.has(node)) this.camera.bring(this.figure.box(node));
    });
  }

  #onPicture() {
    const {picture, shown, part, history, isWhole} = this.explorer;
    this.overview.draw(picture, shown);
    this.focus.nameNodes();
    this.slider.show(part.least);
    this.key.show();
    highlightMatches(picture, this.search.matches);
    byId("back").disabled = !history.length;
    byId("whole").disabled = isWhole;
  }

  #onChoice() {
    this.focus.followChoice();
    this.panel.showResults(null);
    this.panel.showNode(this.explorer.chosen);
    this.#showFacts();
  }

  #onMeaning(meaning) {
    this.diagram.layout.meaning = meaning;
    this.key.show();
    this.focus.nameNodes();
    this.#onChoice();
  }

  // While a node is on its way, the false comparabilities are not known.
  #onShift(node) {
    this.figure.follow(node, this.moves);
    this.figure.markFalse([]);
    this.cone.removeAttribute("d");
    this.focus.drawRing();
  }

  #onSettled() {
    this.camera.frame(this.explorer.picture);
    this.overview.draw(this.explorer.picture, this.explorer.shown);
    this.overview.follow();
    this.key.show();
    this.#showFacts();
  }

  get #hasTooMany() { return this.diagram.layout.false_comparabilities > this.mostMarked; }

  #showFacts() {
    const {explorer, figure, diagram, moves} = this;
    const {chosen, picture, isCloseUp, canMove} = explorer;
    const marksFalse = byId("false").checked;
    const isMarked = marksFalse && !isCloseUp && (chosen !== null || !this.#hasTooMany);
    const pairs = isMarked ? diagram.falsePairs(chosen) : [];
    figure.markFalse(pairs);
    highlightChoice(picture, diagram, chosen, new Set(pairs.flat()));
    this.cone.setAttribute("d", isMarked && chosen !== null && diagram.layout.cone_slope ? figure.cones(chosen) : "");
    byId("undo").disabled = !canMove || !moves.done.length;
    byId("redo").disabled = !canMove || !moves.undone.length;
    showStatus(explorer, this.search);
    showNotice(explorer, {marksFalse, tooMany: marksFalse && this.#hasTooMany});
  }
}

new Page(byId("layout"), document.querySelector("#stage svg")).open();
