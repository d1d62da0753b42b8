// The view of the whole venue: its hours, its halts and its fees.

import { api, path } from "./api.js";
import { button, byId, cell, clock, count, element, fill, fillTable, link, row, sentence } from "./dom.js";
import { PHASES } from "./header.js";
import * as actions from "./market_actions.js";

const SYMBOLS_NAMED = 40; // of those that are halted alike
const FIRMS_SHOWN = 500;
const SCHEDULES = {
  "manual": "The schedule is manual: the operator changes the phase.",
  "always-open": "The schedule is always open, so it is always Market Hours.",
  "exchange": "The exchange schedule has no trading today.",
};

export async function venueView(status) {
  const fees = await api("fees");
  return () => {
    showHours(status);
    showHalts(status);
    showFees(fees);
  };
}

function showHours({ hours, schedule, phase, time }) {
  const current = hours.findLast((each) => each.time <= time);
  const rows = hours.map((each) => row(
    each === current ? "chosen" : "", cell("", PHASES[each.phase]), cell("number", `${clock(each.time)} ET`)));
  fillTable(byId("hours"), ["Phase", "#From"], rows, SCHEDULES[schedule]);
  const change = button("Change phase", () => actions.changePhase(phase));
  change.title = `It is now ${PHASES[phase]}`;
  fill(byId("day-actions"),
    ...(schedule === "manual" ? [change] : []),
    button("Add symbol", () => actions.addSymbol()),
    button("Cancel house orders", () => actions.houseCancel(), "danger"),
    button("Cancel orders", () => actions.cancelOrders(), "danger"));
}

function showHalts({ halts, circuit_breaker }) {
  const rows = halts.map(({ words, symbols }) => {
    const links = symbols.slice(0, SYMBOLS_NAMED).flatMap((each) => [link(each, path`#market/${each}`), " "]);
    const others = symbols.length > SYMBOLS_NAMED ? `and ${count(symbols.length - SYMBOLS_NAMED)} more` : "";
    return element("article", "", element("p", "bad", sentence(words)), element("p", "", ...links, others));
  });
  fill(byId("halts"), ...(rows.length ? rows : [element("p", "empty", "Nothing is halted")]));
  byId("breaker").textContent = circuit_breaker
    ? `Level ${circuit_breaker} of the circuit breaker has tripped today.`
    : "The circuit breaker has not tripped.";
  fill(byId("breaker-actions"),
    button("Index close", () => actions.indexClose()),
    button("Trip breaker", () => actions.tripBreaker(), "danger"),
    ...(circuit_breaker ? [button("Lift breaker", () => actions.liftBreaker(), "good")] : []));
}

function showFees({ on, firms }) {
  const money = (dollars, className = "") => cell(`number ${className}`, dollars.replace(/\B(?=(\d{3})+\.)/g, ","));
  const rows = firms.slice(0, FIRMS_SHOWN).map((each) => row(
    "",
    cell("", each.firm),
    money(each.net, each.net.startsWith("-") ? "good" : ""),
    money(each.fees),
    money(each.rebates),
    cell("number", count(each.fills)),
    cell("number", count(each.shares)),
    money(each.value),
  ));
  const headings = ["Firm", "#Owes $", "#Fees $", "#Rebates $", "#Fills", "#Shares", "#Value $"];
  const nothing = on ? "No fills today" : "The configuration has no [fees] table";
  fillTable(byId("fees"), headings, rows, nothing, firms.length);
}
