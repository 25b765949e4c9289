// The server names fields as a program writes them. The page names them as its forms do.
import {state} from './state.js';

const UNLABELLED = {
  id: 'name', ts: 'time', flag: 'doubt', csv: 'file', per: 'slicing', validFrom: 'start', validTo: 'end', newBook: 'new book',
  percentOfNav: '% of NAV', percentOfGross: '% of gross exposure',
};

/** A control answers to its name, and to any in its data-field. */
function labelOf(name, form) {
  const control = [...form?.elements ?? []].find(each => each.name === name || each.dataset.field?.split(' ').includes(name));
  return control?.closest('label')?.querySelector('span')?.textContent;
}

/**
 * A message as a sentence. A field's name is its first word, or is in camel case. What stands in
 * quotes is the user's own text, and stays as it is.
 */
export function inWords(message, form) {
  const text = message.replace(/"[^"]*"|^(trades\[\d+]\.)?([a-z]\w*)(?= )|(?<=^|\s)[a-z]+[A-Z]\w*(?=[\s,;]|$)/g, (found, _, first, at) => {
    const name = first ?? found;
    const label = labelOf(name, form);
    if (label) return label.includes(' ') ? `“${label}”` : label;
    if (Object.hasOwn(UNLABELLED, name)) return (at ? '' : 'The ') + UNLABELLED[name];
    return state.desk?.measures.find(each => each.name === name)?.label ?? name;
  });
  return text.replace(/^(the|this|it|no|someone|still|portfolio|symbol|limit|slice)\b/, word => word[0].toUpperCase() + word.slice(1));
}
