// A login's messages, live. After the first reading, only the newest are asked for.

import { api, path } from "./api.js";
import { byId, count, element, fill, fineClock, words } from "./dom.js";

const MAX_READ = 1_000; // lines in one request
const MAX_KEPT = 20_000;
const MAX_ROWS = 500;
const READ_AGAIN = 20; // of the last lines, since a finding may join its message a little later
const NEAR_END_PX = 24;
const ARROWS = { in: "in →", out: "← out" };
const NO_MESSAGE = "(no message)"; // the line of a finding that is about none

const box = byId("transcript");
let kept = { login: null, order: "", lines: [] };
let order = "";
let wasAtEnd = true;

export function filterTranscript(token) {
  byId("order").value = order = token;
  box.scrollIntoView({ block: "nearest" });
  dispatchEvent(new Event("acted"));
}

// It returns the function that shows what it read.
export async function readTranscript(login) {
  const wanted = login === kept.login ? order : "";
  const isSame = login === kept.login && wanted === kept.order;
  const route = path`logins/${login}/messages`;
  let read;
  try {
    const before = isSame ? kept : { lines: [] };
    read = await (wanted ? readOrder(route, wanted, before) : readAll(route, before));
  } catch (error) {
    return () => fill(box, element("p", "empty bad", error.message));
  }
  return () => {
    kept = { login, order: wanted, ...read };
    if (!isSame) {
      byId("order").value = order = wanted;
      byId("follow").checked = true;
    }
    if (byId("follow").checked) draw();
  };
}

async function readAll(route, before) {
  const lines = before.lines.slice(-MAX_KEPT, -READ_AGAIN);
  const newest = lines.length ? await api(`${route}?limit=${MAX_READ}&after=${lines.at(-1).id}`) : [];
  // An empty answer has lost its place, and a full one has fallen behind.
  if (newest.length > 0 && newest.length < MAX_READ) return { lines: [...lines, ...newest] };
  return { lines: await api(`${route}?limit=${MAX_READ}`) };
}

// To filter, the venue decodes the whole transcript, so it is asked only when there may be news.
async function readOrder(route, token, before) {
  const latest = await api(`${route}?limit=${READ_AGAIN}`);
  const seen = latest.at(-1)?.id ?? 0;
  const since = latest.filter((line) => line.id > before.seen);
  const isQuiet = before.seen !== undefined && since.length < READ_AGAIN && since.every(isHeartbeat);
  return { seen, lines: isQuiet ? before.lines : await api(route + path`?limit=${MAX_READ}&order=${token}`) };
}

const isHeartbeat = (line) => /^[^:]*Heartbeat/.test(line.text) && line.findings.length === 0;

function draw() {
  const rows = (byId("heartbeats").checked ? kept.lines : folded(kept.lines)).slice(-MAX_ROWS);
  const nothing = kept.order ? `No message names the order "${kept.order}"` : "No messages yet";
  fill(box, ...(rows.length ? rows.map(lineRow) : [element("p", "empty", nothing)]));
  box.scrollTop = box.scrollHeight;
}

// A run of heartbeats becomes one row.
function folded(lines) {
  const rows = [];
  for (const line of lines) {
    if (!isHeartbeat(line)) rows.push(line);
    else if (rows.at(-1)?.beats) rows.at(-1).beats += 1;
    else rows.push({ time: line.time, beats: 1 });
  }
  return rows;
}

function lineRow({ time, direction, text, findings, beats }) {
  const when = element("span", "quiet", fineClock(time));
  if (beats) {
    const run = `${count(beats)} ${beats === 1 ? "heartbeat" : "heartbeats"}`;
    return element("div", "line", when, element("span", ""), element("span", "quiet", run));
  }
  const [, title, fields] = text.match(/^([^:]*)(.*)$/s);
  return element("div", findings.length ? "line faulty" : "line",
    when,
    element("span", direction, text === NO_MESSAGE ? "" : ARROWS[direction]),
    element("div", "",
      element("p", "wire", element("strong", "", title), element("span", "fields", fields)),
      ...findings.map((finding) => element("p", "finding warn", `${words(finding.kind)}: ${finding.words}`))));
}

byId("order-filter").addEventListener("submit", (event) => {
  event.preventDefault();
  filterTranscript(byId("order").value);
});
byId("order").addEventListener("input", ({ target }) => target.value || filterTranscript(""));
byId("heartbeats").addEventListener("change", draw);
byId("follow").addEventListener("change", ({ target }) => target.checked && draw());
// Scrolling back holds the lines still, and coming to the end again follows them.
box.addEventListener("scroll", () => {
  const isAtEnd = box.scrollHeight - box.scrollTop - box.clientHeight < NEAR_END_PX;
  if (isAtEnd !== wasAtEnd) byId("follow").checked = wasAtEnd = isAtEnd;
});
