// Builds elements. Strings only ever become text nodes, so a task's name cannot become markup.

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  for (const child of children.flat(Infinity)) if (child) element.append(child);
  return element;
}

export function html(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

export function svg(tag, attributes = {}, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

export function canvas(width, height, description, ...children) {
  const attributes = { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": description };
  return svg("svg", attributes, children);
}

export const byId = (id) => document.getElementById(id);
export const label = (x, y, text, style = "") => svg("text", { x, y, class: style }, text);
export const rule = (x1, y1, x2, y2, style) => svg("line", { x1, y1, x2, y2, class: style });
export const tooltip = (text) => svg("title", {}, text);

/** Where a mouse event fell, in the chart's own coordinates. */
export function pointOf(event, chart) {
  const point = new DOMPoint(event.clientX, event.clientY);
  return point.matrixTransform(chart.getScreenCTM().inverse());
}

/** Wires a pair of buttons. They keep the keyboard's focus even at either end. */
export function stepper(previous, next, step) {
  previous?.addEventListener("click", () => step(-1));
  next?.addEventListener("click", () => step(1));
  return (index, count) => {
    previous?.setAttribute("aria-disabled", index === 0);
    next?.setAttribute("aria-disabled", index === count - 1);
  };
}

// Twelve digits hide the error of adding decimals in floating point.
const twelveDigits = new Intl.NumberFormat("en", { maximumSignificantDigits: 12 });
export const settled = (value) => Number(value.toPrecision(12));

/** Every digit, unless they do not end, as those of a weighted mean may not. */
export function exact(value) {
  const ends = Number(value.toPrecision(14)) === settled(value);
  return twelveDigits.format(ends ? value : value.toPrecision(`${Math.floor(Math.abs(value))}`.length + 4));
}
const fourDigits = new Intl.NumberFormat("en", { maximumSignificantDigits: 4, useGrouping: false });
export const brief = (value) => (value >= 1000 ? `${Math.round(value)}` : fourDigits.format(value));

/** As brief, but rounded up, so that a line keeps the cycle time that is shown. */
export function ample(value) {
  const scale = 10 ** Math.max(0, 3 - Math.floor(Math.log10(value || 1)));
  return brief(Math.ceil(settled(value * scale)) / scale);
}

export const CHARACTER_WIDTH = 7;

/** `text`, cut to fit `width`. The end is kept, since that is where ids differ. */
export function fitted(text, width) {
  const characters = [...text];
  const room = Math.max(2, Math.floor(width / CHARACTER_WIDTH));
  return characters.length <= room ? text : `…${characters.slice(1 - room).join("")}`;
}
