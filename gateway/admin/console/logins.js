// The list of logins, and the view of one: its orders, its findings and its transcript.

import { api, path } from "./api.js";
import {
  badge, button, byId, cell, clock, count, element, fill, fillTable, loginLink, row, sentence, words,
} from "./dom.js";
import * as actions from "./login_actions.js";
import { houseOrder } from "./market_actions.js";
import { filterTranscript, readTranscript } from "./transcript.js";

const LOGINS_SHOWN = 100;
const ORDERS_SHOWN = 100;

let logins = [];
let shown = sessionStorage.getItem("login");

export async function loginsView(status, name) {
  const all = (await api("logins")).toSorted((a, b) => isOffline(a) - isOffline(b));
  const named = (wanted) => all.find((each) => each.name.toUpperCase() === wanted?.toUpperCase());
  const login = name === undefined ? named(shown) ?? all[0] : named(name);
  const [orders, findings, showTranscript] = login === undefined ? [] : await Promise.all([
    login.open_orders ? api(path`logins/${login.name}/orders?limit=${ORDERS_SHOWN}`) : [],
    api(path`logins/${login.name}/findings`),
    readTranscript(login.name),
  ]);
  return () => {
    // A button that looks the same would otherwise be kept, and act on the last login.
    if (login?.name !== shown) for (const id of ["login-actions", "orders"]) byId(id).replaceChildren();
    [logins, shown] = [all, login?.name];
    showList();
    byId("login-name").textContent = shown ?? (name ? `There is no login ${name}` : "There are no logins");
    byId("logins-view").classList.toggle("nobody", login === undefined);
    if (login === undefined) return;
    sessionStorage.setItem("login", shown);
    showLogin(login);
    showOrders(login, orders);
    showFindings(findings);
    showTranscript();
  };
}

const isOffline = (login) => login.connections.length === 0;

function showList() {
  const text = byId("find-login").value.trim().toUpperCase();
  const matching = logins.filter((each) =>
    [each.name, each.firm, each.protocol].some((fact) => fact?.toUpperCase().includes(text)));
  const rows = matching.slice(0, LOGINS_SHOWN).map((each) => {
    const dot = element("span", `dot ${each.killed ? "bad" : isOffline(each) ? "off" : "good"}`);
    dot.title = each.killed ? "Killed" : isOffline(each) ? "Not connected" : "Connected";
    return row(
      each.name === shown ? "chosen" : "",
      cell("", dot, loginLink(each.name)),
      cell("quiet", each.protocol),
      cell("number", each.open_orders ? count(each.open_orders) : ""),
      cell("number warn", each.findings ? count(each.findings) : ""),
    );
  });
  const headings = ["Login", "Protocol", "#Open", "#Findings"];
  fillTable(byId("logins"), headings, rows, "No such login", matching.length);
}

function showLogin(login) {
  const { name, protocol, dialect, firm, killed, connections, next_in, next_out } = login;
  const facts = [
    dialect ? `${protocol}, ${dialect} dialect` : protocol,
    firm && `firm ${firm}`,
    next_in && `next in ${count(next_in)}`,
    next_out && `next out ${count(next_out)}`,
  ];
  fill(byId("login-facts"),
    isOffline(login) ? badge("quiet", "Not connected") : badge("good", `Connected from ${[...new Set(connections)].join(", ")}`),
    ...(killed ? [badge("bad", "Killed")] : []),
    element("span", "quiet", facts.filter(Boolean).join(" · ")));
  const forOrders = login.open_orders === undefined ? [] : [
    button("House order", () => houseOrder()),
    button("Reject next", () => actions.rejectNext(name)),
    button("Cancel all", () => actions.cancelAll(name), "danger"),
    killed ? button("Revive", () => actions.revive(name), "good") : button("Kill", () => actions.kill(name), "danger"),
  ];
  const forLinks = isOffline(login) ? [] : [button("Disconnect", () => actions.disconnect(name), "danger")];
  fill(byId("login-actions"), ...forOrders, ...forLinks);
}

function showOrders({ name, open_orders }, orders) {
  const rows = orders.map((order) => {
    const token = button(order.token, () => filterTranscript(order.token), "link");
    token.title = "Show its messages";
    const terms = `${words(order.side)} ${order.symbol} ${order.limit ?? ""}`;
    return row(
      "",
      cell("words", token, element("div", "", terms, " ", element("span", order.type.startsWith("cmo") ? "cmo" : "quiet", order.type))),
      cell("number", count(order.leaves)),
      cell("number quiet", count(order.filled)),
      cell("row-actions",
        button("Fill", () => actions.fill(name, order)),
        button("Cancel", () => actions.cancel(name, order), "danger")),
    );
  });
  fillTable(byId("orders"), ["Order", "#Open", "#Filled", ""], rows, "No open orders", open_orders);
}

function showFindings(findings) {
  const items = findings.toReversed().map((finding) => element("article", "",
    element("p", "",
      badge("warn", words(finding.kind)),
      element("span", "quiet", ` ${finding.count === 1 ? "once" : `${count(finding.count)} times, last`} at ${clock(finding.last_time)}`)),
    element("p", "", finding.words),
    ...(finding.message ? [element("p", "wire quiet", finding.message)] : []),
    element("p", "", element("span", "good", "Change: "), sentence(finding.change))));
  fill(byId("findings"), ...(items.length ? items : [element("p", "empty", "No findings today")]));
}

byId("find-login").addEventListener("input", showList);
