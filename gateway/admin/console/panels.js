// Each function shows one answer of the API.

import {
  byId, cell, clock, count, dayAndClock, element, fill, fillFacts, fillTable, row,
} from "./dom.js";

const TRADES_SHOWN = 50;
const CONNECTIONS_SHOWN = 200;
const PHASES = { pre: "Pre-market", market: "Market Hours", post: "Post-market", closed: "Closed" };

export function showState(words, className) {
  byId("state").textContent = words;
  byId("state").className = `badge ${className}`;
}

export function showStatus(status) {
  if (status.ready) showState(PHASES[status.phase], status.phase === "closed" ? "warn" : "good");
  else showState("Not taking orders", "bad");
  const rules = `${status.rulebook} rules, ${status.schedule}`;
  byId("day").textContent = `${status.date}  ${clock(status.time)} ET · ${rules}`;
  fillFacts(byId("totals"), [
    ["Open orders", count(status.open_orders)],
    ["Orders", count(status.orders)],
    ["Trades", count(status.trades)],
    ["CMO steps aside", count(status.cmo_steps_aside), "cmo"],
  ]);
}

export function showSymbols(symbols, chosen) {
  fill(byId("symbols"), ...symbols.map((symbol) => {
    const button = element("button", "", symbol);
    button.setAttribute("aria-pressed", symbol === chosen);
    return button;
  }));
}

const HALTS = {
  operator: "Halted",
  luld: "LULD pause",
  circuit_breaker_1: "Circuit breaker, level 1",
  circuit_breaker_2: "Circuit breaker, level 2",
  circuit_breaker_3: "Circuit breaker, level 3",
};

export function showQuote({ symbol, nbbo, state, halt, luld, price_test, bands, waiting, away }) {
  const isHalted = state === "halted";
  byId("symbol").textContent = symbol;
  fillFacts(byId("nbbo"), [
    ["Bid", nbbo.bid, "bid"],
    ["Midpoint", nbbo.midpoint],
    ["Offer", nbbo.ask, "ask"],
  ]);
  const flags = [
    isHalted && ["bad", HALTS[halt.reason] + (halt.until ? ` until ${clock(halt.until)}` : "")],
    halt?.quoting && ["warn", `Halt Cross: ${count(halt.orders_held)} orders held`],
    luld?.limit_state && ["warn", "Limit state"],
    !nbbo.valid && nbbo.bid && nbbo.ask && ["bad", "Crossed"],
    price_test && ["warn", "Price test"],
    (bands.lower || bands.upper) && ["quiet", `Bands ${bands.lower ?? "–"} to ${bands.upper ?? "–"}`],
    waiting && ["warn", `${count(waiting)} waiting`],
  ];
  fill(byId("flags"), ...flags.filter(Boolean).map(([c, words]) => element("span", `badge ${c}`, words)));
  byId("halt").textContent = isHalted ? "Resume" : "Halt";
  byId("halt").className = isHalted ? "resume" : "";
  byId("away").textContent = `Away venues: ${away.length}`;
}

export function showDepth({ bids, asks }) {
  const most = Math.max(...[...bids, ...asks].map((at) => at.shown + at.hidden + at.cmo));
  const levelRow = (level, side, className) => {
    const kinds = [[side, level.shown], ["hidden", level.hidden], ["cmo", level.cmo]];
    const sizes = kinds.map(([kind, shares]) =>
      cell(`number ${kind === side ? "" : kind}`, shares ? count(shares) : ""));
    const bars = kinds.map(([kind, shares]) => {
      const bar = element("span", kind);
      bar.style.width = `${Math.floor((100 * shares) / most)}%`;
      return bar;
    });
    const bar = cell("bar", ...(level.partial ? ["and more"] : bars));
    return row(className, cell(side, level.price), ...sizes, bar);
  };
  const rows = [
    ...[...asks].reverse().map((level) => levelRow(level, "ask", "")),
    ...bids.map((level, n) => levelRow(level, "bid", n === 0 ? "touch" : "")),
  ];
  fillTable(byId("depth"), ["Price", "#Shown", "#Hidden", "#CMO", ""], rows, "The book is empty");
}

export function showTrades(trades) {
  const party = (side) =>
    side?.type.startsWith("cmo") ? cell("cmo", `${side.firm} CMO`) : cell("", side?.firm ?? "–");
  const rows = trades.slice(0, TRADES_SHOWN).map((trade) => row(
    trade.broken ? "broken" : "",
    cell("quiet", clock(trade.time)),
    cell("", trade.price),
    cell("number", count(trade.shares)),
    party(trade.buyer),
    party(trade.seller),
    cell("number quiet", String(trade.match)),
  ));
  const headings = ["Time", "Price", "#Shares", "Buyer", "Seller", "#Match"];
  fillTable(byId("trades"), headings, rows, "No trades yet");
}

export function showAlerts(alerts) {
  const opened = new Set([...byId("alerts").querySelectorAll("[open]")].map((each) => each.id));
  const items = alerts.map((alert) => {
    const summary = element("summary", "",
      element("span", `badge ${alert.kind.startsWith("cmo") ? "warn" : "bad"}`, alert.kind),
      element("strong", "", `${alert.firm} in ${alert.symbol}`),
      element("span", "", alert.count > 1 ? `${count(alert.count)} times` : ""),
      element("span", "quiet", `${dayAndClock(alert.last_time)} · ${alert.words}`));
    const evidence = element("pre", "", JSON.stringify(alert.evidence, null, 2));
    const item = element("details", "", summary, evidence);
    item.id = `alert-${alert.id}`;
    item.open = opened.has(item.id);
    return item;
  });
  fill(byId("alerts"), ...(items.length ? items : [element("p", "empty", "No alerts")]));
}

export function showConnections(connections) {
  const rows = connections.slice(0, CONNECTIONS_SHOWN).map((each) => row(
    "",
    cell(each.login ? "" : "quiet", each.login ?? "logging in"),
    cell("", each.protocol ?? each.listener),
    cell("quiet", each.address),
    each.reading ? cell("number", duration(each.age_s)) : cell("number bad", "not reading"),
  ));
  const headings = ["Login", "Protocol", "From", "#Up"];
  fillTable(byId("connections"), headings, rows, "No one is connected");
}

export function showTrouble(rejects, disconnects) {
  const order = (each) => `${each.token}: ${each.side} ${each.shares} ${each.symbol}`;
  const items = [
    ...rejects.map((each) => ({ ...each, what: order(each), className: "bad" })),
    ...disconnects.map((each) => ({ ...each, what: `${each.listener} link`, className: "" })),
  ].sort((a, b) => b.time.localeCompare(a.time));
  const rows = items.map((each) => row(
    "",
    cell("quiet", clock(each.time)),
    cell("", each.login ?? each.address),
    cell("words", element("div", each.className, each.words), element("div", "quiet", each.what)),
  ));
  fillTable(byId("rejects"), ["Time", "Login", "Why"], rows, "None since the start");
}

function duration(seconds) {
  if (seconds < 120) return `${Math.floor(seconds)} s`;
  return seconds < 7200 ? `${Math.floor(seconds / 60)} min` : `${Math.floor(seconds / 3600)} h`;
}
