"use strict";
// Shows the states and tables of `data.rs` a page at a time. Names only ever become text nodes.
const byId = id => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const cellsOf = row => row.flatMap(run => data.pool[run].split(","));
const upTo = length => Array.from({ length }, (_, index) => index);
const rules = data.symbols.slice(data.tokens);

function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  children.flat().forEach(child => node.append(child));
  return node;
}
const link = (target, text, title = "") => element("a", { href: "#" + target, title }, String(text));

// One entry of a table, such as "s4", "r2", "p2", "acc", or the state of a goto.
function action(code, inFull) {
  const number = code.replace(/^[srp]/, "");
  if (code === "acc") return inFull ? "accept" : code;
  if (!/^[rp]/.test(code)) return link("state-" + number, inFull ? (code === number ? "go to " : "shift to ") + number : code);
  const production = data.productions[number - 1];
  return link("production-" + number, inFull ? "reduce " + production : code, production);
}
const actions = (cell, inFull) => cell.split("/").flatMap(code => [inFull ? " or " : "/", action(code, inFull)]).slice(1);

function folded(words) {
  const text = words.join(" ");
  return text.length < 120 ? text : element("details", {}, element("summary", {}, text.slice(0, 60) + "…"), text);
}

function stateCard(number) {
  const state = data.states[number];
  const row = (...cells) => element("tr", {}, cells);
  const items = state.items.map(([item, set, rule]) => row(
    element("td", {}, rule < rules.length ? link("rule-" + rule, data.pool[item]) : data.pool[item]),
    element("td", { className: "lookaheads" }, folded(["[", data.pool[set], "]"]))));
  const groups = new Map();
  cellsOf(state.row).forEach((cell, column) => cell && (groups.get(cell) ?? groups.set(cell, []).get(cell)).push(data.symbols[column]));
  const moves = () => element("table", {}, [...groups].map(([cell, symbols]) => row(
    element("td", { className: cell.includes("/") ? "conflict" : "" }, folded(symbols)), element("td", {}, actions(cell, true)))));
  const many = element("details", { ontoggle: () => many.children.length > 1 || many.append(moves()) }, element("summary", {}, groups.size + " actions"));
  return element("article", { className: "card state", id: "state-" + number },
    element("h3", {}, `State ${number} `, element("small", {}, data.pool[state.suffix])),
    state.conflicts ? element("p", {}, element("a", { href: "#conflicts", className: "conflict" }, "Conflict on " + state.conflicts)) : "",
    element("table", {}, items), element("p", {}), groups.size > 25 ? many : moves());
}

// Leaves out the columns that are empty in these rows.
function grid(headings, rows) {
  const used = upTo(headings.length).filter(column => headings.length < 60 || rows.some(([, cells]) => cells[column]));
  const cell = text => element("td", { className: text.includes("/") ? "conflict" : "" }, text ? actions(text, false) : []);
  return element("div", { className: "grid" }, element("table", {},
    element("tr", {}, element("th", {}), used.map(column => element("th", {}, headings[column]))),
    rows.map(([name, cells]) => element("tr", {}, element("th", {}, name), used.map(column => cell(cells[column]))))));
}

// Returns a function that shows the page of some numbers that has the one at an index.
function pager(id, size, render) {
  return function show(numbers, index = 0) {
    const start = index - index % size;
    const turn = (text, to) => element("button", { disabled: to < 0 || to >= numbers.length, onclick: () => show(numbers, to) }, text);
    const place = `${start + 1} to ${Math.min(start + size, numbers.length)} of ${numbers.length}`;
    const controls = numbers.length > size ? element("div", { className: "pager" }, turn("Previous", start - size), turn("Next", start + size), place) : "";
    byId(id).replaceChildren(controls, ...[render(numbers.slice(start, start + size))].flat());
  };
}
const tableRows = Math.max(10, Math.floor(8000 / data.symbols.length));
const showStates = pager("state-list", data.states.length <= 200 ? 200 : 25, numbers => numbers.map(stateCard));
const showLr = pager("lr-table", tableRows, numbers => grid(data.symbols, numbers.map(number => [link("state-" + number, number), cellsOf(data.states[number].row)])));
const showLl1 = pager("ll1-table", tableRows, numbers => grid(data.symbols.slice(0, data.tokens), numbers.map(number => [link("rule-" + number, rules[number]), cellsOf(data.ll1[number])])));

let shownStates = [];
function search(text) {
  const wanted = text.trim().toLowerCase();
  const has = text => text.toLowerCase().includes(wanted);
  const inPool = data.pool.map(has);
  shownStates = upTo(data.states.length).filter(number => {
    const state = data.states[number];
    return String(number) === wanted || state.items.some(([item]) => inPool[item]) || (wanted === "conflict" && state.conflicts);
  });
  const shownRules = upTo(rules.length).filter(number => {
    const card = byId("rule-" + number);
    card.hidden = document.querySelector(`[data-rule="${number}"]`).hidden = !has(rules[number] + " " + card.lastElementChild.textContent);
    return !card.hidden;
  });
  showStates(shownStates);
  showLr(shownStates);
  showLl1(shownRules);
  byId("found").replaceChildren(...wanted ? [link("rules", shownRules.length + " rules"), ", ", link("states", shownStates.length + " states")] : []);
}

// The target of a link may be on another page, or hidden by the search.
function follow(id) {
  const state = /^state-(\d+)$/.exec(id)?.[1];
  if (state ? !shownStates.includes(+state) : byId(id)?.closest("[hidden]")) search(byId("search").value = "");
  if (state in data.states) {
    [showStates, showLr].forEach(show => show(shownStates, shownStates.indexOf(+state)));
    byId(id).classList.add("current");
  }
  byId(id)?.scrollIntoView();
}

let timer;
byId("search").oninput = event => {
  clearTimeout(timer);
  timer = setTimeout(search, 120, event.target.value);
};
addEventListener("hashchange", () => follow(location.hash.slice(1)));
addEventListener("click", event => event.target.closest("a")?.hash === location.hash && follow(location.hash.slice(1)));
byId("graph")?.addEventListener("mouseover", event => {
  const state = event.target.closest("a")?.dataset.state;
  document.querySelectorAll("#graph path").forEach(arrow => arrow.classList.toggle("lit", arrow.dataset.from === state));
});
search("");
follow(location.hash.slice(1));
