// Each function shows one answer of the API, in the market's view.

import {
  badge, button, byId, cell, clock, count, dayAndClock, element, fill, fillTable, loginLink, row, words,
} from "./dom.js";
import { breakTrade } from "./market_actions.js";

const TRADES_SHOWN = 50;
const CONNECTIONS_SHOWN = 200;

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

export function showTrades(symbol, trades) {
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
    cell("row-actions", trade.broken ? "" : button("Break", () => breakTrade(symbol, trade), "link")),
  ));
  const headings = ["Time", "Price", "#Shares", "Buyer", "Seller", "#Match", ""];
  fillTable(byId("trades"), headings, rows, "No trades yet");
}

export function showAlerts(alerts) {
  const opened = new Set([...byId("alerts").querySelectorAll("[open]")].map((each) => each.id));
  const items = alerts.map((alert) => {
    const summary = element("summary", "",
      badge(alert.kind.startsWith("cmo") ? "warn" : "bad", words(alert.kind).replace("cmo", "CMO")),
      element("strong", "", `${alert.firm} in ${alert.symbol}`),
      element("span", "", alert.count > 1 ? `${count(alert.count)} times` : ""),
      element("span", "quiet", `${dayAndClock(alert.last_time)} · ${alert.words}`));
    const evidence = element("ul", "", ...alert.evidence_words.map((each) => element("li", "", each)));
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
    each.login ? cell("", loginLink(each.login)) : cell("quiet", "logging in"),
    cell("", each.protocol ?? each.listener),
    cell("quiet", each.address),
    each.reading ? cell("number", duration(each.age_s)) : cell("number bad", "not reading"),
  ));
  const headings = ["Login", "Protocol", "From", "#Up"];
  fillTable(byId("connections"), headings, rows, "No one is connected", connections.length);
}

export function showTrouble(rejects, disconnects) {
  const order = (each) => `${each.token}: ${words(each.side)} ${each.shares} ${each.symbol}`;
  const items = [
    ...rejects.map((each) => ({ ...each, what: order(each), className: "bad" })),
    ...disconnects.map((each) => ({ ...each, what: `${each.listener} link`, className: "" })),
  ].sort((a, b) => b.time.localeCompare(a.time));
  const rows = items.map((each) => row(
    "",
    cell("quiet", clock(each.time)),
    cell("", each.login ? loginLink(each.login) : each.address),
    cell("words", element("div", each.className, each.words), element("div", "quiet", each.what)),
  ));
  fillTable(byId("rejects"), ["Time", "Login", "Why"], rows, "None since the start");
}

function duration(seconds) {
  if (seconds < 120) return `${Math.floor(seconds)} s`;
  return seconds < 7200 ? `${Math.floor(seconds / 60)} min` : `${Math.floor(seconds / 3600)} h`;
}
