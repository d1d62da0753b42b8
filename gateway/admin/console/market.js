// The view of one symbol, beside what has lately happened on the whole venue.

import { api, path } from "./api.js";
import { SPAN_MS, drawChart } from "./chart.js";
import { badge, button, byId, count, element, fill, fillFacts, sentence } from "./dom.js";
import * as actions from "./market_actions.js";
import * as panels from "./panels.js";

const LEVELS = 9;
const SYMBOLS_SHOWN = 14;
const MAX_QUOTES = 1_000; // the venue's clock may stand still
const CROSSES = { opening: "Opening Cross", halt: "Halt Cross", closing: "Closing Cross" };

let symbols = [];
let listedOn; // the day
let halts = new Map(); // by symbol
let shown = sessionStorage.getItem("symbol");
let quotes = [];

export async function marketView(status, name) {
  const wanted = name ?? shown;
  if (status.symbols !== symbols.length || status.date !== listedOn) {
    [symbols, listedOn] = [await api("symbols"), status.date];
  }
  const symbol = symbols.includes(wanted) ? wanted : symbols[0];
  const [depth, trades, alerts, connections, rejects, disconnects] = await Promise.all([
    path`symbols/${symbol}/depth?levels=${LEVELS}`, path`symbols/${symbol}/trades`,
    "alerts?limit=30", "connections", "rejects?limit=30", "disconnects?limit=30",
  ].map((route) => api(route))).catch((error) => {
    listedOn = null; // a restart may have changed the symbols
    throw error;
  });
  return () => {
    if (symbol !== shown) quotes = [];
    shown = symbol;
    sessionStorage.setItem("symbol", symbol);
    halts = new Map(status.halts.flatMap((halt) => halt.symbols.map((each) => [each, halt])));
    showTabs();
    showQuote(depth, name !== undefined && name !== symbol && `${name} is not listed`);
    showActions(depth, status);
    fill(byId("crosses"), ...depth.crosses.map(crossLine));
    panels.showDepth(depth);
    panels.showTrades(symbol, trades);
    panels.showAlerts(alerts);
    panels.showConnections(connections);
    panels.showTrouble(rejects, disconnects);
    const now = Date.parse(status.time);
    quotes = quotes.filter((quote) => now - quote.time < SPAN_MS).slice(-MAX_QUOTES);
    quotes.push({ time: now, ...depth.nbbo });
    drawChart(byId("chart"), quotes, trades, now);
  };
}

// Where not all fit, the one on show and the halted ones get a tab first.
function showTabs() {
  const start = byId("find").value.trim().toUpperCase();
  const matching = symbols.filter((symbol) => symbol.startsWith(start));
  const claim = (symbol) => (symbol === start ? 0 : symbol === shown ? 1 : halts.has(symbol) ? 2 : 3);
  const tabbed = new Set(matching.toSorted((a, b) => claim(a) - claim(b)).slice(0, SYMBOLS_SHOWN));
  fill(byId("symbols"), ...matching.filter((symbol) => tabbed.has(symbol)).map(tab));
  byId("find").hidden = symbols.length <= SYMBOLS_SHOWN;
  const others = matching.length - tabbed.size;
  byId("more-symbols").textContent = others ? `and ${count(others)} more` : tabbed.size ? "" : "No such symbol";
}

function tab(symbol) {
  const made = button(symbol, () => { location.hash = path`market/${symbol}`; });
  const halt = halts.get(symbol);
  made.setAttribute("aria-pressed", symbol === shown);
  if (halt) {
    const mark = halt.quoting ? "quoting" : halt.reason === "luld" ? "paused" : "halted";
    made.append(" ", element("span", "mark", mark));
    made.title = sentence(halt.words);
  }
  return made;
}

function showQuote({ symbol, nbbo, luld, allocation, price_test, bands, waiting, away }, complaint) {
  byId("symbol").textContent = symbol;
  fillFacts(byId("nbbo"), [
    ["Bid", nbbo.bid, "bid"],
    ["Midpoint", nbbo.midpoint],
    ["Offer", nbbo.ask, "ask"],
  ]);
  const flags = [
    complaint && ["bad", complaint],
    halts.has(symbol) && ["bad", sentence(halts.get(symbol).words)],
    luld?.limit_state && ["warn", "Limit state"],
    !nbbo.valid && nbbo.bid && nbbo.ask && ["bad", "Crossed"],
    price_test && ["warn", "Price test"],
    waiting && ["warn", `${count(waiting)} waiting`],
    (bands.lower || bands.upper) && ["quiet", `Bands ${bands.lower ?? "–"} to ${bands.upper ?? "–"}`],
    luld && ["quiet", `LULD tier ${luld.tier}${luld.reference ? `, reference ${luld.reference}` : ""}`],
    luld?.prior_close && ["quiet", `Prior close ${luld.prior_close}`],
    ["quiet", `${sentence(allocation)} allocation`],
  ];
  fill(byId("flags"), ...flags.filter(Boolean).map(([className, words]) => badge(className, words)));
  byId("away").textContent = `Away venues: ${away.length}`;
}

// Each acts on the symbol that is on show, which for a moment may not be the one in the address.
function showActions({ state, halt, luld, price_test }, { rulebook }) {
  const isHalted = state === "halted";
  byId("halt").textContent = isHalted ? "Resume" : "Halt";
  byId("halt").className = isHalted ? "good" : "danger";
  fill(byId("symbol-actions"), ...[
    rulebook === "nasdaq" && halt?.reason === "operator" && button("Reopen", () => actions.reopen(shown), "good"),
    button("Quote", () => actions.quote(shown)),
    button("House order", () => actions.houseOrder(shown)),
    luld ? button("Prior close", () => actions.priorClose(shown)) : button("Bands", () => actions.bands(shown)),
    button(price_test ? "End price test" : "Start price test", () => actions.priceTest(shown, !price_test)),
    button("Cancel orders", () => actions.cancelOrders(shown), "danger"),
  ].filter(Boolean));
}

function crossLine({ cross, orders, indication, collar }) {
  const parts = [`${count(orders)} ${orders === 1 ? "order waits" : "orders wait"}`];
  if (indication === null) parts.push("too many to work out here; the feed has the imbalance");
  else {
    const { paired, imbalance, reference, near, far } = indication;
    parts.push(reference ? `${count(paired)} paired at ${reference}` : "nothing pairs");
    if (imbalance) parts.push(`${count(Math.abs(imbalance))} more to ${imbalance > 0 ? "buy" : "sell"}`);
    if (cross !== "halt") parts.push(`near ${near ?? "–"}, far ${far ?? "–"}`);
  }
  if (collar) parts.push(`collar ${collar.lower ?? "–"} to ${collar.upper ?? "–"}`);
  if (collar?.extensions) parts.push(`extensions: ${collar.extensions}`);
  return element("p", "", element("strong", "warn", CROSSES[cross]), ` ${parts.join(" · ")}`);
}

byId("halt").addEventListener("click", ({ target }) =>
  (target.textContent === "Halt" ? actions.halt : actions.resume)(shown));
byId("find").addEventListener("input", showTabs);
byId("find").addEventListener("keydown", ({ key }) => {
  if (key === "Enter") byId("symbols").firstChild?.click();
});
