// Making elements. Users' text enters the page only as text nodes and as values of attributes.

export const byId = id => document.getElementById(id);

export const grouped = new Intl.NumberFormat("en").format;

export const counted = (count, noun, plural = `${noun}s`) => `${grouped(count)} ${count === 1 ? noun : plural}`;

// An attribute that is null or undefined is left as it is.
export function assign(target, attributes) {
  for (const [key, value] of Object.entries(attributes)) {
    if (value !== null && value !== undefined) target.setAttribute(key, value);
  }
  return target;
}

export function html(tag, attributes = {}, ...children) {
  const made = assign(document.createElement(tag), attributes);
  made.append(...children);
  return made;
}

export function shape(tag, attributes = {}, ...children) {
  const made = assign(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes);
  made.append(...children);
  return made;
}
