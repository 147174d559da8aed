// Makes a live element like a new one while keeping its nodes, and so the focus, the keyboard
// and what is being typed.

export function morph(live, fresh) {
  if (live.nodeType !== Node.ELEMENT_NODE) {
    if (live.nodeValue !== fresh.nodeValue) live.nodeValue = fresh.nodeValue;
    return;
  }
  copyAttributes(live, fresh);
  const spare = [...live.childNodes];
  const wanted = [...fresh.childNodes].map((child) => {
    const index = spare.findIndex((old) => identity(old) === identity(child));
    if (index < 0) return child;
    const [kept] = spare.splice(index, 1);
    morph(kept, child);
    return kept;
  });
  for (const old of spare) old.remove();
  arrange(live, wanted);
}

// Not `node.id`, which on a form is its field of that name.
function identity(node) {
  return `${node.nodeName} ${node.getAttribute?.("id")}`;
}

function copyAttributes(live, fresh) {
  for (const name of new Set([...live.getAttributeNames(), ...fresh.getAttributeNames()])) {
    const value = fresh.getAttribute(name);
    // What is unfolded is the driver's choice.
    if (name === "open" || value === live.getAttribute(name)) continue;
    if (value === null) live.removeAttribute(name);
    else live.setAttribute(name, value);
  }
}

// A node that is moved loses the focus, so the others move around the one that has it.
function arrange(parent, wanted) {
  let following = null;
  for (const node of wanted.reverse()) {
    const isInPlace = node.parentNode === parent && node.nextSibling === following;
    if (!isInPlace && node.contains(document.activeElement)) {
      while (node.nextSibling !== following) parent.insertBefore(node.nextSibling, node);
    } else if (!isInPlace) {
      parent.insertBefore(node, following);
    }
    following = node;
  }
}
