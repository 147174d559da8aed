// Keeps the sheet up to date, and sends its forms through the outbox.

import { morph } from "./morph.js";
import { add, ask, refusals, send, settle, standing, taps, tellOfStranded } from "./outbox.js";

const POLL_MS = 1000;
const ANSWER_MS = 6000;
// The second half of a double tap must not report the stop that has just moved up.
const GUARD_MS = 700;
const CACHE = `routedesk ${location.pathname}`;
const IS_APPLE = /iPhone|iPad|Macintosh/.test(navigator.userAgent);

const byId = (id) => document.getElementById(id);
const all = (selector, root = document) => [...root.querySelectorAll(selector)];
const field = (form, name) => form.querySelector(`[name=${name}]`).value;
const HOW_LATE = "How many minutes later than this page says?";

let etag = null;
let isRevoked = false;
let heard = null;
let trouble = "";
let nextStop = document.querySelector(".next")?.id;
let guard = null;
let answerTimer = null;
let isSending = false;
let asked = 0;
let shown = 0;

function showText(element, text) {
  element.hidden = !text;
  if (element.textContent !== text) element.textContent = text;
}

function showList(box, lines) {
  box.hidden = !lines.length;
  const list = box.querySelector("ul");
  if (list.textContent === lines.join("")) return;
  const item = (textContent) => Object.assign(document.createElement("li"), { textContent });
  list.replaceChildren(...lines.map(item));
}

function tell(text, kind = "accepted") {
  byId("answer").className = `note ${kind}`;
  showText(byId("answer"), text);
  clearTimeout(answerTimer);
  answerTimer = setTimeout(() => showText(byId("answer"), ""), ANSWER_MS);
}

// Lays what only this phone knows over the server's sheet.
function draw() {
  const waiting = standing().map((tap) => tap.fields);
  for (const stop of all(".stop")) {
    const isAbout = (tap) => tap.id === field(stop, "id") && tap.part === field(stop, "part");
    stop.classList.toggle("waiting", waiting.some(isAbout));
  }
  const news = byId("news");
  news?.classList.toggle("waiting", waiting.some((tap) => tap.version === field(news, "version")));
  drawNextStop();
  drawDelayQuestion(waiting);
  for (const button of all("form button")) button.disabled = false;
  for (const button of all(".done button")) button.disabled = guard !== null;
  for (const link of IS_APPLE ? all("[data-goal]") : []) {
    link.href = `https://maps.apple.com/?daddr=${link.dataset.goal}`;
  }
  const labels = taps.read().map((tap) => tap.label);
  if (labels.length && !taps.isKept) labels.push("Keep this page open: the phone cannot store them.");
  showList(byId("waiting"), labels);
  const title = isRevoked ? "These cannot be sent. Tell the office" : "Waiting to be sent";
  showText(byId("waiting").querySelector("strong"), title);
  showList(byId("refused"), refusals.read());
  showText(byId("signal"), trouble);
}

// Delays add up, and the page's times do not yet hold those that wait.
function drawDelayQuestion(waiting) {
  const delays = waiting.filter((tap) => tap.action === "delay");
  const minutes = delays.reduce((sum, tap) => sum + Number(tap.minutes), 0);
  const more = `A delay of ${minutes} min is waiting to be sent. How many minutes on top of that?`;
  showText(byId("how-late"), minutes ? more : HOW_LATE);
}

function drawNextStop() {
  const next = document.querySelector("#ahead .stop:not(.waiting)");
  for (const stop of all(".stop")) stop.classList.toggle("next", stop === next);
  if (next?.id === nextStop) return;
  const former = byId(`${nextStop}-actions`);
  if (former && !former.querySelector("details[open]")) former.open = false;
  nextStop = next?.id;
  if (next) next.querySelector(".actions").open = true;
  clearTimeout(guard);
  guard = setTimeout(() => {
    guard = null;
    draw();
  }, GUARD_MS);
}

// For worker.js. Only a secure page has a cache, and the page works without one.
function keep(change) {
  window.caches?.open(CACHE).then(change).catch(() => {});
}

function swapIn(html) {
  const fresh = new DOMParser().parseFromString(html, "text/html").getElementById("sheet");
  if (!fresh) return false;
  const version = () => byId("news") && field(byId("news"), "version");
  const before = version();
  morph(byId("sheet"), fresh);
  keep((cache) => cache.put(`${location.pathname}/sheet`, new Response(html)));
  if (version() && version() !== before && navigator.userActivation?.hasBeenActive) {
    navigator.vibrate?.([200, 100, 200]);
  }
  return true;
}

async function refresh() {
  const turn = ++asked;
  const headers = etag ? { "If-None-Match": etag } : {};
  const reply = await ask(`${location.pathname}/sheet`, { headers });
  if (turn < shown) return; // A later reply has overtaken it.
  shown = turn;
  const isNew = reply.status === 200 && swapIn(reply.text);
  if (isNew) etag = reply.headers.get("ETag");
  if (isNew || reply.status === 304) {
    heard = new Date();
    isRevoked = false;
    trouble = "";
  } else if (reply.status === 404) {
    isRevoked = true;
    trouble = "This link no longer works, and nothing is sent. Ask the office for a new one.";
    keep(() => caches.delete(CACHE));
  } else {
    const time = heard?.toLocaleTimeString([], { hour: "2-digit", minute: "2-digit" });
    trouble = `No connection. The route may have changed${time ? ` since ${time}` : ""}.`;
  }
  draw();
}

// One at a time, so that they arrive in the order in which they were made.
async function sendWaiting() {
  if (isSending) return;
  isSending = true;
  try {
    for (let tap; (tap = taps.read()[0]); ) {
      const answer = await send(tap);
      if (!answer) break;
      await refresh(); // First, or the stop would show as open again for a moment.
      settle(tap, answer);
      if (answer.accepted && tap.fields.action !== "seen") tell(answer.message);
      draw();
    }
  } finally {
    isSending = false;
  }
}

function report(fields, label) {
  const detail = fields.reason ?? (fields.minutes && `${fields.minutes} min`);
  const wrong = add(fields, detail ? `${label} (${detail})` : label);
  if (wrong) tell(`Taken back before it was sent. ${wrong.label}`);
  draw();
  sendWaiting();
}

function sharePosition(fields, label) {
  const fail = (cause) => tell(`Your position was not shared: ${cause}.`, "refused");
  if (!isSecureContext || !navigator.geolocation) return fail("that needs an https link");
  tell("Looking for your position…", "warning");
  return navigator.geolocation.getCurrentPosition(
    ({ coords }) => {
      report({ ...fields, lat: coords.latitude.toFixed(6), lon: coords.longitude.toFixed(6) }, label);
    },
    (error) => fail(error.code === error.PERMISSION_DENIED ? "the phone forbids it" : "none was found"),
    { enableHighAccuracy: true, timeout: 20000 },
  );
}

document.addEventListener("submit", (event) => {
  event.preventDefault();
  const form = event.target;
  const fields = Object.fromEntries(new FormData(form));
  form.reset();
  document.activeElement?.blur();
  const fold = form.closest("details:not(.actions)");
  if (fold) fold.open = false;
  (fields.action === "position" ? sharePosition : report)(fields, form.dataset.label);
  if (fields.id) byId(nextStop)?.scrollIntoView({ block: "nearest" });
});

document.addEventListener("click", ({ target }) => {
  const reason = target.matches("summary.button") && target.parentNode.querySelector("[name=reason]");
  if (reason) requestAnimationFrame(() => reason.form.scrollIntoView({ block: "nearest" }));
});

byId("answer").addEventListener("click", () => tell(""));

byId("refused").querySelector("button").addEventListener("click", () => {
  refusals.change(() => []);
  draw();
});

async function poll() {
  try {
    sendWaiting();
    if (!document.hidden) await refresh();
  } finally {
    setTimeout(poll, POLL_MS);
  }
}

navigator.serviceWorker
  ?.register(`${location.pathname}/worker.js`, { scope: location.pathname })
  .catch(() => {});
tellOfStranded();
draw();
poll();
