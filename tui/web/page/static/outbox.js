// Taps that the server has not answered yet, and refusals that the driver has not read yet.
// Both outlast the page. A tap keeps its key, so sending it twice does no harm.

const PATIENCE_MS = 10000;
const DECIDED = [200, 400, 403, 409, 413];

class StoredList {
  constructor(name, link = location.pathname) {
    this.name = `${name} ${link}`;
    this.items = [];
    this.isKept = true;
  }

  // Read each time, since another tab may have changed it.
  read() {
    try {
      if (this.isKept) this.items = JSON.parse(localStorage.getItem(this.name)) ?? [];
    } catch {
      this.isKept = false;
    }
    return this.items;
  }

  change(changed) {
    this.items = changed(this.read());
    try {
      if (this.items.length) localStorage.setItem(this.name, JSON.stringify(this.items));
      else localStorage.removeItem(this.name);
    } catch {
      this.isKept = false;
    }
  }
}

export const taps = new StoredList("taps");
export const refusals = new StoredList("refusals");

// Taps that wait under another link, as after a revoking. They may be another vehicle's, so they
// are not sent from here, and that link may still work, so they stay where they are.
export function tellOfStranded() {
  taps.read();
  const names = taps.isKept ? Object.keys(localStorage) : [];
  for (const name of names.filter((one) => one.startsWith("taps /") && one !== taps.name)) {
    const other = new StoredList("taps", name.slice("taps ".length));
    const untold = other.read().filter((tap) => !tap.told && tap.fields.action !== "seen");
    const warning = "It was tapped on another link, and may not have arrived. Tell the office.";
    refusals.change((all) => [...all, ...untold.map((tap) => `${tap.label}. ${warning}`)]);
    other.change((all) => all.map((tap) => ({ ...tap, told: true })));
  }
}

export async function ask(url, options) {
  const control = new AbortController();
  const timer = setTimeout(() => control.abort(), PATIENCE_MS);
  try {
    const response = await fetch(url, { ...options, cache: "no-store", signal: control.signal });
    return { status: response.status, headers: response.headers, text: await response.text() };
  } catch {
    return { status: 0 };
  } finally {
    clearTimeout(timer);
  }
}

// The waiting taps that no later one takes back.
export function standing() {
  const undone = new Set(taps.read().map((tap) => tap.undoes));
  return taps.read().filter((tap) => !undone.has(tap.key) && tap.fields.action !== "undo");
}

// Returns the tap that this one has taken back on the spot, if any.
export function add(fields, label) {
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  const key = Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
  const reports = standing().filter((tap) => tap.fields.action !== "seen");
  const wrong = fields.action === "undo" ? reports.pop() : undefined;
  // One that was tried may have arrived with its answer lost, so the server must take it back.
  if (wrong && !wrong.tried) {
    taps.change((all) => all.filter((tap) => tap.key !== wrong.key));
    return wrong;
  }
  taps.change((all) => [...all, { key, fields, label, at: Date.now(), undoes: wrong?.key }]);
  return undefined;
}

// The server's answer, or null if the tap must be sent again.
export async function send(tap) {
  if (!navigator.onLine) return null;
  taps.change((all) => all.map((one) => (one.key === tap.key ? { ...one, tried: true } : one)));
  const age = Math.max(0, (Date.now() - tap.at) / 1000);
  const { status, text } = await ask(location.pathname, {
    method: "POST",
    headers: { Accept: "application/json" },
    body: new URLSearchParams({ ...tap.fields, key: tap.key, age }),
  });
  try {
    const answer = JSON.parse(text);
    return DECIDED.includes(status) && typeof answer.accepted === "boolean" ? answer : null;
  } catch {
    return null; // A proxy or a hotspot has answered instead.
  }
}

export function settle(tap, answer) {
  if (!answer.accepted) {
    refusals.change((all) => [...all, `${tap.label}. ${answer.message}`]);
  }
  // Taking back a refused tap would take back the good one before it.
  const isOver = (one) => one.key === tap.key || (!answer.accepted && one.undoes === tap.key);
  taps.change((all) => all.filter((one) => !isOver(one)));
}
