// A small copy of the picture, with a frame around what is on the stage. Pressing on it moves the view.
import {assign, byId} from "./dom.js";
import {holds, viewBoxOf} from "./geometry.js";

const MOST_OVERVIEW_EDGES = 3000;  // More would only be a blot.

export class Overview {
  constructor(camera) {
    this.camera = camera;
    this.svg = byId("overview");
    const press = event => {
      if (event.buttons !== 1) return;
      const {x, y} = new DOMPoint(event.clientX, event.clientY).matrixTransform(this.svg.getScreenCTM().inverse());
      camera.look({x, y});
    };
    this.svg.addEventListener("pointerdown", press);
    this.svg.addEventListener("pointermove", press);
    // A phone needs the room for its lists.
    byId("map").open = matchMedia("(min-width: 641px) and (min-height: 500px)").matches;
  }

  draw(picture, shown) {
    const point = i => `${picture.point(i).x} ${picture.point(i).y}`;
    const edges = picture.edgeShapes.map(([, ends]) => ends).filter(ends => ends.every(i => shown.has(i)));
    const lines = edges.slice(0, MOST_OVERVIEW_EDGES).map(([a, b]) => `M${point(a)}L${point(b)}`);
    const boxes = [...shown].map(i => picture.box(i))
      .map(({x, y, width, height}) => `M${x} ${y}h${width}v${height}h${-width}z`);
    this.svg.setAttribute("viewBox", viewBoxOf(this.camera.bounds));
    this.svg.querySelector(".lines").setAttribute("d", lines.join(""));
    this.svg.querySelector(".boxes").setAttribute("d", boxes.join(""));
  }

  // It is there only while some of the picture is off the stage.
  follow() {
    byId("map").hidden = holds(this.camera.seen, this.camera.bounds);
    assign(this.svg.querySelector("rect"), this.camera.seen);
  }
}
