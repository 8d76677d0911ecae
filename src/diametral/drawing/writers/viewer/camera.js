// Which part of a picture is on the stage: the point in its middle, and the pixels for each unit.
import {around, centre, clamp, holds, padded, viewBoxOf} from "./geometry.js";

// Sizes of type, in pixels.
const READABLE = 12;  // The view zooms to this, when it has to choose.
const LEGIBLE = 9;  // A picture is shown whole if its type is then at least so large.
const DISCERNIBLE = 5;  // What the type of a full page comes to on a phone.
const LARGEST_FITTED = 20;  // A small picture does not fill the stage, where its type would be like a poster's.
const LARGEST = 200;

const STAGE_MARGIN = 8;  // In pixels, around what is fitted.
const FARTHEST = 4;  // One can zoom out until the picture is this many times smaller than the stage.

export class Camera {
  state = {x: 0, y: 0, scale: 1};

  constructor(svg, onChange) {
    Object.assign(this, {svg, onChange});
    new ResizeObserver(() => this.look({})).observe(svg.parentNode);
  }

  // In pixels.
  get stage() {
    const {width, height} = this.svg.parentNode.getBoundingClientRect();
    return {width: Math.max(width, 4 * STAGE_MARGIN), height: Math.max(height, 4 * STAGE_MARGIN)};
  }

  get seen() { return around(this.state, this.stage.width / this.state.scale, this.stage.height / this.state.scale); }

  frame(picture) {
    this.bounds = picture.bounds();
    this.fontSize = picture.fontSize;
  }

  look(change) {
    this.state = {...this.state, ...change};
    this.svg.setAttribute("viewBox", viewBoxOf(this.seen));
    this.onChange();
  }

  // The point of the picture that is at a point of the window.
  pointAt({x, y}) {
    const {left, top} = this.svg.parentNode.getBoundingClientRect();
    return {x: this.seen.x + (x - left) / this.state.scale, y: this.seen.y + (y - top) / this.state.scale};
  }

  // Moves the picture by so many pixels.
  pan(right, down) {
    const {x, y, scale} = this.state;
    this.look({x: x - right / scale, y: y - down / scale});
  }

  zoom(factor, fixed = this.state) {
    const {x, y, scale: before} = this.state;
    const scale = clamp(before * factor, this.#fitting(this.bounds) / FARTHEST, LARGEST / this.fontSize);
    this.look({x: fixed.x + (x - fixed.x) * before / scale, y: fixed.y + (y - fixed.y) * before / scale, scale});
  }

  fit() { this.look({...centre(this.bounds), scale: this.#fitting(this.bounds)}); }

  fitsLegibly(bounds, fontSize) { return this.#fitting(bounds, fontSize) * fontSize >= LEGIBLE; }

  // All of the picture, if it can be read so; or else as much as can be, around a point. A picture that `isSmall` is
  // shown whole in smaller type too, since its shape can be taken in at a glance.
  open(point, isSmall) {
    if (this.#fitting(this.bounds) * this.fontSize >= (isSmall ? DISCERNIBLE : LEGIBLE)) this.fit();
    else this.#centre(point, READABLE / this.fontSize);
  }

  // Brings a box on the stage, unless it is there.
  bring(box) {
    const legible = Math.max(this.#fitting(box), LEGIBLE / this.fontSize);
    if (!holds(this.seen, box)) this.#centre(centre(box), Math.min(this.state.scale, legible));
  }

  // The same, at a size that can be read.
  reveal(box) {
    if (this.state.scale * this.fontSize < LEGIBLE) this.#centre(centre(box), READABLE / this.fontSize);
    else this.bring(box);
  }

  // As near to the middle as leaves no stage empty without need.
  #centre(point, scale) {
    const bounds = padded(this.bounds, STAGE_MARGIN / scale);
    const middle = centre(bounds);
    const slack = side => Math.max(0, bounds[side] - this.stage[side] / scale) / 2;
    this.look({
      x: clamp(point.x, middle.x - slack("width"), middle.x + slack("width")),
      y: clamp(point.y, middle.y - slack("height"), middle.y + slack("height")),
      scale,
    });
  }

  #fitting(box, fontSize = this.fontSize) {
    const scales = ["width", "height"].map(side => (this.stage[side] - 2 * STAGE_MARGIN) / box[side]);
    return Math.min(...scales, LARGEST_FITTED / fontSize);
  }
}
