// Everything reaches the page as a text node, so a member's text is never taken for markup.

export const byId = (id) => document.getElementById(id);

export function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

export function button(label, onClick, className = "") {
  const made = element("button", className, label);
  made.type = "button";
  made.addEventListener("click", onClick);
  return made;
}

export function link(label, hash) {
  return Object.assign(element("a", "", label), { href: hash });
}

export const loginLink = (name) => link(name, `#logins/${encodeURIComponent(name)}`);
export const badge = (className, label) => element("span", `badge ${className}`, label);

// A child that looks as it did is left alone, so that it keeps its selection, its focus and a click
// that has begun. It also keeps its listeners, which must therefore depend only on what it shows.
export function fill(parent, ...children) {
  const old = new Map([...parent.children].map((child) => [child.outerHTML, child]));
  const wanted = children.map((child) => {
    const look = child.outerHTML;
    const same = old.get(look);
    old.delete(look);
    return same ?? child;
  });
  const staying = new Set(wanted);
  for (const child of [...parent.children]) if (!staying.has(child)) child.remove();
  let next = parent.firstElementChild;
  for (const child of wanted) {
    if (child === next) next = next.nextElementSibling;
    else parent.insertBefore(child, next);
  }
}

export const cell = (className, ...children) => element("td", className, ...children);
export const row = (className, ...cells) => element("tr", className, ...cells);

// A heading that starts with # is over numbers. `total` counts the rows that were left out too.
export function fillTable(table, headings, rows, whenEmpty, total = 0) {
  const head = headings.map((text) =>
    element("th", text.startsWith("#") ? "number" : "", text.replace("#", "")));
  const note = rows.length === 0 ? whenEmpty : total > rows.length && `and ${count(total - rows.length)} more`;
  const notes = note ? [row("", Object.assign(cell("empty", note), { colSpan: headings.length }))] : [];
  fill(table.createTHead(), row("", ...head));
  fill(table.tBodies[0] ?? table.createTBody(), ...rows, ...notes);
}

export function fillFacts(list, facts) {
  fill(list, ...facts.map(([name, value, className]) =>
    element("div", "", element("dt", "", name), element("dd", className, value ?? "–"))));
}

export const count = (number) => number.toLocaleString("en-US");
export const words = (name) => name.replaceAll("_", " ");
export const sentence = (text) => text.charAt(0).toUpperCase() + text.slice(1);

function eastern(options) {
  const format = new Intl.DateTimeFormat("en-GB", { timeZone: "America/New_York", ...options });
  return (time) => format.format(new Date(time));
}
export const clock = eastern({ timeStyle: "medium" });
export const dayAndClock = eastern({ dateStyle: "medium", timeStyle: "medium" });
export const fineClock = eastern({
  hour: "2-digit", minute: "2-digit", second: "2-digit", fractionalSecondDigits: 3,
});
