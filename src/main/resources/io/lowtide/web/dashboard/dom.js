// Builds elements, and brings the page up to date without losing focus, selection or scroll.
// Text only ever becomes a text node: nothing here parses markup.

/** h('a.link', {href, onclick}, ...children). Children that are null or false are left out. */
export function h(selector, ...rest) {
  const [tag, ...classes] = selector.split('.');
  const element = document.createElement(tag || 'div');
  const settings = rest[0]?.constructor === Object ? rest.shift() : {};
  element.properties = {};
  for (const [name, value] of Object.entries(settings)) {
    if (name.startsWith('on') || name === 'key' || name === 'plot') element.properties[name] = value;
    else if (name === 'class') classes.push(value);
    else if (name === 'style') element.style.cssText = value;
    else if (value != null && value !== false) element.setAttribute(name, value === true ? '' : value);
  }
  if (classes.some(Boolean)) element.className = classes.filter(Boolean).join(' ');
  Object.assign(element, element.properties);
  element.append(...rest.flat(Infinity).filter(child => child != null && child !== false));
  element.identity = [element.nodeName, settings.key ?? (tag === 'button' ? element.textContent : settings.href ?? settings.name)].join(' ');
  return element;
}

/**
 * A node is kept only for one with its identity: its tag and key, or else a link's target, a field's
 * name or a button's words. So what has the focus never turns into something else.
 */
export function update(parent, children) {
  const unused = Map.groupBy([...parent.childNodes].reverse(), node => node.identity ?? node.nodeName);
  const wanted = children.filter(Boolean).map(next => {
    const shown = unused.get(next.identity ?? next.nodeName)?.pop();
    if (!shown) return next;
    if (shown.nodeType !== Node.TEXT_NODE) patch(shown, next);
    else if (shown.data !== next.data) shown.data = next.data;
    return shown;
  });
  unused.forEach(nodes => nodes.forEach(node => node.remove()));
  let place = parent.firstChild;
  for (const node of wanted) {
    // Moving a node would take the focus from it, so the others move round it.
    if (node === place || node.contains(document.activeElement)) place = node.nextSibling;
    else parent.insertBefore(node, place);
  }
}

function patch(shown, next) {
  for (const name of shown.getAttributeNames()) {
    if (!next.hasAttribute(name)) shown.removeAttribute(name);
  }
  for (const {name, value} of next.attributes) {
    if (shown.getAttribute(name) === value) continue;
    if (name === 'style') shown.style.cssText = value;
    else shown.setAttribute(name, value);
  }
  for (const name in shown.properties) if (!(name in next.properties)) shown[name] = null;
  Object.assign(shown, shown.properties = next.properties);
  if (!next.properties.plot) update(shown, [...next.childNodes]);
}
